// Package acyclic runs serializable transactions over keys and records, embedded or on a cluster.
//
// A [DB] comes from [Open], [OpenMemory], [Dial] or [Serve], and behaves the same in each case. A
// [Txn] reads at one snapshot and buffers its writes. Committing sends them along a chain of the
// replica sets that hold its keys, which validates the reads and orders the writes.
//
// Three things keep a hot key from causing aborts. Reads and writes name fields, and conflict only
// where those overlap. [Txn.Apply] changes a field without reading it, so such writes commute.
// [Txn.Reserve] queues behind other writers instead of racing them.
//
// [DB.Update], [DB.View], and Get, Scan, Put, Delete, Apply, Reserve and Begin on a [Txn] are all
// that an application needs. Statements, views and schema versions serve query engines.
package acyclic
