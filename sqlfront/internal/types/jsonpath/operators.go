package jsonpath

import (
	"cmp"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var unknown kv.Value

func predicate(decide func(e *evaluation, current kv.Value) (kv.Value, error)) node {
	return node{predicate: true, eval: func(e *evaluation, current kv.Value) ([]kv.Value, error) {
		verdict, err := decide(e, current)
		if Suppressible(err) {
			return one(unknown)
		}
		return []kv.Value{verdict}, err
	}}
}

// connective is && if the decisive verdict is false, and || if it is true.
func connective(decisive bool, left, right node) node {
	return predicate(func(e *evaluation, current kv.Value) (kv.Value, error) {
		result := kv.Bool(!decisive)
		for _, side := range [...]node{left, right} {
			verdict, err := side.eval(e, current)
			if err != nil || !verdict[0].IsNull() && verdict[0].Bool() == decisive {
				return kv.Bool(decisive), err
			}
			if verdict[0].IsNull() {
				result = unknown
			}
		}
		return result, nil
	})
}

// judging is a predicate on the whole sequence that a node yields.
func judging(operand node, judge func(items []kv.Value) kv.Value) node {
	return predicate(func(e *evaluation, current kv.Value) (kv.Value, error) {
		items, err := operand.eval(e, current)
		if err != nil {
			return unknown, err
		}
		return judge(items), nil
	})
}

func not(verdict []kv.Value) kv.Value {
	if verdict[0].IsNull() {
		return unknown
	}
	return kv.Bool(!verdict[0].Bool())
}

// anyPair is true if some pair of items passes. A pair that cannot be tested makes
// it unknown: always in strict mode, and in lax mode unless another pair passes.
func anyPair(left, right node, test func(a, b kv.Value) kv.Value) node {
	return predicate(func(e *evaluation, current kv.Value) (kv.Value, error) {
		lefts, leftErr := e.operand(left, current)
		rights, rightErr := e.operand(right, current)
		if err := cmp.Or(leftErr, rightErr, e.charge(len(lefts)*len(rights))); err != nil {
			return unknown, err
		}
		passed, failed := false, false
		for _, a := range lefts {
			for _, b := range rights {
				verdict := test(a, b)
				passed, failed = passed || verdict.Bool(), failed || verdict.IsNull()
			}
		}
		if failed && (e.strict || !passed) {
			return unknown, nil
		}
		return kv.Bool(passed), nil
	})
}

// comparison tests scalars of one kind. Its operator holds for the orders that are set: below, equal, above.
func comparison(holds [3]bool) func(a, b kv.Value) kv.Value {
	return func(a, b kv.Value) kv.Value {
		switch {
		case a.IsNull() != b.IsNull():
			return kv.Bool(holds[0] && holds[2])
		case a.Kind() != b.Kind() || a.Kind() == kv.KindList || a.Kind() == kv.KindMap:
			return unknown
		}
		return kv.Bool(holds[kv.Compare(a, b)+1])
	}
}

func onStrings(test func(a, b string) bool) func(a, b kv.Value) kv.Value {
	return func(a, b kv.Value) kv.Value {
		if a.Kind() != kv.KindString || b.Kind() != kv.KindString {
			return unknown
		}
		return kv.Bool(test(a.Text(), b.Text()))
	}
}

var operations = map[string]func(a, b numeric.Number) (numeric.Number, error){
	"+": numeric.Add, "-": numeric.Sub, "*": numeric.Mul, "/": numeric.Div, "%": numeric.Mod,
}

func arithmetic(symbol string, left, right node) node {
	return node{eval: func(e *evaluation, current kv.Value) ([]kv.Value, error) {
		var numbers [2]numeric.Number
		for i, side := range [...]node{left, right} {
			items, err := e.operand(side, current)
			if err != nil {
				return nil, err
			}
			if len(items) != 1 || items[0].Kind() != kv.KindDecimal {
				return nil, sqlerr.New(sqlerr.SingletonSQLJSONItemRequired, "operand of jsonpath operator %s is not a single numeric value", symbol)
			}
			numbers[i] = numeric.FromValue(items[0])
		}
		result, err := operations[symbol](numbers[0], numbers[1])
		if err != nil {
			return nil, err
		}
		return one(result.Value())
	}}
}

func sign(f func(numeric.Number) numeric.Number) accessor {
	return accessor{unwraps: true, apply: func(_ *evaluation, item, _ kv.Value) ([]kv.Value, error) {
		if item.Kind() != kv.KindDecimal {
			return nil, sqlerr.New(sqlerr.SQLJSONNumberNotFound, "operand of a unary jsonpath operator is not a numeric value")
		}
		return one(f(numeric.FromValue(item)).Value())
	}}
}

func variable(name string) node {
	return node{eval: func(e *evaluation, _ kv.Value) ([]kv.Value, error) {
		if value, found := e.variables.Lookup(name); found {
			return one(value)
		}
		return nil, sqlerr.New(sqlerr.UndefinedObject, `could not find jsonpath variable "%s"`, name)
	}}
}
