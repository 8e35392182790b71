package goclients

import (
	"database/sql"
	"testing"
	"time"

	"github.com/jmoiron/sqlx"
)

func sqlxApplication(t *testing.T, pool *sql.DB) {
	db := sqlx.NewDb(pool, "postgres")
	const schema = `
		CREATE TABLE IF NOT EXISTS places (code char(2) PRIMARY KEY, city text);
		CREATE TABLE IF NOT EXISTS people (
			id serial PRIMARY KEY, name varchar(20) NOT NULL, place char(2) REFERENCES places, seen timestamptz NOT NULL)`
	check(t)(db.Exec(schema))

	type person struct {
		ID    int
		Name  string
		Place sql.NullString
		Seen  time.Time
	}
	seen := time.Date(2024, 2, 29, 12, 0, 0, 123456000, time.FixedZone("", 3600))
	check(t)(db.NamedExec("INSERT INTO places VALUES (:code, :city)", map[string]any{"code": "no", "city": "Oslo"}))
	check(t)(db.NamedExec("INSERT INTO people (name, place, seen) VALUES (:name, :place, :seen)", []person{
		{Name: "Ada", Place: sql.NullString{String: "no", Valid: true}, Seen: seen}, {Name: "Bo", Seen: seen},
	}))

	query, args, err := sqlx.In(`SELECT people.*, city AS "home.city" FROM people LEFT JOIN places ON code = place WHERE id IN (?) ORDER BY id`, []int{1, 2})
	must(t, err)
	var found []struct {
		person
		Home struct{ City *string }
	}
	must(t, db.Select(&found, db.Rebind(query), args...))
	equal(t, []any{len(found), *found[0].Home.City, found[1].Home.City == nil, found[1].Seen.Equal(seen)}, []any{2, "Oslo", true, true})

	tx, err := db.Beginx()
	must(t, err)
	move, err := tx.PrepareNamed("UPDATE people SET place = :place WHERE name = :name RETURNING id")
	must(t, err)
	var id int
	check(t)(tx.Exec("SAVEPOINT attempt"))
	wantCode(t, move.Get(&id, map[string]any{"name": "Bo", "place": "xx"}), "23503")
	check(t)(tx.Exec("ROLLBACK TO attempt"))
	must(t, move.Get(&id, map[string]any{"name": "Bo", "place": "no"}))
	must(t, tx.Commit())

	check(t)(db.Exec(schema + "; ALTER TABLE people ADD COLUMN IF NOT EXISTS visits int NOT NULL DEFAULT 3"))
	row := map[string]any{}
	must(t, db.QueryRowx("SELECT name, visits FROM people WHERE id = $1 AND place = 'no'", id).MapScan(row))
	equal(t, row, map[string]any{"name": "Bo", "visits": int64(3)})
}
