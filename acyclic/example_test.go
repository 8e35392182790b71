package acyclic_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"os"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// An application numbers its own schemas and fields.
const accounts kv.SchemaID = 1 << 31

const (
	balance kv.Field = iota
	history
)

func orExit(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// openBank returns a database in which ann and bob have 100 each.
func openBank(ctx context.Context) *acyclic.DB {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	orExit(err)
	orExit(db.Update(ctx, func(txn *acyclic.Txn) error {
		opening := kv.NewRecord(kv.Int(100), kv.List())
		return errors.Join(txn.Put(accounts, kv.Key("ann"), opening), txn.Put(accounts, kv.Key("bob"), opening))
	}))
	return db
}

func printBank(ctx context.Context, db *acyclic.DB) {
	orExit(db.View(func(txn *acyclic.Txn) error {
		cursor := txn.Scan(accounts, kv.Span{}, acyclic.ScanOptions{})
		for cursor.Next(ctx) {
			fmt.Println(cursor.Key(), cursor.Record())
		}
		return cursor.Err()
	}))
}

func Example() {
	ctx := context.Background()
	db, err := acyclic.OpenMemory(acyclic.Options{}) // or acyclic.Open("./data", …)
	orExit(err)
	defer db.Close()

	orExit(db.Update(ctx, func(txn *acyclic.Txn) error {
		return txn.Put(accounts, kv.Key("ann"), kv.NewRecord(kv.Int(100)))
	}))
	orExit(db.View(func(txn *acyclic.Txn) error {
		record, err := txn.Get(ctx, accounts, kv.Key("ann"), acyclic.ReadOptions{})
		value, _ := record.Get(balance)
		fmt.Println(value.Int())
		return err
	}))
	// Output: 100
}

// Transfers that only apply operations never conflict with each other, yet cannot overdraw.
func ExampleTxn_Apply() {
	ctx := context.Background()
	db := openBank(ctx)
	defer db.Close()

	post := func(txn *acyclic.Txn, account string, amount int64) error {
		return txn.Apply(ctx, accounts, kv.Key(account),
			kv.Op{Kind: kv.OpAdd, Field: balance, Operand: kv.Int(amount), Bounds: &kv.Bounds{Min: kv.Int(0)}},
			kv.Op{Kind: kv.OpAppend, Field: history, Operand: kv.List(kv.Int(amount))})
	}
	for range 2 {
		err := db.Update(ctx, func(txn *acyclic.Txn) error {
			return errors.Join(post(txn, "ann", -70), post(txn, "bob", 70))
		})
		fmt.Println("overdrawn:", errors.Is(err, kv.ErrOutOfRange))
	}
	printBank(ctx, db)
	// Output:
	// overdrawn: false
	// overdrawn: true
	// "ann" {0: 30, 1: [-70]}
	// "bob" {0: 170, 1: [70]}
}

// Where the new value depends on the old, a reservation makes writers queue instead of abort.
func ExampleTxn_Reserve() {
	ctx := context.Background()
	db := openBank(ctx)
	defer db.Close()

	orExit(db.Update(ctx, func(txn *acyclic.Txn) error {
		reserved, err := txn.Reserve(ctx, accounts, []kv.Key{kv.Key("ann")}, acyclic.ReserveOptions{})
		if err != nil {
			return err
		}
		old, _ := reserved[0].Record.Get(balance)
		return txn.Apply(ctx, accounts, kv.Key("ann"), kv.Op{Kind: kv.OpSet, Field: balance, Operand: kv.Int(old.Int() * 2)})
	}))
	printBank(ctx, db)
	// Output:
	// "ann" {0: 200, 1: []}
	// "bob" {0: 100, 1: []}
}

// Keys built as tuples sort element by element, so a prefix selects a range.
func ExampleTxn_Scan() {
	ctx := context.Background()
	db := openBank(ctx)
	defer db.Close()

	const payments = accounts + 1
	of := func(account string) kv.Key { return kv.Key{}.AppendString(account, kv.Order{}) }
	txn := db.Begin(acyclic.TxnOptions{})
	defer txn.Rollback()
	for day, account := range []string{"ann", "bob", "ann"} {
		orExit(txn.Put(payments, of(account).AppendInt(int64(day), kv.Order{Descending: true}), kv.NewRecord()))
	}
	cursor := txn.Scan(payments, kv.PrefixSpan(of("ann")), acyclic.ScanOptions{})
	for cursor.Next(ctx) {
		fmt.Println(cursor.Key())
	}
	orExit(cursor.Err())
	// Output:
	// ("ann", 2)
	// ("ann", 0)
}

// A nested transaction fails or is undone by itself.
func ExampleTxn_Begin() {
	ctx := context.Background()
	db := openBank(ctx)
	defer db.Close()

	orExit(db.Update(ctx, func(txn *acyclic.Txn) error {
		regretted := txn.Begin()
		orExit(regretted.Delete(accounts, kv.Key("ann")))
		regretted.Rollback()

		kept := txn.Begin()
		orExit(kept.Delete(accounts, kv.Key("bob")))
		return kept.Commit(ctx)
	}))
	printBank(ctx, db)
	// Output: "ann" {0: 100, 1: []}
}

// A program may be a node of a cluster, or dial one, and uses either as it would an embedded database.
func ExampleDial() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "node")
	orExit(err)
	defer func() { orExit(os.RemoveAll(dir)) }()
	address := freeLoopbackAddress()

	node, err := acyclic.Serve(ctx, dir, acyclic.ClusterOptions{Peer: address, Replicas: 1}, acyclic.Options{})
	orExit(err)
	defer node.Close()
	remote, err := acyclic.Dial(ctx, []string{address}, acyclic.Options{})
	orExit(err)
	defer remote.Close()

	orExit(remote.Update(ctx, func(txn *acyclic.Txn) error {
		return txn.Put(accounts, kv.Key("ann"), kv.NewRecord(kv.Int(100)))
	}))
	printBank(ctx, node)
	// Output: "ann" {0: 100}
}

func freeLoopbackAddress() string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	orExit(err)
	defer listener.Close()
	return listener.Addr().String()
}
