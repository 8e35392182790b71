package optimize

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// rangeOfLocalTime turns a comparison that widens a date or a timestamp, as in
// created_at > now(), into bounds of that value's own type.
func rangeOfLocalTime(compare *plan.Compare) (implied []condition) {
	op, widened, other := compare.Op, compare.Left, compare.Right
	if narrowTime(widened) == nil || plan.ColumnsOf(widened).Empty() {
		op, widened, other = op.Commuted(), other, widened
	}
	local := narrowTime(widened)
	if local == nil {
		return nil
	}
	bound := func(op plan.CompareOp, f *builtin.Function) {
		value := &plan.Call{Function: f, Args: []plan.Expr{other}, Type: local.ResultType().Underlying().WithMod(types.NoMod)}
		implied = append(implied, conditionOf(&plan.Compare{Op: op, Left: local, Right: value}))
	}
	if op == plan.Equal || op == plan.Greater || op == plan.GreaterOrEqual {
		bound(plan.GreaterOrEqual, earliestLocal)
	}
	if op == plan.Equal || op == plan.Less || op == plan.LessOrEqual {
		bound(plan.LessOrEqual, latestLocal)
	}
	return implied
}

// narrowTime returns the date or the timestamp that e casts to a wider type without rounding, or nil.
func narrowTime(e plan.Expr) plan.Expr {
	cast, ok := e.(*plan.Cast)
	if !ok || cast.Type.Mod != types.NoMod {
		return nil
	}
	from, to := cast.Arg.ResultType().Family, cast.Type.Family
	if from == types.FamilyDate && to == types.FamilyTimestamp ||
		(from == types.FamilyDate || from == types.FamilyTimestamp) && to == types.FamilyTimestampTZ {
		return cast.Arg
	}
	return nil
}

// Around a change of offset, the order of local times is not that of their instants.
// So a bound takes the least or the greatest offset of the days nearby.
var (
	earliestLocal = localBound("earliest_local", func(a, b int) int { return min(a, b) })
	latestLocal   = localBound("latest_local", func(a, b int) int { return max(a, b) })
)

func localBound(name string, pick func(a, b int) int) *builtin.Function {
	const nearbyDays = 3
	return &builtin.Function{Name: name, Strict: true, Volatility: builtin.Stable, Scalar: func(call builtin.Call) builtin.Scalar {
		return builtin.Scalar{Unary: func(c *builtin.Context, d types.Datum) (types.Datum, error) {
			local := d.Int()
			if call.Args[0].Family == types.FamilyTimestampTZ && datetime.IsFinite(local) {
				offset := datetime.OffsetAt(local, c.Zone())
				for days := int64(-nearbyDays); days <= nearbyDays; days++ {
					offset = pick(offset, datetime.OffsetAt(local+days*datetime.Day, c.Zone()))
				}
				local += int64(offset) * datetime.Second
			}
			if call.Result.Family == types.FamilyDate {
				local = datetime.DateOf(local)
			}
			return types.NewInt(local), nil
		}}
	}}
}
