package node_test

import (
	"slices"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// fetchAround reads ahead for a request to set 1, and steps it after meanwhile.
func (c *cluster) fetchAround(body wire.Message, meanwhile func()) (sequel *node.Fetch) {
	c.t.Helper()
	fetch := c.node(1).Plan(wire.Envelope{From: wire.Address{Client: client}, To: wire.Address{Node: 1}, Config: c.config.Number, Set: 1, Body: body})
	if fetch == nil {
		c.t.Fatal("the request needs nothing from the disk")
	}
	fetch.Run()
	meanwhile()
	c.node(1).StepFetched(fetch)
	sequel = c.node(1).Sequel(fetch)
	c.run()
	return sequel
}

func TestAFetchSparesTheNodeItsDisk(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	c.commit(puts(a, kv.Int(1)))
	get := &wire.Get{ID: c.nextID(), View: latest, Keys: []wire.KeyRead{{Key: a, Fields: kv.AllFields}}}
	c.fetchAround(get, func() {
		c.commit(puts(b, kv.Int(1)))
		c.node(1).disk.readError = errDisk
	})
	c.wantRecord(get.ID, "{0: 1}")
}

func TestAFetchThatHasBeenOvertakenIsNotUsed(t *testing.T) {
	overwrite := func(c *cluster) { c.commit(puts(a, kv.Int(2))) }
	for name, meanwhile := range map[string]func(*cluster){
		"by a write": overwrite,
		"by a write whose version is gone": func(c *cluster) {
			overwrite(c)
			c.heartbeat(wire.Heartbeat{Oldest: c.snapshot()})
			c.tick(20)
		},
		"by a restart": func(c *cluster) {
			overwrite(c)
			c.restart(1)
		},
		"by a move away and back": func(c *cluster) {
			c.startMove(2)
			c.endMove()
			overwrite(c)
			c.heartbeat(wire.Heartbeat{Oldest: c.snapshot()})
			c.tick(20)
			c.startMove(1)
			c.endMove()
		},
	} {
		t.Run(name, func(t *testing.T) {
			start := func() *cluster {
				c := newCluster(t, node.Options{}, replicas{1}, replicas{2})
				c.commit(puts(a, kv.Int(1)))
				c.restart(1)
				return c
			}
			c := start()
			get := &wire.Get{ID: c.nextID(), View: latest, Keys: []wire.KeyRead{{Key: a, Fields: kv.AllFields}}}
			c.fetchAround(get, func() { meanwhile(c) })
			c.wantRecord(get.ID, "{0: 2}")

			c = start()
			scan := &wire.Scan{ID: c.nextID(), View: latest, Read: wire.SpanRead{Span: wire.Span{Schema: 1}, Fields: kv.AllFields}}
			c.fetchAround(scan, func() { meanwhile(c) })
			if rows := slices.Collect(c.wantReply(scan.ID).Page.Rows.All()); len(rows) != 1 || rows[0].Record.String() != "{0: 2}" {
				t.Errorf("the scan read %v", rows)
			}
		})
	}
}

func TestASequelServesTheNextPageUnlessThatHasChanged(t *testing.T) {
	first, second := key(1, "a"), key(1, "b")
	for want, meanwhile := range map[string]func(*cluster){
		"{0: 1}": func(c *cluster) { c.node(1).disk.readError = errDisk },
		"{0: 2}": func(c *cluster) { c.commit(puts(second, kv.Int(2))) },
	} {
		c := newCluster(t, node.Options{ScanRows: 1}, replicas{1})
		c.commit(puts(first, kv.Int(1)), puts(second, kv.Int(1)))
		scanFrom := func(start kv.Key) *wire.Scan {
			span := wire.Span{Schema: 1, Span: kv.Span{Start: start}}
			return &wire.Scan{ID: c.nextID(), View: latest, Read: wire.SpanRead{Span: span, Fields: kv.AllFields}}
		}
		c.fetchAround(scanFrom(nil), func() {}).Run()
		meanwhile(c)
		next := scanFrom(first.Key.Next())
		c.fetchAround(next, func() {})
		if rows := slices.Collect(c.wantReply(next.ID).Page.Rows.All()); len(rows) != 1 || rows[0].Record.String() != want {
			t.Errorf("the second page is %v, want %s", rows, want)
		}
	}
}

func TestABulkCommitAppliesToWhatWasWrittenAfterItsFetch(t *testing.T) {
	c := newCluster(t, node.Options{BulkKeys: 64}, replicas{1})
	keys := c.fill(100)
	var steps []step
	for _, k := range keys {
		steps = append(steps, adds(k, 0, 1))
	}
	m := c.transaction(0, steps...)
	c.fetchAround(m, func() { c.commit(adds(keys[10], 0, 5), deletes(keys[20])) })
	c.wantCommitted(m)
	c.wantNewest(keys[10], "{0: 6}")
	c.wantNewest(keys[20], "absent")
	c.wantNewest(keys[99], "{0: 1}")
}

func TestAnInsertLearnsOfVacantKeysUnlessACommitHasTakenOne(t *testing.T) {
	for _, taken := range []bool{false, true} {
		c, later := newCluster(t, node.Options{}, replicas{1}), key(1, "z")
		insert := &wire.Reserve{ID: c.nextID(), View: latest, Owner: ownerID(1),
			Claims: []wire.Claim{{Key: a, Hold: kv.AllFields, Read: kv.Existence}}}
		c.fetchAround(insert, func() {
			if taken {
				c.commit(puts(later, kv.Int(1)))
			}
		})
		if taken {
			c.wantRecord(c.get(latest, later, kv.AllFields), "{0: 1}")
		} else if c.node(1).Plan(wire.Envelope{Set: 1, Body: &wire.Get{Keys: []wire.KeyRead{{Key: later}}}}) != nil {
			t.Error("a vacant key is read from the disk")
		}
	}
}

func TestASecondMissCachesItsSiblingsUnlessOneHasChanged(t *testing.T) {
	first, second, third := key(1, "k1"), key(1, "k2"), key(1, "k3")
	for want, meanwhile := range map[string]func(*cluster){
		"{0: 1}": func(c *cluster) { c.node(1).disk.readError = errDisk },
		"{0: 2}": func(c *cluster) { c.commit(puts(first, kv.Int(2)), puts(third, kv.Int(2))) },
		"absent": func(c *cluster) { c.commit(deletes(first), deletes(third)) },
	} {
		// A commit of two keys is a bulk one, and leaves the cache alone.
		c := newCluster(t, node.Options{BulkKeys: 2}, replicas{1})
		c.commit(puts(first, kv.Int(1)), puts(second, kv.Int(1)), puts(third, kv.Int(1)))
		c.wantNewest(first, "{0: 1}")
		get := &wire.Get{ID: c.nextID(), View: latest, Keys: []wire.KeyRead{{Key: second, Fields: kv.AllFields}}}
		c.fetchAround(get, func() { meanwhile(c) })
		c.wantNewest(third, want)
	}
}

func TestReadingAheadStaysOnePageBeforeTheClient(t *testing.T) {
	c := newCluster(t, node.Options{ScanRows: 1}, replicas{1})
	keys := c.fill(4)
	scanFrom := func(start kv.Key) *wire.Scan {
		span := wire.Span{Schema: keys[0].Schema, Span: kv.Span{Start: start}}
		return &wire.Scan{ID: c.nextID(), View: latest, Read: wire.SpanRead{Span: span, Fields: kv.AllFields}}
	}
	second := c.fetchAround(scanFrom(nil), func() {})
	if second.Run(); c.node(1).Sequel(second) != nil {
		t.Error("a page that nobody has asked for has a sequel")
	}
	again := c.fetchAround(scanFrom(keys[0].Key.Next()), func() {
		if c.node(1).Sequel(second) == nil {
			t.Error("a page that has been asked for has no sequel")
		}
	})
	if again != nil {
		t.Error("one page has two sequels")
	}
}
