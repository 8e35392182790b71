// Package client runs transactions against the heads of replica sets.
//
// A [Client] owns what outlives a transaction: the configuration, the requests and commits that
// await an answer, and the heartbeats. It is a state machine, fed by Deliver, Tick and Configure. A
// [Txn] is straight-line code over it: a read set, a write buffer and a snapshot.
//
// Neither has a goroutine, a clock or a socket. Sending and blocking go through an [Env], so the
// simulator runs this very code, with each transaction as a coroutine. Package acyclic documents
// the behaviour of the exported methods.
package client
