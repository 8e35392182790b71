// Package types defines SQL's types and values: how each is held in memory,
// compared, hashed, read and printed in PostgreSQL's text and binary formats,
// and stored as a kv value or key.
//
// A Datum does not know its SQL type. Plans are statically typed, so every
// operation that depends on the type is a method of *Type. Types and datums are
// immutable, and may be shared between goroutines.
package types
