// Package jsonb parses, prints, queries and changes JSON documents.
package jsonb

// Value is an immutable JSON value.
type Value struct{}

// Size estimates the bytes of memory that v holds.
func (v Value) Size() int { return 0 }
