package node_test

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// step is something that a transaction does at the hop that owns a key.
type step struct {
	at wire.Key
	do func(*wire.Hop)
}

func reads(key wire.Key, fields kv.FieldSet) step {
	return step{key, func(h *wire.Hop) { h.Keys = append(h.Keys, wire.KeyRead{Key: key, Fields: fields}) }}
}

func scans(span wire.Span) step {
	return step{span.Start(), func(h *wire.Hop) { h.Spans = append(h.Spans, wire.SpanRead{Span: span, Fields: kv.AllFields}) }}
}

func writes(key wire.Key, write kv.Write) step {
	return step{key, func(h *wire.Hop) { h.Writes = append(h.Writes, wire.KeyWrite{Key: key, Write: write}) }}
}

func puts(key wire.Key, values ...kv.Value) step {
	return writes(key, kv.Write{Record: kv.NewRecord(values...)})
}

func deletes(key wire.Key) step { return writes(key, kv.Write{}) }

func applies(key wire.Key, op kv.Op) step { return writes(key, kv.Write{Ops: []kv.Op{op}}) }

func adds(key wire.Key, field kv.Field, amount int64) step {
	return applies(key, kv.Op{Kind: kv.OpAdd, Field: field, Operand: kv.Int(amount)})
}

func appends(key wire.Key, text string) step {
	return applies(key, kv.Op{Kind: kv.OpAppend, Operand: kv.String(text)})
}

func setsVersion(schema kv.SchemaID, version uint64) step {
	return step{wire.Key{Schema: schema}, func(h *wire.Hop) {
		h.Versions = append(h.Versions, wire.VersionWrite{Span: wire.Span{Schema: schema}, Version: version})
	}}
}

func expects(schema kv.SchemaID, version uint64) step {
	return step{wire.Key{Schema: schema}, func(h *wire.Hop) {
		h.Expect = append(h.Expect, wire.SchemaVersion{Schema: schema, Version: version})
	}}
}

// transaction builds a commit from steps that are in key order.
func (c *cluster) transaction(snapshot wire.Token, steps ...step) *wire.Commit {
	m := &wire.Commit{ID: wire.TxnID{Client: client, Sequence: uint64(c.nextID())}, Snapshot: snapshot}
	for _, s := range steps {
		set := c.owner(s.at)
		i, found := slices.BinarySearchFunc(m.Hops, set, func(h wire.Hop, set meta.SetID) int { return int(h.Set) - int(set) })
		if !found {
			m.Hops = slices.Insert(m.Hops, i, wire.Hop{Set: set})
		}
		s.do(&m.Hops[i])
	}
	return m
}

func (c *cluster) submit(m *wire.Commit) *wire.Commit {
	c.send(m.Hops[0].Set, m)
	return m
}

// commit runs a blind transaction, which must succeed, and returns its token.
func (c *cluster) commit(steps ...step) wire.Token {
	c.t.Helper()
	return c.wantCommitted(c.submit(c.transaction(0, steps...)))
}

func (c *cluster) wantCommitted(m *wire.Commit) wire.Token {
	c.t.Helper()
	outcome := c.outcome(m)
	if outcome == nil || outcome.Verdict != wire.Committed {
		c.t.Fatalf("transaction %d: %s, want a commit", m.ID.Sequence, describe(outcome))
	}
	return outcome.Token
}

func (c *cluster) wantAborted(m *wire.Commit, cause wire.Cause) *wire.Failure {
	c.t.Helper()
	outcome := c.outcome(m)
	if outcome == nil || outcome.Failure == nil || outcome.Failure.Cause != cause {
		c.t.Fatalf("transaction %d: %s, want cause %d", m.ID.Sequence, describe(outcome), cause)
	}
	return outcome.Failure
}

func (c *cluster) wantUndecided(m *wire.Commit) {
	c.t.Helper()
	if outcome := c.outcome(m); outcome != nil {
		c.t.Fatalf("transaction %d: %s, want no outcome yet", m.ID.Sequence, describe(outcome))
	}
}

func describe(outcome *wire.Outcome) string {
	if outcome == nil {
		return "no outcome"
	}
	return fmt.Sprintf("verdict %d with failure %+v", outcome.Verdict, outcome.Failure)
}

func (c *cluster) wantReply(id wire.RequestID) *wire.Reply {
	c.t.Helper()
	reply := c.reply(id)
	if reply == nil {
		c.t.Fatalf("request %d has no reply", id)
	}
	if reply.Failure != nil {
		c.t.Fatalf("request %d failed: %+v", id, reply.Failure)
	}
	return reply
}

func (c *cluster) wantRecord(id wire.RequestID, want string) {
	c.t.Helper()
	if got := c.wantReply(id).Records[0].String(); got != want {
		c.t.Fatalf("request %d read %s, want %s", id, got, want)
	}
}

func (c *cluster) wantNewest(key wire.Key, want string) {
	c.t.Helper()
	c.wantRecord(c.get(latest, key, kv.AllFields), want)
}

func (c *cluster) wantWaiting(id wire.RequestID) {
	c.t.Helper()
	if reply := c.reply(id); reply != nil {
		c.t.Fatalf("request %d was answered with %+v, want it to wait", id, reply)
	}
}

func (c *cluster) wantFailure(id wire.RequestID, cause wire.Cause) *wire.Failure {
	c.t.Helper()
	reply := c.reply(id)
	if reply == nil || reply.Failure == nil || reply.Failure.Cause != cause {
		c.t.Fatalf("request %d was answered with %+v, want cause %d", id, reply, cause)
	}
	return reply.Failure
}
