package meta

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// NodeID names a member. Ids start at 1 and are never reused: a node that
// loses its disk comes back under a new one.
type NodeID uint32

// SetID names a replica set. Ids start at 1, and chains visit sets in their order.
type SetID uint32

// The ids of an embedded database, which it keeps when it founds a cluster.
const (
	FirstNode NodeID = 1
	FirstSet  SetID  = 1
)

// Config is one numbered state of the cluster. It is shared between
// goroutines and must not be modified. Nodes store and exchange it as JSON, so
// the names of its fields are part of their formats.
type Config struct {
	// Number rises with each change, by one within an era. A node may miss some numbers.
	Number uint64
	Era    Era
	// Cluster tells one cluster from another. It is empty for an embedded database.
	Cluster string
	// Replicas is the wanted number of copies of each key, f+1.
	Replicas int
	// LastNode is the highest id given to a member so far.
	LastNode NodeID
	// Members is ordered by id.
	Members []Member
	// Sets holds the set with id i at index i-1. A set is never removed, so
	// its record of decisions outlives its partitions.
	Sets []ReplicaSet
	// Partitions is ordered by key and covers every key.
	Partitions []Partition
}

// Era is the life of one raft group. The first begins when a cluster is founded,
// and another only if the voters' quorum is lost for good.
type Era struct {
	// Start is the number of its first configuration, in which Founder alone votes.
	Start   uint64
	Founder NodeID
}

// Member is a node of the cluster.
type Member struct {
	ID NodeID
	// Address is where its peers reach it.
	Address string
	// Store identifies its data directory, which makes joining idempotent.
	Store string
	// Down is set while the node is dead, hung or cut off.
	Down bool
	// Leaving is set while the node is drained. It is removed once empty.
	Leaving bool
}

// ReplicaSet is a chain of nodes that hold the same partitions.
//
// Its membership changes in two ways only: replicas are removed, never the
// last, and the others keep their order; or the learner becomes the tail. The
// one exception is [Config.Recover], for a set without keys.
type ReplicaSet struct {
	ID SetID
	// Epoch is the number of the configuration that last changed Replicas or Learner.
	Epoch uint64
	// Replicas runs from head to tail and is never empty.
	Replicas []NodeID
	// Learner, unless zero, copies the set's state from the tail, starting
	// empty. It counts for nothing until it is promoted.
	Learner NodeID
}

// Head returns the replica that decides for the set.
func (s *ReplicaSet) Head() NodeID { return s.Replicas[0] }

// Tail returns the last replica.
func (s *ReplicaSet) Tail() NodeID { return s.Replicas[len(s.Replicas)-1] }

// Has reports whether node is one of the replicas. A learner is not.
func (s *ReplicaSet) Has(node NodeID) bool { return slices.Contains(s.Replicas, node) }

// Bound is a position in the key space, which is ordered by schema, then key.
// The zero Bound comes before every key.
type Bound struct {
	Schema uint32
	Key    string
}

// End is the bound after every key. Its schema is reserved.
var End = Bound{Schema: 1<<32 - 1}

// Compare orders two bounds as [cmp.Compare] does.
func (b Bound) Compare(other Bound) int {
	return cmp.Or(cmp.Compare(b.Schema, other.Schema), cmp.Compare(b.Key, other.Key))
}

// After reports whether b lies strictly after the given key.
func (b Bound) After(schema uint32, key []byte) bool {
	if b.Schema != schema {
		return b.Schema > schema
	}
	return b.Key > string(key)
}

// MarshalText writes the schema, a slash and the key in hexadecimal.
func (b Bound) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%d/%x", b.Schema, b.Key), nil
}

// UnmarshalText reads what MarshalText wrote.
func (b *Bound) UnmarshalText(text []byte) error {
	schemaText, keyText, _ := strings.Cut(string(text), "/")
	schema, schemaErr := strconv.ParseUint(schemaText, 10, 32)
	key, keyErr := hex.DecodeString(keyText)
	if err := cmp.Or(schemaErr, keyErr); err != nil {
		return fmt.Errorf("partition bound %q: %w", text, err)
	}
	*b = Bound{Schema: uint32(schema), Key: string(key)}
	return nil
}

// Partition is the range of keys from Start up to but excluding End. It may
// span several schemas. A split changes the map alone and moves no data.
type Partition struct {
	Start, End Bound
	// Set owns the keys, also while they move.
	Set SetID
	// Since is the number of the configuration that gave the keys to Set.
	Since uint64
	// Move is the hand-over in progress, or zero.
	Move Move
}

// Move is a partition's hand-over to another replica set. It is never
// cancelled, and the partition keeps its bounds until it ends. A set takes
// part in one move at a time.
type Move struct {
	// ID is the number of the configuration that began the move. With To it is unique.
	ID uint64
	To SetID
}

// Moving reports whether the partition is being handed over.
func (p *Partition) Moving() bool { return p.Move.To != 0 }

// destination returns the set that will hold a partition once its move, if any, has ended.
func (p *Partition) destination() SetID { return cmp.Or(p.Move.To, p.Set) }

// Standalone returns the configuration of an embedded database: one node, one
// replica set and one partition. A cluster's configurations descend from it.
func Standalone() *Config {
	return &Config{
		Number:     1,
		Replicas:   1,
		LastNode:   FirstNode,
		Members:    []Member{{ID: FirstNode}},
		Sets:       []ReplicaSet{{ID: FirstSet, Epoch: 1, Replicas: []NodeID{FirstNode}}},
		Partitions: []Partition{{End: End, Set: FirstSet, Since: 1}},
	}
}

// Member returns the member with the given id, or nil.
func (c *Config) Member(id NodeID) *Member {
	i, found := slices.BinarySearchFunc(c.Members, id, func(m Member, id NodeID) int { return cmp.Compare(m.ID, id) })
	if !found {
		return nil
	}
	return &c.Members[i]
}

// Set returns the replica set with the given id, or nil.
func (c *Config) Set(id SetID) *ReplicaSet {
	if id == 0 || int(id) > len(c.Sets) {
		return nil
	}
	return &c.Sets[id-1]
}

// Locate returns the partition that holds a key.
func (c *Config) Locate(schema uint32, key []byte) *Partition {
	return &c.Partitions[c.index(schema, key)]
}

// Overlapping returns, in key order, the partitions that hold the keys of a
// schema from start up to but excluding end. An empty end is the schema's end.
func (c *Config) Overlapping(schema uint32, start, end []byte) []Partition {
	first := c.index(schema, start)
	rest := c.Partitions[first+1:]
	more := sort.Search(len(rest), func(i int) bool {
		bound := rest[i].Start
		return bound.Schema > schema || len(end) > 0 && bound.Key >= string(end)
	})
	return c.Partitions[first : first+1+more]
}

func (c *Config) index(schema uint32, key []byte) int {
	return sort.Search(len(c.Partitions)-1, func(i int) bool { return c.Partitions[i].End.After(schema, key) })
}

// next returns a private copy of c under the following number.
func (c *Config) next() *Config {
	next := *c
	next.Number++
	next.Members = slices.Clone(c.Members)
	next.Partitions = slices.Clone(c.Partitions)
	next.Sets = slices.Clone(c.Sets)
	for i := range next.Sets {
		next.Sets[i].Replicas = slices.Clone(next.Sets[i].Replicas)
	}
	return &next
}
