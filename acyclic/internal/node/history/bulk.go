package history

import (
	"maps"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Changes is the writes of one commit, in key order, and the record that each has replaced.
type Changes struct {
	Token wire.Token
	// Record is the number of the log record that makes them.
	Record uint64
	Writes []wire.KeyWrite
	Before []kv.Record
}

// AddAll records a commit's changes. It may keep the slices.
//
// Many changes to one schema stay as they are, a bulk, until somebody needs one of them. Usually
// nobody does, and a load has no versions to build.
func (s *Store) AddAll(all Changes) {
	for len(all.Writes) > 0 {
		schema, count := all.Writes[0].Key.Schema, 1
		for count < len(all.Writes) && all.Writes[count].Key.Schema == schema {
			count++
		}
		part := all
		part.Writes, all.Writes = all.Writes[:count], all.Writes[count:]
		part.Before, all.Before = all.Before[:count], all.Before[count:]
		if count >= s.limits.Bulk {
			on := s.shelfFor(schema, part.Token, part.Record)
			on.bulks = append(on.bulks, part)
		} else {
			s.unpack(s.shelves[schema])
			s.addEach(part)
		}
	}
}

// unpack turns the bulks of a shelf, which may be nil, into versions.
func (s *Store) unpack(on *shelf) {
	if on == nil || len(on.bulks) == 0 {
		return
	}
	for _, bulk := range on.bulks {
		s.addEach(bulk)
	}
	on.bulks = nil
}

func (s *Store) addEach(changes Changes) {
	s.arrivals = slices.Grow(s.arrivals, len(changes.Writes))
	for i := range changes.Writes {
		write, before := &changes.Writes[i], changes.Before[i]
		if fields := changedFields(write.Write, before); fields != 0 {
			s.add(write.Key, Version{Token: changes.Token, Fields: fields, Before: before, Record: changes.Record})
		}
	}
}

func changedFields(write kv.Write, before kv.Record) kv.FieldSet {
	switch {
	case before.Exists() != write.Record.Exists() && !write.IsUpdate():
		return kv.AllFields
	case before.Exists():
		return write.Fields() &^ kv.Existence
	default:
		return 0
	}
}

// trimBulks drops the bulks that no snapshot from pin upward needs, and unpacks those that outlast
// their grace, so that they count against the store's limits. It reports whether any is left.
func (s *Store) trimBulks(pin wire.Token, record uint64) (more bool) {
	for _, schema := range slices.Sorted(maps.Keys(s.shelves)) {
		on := s.shelves[schema]
		for len(on.bulks) > 0 && on.bulks[0].Record <= record && on.bulks[0].Token <= max(pin, s.floor) {
			s.RaiseFloor(on.bulks[0].Token)
			s.Untracked(on.bulks[0].Record)
			on.bulks[0], on.bulks = Changes{}, on.bulks[1:]
		}
		if len(on.bulks) > 0 && on.bulks[0].Record <= s.trimmedAt[0] {
			s.unpack(on)
		}
		if more = more || len(on.bulks) > 0; on.empty() {
			delete(s.shelves, schema)
		}
	}
	return more
}
