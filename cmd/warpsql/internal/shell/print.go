package shell

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/rivo/uniseg"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

// printer writes one result. A bufio.Writer keeps its first error for Flush to report.
type printer interface {
	start(columns []link.Column)
	row(values [][]byte)
	finish()
}

// SetFormat chooses how results are printed.
func (s *Shell) SetFormat(name string) error {
	switch name {
	case "table":
		s.newPrinter = func(out *bufio.Writer) printer { return &tablePrinter{out: out} }
	case "csv":
		s.newPrinter = func(out *bufio.Writer) printer { return csvPrinter{out} }
	case "json":
		s.newPrinter = func(out *bufio.Writer) printer { return &jsonPrinter{out: out} }
	default:
		return fmt.Errorf("format %q is not table, csv or json", name)
	}
	s.showsTags = name == "table"
	return nil
}

// results prints each statement's rows, or else its tag.
type results struct {
	shell   *Shell
	out     *bufio.Writer
	current printer
}

func (r *results) Start(columns []link.Column) error {
	r.current = r.shell.newPrinter(r.out)
	r.current.start(columns)
	return nil
}

func (r *results) Row(values [][]byte) error {
	r.current.row(values)
	_, err := r.out.Write(nil)
	return err
}

func (r *results) Done(tag string) error {
	switch {
	case r.current != nil:
		r.current.finish()
		r.current = nil
	case tag == "":
	case r.shell.showsTags:
		fmt.Fprintln(r.out, tag)
	default:
		fmt.Fprintln(r.shell.Messages, tag)
	}
	return r.out.Flush()
}

func isNumber(column link.Column) bool {
	return slices.Contains([]uint32{
		pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.OIDOID, pgtype.Float4OID, pgtype.Float8OID, pgtype.NumericOID,
	}, column.TypeOID)
}

func namesOf(columns []link.Column) [][]byte {
	names := make([][]byte, len(columns))
	for i, column := range columns {
		names[i] = []byte(column.Name)
	}
	return names
}

// csvPrinter writes NULL as nothing and an empty text as "", as COPY does.
type csvPrinter struct{ out *bufio.Writer }

func (p csvPrinter) start(columns []link.Column) { p.row(namesOf(columns)) }
func (csvPrinter) finish()                       {}

func (p csvPrinter) row(values [][]byte) {
	fields := make([]string, len(values))
	for i, value := range values {
		fields[i] = string(value)
		if value != nil && (len(value) == 0 || bytes.ContainsAny(value, ",\"\r\n") || len(bytes.TrimSpace(value)) < len(value)) {
			fields[i] = `"` + strings.ReplaceAll(fields[i], `"`, `""`) + `"`
		}
	}
	fmt.Fprintln(p.out, strings.Join(fields, ","))
}

// jsonPrinter writes an array with an object for each row.
type jsonPrinter struct {
	out     *bufio.Writer
	columns []link.Column
	opened  bool
}

func (p *jsonPrinter) start(columns []link.Column) { p.columns = columns }

func (p *jsonPrinter) row(values [][]byte) {
	members := make([]string, len(values))
	for i, value := range values {
		members[i] = jsonString(p.columns[i].Name) + ": " + jsonValue(p.columns[i], value)
	}
	separator := "["
	if p.opened {
		separator = ","
	}
	p.opened = true
	fmt.Fprintf(p.out, "%s\n  {%s}", separator, strings.Join(members, ", "))
}

func (p *jsonPrinter) finish() {
	if p.opened {
		fmt.Fprintln(p.out, "\n]")
	} else {
		fmt.Fprintln(p.out, "[]")
	}
}

func jsonString(text string) string {
	var encoded strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // Neither a string nor a Builder fails.
	return strings.TrimSuffix(encoded.String(), "\n")
}

func jsonValue(column link.Column, value []byte) string {
	switch {
	case value == nil:
		return "null"
	case column.TypeOID == pgtype.BoolOID:
		return strconv.FormatBool(string(value) == "t")
	case column.TypeOID == pgtype.JSONOID, column.TypeOID == pgtype.JSONBOID, isNumber(column) && json.Valid(value):
		return string(value)
	}
	return jsonString(string(value))
}

// tablePrinter aligns its columns over batches of rows, which bounds its memory.
type tablePrinter struct {
	out     *bufio.Writer
	columns []link.Column
	widths  []int
	batch   [][]string
	printed int // lines, of which the first is the header
}

const (
	batchRows = 1000
	// maxPadding keeps one huge value from widening every line.
	maxPadding = 200
)

func (p *tablePrinter) start(columns []link.Column) {
	p.columns, p.widths = columns, make([]int, len(columns))
	p.row(namesOf(columns))
}

func (p *tablePrinter) row(values [][]byte) {
	cells := make([]string, len(values))
	for i, value := range values {
		if cells[i] = visible(string(value)); value == nil {
			cells[i] = "NULL"
		}
		p.widths[i] = max(p.widths[i], min(uniseg.StringWidth(cells[i]), maxPadding))
	}
	if p.batch = append(p.batch, cells); len(p.batch) == batchRows {
		p.flush()
	}
}

// visible escapes control characters, so that data cannot command the terminal.
func visible(text string) string {
	var shown strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			shown.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

func (p *tablePrinter) flush() {
	for _, cells := range p.batch {
		rule := make([]string, len(cells))
		for i, cell := range cells {
			padding := strings.Repeat(" ", max(p.widths[i]-uniseg.StringWidth(cell), 0))
			if cells[i], rule[i] = cell+padding, strings.Repeat("-", p.widths[i]+2); isNumber(p.columns[i]) {
				cells[i] = padding + cell
			}
		}
		fmt.Fprintln(p.out, strings.TrimRight(" "+strings.Join(cells, " | "), " "))
		if p.printed++; p.printed == 1 {
			fmt.Fprintln(p.out, strings.Join(rule, "+"))
		}
	}
	p.batch = p.batch[:0]
}

func (p *tablePrinter) finish() {
	if p.flush(); p.printed == 2 {
		fmt.Fprintln(p.out, "(1 row)")
	} else {
		fmt.Fprintf(p.out, "(%d rows)\n", p.printed-1)
	}
}
