package session

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// portalSet is the portals that a session must know of: those with a name, and
// those that still read from its transaction.
type portalSet struct {
	named   map[string]*Portal
	unnamed *Portal
	reading []*Portal
	// final is the one that the implicit transaction may be waiting for.
	final  *Portal
	opened uint64
}

// Portal returns the portal or cursor of that name.
func (s *Session) Portal(name string) (*Portal, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if p := s.portals.find(name); p != nil {
		return p, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidCursorName, "portal %q does not exist", name)
}

func (set *portalSet) find(name string) *Portal {
	if name == "" {
		return set.unnamed
	}
	return set.named[name]
}

func (set *portalSet) add(name string, p *Portal) error {
	switch {
	case name == "":
		if set.unnamed != nil {
			set.drop(set.unnamed, nil)
		}
		set.unnamed = p
	case set.named[name] != nil:
		return sqlerr.New(sqlerr.DuplicateCursor, "cursor %q already exists", name)
	case len(set.named) >= maxNamed:
		return tooMany("portals and cursors", maxNamed)
	case set.named == nil:
		set.named = map[string]*Portal{name: p}
	default:
		set.named[name] = p
	}
	set.opened++
	p.name, p.number, p.listed = name, set.opened, true
	return nil
}

func (set *portalSet) track(p *Portal) {
	set.reading = append(set.reading, p)
	if p.number == 0 {
		set.opened++
		p.number = set.opened
	}
}

// untrack looks from the end, as the newest is the likeliest to close.
func (set *portalSet) untrack(p *Portal) {
	i := len(set.reading) - 1
	for set.reading[i] != p {
		i--
	}
	set.reading = slices.Delete(set.reading, i, i+1)
	if set.find(p.name) != p {
		p.number = 0
	}
}

// drop forgets a portal. One that is cut short gives the reason at its next read.
func (set *portalSet) drop(p *Portal, reason error) {
	if set.unnamed == p {
		set.unnamed = nil
	} else if set.named[p.name] == p {
		delete(set.named, p.name)
	}
	if p.source != nil {
		if reason == nil {
			reason = sqlerr.New(sqlerr.InvalidCursorState, "the rows were closed, or their transaction has ended")
		}
		p.dropped = reason
		p.closeSource()
	}
}

func (set *portalSet) dropIf(reason error, doomed func(*Portal) bool) {
	for i := len(set.reading) - 1; i >= 0; i-- {
		if p := set.reading[i]; doomed(p) {
			set.drop(p, reason)
		}
	}
	if set.unnamed != nil && doomed(set.unnamed) {
		set.drop(set.unnamed, reason)
	}
	for _, p := range set.named {
		if doomed(p) {
			set.drop(p, reason)
		}
	}
}

func (set *portalSet) dropAll(reason error) { set.dropIf(reason, func(*Portal) bool { return true }) }

// dropAfter drops the portals that were opened after the one with that number.
func (set *portalSet) dropAfter(number uint64) {
	set.dropIf(nil, func(p *Portal) bool { return p.number > number })
}

// endTransaction keeps only the cursors WITH HOLD whose transaction committed.
func (set *portalSet) endTransaction(committed bool) {
	set.final = nil
	set.dropIf(nil, func(p *Portal) bool {
		p.cursor.held = p.cursor.held || p.cursor.hold && committed
		return !p.cursor.held
	})
}

// readHeldCursors reads to their end the cursors that outlive the transaction.
func (set *portalSet) readHeldCursors() error {
	for _, p := range set.named {
		if p.cursor.hold && p.source != nil {
			if err := p.fill(allRows); err != nil {
				return err
			}
		}
	}
	return nil
}

// finishFinal completes a half-read portal that its implicit transaction waits
// for, so that the next statement does not join that transaction.
func (set *portalSet) finishFinal(next *Portal) error {
	p := set.final
	if p == nil || p == next || p.source == nil || p.session.txn.state != implicit {
		return nil
	}
	if p.dropped = p.fill(allRows); p.dropped != nil {
		p.streaming = true
		return p.dropped
	}
	return p.commitIfComplete()
}
