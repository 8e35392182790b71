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
	for err == nil {
		var piece []byte
		piece, err = stream.Next(t.Context())
		backup = append(backup, piece...)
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

func TestARecordGrownPastThePutLimitIsRestored(t *testing.T) {
	if testing.Short() {
		t.Skip("moves several hundred megabytes")
	}
	f, restored := newFixture(t, "a"), newFixture(t)
	half := kv.Bytes(make([]byte, acyclic.MaxRecordSize/2))
	f.ok(f.db.Update(t.Context(), func(txn *acyclic.Txn) error {
		return txn.Apply(t.Context(), table, kv.Key("a"), kv.Op{Field: 1, Operand: half}, kv.Op{Field: 2, Operand: half})
	}))
	var backup bytes.Buffer
	_, err := f.db.Backup(t.Context(), &backup)
	f.ok(err)
	_, err = restored.db.Restore(t.Context(), bytes.NewReader(backup.Bytes()))
	f.ok(err)
	record, err := restored.begin().Get(t.Context(), table, kv.Key("a"), acyclic.ReadOptions{})
	f.ok(err)
	if last, _ := record.Get(2); !kv.Equal(last, half) {
		t.Errorf("the restored record has %d bytes", len(record))
	}
}
