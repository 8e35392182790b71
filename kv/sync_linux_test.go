package kv

import (
	"errors"
	"os"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

func TestAYieldingSyncReportsItsFailure(t *testing.T) {
	file := must(vfs.Default.Open(os.DevNull))
	defer file.Close()
	if err := syncYielding(file); !errors.Is(err, syscall.EINVAL) {
		t.Errorf("syncing what cannot be synced: %v", err)
	}
}
