package session

import (
	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// reserveCommit asks beforehand, as nothing can stop a commit once it has begun. A commit copies
// what is written, but frees the transaction's buffers first, which pays for the start of each write.
func reserveCommit(work acyclic.Stats) error {
	const copies, freeBytesPerKey = 3, 48
	return memory.Reserve(copies * (work.BytesWritten - freeBytesPerKey*work.KeysWritten))
}

// shed fails the calls in progress, as the heap cannot tell whose memory it holds.
// A commit would only lose the knowledge of its outcome, and is about to free its share.
func (e *Engine) shed(reason *sqlerr.Error) {
	for _, s := range e.allSessions() {
		if s.activity.inCall.Load() && !s.activity.committing.Load() {
			s.interrupter.interrupt(reason)
		}
	}
}
