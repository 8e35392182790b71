package acyclic

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/warpsql/warpsql/acyclic/internal/backup"
	"github.com/warpsql/warpsql/kv"
)

// RestoreDirectory makes a data directory from a backup. The directory must be missing or empty
// (kv.ErrNotEmpty). A backup that is cut off or damaged is refused before anything is written, and
// a restore that is interrupted leaves nothing that could be taken for a database.
//
// The directory can then be opened embedded, or found a cluster.
func RestoreDirectory(ctx context.Context, source io.ReadSeeker, dir string, options Options) (info BackupInfo, err error) {
	if err := verifyAndRewind(source); err != nil {
		return BackupInfo{}, err
	}
	err = kv.Build(dir, func(scratch string) error {
		db, err := Open(scratch, options)
		if err != nil {
			return err
		}
		info, err = db.load(ctx, source)
		return errors.Join(err, db.Close())
	})
	return info, err
}

// Restore loads a backup into an empty database of any shape, which nobody else may use meanwhile.
// It verifies the whole backup before it writes anything. It commits in batches, so after a later
// error the database holds a part of the backup and is to be thrown away.
func (db *DB) Restore(ctx context.Context, source io.ReadSeeker) (BackupInfo, error) {
	if err := db.View(func(txn *Txn) error { return txn.checkEmpty(ctx) }); err != nil {
		return BackupInfo{}, err
	}
	if err := verifyAndRewind(source); err != nil {
		return BackupInfo{}, err
	}
	return db.load(ctx, source)
}

func verifyAndRewind(source io.ReadSeeker) error {
	start, err := source.Seek(0, io.SeekCurrent)
	if err != nil {
		return fmt.Errorf("a backup is read twice, so it cannot come from a pipe: %w", err)
	}
	if _, err = VerifyBackup(source); err == nil {
		_, err = source.Seek(start, io.SeekStart)
	}
	return err
}

func (db *DB) load(ctx context.Context, source io.Reader) (BackupInfo, error) {
	loader := &loader{ctx: ctx, db: db, txn: db.Begin(TxnOptions{})}
	defer func() { loader.txn.Rollback() }()
	info, err := backup.Decode(source, loader)
	if err != nil {
		return BackupInfo{}, err
	}
	return info, loader.txn.Commit(ctx)
}

func (t *Txn) checkEmpty(ctx context.Context) error {
	schemas, err := t.txn.Schemas(ctx)
	for _, schema := range schemas {
		cursor := t.Scan(schema.Schema, kv.Span{}, ScanOptions{Batch: 1})
		if schema.Version != 0 || cursor.Next(ctx) {
			return fmt.Errorf("the database is %w", kv.ErrNotEmpty)
		}
		err = errors.Join(err, cursor.Err())
	}
	return err
}

// restoreBatchBytes is about what one transaction of a restore writes.
const restoreBatchBytes = 2 << 20

// loader writes a backup's contents as they are decoded.
type loader struct {
	ctx    context.Context
	db     *DB
	txn    *Txn
	schema kv.SchemaID
	bytes  int
}

func (l *loader) Schema(schema kv.SchemaID, version uint64) error {
	if l.schema = schema; version == 0 {
		return nil
	}
	if err := l.txn.SetVersion(version, schema); err != nil {
		return err
	}
	// A commit's cost grows with the square of the versions that it sets.
	return l.count(restoreBatchBytes / 256)
}

func (l *loader) Record(key kv.Key, record kv.Record) error {
	if err := l.put(key, record); err != nil {
		return err
	}
	return l.count(len(key) + len(record) + 64)
}

// put rebuilds a record that is too large to put in the way that it grew: by operations on its fields.
func (l *loader) put(key kv.Key, record kv.Record) error {
	if len(record) <= MaxRecordSize {
		return l.txn.Put(l.schema, key, record)
	}
	var ops []kv.Op
	for field, value := range record.All() {
		ops = append(ops, kv.Op{Kind: kv.OpSet, Field: field, Operand: value})
	}
	if err := l.txn.Put(l.schema, key, kv.NewRecord()); err != nil {
		return err
	}
	return l.txn.Apply(l.ctx, l.schema, key, ops...)
}

func (l *loader) count(bytes int) error {
	if l.bytes += bytes; l.bytes < restoreBatchBytes {
		return nil
	}
	full := l.txn
	l.txn, l.bytes = l.db.Begin(TxnOptions{}), 0
	return full.Commit(l.ctx)
}
