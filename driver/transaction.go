package driver

import (
	"context"
	"database/sql"
	"errors"
	"math/rand/v2"
	"reflect"
	"time"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	maxAttempts  = 50
	firstBackoff = time.Millisecond
	maxBackoff   = 250 * time.Millisecond
)

// RunTransaction runs work in a transaction, which it commits if work returns
// nil and rolls back otherwise. After a serialization failure (40001) or a
// deadlock (40P01) it waits a little and starts again, until ctx ends or 50
// attempts have failed. It never retries an unknown outcome (40003).
//
// work may run more than once, so it should change nothing outside the
// transaction, and must return the errors of its statements.
func RunTransaction(ctx context.Context, db *sql.DB, options *sql.TxOptions, work func(*sql.Tx) error) error {
	backoff := firstBackoff
	for attempt := 1; ; attempt++ {
		err := runOnce(ctx, db, options, work)
		if !isRetryable(err) || attempt == maxAttempts {
			return err
		}
		select {
		case <-time.After(rand.N(backoff)):
			backoff = min(2*backoff, maxBackoff)
		case <-ctx.Done():
			return errors.Join(ctx.Err(), err)
		}
	}
}

func runOnce(ctx context.Context, db *sql.DB, options *sql.TxOptions, work func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	// This also covers a panic in work, and does nothing after Commit.
	defer func() { _ = tx.Rollback() }()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}

func isRetryable(err error) bool {
	code := sqlState(err)
	return code == sqlerr.SerializationFailure || code == sqlerr.DeadlockDetected
}

// sqlState goes by the form of an error, not its type, so as to link no other
// driver. Ours, pgx's and lib/pq's have a method; MySQL's has a field.
func sqlState(err error) sqlerr.Code {
	var failure interface{ SQLState() string }
	if errors.As(err, &failure) {
		return sqlerr.Code(failure.SQLState())
	}
	for ; err != nil; err = errors.Unwrap(err) {
		if value := reflect.Indirect(reflect.ValueOf(err)); value.Kind() == reflect.Struct {
			if field := value.FieldByName("SQLState"); field.IsValid() {
				code, _ := field.Interface().([5]byte)
				return sqlerr.Code(code[:])
			}
		}
	}
	return ""
}
