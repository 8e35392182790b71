package reservation

import (
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Queued lists the waits of one client's owners, in order of arrival.
func (t *Table) Queued(client wire.ClientID) (queued []wire.Queued) {
	for _, w := range t.waiters {
		if w.want.owner.Client == client {
			key := w.entry.key
			queued = append(queued, wire.Queued{Owner: w.want.owner, Key: key, Mode: w.want.mode, Ticks: w.ticks, Blockers: w.blockers()})
		}
	}
	return queued
}
