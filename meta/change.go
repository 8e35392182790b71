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
	config.Members[0].Address, config.Members[0].Store = address, store
	return config
}

// Join returns the configuration in which the data directory store is a
// member at address, and that member's id. It returns c if that is so already.
// A member that had the address before has lost its disk, and is made to leave.
func (c *Config) Join(address, store string) (*Config, NodeID) {
	known := slices.IndexFunc(c.Members, func(m Member) bool { return m.Store == store })
	if known >= 0 && c.Members[known].Address == address {
		return c, c.Members[known].ID
	}
	next := c.next()
	for i := range next.Members {
		if member := &next.Members[i]; member.Address == address {
			member.Leaving = true
		}
	}
	if known >= 0 {
		next.Members[known].Address = address
		return next, next.Members[known].ID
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

// Split returns the configuration in which a partition starts at the bound.
func (c *Config) Split(at Bound) (*Config, error) {
	next := c.next()
	if err := next.split(at); err != nil {
		return nil, err
	}
	return next, nil
}

// StartMove returns the configuration in which the partition that holds the
// bound is on its way to another set.
func (c *Config) StartMove(at Bound, to SetID) (*Config, error) {
	next := c.next()
	partition := next.Locate(at.Schema, []byte(at.Key))
	switch {
	case next.Set(to) == nil:
		return nil, fmt.Errorf("there is no replica set %d", to)
	case partition.Set == to:
		return nil, fmt.Errorf("the partition is on replica set %d already", to)
	case next.inMove(partition.Set) || next.inMove(to):
		return nil, errors.New("a replica set takes part in one move at a time")
	}
	partition.Move = Move{ID: next.Number, To: to}
	return next, nil
}

func (c *Config) split(at Bound) error {
	i := c.index(at.Schema, []byte(at.Key))
	right := c.Partitions[i]
	switch {
	case right.Moving():
		return errors.New("a moving partition cannot split")
	case at == right.Start || at.Compare(End) >= 0:
		return errors.New("a split must fall inside a partition")
	}
	c.Partitions[i].End, right.Start = at, at
	c.Partitions = slices.Insert(c.Partitions, i+1, right)
	return nil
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
