package adapter

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strconv"
	"time"
)

// maxArrayDimensions is PostgreSQL's limit. It also stops at a slice that holds itself.
const maxArrayDimensions = 6

// CheckNamedValue widens what database/sql accepts with slices, which become
// arrays, large unsigned integers, and the stream of a COPY.
func (c *connection) CheckNamedValue(argument *driver.NamedValue) (err error) {
	if argument.Name != "" {
		return errors.New("warpsql: named arguments are not supported")
	}
	switch value := argument.Value.(type) {
	case nil, bool, int64, float64, string, time.Time:
	case int:
		argument.Value = int64(value)
	case driver.Valuer:
		return driver.ErrSkip
	case io.Reader, io.Writer:
	default:
		if isPgxOption(value) {
			return driver.ErrRemoveArgument
		}
		argument.Value, err = convertArgument(value, 0)
	}
	return err
}

// isPgxOption recognises pgx's choice of wire protocol, which libraries written
// for pgx put among their arguments, and which means nothing without a wire.
// It goes by name so that pgx's client is not linked.
func isPgxOption(value any) bool {
	t := reflect.TypeOf(value)
	return t.Name() == "QueryExecMode" && t.PkgPath() == "github.com/jackc/pgx/v5"
}

func convertArgument(value any, depth int) (any, error) {
	if _, ok := value.(driver.Valuer); !ok {
		switch v := reflect.Indirect(reflect.ValueOf(value)); v.Kind() {
		case reflect.Slice, reflect.Array:
			return convertSequence(v, depth)
		case reflect.Uint, reflect.Uint64:
			if v.Uint() > math.MaxInt64 {
				return strconv.FormatUint(v.Uint(), 10), nil
			}
		}
	}
	return driver.DefaultParameterConverter.ConvertValue(value)
}

func convertSequence(v reflect.Value, depth int) (any, error) {
	isBytes := v.Type().Elem().Kind() == reflect.Uint8
	switch {
	case v.Kind() == reflect.Slice && v.IsNil():
		return nil, nil
	case isBytes && v.Kind() == reflect.Slice:
		return v.Bytes(), nil
	case isBytes:
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		return addressable.Bytes(), nil
	case depth == maxArrayDimensions:
		return nil, fmt.Errorf("an array may have at most %d dimensions", maxArrayDimensions)
	}
	elements := make([]any, v.Len())
	for i := range elements {
		var err error
		if elements[i], err = convertArgument(v.Index(i).Interface(), depth+1); err != nil {
			return nil, err
		}
	}
	return elements, nil
}
