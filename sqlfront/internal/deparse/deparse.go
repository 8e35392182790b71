// Package deparse prints bound expressions and queries as SQL, laid out as
// PostgreSQL's pg_get_expr and pg_get_viewdef do, since tools compare that text.
//
// The names of tables, columns, types and sequences are read from the catalog
// at the time of printing. So a definition that is bound, and printed after an
// object was renamed, has the new name.
package deparse

import (
	"context"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Style is a way of printing.
type Style uint8

// The styles.
const (
	// Stored binds again to the same meaning in any session.
	Stored Style = iota
	// Plain has every parenthesis, and qualifies only names off the search path.
	Plain
	// Pretty is Plain with fewer parentheses.
	Pretty
)

// Expr prints a lone expression, without the cast that its site implies.
func Expr(ctx context.Context, env bind.Env, e *bind.Expr, style Style) (string, error) {
	p := newPrinter(ctx, env, e.Spellings, style)
	p.exprHidingCasts(e.Expr)
	return p.result()
}

// IndexKey prints an expression as CREATE INDEX takes it: in parentheses, unless
// it looks like a function call.
func IndexKey(ctx context.Context, env bind.Env, e *bind.Expr, style Style) (string, error) {
	p := newPrinter(ctx, env, e.Spellings, style)
	p.parenthesized(!p.looksLikeCall(e.Expr), func() { p.exprHidingCasts(e.Expr) })
	return p.result()
}

// Query prints the query of a view, without a final semicolon.
func Query(ctx context.Context, env bind.Env, view *bind.Result, style Style) (string, error) {
	p := newPrinter(ctx, env, view.Spellings, style)
	p.qualify = true
	p.query(view.Query, view.Query.Targets, true)
	if len(p.ambiguous) > 0 { // which is known only once all has been printed
		p.text = nil
		p.query(view.Query, view.Query.Targets, true)
	}
	return p.result()
}

// printer accumulates text. After an error it prints nothing more.
type printer struct {
	ctx       context.Context
	env       bind.Env
	style     Style
	spellings query.Spellings

	text   []byte
	indent int
	err    error

	// qualify puts the relation's name before each column's.
	qualify bool
	// names holds the name under which each relation is printed, and taken those
	// in use by the enclosing queries.
	names map[*query.Relation]string
	taken []string
	// ambiguous holds distinct names for the columns of each relation in which a star took one of two alike.
	ambiguous map[*query.Relation][]string
	// lets holds the values that are printed in place of their stand-ins.
	lets map[*plan.Column]plan.Expr
}

func newPrinter(ctx context.Context, env bind.Env, spellings query.Spellings, style Style) *printer {
	if style == Stored && env.Values != nil {
		env.Values = &types.Env{Names: env.Values.Names}
	}
	return &printer{
		ctx: ctx, env: env, style: style, spellings: spellings,
		names: map[*query.Relation]string{}, ambiguous: map[*query.Relation][]string{}, lets: map[*plan.Column]plan.Expr{},
	}
}

func (p *printer) result() (string, error) {
	if p.err != nil {
		return "", p.err
	}
	return string(p.text), nil
}

func (p *printer) check(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *printer) write(parts ...string) {
	for _, part := range parts {
		p.text = append(p.text, part...)
	}
	if len(p.text) > syntax.MaxLength {
		p.check(sqlerr.New(sqlerr.ProgramLimitExceeded, "definition is longer than the limit of %d bytes", syntax.MaxLength))
	}
}

func (p *printer) writeIf(condition bool, text string) {
	if condition {
		p.write(text)
	}
}

func (p *printer) parenthesized(needed bool, print func()) {
	p.writeIf(needed, "(")
	print()
	p.writeIf(needed, ")")
}

// list prints items with a separator between them.
func list[T any](p *printer, items []T, separator string, print func(T)) {
	for i, item := range items {
		p.writeIf(i > 0, separator)
		print(item)
	}
}

// The steps of indentation, and the column past which it starts over.
const (
	queryIndent = 8
	itemIndent  = 4
	indentLimit = 40
)

// line begins a line, offset from the current indentation.
func (p *printer) line(offset int, text string) {
	p.trimSpaces()
	width := max(p.indent, 0) + offset
	if p.indent >= indentLimit {
		width = (indentLimit+(p.indent-indentLimit)/(queryIndent/2))%indentLimit + offset
	}
	p.write("\n", strings.Repeat(" ", width), text)
}

// clause begins a line that hangs left of its query's items.
func (p *printer) clause(offset int, text string) {
	p.indent -= queryIndent
	p.line(offset, text)
	p.indent += queryIndent
}

func (p *printer) trimSpaces() {
	for len(p.text) > 0 && p.text[len(p.text)-1] == ' ' {
		p.text = p.text[:len(p.text)-1]
	}
}

func quote(name string) string { return syntax.QuoteIdentifier(name) }

// objectName spells a relation or a type, or is empty if it is not stored yet.
func (p *printer) objectName(id catalog.ID) string {
	name, err := p.env.Resolver.NameOf(p.ctx, id, p.style == Stored)
	p.check(err)
	switch {
	case name.Object == "":
		return ""
	case name.Namespace == "":
		return quote(name.Object)
	}
	return quote(name.Namespace) + "." + quote(name.Object)
}

// current returns a table as the catalog has it now.
func (p *printer) current(table *catalog.Table) *catalog.Table {
	object, err := p.env.Resolver.Object(p.ctx, table.ID)
	p.check(err)
	if stored, ok := object.(*catalog.Table); ok {
		return stored
	}
	return table
}

func (p *printer) typeName(t *types.Type) string {
	switch {
	case t.IsArray() && t.Base == nil && types.ArrayOf(t.Element).Is(t):
		return p.typeName(t.Element) + "[]"
	case t.Is(types.BPChar) && t.Mod == types.NoMod: // "character" would mean character(1)
		return "bpchar"
	case t.Is(types.Bit) && t.Mod == types.NoMod:
		return `"bit"`
	case types.ByOID(t.OID) == nil:
		if name := p.objectName(catalog.ID(t.OID)); name != "" {
			return name
		}
	}
	return t.SQL()
}
