// Package sqlerr defines the error that every SQL statement fails with: a
// PostgreSQL SQLSTATE, the cause, and the objects involved.
package sqlerr

import (
	"errors"
	"fmt"
)

// Error is a failure or a notice, with the fields of PostgreSQL's ErrorResponse.
type Error struct {
	Code    Code
	Message string
	Detail  string
	Hint    string

	// Position counts characters of the statement's text from 1; 0 means none.
	Position int

	Schema     string
	Table      string
	Column     string
	Constraint string

	// Where says how far the statement had got, such as the line of a COPY.
	Where string
	// Routine is what PostgreSQL calls the source of the error. Some clients
	// look at it to learn that they must prepare a statement again.
	Routine string

	// Cause is the underlying error, if any, for errors.Is and errors.As.
	Cause error
}

// New returns an error with the given code. The arguments are those of fmt.Sprintf.
func New(code Code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Unsupported refuses a feature by its name.
func Unsupported(format string, args ...any) *Error {
	return New(FeatureNotSupported, "%s is not supported", fmt.Sprintf(format, args...))
}

// Error returns the message and the SQLSTATE.
func (e *Error) Error() string {
	if e.Position > 0 {
		return fmt.Sprintf("%s at character %d (SQLSTATE %s)", e.Message, e.Position, e.Code)
	}
	return fmt.Sprintf("%s (SQLSTATE %s)", e.Message, e.Code)
}

// SQLState returns the five-character code, as pgx's and lib/pq's errors do.
func (e *Error) SQLState() string { return string(e.Code) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// WithDetail sets the detail and returns e.
func (e *Error) WithDetail(format string, args ...any) *Error {
	e.Detail = fmt.Sprintf(format, args...)
	return e
}

// WithHint sets the hint and returns e.
func (e *Error) WithHint(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

// CodeOf returns the code of the first *Error in err's chain, or "".
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return ""
}
