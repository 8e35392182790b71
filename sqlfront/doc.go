// Package sqlfront runs SQL on an acyclic database: it parses, plans and
// executes statements, and keeps the catalog. Most programs reach it through
// package driver or package pgwire, which are both built on this API.
//
// An [Engine] serves one database and is safe for concurrent use. Each client
// gets a [Session], which one goroutine uses at a time. A session runs text
// through [Session.Query], or a prepared [Statement] through
// [Session.Execute]; either way the answer is a [Rows].
//
// Every error is a *sqlerr.Error, with PostgreSQL's SQLSTATE.
package sqlfront
