package sqllogictest_test

import (
	"database/sql"
	"testing"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/integration/sqllogictest"
)

func TestPostgreSQLDialect(t *testing.T) {
	files := sqllogictest.Files(t)
	oracle := harness.StartPostgreSQL(t)
	sqllogictest.Suite{
		Dialect: "postgresql",
		Floor:   1,
		Subject: func(t *testing.T) *sql.DB { return harness.Open(t, "warpsql", ":memory:") },
		Oracle: func(t *testing.T) *sql.DB {
			return harness.Open(t, "pgx", oracle.NewDatabase(t)+"&default_query_exec_mode=exec")
		},
	}.Run(t, files)
}
