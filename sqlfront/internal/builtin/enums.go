package builtin

import (
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineEnums() {
	function("enum_first(anyenum) anyenum nonstrict stable", enumEnd(func(int) int { return 0 }))
	function("enum_last(anyenum) anyenum nonstrict stable", enumEnd(func(count int) int { return count - 1 }))
	function("enum_range(anyenum) anyarray nonstrict stable", func(call Call) Nary {
		return constant(enumRange(call.Args[0], null, null))
	})
	function("enum_range(anyenum, anyenum) anyarray nonstrict stable", func(call Call) Binary {
		return pure2(func(first, last datum) datum { return enumRange(call.Args[0], first, last) })
	})
}

func enumEnd(index func(count int) int) func(Call) Unary {
	return func(call Call) Unary {
		t := call.Args[0]
		return func(*Context, datum) (datum, error) {
			if len(t.Labels) == 0 {
				return null, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "enum %s contains no values", t)
			}
			return types.NewFloat(t.Labels[index(len(t.Labels))].Order), nil
		}
	}
}

// enumRange lists the values between two, of which a NULL sets no bound.
func enumRange(t *types.Type, first, last datum) datum {
	var values []datum
	for _, label := range t.Labels {
		if (first.IsNull() || label.Order >= first.Float()) && (last.IsNull() || label.Order <= last.Float()) {
			values = append(values, types.NewFloat(label.Order))
		}
	}
	return types.NewArray(values)
}
