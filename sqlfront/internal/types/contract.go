package types

import "github.com/warpsql/warpsql/sqlfront/sqlerr"

// Parse reads a value in the text format and applies t's modifier as an assignment does.
// The result may share text's memory.
func (t *Type) Parse(env *Env, text string) (Datum, error) { return Null, sqlerr.Unsupported("input") }

// AppendText appends the text format of d, which is not NULL.
func (t *Type) AppendText(env *Env, buffer []byte, d Datum) []byte { return buffer }

// Format returns the text format of d, or "null" for NULL, as error messages print it.
func (t *Type) Format(env *Env, d Datum) string { return "" }

// ParseBinary reads a value in the binary format. It copies what it keeps of data.
func (t *Type) ParseBinary(data []byte) (Datum, error) { return Null, sqlerr.Unsupported("input") }

// AppendBinary appends the binary format of d, which is not NULL.
func (t *Type) AppendBinary(buffer []byte, d Datum) []byte { return buffer }

// Compare orders two values of t's family. NULL equals NULL and sorts last.
func (t *Type) Compare(a, b Datum) int { return 0 }

// Comparator returns Compare specialised for t, for values that are not NULL.
func (t *Type) Comparator() func(a, b Datum) int { return t.Compare }

// Comparable reports whether t has equality and an order; json has neither.
func (t *Type) Comparable() bool { return true }

// Hash mixes d, which may be NULL, into seed. Values that Compare equal hash
// alike. Hashes differ between processes.
func (t *Type) Hash(seed uint64, d Datum) uint64 { return seed }

// AppendIdentity appends bytes that are equal exactly when the values Compare
// equal, NULL included. Concatenated, they make a map key for a row.
func (t *Type) AppendIdentity(buffer []byte, d Datum) []byte { return buffer }

// Constrain applies t's modifier to d: it rounds, pads, or fails. An explicit
// cast truncates text that an assignment refuses.
func (t *Type) Constrain(d Datum, explicit bool) (Datum, error) { return d, nil }

// WithModifiers returns t with the modifiers that the grammar gives, as in
// numeric(10, 2). An interval's are its field mask and its precision.
func (t *Type) WithModifiers(modifiers ...int32) (*Type, error) { return t, nil }

// Modifiers is the inverse of WithModifiers. It is empty if t has no modifier.
func (t *Type) Modifiers() []int32 { return nil }

// String spells t as error messages do, without its modifier: "character varying".
func (t *Type) String() string { return t.Name }

// SQL spells t as format_type does, with its modifier: "character varying(20)[]".
// A user's type is quoted and unqualified.
func (t *Type) SQL() string { return t.Name }

// ToGo returns d as a database/sql driver value: nil, bool, int64, float64,
// time.Time, a fresh []byte for bytea, json and jsonb, or else the text format as a string.
func (t *Type) ToGo(env *Env, d Datum) any { return nil }

// FromGo converts a driver value, or a slice of them, to type t.
func (t *Type) FromGo(env *Env, value any) (Datum, error) { return Null, sqlerr.Unsupported("input") }

// QuoteIdentifier quotes name if it needs quotes, as quote_ident does.
func QuoteIdentifier(name string) string { return name }

// QuoteLiteral returns text as a string constant, as quote_literal does.
func QuoteLiteral(text string) string { return text }
