// Command hits is the program of the getting-started page. It counts its runs in ./data.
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
	defer func() { _ = db.Close() }() // each commit is already on disk

	if _, err := db.Exec(`CREATE TABLE IF NOT EXISTS page (url text PRIMARY KEY, hits int NOT NULL)`); err != nil {
		log.Fatal(err)
	}
	var hits int
	err = db.QueryRow(`INSERT INTO page VALUES ($1, 1)
		ON CONFLICT (url) DO UPDATE SET hits = page.hits + 1 RETURNING hits`, "/").Scan(&hits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("hits:", hits)
}
