package query

import "github.com/warpsql/warpsql/sqlfront/internal/plan"

// Spellings says how expressions were written, where their nodes do not tell.
type Spellings map[plan.Expr]Spelling

// Spelling is one of the types below.
type Spelling interface{ spelling() }

// ColumnOf is a column of a relation, counted from 0.
type ColumnOf struct {
	Relation *Relation
	Position int
}

// WholeRow is a relation's row as one value.
type WholeRow struct{ Relation *Relation }

// SystemColumn is a column that every table has, such as tableoid.
type SystemColumn struct {
	Relation *Relation
	Name     string
}

// Call is the column that receives an aggregate's, a window function's or a
// set-returning function's result.
type Call struct {
	Name        string
	Args        []plan.Expr
	Star        bool
	Distinct    bool
	OrderBy     []plan.SortKey
	WithinGroup bool
	Filter      plan.Expr
	Over        *Window
}

// Keyword is a value that SQL names by a keyword, such as CURRENT_DATE.
type Keyword string

// Construct is a keyword with arguments in parentheses: NULLIF or GROUPING.
type Construct struct {
	Keyword string
	Args    []plan.Expr
}

// Written marks a call of which only the first Args arguments were written, or
// one written in SQL's own syntax, as EXTRACT(year FROM d) is.
type Written struct {
	Args      int
	SQLSyntax bool
}

// Postfix is an operand followed by words, such as IS TRUE.
type Postfix struct {
	Arg   plan.Expr
	Words string
}

// Collated is an operand with a COLLATE clause.
type Collated struct {
	Arg       plan.Expr
	Collation string
}

// SimpleCase marks the Let of a CASE that compares one value with several.
type SimpleCase struct{}

// Converted is a conversion that takes more than a plan.Cast.
type Converted struct {
	Arg      plan.Expr
	Explicit bool
}

// Sublink is a subquery in an expression. If Left is not empty, it is compared
// with the subquery's rows by Operator and Quantifier ("ANY", "ALL" or empty).
type Sublink struct {
	Kind       plan.SubqueryKind
	Query      *Query
	Left       []plan.Expr
	Operator   string
	Quantifier string
}

func (ColumnOf) spelling()     {}
func (WholeRow) spelling()     {}
func (SystemColumn) spelling() {}
func (*Call) spelling()        {}
func (Keyword) spelling()      {}
func (Construct) spelling()    {}
func (Written) spelling()      {}
func (Postfix) spelling()      {}
func (Collated) spelling()     {}
func (SimpleCase) spelling()   {}
func (Converted) spelling()    {}
func (Sublink) spelling()      {}
