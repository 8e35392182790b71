package rows

import (
	"bytes"

	"github.com/tidwall/btree"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// maxVacancies and maxVacancyKey bound the memory of the vacancies.
	maxVacancies  = 1 << 14
	maxVacancyKey = 256

	// A probe costs about as much as two plain lookups, so a schema has to earn it: quickly by
	// lookups that vacancies answer, and slowly by those that they do not.
	probeCost, hitCredit, missCredit = 64, 16, 1
	maxCredit                        = 64 * probeCost

	maxDeletions = 1 << 10
	schemaSlots  = 64
)

// vacancy is the keys from start up to but excluding end, none of which has a record.
type vacancy struct{ start, end wire.Key }

func (v *vacancy) contains(key wire.Key) bool {
	return v.start.Compare(key) <= 0 && key.Compare(v.end) < 0
}

// vacancies spares the disk the question that every insert asks: whether its key is taken. Most
// keys ascend, as serial numbers and times do, and so fall in the vacancy after the one before.
// They also take a scan of a queue past its deleted rows, which the disk steps over one by one.
type vacancies struct {
	// byEnd holds vacancies that do not overlap.
	byEnd *btree.BTreeG[*vacancy]
	pivot vacancy
	// recent, unless nil, is one of them. An insert asks about its key several times.
	recent *vacancy
	// Schemas share these. deletions counts those that no scan has made use of.
	credit, deletions [schemaSlots]int
}

func newVacancies() *vacancies {
	less := func(a, b *vacancy) bool { return a.end.Compare(b.end) < 0 }
	return &vacancies{byEnd: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true})}
}

// next returns the first vacancy that ends after a key, or nil.
func (v *vacancies) next(key wire.Key) (found *vacancy) {
	v.pivot.end = key
	v.byEnd.Ascend(&v.pivot, func(candidate *vacancy) bool {
		if candidate.end.Compare(key) > 0 {
			found = candidate
		}
		return found == nil
	})
	return found
}

// around returns the vacancy that holds a key, or nil.
func (v *vacancies) around(key wire.Key) *vacancy {
	if v.recent != nil && v.recent.contains(key) {
		return v.recent
	}
	if found := v.next(key); found != nil && found.contains(key) {
		v.recent = found
		return found
	}
	return nil
}

func (v *vacancies) remove(old *vacancy) {
	v.byEnd.Delete(old)
	v.recent = nil
}

// occupy leaves of a key's vacancy only what comes after the key.
func (v *vacancies) occupy(key wire.Key) {
	switch found := v.around(key); {
	case found == nil:
	case len(key.Key) > maxVacancyKey:
		v.remove(found)
	default:
		found.start.Key = append(append(found.start.Key[:0], key.Key...), 0)
	}
}

func (v *vacancies) earn(schema kv.SchemaID, amount int) {
	credit := &v.credit[schema%schemaSlots]
	*credit = min(*credit+amount, maxCredit)
}

func (v *vacancies) noteDeletion(schema kv.SchemaID) {
	v.deletions[schema%schemaSlots] = min(v.deletions[schema%schemaSlots]+1, maxDeletions)
}

// Trim returns a span without the vacancy that it begins in.
func (s *Store) Trim(span wire.Span) wire.Span {
	switch found := s.vacancies.around(span.Start()); {
	case found == nil:
	case found.end.Compare(span.End()) >= 0:
		return wire.Nothing
	default:
		span.Span.Start = found.end.Key
	}
	return span
}

// Deserted returns what lay before the first row of a forward scan, if rows may have been deleted
// from there, and otherwise an empty span.
func (s *Store) Deserted(span wire.Span, page wire.Page) wire.Span {
	deletions := &s.vacancies.deletions[span.Schema%schemaSlots]
	if *deletions == 0 || page.Count == 0 && len(span.Span.End) > maxVacancyKey || len(span.Span.Start) > maxVacancyKey {
		return wire.Nothing
	}
	*deletions--
	if page.Count == 0 {
		span.Span.End = bytes.Clone(span.Span.End)
		return span
	}
	first, _, _ := page.Rows.Cut()
	return upTo(span, first)
}

// upTo returns the keys of a span below one, or only the first of them if that is long.
func upTo(span wire.Span, key kv.Key) wire.Span {
	if len(key) == 0 {
		return wire.Nothing // an empty End would mean no bound
	}
	span.Span.End = bytes.Clone(key[:min(len(key), maxVacancyKey)])
	return span
}

// MayProbe reports whether an insert's key, which is not cached, is better looked up by Probe.
func (s *Store) MayProbe(key wire.Key) bool {
	v := s.vacancies
	if v.earn(key.Schema, missCredit); v.credit[key.Schema%schemaSlots] < 0 || len(key.Key) > maxVacancyKey {
		return false
	}
	v.earn(key.Schema, -probeCost)
	return true
}

// Probe reads a key's record from the disk alone. If there is none, it also returns a span that
// begins with the key and is vacant, which is otherwise empty.
func (s *Store) Probe(key wire.Key) (record kv.Record, vacant wire.Span, err error) {
	vacant = wire.Span{Schema: key.Schema, Span: kv.Span{Start: key.Key}}
	lower, upper := s.keys.Rows(vacant)
	err = s.disk.Scan(lower, upper, false, func(diskKey, stored []byte) bool {
		if next := layout.RowKey(diskKey).Key; bytes.Equal(next, key.Key) {
			record, vacant = bytes.Clone(stored), wire.Nothing
		} else {
			vacant = upTo(vacant, next)
		}
		return false
	})
	return record, vacant, err
}

// RememberVacant caches a span that is still vacant, as one with those that it overlaps.
func (s *Store) RememberVacant(span wire.Span) {
	if span.Span.Empty() {
		return
	}
	v := s.vacancies
	added := &vacancy{start: wire.Key{Schema: span.Schema, Key: bytes.Clone(span.Span.Start)}, end: span.End()}
	for old := v.next(added.start); old != nil && old.start.Compare(added.end) < 0; old = v.next(added.start) {
		v.remove(old)
		if old.start.Compare(added.start) < 0 {
			added.start = old.start
		}
		if old.end.Compare(added.end) > 0 {
			added.end = old.end
		}
	}
	if v.byEnd.Len() == maxVacancies {
		v.byEnd.Clear()
	}
	v.byEnd.Set(added)
	v.recent = added
}
