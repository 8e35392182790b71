package acyclic_test

import (
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

const benchmarkRows = 10_000

// benchmark runs a transaction again and again on a table in memory, as a query engine would.
func benchmark(b *testing.B, run func(txn *acyclic.Txn, key func() kv.Key) error) {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer db.Close()
	var next int64
	var buffer kv.Key
	key := func() kv.Key {
		next = (next + 1) % benchmarkRows
		buffer = buffer[:0].AppendInt(next, kv.Order{})
		return buffer
	}
	schemas := []kv.SchemaID{table}
	transact := func(run func(*acyclic.Txn, func() kv.Key) error) {
		txn := db.Begin(acyclic.TxnOptions{})
		txn.ExpectVersion(0, schemas...)
		if err := run(txn, key); err != nil {
			b.Fatal(err)
		}
		if err := txn.Commit(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
	transact(putAll)
	b.ReportAllocs()
	for b.Loop() {
		transact(run)
	}
}

func putAll(txn *acyclic.Txn, key func() kv.Key) (err error) {
	record := kv.NewRecord(kv.Int(0), kv.String("some text of an everyday length"), kv.Decimal(1999, 2))
	for i := 0; i < benchmarkRows && err == nil; i++ {
		err = txn.Put(table, key(), record)
	}
	return err
}

func BenchmarkPutAll(b *testing.B) { benchmark(b, putAll) }

func BenchmarkGet(b *testing.B) {
	benchmark(b, func(txn *acyclic.Txn, key func() kv.Key) error {
		_, err := txn.Get(b.Context(), table, key(), acyclic.ReadOptions{})
		return err
	})
}

func BenchmarkTransfer(b *testing.B) {
	benchmark(b, func(txn *acyclic.Txn, key func() kv.Key) (err error) {
		for amount := int64(-1); amount <= 1 && err == nil; amount += 2 {
			keys := []kv.Key{key()}
			if _, err = txn.Reserve(b.Context(), table, keys, acyclic.ReserveOptions{Commuting: true, Fields: kv.Existence}); err == nil {
				err = txn.Apply(b.Context(), table, keys[0], kv.Op{Kind: kv.OpAdd, Operand: kv.Int(amount)})
			}
		}
		return err
	})
}

func BenchmarkScanAll(b *testing.B) {
	benchmark(b, func(txn *acyclic.Txn, _ func() kv.Key) error {
		cursor := txn.Scan(table, kv.Span{}, acyclic.ScanOptions{})
		for cursor.Next(b.Context()) {
			cursor.Record().Get(2)
		}
		return cursor.Err()
	})
}
