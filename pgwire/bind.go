package pgwire

import (
	"encoding/binary"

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

func (c *connection) bind(body []byte) error {
	message := fields{rest: body}
	portalName, statementName := message.text(), message.text()
	defer func() { clear(c.arguments) }() // they point into the message
	if err := c.readArguments(&message); err != nil {
		return err
	}
	formats := message.formats()
	if err := message.end(); err != nil {
		return err
	}
	statement, err := c.statement(statementName)
	if err != nil {
		return err
	}
	rows, err := c.session.Bind(c.ctx, portalName, statement, c.arguments)
	if err != nil {
		return err
	}
	if columns := rows.Columns(); columns == nil {
		formats = nil
	} else if err := formats.check(len(columns), "result"); err != nil {
		return err
	}
	c.formats[portalName] = portalFormats{rows, append(c.formats[portalName].codes[:0], formats...)}
	c.out.send(&pgproto3.BindComplete{})
	return nil
}

func (c *connection) readArguments(message *fields) error {
	formats, count := message.formats(), message.count()
	if message.short {
		return message.end()
	}
	if err := formats.check(count, "parameter"); err != nil {
		return err
	}
	c.arguments = c.arguments[:0]
	for i := 0; i < count && !message.short; i++ {
		if data := message.value(); formats.of(i) == pgproto3.BinaryFormat {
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

// formatCodes are those of a Bind message, as they came: none for all text, one
// for all values, or one for each.
type formatCodes []byte

const codeBytes = 2

func (f formatCodes) of(i int) uint16 {
	switch len(f) {
	case 0:
		return pgproto3.TextFormat
	case codeBytes:
		i = 0
	}
	return binary.BigEndian.Uint16(f[i*codeBytes:])
}

func (f formatCodes) check(values int, what string) error {
	count := len(f) / codeBytes
	if count > 1 && count != values {
		return sqlerr.New(sqlerr.ProtocolViolation, "bind message has %d %s formats but there are %d", count, what, values)
	}
	for i := range count {
		if code := f.of(i); code != pgproto3.TextFormat && code != pgproto3.BinaryFormat {
			return sqlerr.New(sqlerr.InvalidParameterValue, "unsupported format code: %d", int16(code))
		}
	}
	return nil
}
