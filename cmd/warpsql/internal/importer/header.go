package importer

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// headerSearchDepth is how many records may precede the header.
const headerSearchDepth = 50

// layout says where a file's table is.
type layout struct {
	delimiter byte
	// headerLine is 0 if there is no header. above counts the records before it.
	headerLine, above int
	names             []string
}

// simplified drops the case, spaces and punctuation of a column's name.
func simplified(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(name))
}

// columnNamed returns the column of exactly that name, or else the only one like it, or nil.
func columnNamed(columns []*column, name string) *column {
	var similar []*column
	for _, c := range columns {
		if c.name == name {
			return c
		}
		if key := simplified(name); key != "" && key == simplified(c.name) {
			similar = append(similar, c)
		}
	}
	if len(similar) != 1 {
		return nil
	}
	return similar[0]
}

// findLayout tries each delimiter, and takes for the header the first record that names the most columns.
func (j *job) findLayout() (layout, error) {
	delimiters := []byte(",;\t|")
	if j.Delimiter != 0 {
		delimiters = []byte{j.Delimiter}
	}
	var best layout
	var failure error
	bestScore, empty := 0, true
	for _, delimiter := range delimiters {
		records, err := j.open(delimiter, nil)
		if err != nil {
			return best, err
		}
		for above := range headerSearchDepth {
			fields, line, err := records.next()
			if err != nil {
				if failure == nil && !errors.Is(err, io.EOF) {
					failure = err
				}
				break
			}
			empty = false
			if candidate, score := j.judge(fields, line, above); score > bestScore {
				best, bestScore = candidate, score
				best.delimiter = delimiter
			}
		}
	}
	switch {
	case bestScore > 0:
		return best, nil
	case failure != nil && (empty || errors.Is(failure, errEncoding)):
		return best, failure
	case empty:
		return best, errors.New("the file is empty")
	case j.NoHeader:
		return best, lineError(1, "there is not one field for each of the columns %s", columnList(j.columns))
	}
	return best, fmt.Errorf("no line names any of the columns %s: add a header, or give --no-header", columnList(j.columns))
}

// judge scores a record as the header, or as the first row of a file without one.
func (j *job) judge(fields []field, line, above int) (candidate layout, score int) {
	if j.NoHeader {
		if above > 0 || len(fields) != len(j.columns) {
			return candidate, 0
		}
		for _, c := range j.columns {
			candidate.names = append(candidate.names, c.name)
		}
		return candidate, 1
	}
	named := map[*column]bool{nil: true}
	for _, f := range fields {
		candidate.names = append(candidate.names, f.text)
		named[columnNamed(j.columns, f.text)] = true
	}
	candidate.headerLine, candidate.above = line, above
	return candidate, len(named) - 1
}

func columnList(columns []*column) string {
	quoted := make([]string, len(columns))
	for i, c := range columns {
		quoted[i] = `"` + strings.ReplaceAll(c.name, `"`, `""`) + `"`
	}
	return strings.Join(quoted, ", ")
}

// assignFields gives each field of a record its column, or nil. An unknown name may
// be a misspelling of a column that the file lacks, so only then is it an error.
func (j *job) assignFields() error {
	var unknown []string
	for _, name := range j.names {
		c := columnNamed(j.columns, name)
		switch {
		case c != nil && slices.Contains(j.targets, c):
			return lineError(j.headerLine, "two fields name the column %q", c.name)
		case c != nil:
			j.loaded = append(j.loaded, c)
		case name != "":
			unknown = append(unknown, name)
		}
		j.targets = append(j.targets, c)
	}
	absent := slices.DeleteFunc(slices.Clone(j.columns), func(c *column) bool { return slices.Contains(j.loaded, c) })
	if len(unknown) > 0 && len(absent) > 0 && !j.IgnoreUnknown {
		return lineError(j.headerLine, "the table has no column %q, and the file lacks %s: correct the header, or give --ignore-unknown",
			unknown[0], columnList(absent))
	}
	if j.above > 0 {
		j.notes = append(j.notes, fmt.Sprintf("skipped the lines above the header on line %d", j.headerLine))
	}
	if len(unknown) > 0 {
		j.notes = append(j.notes, fmt.Sprintf("ignored the fields %q, which the table does not have", unknown))
	}
	if len(absent) > 0 {
		j.notes = append(j.notes, fmt.Sprintf("the file lacks %s: the table's defaults apply", columnList(absent)))
	}
	return nil
}
