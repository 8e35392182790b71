// Package psql tests that PostgreSQL's own tools, psql and pg_dump, see the same
// in WarpSQL as in PostgreSQL.
package psql
