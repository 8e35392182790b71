package session

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Argument is the value of a parameter, as the client gave it. Its zero value is NULL.
type Argument struct {
	value  any
	data   []byte
	binary bool
}

// TextArgument is a value in the text format, or NULL for nil.
func TextArgument(text []byte) Argument { return Argument{data: text} }

// BinaryArgument is a value in the binary format, or NULL for nil.
func BinaryArgument(data []byte) Argument { return Argument{data: data, binary: true} }

// GoArgument is a value of a database/sql driver, or a slice of those.
func GoArgument(value any) Argument { return Argument{value: value} }

func (a *Argument) convert(env *types.Env, t *types.Type) (types.Datum, error) {
	switch {
	case a.value != nil:
		return t.FromGo(env, a.value)
	case a.data == nil:
		return types.Null, nil
	case a.binary:
		return t.ParseBinary(a.data)
	}
	return t.Parse(env, string(a.data))
}

func checkArgumentCount(given, wanted int) error {
	if given != wanted {
		return sqlerr.New(sqlerr.ProtocolViolation, "bind message supplies %d parameters, but prepared statement requires %d", given, wanted)
	}
	return nil
}

func (p *Portal) convertArguments(parameters []*types.Type, arguments []Argument) ([]types.Datum, error) {
	if len(arguments) == 0 && len(parameters) > 0 {
		return nil, sqlerr.New(sqlerr.UndefinedParameter, "there is no parameter $1")
	}
	if err := checkArgumentCount(len(arguments), len(parameters)); err != nil {
		return nil, err
	}
	p.converted = slices.Grow(p.converted[:0], len(arguments))
	for i := range arguments {
		value, err := arguments[i].convert(&p.session.functions.Env, parameters[i])
		if err != nil {
			return nil, err
		}
		p.converted = append(p.converted, value)
	}
	return p.converted, nil
}

// keepArguments converts arguments at once, unless that takes the catalog. It
// then keeps a copy for when the statement runs.
func (p *Portal) keepArguments(parameters []*types.Type, arguments []Argument) (err error) {
	if err := checkArgumentCount(len(arguments), len(parameters)); err != nil {
		return err
	}
	if !slices.ContainsFunc(parameters, usesCatalog) {
		p.session.ensureTransaction()
		p.parameters, err = p.convertArguments(parameters, arguments)
		return err
	}
	p.arguments = slices.Clone(arguments)
	for i := range p.arguments {
		p.arguments[i].data = bytes.Clone(arguments[i].data)
	}
	return nil
}

// parametersFor returns the values of the parameters under a plan.
func (p *Portal) parametersFor(plan *compiled) ([]types.Datum, error) {
	if p.parameters != nil {
		return p.parameters, nil
	}
	return p.convertArguments(plan.parameters, p.arguments)
}
