package client

import (
	"context"
	"errors"
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// statement marks where the work that nobody has seen yet begins.
type statement struct {
	open     bool
	view     View
	reads    readMark
	expected int
	reruns   int
}

// BeginStatement implements acyclic.Txn's method, as do the other exported methods of Txn.
func (t *Txn) BeginStatement() View {
	t.statement = statement{open: true, view: t.View(), reads: t.reads.mark(), expected: len(t.expected)}
	return t.statement.view
}

// EndStatement makes the statement's reads final.
func (t *Txn) EndStatement() { t.statement.open = false }

func (s *session) statementHasRead() bool {
	start := s.statement
	return start.open && (s.reads.mark() != start.reads || len(s.expected) > start.expected)
}

func (s *session) statementExpects(schema kv.SchemaID) bool {
	return s.statement.open && slices.ContainsFunc(s.expected[s.statement.expected:], func(e expectation) bool { return e.covers(schema) })
}

// RerunStatement drops the statement's work and moves the snapshot.
func (t *Txn) RerunStatement(ctx context.Context) error {
	if err := t.usable(); err != nil {
		return err
	}
	start := t.statement
	if !start.open {
		return &ConflictError{}
	}
	t.statement.reruns++
	t.RollbackTo(start.view)
	t.reads.truncate(start.reads)
	t.expected = t.expected[:start.expected]
	if t.stuck == nil && t.reads.len()+start.expected == 0 {
		t.hasSnapshot, t.askedAll = false, false
		return nil
	}
	err := t.advance(ctx, t.client.latest(&t.waiter, false))
	if t.stuck != nil && t.writes == 0 {
		return nil // a reader goes on at the snapshot that it has
	}
	return err
}

// PublishStatement catches up with the sets that the statement may still ask, and ends it.
func (t *Txn) PublishStatement(ctx context.Context) error {
	if err := t.usable(); err != nil || !t.statement.open {
		return err
	}
	err := t.route(ctx, func() error {
		sets := t.unaskedSets()
		if len(sets) == 0 || !t.hasSnapshot || t.stuck != nil {
			return nil
		}
		highest, err := t.askClocks(ctx, sets)
		if err != nil {
			return err
		}
		return t.advance(ctx, highest)
	})
	if err != nil && !errors.Is(err, t.stuck) {
		return err
	}
	t.EndStatement()
	return nil
}

func (s *session) unaskedSets() (sets []meta.SetID) {
	if len(s.config.Sets) == 1 {
		return nil
	}
	for _, expected := range s.expected {
		for _, schema := range expected.schemas {
			sets = owningSets(s.config.Overlapping(uint32(schema), nil, nil), sets)
		}
	}
	return slices.DeleteFunc(sets, func(set meta.SetID) bool {
		_, asked := s.askedClock(set)
		return asked
	})
}
