package monitor

import (
	"context"
	"net/http"
	"slices"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/warpsql/warpsql/acyclic"
)

// reading is the status with the entry of the node that serves the request.
type reading struct {
	*acyclic.ClusterStatus
	self acyclic.NodeStatus
}

type metric struct {
	description *prometheus.Desc
	kind        prometheus.ValueType
	read        func(reading) float64
}

func counter(name, help string, read func(reading) uint64) metric {
	return metric{prometheus.NewDesc("warpsql_"+name, help, nil, nil), prometheus.CounterValue, func(r reading) float64 { return float64(read(r)) }}
}

func gauge[Number int | int64 | uint64](name, help string, read func(reading) Number) metric {
	return metric{prometheus.NewDesc("warpsql_"+name, help, nil, nil), prometheus.GaugeValue, func(r reading) float64 { return float64(read(r)) }}
}

var allMetrics = []metric{
	counter("commits_total", "Writing transactions committed whose chain began at this node.", func(r reading) uint64 { return r.self.Activity.Commits }),
	counter("aborts_total", "Commits refused whose chain began at this node, those that ran again unseen included.", func(r reading) uint64 { return r.self.Activity.Aborts }),
	counter("deadlocks_total", "Deadlocks that this node broke.", func(r reading) uint64 { return r.self.Activity.Deadlocks }),
	gauge("prepared_transactions", "Transactions between their forward and backward passes.", func(r reading) int { return r.self.Activity.Prepared }),
	gauge("waiting_requests", "Reads and commits that wait for a prepared transaction.", func(r reading) int { return r.self.Activity.Waiting }),
	gauge("reservations", "Rows reserved by open transactions.", func(r reading) int { return r.self.Activity.Reservations }),
	gauge("decisions", "Outcomes kept to answer repeated commits.", func(r reading) int { return r.self.Activity.Decisions }),
	gauge("history_bytes", "Old versions kept for open snapshots.", func(r reading) int { return r.self.Activity.HistoryBytes }),
	gauge("data_bytes", "Keys and records on this node.", func(r reading) int64 { return r.self.Bytes }),
	gauge("low_on_space", "1 while this node refuses writes for want of disk space.", func(r reading) int { return oneIf(r.self.LowOnSpace) }),
	gauge("cluster_configuration", "The number of the newest configuration.", func(r reading) uint64 { return r.Configuration }),
	gauge("cluster_settled", "1 while all is replicated and nothing moves.", func(r reading) int { return oneIf(r.Settled) }),
	gauge("cluster_nodes", "Members of the cluster.", func(r reading) int { return len(r.Nodes) }),
	gauge("cluster_nodes_down", "Members that are down.", func(r reading) int {
		return count(r.Nodes, func(node acyclic.NodeStatus) bool { return node.Down })
	}),
	gauge("cluster_sets_short_of_replicas", "Replica sets with fewer copies than they should have.", func(r reading) int {
		return count(r.Sets, func(set acyclic.SetStatus) bool { return len(set.Replicas) < r.Replicas })
	}),
	gauge("cluster_partitions", "Partitions of the key space.", func(r reading) int { return len(r.Partitions) }),
	gauge("cluster_partitions_moving", "Partitions on their way to another replica set.", func(r reading) int {
		return count(r.Partitions, func(partition acyclic.PartitionStatus) bool { return partition.MovingTo != 0 })
	}),
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func count[Item any](items []Item, matches func(Item) bool) (total int) {
	for _, item := range items {
		total += oneIf(matches(item))
	}
	return total
}

func (s *Server) metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{s.db}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

type collector struct{ db *acyclic.DB }

func (collector) Describe(descriptions chan<- *prometheus.Desc) {
	for _, metric := range allMetrics {
		descriptions <- metric.description
	}
}

func (c collector) Collect(values chan<- prometheus.Metric) {
	status, err := c.db.Status(context.Background())
	if err != nil {
		values <- prometheus.NewInvalidMetric(allMetrics[0].description, err)
		return
	}
	now := reading{ClusterStatus: status}
	if i := slices.IndexFunc(status.Nodes, func(node acyclic.NodeStatus) bool { return node.ID == status.From }); i >= 0 {
		now.self = status.Nodes[i]
	}
	for _, metric := range allMetrics {
		values <- prometheus.MustNewConstMetric(metric.description, metric.kind, metric.read(now))
	}
}
