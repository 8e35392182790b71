package meta

import "slices"

// layout is where the replica sets should be. The staying nodes form a ring,
// and each run of Replicas neighbours is a copyset. Every node is then in the
// same number of copysets, so equal copysets make equal nodes; a node shares
// data with few others, so few combinations of failures lose any; and one
// node's arrival or departure disturbs only its neighbours.
//
// A new head has none of the old one's snapshots and reservations, while a
// move carries them along. So a set that holds data belongs to the copyset that
// starts at its head, and changes its head only through failure.
type layout struct {
	number   uint64     // of the configuration being planned
	copysets [][]NodeID // each in chain order
	primary  []SetID    // by copyset: the set that receives its partitions, or zero
	home     []int      // by set index: the copyset that the set should live on, or homeless
	owned    []int      // by set index: the partitions that it owns or is receiving
}

// homeless marks a set that holds data under a head that is leaving or down.
const homeless = -1

// layoutOf leaves out what this round of planning has changed, which is
// nothing whenever a step asks for it.
func (c *Coordinator) layoutOf(next *Config) *layout {
	if c.layout == nil || c.layout.number != next.Number {
		c.layout = newLayout(next)
	}
	return c.layout
}

func newLayout(config *Config) *layout {
	ring := config.staying()
	l := &layout{
		number:  config.Number,
		primary: make([]SetID, len(ring)),
		home:    make([]int, len(config.Sets)),
		owned:   make([]int, len(config.Sets)),
	}
	for first := range ring {
		copyset := make([]NodeID, min(config.Replicas, len(ring)))
		for i := range copyset {
			copyset[i] = ring[(first+i)%len(ring)]
		}
		l.copysets = append(l.copysets, copyset)
	}
	for _, partition := range config.Partitions {
		l.owned[partition.Set-1]++
		if partition.Moving() {
			l.owned[partition.Move.To-1]++
		}
	}
	l.placeByHead(config, ring)
	l.recycleSpares(config, ring)
	return l
}

// placeByHead makes the fullest of the sets that a node heads its primary.
func (l *layout) placeByHead(config *Config, ring []NodeID) {
	for i, set := range config.Sets {
		k := slices.Index(ring, set.Head())
		if l.home[i] = k; k == homeless {
			continue
		}
		rival := l.primary[k]
		if rival == 0 || l.owned[i] > l.owned[rival-1] || l.owned[rival-1] == 0 && slices.Equal(set.Replicas, l.copysets[k]) {
			l.primary[k] = set.ID
		}
	}
}

// recycleSpares sends empty sets to the copysets that have none, so that the
// number of sets stays near the number of nodes. The rest just need live nodes.
func (l *layout) recycleSpares(config *Config, ring []NodeID) {
	var spares []*ReplicaSet
	for i := range config.Sets {
		set := &config.Sets[i]
		if l.owned[i] == 0 && !slices.Contains(l.primary, set.ID) && !config.Member(set.Tail()).Down {
			spares = append(spares, set)
		}
	}
	// The first pass keeps a spare on the way that it has already started.
	for _, started := range []bool{true, false} {
		for k, head := range ring {
			i := slices.IndexFunc(spares, func(set *ReplicaSet) bool { return !started || set.Has(head) || set.Learner == head })
			if i >= 0 && !slices.Contains(l.home, k) {
				l.home[spares[i].ID-1] = k
				spares = slices.Delete(spares, i, i+1)
			}
		}
	}
	for _, set := range spares {
		if home := &l.home[set.ID-1]; *home == homeless && len(ring) > 0 {
			*home = max(slices.IndexFunc(ring, set.Has), 0)
		}
	}
}

// surplus reports whether a set's partitions belong on other sets.
func (l *layout) surplus(set SetID) bool {
	home := l.home[set-1]
	return home == homeless || l.primary[home] != set
}

// shapeSets brings each replica set one step nearer to its copyset, and founds
// a set on each copyset that has none.
func (c *Coordinator) shapeSets(next *Config) (changed bool) {
	layout := c.layoutOf(next)
	for i, home := range layout.home {
		if set := &next.Sets[i]; home != homeless && c.reshape(set, layout.copysets[home], next.Replicas) {
			set.Epoch, changed = next.Number, true
		}
	}
	for k, copyset := range layout.copysets {
		if !slices.Contains(layout.home, k) {
			id := SetID(len(next.Sets) + 1)
			next.Sets = append(next.Sets, ReplicaSet{ID: id, Epoch: next.Number, Replicas: slices.Clone(copyset)})
			changed = true
		}
	}
	return changed
}

// reshape adds before it removes, so a set with data never falls short by choice.
// While too few nodes are up, that keeps a leaving one from being drained.
func (c *Coordinator) reshape(set *ReplicaSet, copyset []NodeID, replicas int) bool {
	if set.Learner != 0 {
		return false
	}
	missing := slices.IndexFunc(copyset, func(node NodeID) bool { return !set.Has(node) })
	stray := slices.IndexFunc(set.Replicas, func(node NodeID) bool { return !slices.Contains(copyset, node) })
	switch {
	case set.Head() != copyset[0] && (missing < 0 || missing > 0 && len(set.Replicas) > len(copyset)):
		set.Replicas = set.Replicas[1:]
	case missing >= 0 && !c.lowOnSpace(copyset[missing]):
		set.Learner = copyset[missing]
	case missing < 0 && stray >= 0 && len(set.Replicas) > replicas:
		set.Replicas = slices.Delete(set.Replicas, stray, stray+1)
	default:
		return false
	}
	return true
}

func (c *Coordinator) lowOnSpace(node NodeID) bool { return c.observed(node).report.LowOnSpace }
