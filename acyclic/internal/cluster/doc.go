// Package cluster makes a hosted node a member of a cluster.
//
// It founds or joins, keeps the newest configuration on disk, exchanges
// heartbeats, measures partitions, and on the raft leader turns the
// coordinator's plans into proposals. Every member observes every heartbeat,
// so a new leader already knows who is silent, and any member can tell the status.
//
// A [Remote] is the same view from outside: a process that holds no data and
// sends its transactions straight to the members.
package cluster
