package client

import (
	"bytes"
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Locks owns reservations outside any transaction. It has no snapshot and no read set.
type Locks struct {
	session session
}

// NewLocks returns an owner that holds nothing yet.
func (c *Client) NewLocks(label uint32) *Locks {
	return &Locks{session: session{client: c, label: label}}
}

// Lock reserves a whole key.
func (l *Locks) Lock(ctx context.Context, schema kv.SchemaID, key kv.Key, options ReserveOptions) error {
	s, name := &l.session, wire.Key{Schema: schema, Key: bytes.Clone(key)}
	if err := checkKey(name); err != nil {
		return err
	}
	options.SkipLocked = false
	return s.route(ctx, func() error {
		call, err := s.sendReservation(ctx, s.locate(name), &wire.Reserve{
			View:   wire.View{Snapshot: s.client.latest(&s.waiter, false), Latest: true},
			Policy: options.policy(),
			Claims: []wire.Claim{{Key: name, Mode: options.mode(), Hold: kv.AllFields, Read: kv.Existence}},
		})
		if err == nil && call.reply.Failure != nil {
			err = failureError(call.reply.Failure)
		}
		return err
	})
}

// Unlock gives up a key, in whatever modes it is held.
func (l *Locks) Unlock(schema kv.SchemaID, key kv.Key) {
	s, name := &l.session, wire.Key{Schema: schema, Key: bytes.Clone(key)}
	if s.owner.Sequence != 0 && checkKey(name) == nil {
		s.config = s.client.Config()
		s.letGo([]wire.Key{name}, s.locate(name))
	}
}

// UnlockAll gives up every key. The Locks stays usable.
func (l *Locks) UnlockAll() {
	l.session.release(nil)
	l.session.owner = wire.TxnID{}
}
