// Package kv defines what WarpSQL stores and keeps it on disk: ordered keys, typed values and
// their atomic operations, and a store with group commit. It knows nothing of the network.
//
// Data lives in schemas. Within a schema a [Key] names a [Record], which holds a [Value] under each
// of some small field numbers. A [Write] replaces a record, deletes it, or changes single fields
// with an [Op]. Keys, records and values are immutable once built, so they are shared freely.
//
// An application needs keys, values, records and operations. [Store], [Disk] and [Batch] are what
// package acyclic builds its nodes on.
package kv
