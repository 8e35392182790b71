package exec

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// aggregateCall is one aggregate function of an aggregate operator.
type aggregateCall struct {
	start  func() builtin.Accumulator
	output *types.Datum
	filter Expr
	inputs exprList

	// offset is the filter's place in the flat row. The inputs follow it.
	offset int

	// order is empty unless the call has DISTINCT or ORDER BY. It covers the
	// inputs before the arguments.
	order    ordering
	distinct bool

	// collects is set if the accumulator may grow with each row.
	collects bool
}

// callState is one call's progress in one group.
type callState struct {
	accumulator builtin.Accumulator
	pending     *sorter
}

func (c *Compiler) aggregateCall(call plan.AggregateCall, offset int) aggregateCall {
	order := call.OrderBy
	if call.Distinct {
		order = slices.Concat(order, ascending(call.Args))
	}
	return aggregateCall{
		start:  call.Function.Aggregate(builtin.Call{Args: typesOf(call.Args), Result: call.Column.Type}),
		output: c.Register(call.Column), filter: c.condition(call.Filter),
		inputs: c.exprs(slices.Concat(plan.KeyExprs(order), call.Args)), offset: offset,
		order: orderingOf(order), distinct: call.Distinct,
		collects: call.Function.OrderedSet || strings.Contains(call.Function.Name, "_agg"),
	}
}

func (call *aggregateCall) finish(run *Run, state callState) (err error) {
	if state.pending != nil {
		if err := call.feedSorted(run, state); err != nil {
			return err
		}
	}
	*call.output, err = state.accumulator.Result(run.Functions)
	return err
}

func (call *aggregateCall) feedSorted(run *Run, state callState) error {
	defer state.pending.reset()
	if err := state.pending.finish(); err != nil {
		return err
	}
	var previous []types.Datum
	var size collection
	for {
		row, ok, err := state.pending.next()
		if !ok {
			return err
		}
		if call.distinct {
			if previous != nil && call.order.compare(previous, row) == 0 {
				continue
			}
			previous = append(previous[:0], row...)
		}
		if err := call.add(run, state.accumulator, row[len(call.order):], &size); err != nil {
			return err
		}
	}
}

// add gives an accumulator its arguments, and counts them if it keeps them.
func (call *aggregateCall) add(run *Run, accumulator builtin.Accumulator, args []types.Datum, size *collection) error {
	if call.collects {
		if err := size.grow(types.SizeOf(args)); err != nil {
			return err
		}
	}
	return accumulator.Add(run.Functions, args)
}
