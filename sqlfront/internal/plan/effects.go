package plan

import "github.com/warpsql/warpsql/sqlfront/internal/builtin"

// IsVolatile reports whether running n twice could give other rows, or change anything.
func IsVolatile(n Node) (volatile bool) {
	calls := func(f *builtin.Function) { volatile = volatile || f.Volatility == builtin.Volatile }
	Visitor{
		Node: func(n Node) {
			switch n := n.(type) {
			case Extension:
				volatile = true
			case *Expand:
				for _, call := range n.Calls {
					calls(call.Function)
				}
			}
		},
		Expr: func(e Expr) {
			if call, ok := e.(*Call); ok {
				calls(call.Function)
			}
		},
	}.WalkNode(n)
	return volatile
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
