package driver

import "github.com/warpsql/warpsql/sqlfront"

// Session lets the command-line tools, through sql.Conn.Raw, read results as
// text with their command tags, which database/sql does not pass on.
func (c *connection) Session() *sqlfront.Session { return c.session }
