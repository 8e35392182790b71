package main

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic/bench"
)

func newBenchCommand() *cobra.Command {
	options, asJSON := bench.DefaultOptions(), false
	command := &cobra.Command{
		Use:   "bench [tpcc] [tokens] [ratio] [size] [scale]",
		Short: "Compare acyclic transactions with other commit protocols, on a temporary cluster",
		RunE: func(command *cobra.Command, experiments []string) error {
			if len(experiments) > 0 {
				options.Experiments = experiments
			}
			options.Progress = func(step string) { fmt.Fprintln(command.ErrOrStderr(), step) }
			report, err := bench.Run(command.Context(), options)
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(command.OutOrStdout()).Encode(report)
			}
			return printBenchReport(command.OutOrStdout(), report)
		},
	}
	flags := command.Flags()
	flags.StringVar(&options.Dir, "dir", "", "where to put the nodes' temporary files (default: the system's temporary directory)")
	flags.IntVar(&options.Nodes, "nodes", options.Nodes, "number of nodes; every key is on two")
	flags.IntVar(&options.Clients, "clients", options.Clients, "number of concurrent clients")
	flags.IntVar(&options.Warehouses, "warehouses", options.Warehouses, "number of warehouses, about 100 MB each")
	flags.IntVar(&options.Objects, "objects", options.Objects, "number of objects for the micro-benchmarks")
	flags.DurationVar(&options.Duration, "duration", options.Duration, "length of each measurement")
	flags.DurationSliceVar(&options.LinkDelays, "link-delays", options.LinkDelays, "one-way delays with which TPC-C runs")
	flags.IntSliceVar(&options.SimulatedNodes, "simulated-nodes", options.SimulatedNodes, "sizes of the simulated clusters")
	flags.BoolVar(&asJSON, "json", false, "print the report as JSON, with every percentile of latency")
	return command
}

func printBenchReport(out io.Writer, report *bench.Report) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	printMacroBenchmark(table, "Key-value TPC-C", report.TPCC)
	printMacroBenchmark(table, "Key-value TPC-C by token rule", report.Tokens)
	printMicroBenchmark(table, "Share of writes", report.Ratio)
	printMicroBenchmark(table, "Size of transactions", report.Size)
	if len(report.Scale) > 0 {
		fmt.Fprintln(table, "\nSimulation: the busiest node's work for each transaction of the cluster\nnodes\tmessages\tsyncs\tbytes")
	}
	for _, load := range report.Scale {
		fmt.Fprintf(table, "%d\t%.3f\t%.3f\t%.1f\n", load.Nodes, load.Messages, load.Syncs, load.Bytes)
	}
	return table.Flush()
}

func printMacroBenchmark(table io.Writer, title string, measurements []bench.Measurement) {
	if len(measurements) == 0 {
		return
	}
	profiles := slices.Sorted(maps.Keys(measurements[0].LatencyMilliseconds))
	fmt.Fprintf(table, "\n%s (latency: median / 99th percentile, in ms)\nsystem\tlink delay\ttransactions/s\taborted\ttoken retries", title)
	for _, profile := range profiles {
		fmt.Fprint(table, "\t", profile)
	}
	for _, m := range measurements {
		fmt.Fprintf(table, "\n%s\t%g ms\t%.0f\t%.1f%%\t%d",
			m.System, m.LinkDelayMilliseconds, m.TransactionsPerSecond, m.AbortedPercent, m.TokenRetries)
		for _, profile := range profiles {
			if percentiles := m.LatencyMilliseconds[profile]; percentiles != nil {
				fmt.Fprintf(table, "\t%.1f / %.1f", percentiles[50], percentiles[99])
			} else {
				fmt.Fprint(table, "\tnone")
			}
		}
	}
	fmt.Fprintln(table)
}

func printMicroBenchmark(table io.Writer, title string, measurements []bench.Measurement) {
	if len(measurements) > 0 {
		fmt.Fprintf(table, "\n%s\nsystem\tobjects\twrites\ttransactions/s\toperations/s\taborted\n", title)
	}
	for _, m := range measurements {
		fmt.Fprintf(table, "%s\t%d\t%d%%\t%.0f\t%.0f\t%.1f%%\n",
			m.System, m.Objects, m.WritePercent, m.TransactionsPerSecond, m.OperationsPerSecond, m.AbortedPercent)
	}
}
