package optimize

import (
	"math"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// maxKeyCombinations bounds the product of the lists that one access enumerates.
const maxKeyCombinations = 2000

// indexKey is one part of an index's key, over a scan's columns.
type indexKey struct {
	plan.SortKey
	notNull bool
}

// indexMatch is one way to read a table, under construction.
type indexMatch struct {
	scan    *plan.Scan
	columns plan.ColumnSet
	index   *catalog.Index
	keys    []indexKey

	// conditions holds the given ones and then those that they imply. served
	// marks those that the access makes true.
	conditions []condition
	served     []bool

	access plan.Access
	spans  float64
}

// indexScan picks the cheapest index that has the goal's order.
func (p *planner) indexScan(n *plan.Scan, conditions []condition, g goal) *path {
	columns := p.output(n)
	all := slices.Concat(conditions, impliedConditions(conditions, columns))
	order := slices.DeleteFunc(slices.Clone(g.order), func(key plan.SortKey) bool { return isFixed(unwiden(key.Expr), conditions, columns) })

	// All paths have the same rows. The most selective index gives the best estimate of them.
	type candidate struct {
		*path
		entries float64
	}
	var candidates []candidate
	fewest, rows := math.Inf(1), 0.0
	for _, index := range n.Table.Indexes {
		m := &indexMatch{scan: n, columns: columns, index: index, conditions: all, served: make([]bool, len(all))}
		if !m.bind() {
			continue
		}
		m.matchPrefix()
		m.matchRange()
		ordered := m.matchOrder(order)
		read := p.read(m)
		c := candidate{entries: read.rows, path: p.filter(read, m.residual(len(conditions)))}
		if c.entries < fewest {
			fewest, rows = c.entries, c.rows
		}
		if ordered {
			candidates = append(candidates, c)
		}
	}
	var best *path
	for _, c := range candidates {
		// The rows that a limit waits for may all lie behind the entries that a better index skips.
		c.rows, c.startup = rows, c.startup+(c.entries-fewest)/2
		best = cheaper(best, c.path, g)
	}
	return best
}

// bind finds the index's keys. It fails for a partial index that may lack some of the rows.
func (m *indexMatch) bind() bool {
	var bound plan.IndexExpressions
	if i := slices.IndexFunc(m.scan.Indexes, func(b plan.IndexExpressions) bool { return b.Index.ID == m.index.ID }); i >= 0 {
		bound = m.scan.Indexes[i]
	}
	for i, key := range m.index.Keys {
		part := indexKey{SortKey: plan.SortKey{Descending: key.Descending, NullsFirst: key.NullsFirst}}
		if key.Expression == nil {
			ordinal := m.scan.Table.Ordinal(key.Column)
			part.Expr, part.notNull = m.scan.Columns[ordinal], m.scan.Table.Columns[ordinal].NotNull
		} else if i < len(bound.Keys) {
			part.Expr = unwiden(Expression(bound.Keys[i]))
		} else {
			return false
		}
		m.keys = append(m.keys, part)
	}
	if m.index.Predicate == nil {
		return true
	}
	return bound.Predicate != nil && m.matchPredicate(Expression(bound.Predicate))
}

func (m *indexMatch) matchPredicate(predicate plan.Expr) bool {
	for _, required := range plan.Conjuncts(predicate) {
		i := slices.IndexFunc(m.conditions, func(c condition) bool { return implies(c.expr, required) })
		if i < 0 {
			return false
		}
		m.served[i] = m.served[i] || equivalent(m.conditions[i].expr, required)
	}
	return true
}

// matchPrefix gives values to as many leading keys as the conditions allow.
func (m *indexMatch) matchPrefix() {
	m.spans = 1
	for _, key := range m.keys {
		match, i := bestKeyMatch(key.Expr, m.conditions, m.columns)
		if i < 0 || m.spans > 1 && matchSize(match) > 1 && m.spans*matchSize(match) > maxKeyCombinations {
			return
		}
		m.access.Prefix, m.served[i], m.spans = append(m.access.Prefix, match), true, m.spans*matchSize(match)
	}
}

func matchSize(match plan.KeyMatch) float64 {
	if match.Array != nil {
		return assumedListSize
	}
	return float64(len(match.Values))
}

// bestKeyMatch returns the shortest list of values that a condition allows for
// key, and the condition's position, which is -1 if there is none.
func bestKeyMatch(key plan.Expr, conditions []condition, columns plan.ColumnSet) (best plan.KeyMatch, position int) {
	position = -1
	for i, c := range conditions {
		if match, ok := keyMatchOf(key, c, columns); ok && (position < 0 || matchSize(match) < matchSize(best)) {
			best, position = match, i
		}
	}
	return best, position
}

func keyMatchOf(key plan.Expr, c condition, columns plan.ColumnSet) (plan.KeyMatch, bool) {
	independent := func(exprs ...plan.Expr) bool { return !plan.ColumnsOf(exprs...).Intersects(columns) }
	switch e := c.expr.(type) {
	case *plan.Compare:
		if op, value, ok := comparisonWith(key, c, columns); ok && (op == plan.Equal || op == plan.IsNotDistinct) {
			return plan.KeyMatch{Values: []plan.Expr{value}, MatchNull: op == plan.IsNotDistinct}, true
		}
	case *plan.In:
		if equivalent(e.Arg, key) && comparesLike(key, e.List...) && independent(e.List...) {
			return plan.KeyMatch{Values: e.List}, true
		}
	case *plan.Quantified:
		if sought := e.Sought(); sought != nil && equivalent(sought, key) && comparesLike(key, e.Element) && independent(e.Array) {
			return plan.KeyMatch{Array: e.Array}, true
		}
	case *plan.IsNull:
		if !e.Negated && equivalent(e.Arg, key) && key.ResultType().Family != types.FamilyRow {
			return plan.KeyMatch{Values: []plan.Expr{&plan.Const{Type: key.ResultType()}}, MatchNull: true}, true
		}
	case *plan.Not:
		if equivalent(e.Arg, key) {
			return plan.KeyMatch{Values: []plan.Expr{boolean(false)}}, true
		}
	}
	if equivalent(c.expr, key) {
		return plan.KeyMatch{Values: []plan.Expr{boolean(true)}}, true
	}
	return plan.KeyMatch{}, false
}

// matchRange bounds the key after the prefix.
func (m *indexMatch) matchRange() {
	if len(m.access.Prefix) == len(m.keys) {
		return
	}
	key := &m.keys[len(m.access.Prefix)]
	for i, c := range m.conditions {
		if test, ok := c.expr.(*plan.IsNull); ok && test.Negated && equivalent(test.Arg, key.Expr) &&
			key.Expr.ResultType().Family != types.FamilyRow {
			m.access.NotNull, m.served[i] = m.access.NotNull || !key.notNull, true
		}
	}
	m.access.Lower = m.matchBound(key.Expr, plan.Greater, plan.GreaterOrEqual)
	m.access.Upper = m.matchBound(key.Expr, plan.Less, plan.LessOrEqual)
	key.notNull = key.notNull || m.access.NotNull || m.access.Lower.Value != nil || m.access.Upper.Value != nil
}

// matchBound finds one end of the range. Which of several is the tightest is
// known only when the plan runs, so they are then all left to the filter too.
func (m *indexMatch) matchBound(key plan.Expr, exclusive, inclusive plan.CompareOp) (bound plan.Bound) {
	var values []plan.Expr
	first := -1
	for i, c := range m.conditions {
		op, value, ok := comparisonWith(key, c, m.columns)
		switch {
		case !ok || op != exclusive && op != inclusive:
		case first < 0:
			first, bound, values = i, plan.Bound{Value: value, Inclusive: op == inclusive}, []plan.Expr{value}
		case !c.hasSubquery && !m.conditions[first].hasSubquery:
			values = append(values, value)
		}
	}
	if len(values) > 1 {
		return plan.Bound{Value: &plan.Extremum{Args: values, Least: exclusive == plan.Less, Type: key.ResultType()}, Inclusive: true}
	}
	if first >= 0 {
		m.served[first] = true
	}
	if bound.Inclusive {
		bound.Then = m.matchRow(bound.Value, exclusive, inclusive)
	}
	return bound
}

// matchRow finds a comparison of rows that begins with a bound's value. It returns the values
// after that one, for as long as they are compared with the next keys.
func (m *indexMatch) matchRow(first plan.Expr, exclusive, inclusive plan.CompareOp) []plan.Expr {
	keys := m.keys[len(m.access.Prefix):]
	for _, c := range m.conditions {
		row, ok := c.expr.(*plan.RowCompare)
		if !ok || c.hasSubquery || row.Op != exclusive && row.Op != inclusive {
			continue
		}
		var values []plan.Expr
		for i, key := range keys[:min(len(keys), len(row.Left))] {
			pair := conditionOf(&plan.Compare{Op: row.Op, Left: unwiden(row.Left[i]), Right: unwiden(row.Right[i])})
			op, value, ok := comparisonWith(key.Expr, pair, m.columns)
			if !ok || op != row.Op || key.Descending != keys[0].Descending {
				break
			}
			values = append(values, value)
		}
		if len(values) > 1 && equivalent(values[0], first) {
			return values[1:]
		}
	}
	return nil
}

// isUnique reports whether no two entries that are read can have equal keys.
func (m *indexMatch) isUnique() bool {
	if m.index == m.scan.Table.Primary() {
		return true
	}
	if !m.index.Unique || m.index.Deferrable {
		return false
	}
	for i, key := range m.keys {
		matched := i < len(m.access.Prefix) && !m.access.Prefix[i].MatchNull
		if !key.notNull && !matched {
			return false
		}
	}
	return true
}

// orderKeys lists what the entries are sorted by. The list identifies a row, as
// entries with equal keys are in the order of the primary key.
func (m *indexMatch) orderKeys() []indexKey {
	if m.isUnique() {
		return m.keys
	}
	primary := indexMatch{scan: m.scan, index: m.scan.Table.Primary()}
	primary.bind()
	return slices.Concat(m.keys, primary.keys)
}

// matchOrder sets the direction that yields the wanted order, if one does.
func (m *indexMatch) matchOrder(wanted []plan.SortKey) bool {
	if len(wanted) == 0 {
		return true
	}
	directed := false
	for i, key := range m.orderKeys() {
		if len(wanted) == 0 {
			break
		}
		same := equivalent(unwiden(wanted[0].Expr), key.Expr)
		if fixed := i < len(m.access.Prefix) && len(m.access.Prefix[i].Values) == 1; fixed {
			if same {
				wanted = wanted[1:]
			}
			continue
		}
		reverse := wanted[0].Descending != key.Descending
		nullsFit := key.notNull || wanted[0].NullsFirst == (key.NullsFirst != reverse)
		if !same || !nullsFit || directed && reverse != m.access.Reverse {
			return false
		}
		m.access.Reverse, directed, wanted = reverse, true, wanted[1:]
	}
	return true
}

// residual returns those of the first count conditions that the access leaves to a filter.
func (m *indexMatch) residual(count int) (rest []condition) {
	for i, c := range m.conditions[:count] {
		if !m.served[i] {
			rest = append(rest, c)
		}
	}
	return rest
}

// read returns the path of the access alone.
func (p *planner) read(m *indexMatch) *path {
	table, scan := m.scan.Table, *m.scan
	scan.Access = m.access
	points := len(m.access.Prefix) == len(m.keys) && m.isUnique()
	rows, seek, costPerRow := m.spans, seekCost(table), 1.0
	if !points {
		rows = min(tableRows(table), m.spans*p.rowsPerPrefix(m))
	}
	for _, bound := range []plan.Bound{m.access.Lower, m.access.Upper} {
		if bound.Value != nil {
			rows *= boundSelectivity
		}
	}
	if m.index != table.Primary() {
		scan.Access.Index, costPerRow = m.index, 1+seek
	}
	if m.index.Predicate != nil && !points {
		rows *= groupsPerRow
	}
	total := m.spans*seek + rows*costPerRow
	if len(m.access.Prefix) > 0 || m.index.Predicate != nil {
		// Statistics give the average value, but the one sought may be rare, as waiting jobs are among all.
		total = min(total, 0.8*tableRows(table)+0.1*rows)
	}
	single := points && !slices.ContainsFunc(m.access.Prefix, func(match plan.KeyMatch) bool { return len(match.Values) != 1 })
	return &path{node: &scan, rows: rows, startup: seek, total: total, single: single, guessed: !isMeasured(table)}
}

// rowsPerPrefix estimates the entries that have one value of the matched keys.
func (p *planner) rowsPerPrefix(m *indexMatch) float64 {
	total, matched := tableRows(m.scan.Table), m.keys[:len(m.access.Prefix)]
	if !slices.ContainsFunc(matched, func(key indexKey) bool { return p.distinct[key.Expr] == 0 }) {
		for _, key := range matched {
			total /= p.distinct[key.Expr]
		}
		return max(total, 1)
	}
	// Each further key narrows the rows, and an index is made for its whole key to find few.
	rows := total * equalSelectivity * math.Pow(groupsPerRow, float64(len(matched)-1))
	if len(matched) == len(m.keys) {
		rows = min(rows, assumedListSize)
	}
	return 1 + rows
}
