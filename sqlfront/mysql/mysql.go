// Package mysql is MySQL's dialect for a [sqlfront.Engine]. Only programs that
// import it link TiDB's parser. Most use it through package driver/mysql.
package mysql

import (
	"time"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/internal/mysql"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
)

// Options say how times cross to and from Go. The zero value is ready for use.
type Options struct {
	// Location is the zone of the clock that DATETIME values are read from. Nil means UTC.
	Location *time.Location

	// TimesAsText returns dates and times as []byte, and not as time.Time.
	TimesAsText bool
}

// Dialect returns the dialect to give a session.
func Dialect(options Options) sqlfront.Dialect {
	if options.Location == nil {
		options.Location = time.UTC
	}
	return dialect(options)
}

type dialect Options

func (dialect) Parse(sql string) ([]*syntax.Statement, error) { return mysql.Parse(sql) }
func (dialect) IsMySQL() bool                                 { return true }
func (d dialect) Times() (*time.Location, bool)               { return d.Location, d.TimesAsText }
