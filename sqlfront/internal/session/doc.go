// Package session runs one client's statements and transactions. It is where
// the other packages of the SQL front end meet.
//
// Text is parsed once, and planned once for each set of objects that its names
// resolve to; an [Engine] keeps both for all its sessions. A [Portal] is one run
// of a statement. It holds its first rows back, and all rows if the statement
// writes or locks, and while the client has seen nothing the statement can run
// again unnoticed: within its transaction after a conflict or a schema change,
// or in a new one if the transaction had done nothing before it.
package session
