package node_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

func decisions(s node.Stats) int { return s.Decisions }

func TestARepeatedCommitRunsOnce(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(puts(a, kv.Int(0)), puts(b, kv.Int(0)))
	m := c.submit(c.transaction(0, adds(a, 0, 1), adds(b, 0, 1)))
	token := c.wantCommitted(m)
	for id := range meta.NodeID(3) {
		c.restart(id + 1)
	}
	c.inbox = nil
	if again := c.wantCommitted(c.submit(m)); again != token {
		t.Errorf("the repeat committed at %v, the first at %v", again, token)
	}

	c.heartbeat(wire.Heartbeat{Done: m.ID.Sequence + 1})
	if c.tick(1); c.stats(decisions) != 0 {
		t.Errorf("%d decisions are left below the low-water mark", c.stats(decisions))
	}
	c.restart(1)
	c.wantAborted(c.submit(m), wire.Forgotten)
	c.wantNewest(a, "{0: 1}")
	c.wantNewest(b, "{0: 1}")
}

func TestADeadClientLeavesNothingButNoCommitIsTorn(t *testing.T) {
	c := threeNodes(t, node.Options{ClientTicks: 5})
	c.reserve(1, wire.Wait, forUpdate(c3))
	c.hold = func(e wire.Envelope) bool { return e.Set == 1 && e.From.Node == 2 && !isReplication(e) }
	c.submit(c.transaction(0, puts(a, kv.Int(1)), puts(b, kv.Int(1))))
	c.tick(20)
	if kept := c.node(2).Stats().Decisions; kept != 1 {
		t.Fatalf("the last hop keeps %d decisions while the first has not heard, want 1", kept)
	}
	c.network = nil
	c.letGo()
	c.tick(20)
	left := c.stats(func(s node.Stats) int { return s.Decisions + s.Prepared + s.Reservations + s.Clients + s.HistoryBytes })
	if left != 0 {
		t.Errorf("the nodes still hold %+v, %+v and %+v", c.node(1).Stats(), c.node(2).Stats(), c.node(3).Stats())
	}
	c.wantNewest(a, "{0: 1}")
	c.wantNewest(b, "{0: 1}")
}

func isReplication(e wire.Envelope) bool {
	switch e.Body.(type) {
	case *wire.Append, *wire.Acknowledge:
		return true
	}
	return false
}

func TestANewHeadFinishesWhatTheOldOneBegan(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(puts(a, kv.String("")))
	prepared := c.transaction(0, appends(a, "p"), puts(c3, kv.Int(1)))
	c.holdForwards(3, prepared)
	c.submit(prepared)
	c.commit(appends(a, "c")) // committed, and waiting its turn
	read := wire.NewToken(500, 3)
	c.wantReply(c.get(at(read), key(1, "marked"), kv.AllFields))

	c.network, c.hold = nil, nil
	c.setReplicas(1, replicas{2}, 0)
	c.wantCommitted(prepared)
	c.wantNewest(a, `{0: "cp"}`)
	if token := c.commit(puts(key(1, "marked"), kv.Int(1))); token <= read {
		t.Errorf("the new head wrote at %v, below the old head's read at %v", token, read)
	}
}

func TestLostRecordsAreSentAgain(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1, 2, 3})
	for _, lostAt := range (replicas{1, 2, 3}) {
		c.hold = func(e wire.Envelope) bool { return isReplication(e) && e.To.Node == lostAt }
		m := c.submit(c.transaction(0, puts(a, kv.Int(int64(lostAt)))))
		c.wantUndecided(m)
		c.network, c.hold = nil, nil
		c.tick(2)
		c.wantCommitted(m)
	}
	c.setReplicas(1, replicas{3}, 0)
	c.wantNewest(a, "{0: 3}")
}

// fill writes counters in schema 1, and returns their keys.
func (c *cluster) fill(count int) (keys []wire.Key) {
	for i := range count {
		keys = append(keys, key(1, fmt.Sprintf("%03d", i)))
		c.commit(puts(keys[i], kv.Int(0)))
	}
	return keys
}

// incrementUntil adds to the counters in turn, a commit for every step of the
// network, until done. It returns the commits.
func (c *cluster) incrementUntil(keys []wire.Key, done func() bool) (commits []*wire.Commit) {
	for i := 0; !done(); i++ {
		if i == 10000 {
			c.t.Fatal("no end in sight")
		}
		m := c.transaction(0, adds(keys[i*7%len(keys)], 0, 1))
		m.Done = m.ID.Sequence // the outcomes are on their way, and nothing is lost
		to := wire.Address{Node: c.config.Set(1).Head()}
		c.network = append(c.network, wire.Envelope{From: wire.Address{Client: client}, To: to, Config: c.config.Number, Set: 1, Body: m})
		commits = append(commits, m)
		c.round()
	}
	c.run()
	return commits
}

func (c *cluster) wantSum(commits []*wire.Commit, rows int) {
	c.t.Helper()
	var got, want int64
	for _, m := range commits {
		if c.outcome(m).Verdict == wire.Committed {
			want++
		}
	}
	reply := c.wantReply(c.scan(latest, wire.Span{Schema: 1}, false, 0))
	for row := range reply.Page.Rows.All() {
		value, _ := row.Record.Get(0)
		got += value.Int()
	}
	if got != want || want == 0 || reply.Page.Count != rows {
		c.t.Fatalf("%d rows add up to %d, want %d rows and %d", reply.Page.Count, got, rows, want)
	}
}

func TestALearnerCatchesUpUnderLoad(t *testing.T) {
	c := newCluster(t, node.Options{PieceBytes: 100}, replicas{1, 2})
	keys := c.fill(60)
	stale := key(1, "stale")
	c.commit(puts(stale, kv.Int(1000)))
	c.setReplicas(1, replicas{1}, 0)
	c.commit(deletes(stale))

	c.hold = isReplication
	c.setReplicas(1, replicas{1}, 2)
	c.hold = nil
	commits := c.incrementUntil(keys, func() bool { return len(c.node(1).Progress().CaughtUp) > 0 })
	c.setReplicas(1, replicas{1, 2}, 0)
	c.setReplicas(1, replicas{2}, 0)
	c.wantSum(commits, len(keys))
}

// A lone replica does not store its position, so after a restart it counts
// from further back. A learner that had started by then would skip its records.
func TestALearnerHearsNothingBeforeTheHeadsPositionIsDurable(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	c.fill(5)
	c.node(1).slowDisk, c.hold = true, isReplication
	c.setReplicas(1, replicas{1}, c.addNode())
	c.get(latest, a, kv.AllFields)
	if c.tick(3); len(c.network) > 0 {
		t.Fatalf("the head sent %+v", c.network[0].Body)
	}
	c.node(1).slowDisk = false
	if c.letGo(); len(c.node(1).Progress().CaughtUp) == 0 {
		t.Error("the learner has not caught up")
	}
}

func (c *cluster) startMove(to meta.SetID) {
	c.reconfigure(func(next *meta.Config) { next.Partitions[0].Move = meta.Move{ID: next.Number, To: to} })
}

func (c *cluster) endMove() {
	c.reconfigure(func(next *meta.Config) {
		p := &next.Partitions[0]
		p.Set, p.Move = p.Move.To, meta.Move{}
	})
}

func isTransfer(e wire.Envelope) bool {
	_, ok := e.Body.(*wire.Transfer)
	return ok
}

func TestAPartitionMovesUnderLoadWithItsSnapshotsAndReservations(t *testing.T) {
	c := threeNodes(t, node.Options{PieceBytes: 100})
	keys := c.fill(60)
	c.commit(setsVersion(1, 4))
	before := c.snapshot()
	c.reserve(1, wire.Wait, forUpdate(keys[0]))

	c.hold = isTransfer
	c.startMove(2)
	c.hold = nil
	commits := c.incrementUntil(keys, func() bool { return len(c.node(1).Progress().Moved) > 0 })
	held := c.get(latest, keys[0], kv.AllFields)
	c.wantWaiting(held)
	c.endMove()
	c.wantFailure(held, wire.Misrouted)

	c.wantSum(commits, len(keys))
	view := wire.View{Snapshot: before, Expect: []wire.SchemaVersion{{Schema: 1, Version: 4}}}
	c.wantRecord(c.get(view, keys[0], kv.AllFields), "{0: 0}")
	c.wantFailure(c.reserve(2, wire.NoWait, forUpdate(keys[0])), wire.Unavailable)
	c.must(c.node(1).disk.Scan(node.RowKey(1, meta.Bound{}), node.RowKey(1, meta.End), false, func(key, _ []byte) bool {
		t.Errorf("the source still holds %+v", node.RowBound(key))
		return false
	}))

	c.commit(deletes(keys[0]), setsVersion(1, 0))
	c.startMove(1)
	c.endMove()
	c.wantNewest(keys[0], "absent")
	c.commit(expects(1, 0), puts(keys[0], kv.Int(1)))
}

func TestAMoveWaitsForPreparesAndSurvivesRestarts(t *testing.T) {
	c := threeNodes(t, node.Options{PieceBytes: 100})
	keys := c.fill(20)
	m := c.transaction(0, adds(keys[0], 0, 1), puts(c3, kv.Int(1)))
	c.holdForwards(3, m)
	c.submit(m)
	c.startMove(2)
	for id := range meta.NodeID(3) {
		c.restart(id + 1)
		if c.tick(5); len(c.node(1).Progress().Moved) > 0 {
			t.Fatal("the partition moved from under a prepared transaction")
		}
	}
	c.letGo()
	if c.tick(5); len(c.node(1).Progress().Moved) == 0 {
		t.Fatal("the move has not finished")
	}
	c.endMove()
	c.wantSum([]*wire.Commit{m}, len(keys))
}

func TestAFullDiskAnywhereInTheSetRefusesAllThatCannotFreeSpace(t *testing.T) {
	for _, full := range (replicas{1, 2, 3}) {
		c := newCluster(t, node.Options{}, replicas{1, 2, 3})
		c.commit(puts(a, kv.Int(1)))
		c.node(full).SetDiskFull(true)
		c.run()
		c.wantAborted(c.submit(c.transaction(0, puts(b, kv.Int(1)))), wire.DiskFull)
		c.commit(deletes(a))
		c.commit(puts(b, kv.String("a dropped table")), setsVersion(1, 2))
		c.wantAborted(c.submit(c.transaction(0, puts(b, kv.String(strings.Repeat("an index", 10_000))), setsVersion(1, 3))), wire.DiskFull)
		c.node(full).SetDiskFull(false)
		c.run()
		c.commit(puts(b, kv.Int(1)))
	}
}

func TestAFailedWriteStopsTheNodeAndAFailedReadIsReported(t *testing.T) {
	c := newCluster(t, node.Options{Embedded: true}, replicas{1})
	disk := c.node(1).disk
	disk.readError = fmt.Errorf("block 7: %w", kv.ErrCorrupt)
	c.wantFailure(c.get(latest, a, kv.AllFields), wire.Corrupt)
	c.wantAborted(c.submit(c.transaction(0, puts(a, kv.Int(1)))), wire.Corrupt)

	disk.readError, disk.writeError = nil, errDisk
	c.wantUndecided(c.submit(c.transaction(0, puts(a, kv.Int(1)))))
	disk.writeError = nil
	c.wantWaiting(c.get(latest, a, kv.AllFields))
	if err := c.node(1).Err(); !errors.Is(err, errDisk) {
		t.Errorf("the node's error is %v, want the disk's", err)
	}
}
