package kv

import (
	"errors"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/wal"
)

const (
	// A log that is synced within zeroMargin of its end gains zeroStep bytes of zeros.
	zeroMargin = 16 << 10
	zeroStep   = 256 << 10
)

var zeroPage [4 << 10]byte

// logFile keeps zeros ahead of the write-ahead log. To sync a file that has grown, the file system
// must write its size as well, which takes a quarter longer than to sync one that is overwritten.
// Pebble reuses old logs for that reason, but has none until it has filled several. It reads zeros
// as it does the rest of a reused log: as the end.
type logFile struct {
	vfs.File
	written, synced, size int64
	// shared is set while syncs are shared by several commits, and so others are likely to be running.
	shared *atomic.Bool
}

func newLogFile(file vfs.File, shared *atomic.Bool) (vfs.File, error) {
	info, err := file.Stat()
	if err != nil {
		_ = file.Close() // the first error is the cause
		return nil, err
	}
	return &logFile{File: file, size: info.Size(), shared: shared}, nil
}

func (f *logFile) Write(data []byte) (int, error) {
	n, err := f.File.Write(data)
	f.written += int64(n)
	f.size = max(f.size, f.written)
	return n, err
}

func (f *logFile) SyncData() error {
	// Large commits would gain little, and write everything twice.
	small := f.written-f.synced < zeroMargin
	if f.synced = f.written; small && f.size-f.written < zeroMargin {
		// Page by page, or the kernel may cache them in larger units, which every sync would write whole.
		for end := f.size + zeroStep; f.size < end; f.size += int64(len(zeroPage)) {
			if _, err := f.WriteAt(zeroPage[:], f.size); err != nil {
				return err
			}
		}
	}
	if f.shared.Load() {
		return syncYielding(f.File)
	}
	return f.File.SyncData()
}

// removeSpentLogs deletes all logs but the newest of a store that has been flushed and closed.
// Pebble keeps them for reuse, and they may be many times the size of the data.
func removeSpentLogs(files vfs.FS, dir string) error {
	logs, err := wal.Scan(wal.Dir{FS: files, Dirname: dir})
	for _, log := range logs[:max(len(logs)-1, 0)] {
		for segment := range log.NumSegments() {
			_, path := log.SegmentLocation(segment)
			err = errors.Join(err, files.Remove(path))
		}
	}
	return err
}
