package bind

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func typesOf(exprs []plan.Expr) []*types.Type {
	list := make([]*types.Type, len(exprs))
	for i, e := range exprs {
		list[i] = e.ResultType()
	}
	return list
}

// commonType chooses the type for values that must share one, by PostgreSQL's
// rules. If list[misfit] is of another category than those before it, the type
// is theirs; otherwise misfit is -1.
func commonType(list []*types.Type) (common *types.Type, misfit int) {
	sameType, sameModifier := true, true
	for _, t := range list {
		sameType = sameType && t.Is(list[0])
		sameModifier = sameModifier && t.Mod == list[0].Mod
	}
	if sameType && !list[0].Is(types.Unknown) {
		if sameModifier {
			return commonShape(list[0], list), -1
		}
		return list[0].WithMod(types.NoMod), -1
	}
	for i, t := range list {
		switch t = t.Underlying(); {
		case t.Is(types.Unknown):
		case common == nil:
			common = t
		case t.Category != common.Category:
			return common, i
		case !common.Preferred && castable(common, t, builtin.Implicit) && !castable(t, common, builtin.Implicit):
			common = t
		}
	}
	if common == nil {
		return types.Text, -1
	}
	return commonShape(common.WithMod(types.NoMod), list), -1
}

// commonShape gives an anonymous record, or an array of them, the common type of each of its fields.
func commonShape(common *types.Type, list []*types.Type) *types.Type {
	if common.IsArray() && common.Element.Is(types.Record) {
		var elements []*types.Type
		for _, t := range list {
			if t.IsArray() {
				elements = append(elements, t.Element)
			}
		}
		return types.ArrayOf(commonShape(common.Element, elements))
	}
	if !common.Is(types.Record) {
		return common
	}
	shaped := slices.DeleteFunc(slices.Clone(list), func(t *types.Type) bool { return t.Fields == nil })
	if len(shaped) == 0 {
		return common
	}
	fields := slices.Clone(shaped[0].Fields)
	for i := range fields {
		var column []*types.Type
		for _, t := range shaped {
			if i < len(t.Fields) {
				column = append(column, t.Fields[i].Type)
			}
		}
		fields[i].Type, _ = commonType(column) // a misfit fails when its row is converted
	}
	return types.RecordOf(fields)
}

// unify converts the values of a construct such as CASE or UNION to their common type.
func (b *binder) unify(construct string, exprs []plan.Expr) ([]plan.Expr, *types.Type) {
	if b.mysql {
		exprs = b.mysqlResults(exprs)
	}
	common, misfit := commonType(typesOf(exprs))
	if misfit >= 0 {
		b.fail(b.locate(exprs[misfit]), sqlerr.DatatypeMismatch, "%s types %s and %s cannot be matched",
			construct, common, exprs[misfit].ResultType().Underlying())
	}
	common = common.WithCaseInsensitive(b.ignoresCase(exprs...))
	unified := make([]plan.Expr, len(exprs))
	for i, e := range exprs {
		if unified[i] = b.coerce(e, common, builtin.Implicit); unified[i] == nil {
			b.fail(b.locate(e), sqlerr.CannotCoerce, "%s could not convert type %s to %s", construct, e.ResultType(), common)
		}
	}
	return unified, common
}
