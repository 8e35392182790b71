package write

import (
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// rules completes and checks a new row by itself: generated columns, NOT NULL and CHECK.
type rules struct {
	*target
	generated []assignment
	notNull   []int
	checks    []check
}

type assignment struct {
	ordinal int
	value   exec.Expr
}

type check struct {
	name      string
	condition exec.Expr
}

// newRules covers the columns with the given ordinals, and the given checks.
func newRules(c *exec.Compiler, compiled *target, t *plan.Target, ordinals []int, checks []plan.NamedCheck) rules {
	r := rules{target: compiled}
	for _, ordinal := range ordinals {
		if len(t.Generated) > 0 && t.Generated[ordinal] != nil {
			r.generated = append(r.generated, assignment{ordinal, c.Expr(t.Generated[ordinal])})
		}
		if t.Table.Columns[ordinal].NotNull {
			r.notNull = append(r.notNull, ordinal)
		}
	}
	for _, named := range checks {
		r.checks = append(r.checks, check{named.Name, c.Expr(named.Condition)})
	}
	return r
}

func (t *target) assign(assignments []assignment) (err error) {
	for i := range assignments {
		if *t.row[assignments[i].ordinal], err = assignments[i].value.Eval(); err != nil {
			return err
		}
	}
	return nil
}

// enforce returns a violation without its Detail, for which the whole row must be at hand.
func (r *rules) enforce() (violation *sqlerr.Error, err error) {
	if err := r.assign(r.generated); err != nil {
		return nil, err
	}
	for _, ordinal := range r.notNull {
		if r.row[ordinal].IsNull() {
			return notNullViolation(r.table, r.table.Columns[ordinal]), nil
		}
	}
	for i := range r.checks {
		holds, err := r.checks[i].condition.Eval()
		if err != nil {
			return nil, err
		}
		if !holds.IsNull() && !holds.Bool() {
			return checkViolation(r.table, r.checks[i].name), nil
		}
	}
	return nil, nil
}
