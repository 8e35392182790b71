// Package plan defines typed expressions and the tree of operators that a
// statement is bound to, optimized as and compiled from.
//
// # Columns
//
// Every value that an operator produces is a [Column], with an id that is
// unique in its statement. An expression reads a column by holding it, wherever
// in the tree it was produced: there are no row positions and no nesting
// levels. So a correlated subquery, a LATERAL item and the inner side of a
// lookup join are all simply trees that read columns which they do not produce.
//
// # Ownership
//
// Expressions are immutable and may be shared, except that a [Subquery] must
// appear only once, as it holds nodes: use a [Let] to mention its value twice.
// Nodes belong to one tree, and the optimizer changes them in place.
//
// # Logical and physical
//
// The binder leaves the fields marked "set by the optimizer" at their zero
// values, with which every node is correct, if slow.
package plan
