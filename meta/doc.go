// Package meta is the coordinator: it decides which nodes belong to a cluster
// and where each key lives, and publishes that as numbered configurations.
//
// A [Config] is immutable. Every change derives the next one from the current
// one, and a [Group] admits only one configuration for each number.
//
// The [Coordinator] holds the policy and performs no I/O: reports and ticks go
// in, and the next configuration comes out. A simulator drives it directly.
//
// The coordinator is off the data path. Nodes go on committing under the
// configuration that they hold for as long as it has no quorum.
//
// Package acyclic runs all of this. An application needs only [NodeID], [SetID]
// and [Bound], which appear in a cluster's status.
package meta
