package exec

import (
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
)

// description is what EXPLAIN shows of one node.
type description struct {
	title    string
	details  []string
	children []*description

	// label introduces a subquery's or a CTE's plan.
	label  string
	actual *measurement
}

func (d *description) note(name, text string) {
	if text != "" {
		d.details = append(d.details, name+": "+text)
	}
}

// describer turns a plan into descriptions. Projections are left out, and a
// filter becomes a line of the node below it.
type describer struct {
	plan.Formatter
	profile profile
}

func describe(statement *plan.Statement, profile profile) *description {
	d := &describer{profile: profile}
	sources := 0
	plan.Visitor{Node: func(n plan.Node) {
		switch n.(type) {
		case *plan.Scan, *plan.VirtualScan, *plan.CTEScan, *plan.WorkScan:
			sources++
		}
	}}.WalkNode(statement.Root)
	d.Qualify = sources > 1
	return d.node(statement.Root)
}

func (d *describer) node(n plan.Node) *description {
	var children []*description
	for _, input := range n.Inputs() {
		children = append(children, d.node(*input))
	}
	known := len(d.Subqueries)
	result := d.own(n, children)
	result.actual = d.profile[n]
	for _, e := range n.Expressions() {
		d.Format(*e)
	}
	for i, subquery := range d.Subqueries[known:] {
		child := d.node(subquery.Input)
		child.label = fmt.Sprintf("SubPlan %d", known+i+1)
		result.children = append(result.children, child)
	}
	return result
}

func (d *describer) own(n plan.Node, children []*description) *description {
	result := &description{children: children}
	switch n := n.(type) {
	case *plan.Project:
		d.define(n.Items)
		return children[0]
	case *plan.Filter:
		name := "Filter"
		if n.Gate {
			name = "One-Time Filter"
		}
		children[0].note(name, d.Format(n.Condition))
		return children[0]
	case *plan.With:
		main := children[len(n.CTEs)]
		for i, cte := range n.CTEs {
			children[i].label = "CTE " + syntax.QuoteIdentifier(cte.Name)
		}
		main.children = append(children[:len(n.CTEs)], main.children...)
		return main
	case *plan.Scan:
		d.scan(n, result)
	case *plan.VirtualScan:
		d.virtualScan(n, result)
	case *plan.Join:
		d.join(n, result)
	case *plan.Aggregate:
		d.aggregate(n, result)
	case *plan.Window:
		d.window(n, result)
	case plan.Extension:
		result.title, result.details = n.Describe(d.Format)
	default:
		d.simple(n, result)
	}
	return result
}

func (d *describer) simple(n plan.Node, result *description) {
	switch n := n.(type) {
	case *plan.Values:
		if result.title = "Values"; len(n.Columns) == 0 {
			result.title = "Result"
		}
	case *plan.Expand:
		result.title = "Function Scan"
		for _, call := range n.Calls {
			result.note("Call", call.Function.Name+"("+d.List(call.Args)+")")
		}
	case *plan.Sort:
		result.title = "Sort"
		result.note("Sort Key", d.SortKeys(n.Keys))
	case *plan.Limit:
		result.title = "Limit"
	case *plan.Distinct:
		result.title = "Distinct"
		result.note("Key", d.List(n.On))
	case *plan.SetOperation:
		if result.title = [...]string{"Union", "Intersect", "Except"}[n.Kind]; n.All {
			result.title += " All"
		}
	case *plan.CTEScan:
		result.title = "CTE Scan on " + syntax.QuoteIdentifier(n.CTE.Name)
	case *plan.RecursiveUnion:
		result.title = "Recursive Union"
	case *plan.WorkScan:
		result.title = "WorkTable Scan"
	}
}

func (d *describer) define(items []plan.Projection) {
	for _, item := range items {
		d.Define(item.Column, d.Format(item.Expr))
	}
}

func relationName(name, alias string) string {
	if alias == "" || alias == name {
		return syntax.QuoteIdentifier(name)
	}
	return syntax.QuoteIdentifier(name) + " " + syntax.QuoteIdentifier(alias)
}

func (d *describer) scan(n *plan.Scan, result *description) {
	index, conditions := n.Access.Index, d.access(n)
	if index == nil {
		index = n.Table.Primary()
	}
	relation, direction := relationName(n.Table.Name, n.Alias), ""
	if n.Access.Reverse {
		direction = " Backward"
	}
	if n.Access.Index == nil && conditions == "" {
		result.title = "Seq Scan" + direction + " on " + relation
	} else {
		result.title = "Index Scan" + direction + " using " + syntax.QuoteIdentifier(index.Name) + " on " + relation
	}
	result.note("Index Cond", conditions)
	var read []string
	for i, column := range n.Columns {
		if column != nil {
			read = append(read, syntax.QuoteIdentifier(n.Table.Columns[i].Name))
		}
	}
	result.note("Reads", strings.Join(read, ", "))
}

// access prints the conditions that a scan's index serves.
func (d *describer) access(n *plan.Scan) string {
	access, index := &n.Access, n.Access.Index
	if index == nil {
		index = n.Table.Primary()
	}
	name := func(position int) string {
		key := index.Keys[position]
		if key.Expression != nil {
			return key.Expression.SQL
		}
		return syntax.QuoteIdentifier(n.Table.ColumnByID(key.Column).Name)
	}
	var parts []string
	for i, match := range access.Prefix {
		parts = append(parts, d.match(name(i), match))
	}
	for i, bound := range []plan.Bound{access.Lower, access.Upper} {
		if op := [...]string{">", "<"}[i]; bound.Value != nil {
			if bound.Inclusive {
				op += "="
			}
			keys, values := name(len(access.Prefix)), d.List(bound.Values())
			for i := range bound.Then {
				keys += ", " + name(len(access.Prefix)+1+i)
			}
			if len(bound.Then) > 0 {
				keys, values = "ROW("+keys+")", "ROW("+values+")"
			}
			parts = append(parts, fmt.Sprintf("(%s %s %s)", keys, op, values))
		}
	}
	if access.NotNull {
		parts = append(parts, "("+name(len(access.Prefix))+" IS NOT NULL)")
	}
	return strings.Join(parts, " AND ")
}

func (d *describer) match(name string, match plan.KeyMatch) string {
	switch {
	case match.Array != nil:
		return fmt.Sprintf("(%s = ANY (%s))", name, d.Format(match.Array))
	case len(match.Values) != 1:
		return fmt.Sprintf("(%s IN (%s))", name, d.List(match.Values))
	case match.MatchNull:
		return fmt.Sprintf("(%s IS NOT DISTINCT FROM %s)", name, d.Format(match.Values[0]))
	}
	return fmt.Sprintf("(%s = %s)", name, d.Format(match.Values[0]))
}

func (d *describer) virtualScan(n *plan.VirtualScan, result *description) {
	result.title = "Virtual Scan on " + relationName(n.Table.Name(), n.Alias)
	var parts []string
	for _, match := range n.Matches {
		parts = append(parts, d.match(match.Column.Name, match.KeyMatch))
	}
	result.note("Index Cond", strings.Join(parts, " AND "))
}

func (d *describer) join(n *plan.Join, result *description) {
	method := [...]string{plan.NestedLoop: "Nested Loop", plan.HashJoin: "Hash", plan.LookupJoin: "Lookup"}[n.Method]
	kind := [...]string{"", " Left", " Right", " Full", " Semi", " Anti"}[n.Kind]
	result.title = method + kind + " Join"
	var keys []string
	for i := range n.LeftKeys {
		keys = append(keys, d.Format(&plan.Compare{Left: n.LeftKeys[i], Right: n.RightKeys[i]}))
	}
	result.note("Hash Cond", strings.Join(keys, " AND "))
	if n.On != nil {
		result.note("Join Filter", d.Format(n.On))
	}
}

func (d *describer) aggregate(n *plan.Aggregate, result *description) {
	result.title = "Aggregate"
	var keys []plan.Expr
	for _, key := range n.Keys {
		keys = append(keys, key.Expr)
	}
	result.note("Group Key", d.List(keys))
	d.define(n.Keys)
	d.define(n.Carried)
	for _, call := range n.Calls {
		args := d.List(call.Args)
		if call.Distinct {
			args = "DISTINCT " + args
		} else if args == "" {
			args = "*"
		}
		d.Define(call.Column, call.Function.Name+"("+args+")")
	}
}

func (d *describer) window(n *plan.Window, result *description) {
	result.title = "Window"
	result.note("Partition Key", d.List(n.PartitionBy))
	result.note("Sort Key", d.SortKeys(n.OrderBy))
	for _, call := range n.Calls {
		d.Define(call.Column, call.Function.Name+"("+d.List(call.Args)+") OVER (…)")
	}
}
