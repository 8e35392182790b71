package mysql

import (
	"cmp"
	"context"
	"slices"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Each table of information_schema is a set-returning function. SHOW gives it
// the one relation to describe, as a database and a name; a query gives it none.

const (
	informationSchema = "information_schema"
	listingPrefix     = builtin.MySQLPrefix + "information_"
)

func informationTable(name tidb.CIStr, alias *ast.Alias) *ast.Node {
	if builtin.Functions(listingPrefix+name.L) == nil {
		refuse("%s.%s", informationSchema, name.O)
	}
	function := &ast.RangeFunction{
		Functions: []*ast.Node{list(call(listingPrefix+name.L, text(""), text("")))},
		Alias:     cmp.Or(alias, &ast.Alias{Aliasname: name.O}),
	}
	return &ast.Node{Node: &ast.Node_RangeFunction{RangeFunction: function}}
}

// listing collects the rows of one call.
type listing struct {
	ctx     context.Context
	session session
	only    catalog.Name
	width   int
	rows    []types.Datum
}

// add takes strings, integers, and nil for NULL. The columns after the last value are NULL.
func (l *listing) add(values ...any) {
	values = append(values, make([]any, l.width-len(values))...)
	l.rows = append(l.rows, types.NewRow(mapped(values, func(value any) types.Datum {
		switch v := value.(type) {
		case string:
			return types.NewText(v)
		case int:
			return types.NewInt(int64(v))
		case int64:
			return types.NewInt(v)
		}
		return types.Null
	})))
}

// optional gives a value for add, or NULL unless it is present.
func optional(present bool, value any) any {
	if present {
		return value
	}
	return nil
}

func (l *listing) resolver() *catalog.Resolver { return l.session.Resolver().Direct() }

func (l *listing) databases() []*catalog.Namespace {
	namespaces := slices.DeleteFunc(must(l.resolver().Namespaces(l.ctx)), func(n *catalog.Namespace) bool {
		return n.Temporary || n.ID == catalog.PGCatalogID
	})
	slices.SortFunc(namespaces, func(a, b *catalog.Namespace) int { return strings.Compare(a.Name, b.Name) })
	return namespaces
}

func (l *listing) databaseOf(table *catalog.Table) string {
	return must(l.resolver().NamespaceByID(l.ctx, table.Parent)).Name
}

// tables yields the tables and views that the call asks for, in order of name.
func (l *listing) tables(yield func(database string, table *catalog.Table) bool) {
	if l.only.Object != "" {
		table := must(l.resolver().Table(l.ctx, l.only))
		yield(l.databaseOf(table), table)
		return
	}
	if l.only.Namespace != "" {
		must(l.resolver().Namespace(l.ctx, l.only.Namespace))
	}
	for _, namespace := range l.databases() {
		if namespace.ID == catalog.InformationSchemaID || l.only.Namespace != "" && l.only.Namespace != namespace.Name {
			continue
		}
		objects := must(l.resolver().Contents(l.ctx, namespace))
		slices.SortFunc(objects, func(a, b catalog.Object) int { return strings.Compare(a.Head().Name, b.Head().Name) })
		for _, object := range objects {
			if table, ok := object.(*catalog.Table); ok && table.Kind <= catalog.KindView && !yield(namespace.Name, table) {
				return
			}
		}
	}
}

// defineTable registers a table. A column is text that ignores case, unless # after
// its name makes it an integer, or ! makes case count.
func defineTable(name, columns string, fill func(*listing)) {
	var fields []types.Field
	for column := range strings.FieldsSeq(columns) {
		field := types.Field{Name: strings.TrimRight(column, "#!"), Type: types.Text.WithCaseInsensitive(!strings.HasSuffix(column, "!"))}
		if strings.HasSuffix(column, "#") {
			field.Type = types.Int8
		}
		fields = append(fields, field)
	}
	generate := func(c *builtin.Context, args []types.Datum) (rows builtin.Rows, err error) {
		defer catch(&err)
		l := &listing{ctx: c.Statement, session: c.Session.(session), width: len(fields), only: catalog.Name{Namespace: args[0].Text(), Object: args[1].Text()}}
		fill(l)
		return builtin.RowsOf(l.rows), nil
	}
	builtin.Register(&builtin.Function{
		Name: listingPrefix + name, Args: []*types.Type{types.Text, types.Text}, Result: types.RecordOf(fields),
		Volatility: builtin.Stable, Hidden: true,
		Generator: func(builtin.Call) builtin.Generator { return generate },
	})
}
