package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// runner turns the wanted experiments into trials, and gathers their results.
type runner struct {
	Options
	report Report
}

func (r *runner) wants(experiment string) bool { return slices.Contains(r.Experiments, experiment) }

// trial is a measurement to be made, and the list that it goes in.
type trial struct {
	experiment string
	results    *[]Measurement
	system     system
	delay      time.Duration
	workload   workload
}

func (r *runner) macro(ctx context.Context) error {
	var trials []trial
	work := newTPCC(r.Warehouses)
	for _, delay := range r.LinkDelays {
		for _, system := range []system{acyclic, miniByObject, miniByField, noTransactions} {
			trials = append(trials, trial{tpccExperiment, &r.report.TPCC, system, delay, work})
		}
		for _, system := range []system{acyclic, floatOnRetry, fixedTokens} {
			trials = append(trials, trial{tokensExperiment, &r.report.Tokens, system, delay, work})
		}
	}
	return r.runOnOneCluster(ctx, trials)
}

func (r *runner) micro(ctx context.Context) error {
	var trials []trial
	for _, system := range []system{acyclic, noTransactions} {
		for _, percent := range []int{0, 25, 50, 75, 100} {
			trials = append(trials, trial{ratioExperiment, &r.report.Ratio, system, 0, micro{stored: r.Objects, objects: 8, writePercent: percent}})
		}
		for _, objects := range []int{1, 2, 4, 8, 16, 32} {
			trials = append(trials, trial{sizeExperiment, &r.report.Size, system, 0, micro{stored: r.Objects, objects: objects, writePercent: 100}})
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
	// Otherwise the first system alone would pay for filling the stores' caches.
	r.Progress("Warming up")
	if _, err := r.measure(ctx, disks, trials[0]); err != nil {
		return fmt.Errorf("%v under %s: %w", trials[0].workload, trials[0].system.name, err)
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
