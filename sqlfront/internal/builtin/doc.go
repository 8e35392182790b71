// Package builtin holds the tables of casts, operators and functions, with
// their implementations. The binder chooses among a name's overloads, the
// executor binds the chosen one to its argument types, and pg_catalog lists them.
package builtin
