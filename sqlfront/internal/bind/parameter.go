package bind

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (b *binder) parameter(ref *ast.ParamRef) plan.Expr {
	if !b.takesParams || ref.Number < 1 || ref.Number > maxParameters {
		b.fail(ref.Location, sqlerr.UndefinedParameter, "there is no parameter $%d", ref.Number)
	}
	for len(b.params) < int(ref.Number) {
		b.params = append(b.params, nil)
	}
	param := &plan.Param{Index: int(ref.Number) - 1, Type: b.params[ref.Number-1]}
	if param.Type == nil {
		param.Type = types.Unknown
		b.paramRefs = append(b.paramRefs, param)
	}
	return param
}

// infer gives a parameter the type that its context asks for.
func (b *binder) infer(param *plan.Param, t *types.Type) {
	if known := b.params[param.Index]; known != nil && !known.SameShape(t) {
		b.raise(b.locate(param), sqlerr.New(sqlerr.AmbiguousParameter, "inconsistent types deduced for parameter $%d", param.Index+1).
			WithDetail("%s versus %s", known, t))
	}
	b.params[param.Index], param.Type = t, t
}

// finishParameters fails unless every mention of every parameter has its type.
func (b *binder) finishParameters() []*types.Type {
	for _, param := range b.paramRefs {
		if isUnknown(param) && b.mysql {
			b.typed(param)
		}
		if isUnknown(param) && b.params[param.Index] != nil {
			b.fail(b.locate(param), sqlerr.AmbiguousParameter, "could not determine data type of parameter $%d", param.Index+1)
		}
	}
	for i, t := range b.params {
		if t == nil {
			b.fail(nowhere, sqlerr.IndeterminateDatatype, "could not determine data type of parameter $%d", i+1)
		}
	}
	return b.params
}
