// Package numeric is exact decimal arithmetic with PostgreSQL's rules for scale.
package numeric

// MaxCompactScale is the largest scale of a number held without allocation.
const MaxCompactScale = 63

// Number is an immutable decimal with a display scale. The zero Number is 0.
type Number struct {
	coefficient int64
	scale       int32
}

// New returns coefficient / 10^scale.
func New(coefficient int64, scale int) Number { return Number{coefficient, int32(scale)} }

// Compact returns the arguments of New, if n has that form.
func (n Number) Compact() (coefficient int64, scale int, ok bool) {
	return n.coefficient, int(n.scale), true
}
