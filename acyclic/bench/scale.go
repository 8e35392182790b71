package bench

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/sim"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Each node of a simulated cluster brings the same offered load, so that it
// shares its syncs and messages among as many transactions at every size.
const (
	terminalsPerNode        = 8
	transactionsPerTerminal = 50
	simulatedClients        = 4
)

func (r *runner) scale(ctx context.Context) error {
	if !r.wants(scaleExperiment) {
		return nil
	}
	for _, nodes := range r.SimulatedNodes {
		r.Progress(fmt.Sprintf("Simulating %d nodes", nodes))
		load, err := simulate(ctx, nodes, micro{stored: r.Objects, objects: 2, writePercent: 100})
		if err != nil {
			return fmt.Errorf("%d simulated nodes: %w", nodes, err)
		}
		r.report.Scale = append(r.report.Scale, load)
	}
	return nil
}

// simulate counts every message, heartbeats included, at its sender and its receiver.
func simulate(ctx context.Context, nodes int, work micro) (Load, error) {
	config := ring(nodes)
	world := sim.New(sim.Options{Config: config, Latency: time.Millisecond, SyncTime: time.Millisecond})
	defer world.Close()
	messages, bytes := make([]int, nodes+1), make([]int, nodes+1) // by node; clients count as node zero
	var encoded []byte
	world.Filter = func(e wire.Envelope) sim.Fate {
		encoded = wire.Encode(encoded[:0], e)
		for _, end := range []wire.Address{e.From, e.To} {
			messages[end.Node]++
			bytes[end.Node] += len(encoded)
		}
		return sim.Deliver
	}

	var tasks []*sim.Task
	for range simulatedClients {
		c := world.NewClient()
		for range terminalsPerNode * nodes / simulatedClients {
			next := work.terminal(0, rand.New(rand.NewPCG(uint64(len(tasks)), 0)))
			tasks = append(tasks, c.Go(func(context.Context) (err error) {
				for i := 0; i < transactionsPerTerminal && err == nil; i++ {
					_, err = attempt(ctx, acyclicTransaction{c.Begin(false)}, next())
				}
				return err
			}))
		}
	}
	for _, task := range tasks {
		if err := world.Await(task); err != nil {
			return Load{}, errors.Join(ctx.Err(), err)
		}
	}

	syncs := 0
	for _, member := range config.Members {
		syncs = max(syncs, world.Machine(member.ID).Syncs)
	}
	each := func(count int) float64 { return float64(count) / float64(len(tasks)*transactionsPerTerminal) }
	return Load{Nodes: nodes, Messages: each(slices.Max(messages[1:])), Syncs: each(syncs), Bytes: each(slices.Max(bytes[1:]))}, nil
}
