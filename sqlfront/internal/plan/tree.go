package plan

import "slices"

// This file implements Node for each kind of node.

func (n *Scan) Inputs() []*Node { return nil }
func (n *Scan) Output() []*Column {
	return present(append(slices.Clone(n.Columns), n.Key))
}

// Expressions leaves out those of Indexes, which are never evaluated.
func (n *Scan) Expressions() []*Expr {
	var list []*Expr
	for _, bound := range []*Bound{&n.Access.Lower, &n.Access.Upper} {
		list = append(list, &bound.Value)
		for i := range bound.Then {
			list = append(list, &bound.Then[i])
		}
	}
	for i := range n.Access.Prefix {
		list = n.Access.Prefix[i].appendTo(list)
	}
	return list
}

func (n *VirtualScan) Inputs() []*Node   { return nil }
func (n *VirtualScan) Output() []*Column { return present(slices.Clone(n.Columns)) }
func (n *VirtualScan) Expressions() (list []*Expr) {
	for i := range n.Matches {
		list = n.Matches[i].appendTo(list)
	}
	return list
}

func (n *Values) Inputs() []*Node   { return nil }
func (n *Values) Output() []*Column { return n.Columns }
func (n *Values) Expressions() (list []*Expr) {
	for _, row := range n.Rows {
		list = appendExprs(list, row)
	}
	return list
}

func (n *Expand) Inputs() []*Node { return []*Node{&n.Input} }
func (n *Expand) Output() []*Column {
	columns := slices.Clone(n.Input.Output())
	for _, call := range n.Calls {
		columns = append(columns, call.Column)
	}
	return present(append(columns, n.Ordinality))
}

func (n *Expand) Expressions() (list []*Expr) {
	for _, call := range n.Calls {
		list = appendExprs(list, call.Args)
	}
	return list
}

func (n *Filter) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Filter) Output() []*Column    { return n.Input.Output() }
func (n *Filter) Expressions() []*Expr { return []*Expr{&n.Condition} }

func (n *Project) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Project) Output() []*Column    { return slices.Concat(n.Input.Output(), projected(n.Items)) }
func (n *Project) Expressions() []*Expr { return appendProjections(nil, n.Items) }

func (n *Join) Inputs() []*Node { return []*Node{&n.Left, &n.Right} }
func (n *Join) Output() []*Column {
	if n.Kind.Filters() {
		return n.Left.Output()
	}
	return slices.Concat(n.Left.Output(), n.Right.Output())
}

func (n *Join) Expressions() []*Expr {
	return appendExprs(appendExprs([]*Expr{&n.On}, n.LeftKeys), n.RightKeys)
}

func (n *Sort) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Sort) Output() []*Column    { return n.Input.Output() }
func (n *Sort) Expressions() []*Expr { return appendSortKeys(nil, n.Keys) }

func (n *Limit) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Limit) Output() []*Column    { return n.Input.Output() }
func (n *Limit) Expressions() []*Expr { return appendExprs([]*Expr{&n.Count, &n.Offset}, n.Ties) }

func (n *Distinct) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Distinct) Output() []*Column    { return n.Input.Output() }
func (n *Distinct) Expressions() []*Expr { return appendExprs(nil, n.On) }

func (n *SetOperation) Inputs() []*Node   { return []*Node{&n.Left.Input, &n.Right.Input} }
func (n *SetOperation) Output() []*Column { return n.Columns }
func (n *SetOperation) Expressions() []*Expr {
	return appendExprs(appendExprs(nil, n.Left.Values), n.Right.Values)
}

func (n *With) Output() []*Column { return n.Input.Output() }
func (n *With) Inputs() (list []*Node) {
	for _, cte := range n.CTEs {
		list = append(list, &cte.Input)
	}
	return append(list, &n.Input)
}

func (n *With) Expressions() (list []*Expr) {
	for _, cte := range n.CTEs {
		list = appendExprs(list, cte.Values)
	}
	return list
}

func (n *CTEScan) Inputs() []*Node      { return nil }
func (n *CTEScan) Output() []*Column    { return n.Columns }
func (n *CTEScan) Expressions() []*Expr { return nil }

func (n *RecursiveUnion) Inputs() []*Node   { return []*Node{&n.Initial.Input, &n.Step.Input} }
func (n *RecursiveUnion) Output() []*Column { return n.Columns }
func (n *RecursiveUnion) Expressions() []*Expr {
	return appendExprs(appendExprs(nil, n.Initial.Values), n.Step.Values)
}

func (n *WorkScan) Inputs() []*Node      { return nil }
func (n *WorkScan) Output() []*Column    { return n.Columns }
func (n *WorkScan) Expressions() []*Expr { return nil }

func (n *Aggregate) Inputs() []*Node { return []*Node{&n.Input} }
func (n *Aggregate) Output() []*Column {
	columns := slices.Concat(projected(n.Keys), projected(n.Carried))
	for _, call := range n.Calls {
		columns = append(columns, call.Column)
	}
	return present(append(columns, n.SetIndex))
}

func (n *Aggregate) Expressions() []*Expr {
	list := appendProjections(appendProjections(nil, n.Keys), n.Carried)
	for i := range n.Calls {
		call := &n.Calls[i]
		list = appendSortKeys(appendExprs(append(list, &call.Filter), call.Args), call.OrderBy)
	}
	return list
}

func (n *Window) Inputs() []*Node { return []*Node{&n.Input} }
func (n *Window) Output() []*Column {
	columns := slices.Clone(n.Input.Output())
	for _, call := range n.Calls {
		columns = append(columns, call.Column)
	}
	return columns
}

func (n *Window) Expressions() []*Expr {
	list := appendSortKeys(appendExprs(nil, n.PartitionBy), n.OrderBy)
	for i := range n.Calls {
		call := &n.Calls[i]
		start, end := &call.Frame.Start, &call.Frame.End
		list = appendExprs(append(list, &call.Filter, &start.Offset, &start.Key, &end.Offset, &end.Key), call.Args)
	}
	return list
}

func (m *KeyMatch) appendTo(list []*Expr) []*Expr {
	return appendExprs(append(list, &m.Array), m.Values)
}

func appendExprs(list []*Expr, exprs []Expr) []*Expr {
	for i := range exprs {
		list = append(list, &exprs[i])
	}
	return list
}

func appendProjections(list []*Expr, items []Projection) []*Expr {
	for i := range items {
		list = append(list, &items[i].Expr)
	}
	return list
}

func appendSortKeys(list []*Expr, keys []SortKey) []*Expr {
	for i := range keys {
		list = append(list, &keys[i].Expr)
	}
	return list
}

func projected(items []Projection) []*Column {
	columns := make([]*Column, len(items))
	for i, item := range items {
		columns[i] = item.Column
	}
	return columns
}

func present(columns []*Column) []*Column {
	return slices.DeleteFunc(columns, func(column *Column) bool { return column == nil })
}
