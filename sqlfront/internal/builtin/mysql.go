package builtin

import (
	"regexp"
	"sync"
)

// The files named mysql*.go hold the functions of MySQL's dialect that differ
// from PostgreSQL's, each as "mysql_" and its name. They are linked with either
// dialect, since a default, check or view that calls one serves both. Stored
// definitions hold their names, which therefore never change.

// MySQLPrefix begins the name of each function of MySQL's dialect.
const MySQLPrefix = "mysql_"

func init() {
	defineMySQLConversions()
	defineMySQLArithmetic()
	defineMySQLMath()
	defineMySQLStrings()
	defineMySQLBytes()
	defineMySQLDates()
	defineMySQLDateFields()
	defineMySQLDateText()
	defineMySQLJSON()
	defineMySQLNotations()
	defineMySQLDateParts()
	defineMySQLSession()
}

// mysql defines a function of MySQL's dialect, which pg_catalog does not list.
func mysql[F code](signature string, implementation F) {
	function(MySQLPrefix+signature+" hidden", implementation)
}

// lazyRegexp compiles on first use, which most programs never reach.
func lazyRegexp(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

// orNull1 and orNull2 adapt Go functions that may have no result.

func orNull1[A, R native](f func(A) (R, bool)) Unary {
	a, wrap := getter[A](), wrapper[R]()
	return func(_ *Context, x datum) (datum, error) {
		if result, ok := f(a(x)); ok {
			return wrap(result), nil
		}
		return null, nil
	}
}

func orNull2[A, B, R native](f func(A, B) (R, bool)) Binary {
	a, b, wrap := getter[A](), getter[B](), wrapper[R]()
	return func(_ *Context, x, y datum) (datum, error) {
		if result, ok := f(a(x), b(y)); ok {
			return wrap(result), nil
		}
		return null, nil
	}
}
