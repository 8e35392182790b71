package meta

import "slices"

// handleFailures records which members are down, and takes those out of their
// replica sets.
func (c *Coordinator) handleFailures(next *Config) (changed bool) {
	for i := range next.Members {
		member := &next.Members[i]
		switch {
		case !member.Down && c.observed(member.ID).silentTicks >= c.policy.FailureTicks:
			member.Down, changed = true, true
		case member.Down && c.talking(member.ID) && c.cutLinks(next, member.ID) == 0:
			member.Down, changed = false, true
		}
	}
	if victim := c.worstConnected(next); victim != nil {
		victim.Down, changed = true, true
	}
	for i := range next.Sets {
		changed = c.dropDown(next, &next.Sets[i]) || changed
	}
	return changed
}

// talking reports whether a node has been heard so recently that others'
// failure to reach it is not explained by its death.
func (c *Coordinator) talking(id NodeID) bool {
	node := c.observed(id)
	return node.report.Node == id && node.silentTicks <= c.policy.FailureTicks/2
}

// cutLinks counts the live members that a talking node cannot exchange
// messages with, in either direction.
func (c *Coordinator) cutLinks(config *Config, id NodeID) (cuts int) {
	unreachable := c.observed(id).report.Unreachable
	for _, other := range config.Members {
		if other.Down || other.ID == id || !c.talking(other.ID) {
			continue
		}
		if slices.Contains(unreachable, other.ID) || slices.Contains(c.observed(other.ID).report.Unreachable, id) {
			cuts++
		}
	}
	return cuts
}

// worstConnected returns the live member with the most cut links, or nil if no
// link is cut. A chain may need any link, so one end of a cut has to go.
func (c *Coordinator) worstConnected(config *Config) (victim *Member) {
	complains := func(m Member) bool { return !m.Down && len(c.observed(m.ID).report.Unreachable) > 0 }
	if !slices.ContainsFunc(config.Members, complains) {
		return nil
	}
	worst := 0
	for i := range config.Members {
		member := &config.Members[i]
		if member.Down || !c.talking(member.ID) {
			continue
		}
		// Between equals, spare a node that holds the only copy of something.
		score := 2 * c.cutLinks(config, member.ID)
		if score > 0 && !config.soleReplica(member.ID) {
			score++
		}
		if score > 0 && score >= worst {
			victim, worst = member, score
		}
	}
	return victim
}

func (c *Config) soleReplica(node NodeID) bool {
	return slices.ContainsFunc(c.Sets, func(set ReplicaSet) bool { return len(set.Replicas) == 1 && set.Head() == node })
}

// dropDown removes a set's failed replicas and learner. Unless another replica
// is known to be alive they all stay, and the set resumes with whichever
// returns first: of two that fail moments apart, the later may be lost for good.
func (c *Coordinator) dropDown(next *Config, set *ReplicaSet) (changed bool) {
	down := func(id NodeID) bool { return next.Member(id).Down }
	live := func(id NodeID) bool { return !down(id) && c.talking(id) }
	if slices.ContainsFunc(set.Replicas, down) && slices.ContainsFunc(set.Replicas, live) {
		set.Replicas, changed = slices.DeleteFunc(set.Replicas, down), true
	}
	if set.Learner != 0 && (down(set.Learner) || next.Member(set.Learner).Leaving || c.lowOnSpace(set.Learner)) {
		set.Learner, changed = 0, true
	}
	if changed {
		set.Epoch = next.Number
	}
	return changed
}
