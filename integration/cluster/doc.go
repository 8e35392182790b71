// Package cluster tests clusters of real warpsql processes, and what survives
// their failures.
//
// By default the tests run under a small load of bank transfers. With -faults
// they all run, under TPC-C as well, and failover is timed.
package cluster
