package session

import "github.com/warpsql/warpsql/sqlfront/sqlerr"

// shed fails every call in progress, as the heap cannot tell whose memory it holds.
func (e *Engine) shed(reason *sqlerr.Error) {
	for _, s := range e.allSessions() {
		if s.activity.inCall.Load() {
			s.interrupter.interrupt(reason)
		}
	}
}
