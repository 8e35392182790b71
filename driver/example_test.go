package driver_test

import (
	"context"
	"database/sql"
	"fmt"
	"log"

	"github.com/warpsql/warpsql/driver"
)

func ExampleRunTransaction() {
	db, err := sql.Open("warpsql", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()
	if _, err := db.Exec(`CREATE TABLE doctors (name text PRIMARY KEY, on_call boolean);
		INSERT INTO doctors VALUES ('ada', true), ('bo', true)`); err != nil {
		log.Fatal(err)
	}

	// A doctor may leave only while another is on call, however many ask at once.
	for _, name := range []string{"ada", "bo"} {
		var onCall int
		err := driver.RunTransaction(context.Background(), db, nil, func(tx *sql.Tx) error {
			if err := tx.QueryRow("SELECT count(*) FROM doctors WHERE on_call").Scan(&onCall); err != nil || onCall < 2 {
				return err
			}
			_, err := tx.Exec("UPDATE doctors SET on_call = false WHERE name = $1", name)
			return err
		})
		fmt.Println(name, "may leave:", onCall > 1, err)
	}
	// Output:
	// ada may leave: true <nil>
	// bo may leave: false <nil>
}
