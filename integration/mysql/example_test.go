package mysql_test

import (
	"database/sql"
	"log"

	"gorm.io/driver/mysql"
	"gorm.io/gorm"

	_ "github.com/warpsql/warpsql/driver/mysql"
)

func Example() {
	db, err := sql.Open("warpsql-mysql", "./data")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()
	gormDB, err := gorm.Open(mysql.New(mysql.Config{Conn: db}))
	if err != nil {
		log.Fatal(err)
	}
	log.Println(gormDB.Migrator().GetTables())
}
