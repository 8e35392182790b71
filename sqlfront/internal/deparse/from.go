package deparse

import (
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// nameRelations gives each relation a name that neither its own query nor an
// enclosing one uses, so that every qualified column means one thing.
func (p *printer) nameRelations(items []query.FromItem) {
	for _, item := range items {
		switch item := item.(type) {
		case *query.Join:
			p.nameRelations([]query.FromItem{item.Left, item.Right})
		case *query.Relation:
			if item.Join != nil {
				p.nameRelations([]query.FromItem{item.Join})
			}
			name := unusedName(p.ownName(item), p.taken)
			p.names[item], p.taken = name, append(p.taken, name)
		}
	}
}

func unusedName(wanted string, taken []string) string {
	const longestStem = 56 // leaves room in a name for the suffix
	name := wanted
	for suffix := 1; slices.Contains(taken, name); suffix++ {
		name = strings.ToValidUTF8(wanted[:min(len(wanted), longestStem)], "") + "_" + strconv.Itoa(suffix)
	}
	return name
}

// noteAmbiguity renames a relation's columns if the one being printed shares its name. Others
// keep theirs, which a whole row shows.
func (p *printer) noteAmbiguity(column query.ColumnOf) {
	names := column.Relation.Columns
	name := names[column.Position]
	if p.ambiguous[column.Relation] != nil || !slices.Contains(names[slices.Index(names, name)+1:], name) {
		return
	}
	distinct := slices.Clone(names)
	for i, name := range names {
		if slices.Index(names, name) < i {
			distinct[i] = unusedName(name, distinct)
		}
	}
	p.ambiguous[column.Relation] = distinct
}

func (p *printer) ownName(relation *query.Relation) string {
	if relation.Table != nil && !relation.Aliased {
		return p.current(relation.Table).Name
	}
	return relation.Name
}

func (p *printer) relationName(relation *query.Relation) string {
	if name, ok := p.names[relation]; ok {
		return name
	}
	return p.ownName(relation)
}

func (p *printer) columnName(relation *query.Relation, position int) string {
	if distinct := p.ambiguous[relation]; distinct != nil {
		return distinct[position]
	}
	if table := relation.Table; table != nil && position >= relation.Renamed {
		if column := p.current(table).ColumnByID(table.Columns[position].ID); column != nil {
			return column.Name
		}
	}
	return relation.Columns[position]
}

func (p *printer) fromItem(item query.FromItem) {
	if join, ok := item.(*query.Join); ok {
		p.parenthesized(p.style != Pretty, func() { p.join(join) })
		return
	}
	relation := item.(*query.Relation)
	p.writeIf(relation.Lateral || p.readsColumns(relation.Functions), "LATERAL ")
	switch {
	case relation.Table != nil:
		p.write(p.objectName(relation.Table.ID))
	case relation.CTE != nil:
		p.write(quote(relation.CTE.Name))
	case relation.Subquery != nil:
		p.parenthesized(true, func() { p.query(relation.Subquery, nil, true) })
	case relation.Join != nil:
		p.parenthesized(true, func() { p.join(relation.Join) })
	default:
		p.functions(relation)
	}
	p.alias(relation)
}

// readsColumns reports whether a function in FROM is lateral without saying so.
func (p *printer) readsColumns(functions []query.Function) bool {
	return slices.ContainsFunc(functions, func(function query.Function) bool {
		if call, ok := p.spellings[function.Call].(*query.Call); ok {
			return !plan.ColumnsOf(call.Args...).Empty()
		}
		return !plan.ColumnsOf(function.Call).Empty()
	})
}

func (p *printer) alias(relation *query.Relation) {
	name := p.relationName(relation)
	listsColumns := relation.Functions != nil || p.ambiguous[relation] != nil
	if !relation.Aliased && !listsColumns && name == p.ownName(relation) {
		return
	}
	p.write(" ", quote(name))
	columns := make([]string, len(relation.Columns))
	for i := range columns {
		columns[i] = p.columnName(relation, i)
	}
	switch {
	case len(relation.Functions) == 1 && relation.Functions[0].Definitions != nil && !relation.Ordinality:
		p.definitions(relation.Functions[0].Definitions)
	case relation.Renamed > 0 && p.style == Stored && relation.Table != nil && !listsColumns: // its later columns may be dropped
		p.nameList(columns[:relation.Renamed])
	case relation.Renamed > 0 || listsColumns:
		p.nameList(columns)
	}
}

func (p *printer) definitions(fields []types.Field) {
	p.parenthesized(true, func() {
		list(p, fields, ", ", func(field types.Field) { p.write(quote(field.Name), " ", p.typeName(field.Type)) })
	})
}

func (p *printer) functions(relation *query.Relation) {
	call := func(e plan.Expr) {
		if p.looksLikeCall(e) {
			p.expr(e)
			return
		}
		p.write("CAST(")
		p.expr(e)
		p.write(" AS ", p.typeName(e.ResultType()), ")")
	}
	if first := relation.Functions[0]; len(relation.Functions) == 1 && (first.Definitions == nil || !relation.Ordinality) {
		call(first.Call)
	} else {
		p.write("ROWS FROM(")
		list(p, relation.Functions, ", ", func(function query.Function) {
			call(function.Call)
			if function.Definitions != nil {
				p.write(" AS ")
				p.definitions(function.Definitions)
			}
		})
		p.write(")")
	}
	p.writeIf(relation.Ordinality, " WITH ORDINALITY")
}

func (p *printer) join(join *query.Join) {
	p.fromItem(join.Left)
	keyword := [...]string{" JOIN ", " LEFT JOIN ", " RIGHT JOIN ", " FULL JOIN "}[join.Kind]
	cross := join.Kind == plan.InnerJoin && join.On == nil && join.Using == nil
	if cross {
		keyword = " CROSS JOIN "
	}
	p.clause(itemIndent, keyword)
	_, nested := join.Right.(*query.Join)
	p.parenthesized(nested && p.style == Pretty, func() { p.fromItem(join.Right) })

	condition := join.On
	if names, ok := p.usingNames(join.Using); ok {
		p.write(" USING ")
		p.nameList(names)
		return
	}
	for _, column := range join.Using {
		condition = plan.Conjoin(append(plan.Conjuncts(condition), &plan.Compare{Left: column.Left, Right: column.Right}))
	}
	switch {
	case condition != nil:
		p.write(" ON ")
		p.parenthesized(p.style != Pretty, func() { p.exprHidingCasts(condition) })
	case !cross:
		p.write(" ON TRUE")
	}
}

// usingNames returns the common columns, unless a rename has parted a pair.
func (p *printer) usingNames(columns []query.UsingColumn) (names []string, ok bool) {
	for _, column := range columns {
		for _, side := range []plan.Expr{column.Left, column.Right} {
			if of, ok := p.spellings[side].(query.ColumnOf); ok && p.columnName(of.Relation, of.Position) != column.Name {
				return nil, false
			}
		}
		names = append(names, column.Name)
	}
	return names, names != nil
}
