package mysql_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"testing"
	"time"

	dialector "gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
)

type Author struct {
	gorm.Model
	Email   string `gorm:"size:80;uniqueIndex;not null"`
	Handle  string `gorm:"size:20;unique;default:null"`
	Name    string `gorm:"comment:as printed"`
	Active  bool   `gorm:"default:true"`
	Age     uint8  `gorm:"check:age < 200"`
	Score   float64
	Balance float64 `gorm:"type:decimal(10,2);default:0.00"`
	Role    string  `gorm:"type:enum('admin','guest');default:'guest'"`
	Photo   []byte
	Extras  map[string]int `gorm:"serializer:json"`
	Books   []Book         `gorm:"constraint:OnDelete:CASCADE"`
}

type Book struct {
	ID       uint
	AuthorID uint
	Title    string `gorm:"size:100;index:by_title_and_year"`
	Year     int16  `gorm:"index:by_title_and_year;default:2000"`
	Tags     []Tag  `gorm:"many2many:book_tags"`
}

type Tag struct {
	ID   uint
	Name string `gorm:"size:20"`
}

// widerTag is Tag in a later release.
type widerTag struct {
	ID    uint
	Name  string `gorm:"size:200;not null"`
	Color string `gorm:"size:7;default:#fff;index"`
}

func (widerTag) TableName() string { return "tags" }

// definitionLog collects the statements that change a schema.
type definitionLog struct {
	logger.Interface
	statements []string
}

func (l *definitionLog) Trace(_ context.Context, _ time.Time, describe func() (string, int64), _ error) {
	if statement, _ := describe(); strings.HasPrefix(statement, "CREATE") || strings.HasPrefix(statement, "ALTER") || strings.HasPrefix(statement, "DROP") {
		l.statements = append(l.statements, statement)
	}
}

func gormApplication(t *testing.T, pool *sql.DB) {
	log := &definitionLog{Interface: logger.Discard}
	db, err := gorm.Open(dialector.New(dialector.Config{Conn: pool}), &gorm.Config{Logger: log, TranslateError: true})
	check(t, err)
	migrateTwice := func(models ...any) {
		t.Helper()
		check(t, db.AutoMigrate(models...))
		log.statements = nil
		check(t, db.AutoMigrate(models...))
		expect(t, "the second migration", log.statements, nil)
	}
	migrateTwice(&Author{}, &Book{}, &Tag{})
	gormAssociations(t, db)
	gormWrites(t, db)
	gormTransactions(t, db)
	migrateTwice(&widerTag{})

	check(t, db.Migrator().RenameColumn(&Book{}, "year", "published"))
	check(t, db.Migrator().DropIndex(&Book{}, "by_title_and_year"))
	check(t, db.Migrator().DropTable(&Author{}, &Tag{}))
	tables, err := db.Migrator().GetTables()
	check(t, err)
	expect(t, "tables left", len(tables), 2)
}

func gormAssociations(t *testing.T, db *gorm.DB) {
	authors := []Author{
		{Email: "a@example.com", Extras: map[string]int{"k": 1}, Photo: []byte{0, 1}, Books: []Book{{Title: "One", Tags: []Tag{{Name: "x"}, {Name: "y"}}}, {Title: "Two"}}},
		{Email: "b@example.com", Role: "admin", Books: []Book{{Title: "Three"}}},
		{Email: "c@example.com"},
	}
	check(t, db.Create(&authors).Error)
	expect(t, "ids", []uint{authors[0].ID, authors[1].ID, authors[2].ID, authors[1].Books[0].ID}, []uint{1, 2, 3, 3})

	var found Author
	check(t, db.Preload("Books.Tags").First(&found, "email = ?", "A@EXAMPLE.COM").Error)
	expect(t, "author", []any{found.Active, found.Role, found.Extras, found.Photo}, []any{true, "guest", authors[0].Extras, authors[0].Photo})
	expect(t, "books and tags", []int{len(found.Books), len(found.Books[0].Tags)}, []int{2, 2})
	expect(t, "created at", found.CreatedAt.Equal(authors[0].CreatedAt), true)
	check(t, db.Model(&found.Books[0]).Association("Tags").Replace(&Tag{Name: "z"}))
	expect(t, "tags", db.Model(&found.Books[0]).Association("Tags").Count(), 1)

	type total struct {
		Email string
		Books int
	}
	var totals []total
	check(t, db.Model(&Author{}).Select("email, COUNT(b.id) AS books").Joins("JOIN books b ON b.author_id = authors.id").
		Group("email").Having("books > ?", 1).Scan(&totals).Error)
	expect(t, "totals", totals, []total{{"a@example.com", 2}})
}

func gormWrites(t *testing.T, db *gorm.DB) {
	expect(t, "a duplicate", db.Create(&Author{Email: "B@example.com"}).Error, gorm.ErrDuplicatedKey)
	expect(t, "an orphan", db.Create(&Book{AuthorID: 99}).Error, gorm.ErrForeignKeyViolated)

	upsert := clause.OnConflict{DoUpdates: clause.Assignments(map[string]any{"score": gorm.Expr("score + ?", 1.5)})}
	check(t, db.Clauses(upsert).Create(&Author{Email: "b@example.com"}).Error)
	check(t, db.Clauses(clause.OnConflict{DoNothing: true}).Create(&Author{Email: "b@example.com"}).Error)
	var second Author
	check(t, db.First(&second, 2).Error)
	expect(t, "score", second.Score, 1.5)
	second.Balance, second.Active = 12.34, false
	check(t, db.Save(&second).Error)

	check(t, db.Delete(&second).Error)
	expect(t, "a soft delete", db.First(&Author{}, 2).Error, gorm.ErrRecordNotFound)
	var deleted Author
	check(t, db.Unscoped().Where(map[string]any{"active": false}).First(&deleted).Error)
	expect(t, "balance", deleted.Balance, 12.34)
	check(t, db.Unscoped().Delete(&second).Error)
	expect(t, "a cascade", db.First(&Book{}, 3).Error, gorm.ErrRecordNotFound)
}

func gormTransactions(t *testing.T, db *gorm.DB) {
	undo := errors.New("undo")
	check(t, db.Transaction(func(tx *gorm.DB) error {
		check(t, tx.Clauses(clause.Locking{Strength: "UPDATE"}).First(&Author{}).Error)
		check(t, tx.Create(&Tag{Name: "kept"}).Error)
		expect(t, "the nested transaction", tx.Transaction(func(tx *gorm.DB) error {
			check(t, tx.Create(&Tag{Name: "undone"}).Error)
			return undo
		}), undo)
		return nil
	}))
	var names []string
	check(t, db.Model(&Tag{}).Where("CHAR_LENGTH(name) > ?", 1).Pluck("name", &names).Error)
	expect(t, "tags", names, []string{"kept"})
}
