// Package catalog stores the definitions of SQL objects and resolves names to
// them.
//
// A definition is a descriptor: a [Database], [Namespace], [Table], [Type] or [Role].
// Descriptors are rows of system schemas, so DDL is as transactional as any
// write. They are immutable once stored: to change one, clone it and put the
// clone.
//
// A [Catalog] caches descriptors for all the sessions of a process. Nothing
// tells the cache of another node's DDL. Instead a [Resolver] makes its
// transaction expect the version of each descriptor that it hands out, and the
// nodes that hold the object's data check that version with every read and
// write. Ordinary transactions therefore never visit the catalog's partition.
package catalog
