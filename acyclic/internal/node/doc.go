// Package node is the storage node: a state machine without goroutines, clocks or sockets.
//
// Its caller feeds it messages (Step), time (Tick), configurations (Configure)
// and finished syncs (Synced), one call at a time, and after one or several of
// those calls takes the resulting work from Drain. The node reads its disk and
// writes to it directly, but never waits for a sync. Given the same inputs it
// gives the same outputs, which is what lets a seed replay a simulation.
//
// A node holds a replica of some sets, and is the head of some of those. The
// head does all the thinking. To follow a transaction, read in this order:
//
//	request.go, read.go, scan.go   reads at a snapshot
//	fetch.go, sequel.go            reading from disk without holding up the node
//	reserve.go                     reservations, and reads of the newest version
//	admit.go                       the forward pass: validate, wait, order
//	chain.go, apply.go             preparing, deciding and the backward pass
//	outbox.go                      nothing leaves before what it rests on is stable
//	clients.go                     decisions, pins and clients that die
//	takeover.go, clock.go          becoming head, and the ceiling on tokens
//	export.go, import.go           moving a partition
//
// docs/protocol.md has the diagrams and the argument for safety.
package node
