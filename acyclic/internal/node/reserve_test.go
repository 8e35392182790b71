package node_test

import (
	"slices"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func claim(key wire.Key, mode wire.Mode, fields kv.FieldSet) wire.Claim {
	return wire.Claim{Key: key, Mode: mode, Hold: fields, Read: fields}
}

func forUpdate(key wire.Key) wire.Claim { return claim(key, wire.Exclusive, kv.AllFields) }

func (c *cluster) release(owner uint64) {
	for _, set := range c.config.Sets {
		c.send(set.ID, &wire.Release{Owner: ownerID(owner)})
	}
}

func reservations(s node.Stats) int { return s.Reservations }

func TestWhichReservationsExcludeEachOther(t *testing.T) {
	first, second := kv.Fields(0), kv.Fields(1)
	for _, test := range []struct {
		held, wanted wire.Claim
		excluded     bool
	}{
		{claim(a, wire.Exclusive, first), claim(a, wire.Exclusive, first), true},
		{claim(a, wire.Exclusive, first), claim(a, wire.Exclusive, second), false},
		{claim(a, wire.Commuting, first), claim(a, wire.Commuting, first), false},
		{claim(a, wire.Commuting, first), forUpdate(a), true},
		{claim(a, wire.Shared, first), claim(a, wire.Shared, first), false},
		{claim(a, wire.Shared, first), claim(a, wire.Commuting, first), true},
		{forUpdate(a), forUpdate(key(1, "other")), false},
	} {
		c := newCluster(t, node.Options{}, replicas{1})
		c.wantReply(c.reserve(1, wire.Wait, test.held))
		if wanted := c.reserve(2, wire.NoWait, test.wanted); test.excluded {
			c.wantFailure(wanted, wire.Unavailable)
		} else {
			c.wantReply(wanted)
		}
	}
}

func TestHoldersTakeTurnsAndReadTheNewestRecord(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	snapshot := c.commit(puts(a, kv.Int(0)))
	reserve := func(owner uint64) *wire.Reserve {
		m := &wire.Reserve{ID: c.nextID(), View: at(snapshot), Owner: ownerID(owner), Claims: []wire.Claim{forUpdate(a)}}
		c.send(1, m)
		return m
	}
	turns := []*wire.Reserve{reserve(1), reserve(2), reserve(3)}
	c.send(1, turns[1]) // a repeat keeps its place
	for i, turn := range turns {
		for _, later := range turns[i+1:] {
			c.wantWaiting(later.ID)
		}
		reply := c.wantReply(turn.ID)
		if moved := reply.Snapshot != snapshot; moved != (i > 0) {
			t.Errorf("turn %d: the snapshot has moved: %t", i, moved)
		}
		value, _ := reply.Records[0].Get(0)
		m := c.transaction(reply.Snapshot, reads(a, kv.AllFields), puts(a, kv.Int(value.Int()+1)))
		m.Owner = turn.Owner
		c.wantCommitted(c.submit(m))
	}
	c.wantNewest(a, "{0: 3}")
	if left := c.stats(reservations); left != 0 {
		t.Errorf("%d reservations are left", left)
	}
}

func TestASharerQueuesBehindAWaiter(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	increment := claim(a, wire.Commuting, kv.Fields(0))
	c.reserve(1, wire.Wait, increment)
	exclusive, later := c.reserve(2, wire.Wait, forUpdate(a)), c.reserve(3, wire.Wait, increment)
	c.wantWaiting(later)
	c.send(1, &wire.Cancel{ID: exclusive})
	c.wantReply(later)
	c.wantWaiting(exclusive)
}

func TestTwoIncrementersCanBothUpgrade(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	for owner := range uint64(2) {
		c.wantReply(c.reserve(owner+1, wire.Wait, claim(a, wire.Commuting, kv.Fields(0))))
	}
	first := c.reserve(1, wire.Wait, forUpdate(a))
	c.wantWaiting(first)
	second := c.reserve(2, wire.Wait, forUpdate(a))
	c.wantReply(second)
	c.wantWaiting(first)
	c.release(2)
	c.wantReply(first)
}

func TestSkippingTakesTheFirstFreeKeys(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	jobs := []wire.Claim{forUpdate(key(1, "1")), forUpdate(key(1, "2")), forUpdate(key(1, "3"))}
	for owner, want := range [][]int{{1, 2}, {0, 2}, {0, 1}, {0, 1, 2}} {
		id := c.nextID()
		c.send(1, &wire.Reserve{ID: id, View: latest, Owner: ownerID(uint64(owner + 1)), Policy: wire.Skip, Claims: jobs, Limit: 1})
		if got := c.wantReply(id).Skipped; !slices.Equal(got, want) {
			t.Errorf("owner %d skipped %v, want %v", owner, got, want)
		}
	}
}

func TestAWholeSchemaWaitsForWritersAndMakesThemWait(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	c.reserve(1, wire.Wait, forUpdate(a))
	whole := c.nextID()
	c.send(1, &wire.Reserve{ID: whole, Owner: ownerID(2), Schemas: []kv.SchemaID{1}})
	later := c.reserve(3, wire.Wait, forUpdate(key(1, "other")))
	c.wantWaiting(whole)
	c.wantReply(c.reserve(1, wire.Wait, forUpdate(key(1, "second"))))
	c.wantReply(c.reserve(4, wire.Wait, forUpdate(b)))

	m := c.transaction(0, puts(a, kv.Int(1)))
	m.Owner = ownerID(1)
	if token := c.wantCommitted(c.submit(m)); c.wantReply(whole).Snapshot < token {
		t.Error("the schema's holder does not see the writer that it waited for")
	}
	c.wantWaiting(later)
	c.release(2)
	c.wantReply(later)
}

func TestADeadlockOnOneNodeEndsAtOnce(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	c.reserve(1, wire.Wait, forUpdate(a))
	c.reserve(2, wire.Wait, forUpdate(b))
	survivor := c.reserve(1, wire.Wait, forUpdate(b))
	c.wantFailure(c.reserve(2, wire.Wait, forUpdate(a)), wire.Deadlock)
	c.release(2)
	c.wantReply(survivor)
}

func TestADeadlockAcrossThreeNodesHasOneVictim(t *testing.T) {
	c := threeNodes(t, node.Options{})
	keys := []wire.Key{a, b, c3}
	for i, k := range keys {
		c.reserve(uint64(i+1), wire.Wait, forUpdate(k))
	}
	bystander := c.reserve(4, wire.Wait, forUpdate(b))
	first, second := c.reserve(1, wire.Wait, forUpdate(b)), c.reserve(2, wire.Wait, forUpdate(c3))
	c.tick(5)
	third := c.reserve(3, wire.Wait, forUpdate(a))
	c.tick(5)
	c.wantFailure(third, wire.Deadlock)
	for _, id := range []wire.RequestID{first, second, bystander} {
		c.wantWaiting(id)
	}
	c.release(3)
	c.wantReply(second)
}

func TestADeadlockThroughAQueueIsFound(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	increment := claim(a, wire.Commuting, kv.Fields(0))
	c.reserve(1, wire.Wait, increment)
	c.reserve(3, wire.Wait, forUpdate(b))
	c.reserve(2, wire.Wait, forUpdate(a))
	c.wantWaiting(c.reserve(3, wire.Wait, increment)) // no holder is in its way
	c.wantFailure(c.reserve(1, wire.Wait, forUpdate(b)), wire.Deadlock)
}

func TestALongQueueIsReportedAsOneWaitEach(t *testing.T) {
	const waiters = 300
	c := threeNodes(t, node.Options{})
	for owner := range uint64(waiters + 1) {
		c.reserve(owner+1, wire.Wait, forUpdate(a))
	}
	reported := 0
	c.hold = func(e wire.Envelope) bool {
		if m, ok := e.Body.(*wire.Waits); ok {
			reported = len(m.Edges)
		}
		return false
	}
	if c.tick(2); reported != waiters {
		t.Errorf("%d waits were reported, want %d", reported, waiters)
	}
}

func TestAHeartbeatMakesUpForALostRelease(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	c.reserve(1, wire.Wait, forUpdate(a))
	waiter := c.reserve(2, wire.Wait, forUpdate(a))
	c.heartbeat(wire.Heartbeat{NextOwner: 1})
	c.heartbeat(wire.Heartbeat{NextOwner: 3, Owners: []uint64{1, 2}})
	c.wantWaiting(waiter)
	c.heartbeat(wire.Heartbeat{NextOwner: 3, Owners: []uint64{2}})
	c.wantReply(waiter)
}
