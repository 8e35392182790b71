package sqllogictest

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/md5"
	"database/sql"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
)

// record is a statement or a query, with its stored answer.
type record struct {
	line int
	sql  string

	// columnTypes has a letter for each column of a query, and is empty for a statement.
	columnTypes string
	sortMode    string
	answer      string
}

// The answers of a statement, and of a query that fails.
const (
	succeeded = "ok"
	failed    = "error"
)

// readRecords returns those records of a file that apply to a dialect.
func readRecords(path, dialect string) ([]record, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var input io.Reader = bytes.NewReader(data)
	if strings.HasSuffix(path, ".gz") {
		if input, err = gzip.NewReader(input); err != nil {
			return nil, err
		}
	}
	scanner := bufio.NewScanner(input)
	scanner.Buffer(nil, 1<<24)
	var records []record
	var block []string
	for line, more := 1, true; more; line++ {
		if more = scanner.Scan(); more && scanner.Text() != "" {
			block = append(block, scanner.Text())
			continue
		}
		r, keyword := parseRecord(block, dialect)
		if keyword == "halt" {
			break
		}
		if keyword != "" {
			r.line = line - len(block)
			records = append(records, r)
		}
		block = nil
	}
	return records, scanner.Err()
}

// parseRecord returns an empty keyword for a block that does not apply.
func parseRecord(block []string, dialect string) (r record, keyword string) {
	for i, line := range block {
		words := append(strings.Fields(line), "", "", "")
		switch body := block[i+1:]; words[0] {
		case "skipif", "onlyif":
			if (words[1] == dialect) == (words[0] == "skipif") {
				return record{}, ""
			}
		case "halt":
			return record{}, words[0]
		case "statement":
			return record{sql: strings.Join(body, "\n"), answer: words[1]}, words[0]
		case "query":
			text, values := body, []string(nil)
			if divider := slices.Index(body, "----"); divider >= 0 {
				text, values = body[:divider], body[divider+1:]
			}
			r = record{sql: strings.Join(text, "\n"), columnTypes: words[1], sortMode: words[2], answer: digest(values)}
			if len(values) == 1 && strings.Contains(values[0], " values hashing to ") {
				r.answer = values[0]
			}
			return r, words[0]
		}
	}
	return record{}, ""
}

// digest gives an answer the form in which the files store long ones.
func digest(values []string) string {
	hash := md5.New()
	for _, value := range values {
		fmt.Fprintln(hash, value)
	}
	return fmt.Sprintf("%d values hashing to %x", len(values), hash.Sum(nil))
}

// run returns a database's answer to the record, and the error if that is failed.
func (r *record) run(db *sql.DB) (string, error) {
	if r.columnTypes == "" {
		if _, err := db.Exec(r.sql); err != nil {
			return failed, err
		}
		return succeeded, nil
	}
	rows, err := r.query(db)
	if err != nil {
		return failed, err
	}
	if r.sortMode == "rowsort" {
		slices.SortFunc(rows, slices.Compare)
	}
	values := slices.Concat(rows...)
	if r.sortMode == "valuesort" {
		slices.Sort(values)
	}
	return digest(values), nil
}

func (r *record) query(db *sql.DB) (result [][]string, err error) {
	rows, err := db.Query(r.sql)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }() // Err reports what went wrong.
	values, places := make([]sql.NullString, len(r.columnTypes)), []any{}
	for i := range values {
		places = append(places, &values[i])
	}
	for rows.Next() {
		if err := rows.Scan(places...); err != nil {
			return nil, err
		}
		row := make([]string, len(values))
		for i, value := range values {
			row[i] = render(value, r.columnTypes[i])
		}
		result = append(result, row)
	}
	return result, rows.Err()
}

// render prints a value as an integer (I), a real (R) or text (T).
func render(value sql.NullString, columnType byte) string {
	switch {
	case !value.Valid:
		return "NULL"
	case columnType == 'T' && value.String == "":
		return "(empty)"
	case columnType == 'T':
		return strings.Map(func(r rune) rune {
			if r < ' ' || r > '~' {
				return '@'
			}
			return r
		}, value.String)
	}
	whole, _, _ := strings.Cut(value.String, ".")
	if integer, err := strconv.ParseInt(whole, 10, 64); err == nil && columnType == 'I' && !strings.ContainsAny(value.String, "eE") {
		return strconv.FormatInt(integer, 10)
	}
	// Text that is no number counts as zero.
	number, _ := strconv.ParseFloat(value.String, 64)
	if value.String == "true" {
		number = 1
	}
	if columnType == 'I' {
		return strconv.FormatInt(int64(number), 10)
	}
	return fmt.Sprintf("%.3f", number)
}
