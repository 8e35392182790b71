package pgwire

import (
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// query answers a simple Query message.
func (c *connection) query(body []byte) error {
	var message pgproto3.Query
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	c.unnamed = nil
	script, err := c.session.Query(message.String)
	if err != nil {
		return err
	}
	if !script.More() {
		c.out.send(&pgproto3.EmptyQueryResponse{})
		return c.session.Sync(c.ctx)
	}
	for script.More() {
		rows, err := script.Next(c.ctx)
		if err != nil {
			return err
		}
		if columns := rows.Columns(); columns != nil {
			c.out.sendDescription(columns, nil)
		}
		if err := c.sendRows(rows, nil, 0); err != nil {
			return err
		}
	}
	return nil
}

// sendRows sends rows to their end, or up to a limit that is positive.
func (c *connection) sendRows(rows *sqlfront.Rows, formats formatCodes, limit int64) error {
	width := len(rows.Columns())
	for sent := int64(1); rows.Next(); sent++ {
		c.out.sendRow(rows, width, formats)
		if sent == limit {
			c.out.send(&pgproto3.PortalSuspended{})
			return nil
		}
		if c.broken = c.out.flushIfFull(); c.broken != nil {
			return c.broken
		}
	}
	if err := rows.Err(); err != nil {
		return err
	}
	c.out.sendCompletion(rows)
	return nil
}

func (c *connection) parse(body []byte) error {
	var message pgproto3.Parse
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	statement, err := c.session.Prepare(c.ctx, message.Name, message.Query, message.ParameterOIDs)
	if message.Name == "" {
		c.unnamed = statement
	}
	if err != nil {
		return err
	}
	c.out.send(&pgproto3.ParseComplete{})
	return nil
}

func (c *connection) statement(name string) (*sqlfront.Statement, error) {
	switch {
	case name != "":
		return c.session.Statement(name)
	case c.unnamed == nil:
		return nil, sqlerr.New(sqlerr.InvalidSQLStatementName, "unnamed prepared statement does not exist")
	}
	return c.unnamed, nil
}

func (c *connection) describe(body []byte) error {
	var message pgproto3.Describe
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	switch message.ObjectType {
	case 'S':
		statement, err := c.statement(message.Name)
		if err != nil {
			return err
		}
		c.out.send(&pgproto3.ParameterDescription{ParameterOIDs: statement.ParameterTypes()})
		c.out.sendDescription(statement.Columns(), nil)
	case 'P':
		rows, formats, err := c.portal(message.Name)
		if err != nil {
			return err
		}
		c.out.sendDescription(rows.Columns(), formats)
	default:
		return sqlerr.New(sqlerr.ProtocolViolation, "invalid DESCRIBE message subtype %d", message.ObjectType)
	}
	return nil
}

func (c *connection) execute(body []byte) error {
	message := fields{rest: body}
	name, maxRows := message.text(), int32(message.uint32())
	if err := message.end(); err != nil {
		return err
	}
	rows, formats, err := c.portal(name)
	if err != nil {
		return err
	}
	// Knowing that Sync comes next lets the session commit before any row is
	// sent, and so rerun the statement if that commit meets a conflict.
	if err := rows.Start(c.ctx, c.in.nextIs('S')); err != nil {
		return err
	}
	return c.sendRows(rows, formats, int64(maxRows))
}

func (c *connection) closeObject(body []byte) error {
	var message pgproto3.Close
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	switch {
	case message.ObjectType == 'S' && message.Name == "":
		c.unnamed = nil
	case message.ObjectType == 'S':
		c.session.Deallocate(message.Name)
	case message.ObjectType == 'P':
		delete(c.formats, message.Name)
		// Closing what does not exist is no error.
		if rows, missing := c.session.Portal(message.Name); missing == nil {
			if err := rows.Close(); err != nil {
				return err
			}
		}
	default:
		return sqlerr.New(sqlerr.ProtocolViolation, "invalid CLOSE message subtype %d", message.ObjectType)
	}
	c.out.send(&pgproto3.CloseComplete{})
	return nil
}
