package goclients

import (
	"context"
	"database/sql"
	"testing"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/migrate"
)

type Author struct {
	ID      int64          `bun:",pk,autoincrement"`
	Name    string         `bun:",notnull,unique"`
	Tags    []string       `bun:",array"`
	Details map[string]any `bun:"type:jsonb"`
	Created time.Time      `bun:",nullzero,notnull,default:current_timestamp"`
	Books   []*Book        `bun:"rel:has-many,join:id=author_id"`
}

type Book struct {
	ID       int64 `bun:",pk,identity,autoincrement"`
	Title    string
	Pages    int
	AuthorID int64
	Author   *Author   `bun:"rel:belongs-to,join:author_id=id"`
	Deleted  time.Time `bun:",soft_delete,nullzero"`
}

func bunMigrate(t *testing.T, db *bun.DB, steps ...migrate.MigrationFunc) (applied int) {
	migrations := migrate.NewMigrations()
	for i, step := range steps {
		migrations.Add(migrate.Migration{Name: string(rune('1' + i)), Up: func(ctx context.Context, _ *migrate.Migrator, _ *migrate.Migration) error {
			return step(ctx, db)
		}})
	}
	migrator := migrate.NewMigrator(db, migrations)
	must(t, migrator.Init(t.Context()))
	must(t, migrator.Lock(t.Context()))
	group, err := migrator.Migrate(t.Context())
	must(t, err)
	must(t, migrator.Unlock(t.Context()))
	return len(group.Migrations)
}

func bunApplication(t *testing.T, pool *sql.DB) {
	ctx, db := t.Context(), bun.NewDB(pool, pgdialect.New())
	createTables := func(ctx context.Context, db *bun.DB) error {
		check(t)(db.NewCreateTable().Model((*Author)(nil)).Exec(ctx))
		check(t)(db.NewCreateTable().Model((*Book)(nil)).WithForeignKeys().Exec(ctx))
		_, err := db.NewCreateIndex().Model((*Book)(nil)).Index("by_title").ColumnExpr("lower(title)").Where("deleted IS NULL").Exec(ctx)
		return err
	}
	equal(t, bunMigrate(t, db, createTables), 1)

	authors := []Author{{Name: "Ada", Tags: []string{"a", `b"c`}, Details: map[string]any{"born": 1815.0}}, {Name: "Bo"}}
	check(t)(db.NewInsert().Model(&authors).Exec(ctx))
	books := []Book{{Title: "Notes", AuthorID: authors[0].ID}, {Title: "Engines", AuthorID: authors[0].ID}, {Title: "Poems", AuthorID: authors[1].ID}}
	check(t)(db.NewInsert().Model(&books).Exec(ctx))
	for i := range books {
		books[i].Pages = 100 * (i + 1)
	}
	check(t)(db.NewUpdate().Model(&books).Column("pages").Bulk().Exec(ctx))
	check(t)(db.NewDelete().Model(&books[0]).WherePK().Exec(ctx))

	var ada Author
	must(t, db.NewSelect().Model(&ada).Relation("Books").Where("tags @> ?", pgdialect.Array([]string{"a"})).Scan(ctx))
	equal(t, []any{ada.Tags, ada.Details, len(ada.Books), ada.Books[0].Pages}, []any{authors[0].Tags, authors[0].Details, 1, 200})
	var longest []Book
	count, err := db.NewSelect().Model(&longest).Relation("Author").Order("pages DESC").Limit(1).ScanAndCount(ctx)
	must(t, err)
	equal(t, []any{int(count), longest[0].Author.Name}, []any{2, "Bo"})

	must(t, db.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
		wantCode(t, tx.RunInTx(ctx, nil, func(ctx context.Context, tx bun.Tx) error {
			_, err := tx.NewInsert().Model(&Book{AuthorID: 99}).Exec(ctx)
			return err
		}), "23503")
		_, err := tx.NewInsert().Model(&Author{Name: "Bo", Tags: []string{"new"}}).On("CONFLICT (name) DO UPDATE").Set("tags = EXCLUDED.tags").Exec(ctx)
		return err
	}))

	addColumn := func(ctx context.Context, db *bun.DB) error {
		_, err := db.NewAddColumn().Model((*Author)(nil)).ColumnExpr("rank int DEFAULT 7").IfNotExists().Exec(ctx)
		return err
	}
	equal(t, bunMigrate(t, db, createTables, addColumn), 1)
	equal(t, valueOf[string](t, pool, "SELECT tags[1] || rank FROM authors WHERE name = 'Bo'"), "new7")
}
