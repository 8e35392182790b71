package plan

import "slices"

// This file implements Extension for the nodes that write or lock.

func (n *Insert) Inputs() []*Node { return []*Node{&n.Input} }
func (n *Insert) Output() []*Column {
	if conflict := n.OnConflict; conflict != nil {
		return present(slices.Concat(n.Row, conflict.Old, conflict.Excluded))
	}
	return n.Row
}

func (n *Insert) Expressions() []*Expr {
	list := appendExprs(nil, n.Values)
	if conflict := n.OnConflict; conflict != nil {
		list = conflict.appendTo(append(list, &conflict.Where))
	}
	return list
}

// Require implements Extension.
func (n *Insert) Require(used ColumnSet) []*Column {
	n.Returned = among(n.Row, used)
	if conflict := n.OnConflict; conflict != nil && conflict.Action == DoUpdate {
		conflict.shape(&n.Target, used, ColumnsOf(conflict.Where))
	}
	return nil
}

func (n *Update) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Update) Output() []*Column    { return slices.Concat(n.Row, n.Input.Output()) }
func (n *Update) Expressions() []*Expr { return n.appendTo(nil) }

// Require implements Extension.
func (n *Update) Require(used ColumnSet) []*Column {
	n.Returned = among(n.Output(), used)
	n.shape(&n.Target, used, columnsReadWithin(n.Input).Union(used))
	claimEarly(n.Input, n.Key, n.Shape.Claim)
	return slices.Concat([]*Column{n.Key}, at(n.Old, n.Shape.Reads), among(n.Input.Output(), used))
}

func (n *Delete) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Delete) Output() []*Column    { return slices.Concat(n.Row, n.Input.Output()) }
func (n *Delete) Expressions() []*Expr { return nil }

// Require implements Extension.
func (n *Delete) Require(used ColumnSet) []*Column {
	n.Returned = among(n.Output(), used)
	needed := SetOf(n.Returned...)
	for i, index := range n.Table.Indexes {
		if i > 0 || len(n.Table.ReferencedBy) > 0 {
			needed = needed.Union(n.rowColumns(index.Columns()))
		}
	}
	n.Reads = ordinalsIn(n.Row, needed)
	claimEarly(n.Input, n.Key, Claim{})
	return slices.Concat([]*Column{n.Key}, at(n.Old, n.Reads), among(n.Input.Output(), used))
}

func (n *Lock) Inputs() []*Node      { return []*Node{&n.Input} }
func (n *Lock) Output() []*Column    { return n.Input.Output() }
func (n *Lock) Expressions() []*Expr { return nil }

// Streams implements Streaming.
func (n *Lock) Streams() {}

// Require implements Extension.
func (n *Lock) Require(used ColumnSet) []*Column {
	needed := among(n.Input.Output(), used)
	for _, locked := range n.Tables {
		needed = append(needed, locked.Key)
		if locked.SkipLocked {
			needed = append(needed, present(slices.Clone(locked.Columns))...)
		}
		Visitor{Node: func(below Node) {
			switch scan, ok := below.(*Scan); {
			case !ok || scan.Key != locked.Key:
			case locked.SkipLocked:
				// The rows passed over are about to change, which must not abort us.
				// Lock compares each row that it takes with what the scan saw.
				scan.Unrecorded = true
			case !locked.NoWait && namesOneRow(scan):
				claimEarly(n.Input, locked.Key, locked.Claim)
			}
		}}.WalkNode(n.Input)
	}
	return needed
}

func (n *Feed) Inputs() []*Node             { return nil }
func (n *Feed) Output() []*Column           { return n.Columns }
func (n *Feed) Expressions() []*Expr        { return nil }
func (n *Feed) Require(ColumnSet) []*Column { return nil }

// appendTo lists a commuting assignment's operands in its place, so that its column is not read.
func (a *Assignments) appendTo(list []*Expr) []*Expr {
	for i := range a.Set {
		if commuting := a.Shape.CommutingAt(i); commuting != nil {
			list = appendExprs(list, commuting.Operands)
		} else {
			list = append(list, &a.Set[i])
		}
	}
	return appendExprs(list, a.OnChange)
}

// claimEarly has a lookup by primary key reserve its rows as it reads them. That
// saves a request, and a rerun of the statement after each wait.
func claimEarly(input Node, key *Column, claim Claim) {
	switch n := input.(type) {
	case *Filter:
		claimEarly(n.Input, key, claim)
	case *Project:
		claimEarly(n.Input, key, claim)
	case *Scan:
		if n.Key == key {
			n.Claim = &claim
		}
	}
}

func namesOneRow(scan *Scan) bool {
	return !slices.ContainsFunc(scan.Access.Prefix, func(m KeyMatch) bool { return len(m.Values) != 1 })
}

func columnsReadWithin(n Node) ColumnSet {
	var read ColumnSet
	for _, e := range n.Expressions() {
		read = read.Union(ColumnsOf(*e))
	}
	for _, input := range n.Inputs() {
		read = read.Union(columnsReadWithin(*input))
	}
	return read
}

func among(columns []*Column, set ColumnSet) []*Column { return at(columns, ordinalsIn(columns, set)) }

func ordinalsIn(columns []*Column, set ColumnSet) (ordinals []int) {
	for i, column := range columns {
		if set.Has(column) {
			ordinals = append(ordinals, i)
		}
	}
	return ordinals
}

func at(columns []*Column, ordinals []int) []*Column {
	picked := make([]*Column, len(ordinals))
	for i, ordinal := range ordinals {
		picked[i] = columns[ordinal]
	}
	return picked
}
