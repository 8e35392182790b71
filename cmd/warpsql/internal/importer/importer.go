// Package importer loads a CSV file, as people and spreadsheets save it, into a table.
//
// It reads the file twice. The first pass checks it, and settles from all of it
// how numbers and dates are written. The second feeds one COPY, so the load is
// all or nothing. What stays ambiguous is an error with a line and a remedy.
package importer

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

// Options say what the file does not. The zero value of each but Table means to detect it.
type Options struct {
	// Table is a name as SQL would write it.
	Table     string
	Encoding  string
	Delimiter byte
	// Decimal is "point" or "comma", and DateOrder is "mdy" or "dmy".
	Decimal, DateOrder string
	// Null is an unquoted text that means NULL, as an empty field does.
	Null                    string
	NoHeader, IgnoreUnknown bool
	// Progress, if set, is written each byte of the file twice.
	Progress io.Writer
}

// Report tells what was loaded, and what was passed over.
type Report struct {
	Rows  int64
	Notes []string
}

type column struct {
	name, typeName string
	isText         bool
}

type job struct {
	Options
	layout
	file io.ReadSeeker

	// The table's columns; those that the file has; and the column, or nil, of each field.
	columns, loaded, targets []*column

	decimals, dateOrder *convention
	notes               []string
}

// Import loads every row of file, or none.
func Import(ctx context.Context, database link.Link, file io.ReadSeeker, options Options) (Report, error) {
	j := &job{Options: options, file: file}
	var decimalErr, orderErr error
	j.decimals, decimalErr = newConvention("--decimal", [2]string{"point", "comma"}, options.Decimal)
	j.dateOrder, orderErr = newConvention("--date-order", [2]string{"mdy", "dmy"}, options.DateOrder)
	err := cmp.Or(decimalErr, orderErr)
	if err == nil {
		err = j.describeTable(ctx, database)
	}
	if err == nil {
		err = j.survey(ctx)
	}
	if err != nil {
		return Report{}, err
	}
	rows, err := j.load(ctx, database)
	return Report{Rows: rows, Notes: j.notes}, err
}

func (j *job) describeTable(ctx context.Context, database link.Link) error {
	rows, err := link.Query(ctx, database, `
		SELECT a.attrelid::regclass, a.attname, coalesce(base.typname, t.typname), t.typcategory
		FROM pg_catalog.pg_attribute a
		JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
		LEFT JOIN pg_catalog.pg_type base ON base.oid = t.typbasetype
		WHERE a.attrelid = `+link.Literal(j.Table)+`::regclass AND a.attnum > 0 AND NOT a.attisdropped AND a.attgenerated = ''
		ORDER BY a.attnum`)
	if err == nil && len(rows) == 0 {
		err = fmt.Errorf("table %q has no column to load", j.Table)
	}
	for _, row := range rows {
		j.Table, j.columns = row[0], append(j.columns, &column{name: row[1], typeName: row[2], isText: row[3] == "S"})
	}
	return err
}

func (j *job) open(delimiter byte, progress io.Writer) (*recordReader, error) {
	if _, err := j.file.Seek(0, io.SeekStart); err != nil {
		return nil, fmt.Errorf("the file is read twice, so it cannot be a pipe: %w", err)
	}
	return newRecordReader(io.TeeReader(j.file, cmp.Or(progress, io.Discard)), j.Encoding, delimiter)
}

// survey is the first pass.
func (j *job) survey(ctx context.Context) (err error) {
	if j.layout, err = j.findLayout(); err != nil {
		return err
	}
	if err := j.assignFields(); err != nil {
		return err
	}
	if err := j.eachRow(ctx, j.Progress, func(int, []byte) error { return nil }); err != nil {
		return err
	}
	return cmp.Or(j.decimals.conclude(), j.dateOrder.conclude())
}

// load is the second pass.
func (j *job) load(ctx context.Context, database link.Link) (int64, error) {
	reader, writer := io.Pipe()
	written := make(chan error, 1)
	go func() {
		buffered := bufio.NewWriter(writer)
		err := j.eachRow(ctx, j.Progress, func(_ int, row []byte) error {
			_, err := buffered.Write(row)
			return err
		})
		if err == nil {
			err = buffered.Flush()
		}
		writer.CloseWithError(err)
		written <- err
	}()
	rows, err := database.CopyFrom(ctx, fmt.Sprintf("COPY %s (%s) FROM STDIN", j.Table, columnList(j.loaded)), reader)
	reader.CloseWithError(io.ErrClosedPipe)
	if fileErr := <-written; fileErr != nil && !errors.Is(fileErr, io.ErrClosedPipe) {
		return 0, fileErr
	}
	if err != nil {
		return 0, errors.New(j.withFileLines(ctx, link.Explain(err)))
	}
	return rows, nil
}

// copyPosition matches the place in its data at which a COPY says that it failed.
var copyPosition = regexp.MustCompile(`(COPY .*?, line )(\d+)`)

// withFileLines turns the row that COPY blames into a line of the file.
func (j *job) withFileLines(ctx context.Context, message string) string {
	position := copyPosition.FindStringSubmatchIndex(message)
	if position == nil {
		return message
	}
	remaining, _ := strconv.Atoi(message[position[4]:position[5]])
	_ = j.eachRow(ctx, nil, func(line int, _ []byte) error { // If this fails, COPY's count stays.
		if remaining--; remaining > 0 {
			return nil
		}
		message = message[:position[0]] + "line " + strconv.Itoa(line) + message[position[1]:]
		return io.EOF
	})
	return message
}

// eachRow passes visit each row below the header, in COPY's text format.
func (j *job) eachRow(ctx context.Context, progress io.Writer, visit func(line int, row []byte) error) error {
	records, err := j.open(j.delimiter, progress)
	var row []byte
	var totals error // about the latest row, which matters if it is the last
	for err == nil {
		var fields []field
		var line int
		if fields, line, err = records.next(); errors.Is(err, io.EOF) {
			return totals
		}
		if err != nil || line <= j.headerLine {
			continue
		}
		totals = checkNotTotals(fields, line)
		if row, err = j.appendRow(row[:0], fields, line); err == nil {
			err = cmp.Or(ctx.Err(), visit(line, row))
		}
	}
	return err
}

func checkNotTotals(fields []field, line int) error {
	label := fields[max(slices.IndexFunc(fields, func(f field) bool { return f.text != "" }), 0)]
	if label.quoted || !strings.EqualFold(label.text, "total") && !strings.EqualFold(label.text, "totals") {
		return nil
	}
	return lineError(line, "the last row looks like a row of totals: remove it, or put %q in quotes if it is data", label.text)
}

var copyEscapes = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`)

func (j *job) appendRow(row []byte, fields []field, line int) ([]byte, error) {
	if j.headerLine > 0 && slices.EqualFunc(fields, j.names, func(f field, name string) bool { return f.text == name }) {
		return nil, lineError(line, "the header occurs again: were two files joined?")
	}
	if len(fields) < len(j.names) && slices.ContainsFunc(j.names[len(fields):], func(name string) bool { return name != "" }) {
		return nil, lineError(line, "%d fields, where %d are expected", len(fields), len(j.names))
	}
	for i, f := range fields {
		switch {
		case (i >= len(j.names) || j.names[i] == "") && f.text != "":
			return nil, lineError(line, "field %d, %.40q, belongs to no column: does a value hold %q without quotes?", i+1, f.text, j.delimiter)
		case i >= len(j.names) || j.targets[i] == nil:
		case !f.quoted && f.text == j.Null, f.text == "" && !f.quoted, !j.targets[i].isText && strings.TrimSpace(f.text) == "":
			row = append(row, "\\N\t"...)
		default:
			if !j.targets[i].isText {
				f.text = strings.TrimSpace(f.text)
			}
			text, err := j.convert(j.targets[i], line, f.text)
			if err != nil {
				return nil, fmt.Errorf("line %d, column %q: %w", line, j.targets[i].name, err)
			}
			row = append(append(row, copyEscapes.Replace(text)...), '\t')
		}
	}
	row[len(row)-1] = '\n'
	return row, nil
}
