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
)

// vacancy is the keys from start up to but excluding end, none of which has a record.
type vacancy struct{ start, end wire.Key }

// vacancies spares the disk the question that every insert asks: whether its key is taken. Most
// keys ascend, as serial numbers and times do, and so fall in the vacancy after the one before.
type vacancies struct {
	// byEnd holds vacancies that do not overlap.
	byEnd  *btree.BTreeG[*vacancy]
	pivot  vacancy
	credit [64]int // schemas share these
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
	if found := v.next(key); found != nil && found.start.Compare(key) <= 0 {
		return found
	}
	return nil
}

// occupy leaves of a key's vacancy only what comes after the key.
func (v *vacancies) occupy(key wire.Key) {
	switch found := v.around(key); {
	case found == nil:
	case len(key.Key) > maxVacancyKey:
		v.byEnd.Delete(found)
	default:
		found.start.Key = append(append(found.start.Key[:0], key.Key...), 0)
	}
}

func (v *vacancies) earn(schema kv.SchemaID, amount int) {
	credit := &v.credit[int(schema)%len(v.credit)]
	*credit = min(*credit+amount, maxCredit)
}

// MayProbe reports whether an insert's key, which is not cached, is better looked up by Probe.
func (s *Store) MayProbe(key wire.Key) bool {
	v := s.vacancies
	if v.earn(key.Schema, missCredit); v.credit[int(key.Schema)%len(v.credit)] < 0 || len(key.Key) > maxVacancyKey {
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
			vacant.Span.End = bytes.Clone(next[:min(len(next), maxVacancyKey)])
		}
		return false
	})
	return record, vacant, err
}

// RememberVacant caches a span that is still vacant.
func (s *Store) RememberVacant(span wire.Span) {
	if span.Span.Empty() {
		return
	}
	v := s.vacancies
	added := &vacancy{start: wire.Key{Schema: span.Schema, Key: bytes.Clone(span.Span.Start)}, end: span.End()}
	for old := v.next(added.start); old != nil && old.start.Compare(added.end) < 0; old = v.next(added.start) {
		v.byEnd.Delete(old)
	}
	if v.byEnd.Len() == maxVacancies {
		v.byEnd.Clear()
	}
	v.byEnd.Set(added)
}
