package plan

import "github.com/warpsql/warpsql/sqlfront/internal/builtin"

// VolatilityOf returns how freely an expression may be moved, repeated or
// evaluated early. A subquery is at least stable, and a write is volatile.
func VolatilityOf(e Expr) builtin.Volatility {
	var level volatility
	Visitor{Node: level.node, Expr: level.expr}.WalkExpr(e)
	return level.highest
}

// IsVolatile reports whether running n twice could give other rows, or change anything.
func IsVolatile(n Node) bool {
	var level volatility
	Visitor{Node: level.node, Expr: level.expr}.WalkNode(n)
	return level.highest == builtin.Volatile
}

// HasExtension reports whether n or anything below it is an Extension.
func HasExtension(n Node) (found bool) {
	Visitor{Node: func(n Node) {
		_, is := n.(Extension)
		found = found || is
	}}.WalkNode(n)
	return found
}

// Writes reports whether n or anything below it is an Extension that must run
// to its end, which is one that does not stream.
func Writes(n Node) (found bool) {
	Visitor{Node: func(n Node) {
		_, extends := n.(Extension)
		_, streams := n.(Streaming)
		found = found || extends && !streams
	}}.WalkNode(n)
	return found
}

type volatility struct{ highest builtin.Volatility }

func (v *volatility) raise(to builtin.Volatility) { v.highest = max(v.highest, to) }

func (v *volatility) node(n Node) {
	v.raise(builtin.Stable)
	switch n := n.(type) {
	case Extension:
		v.raise(builtin.Volatile)
	case *Expand:
		for _, call := range n.Calls {
			v.raise(call.Function.Volatility)
		}
	}
}

func (v *volatility) expr(e Expr) {
	switch e := e.(type) {
	case *Call:
		v.raise(e.Function.Volatility)
	case *Cast:
		cast, _ := builtin.FindCast(e.Arg.ResultType(), e.Type)
		v.raise(cast.Volatility)
	case *Param:
		v.raise(builtin.Stable)
	}
}
