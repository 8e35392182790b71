package acyclic

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/backup"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// ErrBadBackup means that a backup is cut off, damaged, of a later format, or no backup at all.
var ErrBadBackup = backup.ErrBad

// BackupInfo sums up a backup: when it was Taken, and its Records and Bytes.
type BackupInfo = backup.Info

// Backup writes a checksummed copy of the whole database as of one moment, which includes every
// commit acknowledged before the call. It blocks no writer.
func (db *DB) Backup(ctx context.Context, destination io.Writer) (BackupInfo, error) {
	txn := db.Begin(TxnOptions{ReadOnly: true})
	defer txn.Rollback()
	stream, err := txn.Backup(ctx)
	for err == nil {
		var piece []byte
		if piece, err = stream.Next(ctx); errors.Is(err, io.EOF) {
			return stream.encoder.Info(), nil
		} else if err == nil {
			_, err = destination.Write(piece)
		}
	}
	return BackupInfo{}, err
}

// BackupStream yields a backup piece by piece.
type BackupStream struct {
	txn     *Txn
	encoder *backup.Encoder
	schemas []wire.SchemaVersion // those still to begin
	cursor  *Cursor
	err     error
}

// Backup is [DB.Backup] for a caller that pulls. It copies the snapshot of a read-only transaction,
// which must stay open until the stream has ended.
func (t *Txn) Backup(ctx context.Context) (*BackupStream, error) {
	schemas, err := t.txn.Schemas(ctx)
	if err != nil {
		return nil, err
	}
	return &BackupStream{txn: t, encoder: backup.NewEncoder(time.Now()), schemas: schemas}, nil
}

// Next returns the backup's next bytes, which the caller may keep, or io.EOF after the last.
func (s *BackupStream) Next(ctx context.Context) ([]byte, error) {
	if s.err != nil {
		return nil, s.err
	}
	for !s.encoder.Full() && s.err == nil {
		switch {
		case s.cursor != nil && s.cursor.Next(ctx):
			s.encoder.Record(s.cursor.Key(), s.cursor.Record())
		case s.cursor != nil && s.cursor.Err() != nil:
			s.err = s.cursor.Err()
			return nil, s.err
		case len(s.schemas) > 0:
			s.encoder.Schema(s.schemas[0].Schema, s.schemas[0].Version)
			s.cursor, s.schemas = s.txn.Scan(s.schemas[0].Schema, kv.Span{}, ScanOptions{}), s.schemas[1:]
		default:
			s.encoder.End()
			s.err = io.EOF
		}
	}
	return s.encoder.Take(), nil
}

// VerifyBackup reads a backup to its end, and fails with ErrBadBackup unless it is whole.
func VerifyBackup(source io.Reader) (BackupInfo, error) {
	return backup.Decode(source, backup.Discard{})
}
