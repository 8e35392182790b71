package checker

import (
	"slices"
)

// Check returns a [*Violation] if the history lacks one of the properties.
func Check(history History) error {
	c := checker{History: history, order: map[string][]ID{}, items: map[string]*item{}}
	for _, step := range []func() error{c.checkEnded, c.checkLists, c.checkItems, c.checkReads, c.checkScans, c.checkGraph} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

type checker struct {
	History
	applied []bool          // whether each transaction's writes took effect
	order   map[string][]ID // each list's writers
	items   map[string]*item
	keys    []string // of items, in order
}

// item is the life of an inserted key, in the writes that took effect.
type item struct {
	inserter ID
	deleters []ID
}

func (c *checker) checkEnded() error {
	for id, txn := range c.Txns {
		if txn.Outcome == Unfinished {
			return violation(Termination, "T%d never ended", id)
		}
	}
	return nil
}

func (c *checker) delta(id ID, list string) (int64, bool) {
	if id >= 0 && int(id) < len(c.Txns) {
		for _, write := range c.Txns[id].Appends {
			if write.List == list {
				return write.Delta, true
			}
		}
	}
	return 0, false
}

// checkLists learns from the final lists which transactions took effect.
func (c *checker) checkLists() error {
	for _, final := range c.Final.Reads {
		c.order[final.List] = final.Seen
		var sum int64
		for i, id := range final.Seen {
			delta, wrote := c.delta(id, final.List)
			if !wrote || slices.Contains(final.Seen[:i], id) {
				return violation(Integrity, "%s ends as %v, where T%d does not belong at position %d", final.List, final.Seen, id, i)
			}
			if sum += delta; max(sum, -sum) > c.SumLimit {
				return violation(Integrity, "T%d took the sum of %s to %d", id, final.List, sum)
			}
		}
	}
	c.applied = make([]bool, len(c.Txns))
	for id, txn := range c.Txns {
		var kept, lost []string
		for _, write := range txn.Appends {
			if slices.Contains(c.order[write.List], ID(id)) {
				kept = append(kept, write.List)
			} else {
				lost = append(lost, write.List)
			}
		}
		switch {
		case txn.Outcome == Committed && len(lost) > 0:
			return violation(Durability, "T%d was acknowledged, but is missing from %v", id, lost)
		case txn.Outcome == Aborted && len(kept) > 0:
			return violation(Atomicity, "T%d was aborted, but is in %v", id, kept)
		case len(kept) > 0 && len(lost) > 0:
			return violation(Atomicity, "T%d is in %v but not in %v", id, kept, lost)
		}
		c.applied[id] = txn.Outcome == Committed || len(kept) > 0
	}
	return nil
}

// checkItems compares the final items with the writes that took effect.
func (c *checker) checkItems() error {
	for id, txn := range c.Txns {
		for _, key := range txn.Inserts {
			if c.applied[id] {
				c.items[key], c.keys = &item{inserter: ID(id)}, append(c.keys, key)
			}
		}
	}
	slices.Sort(c.keys)
	for id, txn := range c.Txns {
		for _, key := range txn.Deletes {
			if item := c.items[key]; item != nil && c.applied[id] {
				item.deleters = append(item.deleters, ID(id))
			}
		}
	}
	for _, scan := range c.Final.Scans {
		for _, key := range c.itemsIn(scan) {
			switch item, present := c.items[key], slices.Contains(scan.Seen, key); {
			case !present && len(item.deleters) == 0:
				return violation(Durability, "T%d took effect, but its item %s is missing", item.inserter, key)
			case present && len(item.deleters) > 0:
				return violation(Durability, "T%d took effect, but the item %s that it deleted is back", item.deleters[0], key)
			}
		}
	}
	return nil
}

func (c *checker) itemsIn(scan Scan) []string {
	start, _ := slices.BinarySearch(c.keys, scan.Start)
	end, _ := slices.BinarySearch(c.keys, scan.End)
	return c.keys[start:max(start, end)]
}

// readers returns the transactions and then the final read.
func (c *checker) readers() []Txn { return append(slices.Clip(c.Txns), c.Final) }

// promised reports whether the reader has to see the writer.
func (c *checker) promised(reader *Txn, writer ID) bool {
	w := &c.Txns[writer]
	return w.Outcome == Committed && w.Ended < reader.Began && (reader.Fresh || reader.Client == w.Client)
}

func (c *checker) checkReads() error {
	for id, txn := range c.readers() {
		for _, read := range txn.Reads {
			order := c.order[read.List]
			if len(read.Seen) > len(order) || !slices.Equal(read.Seen, order[:len(read.Seen)]) {
				return violation(Durability, "T%d saw %s as %v, but it ends as %v", id, read.List, read.Seen, order)
			}
			var sum int64
			for _, writer := range read.Seen {
				delta, _ := c.delta(writer, read.List)
				sum += delta
			}
			if sum != read.Sum {
				return violation(Integrity, "T%d saw %s as %v with the sum %d, not %d", id, read.List, read.Seen, read.Sum, sum)
			}
			for _, writer := range order[len(read.Seen):] {
				if c.promised(&txn, writer) {
					return violation(Freshness, "T%d missed T%d in %s", id, writer, read.List)
				}
			}
		}
	}
	return nil
}

func (c *checker) checkScans() error {
	for id, txn := range c.readers() {
		for _, scan := range txn.Scans {
			for _, key := range scan.Seen {
				item := c.items[key]
				if item == nil {
					return violation(Atomicity, "T%d saw the item %s, whose insertion never took effect", id, key)
				}
				if i := slices.IndexFunc(item.deleters, func(deleter ID) bool { return c.promised(&txn, deleter) }); i >= 0 {
					return violation(Freshness, "T%d saw the item %s, which T%d had deleted", id, key, item.deleters[i])
				}
			}
			for _, key := range c.absentFrom(ID(id), &txn, scan) {
				if item := c.items[key]; len(item.deleters) == 0 && c.promised(&txn, item.inserter) {
					return violation(Freshness, "T%d missed the item %s of T%d", id, key, item.inserter)
				}
			}
		}
	}
	return nil
}

// absentFrom returns the items that a scan passed without seeing, but for the reader's own.
func (c *checker) absentFrom(id ID, txn *Txn, scan Scan) (absent []string) {
	for _, key := range c.itemsIn(scan) {
		if !slices.Contains(scan.Seen, key) && c.items[key].inserter != id && !slices.Contains(txn.Deletes, key) {
			absent = append(absent, key)
		}
	}
	return absent
}
