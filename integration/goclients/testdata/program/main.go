// Visits counts its own runs in the directory "data".
package main

import (
	"database/sql"
	"fmt"
	"log"

	_ "github.com/warpsql/warpsql/driver"
)

func main() {
	db, err := sql.Open("warpsql", "./data")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()
	var count int
	var clock string
	err = db.QueryRow(`
		CREATE TABLE IF NOT EXISTS visits (id serial PRIMARY KEY, at timestamptz);
		INSERT INTO visits (at) VALUES ('2024-01-01 00:00Z') RETURNING id, to_char(at AT TIME ZONE 'Asia/Tokyo', 'HH24:MI')`).
		Scan(&count, &clock)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("visit", count, "at", clock)
}
