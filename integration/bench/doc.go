// Package bench measures WarpSQL beside SQLite and PostgreSQL, on the same work
// at equal durability. `make bench` runs it and rewrites docs/performance.md's table.
package bench
