package mysql_test

import (
	"database/sql"
	"testing"

	"github.com/warpsql/warpsql/integration/sqllogictest"
)

func TestSQLLogic(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes")
	}
	files := sqllogictest.Files(t)
	server := startMariaDB(t)
	sqllogictest.Suite{
		Dialect: "mysql",
		Floor:   0.99,
		Subject: func(t *testing.T) *sql.DB { return openWarpSQL(t, "") },
		Oracle:  func(t *testing.T) *sql.DB { return server.open(t, "") },
	}.Run(t, files)
}
