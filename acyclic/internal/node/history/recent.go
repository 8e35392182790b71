package history

import "github.com/warpsql/warpsql/acyclic/internal/wire"

// The store also tells whether what was read from disk at some log record still holds.

// AnyToken is above every token.
const AnyToken = ^wire.Token(0)

// Untracked says that a log record changes keys without adding their versions.
func (s *Store) Untracked(record uint64) { s.untracked = max(s.untracked, record) }

// Tracks reports whether every change after a log record is in memory, as the
// two methods below require.
func (s *Store) Tracks(record uint64) bool { return s.untracked <= record }

// KeyChangedAfter reports whether a later log record has changed the key.
func (s *Store) KeyChangedAfter(key wire.Key, record uint64) bool {
	if s.changedAfter(key.Schema, AnyToken, record) == nil {
		return false
	}
	c := s.chains.Find(key)
	return c != nil && c.versions[len(c.versions)-1].Record > record
}

// SpanChangedAfter reports whether a later log record has changed a key of the
// span in a way that the snapshot sees.
func (s *Store) SpanChangedAfter(span wire.Span, record uint64, snapshot wire.Token) (changed bool) {
	on := s.changedAfter(span.Schema, AnyToken, record)
	if on == nil {
		return false
	}
	on.scan(span.Span, false, func(c *chain) bool {
		seen := c.above(snapshot)
		changed = seen > 0 && c.versions[seen-1].Record > record
		return !changed
	})
	return changed
}
