package builtin

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Atomic builds the operation that equals an assignment with these operands.
// It reports false if there is none for them.
type Atomic func(ctx *Context, operands []types.Datum) (op kv.Op, ok bool)

// AtomicCall returns the atomic form of assigning f's result to a column that
// is also its argument at position.
func AtomicCall(f *Function, column *types.Type, position int) (Atomic, bool) { return nil, false }

// AtomicExtremum is AtomicCall for LEAST or GREATEST of a column and one operand.
func AtomicExtremum(least bool, column *types.Type) (Atomic, bool) { return nil, false }
