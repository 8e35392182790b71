package sqlfront_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
)

const (
	answerMark = "-->"
	oursOnly   = "-- WarpSQL only"
	waits      = "waits"
	resume     = "resumes;"
)

var (
	clientPrefix = regexp.MustCompile(`^([a-z]+): `)
	orderedQuery = regexp.MustCompile(`(?i)order\s+by|^\s*(explain|fetch)`)
	typeNames    = pgtype.NewMap()
)

type script struct {
	path     string
	oursOnly bool
	steps    []*step
	// closing holds the lines after the last statement.
	closing []string
}

type step struct {
	// source holds the statement's lines, after the comments above it.
	source      []string
	line        int
	client, sql string
	answer      []string
}

func readScript(t *testing.T, path string) *script {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	s, next := &script{path: path, oursOnly: strings.HasPrefix(string(text), oursOnly)}, &step{}
	for i, line := range strings.Split(strings.TrimRight(string(text), "\n"), "\n") {
		if answer, ok := strings.CutPrefix(line, answerMark); ok && len(s.steps) > 0 {
			last := s.steps[len(s.steps)-1]
			last.answer = append(last.answer, strings.TrimPrefix(answer, " "))
			continue
		}
		next.source = append(next.source, line)
		if next.sql == "" {
			if line == "" || strings.HasPrefix(line, "--") {
				continue
			}
			next.line = i + 1
			if match := clientPrefix.FindStringSubmatch(line); match != nil {
				next.client, line = match[1], line[len(match[0]):]
			}
		}
		if next.sql = strings.TrimPrefix(next.sql+"\n"+line, "\n"); strings.HasSuffix(line, ";") {
			s.steps, next = append(s.steps, next), &step{}
		}
	}
	if next.sql != "" {
		t.Fatalf("%s:%d: the statement does not end in a semicolon", path, next.line)
	}
	s.closing = next.source
	return s
}

func (s *script) String() string {
	var lines []string
	for _, step := range s.steps {
		lines = append(lines, step.source...)
		for _, answer := range step.answer {
			lines = append(lines, strings.TrimRight(answerMark+" "+answer, " "))
		}
	}
	return strings.Join(append(lines, s.closing...), "\n") + "\n"
}

func isOrdered(sql string) bool { return orderedQuery.MatchString(sql) }

// describeResult gives a query's columns and rows, and any other statement's tag.
func describeResult(result *pgconn.ResultReader, ordered bool) []string {
	var header, rows []string
	for _, field := range result.FieldDescriptions() {
		name := "other"
		if known, ok := typeNames.TypeForOID(field.DataTypeOID); ok {
			name = known.Name
		}
		header = append(header, field.Name+":"+name)
	}
	for result.NextRow() {
		var cells []string
		for _, value := range result.Values() {
			cells = append(cells, describeValue(value))
		}
		rows = append(rows, strings.Join(cells, " | "))
	}
	tag, err := result.Close()
	if err != nil {
		return nil
	}
	if header == nil {
		return []string{tag.String()}
	}
	if !ordered {
		slices.Sort(rows)
	}
	lines := append([]string{strings.Join(header, " | ")}, rows...)
	if tag.Insert() || tag.Update() || tag.Delete() {
		lines = append(lines, tag.String())
	}
	return lines
}

// describeValue quotes what would otherwise be ambiguous or invisible.
func describeValue(value []byte) string {
	text := string(value)
	switch {
	case value == nil:
		return "NULL"
	case text == "" || text == "NULL" || strings.HasSuffix(text, " ") || strings.ContainsAny(text, "\n\r\t"):
		return fmt.Sprintf("%q", text)
	}
	return text
}

func describeError(err error) string {
	var failure *pgconn.PgError
	if !errors.As(err, &failure) {
		return "FAILED: " + err.Error()
	}
	return strings.TrimSpace("ERROR " + failure.Code + " " + failure.ConstraintName)
}
