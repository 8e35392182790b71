package pgwire

import (
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// portalFormats remembers how a portal's results were asked for. It names the
// portal, as DECLARE may since have given the same name to another.
type portalFormats struct {
	rows  *sqlfront.Rows
	codes formatCodes
}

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
		c.out.sendCompletion("")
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

// sendRows sends rows to their end, or up to a limit that is not zero.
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
	c.out.sendCompletion(rows.Tag())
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

func (c *connection) bind(body []byte) error {
	var message pgproto3.Bind
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	statement, err := c.statement(message.PreparedStatement)
	if err != nil {
		return err
	}
	if err := c.readArguments(&message); err != nil {
		return err
	}
	rows, err := c.session.Bind(c.ctx, message.DestinationPortal, statement, c.arguments)
	clear(c.arguments)
	if err != nil {
		return err
	}
	formats := formatCodes(message.ResultFormatCodes)
	if columns := rows.Columns(); columns == nil {
		formats = nil
	} else if err := formats.check(len(columns), "result"); err != nil {
		return err
	}
	c.formats[message.DestinationPortal] = portalFormats{rows, formats}
	c.out.send(&pgproto3.BindComplete{})
	return nil
}

func (c *connection) readArguments(message *pgproto3.Bind) error {
	formats := formatCodes(message.ParameterFormatCodes)
	if err := formats.check(len(message.Parameters), "parameter"); err != nil {
		return err
	}
	c.arguments = c.arguments[:0]
	for i, data := range message.Parameters {
		if formats.of(i) == pgproto3.BinaryFormat {
			c.arguments = append(c.arguments, sqlfront.BinaryArgument(data))
		} else {
			c.arguments = append(c.arguments, sqlfront.TextArgument(data))
		}
	}
	return nil
}

func (c *connection) portal(name string) (*sqlfront.Rows, formatCodes, error) {
	rows, err := c.session.Portal(name)
	if bound := c.formats[name]; bound.rows == rows {
		return rows, bound.codes, err
	}
	return rows, nil, err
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
	var message pgproto3.Execute
	if err := message.Decode(body); err != nil {
		return malformed(err)
	}
	rows, formats, err := c.portal(message.Portal)
	if err != nil {
		return err
	}
	// Knowing that Sync comes next lets the session commit before any row is
	// sent, and so rerun the statement if that commit meets a conflict.
	if err := rows.Start(c.ctx, c.in.nextIs('S')); err != nil {
		return err
	}
	return c.sendRows(rows, formats, int64(message.MaxRows))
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
