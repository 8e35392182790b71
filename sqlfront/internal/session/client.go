package session

import (
	"io"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Client is the other end of a session.
type Client interface {
	// Notice delivers a message whose severity is "NOTICE" or "WARNING".
	Notice(severity string, notice *sqlerr.Error)
	// SettingChanged gives the value of a setting that PostgreSQL reports to
	// clients: of each at the start, and then of those that change.
	SettingChanged(name, value string)
	// CopyIn asks for the data of COPY FROM STDIN.
	CopyIn(binary bool, columns int) (io.Reader, error)
	// CopyOut opens the way for COPY TO STDOUT. Each Write is one row. The
	// writer is closed only if the copy succeeds.
	CopyOut(binary bool, columns int) (io.WriteCloser, error)
	// Wake says that notifications have arrived, or that the session has ended.
	// It is called from any goroutine, and must not block or use the session.
	Wake()
	// Idle reports whether the client has had its whole answer, and asked nothing
	// since. Only then do the idle timeouts apply. The rules of Wake hold for it too.
	Idle() bool
}

// absentClient serves a session that was given no client.
type absentClient struct{}

func (absentClient) Notice(string, *sqlerr.Error)  {}
func (absentClient) SettingChanged(string, string) {}
func (absentClient) Wake()                         {}
func (absentClient) Idle() bool                    { return true }

func (absentClient) CopyIn(bool, int) (io.Reader, error) {
	return nil, sqlerr.Unsupported("COPY FROM STDIN without a client")
}

func (absentClient) CopyOut(bool, int) (io.WriteCloser, error) {
	return nil, sqlerr.Unsupported("COPY TO STDOUT without a client")
}
