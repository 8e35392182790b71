package sim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// coordinator runs the production planner. Raft is not simulated: the newest configuration is one
// durable register, which is what raft makes of it.
type coordinator struct {
	world   *World
	config  *meta.Config
	planner *meta.Coordinator // nil without a quorum, or without a policy
	moves   int               // those that have ended
}

func (c *coordinator) start() {
	c.world.SetQuorum(true)
	c.world.everyTick(func() bool {
		if c.planner != nil {
			c.planner.Tick()
			if next := c.planner.Plan(c.config, nil); next != nil && c.world.survives(next) {
				c.world.Publish(next)
			}
		}
		return true
	})
}

// survives reports whether every set keeps a replica that has its disk. Going on with only a wiped
// one, because its peer has failed too, is more than the f failures that a set is promised to bear.
func (w *World) survives(config *meta.Config) bool {
	return !slices.ContainsFunc(config.Sets, func(set meta.ReplicaSet) bool {
		return !slices.ContainsFunc(set.Replicas, func(id meta.NodeID) bool { return !w.Machine(id).wiped })
	})
}

func (c *coordinator) receive(report meta.Report) {
	if c.planner != nil {
		c.planner.Observe(report)
	}
	if m := c.world.Machine(report.Node); report.Config < c.config.Number {
		c.world.fetchConfig(Coordinator, m.Address(), m.hear)
	}
}

// SetQuorum stops the coordinator, or starts a new one that remembers no report.
func (w *World) SetQuorum(quorum bool) {
	w.coordinator.planner = nil
	if quorum && w.options.Policy != nil {
		w.coordinator.planner = meta.NewCoordinator(*w.options.Policy)
	}
}

// Config returns the newest configuration.
func (w *World) Config() *meta.Config { return w.coordinator.config }

// Publish makes a configuration the newest, and starts it on its way to machines and clients.
func (w *World) Publish(config *meta.Config) {
	w.coordinator.config = config
	if slices.ContainsFunc(config.Partitions, func(p meta.Partition) bool { return p.Since == config.Number }) {
		w.coordinator.moves++
	}
	if w.options.Trace != nil {
		w.tracef("config %d: %s", config.Number, describeConfig(config))
	}
	for _, m := range w.machines {
		w.fetchConfig(Coordinator, m.Address(), m.hear)
	}
	for _, c := range w.clients {
		w.fetchConfig(Coordinator, c.Address(), c.hear)
	}
}

// fetchConfig carries whatever configuration one address has to another.
func (w *World) fetchConfig(from, to wire.Address, hear func(*meta.Config)) {
	config := w.Config()
	if from.Node != 0 {
		config = w.Machine(from.Node).config
	} else if from.Client != 0 {
		config = w.clients[from.Client-1].Config()
	}
	w.carry(link{from, to}, func() { hear(config) })
}

func describeConfig(config *meta.Config) string {
	var parts []string
	for _, set := range config.Sets {
		parts = append(parts, fmt.Sprintf("set %d %v+%d @%d", set.ID, set.Replicas, set.Learner, set.Epoch))
	}
	for _, p := range config.Partitions {
		parts = append(parts, fmt.Sprintf("%d/%s on %d to %d", p.Start.Schema, p.Start.Key, p.Set, p.Move.To))
	}
	return strings.Join(parts, "; ")
}

func addressOf(id meta.NodeID) string { return fmt.Sprint("address-", id) }
func storeOf(id meta.NodeID) string   { return fmt.Sprint("store-", id) }

// Layout returns a first configuration with the given replica sets, each from head to tail. Set i
// owns schema i; the first also owns schema 0, and the last all the schemas above its own.
func Layout(sets ...[]meta.NodeID) *meta.Config {
	config := &meta.Config{Number: 1, Cluster: "simulated", Replicas: len(sets[0])}
	for i, replicas := range sets {
		id := meta.SetID(i + 1)
		config.LastNode = max(config.LastNode, slices.Max(replicas))
		config.Sets = append(config.Sets, meta.ReplicaSet{ID: id, Epoch: 1, Replicas: replicas})
		config.Partitions = append(config.Partitions, meta.Partition{
			Start: meta.Bound{Schema: uint32(id)}, End: meta.Bound{Schema: uint32(id) + 1}, Set: id, Since: 1,
		})
	}
	config.Partitions[0].Start, config.Partitions[len(sets)-1].End = meta.Bound{}, meta.End
	for id := meta.FirstNode; id <= config.LastNode; id++ {
		config.Members = append(config.Members, meta.Member{ID: id, Address: addressOf(id), Store: storeOf(id)})
	}
	return config
}

// Reconfigure publishes the configuration after the newest, as edit leaves it, and returns it. It
// gives a new epoch to each set whose membership edit has changed.
func (w *World) Reconfigure(edit func(next *meta.Config)) *meta.Config {
	current := w.Config()
	next := *current
	next.Number++
	next.Members, next.Partitions, next.Sets = slices.Clone(next.Members), slices.Clone(next.Partitions), slices.Clone(next.Sets)
	for i := range next.Sets {
		next.Sets[i].Replicas = slices.Clone(next.Sets[i].Replicas)
	}
	edit(&next)
	for i, old := range current.Sets {
		if set := &next.Sets[i]; set.Learner != old.Learner || !slices.Equal(set.Replicas, old.Replicas) {
			set.Epoch = next.Number
		}
	}
	w.Publish(&next)
	return &next
}

// Evict publishes a configuration in which the node is in no set, but where it is the last replica.
func (w *World) Evict(id meta.NodeID) *meta.Config {
	return w.Reconfigure(func(next *meta.Config) {
		for i := range next.Sets {
			if set := &next.Sets[i]; set.Learner == id {
				set.Learner = 0
			} else if len(set.Replicas) > 1 {
				set.Replicas = slices.DeleteFunc(set.Replicas, func(replica meta.NodeID) bool { return replica == id })
			}
		}
	})
}

// Split publishes a configuration in which a partition starts at the bound, if that is allowed.
func (w *World) Split(at meta.Bound) {
	right := *w.Config().Locate(at.Schema, []byte(at.Key))
	if right.Moving() || right.Start == at {
		return
	}
	w.Reconfigure(func(next *meta.Config) {
		i := slices.Index(next.Partitions, right)
		next.Partitions[i].End, right.Start = at, at
		next.Partitions = slices.Insert(next.Partitions, i+1, right)
	})
}

// StartMove sends the partition that holds the bound to another set, and reports whether it could:
// a set takes part in one move at a time.
func (w *World) StartMove(at meta.Bound, to meta.SetID) bool {
	from := w.Config().Locate(at.Schema, []byte(at.Key)).Set
	busy := slices.ContainsFunc(w.Config().Partitions, func(p meta.Partition) bool {
		return p.Moving() && (p.Set == from || p.Set == to || p.Move.To == from || p.Move.To == to)
	})
	if busy || from == to {
		return false
	}
	w.Reconfigure(func(next *meta.Config) {
		next.Locate(at.Schema, []byte(at.Key)).Move = meta.Move{ID: next.Number, To: to}
	})
	return true
}
