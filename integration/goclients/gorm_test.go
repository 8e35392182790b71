package goclients

import (
	"context"
	"database/sql"
	"errors"
	"regexp"
	"testing"
	"time"

	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
)

type Customer struct {
	gorm.Model
	Email    string            `gorm:"size:80;not null;uniqueIndex"`
	Name     string            `gorm:"default:'anonymous';comment:As printed on the invoice"`
	Code     *string           `gorm:"unique"`
	Credit   float64           `gorm:"type:numeric(10,2);default:0;check:credit >= 0"`
	Active   bool              `gorm:"default:true;index:idx_active_born,priority:1"`
	Born     *time.Time        `gorm:"index:idx_active_born,priority:2,sort:desc"`
	Settings map[string]string `gorm:"type:jsonb;serializer:json"`
	Avatar   []byte
	Orders   []Order `gorm:"constraint:OnDelete:CASCADE"`
	Groups   []Group `gorm:"many2many:memberships"`
}

type Order struct {
	ID         uint
	CustomerID uint
	Customer   *Customer
	Item       string `gorm:"size:20"`
	Quantity   int32
}

type Group struct {
	ID   string `gorm:"type:uuid;primaryKey;default:gen_random_uuid()"`
	Name string
}

// laterOrder is Order in the application's next release.
type laterOrder struct {
	ID       uint
	Item     string `gorm:"size:200;not null;index"`
	Quantity int64  `gorm:"default:1"`
	Shipped  bool   `gorm:"not null;default:false"`
}

func (laterOrder) TableName() string { return "orders" }

// changeLog collects the statements that change the schema.
type changeLog struct {
	logger.Interface
	changes []string
}

var schemaChange = regexp.MustCompile(`^(CREATE|ALTER|DROP|COMMENT)`)

func (l *changeLog) Trace(_ context.Context, _ time.Time, statement func() (string, int64), _ error) {
	if text, _ := statement(); schemaChange.MatchString(text) {
		l.changes = append(l.changes, text)
	}
}

func gormApplication(t *testing.T, pool *sql.DB) {
	log := &changeLog{Interface: logger.Discard}
	config := postgres.Config{Conn: pool}
	if isPQ(pool) {
		config.DriverName = "postgres"
	}
	db, err := gorm.Open(postgres.New(config), &gorm.Config{Logger: log, TranslateError: true})
	must(t, err)
	migrateTwice := func(models ...any) {
		t.Helper()
		must(t, db.AutoMigrate(models...))
		log.changes = nil
		must(t, db.AutoMigrate(models...))
		equal(t, log.changes, nil)
	}
	migrateTwice(&Customer{}, &Order{}, &Group{})
	gormRelations(t, db)
	gormTransactions(t, db)

	migrateTwice(&laterOrder{})
	must(t, db.Migrator().RenameColumn(&laterOrder{}, "shipped", "sent"))
	equal(t, valueOf[int](t, pool, "SELECT sum(quantity) FROM orders WHERE NOT sent"), 6)
	indexes, err := db.Migrator().GetIndexes(&Customer{})
	must(t, err)
	equal(t, len(indexes), 3)

	must(t, db.Migrator().DropTable("memberships", &Order{}, &Customer{}))
	tables, err := db.Migrator().GetTables()
	must(t, err)
	equal(t, tables, []string{"groups"})
}

func gormRelations(t *testing.T, db *gorm.DB) {
	customers := []Customer{
		{Email: "ada@example.com", Credit: 10.5, Settings: map[string]string{"theme": "dark"}, Avatar: []byte{0, 1},
			Orders: []Order{{Item: "tea", Quantity: 2}, {Item: "jam", Quantity: 1}}, Groups: []Group{{Name: "early"}}},
		{Email: "bo@example.com", Name: "Bo", Orders: []Order{{Item: "tea", Quantity: 3}}},
	}
	must(t, db.Create(&customers).Error)
	equal(t, []uint{customers[0].ID, customers[1].ID}, []uint{1, 2})

	var ada Customer
	must(t, db.Preload(clause.Associations).Where("settings->>'theme' = ?", "dark").First(&ada).Error)
	equal(t, []any{ada.Name, ada.Credit, ada.Avatar, len(ada.Orders), ada.Groups[0].Name}, []any{"anonymous", 10.5, []byte{0, 1}, 2, "early"})

	var order Order
	must(t, db.Joins("Customer").Where("quantity IN ?", []int{3, 4}).Last(&order).Error)
	equal(t, order.Customer.Name, "Bo")

	type total struct {
		Item string
		Sum  int
	}
	var totals []total
	must(t, db.Model(&Order{}).Select("item, sum(quantity)").Group("item").Having("count(*) > ?", 1).Scan(&totals).Error)
	equal(t, totals, []total{{"tea", 5}})

	must(t, db.Clauses(clause.OnConflict{
		Columns:   []clause.Column{{Name: "email"}},
		DoUpdates: clause.Assignments(map[string]any{"credit": gorm.Expr("customers.credit + excluded.credit")}),
	}).Create(&Customer{Email: "ada@example.com", Credit: 1}).Error)
	must(t, db.Delete(&customers[1]).Error)
	var credits []float64
	must(t, db.Model(&Customer{}).Pluck("credit", &credits).Error)
	equal(t, credits, []float64{11.5})
}

func gormTransactions(t *testing.T, db *gorm.DB) {
	must(t, db.Transaction(func(tx *gorm.DB) error {
		var ada Customer
		must(t, tx.Clauses(clause.Locking{Strength: "UPDATE"}).First(&ada, 1).Error)
		for want, row := range map[error]any{
			gorm.ErrDuplicatedKey:           &Customer{Email: ada.Email},
			gorm.ErrForeignKeyViolated:      &Order{CustomerID: 99},
			gorm.ErrCheckConstraintViolated: &Customer{Email: "debtor@example.com", Credit: -1},
		} {
			if err := tx.Transaction(func(tx *gorm.DB) error { return tx.Create(row).Error }); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
		equal(t, tx.Transaction(func(tx *gorm.DB) error {
			must(t, tx.Unscoped().Where("true").Delete(&Group{}, "name = ?", "none").Error)
			must(t, tx.Where("item = ?", "tea").Delete(&Order{}).Error)
			return errChangedMind
		}), errChangedMind)
		ada.Name = "Ada"
		return tx.Save(&ada).Error
	}))
	var count int64
	must(t, db.Model(&Order{}).Joins("Customer").Where(`"Customer".name ILIKE ?`, "ad%").Count(&count).Error)
	equal(t, count, 2)
}
