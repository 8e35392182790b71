// Package sqllogictest runs files of SQLite's sqllogictest corpus on WarpSQL and
// on the database whose dialect it speaks. The stored answers are SQLite's, so
// WarpSQL is held to the records that the other database passes.
//
// The files are read from ../shared/sqllogictest beside the checkout, or from
// the directory in SQLLOGICTEST_DIR. Under -short, only a sample runs.
package sqllogictest

import (
	"cmp"
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

const (
	// Under -short, one query in shortStride runs, and at most shortRecords records of a file.
	shortStride  = 10
	shortRecords = 1300

	// maxReports bounds the records of one file that are printed.
	maxReports = 10
)

// Suite is one comparison over the whole corpus.
type Suite struct {
	// Dialect is the name that skipif and onlyif use: "postgresql" or "mysql".
	Dialect string

	// Subject and Oracle each open an empty database.
	Subject, Oracle func(*testing.T) *sql.DB

	// Floor is the share of the oracle's passes that the subject must pass, in each file.
	Floor float64
}

// tally counts the records that the oracle passes and, of those, the subject;
// and the others, where the subject gives the oracle's answer.
type tally struct{ required, passed, others, agreed int }

// Files lists the corpus, or skips the test if it is absent.
func Files(t *testing.T) []string {
	t.Helper()
	dir := cmp.Or(os.Getenv("SQLLOGICTEST_DIR"), filepath.Join(harness.Root(t), "..", "shared", "sqllogictest"))
	files, err := filepath.Glob(filepath.Join(dir, "*.test*"))
	if err != nil || len(files) == 0 {
		t.Skipf("no sqllogictest files in %s; set SQLLOGICTEST_DIR to where they are", dir)
	}
	return files
}

// Run makes a subtest of each file.
func (s Suite) Run(t *testing.T, files []string) {
	var total tally
	for _, path := range files {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		t.Run(name, func(t *testing.T) {
			got := s.runFile(t, path)
			got.log(t)
			if got.required == 0 || float64(got.passed) < s.Floor*float64(got.required) {
				t.Errorf("passed fewer than %g%% of the records that the oracle passes", 100*s.Floor)
			}
			total = tally{total.required + got.required, total.passed + got.passed, total.others + got.others, total.agreed + got.agreed}
		})
	}
	total.log(t)
}

func (c tally) log(t *testing.T) {
	t.Logf("passed %d of the %d records that the oracle passes; agreed with it on %d of the other %d", c.passed, c.required, c.agreed, c.others)
}

func (s Suite) runFile(t *testing.T, path string) (c tally) {
	records, err := readRecords(path, s.Dialect)
	if err != nil {
		t.Fatal(err)
	}
	subject, oracle, reports := s.Subject(t), s.Oracle(t), 0
	for i, r := range records {
		if testing.Short() && (r.columnTypes != "" && i%shortStride != 0 || c.required+c.others >= shortRecords) {
			continue
		}
		want, oracleErr := r.run(oracle)
		got, err := r.run(subject)
		attempts, successes := &c.others, &c.agreed
		if want == r.answer {
			attempts, successes = &c.required, &c.passed
		}
		if *attempts++; got == want {
			*successes++
		} else if reports++; reports <= maxReports {
			t.Logf("line %d: %s\ngot:    %s (%v)\noracle: %s (%v)\nstored: %s", r.line, r.sql, got, err, want, oracleErr, r.answer)
		}
	}
	return c
}
