package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// The experiments.
const (
	tpccExperiment   = "tpcc"
	tokensExperiment = "tokens"
	ratioExperiment  = "ratio"
	sizeExperiment   = "size"
	scaleExperiment  = "scale"
)

// Options describes a run.
type Options struct {
	// Experiments names the parts of the evaluation to run:
	//
	//	tpcc    the paper's key-value TPC-C under each system
	//	tokens  the same under each rule for choosing tokens
	//	ratio   the share of writes in transactions of eight objects
	//	size    the number of objects that a transaction writes
	//	scale   the work of the busiest node in simulated clusters
	Experiments []string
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
		Experiments: []string{tpccExperiment, tokensExperiment, ratioExperiment, sizeExperiment, scaleExperiment},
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
