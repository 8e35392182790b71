package optimize

import (
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// maxClockChange is more than a time zone's offset has ever changed by at once, in microseconds.
const maxClockChange = int64(26 * time.Hour / time.Microsecond)

// rangeOfTimes bounds a date or a timestamp that is converted for a comparison, as in `created > now()`.
func rangeOfTimes(e *plan.Compare, columns plan.ColumnSet) (implied []condition) {
	op, side, value := e.Op, e.Left, e.Right
	if plan.ColumnsOf(value).Intersects(columns) {
		op, side, value = op.Commuted(), value, side
	}
	cast, ok := side.(*plan.Cast)
	if !ok || !refinesTime(cast) || plan.ColumnsOf(value).Intersects(columns) {
		return nil
	}
	bound := func(op plan.CompareOp, local *builtin.Function) {
		limit := value
		if cast.Type.Family == types.FamilyTimestampTZ {
			limit = &plan.Call{Function: local, Args: []plan.Expr{limit}, Type: types.Timestamp}
		}
		if cast.Arg.ResultType().Family == types.FamilyDate {
			limit = &plan.Cast{Arg: limit, Type: types.Date}
		}
		implied = append(implied, conditionOf(&plan.Compare{Op: op, Left: cast.Arg, Right: limit}))
	}
	if op == plan.Equal || op == plan.Greater || op == plan.GreaterOrEqual {
		bound(plan.GreaterOrEqual, earliestLocalTime)
	}
	if op == plan.Equal || op == plan.Less || op == plan.LessOrEqual {
		bound(plan.LessOrEqual, latestLocalTime)
	}
	return implied
}

// refinesTime reports whether a cast gives a date its time or a timestamp its zone, and rounds nothing.
func refinesTime(cast *plan.Cast) bool {
	from, to := cast.Arg.ResultType().Family, cast.Type.Family
	addsTime := from == types.FamilyDate && (to == types.FamilyTimestamp || to == types.FamilyTimestampTZ)
	addsZone := from == types.FamilyTimestamp && to == types.FamilyTimestampTZ
	return (addsTime || addsZone) && cast.Type.Mod == types.NoMod
}

// Near a change of the clocks, local times are not in the order of their instants. These functions
// therefore convert an instant by the least and by the greatest offset that is in force around it.
var (
	earliestLocalTime = localTime("earliest_local_time", func(a, b int64) int64 { return min(a, b) }, datetime.MinusInfinity)
	latestLocalTime   = localTime("latest_local_time", func(a, b int64) int64 { return max(a, b) }, datetime.Infinity)
)

// localTime returns one of those functions, which gives unbounded for an instant near the ends of time.
func localTime(name string, pick func(a, b int64) int64, unbounded int64) *builtin.Function {
	return &builtin.Function{Name: name, Strict: true, Volatility: builtin.Stable, Scalar: func(builtin.Call) builtin.Scalar {
		toLocal, _ := builtin.Coercion(types.TimestampTZ, types.Timestamp, false)
		return builtin.Scalar{Unary: func(c *builtin.Context, instant types.Datum) (types.Datum, error) {
			if !datetime.IsFinite(instant.Int()) {
				return instant, nil
			}
			var picked int64
			for i, shift := range [...]int64{0, -maxClockChange, maxClockChange} {
				local, err := toLocal.Convert(c, types.NewInt(instant.Int()+shift))
				if err != nil {
					return types.NewInt(unbounded), nil
				}
				if i == 0 {
					picked = local.Int()
				}
				picked = pick(picked, local.Int()-shift)
			}
			return types.NewInt(picked), nil
		}}
	}}
}
