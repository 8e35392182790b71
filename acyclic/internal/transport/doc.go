// Package transport carries bytes between the processes of a cluster.
//
// Two processes share one TCP connection, multiplexed by yamux. It carries
// messages, on a long-lived stream for each [Lane] and direction, and streams
// that raft opens for itself. Messages on a lane arrive in order or not at all:
// a lost connection or a full queue drops them, and senders retransmit.
//
// A process that is not a member, such as a node about to join or the status
// command, makes a [Call]: one request and one response on a connection of its own.
//
// Every connection begins with TLS if there is a [Secret], and then a handshake
// that checks the protocol version, the cluster and the node that was meant.
package transport
