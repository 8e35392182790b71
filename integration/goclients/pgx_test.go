package goclients

import (
	"bytes"
	"errors"
	"net/netip"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
)

func pgxApplication(t *testing.T, url string) {
	ctx := t.Context()
	conn, err := pgx.Connect(ctx, url)
	must(t, err)
	defer conn.Close(ctx)
	check(t)(conn.Exec(ctx, `
		CREATE TYPE size AS ENUM ('small', 'large');
		CREATE TABLE sensors (id int PRIMARY KEY, name text UNIQUE, sizes size[] DEFAULT '{small,large}');
		CREATE TABLE readings (sensor int REFERENCES sensors, at timestamptz, value float8, PRIMARY KEY (sensor, at))`))
	pgxValues(t, conn)
	pgxBatches(t, conn)
	pgxCopy(t, conn)

	must(t, pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error {
		err := pgx.BeginFunc(ctx, tx, func(nested pgx.Tx) error {
			_, err := nested.Exec(ctx, "UPDATE sensors SET name = @name", pgx.NamedArgs{"name": "same"})
			return err
		})
		failure, _ := errors.AsType[*pgconn.PgError](err)
		equal(t, []string{failure.Code, failure.TableName, failure.ConstraintName, failure.Detail},
			[]string{"23505", "sensors", "sensors_name_key", "Key (name)=(same) already exists."})
		_, err = tx.Exec(ctx, "ALTER TABLE sensors ADD retired boolean DEFAULT false")
		return err
	}))

	userTypes, err := conn.LoadTypes(ctx, []string{"size", "_size", "readings"})
	must(t, err)
	conn.TypeMap().RegisterTypes(userTypes)
	type summary struct {
		Name    string
		Sizes   []string
		Count   int
		Retired bool
	}
	rows, _ := conn.Query(ctx, `SELECT name, sizes, count(value), retired FROM sensors LEFT JOIN readings ON sensor = id
		WHERE id = ANY($1) GROUP BY id ORDER BY id LIMIT $2`, []int32{1, 2, 9}, 5)
	summaries, err := pgx.CollectRows(rows, pgx.RowToStructByName[summary])
	must(t, err)
	equal(t, summaries, []summary{{"roof", []string{"small", "large"}, 2000, false}, {"cellar", []string{"small", "large"}, 0, false}})
}

func roundTrip[T any](t *testing.T, conn *pgx.Conn, sqlType string, want T) {
	t.Helper()
	var got T
	must(t, conn.QueryRow(t.Context(), "SELECT $1::"+sqlType, want).Scan(&got))
	equal(t, got, want)
}

func pgxValues(t *testing.T, conn *pgx.Conn) {
	var price pgtype.Numeric
	must(t, price.Scan("-1234567.050"))
	roundTrip(t, conn, "numeric", price)
	roundTrip(t, conn, "int2", int16(-32768))
	roundTrip(t, conn, "float4", float32(0.1))
	roundTrip(t, conn, "boolean", true)
	roundTrip(t, conn, "text", `it's a \ é`)
	roundTrip(t, conn, "text", (*string)(nil))
	roundTrip(t, conn, "bytea", []byte{0, '\\', 255})
	roundTrip(t, conn, "date", time.Date(1999, 12, 31, 0, 0, 0, 0, time.UTC))
	roundTrip(t, conn, "timestamp", time.Date(2024, 2, 29, 1, 2, 3, 4000, time.UTC))
	roundTrip(t, conn, "timestamptz", pgtype.Timestamptz{InfinityModifier: pgtype.Infinity, Valid: true})
	roundTrip(t, conn, "time", pgtype.Time{Microseconds: 3_600_000_001, Valid: true})
	roundTrip(t, conn, "interval", pgtype.Interval{Months: 14, Days: -3, Microseconds: 1_500_000, Valid: true})
	roundTrip(t, conn, "uuid", pgtype.UUID{Bytes: [16]byte{1, 15: 255}, Valid: true})
	roundTrip(t, conn, "inet", netip.MustParsePrefix("192.0.2.0/24"))
	roundTrip(t, conn, "jsonb", `{"a": [1, 2.50, null]}`)
	roundTrip(t, conn, "int8[]", []int64{1, -2})
	roundTrip(t, conn, "text[]", []string{"", "NULL", `"{,}"`})
}

func pgxBatches(t *testing.T, conn *pgx.Conn) {
	const insert = "INSERT INTO sensors (id, name) VALUES ($1, $2)"
	var failing, passing pgx.Batch
	failing.Queue(insert, 1, "lost")
	failing.Queue("SELECT 1 / $1::int", 0)
	wantCode(t, conn.SendBatch(t.Context(), &failing).Close(), "22012")

	var count int
	passing.Queue(insert, 1, "roof")
	passing.Queue(insert, 2, "cellar")
	passing.Queue("SELECT count(*) FROM sensors").QueryRow(func(row pgx.Row) error { return row.Scan(&count) })
	must(t, conn.SendBatch(t.Context(), &passing).Close())
	equal(t, count, 2)
}

func pgxCopy(t *testing.T, conn *pgx.Conn) {
	copyFrom := func(sensor int) (int64, error) {
		return conn.CopyFrom(t.Context(), pgx.Identifier{"readings"}, []string{"sensor", "at", "value"},
			pgx.CopyFromSlice(2000, func(i int) ([]any, error) { return []any{sensor, time.Unix(int64(i), 0), float64(i) / 2}, nil }))
	}
	count, err := copyFrom(1)
	must(t, err)
	equal(t, count, 2000)
	_, err = copyFrom(3)
	wantCode(t, err, "23503")

	var output bytes.Buffer
	check(t)(conn.PgConn().CopyTo(t.Context(), &output, "COPY (SELECT * FROM readings ORDER BY at DESC LIMIT 1) TO STDOUT (FORMAT csv, HEADER)"))
	equal(t, output.String(), "sensor,at,value\n1,1970-01-01 00:33:19+00,999.5\n")
}
