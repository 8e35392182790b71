package history

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// pageKeys and pageBytes bound what a span reads from disk at a time.
	pageKeys  = 512
	pageBytes = 1 << 20
	// sweepVersions bounds the versions that one step of a sweep looks at.
	sweepVersions = 1 << 13
)

// spill holds the versions that open snapshots need and memory cannot take,
// ordered by key and then token. For each key they precede those in memory.
type spill struct {
	disk   kv.Disk
	prefix layout.Prefix
	bytes  int
	// highest is the highest token on disk, or zero if nothing is.
	highest wire.Token
	// schemas lists those that have been written since the disk was last empty.
	schemas []kv.SchemaID
	// sweptTo is the pin when the last sweep began, and cursor is where that
	// sweep stands, or nil once it is over.
	sweptTo wire.Token
	cursor  []byte
}

// keyPrefix escapes zero bytes and ends the key, so that a token can follow it
// without upsetting the order.
func (s *spill) keyPrefix(key wire.Key) layout.Prefix {
	encoded := s.schemaPrefix(key.Schema)
	for _, b := range key.Key {
		if encoded = append(encoded, b); b == 0 {
			encoded = append(encoded, 0xff)
		}
	}
	return append(encoded, 0, 1)
}

func (s *spill) schemaPrefix(schema kv.SchemaID) layout.Prefix {
	return binary.BigEndian.AppendUint32(append(make([]byte, 0, 64), s.prefix...), uint32(schema))
}

func (s *spill) add(batch *kv.Batch, key wire.Key, version *Version) {
	diskKey := s.keyPrefix(key).Number(uint64(version.Token))
	value := wire.Marshal(nil, &wire.OldVersion{Key: key, Token: version.Token, Fields: version.Fields, Before: version.Before})
	batch.Set(diskKey, value)
	if s.highest == 0 {
		s.sweptTo = version.Token
	}
	if i, found := slices.BinarySearch(s.schemas, key.Schema); !found {
		s.schemas = slices.Insert(s.schemas, i, key.Schema)
	}
	s.bytes += len(diskKey) + len(value)
	s.highest = max(s.highest, version.Token)
}

// scan visits the versions between two disk keys that are above the query's
// snapshot, and notes the changes to fields. They last until visit returns.
func (s *spill) scan(q *Query, lower, upper []byte, reverse bool, fields kv.FieldSet, visit func(*wire.OldVersion) bool) error {
	var (
		version wire.OldVersion
		damage  error
	)
	err := s.disk.Scan(lower, upper, reverse, func(_, value []byte) bool {
		version = wire.OldVersion{}
		if damage = wire.Unmarshal(value, &version); damage != nil || version.Token <= q.Snapshot {
			return damage == nil
		}
		if version.Fields.Overlaps(fields) && (q.Newer == 0 || version.Token < q.Newer) {
			q.Note(wire.Key{Schema: version.Key.Schema, Key: bytes.Clone(version.Key.Key)}, version.Token, version.Fields&fields)
		}
		return visit(&version)
	})
	if damage != nil {
		return fmt.Errorf("%w: an old version: %w", kv.ErrCorrupt, damage)
	}
	return err
}

func (s *spill) key(q *Query, key wire.Key, fields kv.FieldSet) (record kv.Record, changed bool, err error) {
	prefix := s.keyPrefix(key)
	err = s.scan(q, prefix.Number(uint64(q.Snapshot)), prefix.End(), false, fields, func(version *wire.OldVersion) bool {
		if !changed {
			record, changed = bytes.Clone(version.Before), true
		}
		return !version.Fields.Overlaps(fields)
	})
	return record, changed, err
}

// page returns the first keys of a span that have changed since the snapshot,
// with their records at that time, and whether the span has more.
func (s *spill) page(q *Query, read wire.SpanRead, reverse bool) (rows []wire.Row, full bool, err error) {
	lower, upper := s.keyPrefix(read.Span.Start()), s.schemaPrefix(read.Span.Schema).End()
	if end := read.Span.Span.End; len(end) > 0 {
		upper = s.keyPrefix(wire.Key{Schema: read.Span.Schema, Key: end})
	}
	size := 0
	err = s.scan(q, lower, upper, reverse, read.Fields, func(version *wire.OldVersion) bool {
		if last := len(rows) - 1; last >= 0 && bytes.Equal(rows[last].Key, version.Key.Key) {
			if reverse {
				rows[last].Record = append(rows[last].Record[:0], version.Before...)
			}
			return true
		}
		if full = len(rows) == pageKeys || size > pageBytes; !full {
			rows = append(rows, wire.Row{Key: bytes.Clone(version.Key.Key), Record: bytes.Clone(version.Before)})
			size += len(version.Before)
		}
		return !full
	})
	return rows, full, err
}

// trim writes batch, and deletes versions at or below pin: all at once when no
// others are left, and otherwise a few at a time, so that long readers which
// overlap do not fill the disk. It returns the highest token that it deleted.
func (s *spill) trim(batch *kv.Batch, pin wire.Token) (deleted wire.Token, err error) {
	switch {
	case s.highest == 0:
		return 0, nil
	case s.highest <= pin:
		deleted = s.highest
		batch.DeleteRange(s.prefix, s.prefix.End())
		*s = spill{disk: s.disk, prefix: s.prefix}
	case s.cursor != nil:
		if deleted, err = s.sweep(batch, pin); err != nil {
			return 0, err
		}
	case pin > s.sweptTo:
		s.sweptTo, s.cursor = pin, s.prefix
	}
	if !batch.Empty() {
		_, err = s.disk.Write(batch)
	}
	return deleted, err
}

func (s *spill) sweep(batch *kv.Batch, pin wire.Token) (deleted wire.Token, err error) {
	lower, left := s.cursor, sweepVersions
	s.cursor = nil
	err = s.disk.Scan(lower, s.prefix.End(), false, func(key, value []byte) bool {
		if left--; left < 0 {
			s.cursor = bytes.Clone(key)
			return false
		}
		if token := wire.Token(binary.BigEndian.Uint64(key[len(key)-8:])); token <= pin {
			batch.Delete(key)
			s.bytes -= len(key) + len(value)
			deleted = max(deleted, token)
		}
		return true
	})
	return deleted, err
}

func (s *spill) dropLeftovers() error {
	var batch kv.Batch
	err := s.disk.Scan(s.prefix, s.prefix.End(), false, func(_, _ []byte) bool {
		batch.DeleteRange(s.prefix, s.prefix.End())
		return false
	})
	if err == nil && !batch.Empty() {
		_, err = s.disk.Write(&batch)
	}
	return err
}
