package client

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Schemas lists, in order and with their versions, at least the schemas that have a record or a
// version at the snapshot. Nothing could validate that, so the transaction must be read-only.
func (t *Txn) Schemas(ctx context.Context) (schemas []wire.SchemaVersion, err error) {
	if !t.readOnly {
		return nil, errors.New("a backup needs a read-only transaction")
	}
	if err := t.usable(); err != nil {
		return nil, err
	}
	err = t.route(ctx, func() error {
		schemas, err = t.census(ctx)
		return err
	})
	slices.SortFunc(schemas, func(a, b wire.SchemaVersion) int { return cmp.Compare(a.Schema, b.Schema) })
	return slices.Compact(schemas), err
}

func (s *session) census(ctx context.Context) (schemas []wire.SchemaVersion, err error) {
	if err := s.prepare(ctx); err != nil {
		return nil, err
	}
	for _, partition := range s.config.Partitions {
		request := &wire.Census{View: s.view(partition.Set, 0), Start: partition.Start, End: partition.End}
		request.View.Expect = nil
		call, err := s.ask(ctx, partition.Set, request, &request.ID)
		if err != nil {
			return nil, err
		}
		if call.reply.Failure != nil {
			return nil, s.recover(ctx, call.reply)
		}
		s.noteReply(call)
		s.noteRead()
		schemas = append(schemas, call.reply.Schemas...)
	}
	return schemas, nil
}
