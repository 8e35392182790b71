package session

import (
	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// reserveCommit asks beforehand, as nothing can stop a commit once it has begun.
func reserveCommit(work acyclic.Stats) error {
	const bytesPerKey, copies = 250, 4
	return memory.Reserve(bytesPerKey*work.KeysWritten + copies*work.BytesWritten)
}

// shed fails every call in progress, as the heap cannot tell whose memory it holds.
func (e *Engine) shed(reason *sqlerr.Error) {
	for _, s := range e.allSessions() {
		if s.activity.inCall.Load() {
			s.interrupter.interrupt(reason)
		}
	}
}
