package meta

import (
	"errors"
	"fmt"
	"slices"
)

// Found returns the first configuration of a cluster, whose one member holds
// every key of a [Standalone] database.
func Found(cluster string, replicas int, address, store string) *Config {
	config := Standalone().next()
	config.Cluster, config.Replicas = cluster, replicas
	config.Era = Era{Start: config.Number, Founder: FirstNode}
	config.Members[0].Address, config.Members[0].Store = address, store
	return config
}

// Join returns the configuration in which the data directory store is a
// member at address, and that member's id. It returns c if that is so already.
// A member whose address a new directory takes has lost its disk, and is made to leave.
func (c *Config) Join(address, store string) (*Config, NodeID) {
	known := slices.IndexFunc(c.Members, func(m Member) bool { return m.Store == store })
	if known >= 0 && c.Members[known].Address == address {
		return c, c.Members[known].ID
	}
	next := c.next()
	if known >= 0 {
		next.Members[known].Address = address
		return next, next.Members[known].ID
	}
	for i := range next.Members {
		if member := &next.Members[i]; member.Address == address {
			member.Leaving = true
		}
	}
	next.LastNode++
	next.Members = append(next.Members, Member{ID: next.LastNode, Address: address, Store: store})
	return next, next.LastNode
}

// Decommission returns the configuration in which node is leaving, or c if it
// is already. It refuses to leave fewer nodes than there are copies to keep.
func (c *Config) Decommission(node NodeID) (*Config, error) {
	member := c.Member(node)
	if member == nil {
		return nil, fmt.Errorf("node %d is not a member of the cluster", node)
	}
	if member.Leaving {
		return c, nil
	}
	next := c.next()
	next.Member(node).Leaving = true
	if staying := len(next.staying()); staying < c.Replicas && !member.Down {
		return nil, fmt.Errorf("without node %d the cluster would have %d live nodes for %d replicas", node, staying, c.Replicas)
	}
	return next, nil
}

// eraGap puts an era's numbers above any that the lost voters may have used, so
// that one which returns after all learns that it is no longer a member.
const eraGap = 1_000_000

// Recover returns the first configuration of a new era, without the lost
// members. No quorum agrees on it, so the caller must know that the old group
// will never decide again, and that no survivor holds a newer configuration than c.
func (c *Config) Recover(lost []NodeID) (*Config, error) {
	isLost := func(node NodeID) bool { return slices.Contains(lost, node) }
	next := c.next()
	next.Number += eraGap
	if next.Members = slices.DeleteFunc(next.Members, func(member Member) bool { return isLost(member.ID) }); len(next.Members) == 0 {
		return nil, errors.New("no node would be left")
	}
	next.Era = Era{Start: next.Number, Founder: next.Members[0].ID}
	for i := range next.Sets {
		set := &next.Sets[i]
		if !slices.ContainsFunc(set.Replicas, isLost) && !isLost(set.Learner) {
			continue
		}
		set.Replicas, set.Epoch, set.Learner = slices.DeleteFunc(set.Replicas, isLost), next.Number, 0
		if len(set.Replicas) > 0 {
			continue
		}
		if slices.ContainsFunc(c.Partitions, func(p Partition) bool { return p.Set == set.ID || p.Move.To == set.ID }) {
			return nil, fmt.Errorf("replica set %d has no copy but on nodes %v; bring one of them back, or restore a backup", set.ID, c.Sets[i].Replicas)
		}
		set.Replicas = []NodeID{next.Era.Founder} // it held no keys, and starts afresh
	}
	return next, nil
}

// split starts a partition at the bound, unless one starts there or the keys are moving.
func (c *Config) split(at Bound) bool {
	i := c.index(at.Schema, []byte(at.Key))
	right := c.Partitions[i]
	if right.Moving() || at == right.Start {
		return false
	}
	c.Partitions[i].End, right.Start = at, at
	c.Partitions = slices.Insert(c.Partitions, i+1, right)
	return true
}

func (c *Config) inMove(set SetID) bool {
	return slices.ContainsFunc(c.Partitions, func(p Partition) bool {
		return p.Moving() && (p.Set == set || p.Move.To == set)
	})
}

// staying returns the members that may be given data, in order of id.
func (c *Config) staying() []NodeID {
	var nodes []NodeID
	for _, member := range c.Members {
		if !member.Down && !member.Leaving {
			nodes = append(nodes, member.ID)
		}
	}
	return nodes
}
