// Package shell runs SQL from a prompt or a script, and prints the results.
package shell

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

// Shell is one session. Call SetFormat before anything else.
type Shell struct {
	Database link.Link
	// Out receives results. Messages receives errors, and the command tags that would spoil CSV or JSON.
	Out, Messages io.Writer

	newPrinter func(*bufio.Writer) printer
	showsTags  bool
	pending    splitter
}

// lines returns the next line of input with its end, or io.EOF.
type lines func() (string, error)

var errQuit = errors.New("quit")

// RunCommand runs one backslash command, or statements as one transaction. A COPY reads input.
func (s *Shell) RunCommand(ctx context.Context, text string, input io.Reader) error {
	var err error
	if strings.HasPrefix(text, `\`) {
		err = s.backslash(ctx, text)
	} else {
		err = s.execute(ctx, text, linesOf(input))
	}
	if err != nil && !errors.Is(err, errQuit) {
		return errors.New(link.Explain(err))
	}
	return nil
}

// linesOf also decodes text that begins with a byte-order mark.
func linesOf(input io.Reader) lines {
	reader := bufio.NewReader(transform.NewReader(input, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	return func() (string, error) {
		line, err := reader.ReadString('\n')
		if line != "" && errors.Is(err, io.EOF) {
			return line + "\n", nil
		}
		return line, err
	}
}

// RunScript runs each statement of a script in turn, up to the first that fails.
func (s *Shell) RunScript(ctx context.Context, script io.Reader) error {
	read, number := linesOf(script), 0
	next := func() (string, error) {
		line, err := read()
		if err == nil {
			number++
		}
		return line, err
	}
	for {
		line, err := next()
		if errors.Is(err, io.EOF) {
			err = cmp.Or(s.execute(ctx, s.pending.flush(), next), errQuit)
		} else if err == nil {
			err = s.feed(ctx, line, next)
		}
		if errors.Is(err, errQuit) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("line %d: %s", max(number, 1), link.Explain(err))
		}
	}
}

// feed takes a line, and runs whatever it completes.
func (s *Shell) feed(ctx context.Context, line string, next lines) error {
	if command := strings.TrimSpace(line); strings.HasPrefix(command, `\`) && s.pending.idle() {
		return s.backslash(ctx, command)
	}
	for _, statement := range s.pending.add(line) {
		if err := s.execute(ctx, statement, next); err != nil {
			return err
		}
	}
	return nil
}

func (s *Shell) execute(ctx context.Context, statements string, next lines) error {
	if strings.TrimSpace(statements) == "" {
		return nil
	}
	buffered := bufio.NewWriter(s.Out)
	out := &results{shell: s, out: buffered}
	var err error
	switch copyDirection(statements) {
	case copyIn:
		var rows int64
		if rows, err = s.Database.CopyFrom(ctx, statements, &copyData{next: next}); err == nil {
			err = out.Done(fmt.Sprint("COPY ", rows))
		}
	case copyAmongOthers:
		err = errors.New("a COPY from STDIN or to STDOUT must be the only statement of -c: use a script")
	case copyOut:
		_, err = s.Database.CopyTo(ctx, statements, buffered)
	default:
		err = s.Database.Run(ctx, statements, out)
	}
	return cmp.Or(err, buffered.Flush())
}

// copyData is the input up to the line \. or its end.
type copyData struct {
	next  lines
	rest  string
	ended bool
}

func (d *copyData) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && !d.ended {
		if d.rest == "" {
			d.rest, err = d.next()
			if d.ended = err != nil || strings.TrimRight(d.rest, "\r\n") == `\.`; d.ended {
				break
			}
		}
		copied := copy(buffer[n:], d.rest)
		n, d.rest = n+copied, d.rest[copied:]
	}
	if d.ended {
		err = cmp.Or(err, io.EOF)
	}
	return n, err
}

const help = `End a statement with a semicolon.
\d             list the tables, views and sequences
\d NAME        list a table's columns
\format NAME   print results as table, csv or json
\q             quit
`

const listRelations = `
	SELECT n.nspname AS schema, c.relname AS name,
		CASE c.relkind WHEN 'r' THEN 'table' WHEN 'v' THEN 'view' ELSE 'sequence' END AS kind
	FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
	WHERE c.relkind IN ('r', 'v', 'S') AND n.nspname NOT IN ('pg_catalog', 'information_schema')
	ORDER BY 1, 2`

const listColumns = `
	SELECT a.attname AS column, pg_catalog.format_type(a.atttypid, a.atttypmod) AS type,
		NOT a.attnotnull AS nullable, pg_catalog.pg_get_expr(d.adbin, d.adrelid) AS default
	FROM pg_catalog.pg_attribute a LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
	WHERE a.attrelid = %s::regclass AND a.attnum > 0 AND NOT a.attisdropped
	ORDER BY a.attnum`

func (s *Shell) backslash(ctx context.Context, command string) error {
	name, argument, _ := strings.Cut(strings.TrimSuffix(command, ";"), " ")
	switch argument = strings.TrimSpace(argument); name {
	case `\q`:
		return errQuit
	case `\?`:
		_, err := io.WriteString(s.Out, help)
		return err
	case `\d`:
		if argument == "" {
			return s.execute(ctx, listRelations, nil)
		}
		return s.execute(ctx, fmt.Sprintf(listColumns, link.Literal(argument)), nil)
	case `\format`:
		return s.SetFormat(argument)
	case `\restrict`, `\unrestrict`: // pg_dump's guard against commands that this shell does not have
		return nil
	}
	return fmt.Errorf(`unknown command %s: \? lists the commands`, name)
}
