package acyclic_test

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

func TestABackupShowsOneMoment(t *testing.T) {
	f := newFixture(t, "a", "b")
	const swept, empty = table + 1, table + 1000
	f.ok(f.db.Update(t.Context(), func(txn *acyclic.Txn) error {
		return errors.Join(txn.Put(swept, nil, kv.NewRecord(kv.Int(4))), txn.SetVersion(9, empty))
	}))
	reader := f.db.Begin(acyclic.TxnOptions{ReadOnly: true})
	defer reader.Rollback()
	f.sees(reader, "a", 0)
	f.commitPut("b", 1)
	f.ok(f.db.Update(t.Context(), func(txn *acyclic.Txn) error {
		return errors.Join(txn.Delete(swept, nil), txn.SetVersion(10, empty))
	}))

	var backup []byte
	stream, err := reader.Backup(t.Context())
	for piece := backup; err == nil; backup = append(backup, piece...) {
		piece, err = stream.Next(t.Context())
	}
	f.fails(err, io.EOF)

	restored := newFixture(t)
	_, err = restored.db.Restore(t.Context(), bytes.NewReader(backup[:len(backup)-1]))
	f.fails(err, acyclic.ErrBadBackup)
	_, err = restored.db.Restore(t.Context(), bytes.NewReader(backup))
	f.ok(err)
	txn := restored.begin()
	txn.ExpectVersion(9, empty)
	f.ok(txn.VerifyVersions(t.Context()))
	f.yields(txn.Scan(table, kv.Span{}, acyclic.ScanOptions{}), "a=0", "b=0")
	f.yields(txn.Scan(swept, kv.Span{}, acyclic.ScanOptions{}), "=4")

	var again bytes.Buffer
	info, err := restored.db.Backup(t.Context(), &again)
	if f.ok(err); info.Records != 3 || info.Bytes != int64(again.Len()) {
		t.Errorf("a second backup of %d bytes is summed up as %+v", again.Len(), info)
	}
	_, err = restored.db.Restore(t.Context(), bytes.NewReader(again.Bytes()))
	f.fails(err, kv.ErrNotEmpty)
}
