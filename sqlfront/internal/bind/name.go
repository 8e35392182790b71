package bind

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// nameLength is the size of PostgreSQL's name, whose unused bytes are zero.
const nameLength = 64

func init() {
	builtin.Register(&builtin.Function{
		Name: "$name_byte", Args: []*types.Type{types.Name, types.Int4}, Result: types.Char, Strict: true, Hidden: true,
		Scalar: builtin.Fixed(func(_ *builtin.Context, args []types.Datum) (types.Datum, error) {
			name, i := args[0].Text(), args[1].Int()
			if i < 0 || i >= nameLength {
				return types.Null, nil
			}
			return types.NewText(name[min(int(i), len(name)):min(int(i)+1, len(name))]), nil
		}),
	})
}

// nameByte binds a subscript of a name, which counts its bytes from 0. It gives
// nil for any other subscript.
func (b *binder) nameByte(container plan.Expr, subscripts []*ast.A_Indices) plan.Expr {
	if !container.ResultType().Is(types.Name) || len(subscripts) != 1 || subscripts[0].IsSlice {
		return nil
	}
	return hiddenCall("$name_byte", types.Char, []plan.Expr{container, b.arrayIndex(subscripts[0].Uidx, 0)})
}
