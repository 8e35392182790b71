package write

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// index computes one index's entry for the row in the target's registers.
type index struct {
	table.Index
	primary   bool
	parts     []exec.Expr
	predicate *exec.Expr
	// names spell the parts for error messages.
	names []string
}

// entry is a row's place in an index. Its memory is reused from row to row.
type entry struct {
	// present is false for a row outside a partial index.
	present bool
	values  []types.Datum
	key     kv.Key
	// unique says that no other row may have this key.
	unique bool
	// taken says that another row had it when an insert claimed it.
	taken bool
}

func newIndex(c *exec.Compiler, t *plan.Target, described *catalog.Index) *index {
	x := &index{Index: table.NewIndex(t.Table, described, t.Indexes), primary: described == t.Table.Primary()}
	bound := table.ExpressionsOf(described, t.Indexes)
	for i, key := range described.Keys {
		if key.Expression != nil {
			x.parts, x.names = append(x.parts, c.Expr(bound.Keys[i])), append(x.names, key.Expression.SQL)
			continue
		}
		ordinal := t.Table.Ordinal(key.Column)
		x.parts = append(x.parts, c.Expr(t.Row[ordinal]))
		x.names = append(x.names, syntax.QuoteIdentifier(t.Table.Columns[ordinal].Name))
	}
	if bound.Predicate != nil {
		predicate := c.Expr(bound.Predicate)
		x.predicate = &predicate
	}
	return x
}

// locate computes the entry of the row in the registers, whose key is row. The
// primary index computes that key, and ignores the argument.
func (x *index) locate(e *entry, row kv.Key) error {
	e.present, e.unique, e.key = false, false, e.key[:0]
	if x.predicate != nil {
		if included, err := x.predicate.Eval(); err != nil || !included.Bool() {
			return err
		}
	}
	if e.values == nil {
		e.values = make([]types.Datum, len(x.parts))
	}
	if err := evalAll(x.parts, e.values); err != nil {
		return err
	}
	e.present, e.unique = true, x.primary || x.Identifies(e.values)
	e.key = x.AppendValues(e.key, e.values)
	if !e.unique {
		e.key = append(e.key, row...)
	}
	return nil
}

// locateAll computes a row's entries. If the primary index is among them it is
// first, and gives the row's key in place of row.
func locateAll(indexes []*index, entries []entry, row kv.Key) error {
	for i, x := range indexes {
		if err := x.locate(&entries[i], row); err != nil {
			return err
		}
		if x.primary {
			row = entries[i].key
		}
	}
	return nil
}
