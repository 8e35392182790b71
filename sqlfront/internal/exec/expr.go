package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var (
	trueDatum  = types.NewBool(true)
	falseDatum = types.NewBool(false)
)

// Expr is a compiled expression. Columns, parameters and constants are read in
// place, without a call.
type Expr struct {
	place   *types.Datum
	compute computation
}

type computation func() (types.Datum, error)

// Eval returns the expression's value for the rows now in the registers.
func (e *Expr) Eval() (types.Datum, error) {
	if e.place != nil {
		return *e.place, nil
	}
	return e.compute()
}

// holds reports whether a condition is true, and so not NULL.
func (e *Expr) holds() (bool, error) {
	value, err := e.Eval()
	return value.Bool(), err
}

// Expr compiles an expression. A nil one is NULL.
func (c *Compiler) Expr(e plan.Expr) Expr {
	switch e := e.(type) {
	case nil:
		return Expr{place: new(types.Datum)}
	case *plan.Column:
		c.variables++
		return Expr{place: c.Register(e)}
	case *plan.Const:
		return Expr{place: &e.Value}
	case *plan.Param:
		return Expr{place: c.param(e.Index)}
	case *plan.Cast:
		return c.cast(e)
	case *plan.Call:
		before := c.variables
		return c.oncePerRun(before, c.call(e))
	case *plan.Array:
		before := c.variables
		return c.oncePerRun(before, c.array(e))
	}
	return Expr{compute: c.computation(e)}
}

// condition compiles an optional condition, which is true if absent.
func (c *Compiler) condition(e plan.Expr) Expr {
	if e == nil {
		return Expr{place: &trueDatum}
	}
	return c.Expr(e)
}

func (c *Compiler) computation(e plan.Expr) computation {
	switch e := e.(type) {
	case *plan.Compare:
		return c.compare(e)
	case *plan.RowCompare:
		return c.rowCompare(e)
	case *plan.And:
		return c.connective(e.Args, false)
	case *plan.Or:
		return c.connective(e.Args, true)
	case *plan.Not:
		return c.not(e)
	case *plan.IsNull:
		return c.isNull(e)
	case *plan.In:
		return c.in(e)
	case *plan.Quantified:
		return c.quantified(e)
	case *plan.Case:
		return c.caseOf(e)
	case *plan.Coalesce:
		return c.coalesce(e)
	case *plan.Extremum:
		return c.extremum(e)
	case *plan.Let:
		return c.let(e)
	case *plan.Row:
		return c.row(e)
	case *plan.Field:
		return c.field(e)
	case *plan.DomainCheck:
		return c.domainCheck(e)
	case *plan.Subquery:
		c.variables++
		return c.subquery(e)
	}
	c.fail(sqlerr.New(sqlerr.InternalError, "no code for expression %T", e))
	return nil
}

// exprList is a list of compiled expressions.
type exprList []Expr

func (c *Compiler) exprs(list []plan.Expr) exprList {
	compiled := make(exprList, len(list))
	for i, e := range list {
		compiled[i] = c.Expr(e)
	}
	return compiled
}

func (l exprList) evalInto(row []types.Datum) (err error) {
	for i := range l {
		if row[i], err = l[i].Eval(); err != nil {
			return err
		}
	}
	return nil
}

func typesOf(list []plan.Expr) []*types.Type {
	result := make([]*types.Type, len(list))
	for i, e := range list {
		result[i] = e.ResultType()
	}
	return result
}

func (c *Compiler) param(index int) *types.Datum {
	for len(c.params) <= index {
		c.params = append(c.params, nil)
	}
	if c.params[index] == nil {
		c.params[index] = c.newRegister()
	}
	return c.params[index]
}

// oncePerRun remembers the result of an expression that depends on no row: one
// that has left c.variables as it was before.
func (c *Compiler) oncePerRun(before int, compute computation) Expr {
	if c.variables != before {
		return Expr{compute: compute}
	}
	run, result := c.Run(), c.newRegister()
	var generation uint64
	return Expr{compute: func() (types.Datum, error) {
		if generation != run.generation {
			value, err := compute()
			if err != nil {
				return types.Null, err
			}
			*result, generation = value, run.generation
		}
		return *result, nil
	}}
}

func (c *Compiler) cast(e *plan.Cast) Expr {
	before := c.variables
	arg, run := c.Expr(e.Arg), c.Run()
	cast, ok := builtin.Coercion(e.Arg.ResultType(), e.Type, e.Explicit)
	if !ok {
		c.fail(sqlerr.New(sqlerr.CannotCoerce, "cannot cast type %s to %s", e.Arg.ResultType(), e.Type))
	}
	convert := cast.Convert
	if convert == nil {
		return arg
	}
	return c.oncePerRun(before, func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil || value.IsNull() {
			return types.Null, err
		}
		return convert(run.Functions, value)
	})
}

func (c *Compiler) call(e *plan.Call) computation {
	if e.Function.Volatility == builtin.Volatile {
		c.variables++
	}
	code := e.Function.Scalar(builtin.Call{Args: typesOf(e.Args), Result: e.Type})
	args, strict, run := c.exprs(e.Args), e.Function.Strict, c.Run()
	switch {
	case code.Unary != nil:
		return func() (types.Datum, error) {
			a, err := args[0].Eval()
			if err != nil || strict && a.IsNull() {
				return types.Null, err
			}
			return code.Unary(run.Functions, a)
		}
	case code.Binary != nil:
		left, right := args[0], args[1]
		return func() (types.Datum, error) {
			a, b, err := evalPair(&left, &right)
			if err != nil || strict && (a.IsNull() || b.IsNull()) {
				return types.Null, err
			}
			return code.Binary(run.Functions, a, b)
		}
	}
	values := c.newRow(len(args))
	return func() (types.Datum, error) {
		if err := args.evalInto(values); err != nil || strict && types.HasNull(values) {
			return types.Null, err
		}
		return code.Nary(run.Functions, values)
	}
}

func evalPair(left, right *Expr) (a, b types.Datum, err error) {
	if a, err = left.Eval(); err == nil {
		b, err = right.Eval()
	}
	return a, b, err
}

func (c *Compiler) caseOf(e *plan.Case) computation {
	type branch struct{ condition, result Expr }
	branches := make([]branch, len(e.Whens))
	for i, when := range e.Whens {
		branches[i] = branch{c.Expr(when.Condition), c.Expr(when.Result)}
	}
	otherwise := c.Expr(e.Else)
	return func() (types.Datum, error) {
		for i := range branches {
			if taken, err := branches[i].condition.holds(); err != nil {
				return types.Null, err
			} else if taken {
				return branches[i].result.Eval()
			}
		}
		return otherwise.Eval()
	}
}

func (c *Compiler) coalesce(e *plan.Coalesce) computation {
	args := c.exprs(e.Args)
	return func() (types.Datum, error) {
		for i := range args {
			if value, err := args[i].Eval(); err != nil || !value.IsNull() {
				return value, err
			}
		}
		return types.Null, nil
	}
}

func (c *Compiler) extremum(e *plan.Extremum) computation {
	args, compare, better := c.exprs(e.Args), e.Type.Comparator(), acceptedBy(plan.Greater)
	if e.Least {
		better = acceptedBy(plan.Less)
	}
	return func() (types.Datum, error) {
		var best types.Datum
		for i := range args {
			value, err := args[i].Eval()
			if err != nil {
				return types.Null, err
			}
			if !value.IsNull() && (best.IsNull() || better.accepts(compare(value, best))) {
				best = value
			}
		}
		return best, nil
	}
}

func (c *Compiler) let(e *plan.Let) computation {
	register, value, body := c.Register(e.Column), c.Expr(e.Value), c.Expr(e.Body)
	return func() (_ types.Datum, err error) {
		if *register, err = value.Eval(); err != nil {
			return types.Null, err
		}
		return body.Eval()
	}
}

func (c *Compiler) array(e *plan.Array) computation {
	elements := c.exprs(e.Elements)
	return func() (types.Datum, error) {
		values := make([]types.Datum, len(elements))
		if err := elements.evalInto(values); err != nil {
			return types.Null, err
		}
		if err := types.CheckElements(values); err != nil {
			return types.Null, err
		}
		if e.Nested {
			return types.StackArrays(values)
		}
		return types.NewArray(values), nil
	}
}

func (c *Compiler) row(e *plan.Row) computation {
	fields := c.exprs(e.Fields)
	return func() (types.Datum, error) {
		values := make([]types.Datum, len(fields))
		if err := fields.evalInto(values); err != nil {
			return types.Null, err
		}
		return types.NewRow(values), types.CheckRoom(types.SizeOf(values))
	}
}

func (c *Compiler) field(e *plan.Field) computation {
	arg := c.Expr(e.Arg)
	return func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil || value.IsNull() || e.Index >= len(value.Row()) {
			return types.Null, err
		}
		return value.Row()[e.Index], nil
	}
}

func (c *Compiler) domainCheck(e *plan.DomainCheck) computation {
	arg, register := c.Expr(e.Arg), c.Register(e.Value)
	conditions := make(exprList, len(e.Checks))
	for i, check := range e.Checks {
		conditions[i] = c.Expr(check.Condition)
	}
	return func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil {
			return types.Null, err
		}
		if e.NotNull && value.IsNull() {
			return types.Null, sqlerr.New(sqlerr.NotNullViolation, "domain %s does not allow null values", e.Type)
		}
		*register = value
		for i := range conditions {
			if verdict, err := conditions[i].Eval(); err != nil {
				return types.Null, err
			} else if !verdict.IsNull() && !verdict.Bool() {
				name := e.Checks[i].Name
				failure := sqlerr.New(sqlerr.CheckViolation, `value for domain %s violates check constraint "%s"`, e.Type, name)
				failure.Constraint = name
				return types.Null, failure
			}
		}
		return value, nil
	}
}
