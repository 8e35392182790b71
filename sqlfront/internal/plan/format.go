package plan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Formatter prints expressions for people to read. Its zero value is ready.
type Formatter struct {
	// Qualify prints each column with its relation.
	Qualify bool

	// Subqueries lists those met so far. The text calls the first "SubPlan 1".
	Subqueries []*Subquery

	// Computed, if it has a column, gives the text to print for it.
	Computed map[*Column]string
}

// Format returns an expression as SQL, near enough.
func (f *Formatter) Format(e Expr) string {
	switch e := e.(type) {
	case nil:
		return "NULL"
	case *Column:
		return f.column(e)
	case *Const:
		return formatConstant(e)
	case *Param:
		return "$" + strconv.Itoa(e.Index+1)
	case *Call:
		return f.call(e)
	case *Cast:
		return f.Format(e.Arg) + "::" + e.Type.SQL()
	case *Case:
		return f.caseOf(e)
	case *Coalesce:
		return "COALESCE(" + f.List(e.Args) + ")"
	case *Extremum:
		if e.Least {
			return "LEAST(" + f.List(e.Args) + ")"
		}
		return "GREATEST(" + f.List(e.Args) + ")"
	case *Let:
		f.Define(e.Column, f.Format(e.Value))
		return f.Format(e.Body)
	case *Array:
		return "ARRAY[" + f.List(e.Elements) + "]"
	case *Row:
		return "ROW(" + f.List(e.Fields) + ")"
	case *Field:
		return fmt.Sprintf("(%s).f%d", f.Format(e.Arg), e.Index+1)
	case *DomainCheck:
		return f.Format(e.Arg) + "::" + e.Type.SQL()
	case *Subquery:
		return f.subquery(e)
	}
	return f.predicate(e)
}

func (f *Formatter) predicate(e Expr) string {
	switch e := e.(type) {
	case *Compare:
		return fmt.Sprintf("(%s %s %s)", f.Format(e.Left), e.Op, f.Format(e.Right))
	case *RowCompare:
		return fmt.Sprintf("(ROW(%s) %s ROW(%s))", f.List(e.Left), e.Op, f.List(e.Right))
	case *And:
		return "(" + f.join(e.Args, " AND ") + ")"
	case *Or:
		return "(" + f.join(e.Args, " OR ") + ")"
	case *Not:
		return "(NOT " + f.Format(e.Arg) + ")"
	case *IsNull:
		if e.Negated {
			return "(" + f.Format(e.Arg) + " IS NOT NULL)"
		}
		return "(" + f.Format(e.Arg) + " IS NULL)"
	case *In:
		return fmt.Sprintf("(%s IN (%s))", f.Format(e.Arg), f.List(e.List))
	case *Quantified:
		quantifier := "ANY"
		if e.All {
			quantifier = "ALL"
		}
		f.Define(e.Element, quantifier+" ("+f.Format(e.Array)+")")
		return f.Format(e.Test)
	}
	return fmt.Sprintf("%T", e)
}

// List returns expressions with commas between them.
func (f *Formatter) List(exprs []Expr) string { return f.join(exprs, ", ") }

// SortKeys returns an ORDER BY list.
func (f *Formatter) SortKeys(keys []SortKey) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = f.Format(key.Expr)
		if key.Descending {
			parts[i] += " DESC"
		}
		if key.NullsFirst && !key.Descending {
			parts[i] += " NULLS FIRST"
		} else if !key.NullsFirst && key.Descending {
			parts[i] += " NULLS LAST"
		}
	}
	return strings.Join(parts, ", ")
}

// maxDefinitionLength keeps definitions that mention others twice from doubling without end.
const maxDefinitionLength = 1000

// Define has a column printed as the given text from now on, unless that is long.
func (f *Formatter) Define(column *Column, text string) {
	if f.Computed == nil {
		f.Computed = map[*Column]string{}
	}
	if len(text) <= maxDefinitionLength {
		f.Computed[column] = text
	}
}

func (f *Formatter) join(exprs []Expr, separator string) string {
	parts := make([]string, len(exprs))
	for i, e := range exprs {
		parts[i] = f.Format(e)
	}
	return strings.Join(parts, separator)
}

func (f *Formatter) column(column *Column) string {
	if text, ok := f.Computed[column]; ok {
		return text
	}
	switch {
	case column.Name == "":
		return "column" + strconv.Itoa(int(column.ID))
	case f.Qualify && column.Relation != "":
		return syntax.QuoteIdentifier(column.Relation) + "." + syntax.QuoteIdentifier(column.Name)
	}
	return syntax.QuoteIdentifier(column.Name)
}

func formatConstant(e *Const) string {
	switch {
	case e.Value.IsNull():
		return "NULL"
	case e.Type.Family == types.FamilyBool:
		return strconv.FormatBool(e.Value.Bool())
	case e.Type.Category == types.CategoryNumeric:
		return e.Type.Format(nil, e.Value)
	}
	return syntax.QuoteLiteral(e.Type.Format(nil, e.Value))
}

func (f *Formatter) call(e *Call) string {
	switch {
	case e.Operator != "" && len(e.Args) == 1:
		return "(" + e.Operator + " " + f.Format(e.Args[0]) + ")"
	case e.Operator != "":
		return "(" + f.join(e.Args, " "+e.Operator+" ") + ")"
	}
	return e.Function.Name + "(" + f.List(e.Args) + ")"
}

func (f *Formatter) caseOf(e *Case) string {
	var text strings.Builder
	text.WriteString("CASE")
	for _, when := range e.Whens {
		text.WriteString(" WHEN " + f.Format(when.Condition) + " THEN " + f.Format(when.Result))
	}
	if e.Else != nil {
		text.WriteString(" ELSE " + f.Format(e.Else))
	}
	return text.String() + " END"
}

func (f *Formatter) subquery(e *Subquery) string {
	number := slices.Index(f.Subqueries, e) + 1
	if number == 0 {
		f.Subqueries = append(f.Subqueries, e)
		number = len(f.Subqueries)
	}
	prefix := [...]string{ScalarSubquery: "", ExistsSubquery: "EXISTS ", AnySubquery: "ANY ", ArraySubquery: "ARRAY "}[e.Kind]
	return fmt.Sprintf("%s(SubPlan %d)", prefix, number)
}
