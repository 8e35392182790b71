package catalog

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Position is where a sequence stands: Last has been given out if Called, and
// is otherwise the next to be.
type Position struct {
	Last   int64
	Called bool
}

// following returns the value after a position, and how many more come after
// that before the sequence reaches its bound. It reports false if there is none.
func (s *Sequence) following(p Position) (first int64, more uint64, ok bool) {
	first = p.Last
	if p.Called {
		switch {
		case s.stepsLeft(p.Last) > 0:
			first += s.Increment
		case !s.Cycle:
			return 0, 0, false
		case s.Increment > 0:
			first = s.Min
		default:
			first = s.Max
		}
	}
	return first, s.stepsLeft(first), true
}

// stepsLeft works in unsigned numbers, where the whole range of bigint fits.
func (s *Sequence) stepsLeft(from int64) uint64 {
	switch {
	case s.Increment > 0 && from < s.Max:
		return uint64(s.Max-from) / uint64(s.Increment)
	case s.Increment < 0 && from > s.Min:
		return uint64(from-s.Min) / uint64(-s.Increment)
	}
	return 0
}

func exhausted(sequence *Table) error {
	bound, value := "maximum", sequence.Sequence.Max
	if sequence.Sequence.Increment < 0 {
		bound, value = "minimum", sequence.Sequence.Min
	}
	return sqlerr.New(sqlerr.SequenceGeneratorLimitExceeded,
		`nextval: reached %s value of sequence "%s" (%d)`, bound, sequence.Name, value)
}

// sequence returns a sequence that the current role may take values from.
func (r *Resolver) sequence(ctx context.Context, oid uint32) (*Table, error) {
	sequence, err := r.sequenceFor(ctx, oid, Usage|Update)
	if sqlerr.CodeOf(err) != sqlerr.InsufficientPrivilege || sequence.Sequence.OwnerTable == 0 {
		return sequence, err
	}
	// Whoever may write an identity column may use its sequence.
	table, lookupErr := r.TableByID(ctx, sequence.Sequence.OwnerTable)
	if lookupErr != nil {
		return nil, lookupErr
	}
	if c := table.ColumnByID(sequence.Sequence.OwnerColumn); c != nil && c.IdentitySequence() == sequence.ID {
		err = r.Check(ctx, table, Insert|Update)
	}
	return sequence, err
}

// sequenceFor returns the sequence even with the error for a lack of privileges.
func (r *Resolver) sequenceFor(ctx context.Context, oid uint32, wanted Privilege) (*Table, error) {
	table, err := r.TableByID(ctx, ID(oid))
	if err != nil {
		return nil, err
	}
	if table.Kind != KindSequence {
		return nil, sqlerr.New(sqlerr.WrongObjectType, `"%s" is not a sequence`, table.Name)
	}
	if err = r.Check(ctx, table, wanted); sqlerr.CodeOf(err) == sqlerr.InsufficientPrivilege && r.cached() {
		// No binding follows that could tell whether the cache lacks a GRANT.
		return r.direct.sequenceFor(ctx, oid, wanted)
	}
	return table, err
}

// NextValue is nextval. No rollback takes the value back.
func (r *Resolver) NextValue(ctx context.Context, oid uint32) (int64, error) {
	sequence, err := r.sequence(ctx, oid)
	if err != nil {
		return 0, err
	}
	value, err := r.catalog.nextValue(ctx, sequence)
	if err == nil {
		r.setCurrentValue(sequence.ID, value)
		r.lastSequence = sequence.ID
	}
	return value, err
}

func (r *Resolver) setCurrentValue(sequence ID, value int64) {
	if r.currentValues == nil {
		r.currentValues = map[ID]int64{}
	}
	r.currentValues[sequence] = value
}

// CurrentValue is currval.
func (r *Resolver) CurrentValue(ctx context.Context, oid uint32) (int64, error) {
	sequence, err := r.sequenceFor(ctx, oid, Usage|Select)
	if err != nil {
		return 0, err
	}
	value, defined := r.currentValues[sequence.ID]
	if !defined {
		return 0, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState,
			`currval of sequence "%s" is not yet defined in this session`, sequence.Name)
	}
	return value, nil
}

// LastValue is lastval.
func (r *Resolver) LastValue() (int64, error) {
	value, defined := r.currentValues[r.lastSequence]
	if !defined {
		return 0, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "lastval is not yet defined in this session")
	}
	return value, nil
}

// DiscardSequences forgets what currval and lastval would return.
func (r *Resolver) DiscardSequences() { r.currentValues = nil }

// SetValue is setval. Another process that holds a block of the sequence gives
// it up once this transaction commits.
func (r *Resolver) SetValue(ctx context.Context, oid uint32, value int64, called bool) error {
	sequence, err := r.sequenceFor(ctx, oid, Update)
	if err != nil {
		return err
	}
	if s := sequence.Sequence; value < s.Min || value > s.Max {
		return sqlerr.New(sqlerr.NumericValueOutOfRange,
			`setval: value %d is out of bounds for sequence "%s" (%d..%d)`, value, sequence.Name, s.Min, s.Max)
	}
	heldElsewhere, err := r.catalog.setPosition(ctx, sequence.Sequence, Position{value, called})
	if err != nil {
		return err
	}
	if called {
		r.setCurrentValue(sequence.ID, value)
	}
	if heldElsewhere {
		return r.Touch(ctx, sequence.ID)
	}
	return nil
}
