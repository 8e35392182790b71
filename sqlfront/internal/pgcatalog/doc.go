// Package pgcatalog presents the catalog as PostgreSQL does: the virtual tables
// of pg_catalog and information_schema, the functions that describe objects, and
// the names behind the reg* types.
//
// The ordinary planner runs the tables. Each computes its rows from descriptors
// when it is read, and says which of its columns lead to one: given a value for
// such a column, it reads that descriptor alone.
package pgcatalog
