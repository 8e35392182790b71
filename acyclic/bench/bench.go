// Package bench repeats the experiments of the paper on acyclic transactions.
//
// It starts a private cluster within the process, on real disks and loopback
// connections, and runs one workload under several commit protocols. The two
// baselines exist only here, in front of unchanged nodes. docs/experiments.md
// describes the method.
package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Experiment names a part of the evaluation.
type Experiment string

// The experiments.
const (
	// TPCC is the paper's key-value TPC-C under each system.
	TPCC Experiment = "tpcc"
	// Tokens is the same workload under each rule for choosing tokens.
	Tokens Experiment = "tokens"
	// Ratio varies the share of writes in transactions of eight objects.
	Ratio Experiment = "ratio"
	// Size varies the number of objects that a transaction writes.
	Size Experiment = "size"
	// Scale counts the work of the busiest node in simulated clusters.
	Scale Experiment = "scale"
)

// Options describes a run.
type Options struct {
	Experiments []Experiment
	// Dir is where the nodes' temporary directories go. Empty means the system's choice.
	Dir string
	// Nodes each head one replica set of two. Clients each run one transaction at a time.
	Nodes, Clients int
	// Warehouses sizes TPC-C, and Objects the micro-benchmarks.
	Warehouses, Objects int
	// Duration is the length of each measurement, which a warm-up of a fifth precedes.
	Duration time.Duration
	// LinkDelays lists the one-way delays with which TPC-C runs.
	LinkDelays []time.Duration
	// SimulatedNodes lists the sizes of the simulated clusters.
	SimulatedNodes []int
	// Progress, unless nil, is told of each step as it begins.
	Progress func(step string)
}

// DefaultOptions returns the paper's experiments at a size that suits one machine.
func DefaultOptions() Options {
	return Options{
		Experiments: []Experiment{TPCC, Tokens, Ratio, Size, Scale},
		Nodes:       3, Clients: 64, Warehouses: 10, Objects: 200_000,
		Duration:       5 * time.Second,
		LinkDelays:     []time.Duration{0, time.Millisecond},
		SimulatedNodes: []int{3, 6, 12, 25, 50, 100},
	}
}

// maxNodes is the number of values of the byte by which keys are placed.
const maxNodes = 256

func (o Options) check() error {
	for _, experiment := range o.Experiments {
		if known := DefaultOptions().Experiments; !slices.Contains(known, experiment) {
			return fmt.Errorf("experiment %q is not one of %v", experiment, known)
		}
	}
	for _, nodes := range append([]int{o.Nodes}, o.SimulatedNodes...) {
		if nodes < 2 || nodes > maxNodes {
			return fmt.Errorf("a cluster must have from 2 to %d nodes, not %d", maxNodes, nodes)
		}
	}
	switch {
	case o.Clients < 1 || o.Warehouses < 1 || o.Objects < 1:
		return errors.New("the numbers of clients, warehouses and objects must be positive")
	case o.Duration <= 0:
		return fmt.Errorf("the duration must be positive, not %v", o.Duration)
	case len(o.LinkDelays) > 0 && slices.Min(o.LinkDelays) < 0:
		return errors.New("a link delay cannot be negative")
	}
	return nil
}

// Report holds the results of the experiments that were run.
type Report struct {
	TPCC   []Measurement `json:"tpcc,omitempty"`
	Tokens []Measurement `json:"tokens,omitempty"`
	Ratio  []Measurement `json:"ratio,omitempty"`
	Size   []Measurement `json:"size,omitempty"`
	Scale  []Load        `json:"simulated_scale,omitempty"`
}

// Measurement is one system's run of one workload.
type Measurement struct {
	System                string  `json:"system"`
	LinkDelayMilliseconds float64 `json:"link_delay_ms"`
	// Objects and WritePercent describe a micro-benchmark's transactions.
	Objects      int `json:"objects,omitempty"`
	WritePercent int `json:"write_percent"`

	TransactionsPerSecond float64 `json:"transactions_per_second"`
	OperationsPerSecond   float64 `json:"operations_per_second"`
	// AbortedPercent is the share of transactions that the client had to submit
	// more than once. Their latency includes all their attempts.
	AbortedPercent float64 `json:"aborted_percent"`
	// TokenRetries counts the retries within chains, warm-up included.
	TokenRetries uint64 `json:"token_retries"`
	// LatencyMilliseconds holds the percentiles 0 to 100 for each profile.
	LatencyMilliseconds map[string][]float64 `json:"latency_ms"`
}

// Load is the work of the busiest node of a simulated cluster, divided by the
// transactions of the whole cluster. It counts what the node sends and receives.
type Load struct {
	Nodes    int     `json:"nodes"`
	Messages float64 `json:"messages_per_transaction"`
	Syncs    float64 `json:"syncs_per_transaction"`
	Bytes    float64 `json:"bytes_per_transaction"`
}

// Run performs the experiments, and leaves no files behind. It fails if a
// system's data does not add up afterwards.
func Run(ctx context.Context, options Options) (*Report, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	r := &runner{Options: options}
	for _, part := range []func(context.Context) error{r.macro, r.micro, r.scale} {
		if err := part(ctx); err != nil {
			return nil, err
		}
	}
	return &r.report, nil
}

type runner struct {
	Options
	report Report
}

func (r *runner) wants(experiment Experiment) bool { return slices.Contains(r.Experiments, experiment) }

// trial is a measurement to be made, and the list that it goes in.
type trial struct {
	experiment Experiment
	results    *[]Measurement
	system     system
	delay      time.Duration
	workload   workload
}

func (r *runner) macro(ctx context.Context) error {
	var trials []trial
	work := newTPCC(r.Warehouses)
	for _, delay := range r.LinkDelays {
		for _, system := range []system{acyclic, miniTransactions, noTransactions} {
			trials = append(trials, trial{TPCC, &r.report.TPCC, system, delay, work})
		}
		for _, system := range []system{acyclic, floatOnRetry, fixedTokens} {
			trials = append(trials, trial{Tokens, &r.report.Tokens, system, delay, work})
		}
	}
	return r.runOnOneCluster(ctx, trials)
}

func (r *runner) micro(ctx context.Context) error {
	var trials []trial
	for _, system := range []system{acyclic, noTransactions} {
		for _, percent := range []int{0, 25, 50, 75, 100} {
			trials = append(trials, trial{Ratio, &r.report.Ratio, system, 0, micro{stored: r.Objects, objects: 8, writePercent: percent}})
		}
		for _, objects := range []int{1, 2, 4, 8, 16, 32} {
			trials = append(trials, trial{Size, &r.report.Size, system, 0, micro{stored: r.Objects, objects: objects, writePercent: 100}})
		}
	}
	return r.runOnOneCluster(ctx, trials)
}

// runOnOneCluster runs the wanted trials, which must share their data.
func (r *runner) runOnOneCluster(ctx context.Context, trials []trial) (err error) {
	trials = slices.DeleteFunc(trials, func(t trial) bool { return !r.wants(t.experiment) })
	if len(trials) == 0 {
		return nil
	}
	disks, err := openDisks(r.Dir, r.Nodes)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, disks.close()) }()

	r.Progress(fmt.Sprint("Loading ", trials[0].workload))
	if err := disks.load(ctx, trials[0].workload); err != nil {
		return err
	}
	for _, t := range trials {
		r.Progress(fmt.Sprintf("Running %v under %s, with a link delay of %v", t.workload, t.system.name, t.delay))
		result, err := r.measure(ctx, disks, t)
		if err != nil {
			return fmt.Errorf("%v under %s: %w", t.workload, t.system.name, err)
		}
		*t.results = append(*t.results, result)
	}
	return nil
}
