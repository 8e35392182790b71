package reservation

import (
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Queued lists the waits of one client's owners, in order of arrival.
func (t *Table) Queued(client wire.ClientID) (queued []wire.Queued) {
	for _, w := range t.waiters {
		if w.want.owner.Client == client {
			key := wire.Key{Schema: kv.SchemaID(w.entry.key.Schema), Key: kv.Key(w.entry.key.Key)}
			queued = append(queued, wire.Queued{Owner: w.want.owner, Key: key, Mode: w.want.mode, Ticks: w.ticks, Blockers: w.blockers()})
		}
	}
	return queued
}
