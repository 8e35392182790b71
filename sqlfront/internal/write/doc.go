// Package write runs the plan nodes that change or lock rows, and upholds
// their tables' constraints.
//
// # Reserve, then write
//
// A statement finds its rows at its snapshot, reserves them in batches, and only
// then computes and buffers its writes. If it had to wait and what it read has
// changed meanwhile, the reservation fails with acyclic.ErrRerun and the session
// runs the statement again, now holding the rows.
//
// # Constraints are reads
//
// Nothing here locks for the sake of a constraint. A unique key is upheld by
// reading its absence, a reference by reading its parent's existence, and a
// parent's removal by reading its children's range. Validation does the rest.
package write
