// Package differential compares WarpSQL with a real PostgreSQL on seeded random
// statements: their column types, rows, command tags and error codes must be equal.
//
// A failure prints its seed. To replay one, or to try more:
//
//	go test ./differential -run /random -first 17 -seeds 1
package differential
