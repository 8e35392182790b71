package session

import (
	"math"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bits of DECLARE's options.
const (
	cursorBinary   = 0x01
	cursorScroll   = 0x02
	cursorNoScroll = 0x04
	cursorHold     = 0x20
)

// cursorState is what a portal needs to be moved about by FETCH.
type cursorState struct {
	// keepBytes is how much of what has been read is kept, for moving backward.
	keepBytes int
	hold      bool // declared WITH HOLD
	held      bool // and its transaction has committed
	// pastEnd is set when the cursor stands after its last row, and not on it.
	pastEnd bool
}

func (p *Portal) declare() error {
	s, statement := p.session, p.parsed.Tree.GetDeclareCursorStmt()
	p.verb = "DECLARE CURSOR"
	state := cursorState{keepBytes: bytesToKeep(statement.Options), hold: statement.Options&cursorHold != 0}
	switch {
	case statement.Options&cursorBinary != 0:
		return sqlerr.Unsupported("a BINARY cursor")
	case statement.Options&cursorScroll != 0 && statement.Options&cursorNoScroll != 0:
		return sqlerr.New(sqlerr.InvalidCursorDefinition, "cannot specify both SCROLL and NO SCROLL")
	case p.parsed.query == nil:
		return sqlerr.New(sqlerr.InvalidCursorDefinition, "DECLARE CURSOR cannot specify INTO")
	case !state.hold && !p.inBlock():
		return outsideBlock(p.verb)
	}
	p.repeatable = true
	return s.statement(func() error {
		cursor := &Portal{
			session: s, parsed: p.parsed, parameterOIDs: p.parameterOIDs, arguments: p.arguments, parameters: p.parameters,
			started: true, env: s.functions.Env, cursor: state,
		}
		if err := s.portals.add(statement.Portalname, cursor); err != nil {
			return err
		}
		plan, err := s.plan(p.parsed, p.parameterOIDs)
		if err != nil {
			return err
		}
		if plan.changes == plan.verb {
			return sqlerr.Unsupported("a cursor over a query that writes")
		}
		return cursor.open(p.parsed, 0)
	})
}

// bytesToKeep lets a cursor that is declared neither way move backward while its
// result is small. PostgreSQL allows that for simple plans, and clients rely on it.
func bytesToKeep(options int32) int {
	const small = 4 << 20
	switch {
	case options&cursorScroll != 0:
		return math.MaxInt
	case options&cursorNoScroll != 0:
		return 0
	}
	return small
}

func (s *Session) cursor(name string) (*Portal, error) {
	if cursor := s.portals.named[name]; cursor != nil {
		return cursor, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidCursorName, "cursor %q does not exist", name)
}

func (p *Portal) closeCursor() error {
	s, name := p.session, p.parsed.Tree.GetClosePortalStmt().Portalname
	if name == "" {
		p.verb = "CLOSE CURSOR ALL"
		s.portals.dropAll(nil)
		return nil
	}
	p.verb = "CLOSE CURSOR"
	cursor, err := s.cursor(name)
	if err == nil {
		s.portals.drop(cursor, nil)
	}
	return err
}

func (p *Portal) fetch() error {
	statement := p.parsed.Tree.GetFetchStmt()
	cursor, err := p.session.cursor(statement.Portalname)
	if err != nil {
		return err
	}
	if !cursor.started || cursor.shape == nil || cursor.err != nil {
		return sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "portal %q cannot be run", cursor.name)
	}
	rows, err := cursor.walk(statement.Direction, statement.HowMany)
	if err != nil {
		return err
	}
	if statement.Ismove {
		return p.move(rows)
	}
	if err := p.useShape(cursor.shape); err != nil {
		return err
	}
	p.verb, p.counting = "FETCH", countReturned
	p.setSource(rows)
	return p.fill(batchRows)
}

func (p *Portal) move(rows *walk) error {
	p.verb, p.counting = "MOVE", countAffected
	for {
		if more, err := rows.Next(); !more || err != nil {
			return err
		}
		p.count++
	}
}

// walk is the rows of one FETCH: it takes a cursor to a position, and on by steps.
type walk struct {
	cursor           *Portal
	next, step, left int64
}

func (w *walk) Next() (bool, error) {
	if w.left == 0 {
		return false, nil
	}
	target := w.next
	w.next, w.left = w.next+w.step, w.left-1
	return w.cursor.moveTo(target)
}

func (w *walk) Values() []types.Datum { return w.cursor.row }
func (w *walk) Close()                {}

func (p *Portal) walk(direction ast.FetchDirection, count int64) (*walk, error) {
	here := p.position()
	switch {
	case direction == ast.FetchDirection_FETCH_ABSOLUTE && count < 0:
		_, err := p.moveTo(math.MaxInt64)
		return &walk{cursor: p, next: p.position() + count, left: 1}, err
	case direction == ast.FetchDirection_FETCH_ABSOLUTE:
		return &walk{cursor: p, next: count, left: 1}, nil
	case direction == ast.FetchDirection_FETCH_RELATIVE || count == 0:
		return &walk{cursor: p, next: here + count, left: 1}, nil
	}
	step := int64(1)
	if (direction == ast.FetchDirection_FETCH_BACKWARD) != (count < 0) {
		step = -1
	}
	return &walk{cursor: p, next: here + step, step: step, left: max(count, -count)}, nil
}

// position numbers rows from 1. Zero is before the first.
func (p *Portal) position() int64 {
	position := p.rows.discarded + int64(p.rows.read)
	if p.cursor.pastEnd {
		position++
	}
	return position
}

// moveTo reports whether there is a row at the target. It computes no row beyond it.
func (p *Portal) moveTo(target int64) (bool, error) {
	b := &p.rows
	if here := p.position(); (p.cursor.keepBytes == 0 || b.discarded > 0) && target <= here && here > 0 {
		return false, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "cursor can only scan forward").
			WithHint("Declare it with SCROLL option to enable backward scan.")
	}
	for p.streaming && target > b.discarded+int64(b.count) {
		p.discardRead()
		if p.err = p.fill(int(min(target-b.discarded-int64(b.count), batchRows))); p.err != nil {
			return false, p.err
		}
	}
	p.cursor.pastEnd = target > b.discarded+int64(b.count)
	switch {
	case p.cursor.pastEnd:
		b.read = b.count
	case target <= 0:
		b.read = 0
	default:
		b.read = int(target-b.discarded) - 1
		p.row = b.take()
		return true, nil
	}
	return false, nil
}
