package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (b *binder) declareWindow(def *ast.WindowDef) {
	if len(b.scope.windowDefs) == maxWindows {
		b.fail(def.Location, sqlerr.StatementTooComplex, "query names more than the limit of %d windows", maxWindows)
	}
	if slices.ContainsFunc(b.scope.windowDefs, func(other *ast.WindowDef) bool { return other.Name == def.Name }) {
		b.fail(def.Location, sqlerr.WindowingError, `window "%s" is already defined`, def.Name)
	}
	if def.Refname != "" {
		b.namedWindow(def.Refname, def.Location) // only an earlier one, so there are no cycles
	}
	b.scope.windowDefs = append(b.scope.windowDefs, def)
}

func (b *binder) namedWindow(name string, at int32) *ast.WindowDef {
	i := slices.IndexFunc(b.scope.windowDefs, func(def *ast.WindowDef) bool { return b.sameName(def.Name, name) })
	if i < 0 {
		b.fail(at, sqlerr.UndefinedObject, `window "%s" does not exist`, name)
	}
	return b.scope.windowDefs[i]
}

// window binds a definition. A named one is bound anew for each use, as its
// subqueries cannot be shared.
func (b *binder) window(def *ast.WindowDef) *query.Window {
	w := &query.Window{}
	if def.Refname != "" {
		w = b.window(b.namedWindow(def.Refname, def.Location))
		switch {
		case def.PartitionClause != nil:
			b.fail(def.Location, sqlerr.WindowingError, `cannot override PARTITION BY clause of window "%s"`, def.Refname)
		case def.OrderClause != nil && w.OrderBy != nil:
			b.fail(def.Location, sqlerr.WindowingError, `cannot override ORDER BY clause of window "%s"`, def.Refname)
		case w.Frame != nil:
			b.fail(def.Location, sqlerr.WindowingError, `cannot copy window "%s" because it has a frame clause`, def.Refname)
		}
	}
	w.Name = def.Name
	b.within(inWindow, func() {
		for _, node := range def.PartitionClause {
			key := b.typed(b.expr(node))
			b.needEquality(key)
			w.PartitionBy = append(w.PartitionBy, key)
		}
		w.OrderBy = append(w.OrderBy, b.sortKeys(def.OrderClause)...)
	})
	if def.FrameOptions&syntax.FrameWritten != 0 {
		w.Frame, w.Between = b.frame(def, w.OrderBy), def.FrameOptions&syntax.FrameBetween != 0
	}
	return w
}

func (b *binder) frame(def *ast.WindowDef, order []plan.SortKey) *plan.Frame {
	has := func(option int32) bool { return def.FrameOptions&option != 0 }
	frame, unit := &plan.Frame{}, "RANGE"
	switch {
	case has(syntax.FrameRows):
		frame.Mode, unit = plan.RowsFrame, "ROWS"
	case has(syntax.FrameGroups) && order == nil:
		b.fail(def.Location, sqlerr.WindowingError, "GROUPS mode requires an ORDER BY clause")
	case has(syntax.FrameGroups):
		frame.Mode, unit = plan.GroupsFrame, "GROUPS"
	case (def.StartOffset != nil || def.EndOffset != nil) && len(order) != 1:
		b.fail(def.Location, sqlerr.WindowingError, "RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column")
	}
	switch {
	case has(syntax.FrameExcludeCurrentRow):
		frame.Exclusion = plan.ExcludeCurrentRow
	case has(syntax.FrameExcludeGroup):
		frame.Exclusion = plan.ExcludeGroup
	case has(syntax.FrameExcludeTies):
		frame.Exclusion = plan.ExcludeTies
	}
	frame.Start = b.frameBound(def.FrameOptions, def.StartOffset, unit, order)
	frame.End = b.frameBound(def.FrameOptions>>1, def.EndOffset, unit, order)
	return frame
}

// frameBound binds the start of a frame. The options for its end are one bit higher.
func (b *binder) frameBound(options int32, offset *ast.Node, unit string, order []plan.SortKey) plan.FrameBound {
	bound := plan.FrameBound{Kind: plan.OffsetFollowing}
	switch {
	case options&syntax.FrameStartUnboundedPreceding != 0:
		return plan.FrameBound{Kind: plan.UnboundedPreceding}
	case options&syntax.FrameStartUnboundedFollowing != 0:
		return plan.FrameBound{Kind: plan.UnboundedFollowing}
	case options&syntax.FrameStartCurrentRow != 0:
		return plan.FrameBound{Kind: plan.CurrentRow}
	case options&syntax.FrameStartOffsetPreceding != 0:
		bound.Kind = plan.OffsetPreceding
	}
	t := types.Int8
	if unit == "RANGE" {
		t = b.distanceType(order[0].Expr.ResultType(), location(offset))
	}
	e := b.invariant(unit, b.exprIn(clause{name: "window " + unit}, offset))
	if unit == "RANGE" && !castable(e.ResultType(), t, builtin.Implicit) {
		b.fail(location(offset), sqlerr.FeatureNotSupported,
			"RANGE with offset PRECEDING/FOLLOWING is not supported for column type %s and offset type %s", order[0].Expr.ResultType(), e.ResultType())
	}
	bound.Offset = b.argument(e, t, unit)
	return bound
}

// distanceType is the type of the distance between two values of a sort key.
func (b *binder) distanceType(key *types.Type, at int32) *types.Type {
	switch {
	case key.Family == types.FamilyInt:
		return types.Int8
	case key.Family == types.FamilyFloat:
		return types.Float8
	case key.Family == types.FamilyNumeric:
		return types.Numeric
	case key.Category == types.CategoryDateTime && key.Family != types.FamilyTimeTZ || key.Category == types.CategoryTimespan:
		return types.Interval
	}
	b.fail(at, sqlerr.FeatureNotSupported, "RANGE with offset PRECEDING/FOLLOWING is not supported for column type %s", key)
	return nil
}

// rangeBound turns the distance of a RANGE bound into the sort key's value there.
func (b *binder) rangeBound(bound plan.FrameBound, order []plan.SortKey) plan.FrameBound {
	if bound.Offset == nil {
		return bound
	}
	key, distance, operator := order[0].Expr, bound.Offset, "+"
	if (bound.Kind == plan.OffsetPreceding) != order[0].Descending {
		operator = "-"
	}
	plan.Inspect(key, func(e plan.Expr) bool {
		if _, ok := e.(*plan.Subquery); ok {
			b.refuse(b.locate(e), "a subquery as the sort key of a RANGE frame with an offset")
		}
		return true
	})
	switch key.ResultType().Family { // the bound may lie beyond the key's type
	case types.FamilyInt:
		key = b.convert(key, types.Numeric, builtin.Implicit)
	case types.FamilyTime:
		key = b.convert(key, types.Interval, builtin.Implicit)
	}
	distance = &plan.Call{Function: frameDistance, Args: []plan.Expr{distance}, Type: distance.ResultType()}
	bound.Offset = b.operator(operator, key, distance, nowhere)
	bound.Key = b.convert(key, bound.Offset.ResultType(), builtin.Implicit)
	return bound
}

// frameDistance passes on the distance of a RANGE bound, unless it is NULL or negative.
var frameDistance = &builtin.Function{
	Name: "frame_distance",
	Scalar: func(call builtin.Call) builtin.Scalar {
		zero, parseErr := call.Result.Parse(nil, "0")
		return builtin.Scalar{Unary: func(_ *builtin.Context, distance types.Datum) (types.Datum, error) {
			switch {
			case distance.IsNull():
				return distance, sqlerr.New(sqlerr.NullValueNotAllowed, "frame offset must not be null")
			case parseErr == nil && call.Result.Compare(distance, zero) < 0:
				return distance, sqlerr.New(sqlerr.InvalidPrecedingOrFollowingSize, "invalid preceding or following size in window function")
			}
			return distance, parseErr
		}}
	},
}

// windowCall collects a call with OVER, and returns the column of its result.
func (b *binder) windowCall(call *resolvedCall) plan.Expr {
	b.checkWindowCall(call)
	def := call.Over
	if def.Name != "" {
		def = b.namedWindow(def.Name, def.Location)
	}
	w := b.window(def)
	bound := plan.WindowCall{
		Function: call.function, Args: slices.Clone(call.args), Frame: plan.DefaultFrame,
		Filter: b.conditionIn(inFilter, "FILTER", call.AggFilter),
	}
	if w.Frame != nil {
		bound.Frame = *w.Frame
	}
	if bound.Frame.Mode == plan.RangeFrame {
		bound.Frame.Start, bound.Frame.End = b.rangeBound(bound.Frame.Start, w.OrderBy), b.rangeBound(bound.Frame.End, w.OrderBy)
	}

	operator := b.scope.windowOperator(w)
	for _, other := range operator.Calls {
		if other.Function == bound.Function && sameExprs(other.Args, bound.Args) && sameExpr(other.Filter, bound.Filter) && sameFrame(other.Frame, bound.Frame) {
			return other.Column
		}
	}
	bound.Column = b.newColumn("", call.function.Name, call.result, columnInfo{role: windowColumn, scope: b.scope})
	operator.Calls = append(operator.Calls, bound)
	return b.spelled(bound.Column, &query.Call{Name: call.function.Name, Args: call.args[:len(call.Args)], Star: call.AggStar, Filter: bound.Filter, Over: w})
}

func (b *binder) checkWindowCall(call *resolvedCall) {
	switch {
	case call.AggDistinct:
		b.fail(call.Location, sqlerr.FeatureNotSupported, "DISTINCT is not implemented for window functions")
	case call.AggOrder != nil:
		b.fail(call.Location, sqlerr.FeatureNotSupported, "aggregate ORDER BY is not implemented for window functions")
	case !b.scope.clause.windows:
		b.fail(call.Location, sqlerr.WindowingError, "window functions are not allowed in %s", b.scope.clause.name)
	}
	if nested := b.findRole(windowColumn, call.args...); nested != nil {
		b.fail(b.locate(nested), sqlerr.WindowingError, "window function calls cannot be nested")
	}
	if nested := b.findRole(setColumn, call.args...); nested != nil {
		b.fail(b.locate(nested), sqlerr.FeatureNotSupported, "window function calls cannot contain set-returning function calls")
	}
}

// windowOperator finds or adds the operator for a window's partitioning and order.
func (s *scope) windowOperator(w *query.Window) *plan.Window {
	for _, operator := range s.windows {
		if sameExprs(operator.PartitionBy, w.PartitionBy) && sameSortKeys(operator.OrderBy, w.OrderBy) {
			return operator
		}
	}
	operator := &plan.Window{PartitionBy: slices.Clone(w.PartitionBy), OrderBy: slices.Clone(w.OrderBy)}
	s.windows = append(s.windows, operator)
	return operator
}

func sameFrame(x, y plan.Frame) bool {
	return x.Mode == y.Mode && x.Exclusion == y.Exclusion && x.Start.Kind == y.Start.Kind && x.End.Kind == y.End.Kind &&
		sameExpr(x.Start.Offset, y.Start.Offset) && sameExpr(x.End.Offset, y.End.Offset)
}
