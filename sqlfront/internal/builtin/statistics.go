package builtin

import (
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

func defineStatistics() {
	defineSpread("var_pop", spread{})
	defineSpread("var_samp|variance", spread{lostDegrees: 1})
	defineSpread("stddev_pop", spread{root: true})
	defineSpread("stddev_samp|stddev", spread{lostDegrees: 1, root: true})
	defineRegressions()
}

// spread is a kind of variance or standard deviation.
type spread struct {
	lostDegrees int64 // of freedom: 1 for a sample
	root        bool
}

func defineSpread(names string, kind spread) {
	for _, signature := range each(names+"(T) numeric", "int2", "int4", "int8", "numeric") {
		aggregate(signature, func(Call) Accumulator { return &exactSpread{spread: kind} })
	}
	finish := func(m *moments) (float64, bool) {
		variance := m.xx / (m.count - float64(kind.lostDegrees))
		if kind.root {
			variance = math.Sqrt(variance)
		}
		return variance, m.count > float64(kind.lostDegrees)
	}
	for _, signature := range each(names+"(T) float8", floatTypes...) {
		aggregate(signature, func(Call) Accumulator { return &moments{finish: finish} })
	}
}

type exactSpread struct {
	spread
	count        int64
	sum, squares numeric.Number
}

func (s *exactSpread) Add(_ *Context, args []datum) error {
	var calc calculation
	if !args[0].IsNull() {
		value := exactNumber(args[0])
		s.count, s.sum, s.squares = s.count+1, calc.add(s.sum, value), calc.add(s.squares, calc.mul(value, value))
	}
	return calc.err
}

func (s *exactSpread) Result(*Context) (datum, error) {
	if s.count <= s.lostDegrees {
		return null, nil
	}
	var calc calculation
	count := numeric.FromInt(s.count)
	deviations := calc.sub(calc.mul(count, s.squares), calc.mul(s.sum, s.sum))
	if deviations.Sign() <= 0 {
		return types.NewNumeric(numeric.Number{}), calc.err
	}
	result := calc.apply(numeric.Div, deviations, calc.mul(count, numeric.FromInt(s.count-s.lostDegrees)))
	if s.root {
		result = result.SqrtAt(result.Scale())
	}
	return types.NewNumeric(result), calc.err
}

// moments keeps the sums of x and y, and of the products of their deviations
// from the mean, by the updates of Youngs and Cramer. The arguments are (y, x), or x alone.
type moments struct {
	count, x, y, xx, yy, xy float64
	finish                  func(*moments) (result float64, defined bool)
}

func (m *moments) Add(_ *Context, args []datum) error {
	if args[0].IsNull() || args[len(args)-1].IsNull() {
		return nil
	}
	y, x := args[0].Float(), args[len(args)-1].Float()
	m.count, m.x, m.y = m.count+1, m.x+x, m.y+y
	// The conversions round each product, which some processors would otherwise fuse into the sum.
	dx, dy := float64(x*m.count)-m.x, float64(y*m.count)-m.y
	pairs := max(m.count*(m.count-1), 1)
	if len(args) == 1 { // PostgreSQL rounds the two cases differently
		m.xx += dx * dx / pairs
		return nil
	}
	scale := 1 / pairs
	m.xx += float64(dx * dx * scale)
	m.yy += float64(dy * dy * scale)
	m.xy += float64(dx * dy * scale)
	return nil
}

func (m *moments) Result(*Context) (datum, error) {
	if result, defined := m.finish(m); defined && m.count > 0 {
		return types.NewFloat(result), nil
	}
	return null, nil
}

func defineRegressions() {
	define := func(name string, finish func(*moments) (float64, bool)) {
		aggregate(name+"(float8, float8) float8", func(Call) Accumulator { return &moments{finish: finish} })
	}
	aggregate("regr_count(float8, float8) int8", func(Call) Accumulator { return new(counter) })
	define("regr_avgx", func(m *moments) (float64, bool) { return m.x / m.count, true })
	define("regr_avgy", func(m *moments) (float64, bool) { return m.y / m.count, true })
	define("regr_sxx", func(m *moments) (float64, bool) { return m.xx, true })
	define("regr_syy", func(m *moments) (float64, bool) { return m.yy, true })
	define("regr_sxy", func(m *moments) (float64, bool) { return m.xy, true })
	define("covar_pop", func(m *moments) (float64, bool) { return m.xy / m.count, true })
	define("covar_samp", func(m *moments) (float64, bool) { return m.xy / (m.count - 1), m.count > 1 })
	define("corr", func(m *moments) (float64, bool) { return m.xy / math.Sqrt(m.xx*m.yy), m.xx != 0 && m.yy != 0 })
	define("regr_slope", func(m *moments) (float64, bool) { return m.xy / m.xx, m.xx != 0 })
	define("regr_intercept", func(m *moments) (float64, bool) { return (m.y - m.x*m.xy/m.xx) / m.count, m.xx != 0 })
	define("regr_r2", func(m *moments) (float64, bool) {
		if m.yy == 0 {
			return 1, m.xx != 0
		}
		return m.xy * m.xy / (m.xx * m.yy), m.xx != 0
	})
}
