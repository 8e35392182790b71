package driver_test

import (
	"math/rand/v2"
	"testing"
)

func BenchmarkPreparedRead(b *testing.B) {
	const rows = 10_000
	db := openAccounts(b)
	run(b, db, "INSERT INTO accounts SELECT n, 1000 FROM generate_series(3, $1::int) n", rows)
	read, err := db.Prepare("SELECT balance FROM accounts WHERE id = $1")
	b.ReportAllocs()
	for balance := 0; err == nil && b.Loop(); {
		err = read.QueryRow(1 + rand.IntN(rows)).Scan(&balance)
	}
	must(b, err)
}
