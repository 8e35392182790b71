package cluster

import (
	"context"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/meta"
)

// Status is a cluster as one member sees it. Sizes are of keys and records
// before compression, and trail the latest writes. An embedded database gives
// the size of its tables on disk instead.
type Status struct {
	Cluster string `json:"cluster"`
	// Configuration is the number of the configuration described.
	Configuration uint64 `json:"configuration"`
	// From is the member that answered.
	From     meta.NodeID `json:"from"`
	Replicas int         `json:"replicas"`
	// Settled says that all data is fully replicated and nothing is moving or
	// about to. Otherwise Pending says what is not so.
	Settled    bool              `json:"settled"`
	Pending    []string          `json:"pending"`
	Nodes      []NodeStatus      `json:"nodes"`
	Sets       []SetStatus       `json:"sets"`
	Partitions []PartitionStatus `json:"partitions"`
}

// NodeStatus describes a member.
type NodeStatus struct {
	ID         meta.NodeID `json:"id"`
	Address    string      `json:"address"`
	Down       bool        `json:"down"`
	Leaving    bool        `json:"leaving"`
	LowOnSpace bool        `json:"low_on_space"`
	Voter      bool        `json:"voter"`
	Leader     bool        `json:"leader"`
	// Partitions and Bytes count every replica that the node holds.
	Partitions int   `json:"partitions"`
	Bytes      int64 `json:"bytes"`
	// Activity is zero for a node that is not answering.
	Activity host.Activity `json:"activity"`
}

// SetStatus describes a replica set.
type SetStatus struct {
	ID meta.SetID `json:"id"`
	// Replicas runs from head to tail.
	Replicas []meta.NodeID `json:"replicas"`
	// Learner, unless zero, is being given a copy.
	Learner    meta.NodeID `json:"learner,omitempty"`
	Partitions int         `json:"partitions"`
	Bytes      int64       `json:"bytes"`
}

// PartitionStatus describes the keys from Start up to the next partition's.
type PartitionStatus struct {
	Start    meta.Bound `json:"start"`
	Set      meta.SetID `json:"set"`
	MovingTo meta.SetID `json:"moving_to,omitempty"`
	Bytes    int64      `json:"bytes"`
}

// Status returns the cluster as this member sees it.
func (m *Member) Status(context.Context) (*Status, error) {
	return m.watch.status(m.configs.newest.Load(), m.id), nil
}

// StandaloneStatus describes an embedded database as a cluster of one.
func StandaloneStatus(health host.Health, bytes int64) *Status {
	config := meta.Standalone()
	return &Status{
		Configuration: config.Number,
		From:          meta.FirstNode,
		Replicas:      config.Replicas,
		Settled:       true,
		Pending:       []string{},
		Nodes:         []NodeStatus{{ID: meta.FirstNode, LowOnSpace: health.DiskFull, Partitions: 1, Bytes: bytes, Activity: health.Activity}},
		Sets:          []SetStatus{{ID: meta.FirstSet, Replicas: config.Sets[0].Replicas, Partitions: 1, Bytes: bytes}},
		Partitions:    []PartitionStatus{{Set: meta.FirstSet, Bytes: bytes}},
	}
}

func (w *watch) status(config *meta.Config, self meta.NodeID) *Status {
	leader := w.leader()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	status := &Status{Cluster: config.Cluster, Configuration: config.Number, From: self, Replicas: config.Replicas, Pending: []string{}}
	if leader.Node == 0 {
		status.pend("the coordinator has no leader")
	}
	w.describeData(status, config)
	for _, member := range config.Members {
		w.describeMember(status, member, leader)
	}
	if len(status.Pending) == 0 && !w.coordinator.AtRest(config, leader.Voters) {
		status.pend("the coordinator has changes to make")
	}
	status.Settled = len(status.Pending) == 0
	return status
}

func (s *Status) pend(format string, arguments ...any) {
	if reason := fmt.Sprintf(format, arguments...); !slices.Contains(s.Pending, reason) {
		s.Pending = append(s.Pending, reason)
	}
}

func (w *watch) describeData(status *Status, config *meta.Config) {
	for _, set := range config.Sets {
		status.Sets = append(status.Sets, SetStatus{ID: set.ID, Replicas: set.Replicas, Learner: set.Learner})
		switch {
		case config.Member(set.Head()).Down:
			status.pend("set %d is unavailable until one of nodes %v returns", set.ID, set.Replicas)
		case set.Learner != 0:
			status.pend("set %d is being copied to node %d", set.ID, set.Learner)
		case len(set.Replicas) < config.Replicas:
			status.pend("set %d has %d of %d replicas", set.ID, len(set.Replicas), config.Replicas)
		}
	}
	for _, partition := range config.Partitions {
		bytes, measured := w.coordinator.Bytes(partition)
		status.Partitions = append(status.Partitions, PartitionStatus{Start: partition.Start, Set: partition.Set, MovingTo: partition.Move.To, Bytes: bytes})
		set := &status.Sets[partition.Set-1]
		set.Partitions++
		set.Bytes += bytes
		if partition.Moving() {
			status.pend("a partition is moving from set %d to set %d", partition.Set, partition.Move.To)
		}
		if !measured {
			status.pend("partitions are being measured")
		}
	}
}

func (w *watch) describeMember(status *Status, member meta.Member, leader heartbeat) {
	node := NodeStatus{
		ID:      member.ID,
		Address: member.Address,
		Down:    member.Down,
		Leaving: member.Leaving,
		Voter:   slices.Contains(leader.Voters, member.ID),
		Leader:  leader.Node == member.ID,
	}
	for _, set := range status.Sets {
		if slices.Contains(set.Replicas, member.ID) {
			node.Partitions += set.Partitions
			node.Bytes += set.Bytes
		}
	}
	heard := w.heard[member.ID]
	if heard.fresh() {
		node.LowOnSpace, node.Activity = heard.last.LowOnSpace, heard.last.Activity
	}
	status.Nodes = append(status.Nodes, node)
	switch {
	case member.Leaving:
		status.pend("node %d is leaving", member.ID)
	case member.Down:
	case !heard.fresh():
		status.pend("node %d is not answering", member.ID)
	case heard.last.Config != status.Configuration:
		status.pend("the coordinator has changes to make")
	case heard.last.Measuring:
		status.pend("partitions are being measured")
	}
}
