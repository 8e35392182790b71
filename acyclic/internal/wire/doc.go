// Package wire defines the messages of the acyclic transactions protocol and
// their encoding.
//
// A client sends requests to the head of a replica set (request.go) and commits
// along a chain of heads (commit.go). Nodes replicate, move partitions and look
// for deadlocks among themselves (peer.go). Any message may be lost, repeated
// or delayed, so whoever waits for an answer sends again.
//
// Within one process messages travel as they are. Nobody may change a message,
// or anything that it points to, once it is sent.
package wire
