package node_test

import (
	"errors"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

var a, b, c3 = key(1, "a"), key(2, "b"), key(3, "c")

// threeNodes has three sets of two replicas, each headed by another node.
func threeNodes(t *testing.T, options node.Options) *cluster {
	return newCluster(t, options, replicas{1, 2}, replicas{2, 3}, replicas{3, 1})
}

func forEachRule(t *testing.T, test func(*testing.T, node.TokenRule)) {
	rules := map[string]node.TokenRule{"float always": node.FloatAlways, "float on retry": node.FloatOnRetry, "fixed": node.FixedTokens}
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) { test(t, rule) })
	}
}

func retries(s node.Stats) int { return int(s.Retries) }

// The paper's example: three transactions write the pairs (a, b), (b, c) and
// (c, a), and no node sees all three. Each appends its name, so the records
// spell out the order that their node chose.
func runPaperCycle(t *testing.T, options node.Options) (orders [3]string) {
	c := threeNodes(t, options)
	for _, k := range []wire.Key{a, b, c3} {
		c.commit(puts(k, kv.String("")))
	}
	for range 5 {
		c.commit(puts(key(2, "other"), kv.Int(0))) // the clocks drift apart
	}
	ab := c.transaction(0, appends(a, "1"), appends(b, "1"))
	bc := c.transaction(0, appends(b, "2"), appends(c3, "2"))
	ca := c.transaction(0, appends(a, "3"), appends(c3, "3"))

	c.holdForwards(3, ca)
	c.submit(ca) // first at a
	c.submit(ab) // second at a, first at b
	c.submit(bc) // second at b, first at c
	c.letGo()    // second at c, which would close the cycle

	for i, m := range []*wire.Commit{ab, bc, ca} {
		c.wantCommitted(m)
		value, _ := c.wantReply(c.get(latest, []wire.Key{a, b, c3}[i], kv.AllFields)).Records[0].Get(0)
		orders[i] = value.Text()
	}
	return orders
}

func TestThePapersCycleIsPrevented(t *testing.T) {
	cycle := [3]string{"31", "12", "23"}
	forEachRule(t, func(t *testing.T, rule node.TokenRule) {
		if got, want := runPaperCycle(t, node.Options{Tokens: rule}), [3]string{"13", "12", "23"}; got != want {
			t.Errorf("the nodes chose the orders %v, want %v", got, want)
		}
		if got := runPaperCycle(t, node.Options{Tokens: rule, Unsafe: node.Unsafe{SkipTokenCheck: true}}); got != cycle {
			t.Errorf("without the token check the orders are %v, want the cycle %v", got, cycle)
		}
	})
}

func TestATokenBelowAMarkIsRetried(t *testing.T) {
	// A reader raises the mark at the second hop while each attempt is on its way.
	for rule, want := range map[node.TokenRule]int{node.FloatAlways: 0, node.FloatOnRetry: 1, node.FixedTokens: 3} {
		c := threeNodes(t, node.Options{Tokens: rule})
		m := c.transaction(0, puts(a, kv.Int(1)), puts(b, kv.Int(1)))
		var attempt uint32
		c.hold = func(e wire.Envelope) bool {
			forward, ok := e.Body.(*wire.Commit)
			return ok && e.Set == 2 && forward.Attempt >= attempt
		}
		c.submit(m)
		var mark wire.Token
		for c.outcome(m) == nil && attempt < 3 {
			mark = wire.NewToken(1000*uint64(attempt+1), 1)
			c.wantRecord(c.get(at(mark), b, kv.AllFields), "absent")
			attempt++
			c.run()
		}
		c.letGo()
		if token := c.wantCommitted(m); token <= mark {
			t.Errorf("rule %d: committed at %v, below the read at %v", rule, token, mark)
		}
		if got := c.stats(retries); got != want {
			t.Errorf("rule %d: %d retries, want %d", rule, got, want)
		}
	}
}

func TestASchemaChangeFloatsUnderEveryRule(t *testing.T) {
	c := threeNodes(t, node.Options{Tokens: node.FixedTokens})
	m := c.transaction(0, puts(a, kv.Int(1)), setsVersion(2, 1))
	c.holdForwards(2, m)
	c.submit(m)
	read := wire.NewToken(1000, 1)
	c.get(wire.View{Snapshot: read, Expect: []wire.SchemaVersion{{Schema: 2}}}, b, kv.AllFields)
	c.letGo()
	if token := c.wantCommitted(m); token <= read || c.stats(retries) > 0 {
		t.Errorf("committed at %v after %d retries, with the version read at %v", token, c.stats(retries), read)
	}
}

func TestTwoWritersOfOneKeyArePreparedAtOnce(t *testing.T) {
	forEachRule(t, func(t *testing.T, rule node.TokenRule) {
		c := threeNodes(t, node.Options{Tokens: rule})
		c.commit(puts(a, kv.String("")))
		first := c.transaction(0, appends(a, "1"), puts(b, kv.Int(1)))
		second := c.transaction(0, appends(a, "2"), puts(key(2, "other"), kv.Int(2)))
		c.holdForwards(2, first, second)
		c.submit(first)
		c.submit(second)
		if stats := c.node(1).Stats(); stats.Prepared != 2 || stats.Overlaps != 1 {
			t.Fatalf("the first hop has %+v, want two prepared that overlap", stats)
		}

		// The second is acknowledged, but cannot be applied while the first may precede it.
		c.holdForwards(2, first)
		c.run()
		secondToken := c.wantCommitted(second)
		read := c.get(latest, a, kv.AllFields)
		c.wantWaiting(read)

		c.letGo()
		want := `{0: "12"}`
		if c.wantCommitted(first) > secondToken {
			want = `{0: "21"}`
		}
		c.wantReply(read)
		c.wantNewest(a, want)
	})
}

func TestACommitWaitsForAPreparedRival(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(puts(a, kv.Int(0), kv.Int(0)), puts(b, kv.Int(0)))
	snapshot := c.snapshot()
	writer := c.transaction(snapshot, adds(a, 0, 1), reads(b, kv.AllFields))
	c.holdForwards(2, writer)
	c.submit(writer)

	reader := c.submit(c.transaction(snapshot, reads(a, kv.Fields(0)), puts(key(1, "x"), kv.Int(1))))
	behind := c.submit(c.transaction(snapshot, adds(a, 0, 10)))
	bystander := c.submit(c.transaction(snapshot, reads(a, kv.Fields(1)), puts(key(1, "y"), kv.Int(1))))
	c.wantUndecided(reader)
	c.wantUndecided(behind)
	c.wantCommitted(bystander)

	// The writer fails at its second hop, so the reader's wait pays off.
	c.commit(puts(b, kv.Int(1)))
	c.letGo()
	c.wantAborted(writer, wire.Conflict)
	if c.wantCommitted(reader) > c.wantCommitted(behind) {
		t.Error("a later arrival passed the transaction that was waiting")
	}
	c.wantNewest(a, "{0: 10, 1: 0}")
}

func TestTheWaitForARivalIsBounded(t *testing.T) {
	c := threeNodes(t, node.Options{})
	stuck := c.transaction(0, puts(a, kv.Int(1)), puts(b, kv.Int(1)))
	snapshot := c.snapshot()
	c.holdForwards(2, stuck)
	c.submit(stuck)
	waiter := c.submit(c.transaction(snapshot, reads(a, kv.AllFields), puts(a, kv.Int(2))))
	c.tick(60)
	c.wantAborted(waiter, wire.Busy)
	c.letGo()
	c.wantCommitted(stuck)
}

func TestOperationsOverlapOnlyIfTheyFitUnderEveryOutcome(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(puts(a, kv.Int(10)))
	withdraw := func(amount int64) step {
		return applies(a, kv.Op{Kind: kv.OpAdd, Operand: kv.Int(-amount), Bounds: &kv.Bounds{Min: kv.Int(0)}})
	}
	prepared := c.transaction(0, withdraw(6), puts(b, kv.Int(1)))
	c.holdForwards(2, prepared)
	c.submit(prepared)

	c.commit(withdraw(3))
	doubtful := c.submit(c.transaction(0, withdraw(2)))
	c.wantUndecided(doubtful)

	c.letGo()
	if failure := c.wantAborted(doubtful, wire.Rejected); !errors.Is(failure.Op, kv.ErrOutOfRange) {
		t.Errorf("the operation failed with %v, want it out of range", failure.Op)
	}
	c.wantNewest(a, "{0: 1}")
}

func TestValidation(t *testing.T) {
	row, gap := key(1, "row"), key(1, "s")
	span := wire.Span{Schema: 1, Span: kv.Span{Start: kv.Key("r"), End: kv.Key("t")}}
	for _, test := range []struct {
		name         string
		read, change step
		conflict     bool
	}{
		{"the same field", reads(row, kv.Fields(0)), adds(row, 0, 1), true},
		{"another field", reads(row, kv.Fields(1)), adds(row, 0, 1), false},
		{"existence against an update", reads(row, 0), adds(row, 0, 1), false},
		{"existence against a replacement", reads(row, 0), puts(row, kv.Int(5)), false},
		{"existence against a delete", reads(row, 0), deletes(row), true},
		{"absence against an insert", reads(gap, 0), puts(gap, kv.Int(1)), true},
		{"absence against a delete", reads(gap, 0), deletes(gap), false},
		{"a phantom", scans(span), puts(gap, kv.Int(1)), true},
		{"an insert at the end of the range", scans(span), puts(key(1, "t"), kv.Int(1)), false},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := newCluster(t, node.Options{}, replicas{1})
			c.commit(puts(row, kv.Int(0), kv.Int(0)))
			snapshot := c.snapshot()
			c.commit(test.change)
			m := c.submit(c.transaction(snapshot, test.read, puts(key(1, "z"), kv.Int(1))))
			if !test.conflict {
				c.wantCommitted(m)
			} else if got := c.wantAborted(m, wire.Conflict).Key; got.Compare(test.change.at) != 0 {
				t.Errorf("the conflict names %q, want %q", got.Key, test.change.at.Key)
			}
		})
	}
}

func TestSchemaVersionsAreCheckedLikeKeys(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.commit(setsVersion(1, 1), puts(a, kv.Int(1)))
	before := c.snapshot()
	change := c.transaction(0, setsVersion(1, 2), setsVersion(2, 2))
	c.holdForwards(2, change)
	c.submit(change)
	old := c.submit(c.transaction(before, expects(1, 1), puts(a, kv.Int(2))))
	c.wantUndecided(old)
	c.letGo()
	c.wantAborted(old, wire.StaleSchema)
	c.commit(expects(1, 2), puts(a, kv.Int(3)))

	expecting := func(view wire.View, version uint64) wire.View {
		view.Expect = []wire.SchemaVersion{{Schema: 1, Version: version}}
		return view
	}
	c.wantRecord(c.get(expecting(at(before), 1), a, kv.AllFields), "{0: 1}")
	c.wantFailure(c.get(expecting(at(before), 2), a, kv.AllFields), wire.StaleSchema)
	c.wantFailure(c.get(expecting(latest, 1), a, kv.AllFields), wire.StaleSchema)
}

func TestMalformedAndMisroutedCommitsAreRefused(t *testing.T) {
	c := threeNodes(t, node.Options{})
	c.wantAborted(c.submit(c.transaction(0, puts(key(1, "z"), kv.Int(1)), puts(a, kv.Int(1)))), wire.Malformed)

	unknown := c.transaction(0, puts(a, kv.Int(1)), puts(b, kv.Int(1)))
	unknown.Hops[1].Set = 9
	c.wantAborted(c.submit(unknown), wire.Malformed)

	stray := c.transaction(0, puts(a, kv.Int(1)), puts(b, kv.Int(1)))
	stray.Hops[1].Set = 3
	c.wantAborted(c.submit(stray), wire.Misrouted)
	c.wantNewest(a, "absent")
}
