package meta

import (
	"cmp"
	"slices"
)

const (
	// partitionsPerCopyset is the fewest pieces that a copyset's share is cut
	// into, which is how finely shares can be evened out.
	partitionsPerCopyset = 8
	// Two copysets count as even when they differ by less than the mean
	// share over toleranceDivisor.
	toleranceDivisor = 10
)

// splitLarge halves every partition that has outgrown the limit.
func (c *Coordinator) splitLarge(next *Config) (changed bool) {
	total, measured := c.totalBytes(next)
	if !measured {
		return false
	}
	share := total / int64(max(len(next.staying()), 1))
	limit := min(max(share/partitionsPerCopyset, c.policy.MinPartitionBytes), c.policy.MaxPartitionBytes)
	for _, partition := range slices.Clone(next.Partitions) {
		size := c.sizes[partition.Start]
		inside := size.Middle.Compare(partition.Start) > 0 && size.Middle.Compare(partition.End) < 0
		if size.Bytes > limit && inside && next.split(size.Middle) {
			changed = true
		}
	}
	return changed
}

// totalBytes also reports whether every partition has been measured.
func (c *Coordinator) totalBytes(config *Config) (total int64, measured bool) {
	for _, partition := range config.Partitions {
		bytes, found := c.Bytes(partition)
		if !found {
			return 0, false
		}
		total += bytes
	}
	return total, true
}

// share is the data on one copyset once the moves in progress have ended.
type share struct {
	copyset  int
	bytes    int64
	bySchema map[uint32]int64 // a partition counts towards the schema in which it starts
}

// balance starts one move: out of a surplus set, or else from a heavy copyset
// to a light one. Each of the latter narrows the gap between the two, so moves
// end once the data stops changing.
func (c *Coordinator) balance(next *Config) bool {
	// Rebuilding restores safety, so it does not share the disks with balancing.
	if slices.ContainsFunc(next.Sets, func(set ReplicaSet) bool { return set.Learner != 0 && !next.Member(set.Tail()).Down }) {
		return false
	}
	layout := c.layoutOf(next)
	shares := c.shares(next, layout)
	total, measured := c.totalBytes(next)
	for _, light := range shares {
		to := layout.primary[light.copyset]
		if to == 0 || next.inMove(to) || slices.ContainsFunc(next.Set(to).Replicas, c.lowOnSpace) {
			continue
		}
		partition, draining := c.chooseSurplus(next, layout, light)
		if !draining && measured {
			partition = c.chooseFromHeavy(next, layout, shares, light, total/int64(len(shares))/toleranceDivisor)
		}
		if partition != nil && next.keepsCopies(partition.Set, to) {
			partition.Move = Move{ID: next.Number, To: to}
			return true
		}
	}
	return false
}

// keepsCopies reports whether data would be as safe on one set as on another.
func (c *Config) keepsCopies(from, to SetID) bool {
	return len(c.Set(to).Replicas) >= min(len(c.Set(from).Replicas), c.Replicas)
}

// shares returns the copysets' loads, the lightest first.
func (c *Coordinator) shares(config *Config, layout *layout) []share {
	shares := make([]share, len(layout.copysets))
	for k := range shares {
		shares[k] = share{copyset: k, bySchema: map[uint32]int64{}}
	}
	for _, partition := range config.Partitions {
		if set := partition.destination(); !layout.draining(config, set) && layout.home[set-1] != homeless {
			bytes, _ := c.Bytes(partition)
			holder := &shares[layout.home[set-1]]
			holder.bytes += bytes
			holder.bySchema[partition.Start.Schema] += bytes
		}
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(a.bytes, b.bytes) })
	return shares
}

// draining reports whether a set should give up its partitions now. A set that
// lost its head waits while any member is down: if that one returns, it is
// where the partitions go.
func (l *layout) draining(config *Config, set SetID) bool {
	head := config.Member(config.Set(set).Head())
	return l.surplus(set) && !head.Down && (head.Leaving || len(l.copysets) == len(config.Members))
}

// chooseSurplus picks a partition of a draining set, from the schema of which
// light has least. It also reports whether any set is still being drained.
func (c *Coordinator) chooseSurplus(config *Config, layout *layout, light share) (best *Partition, draining bool) {
	for i := range config.Partitions {
		partition := &config.Partitions[i]
		if !layout.draining(config, partition.Set) {
			continue
		}
		draining = true
		better := best == nil || light.bySchema[partition.Start.Schema] < light.bySchema[best.Start.Schema]
		if better && !config.inMove(partition.Set) {
			best = partition
		}
	}
	return best, draining
}

// chooseFromHeavy picks what the heaviest copyset that can should give to light.
func (c *Coordinator) chooseFromHeavy(config *Config, layout *layout, shares []share, light share, tolerance int64) *Partition {
	for _, heavy := range slices.Backward(shares) {
		if heavy.bytes-light.bytes <= tolerance {
			break
		}
		if partition := c.choosePartition(config, layout, heavy, light); partition != nil {
			return partition
		}
	}
	return nil
}

// choosePartition picks what heavy should give to light: a piece of the schema
// that is most lopsided between them, so that each table spreads as well as
// the whole.
func (c *Coordinator) choosePartition(config *Config, layout *layout, heavy, light share) (best *Partition) {
	// A piece near the size of the gap would only turn the gap around.
	largest := (heavy.bytes - light.bytes) * 3 / 4
	var bestExcess int64
	for i := range config.Partitions {
		partition := &config.Partitions[i]
		bytes, _ := c.Bytes(*partition)
		if layout.home[partition.Set-1] != heavy.copyset || bytes == 0 || bytes > largest {
			continue
		}
		excess := heavy.bySchema[partition.Start.Schema] - light.bySchema[partition.Start.Schema]
		if (best == nil || excess >= bestExcess) && !config.inMove(partition.Set) {
			best, bestExcess = partition, excess
		}
	}
	return best
}
