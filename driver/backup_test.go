package driver_test

import (
	"bytes"
	"io"
	"path/filepath"
	"testing"

	"github.com/warpsql/warpsql/driver"
)

func TestBackupNeedsASuperuserAndAReadOnlyTransaction(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "data")
	db := open(t, dir)
	run(t, db, "CREATE USER clerk")
	var backup bytes.Buffer
	info, err := driver.Backup(t.Context(), db, &backup)
	if must(t, err); info.Records == 0 || info.Bytes != int64(backup.Len()) {
		t.Errorf("a backup of %d bytes is summed up as %+v", backup.Len(), info)
	}
	_, err = db.Exec("SELECT warpsql_backup()")
	wantCode(t, err, "25000")

	db.SetMaxOpenConns(1)
	run(t, db, "SET ROLE clerk")
	_, err = driver.Backup(t.Context(), db, io.Discard)
	wantCode(t, err, "42501")
}
