package history

import (
	"bytes"

	"github.com/tidwall/btree"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// shelf keeps one schema's chains in key order, for reads of spans. Most chains
// are gone before any span asks for them, so sorting is put off until one does.
type shelf struct {
	sorted   *btree.BTreeG[*chain]
	hint     btree.PathHint
	probe    chain
	unsorted []*chain
	// bulks holds the latest changes, oldest first, that are not in the chains yet.
	bulks []Changes
	// token and record are at least those of every version on the shelf.
	token  wire.Token
	record uint64
}

// isSorted is the place of a chain that has left its shelf's unsorted list.
const isSorted = -1

func (s *shelf) add(c *chain) {
	c.place = len(s.unsorted)
	s.unsorted = append(s.unsorted, c)
}

func (s *shelf) remove(c *chain) {
	if c.place == isSorted {
		s.sorted.DeleteHint(c, &s.hint)
		return
	}
	last := len(s.unsorted) - 1
	moved := s.unsorted[last]
	s.unsorted[c.place], moved.place = moved, c.place
	s.unsorted[last], s.unsorted = nil, s.unsorted[:last]
}

func (s *shelf) empty() bool {
	return len(s.unsorted)+len(s.bulks) == 0 && (s.sorted == nil || s.sorted.Len() == 0)
}

func (s *shelf) sort() {
	if s.sorted == nil {
		less := func(a, b *chain) bool { return bytes.Compare(a.key.Key, b.key.Key) < 0 }
		s.sorted = btree.NewBTreeGOptions(less, btree.Options{NoLocks: true})
	}
	for _, c := range s.unsorted {
		c.place = isSorted
		s.sorted.SetHint(c, &s.hint)
	}
	s.unsorted = nil
}

// scan visits the chains of a span in the given direction, until visit returns false.
func (s *shelf) scan(span kv.Span, reverse bool, visit func(*chain) bool) {
	s.sort()
	within := func(c *chain) bool { return span.Contains(c.key.Key) && visit(c) }
	switch {
	case !reverse:
		s.probe.key.Key = span.Start
		s.sorted.Ascend(&s.probe, within)
	case len(span.End) == 0:
		s.sorted.Reverse(within)
	default:
		s.probe.key.Key = span.End
		s.sorted.Descend(&s.probe, func(c *chain) bool { return bytes.Equal(c.key.Key, span.End) || within(c) })
	}
}
