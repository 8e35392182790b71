package node_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

func historyBytes(s node.Stats) int { return s.HistoryBytes }

func TestAReadWaitsOnlyForWritersOfItsFieldsThatMayComeFirst(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(puts(a, kv.Int(0), kv.Int(0)))
	before := c.snapshot()
	writer := c.transaction(before, adds(a, 0, 1), puts(b, kv.Int(1)))
	c.holdForwards(2, writer)
	c.submit(writer)

	c.wantRecord(c.get(at(before), a, kv.AllFields), "{0: 0, 1: 0}")
	c.wantReply(c.get(latest, a, kv.Fields(1)))
	far := wire.NewToken(1000, 1)
	get, scan := c.get(at(far), a, kv.Fields(0)), c.scan(at(far), wire.Span{Schema: 1}, false, 0)
	c.wantWaiting(get)
	c.wantWaiting(scan)

	c.letGo()
	c.wantRecord(get, "{0: 1, 1: 0}")
	c.wantReply(scan)
	if newer := c.wantReply(c.get(at(before), a, kv.AllFields)).Newer; newer != c.wantCommitted(writer) {
		t.Errorf("the old snapshot is told of version %v, want the writer's", newer)
	}
}

func TestNothingUnsyncedIsShown(t *testing.T) {
	for _, slow := range (replicas{1, 2}) {
		c := newCluster(t, node.Options{}, replicas{1, 2})
		c.commit(puts(a, kv.Int(0), kv.Int(0)))
		c.node(slow).slowDisk = true
		m := c.submit(c.transaction(0, adds(a, 0, 1)))
		get, scan := c.get(latest, a, kv.Fields(0)), c.scan(latest, wire.Span{Schema: 1}, false, 0)
		c.wantUndecided(m)
		c.wantWaiting(get)
		c.wantWaiting(scan)
		c.wantReply(c.get(latest, a, kv.Fields(1)))

		c.node(slow).slowDisk = false
		c.run()
		c.wantCommitted(m)
		c.wantRecord(get, "{0: 1, 1: 0}")
	}
}

func TestRecheckFindsOnlyChangesBetweenItsTokens(t *testing.T) {
	c := newCluster(t, node.Options{}, replicas{1})
	since := c.snapshot()
	quiet := c.commit(puts(key(2, "elsewhere"), kv.Int(1)))
	changed := c.commit(puts(a, kv.Int(1)))
	for _, m := range []wire.Recheck{{Keys: []wire.KeyRead{{Key: a}}}, {Spans: []wire.SpanRead{{Span: wire.Span{Schema: 1}}}}} {
		recheck := func(to wire.Token) wire.RequestID {
			m.ID, m.Since, m.View = c.nextID(), since, at(to)
			c.send(1, &m)
			return m.ID
		}
		c.wantReply(recheck(quiet))
		c.wantFailure(recheck(changed), wire.Conflict)
	}
}

func TestOldVersionsLastAsLongAsTheirPin(t *testing.T) {
	c := newCluster(t, node.Options{Embedded: true}, replicas{1})
	first := c.commit(puts(a, kv.Int(1)))
	c.heartbeat(wire.Heartbeat{Oldest: first})
	second := c.commit(puts(a, kv.Int(2)))
	c.tick(3)
	c.wantRecord(c.get(at(first), a, kv.AllFields), "{0: 1}")

	c.heartbeat(wire.Heartbeat{Oldest: second})
	c.tick(1)
	if left := c.stats(historyBytes); left != 0 || !c.node(1).Idle() {
		t.Errorf("%d bytes of old versions are left, and idle is %t", left, c.node(1).Idle())
	}
	c.wantFailure(c.get(at(first), a, kv.AllFields), wire.TooOld)
	c.wantAborted(c.submit(c.transaction(first, reads(a, kv.AllFields), puts(a, kv.Int(3)))), wire.TooOld)
}

func TestASnapshotThatNeedsTooMuchDiskIsGivenUp(t *testing.T) {
	const memory, disk = 2 << 10, 8 << 10
	c := newCluster(t, node.Options{Embedded: true, HistoryMemory: memory, HistoryDisk: disk}, replicas{1})
	pinned := c.commit(puts(a, kv.Int(0)))
	c.heartbeat(wire.Heartbeat{Oldest: pinned})
	for i := range 500 {
		c.commit(adds(a, 0, 1))
		if c.tick(1); c.stats(historyBytes) > memory+disk {
			t.Fatalf("after %d commits the old versions take %d bytes", i, c.stats(historyBytes))
		}
		if i == 100 {
			c.wantRecord(c.get(at(pinned), a, kv.AllFields), "{0: 0}")
		}
	}
	c.wantFailure(c.get(at(pinned), a, kv.AllFields), wire.TooOld)
}

func TestAFullDiskTakesNoOldVersions(t *testing.T) {
	c := newCluster(t, node.Options{Embedded: true, HistoryMemory: 1}, replicas{1})
	pinned := c.commit(puts(a, kv.Int(0)))
	c.heartbeat(wire.Heartbeat{Oldest: pinned})
	c.node(1).SetDiskFull(true)
	c.commit(deletes(a))
	c.tick(5)
	c.wantFailure(c.get(at(pinned), a, kv.AllFields), wire.TooOld)
}

// Random writes are compared with a copy of the whole table at every pinned
// snapshot, with the old versions in memory, on disk, and divided between them.
func TestSnapshotsMatchAModel(t *testing.T) {
	for _, memory := range []int{1, 64 << 10, 64 << 20} {
		random := rand.New(rand.NewPCG(1, uint64(memory)))
		c := newCluster(t, node.Options{Embedded: true, HistoryMemory: memory}, replicas{1})
		var (
			tokens = []wire.Token{c.snapshot()}
			tables = []map[string]string{{}}
		)
		for step := range 120 {
			table := maps.Clone(tables[len(tables)-1])
			tokens, tables = append(tokens, c.commit(randomWrites(random, table)...)), append(tables, table)
			if step%4 == 3 {
				tokens, tables = tokens[1:], tables[1:]
			}
			c.heartbeat(wire.Heartbeat{Oldest: tokens[0]})
			c.tick(1)
			i := random.IntN(len(tokens))
			c.checkSnapshot(random, tokens[i], tables[i])
			c.inbox = nil
		}
	}
}

// randomName favours the bytes that the keys of old versions have to escape.
func randomName(random *rand.Rand) string {
	name := make([]byte, random.IntN(7))
	for i := range name {
		name[i] = []byte{0, 1, 'k', 0xff}[random.IntN(4)]
	}
	return string(name)
}

func randomWrites(random *rand.Rand, table map[string]string) (steps []step) {
	names := make(map[string]bool)
	for range 40 {
		names[randomName(random)] = true
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if value := kv.Int(random.Int64()); random.IntN(3) > 0 {
			steps, table[name] = append(steps, puts(key(1, name), value)), kv.NewRecord(value).String()
		} else {
			steps = append(steps, deletes(key(1, name)))
			delete(table, name)
		}
	}
	return steps
}

func (c *cluster) checkSnapshot(random *rand.Rand, snapshot wire.Token, table map[string]string) {
	name := randomName(random)
	if want, present := table[name]; present {
		c.wantRecord(c.get(at(snapshot), key(1, name), kv.AllFields), want)
	} else {
		c.wantRecord(c.get(at(snapshot), key(1, name), kv.AllFields), "absent")
	}

	span, reverse := wire.Span{Schema: 1}, random.IntN(2) == 0
	if random.IntN(2) == 0 {
		span.Span = kv.Span{Start: kv.Key(randomName(random)), End: kv.Key(randomName(random))}
	}
	var got, want []string
	for _, name := range slices.Sorted(maps.Keys(table)) {
		if span.Contains(key(1, name)) {
			want = append(want, fmt.Sprintf("%x %s", name, table[name]))
		}
	}
	if reverse {
		slices.Reverse(want)
	}
	for rest, limit := span, []int{0, 7, 100}[random.IntN(3)]; ; {
		reply := c.wantReply(c.scan(at(snapshot), rest, reverse, limit))
		for row := range reply.Page.Rows.All() {
			got = append(got, fmt.Sprintf("%x %s", string(row.Key), row.Record))
		}
		if !reply.Page.More {
			break
		}
		_, rest = rest.Cut(reply.Page.Last, reverse)
	}
	if !slices.Equal(got, want) {
		c.t.Fatalf("scanning %x (reverse %t) at %v:\n got %q\nwant %q", span, reverse, snapshot, got, want)
	}
}

func TestACensusFindsEverySchemaOfASnapshot(t *testing.T) {
	for _, memory := range []int{1, 64 << 20} {
		c := newCluster(t, node.Options{Embedded: true, HistoryMemory: memory}, replicas{1})
		gone := key(5, "gone")
		snapshot := c.commit(puts(key(1, "outside"), kv.Int(1)), puts(b, kv.Int(1)), puts(gone, kv.Int(1)), setsVersion(3, 7), setsVersion(4, 8))
		c.heartbeat(wire.Heartbeat{Oldest: snapshot})
		c.commit(deletes(gone), setsVersion(4, 0))
		c.tick(5)

		id := c.nextID()
		c.send(1, &wire.Census{ID: id, View: at(snapshot), Start: meta.Bound{Schema: 2}, End: meta.End})
		want := []wire.SchemaVersion{{Schema: 2}, {Schema: 3, Version: 7}, {Schema: 4, Version: 8}, {Schema: 5}}
		if got := c.wantReply(id).Schemas; !slices.Equal(got, want) {
			t.Errorf("the census found %v, want %v", got, want)
		}
	}
}
