package docs_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"strings"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The examples without output are only compiled: most would open ./data or a fixed port.

func orExit(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// openShop returns a database with one item.
func openShop() *sql.DB {
	db, err := sql.Open("warpsql", ":memory:")
	orExit(err)
	_, err = db.Exec("CREATE TABLE item (id int PRIMARY KEY, name text); INSERT INTO item VALUES (1, 'rope')")
	orExit(err)
	return db
}

func Example_cluster() {
	db, err := sql.Open("warpsql", "warpsql://127.0.0.1:7433,127.0.0.1:7434/postgres")
	orExit(err)
	defer db.Close()
}

func Example_logger() {
	connector, err := driver.Driver{Logger: slog.Default(), SlowStatement: time.Second}.OpenConnector("./data")
	orExit(err)
	db := sql.OpenDB(connector)
	defer db.Close()
}

func Example_server() {
	ctx := context.Background()
	db, err := acyclic.Open("./data", acyclic.Options{})
	orExit(err)
	defer db.Close()
	engine, err := sqlfront.NewEngine(ctx, db, sqlfront.Options{})
	orExit(err)
	defer engine.Close()
	server, err := pgwire.Listen("127.0.0.1:5433", engine, pgwire.Options{})
	orExit(err)
	defer server.Close()
}

func Example_arrayArgument() {
	db := openShop()
	defer db.Close()
	rows, err := db.Query("SELECT name FROM item WHERE id = ANY($1)", []int{1, 2, 3})
	orExit(err)
	for name := ""; rows.Next(); fmt.Println(name) {
		orExit(rows.Scan(&name))
	}
	orExit(rows.Err())
	// Output: rope
}

func Example_retries() {
	ctx, db := context.Background(), openShop()
	defer db.Close()
	err := driver.RunTransaction(ctx, db, nil, func(tx *sql.Tx) error {
		_, err := tx.Exec("DELETE FROM item")
		return err
	})
	orExit(err)
}

func Example_errors() {
	db := openShop()
	defer db.Close()
	_, err := db.Exec("INSERT INTO item VALUES (1, 'twine')")
	if failure, ok := errors.AsType[*sqlerr.Error](err); ok && failure.Code == sqlerr.UniqueViolation {
		log.Println("taken:", failure.Constraint)
	}
}

func Example_copyAndListen() {
	ctx, db, file := context.Background(), openShop(), strings.NewReader("id,name\n2,twine\n")
	defer db.Close()
	_, err := db.Exec("COPY item FROM STDIN (FORMAT csv, HEADER)", file)
	orExit(err)

	conn, err := db.Conn(ctx)
	orExit(err)
	defer conn.Close()
	_, err = conn.ExecContext(ctx, "LISTEN jobs")
	orExit(err)
	_, err = db.Exec("SELECT pg_notify('jobs', name) FROM item WHERE id = 2")
	orExit(err)
	notification, err := driver.WaitForNotification(ctx, conn)
	orExit(err)
	fmt.Println(notification.Payload)
	// Output: twine
}

func Example_embedded() {
	db, err := sql.Open("warpsql", "./data")
	orExit(err)
	defer db.Close()
	_, err = db.Exec("UPDATE account SET balance = balance + $1 WHERE id = $2", 5, 42)
	orExit(err)
}

func Example_keyValue() {
	const accounts, balance = 1 << 31, 0
	ctx := context.Background()
	db, err := acyclic.Open("./data", acyclic.Options{})
	orExit(err)
	defer db.Close()

	err = db.Update(ctx, func(txn *acyclic.Txn) error {
		return txn.Put(accounts, kv.Key("ann"), kv.NewRecord(kv.Int(100)))
	})
	orExit(err)
	err = db.View(func(txn *acyclic.Txn) error {
		record, err := txn.Get(ctx, accounts, kv.Key("ann"), acyclic.ReadOptions{})
		value, _ := record.Get(balance)
		fmt.Println(value.Int())
		return err
	})
	orExit(err)
}
