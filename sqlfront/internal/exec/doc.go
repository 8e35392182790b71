// Package exec compiles a plan into closures and pull operators, and runs them.
//
// # Registers
//
// Each plan.Column has one register. An operator's Next writes the registers of
// its output columns, and expressions read them, so that a row is never copied
// on its way up and a correlated subquery needs no parameters. An operator may
// rely on its own registers being, at each Next, as it left them: one that
// replays stored rows restores the last row that it pulled before it pulls again.
//
// # Sharing
//
// A compiled tree holds the state of one run. A [Program] keeps the trees that
// are idle, and compiles another only when all are in use.
//
// # Memory
//
// An operator keeps rows in memory up to [Env.WorkMemory], and a run up to about
// four times that. The rest go to unnamed temporary files. Sorts merge runs from
// there. A hash join whose order is free splits both its sides into partitions.
// Other hash tables keep only their index in memory, so that they yield rows in
// the same order either way.
package exec
