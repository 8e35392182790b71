package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const maxCubeElements = 12

// groups is a bound GROUP BY.
type groups struct {
	// keys are positions among the selection's values.
	keys []int
	// sets lists the grouping sets as positions in keys, or is nil if there is only one.
	sets [][]int
}

func (b *binder) groupBy(s *selection, n *ast.SelectStmt) *groups {
	if n.GroupClause == nil {
		return nil
	}
	g := &groups{}
	written, sets := b.groupingList(s, g, n.GroupClause)
	s.query.GroupBy, s.query.GroupDistinct = written.Items, n.GroupDistinct
	for _, set := range sets {
		set = slices.Compact(slices.Sorted(slices.Values(set)))
		if !n.GroupDistinct || !slices.ContainsFunc(g.sets, func(other []int) bool { return slices.Equal(other, set) }) {
			g.sets = append(g.sets, set)
		}
	}
	if len(g.sets) == 1 {
		g.sets = nil
	}
	return g
}

// groupingList binds items that stand side by side: their sets combine in every way.
func (b *binder) groupingList(s *selection, g *groups, items []*ast.Node) (query.Grouping, [][]int) {
	written, product := query.Grouping{Kind: query.List}, [][]int{{}}
	for _, item := range items {
		grouping, sets := b.groupingItem(s, g, item)
		written.Items = append(written.Items, grouping)
		b.checkSetCount(len(product)*len(sets), item)
		var next [][]int
		for _, earlier := range product {
			for _, set := range sets {
				next = append(next, slices.Concat(earlier, set))
			}
		}
		product = next
	}
	return written, product
}

func (b *binder) checkSetCount(count int, item *ast.Node) {
	if count > maxGroupingSets {
		b.fail(location(item), sqlerr.StatementTooComplex, "too many grouping sets present (maximum %d)", maxGroupingSets)
	}
}

func (b *binder) groupingItem(s *selection, g *groups, item *ast.Node) (query.Grouping, [][]int) {
	if row := item.GetRowExpr(); row.GetRowFormat() == ast.CoercionForm_COERCE_IMPLICIT_CAST {
		return b.groupingList(s, g, row.Args)
	}
	n := item.GetGroupingSet()
	switch {
	case n == nil:
		return b.groupingKey(s, g, item)
	case n.Kind == ast.GroupingSetKind_GROUPING_SET_EMPTY:
		return b.groupingList(s, g, nil)
	}
	written := query.Grouping{Kind: query.Sets}
	var elements [][]int
	for _, inner := range n.Content {
		grouping, sets := b.groupingItem(s, g, inner)
		written.Items, elements = append(written.Items, grouping), append(elements, sets...)
		b.checkSetCount(len(elements), item)
	}
	switch n.Kind {
	case ast.GroupingSetKind_GROUPING_SET_ROLLUP:
		written.Kind, elements = query.Rollup, rollup(elements)
	case ast.GroupingSetKind_GROUPING_SET_CUBE:
		if len(elements) > maxCubeElements {
			b.fail(n.Location, sqlerr.TooManyColumns, "CUBE is limited to %d elements", maxCubeElements)
		}
		written.Kind, elements = query.Cube, cube(elements)
	}
	return written, elements
}

func (b *binder) groupingKey(s *selection, g *groups, item *ast.Node) (query.Grouping, [][]int) {
	position := b.position(s, "GROUP BY", inGroupBy, item)
	key := s.values[position]
	if call := b.findRole(aggregateColumn, key); call != nil {
		b.fail(b.locate(call), sqlerr.GroupingError, "aggregate functions are not allowed in GROUP BY")
	}
	if call := b.findRole(windowColumn, key); call != nil {
		b.fail(b.locate(call), sqlerr.WindowingError, "window functions are not allowed in GROUP BY")
	}
	b.needEquality(key)
	index := slices.IndexFunc(g.keys, func(other int) bool { return sameExpr(s.values[other], key) })
	if index < 0 {
		index, g.keys = len(g.keys), append(g.keys, position)
	}
	return query.Grouping{Expr: key}, [][]int{{index}}
}

func rollup(elements [][]int) (sets [][]int) {
	for count := len(elements); count >= 0; count-- {
		sets = append(sets, slices.Concat(elements[:count]...))
	}
	return sets
}

func cube(elements [][]int) (sets [][]int) {
	if len(elements) == 0 {
		return [][]int{{}}
	}
	rest := cube(elements[1:])
	for _, set := range rest {
		sets = append(sets, slices.Concat(elements[0], set))
	}
	return append(sets, rest...)
}
