// Embedder is the smallest program that embeds WarpSQL, for measuring its footprint.
//
//	embedder DSN QUERY
//
// It prints the seconds from sql.Open to the query's answer, and then idles until it is interrupted.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"time"

	_ "github.com/warpsql/warpsql/driver"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: embedder DSN QUERY")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(dsn, query string) error {
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	start := time.Now()
	db, err := sql.Open("warpsql", dsn)
	if err != nil {
		return err
	}
	var answer string
	if err = db.QueryRow(query).Scan(&answer); err == nil {
		fmt.Println(time.Since(start).Seconds())
		<-interrupted.Done()
	}
	return errors.Join(err, db.Close())
}
