package optimize

import (
	"math/bits"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// maxRelations is the most relations that are ordered together. The rest form subtrees.
const maxRelations = 64

// relationSet is a set of positions in a joinGraph.
type relationSet uint64

func (s relationSet) covers(other relationSet) bool { return other&^s == 0 }

// relation is one input of a group of joins.
type relation struct {
	node    plan.Node
	columns plan.ColumnSet
	self    relationSet

	// kind is how it is joined to those before it. Unless that is an inner join,
	// it has conditions of its own, and cannot come first.
	kind plan.JoinKind
	on   []condition

	// lateral are the relations whose columns node reads. requires adds those that on reads.
	lateral, requires relationSet

	// neighbours are the relations that share a condition with it.
	neighbours relationSet
}

// edge is a condition that applies as soon as its relations are joined.
type edge struct {
	condition
	relations relationSet
}

// equivalence is a set of columns of inner relations that are all equal.
type equivalence struct {
	members []*plan.Column

	// value, if not nil, equals them too, and reads no relation.
	value plan.Expr
}

// joinGraph is a tree of inner, left, semi and anti joins, flattened. Each of
// the last three decides for every row by itself what to add or drop, so it
// commutes with the other joins as long as the columns that it reads are there.
type joinGraph struct {
	relations []*relation
	edges     []edge
	classes   []*equivalence

	// volatile conditions are tested once for each row of the whole.
	volatile []condition
}

func (p *planner) newJoinGraph(n *plan.Join, conditions []condition) *joinGraph {
	g := &joinGraph{}
	conditions = p.flatten(g, n, conditions, maxRelations)
	for _, r := range g.relations {
		r.lateral = g.relationsOf(plan.OuterColumns(r.node))
		r.requires = r.lateral
		for _, c := range r.on {
			r.requires |= g.relationsOf(c.columns) &^ r.self
		}
	}
	for _, c := range conditions {
		if c.volatile {
			g.volatile = append(g.volatile, c)
		} else if !g.addEquality(c) {
			g.edges = append(g.edges, edge{c, g.relationsOf(c.columns)})
		}
	}
	g.findNeighbours()
	return g
}

// flatten adds at most room relations for n, given the conditions that hold
// above it. It returns those after the ones found within, which may guard them
// against errors.
func (p *planner) flatten(g *joinGraph, n plan.Node, conditions []condition, room int) []condition {
	if filter, ok := n.(*plan.Filter); ok && !isVolatile(filter.Condition) {
		return p.flatten(g, filter.Input, append(conditionsOf(filter.Condition), conditions...), room)
	}
	join, ok := n.(*plan.Join)
	if ok {
		join = p.strengthen(join, conditions)
	}
	if !ok || room < 2 || join.Kind == plan.FullJoin {
		p.addRelation(g, &relation{node: n})
		return conditions
	}
	if join.Kind != plan.InnerJoin {
		conditions = p.flatten(g, join.Left, conditions, room-1)
		p.addRelation(g, &relation{node: join.Right, kind: join.Kind, on: conditionsOf(join.On)})
		return conditions
	}
	before := len(g.relations)
	conditions = p.flatten(g, join.Left, append(conditionsOf(join.On), conditions...), room-1)
	return p.flatten(g, join.Right, conditions, room-(len(g.relations)-before))
}

func (p *planner) addRelation(g *joinGraph, r *relation) {
	r.columns, r.self = p.output(r.node), 1<<len(g.relations)
	g.relations = append(g.relations, r)
}

// strengthen returns the join without the padded rows that the conditions would
// reject, and never as a right join.
func (p *planner) strengthen(n *plan.Join, conditions []condition) *plan.Join {
	pads := func(side plan.Node) bool {
		columns := p.output(side)
		return !slices.ContainsFunc(conditions, func(c condition) bool { return rejectsNulls(c.expr, columns) })
	}
	if n.Kind == plan.InnerJoin || n.Kind.Filters() {
		return n
	}
	padsRight, padsLeft := n.Kind != plan.RightJoin && pads(n.Right), n.Kind != plan.LeftJoin && pads(n.Left)
	switch {
	case padsLeft && padsRight:
		return n
	case padsLeft:
		return &plan.Join{Kind: plan.LeftJoin, Left: n.Right, Right: n.Left, On: n.On}
	case padsRight:
		return &plan.Join{Kind: plan.LeftJoin, Left: n.Left, Right: n.Right, On: n.On}
	}
	return &plan.Join{Kind: plan.InnerJoin, Left: n.Left, Right: n.Right, On: n.On}
}

func (g *joinGraph) relationsOf(columns plan.ColumnSet) (set relationSet) {
	for _, r := range g.relations {
		if columns.Intersects(r.columns) {
			set |= r.self
		}
	}
	return set
}

// innerColumn returns e if it is a column of an inner relation.
func (g *joinGraph) innerColumn(e plan.Expr) *plan.Column {
	column, _ := e.(*plan.Column)
	for _, r := range g.relations {
		if r.kind == plan.InnerJoin && r.columns.Has(column) {
			return column
		}
	}
	return nil
}

// addEquality takes `column = column` or `column = value` into the classes, so
// that a = b AND b = 1 also gives a = 1, and any two members can be joined.
func (g *joinGraph) addEquality(c condition) bool {
	e, ok := c.expr.(*plan.Compare)
	if !ok || e.Op != plan.Equal || c.hasSubquery || e.Left == e.Right || !comparesLike(e.Left, e.Right) || !comparesLike(e.Right, e.Left) {
		return false
	}
	column, other := g.innerColumn(e.Left), e.Right
	if column == nil {
		column, other = g.innerColumn(e.Right), e.Left
	}
	switch {
	case column == nil:
		return false
	case g.innerColumn(other) != nil:
		return g.merge(g.classOf(column), g.classOf(g.innerColumn(other)))
	case g.relationsOf(plan.ColumnsOf(other)) == 0 && g.classOf(column).value == nil:
		g.classOf(column).value = other
		return true
	}
	return false
}

func (g *joinGraph) classOf(column *plan.Column) *equivalence {
	for _, class := range g.classes {
		if slices.Contains(class.members, column) {
			return class
		}
	}
	g.classes = append(g.classes, &equivalence{members: []*plan.Column{column}})
	return g.classes[len(g.classes)-1]
}

// merge joins two classes, unless both have a value.
func (g *joinGraph) merge(a, b *equivalence) bool {
	if a == b {
		return true
	}
	if a.value != nil && b.value != nil {
		return false
	}
	if a.value == nil {
		a.value = b.value
	}
	a.members = append(a.members, b.members...)
	g.classes = slices.DeleteFunc(g.classes, func(class *equivalence) bool { return class == b })
	return true
}

func (g *joinGraph) findNeighbours() {
	link := func(set relationSet) {
		for rest := set; rest != 0; rest &= rest - 1 {
			g.relations[bits.TrailingZeros64(uint64(rest))].neighbours |= set
		}
	}
	for _, e := range g.edges {
		link(e.relations)
	}
	for _, class := range g.classes {
		if class.value == nil {
			link(g.relationsOf(plan.SetOf(class.members...)))
		}
	}
}

// conditionsFor returns what becomes applicable when r is joined to the placed relations.
func (g *joinGraph) conditionsFor(r *relation, placed relationSet) (conditions []condition) {
	for _, class := range g.classes {
		conditions = append(conditions, g.equalitiesFor(class, r, placed)...)
	}
	for _, e := range g.edges {
		if e.relations&r.self != 0 && (placed | r.self).covers(e.relations) {
			conditions = append(conditions, e.condition)
		}
	}
	return conditions
}

// equalitiesFor equates r's members of a class with its value, or else with one other member.
func (g *joinGraph) equalitiesFor(class *equivalence, r *relation, placed relationSet) (conditions []condition) {
	own, others := partition(class.members, r.columns.Has)
	if len(own) == 0 {
		return nil
	}
	equate := func(a, b plan.Expr) {
		conditions = append(conditions, conditionOf(&plan.Compare{Op: plan.Equal, Left: a, Right: b}))
	}
	anchor := class.value
	for _, other := range others {
		if anchor == nil && placed&g.relationsOf(plan.SetOf(other)) != 0 {
			anchor = other
		}
	}
	if anchor == nil {
		anchor, own = own[0], own[1:]
	}
	for _, member := range own {
		equate(member, anchor)
	}
	return conditions
}
