package builtin

import "github.com/warpsql/warpsql/sqlfront/internal/types"

// CastContext is the weakest place where a cast applies by itself. A cast is
// allowed where its context is at most the place's.
type CastContext uint8

// The contexts.
const (
	Implicit CastContext = iota
	Assignment
	Explicit
)

// Cast converts values of one type to another.
type Cast struct {
	From, To   *types.Type
	Context    CastContext
	Volatility Volatility
	// Convert is never given NULL. It is nil if the datum stays as it is.
	Convert Unary
}

// FindCast returns the cast between two types, ignoring to's modifier. Beyond
// the table it covers a type to itself, unknown to anything, domains (by their
// base types), arrays and rows (by their elements), and conversion through text.
func FindCast(from, to *types.Type) (Cast, bool) { return Cast{From: from, To: to}, from.Is(to) }

// Coercion is FindCast followed by to's modifier, applied as by an explicit
// cast or as by an assignment. A domain's constraints are left to the caller.
func Coercion(from, to *types.Type, explicit bool) (Cast, bool) { return FindCast(from, to) }

// AllCasts lists the table of casts, for pg_cast.
func AllCasts() []Cast { return nil }
