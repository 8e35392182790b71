// Package driver registers WarpSQL with database/sql, under the name "warpsql".
//
//	db, err := sql.Open("warpsql", "./data")                       // embedded
//	db, err := sql.Open("warpsql", ":memory:")                     // embedded, not stored
//	db, err := sql.Open("warpsql", "./data?listen=127.0.0.1:5433") // and open to psql
//	db, err := sql.Open("warpsql", "warpsql://host1:7433,host2:7433/postgres")
//
// Statements are in PostgreSQL's dialect, with parameters $1, $2 and so on.
// Every transaction is serializable. Errors are *sqlerr.Error, whose SQLState
// method gives PostgreSQL's code. [RunTransaction] retries the few
// transactions that lose a true race.
package driver
