package optimize

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func (p *planner) aggregate(n *plan.Aggregate, conditions []condition) *path {
	var below []condition
	keys := mapAll(n.Keys, func(key plan.Projection) plan.Expr { return key.Expr })
	if n.Sets == nil && len(conditions) > 0 {
		keyColumns := mapAll(n.Keys, func(key plan.Projection) *plan.Column { return key.Column })
		onKeys, others := within(conditions, p.output(n), plan.SetOf(keyColumns...))
		below, conditions = substitute(onKeys, substitutionOf(n.Keys))
		conditions = append(conditions, others...)
	}
	input := cheaper(p.extremeRows(n), p.plan(n.Input, below, goal{}), goal{})
	grouped := *n
	grouped.Input = input.node
	result := input.blocking(&grouped, findCost)
	result.single = n.Sets == nil && (len(keys) == 0 || input.single)
	result.rows = max(p.groupCount(keys, input.rows), 1) * float64(max(len(n.Sets), 1))
	return p.filter(result, conditions)
}

// extremeRows finds from indexes the only rows that an aggregate of nothing but
// min and max needs: one for each call. It may return nil.
func (p *planner) extremeRows(n *plan.Aggregate) (rows *path) {
	if len(n.Keys)+len(n.Sets)+len(n.Carried) > 0 || p.effort > maxEffort || len(n.Calls) > 1 && !isRepeatable(n.Input) {
		return nil
	}
	if len(n.Calls) == 0 && !plan.IsVolatile(n.Input) {
		return &path{node: plan.SingleRow(), rows: 1, single: true}
	}
	for _, call := range n.Calls {
		row := p.extremeRow(n.Input, call)
		if row == nil {
			return nil
		}
		rows = concatenated(rows, row)
	}
	return rows
}

// isRepeatable reports whether n reads one table, in a way that may appear in a plan more than once.
func isRepeatable(n plan.Node) bool {
	if filter, ok := n.(*plan.Filter); ok {
		return !hasSubquery(filter.Condition) && !isVolatile(filter.Condition) && isRepeatable(filter.Input)
	}
	_, scans := n.(*plan.Scan)
	return scans
}

func (p *planner) extremeRow(input plan.Node, call plan.AggregateCall) *path {
	if call.Function.Name != "min" && call.Function.Name != "max" || call.Filter != nil {
		return nil
	}
	arg := unwiden(call.Args[0])
	present := conditionOf(&plan.IsNull{Arg: arg, Negated: true})
	if present.volatile || present.hasSubquery || arg.ResultType().Family == types.FamilyRow {
		return nil
	}
	order := []plan.SortKey{{Expr: arg, Descending: call.Function.Name == "max"}}
	ordered := p.plan(input, []condition{present}, goal{order: order, rows: 1})
	if ordered == nil {
		return nil
	}
	return firstRow(ordered)
}
