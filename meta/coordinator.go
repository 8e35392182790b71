package meta

import "slices"

// Policy tunes a [Coordinator].
type Policy struct {
	// FailureTicks is how long a node may stay silent before it counts as down.
	FailureTicks int
	// MinPartitionBytes and MaxPartitionBytes bound the size at which a
	// partition splits. Between them it follows the size of the database, so
	// that a small one still spreads evenly.
	MinPartitionBytes, MaxPartitionBytes int64
}

// Coordinator decides the next configuration from what the nodes report. All
// that it holds can be rebuilt from reports, so a new one may take over at any
// time. It is deterministic, and not safe for concurrent use.
type Coordinator struct {
	policy Policy
	nodes  map[NodeID]*observation
	sizes  map[Bound]Size // by the partition's start
	layout *layout        // of the configuration last planned from
}

// observation is what the coordinator knows of one node.
type observation struct {
	report      Report // zero until the node is first heard
	silentTicks int
}

// NewCoordinator returns a coordinator that has heard from nobody yet.
func NewCoordinator(policy Policy) *Coordinator {
	return &Coordinator{policy: policy, nodes: map[NodeID]*observation{}, sizes: map[Bound]Size{}}
}

// Observe takes a node's report.
func (c *Coordinator) Observe(report Report) {
	for _, size := range report.Sizes {
		c.sizes[size.Start] = size
	}
	report.Sizes = nil
	*c.observed(report.Node) = observation{report: report}
}

// Tick advances the coordinator's clock.
func (c *Coordinator) Tick() {
	for _, node := range c.nodes {
		node.silentTicks++
	}
}

// Plan returns the configuration that should follow current, or nil if none
// should. The caller may adopt it only while current is still the newest.
// None of the voters is removed: it would stop, and might take the quorum with it.
func (c *Coordinator) Plan(current *Config, voters []NodeID) *Config {
	// One kind of change at a time, the most urgent first. In particular a
	// promotion and the removal that it allows are separate configurations,
	// so consecutive memberships overlap even with one replica.
	steps := []func(next *Config) bool{
		c.handleFailures,
		c.acknowledgeProgress,
		func(next *Config) bool { return removeDeparted(next, voters) },
		c.shapeSets,
		c.splitLarge,
		c.balance,
	}
	next := current.next()
	for _, step := range steps {
		if step(next) {
			return next
		}
	}
	return nil
}

// AtRest reports whether neither the configuration nor the voters need a change.
func (c *Coordinator) AtRest(current *Config, voters []NodeID) bool {
	add, remove := nextVoterChange(current, voters, func(node NodeID) bool {
		member := current.Member(node)
		return member != nil && !member.Down
	})
	return add == 0 && remove == 0 && c.Plan(current, voters) == nil
}

// Bytes returns the last reported size of a partition, if there is one.
func (c *Coordinator) Bytes(partition Partition) (bytes int64, measured bool) {
	size, found := c.sizes[partition.Start]
	if !found || size.End != partition.End {
		return 0, false
	}
	return size.Bytes, true
}

// observed starts the clock on a node when it is first asked about.
func (c *Coordinator) observed(id NodeID) *observation {
	node := c.nodes[id]
	if node == nil {
		node = &observation{}
		c.nodes[id] = node
	}
	return node
}

// acknowledgeProgress promotes learners and ends moves. A report names the
// epoch or the move that it speaks of, so a stale one matches nothing.
func (c *Coordinator) acknowledgeProgress(next *Config) (changed bool) {
	for _, member := range next.Members {
		progress := c.observed(member.ID).report.Progress
		for _, done := range progress.CaughtUp {
			if set := next.Set(done.Set); set != nil && set.Epoch == done.Epoch && set.Learner != 0 {
				set.Replicas, set.Learner, set.Epoch = append(set.Replicas, set.Learner), 0, next.Number
				changed = true
			}
		}
		for _, move := range progress.Moved {
			if i := slices.IndexFunc(next.Partitions, func(p Partition) bool { return p.Moving() && p.Move == move }); i >= 0 {
				partition := &next.Partitions[i]
				partition.Set, partition.Since, partition.Move = move.To, next.Number, Move{}
				changed = true
			}
		}
	}
	return changed
}

// removeDeparted forgets the leaving members that have neither data nor a vote any more.
func removeDeparted(next *Config, voters []NodeID) bool {
	before := len(next.Members)
	next.Members = slices.DeleteFunc(next.Members, func(member Member) bool {
		return member.Leaving && !slices.Contains(voters, member.ID) && !slices.ContainsFunc(next.Sets, func(set ReplicaSet) bool {
			return set.Has(member.ID) || set.Learner == member.ID
		})
	})
	return len(next.Members) < before
}
