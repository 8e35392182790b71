package meta

import (
	"cmp"
	"slices"
)

// layout is where the replica sets should be. The staying nodes form a ring,
// and each run of Replicas neighbours is a copyset. Every node is then in the
// same number of copysets, so equal copysets make equal nodes; a node shares
// data with few others, so few combinations of failures lose any; and one
// node's arrival or departure disturbs only its neighbours.
type layout struct {
	number   uint64     // of the configuration being planned
	copysets [][]NodeID // each in chain order
	primary  []SetID    // by copyset: the set that receives its partitions, or zero
	home     []int      // by set index: the copyset that the set should live on
}

// layoutOf depends on members and sets alone, which are those of the current
// configuration whenever a step of planning asks for it.
func (c *Coordinator) layoutOf(next *Config) *layout {
	if c.layout == nil || c.layout.number != next.Number {
		c.layout = newLayout(next)
	}
	return c.layout
}

func newLayout(config *Config) *layout {
	ring := config.staying()
	l := &layout{number: config.Number, primary: make([]SetID, len(ring))}
	for first := range ring {
		copyset := make([]NodeID, min(config.Replicas, len(ring)))
		for i := range copyset {
			copyset[i] = ring[(first+i)%len(ring)]
		}
		l.copysets = append(l.copysets, copyset)
	}
	if len(ring) > 0 {
		l.assign(config.Sets)
	}
	return l
}

// assign gives each copyset the set that resembles it most, so that little is
// copied. The sets that a larger cluster left over then share copysets.
func (l *layout) assign(sets []ReplicaSet) {
	type pairing struct{ set, copyset, likeness int }
	pairings := make([]pairing, 0, len(sets)*len(l.copysets))
	for s := range sets {
		for k, copyset := range l.copysets {
			pairings = append(pairings, pairing{s, k, likeness(&sets[s], copyset)})
		}
	}
	slices.SortStableFunc(pairings, func(a, b pairing) int { return cmp.Compare(b.likeness, a.likeness) })

	const homeless = -1
	l.home = slices.Repeat([]int{homeless}, len(sets))
	for _, p := range pairings {
		if l.home[p.set] == homeless && l.primary[p.copyset] == 0 {
			l.home[p.set], l.primary[p.copyset] = p.copyset, sets[p.set].ID
		}
	}
	for _, p := range pairings {
		if l.home[p.set] == homeless {
			l.home[p.set] = p.copyset
		}
	}
}

// likeness counts the nodes in common, and breaks ties by the head.
func likeness(set *ReplicaSet, copyset []NodeID) (score int) {
	for _, node := range copyset {
		if set.Has(node) || set.Learner == node {
			score += 2
		}
	}
	if set.Head() == copyset[0] {
		score++
	}
	return score
}

// shapeSets brings each replica set one step nearer to its copyset, and founds
// a set on each copyset that has none.
func (c *Coordinator) shapeSets(next *Config) (changed bool) {
	layout := c.layoutOf(next)
	for i, home := range layout.home {
		if set := &next.Sets[i]; c.reshape(next, set, layout.copysets[home]) {
			set.Epoch, changed = next.Number, true
		}
	}
	for k, copyset := range layout.copysets {
		if layout.primary[k] == 0 {
			id := SetID(len(next.Sets) + 1)
			next.Sets = append(next.Sets, ReplicaSet{ID: id, Epoch: next.Number, Replicas: slices.Clone(copyset)})
			changed = true
		}
	}
	return changed
}

// reshape adds before it removes, so a set never falls short by choice.
func (c *Coordinator) reshape(config *Config, set *ReplicaSet, copyset []NodeID) bool {
	if set.Learner != 0 || config.Member(set.Tail()).Down {
		return false
	}
	if i := slices.IndexFunc(copyset, func(node NodeID) bool { return !set.Has(node) }); i >= 0 {
		if c.observed(copyset[i]).report.LowOnSpace {
			return false
		}
		set.Learner = copyset[i]
		return true
	}
	stray := slices.IndexFunc(set.Replicas, func(node NodeID) bool { return !slices.Contains(copyset, node) })
	if stray < 0 || len(set.Replicas) <= config.Replicas {
		return false
	}
	set.Replicas = slices.Delete(set.Replicas, stray, stray+1)
	return true
}
