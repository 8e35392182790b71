package limits

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

const (
	memoryCap = 4 << 30
	mebibyte  = 1 << 20
	// patience bounds one attempt, on a machine that is busy with other work.
	patience = 10 * time.Minute
)

var long = flag.Bool("long", false, "also pass the limits that take gigabytes, millions of rows or a minute to reach")

func skipUnlessLong(t *testing.T) {
	if !*long {
		t.Skip("a long test: pass -long")
	}
}

// excess is a way past one limit.
type excess struct {
	name string
	// before must succeed. Then attempt must fail with the code, and an error that contains the words.
	before, attempt step
	code, words     string
}

type step func(context.Context, *pgconn.PgConn) error

// refuses checks the refusal, reports how long it took, and checks that the session goes on.
func (e excess) refuses(t *testing.T, server *harness.Server) {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	session := connect(t, server.NewDatabase(t))
	if e.before != nil {
		if err := e.before(ctx, session); err != nil {
			t.Fatalf("within the limit: %.300v", err)
		}
	}
	start := time.Now()
	expectRefusal(t, e.attempt(ctx, session), e.code, e.words)
	report(t, start)
	if err := send("ROLLBACK; SELECT 1")(ctx, session); err != nil {
		t.Errorf("afterwards: %v", err)
	}
}

func expectRefusal(t *testing.T, err error, code, words string) {
	t.Helper()
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if !ok {
		t.Fatalf("got %.300v, want SQLSTATE %s", err, code)
	}
	if text := failure.Message + " " + failure.Detail + " " + failure.Hint; failure.Code != code || !strings.Contains(text, words) {
		t.Errorf("got %s %.300q, want %s with %q", failure.Code, text, code, words)
	}
}

func report(t *testing.T, start time.Time) {
	t.Helper()
	t.Logf("refused after %.2f s", time.Since(start).Seconds())
}

func connect(t *testing.T, url string) *pgconn.PgConn {
	t.Helper()
	session, err := pgconn.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { session.Close(context.Background()) })
	return session
}

// send is one Query message, whose rows are dropped.
func send(statements string) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		return session.Exec(ctx, statements).Close()
	}
}

// sendLarge builds its text only when it runs.
func sendLarge(prefix, repeated string, times int, suffix string) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		return send(prefix+strings.Repeat(repeated, times)+suffix)(ctx, session)
	}
}

// sendEach sends the statement for each number from 1 to count, which stands where it has a #.
func sendEach(statement string, count int) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		for first, batch := 1, max(mebibyte/4/len(statement), 1); first <= count; first += batch {
			if err := send(series(statement, ";", first, min(first+batch-1, count)))(ctx, session); err != nil {
				return err
			}
		}
		return nil
	}
}

func inTurn(steps ...step) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		for i, next := range steps {
			if err := next(ctx, session); err != nil {
				return fmt.Errorf("step %d: %w", i+1, err)
			}
		}
		return nil
	}
}

// copyEndlessly feeds a COPY the same text until it is refused.
func copyEndlessly(statement, text string) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		_, err := session.CopyFrom(ctx, io.LimitReader(&endless{text: text}, 2*memoryCap), statement)
		return err
	}
}

type endless struct{ text, rest string }

func (e *endless) Read(buffer []byte) (int, error) {
	if e.rest == "" {
		e.rest = e.text
	}
	n := copy(buffer, e.rest)
	e.rest = e.rest[n:]
	return n, nil
}

// series joins a copy of item for each number from first to last, which stands where it has a #.
func series(item, separator string, first, last int) string {
	items := make([]string, 0, last-first+1)
	for number := first; number <= last; number++ {
		items = append(items, strings.ReplaceAll(item, "#", fmt.Sprint(number)))
	}
	return strings.Join(items, separator)
}

func list(item string, count int) string { return series(item, ", ", 1, count) }

func nested(opening, core, closing string, depth int) string {
	return strings.Repeat(opening, depth) + core + strings.Repeat(closing, depth)
}
