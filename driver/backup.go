package driver

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"io"

	"github.com/warpsql/warpsql/acyclic"
)

// Backup writes a consistent, checksummed copy of all of a live WarpSQL's databases, users included,
// and blocks no writer. db may be embedded, on a cluster, or a connection to a server through any
// PostgreSQL driver, and must be a superuser's. What arrives is verified as it is written.
//
// [acyclic.RestoreDirectory] and the command warpsql restore load the copy.
func Backup(ctx context.Context, db *sql.DB, destination io.Writer) (acyclic.BackupInfo, error) {
	tx, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return acyclic.BackupInfo{}, err
	}
	defer func() { _ = tx.Rollback() }() // it has only read
	rows, err := tx.QueryContext(ctx, "SELECT warpsql_backup()")
	if err != nil {
		return acyclic.BackupInfo{}, err
	}
	info, err := acyclic.VerifyBackup(io.TeeReader(&pieceReader{rows: rows}, destination))
	return info, errors.Join(err, rows.Close())
}

// pieceReader joins the values of a column.
type pieceReader struct {
	rows  *sql.Rows
	piece []byte
}

func (r *pieceReader) Read(buffer []byte) (int, error) {
	for len(r.piece) == 0 {
		if !r.rows.Next() {
			return 0, cmp.Or(r.rows.Err(), io.EOF)
		}
		if err := r.rows.Scan(&r.piece); err != nil {
			return 0, err
		}
	}
	n := copy(buffer, r.piece)
	r.piece = r.piece[n:]
	return n, nil
}
