// Package layout names the disk keys of a node.
//
// Every key starts with a byte for its kind and the id of a replica set, so a
// node's replicas share nothing and each can be dropped as two ranges.
//
//	0x01 set   replicated: the same on every replica of the set
//	  'c'                    the ceiling of its tokens
//	  'd' client sequence    the decision on a commit
//	  'f'                    the partition that it has frozen to hand over
//	  'i'                    the last move that it has received whole
//	  'l' client             the client's low-water mark
//	  'p' client sequence    a prepared transaction
//	  'r' schema key         the newest version of a record
//	0x02 set   local to this replica
//	  'h' schema key token   an old version that did not fit in memory
//	  'l' number             a record that the replicas behind may lack
//	  's'                    its position in the set's log
//
// Numbers are big-endian. A schema's version cell is a record in [CellSchema].
package layout

import (
	"encoding/binary"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	replicated = 0x01
	local      = 0x02

	areaSize = 1 + 4 + 1
)

// CellSchema holds the version cells, keyed by schema. It lies after every
// partition, and clients cannot name it.
const CellSchema = kv.SchemaID(1<<32 - 1)

// Cell returns the key of a schema's version cell, built in buffer's memory.
func Cell(buffer []byte, schema kv.SchemaID) wire.Key {
	return wire.Key{Schema: CellSchema, Key: binary.BigEndian.AppendUint32(buffer[:0], uint32(schema))}
}

// CellOwner is the inverse of [Cell].
func CellOwner(cell kv.Key) kv.SchemaID { return kv.SchemaID(binary.BigEndian.Uint32(cell)) }

// Prefix is the common beginning of some disk keys.
type Prefix []byte

// End returns the first key after all those with the prefix.
func (p Prefix) End() []byte { return kv.Key(p).PrefixEnd() }

// Number returns the key that a number makes under the prefix.
func (p Prefix) Number(number uint64) Prefix {
	return binary.BigEndian.AppendUint64(p[:len(p):len(p)], number)
}

// Txn returns the key of a transaction under the prefix.
func (p Prefix) Txn(id wire.TxnID) []byte { return p.Number(uint64(id.Client)).Number(id.Sequence) }

// Set names the keys of one replica set.
type Set meta.SetID

func (s Set) prefix(dst []byte, kind byte) Prefix {
	return binary.BigEndian.AppendUint32(append(dst, kind), uint32(s))
}

func (s Set) area(kind, area byte) Prefix {
	return append(s.prefix(make([]byte, 0, areaSize), kind), area)
}

// Replicated is the prefix of all that a new replica must copy.
func (s Set) Replicated() Prefix { return s.prefix(nil, replicated) }

// Local is the prefix of all that belongs to this replica alone.
func (s Set) Local() Prefix { return s.prefix(nil, local) }

// Ceiling is the key of the highest token that the set may use.
func (s Set) Ceiling() Prefix { return s.area(replicated, 'c') }

// Decisions is the prefix of the decisions on commits.
func (s Set) Decisions() Prefix { return s.area(replicated, 'd') }

// Frozen is the key of the partition that the set no longer serves.
func (s Set) Frozen() Prefix { return s.area(replicated, 'f') }

// Imported is the key of the last move that the set has received whole.
func (s Set) Imported() Prefix { return s.area(replicated, 'i') }

// LowWater is the prefix of the clients' low-water marks.
func (s Set) LowWater() Prefix { return s.area(replicated, 'l') }

// Prepares is the prefix of the prepared transactions.
func (s Set) Prepares() Prefix { return s.area(replicated, 'p') }

// History is the prefix of the old versions on disk.
func (s Set) History() Prefix { return s.area(local, 'h') }

// Log is the prefix of the records kept for the replicas behind.
func (s Set) Log() Prefix { return s.area(local, 'l') }

// Position is the key of the replica's position in the log.
func (s Set) Position() Prefix { return s.area(local, 's') }

// Row returns the disk key of a record, built in buffer's memory.
func (s Set) Row(buffer []byte, key wire.Key) []byte {
	buffer = append(s.prefix(buffer[:0], replicated), 'r')
	return append(binary.BigEndian.AppendUint32(buffer, uint32(key.Schema)), key.Key...)
}

// Bound returns the disk key at which a partition starts or ends.
func (s Set) Bound(bound meta.Bound) []byte {
	return append(s.Row(nil, wire.Key{Schema: kv.SchemaID(bound.Schema)}), bound.Key...)
}

// Rows returns the disk keys between which a span's records lie.
func (s Set) Rows(span wire.Span) (lower, upper []byte) {
	size := areaSize + 4 + max(len(span.Span.Start), len(span.Span.End))
	buffer := make([]byte, 2*size)
	lower = s.Row(buffer[:0:size], span.Start())
	upper = s.Row(buffer[size:], wire.Key{Schema: span.Schema, Key: span.Span.End})
	if len(span.Span.End) == 0 {
		upper = Prefix(upper).End()
	}
	return lower, upper
}

// RowKey is the inverse of [Set.Row]. The key points into diskKey.
func RowKey(diskKey []byte) wire.Key {
	return wire.Key{Schema: kv.SchemaID(binary.BigEndian.Uint32(diskKey[areaSize:])), Key: diskKey[areaSize+4:]}
}
