package kv

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// failStopFS turns a failing disk into a power cut. Pebble ends the process when its log or its
// manifest cannot be written, and a library must not. So the first error is recorded here, and from
// then on nothing on disk changes, while pebble is told that all is well. The Store asks for the
// error before it calls anything durable, and the next Open recovers as after any crash.
//
// Tables need more care, as pebble reads them back. One that fails hears the truth, which pebble
// survives. It then retries a flush for ever, blocking Open and writers, so later flushes go to
// memory; there can be only a few. Compactions just keep failing.
type failStopFS struct {
	vfs.FS
	failure atomic.Pointer[error]
	spare   vfs.FS // holds, under their base names, the files made after the failure
	// sharedSyncs is for the logs.
	sharedSyncs atomic.Bool
}

func newFailStopFS(files vfs.FS) *failStopFS { return &failStopFS{FS: files, spare: vfs.NewMem()} }

const (
	flushCategory vfs.DiskWriteCategory = "pebble-memtable-flush"
	// compactionRetryDelay paces pebble, which would retry at once.
	compactionRetryDelay = 100 * time.Millisecond
)

func (f *failStopFS) err() error {
	if failure := f.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// attempt runs a change unless the disk has stopped, and returns the failure that stopped it.
func (f *failStopFS) attempt(change func() error) error {
	if err := f.err(); err != nil {
		return err
	}
	cause := change()
	if cause == nil {
		return nil
	}
	failure := fmt.Errorf("%w: %w", ErrDiskFailed, cause)
	if errors.Is(cause, syscall.ENOSPC) {
		failure = fmt.Errorf("%w: %w: %w", ErrDiskFailed, ErrDiskFull, cause)
	}
	f.failure.CompareAndSwap(nil, &failure)
	return f.err()
}

func (f *failStopFS) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return f.openForWriting(name, category, func() (vfs.File, error) { return f.FS.Create(name, category) })
}

func (f *failStopFS) ReuseForWrite(oldName, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return f.openForWriting(name, category, func() (vfs.File, error) { return f.FS.ReuseForWrite(oldName, name, category) })
}

func (f *failStopFS) openForWriting(name string, category vfs.DiskWriteCategory, open func() (vfs.File, error)) (vfs.File, error) {
	var file vfs.File
	err := f.attempt(func() (err error) {
		if file, err = open(); err == nil && strings.HasSuffix(name, ".log") {
			file, err = newLogFile(file, &f.sharedSyncs)
		}
		return err
	})
	isTable := strings.HasSuffix(name, ".sst")
	switch {
	case file != nil:
		return &failStopFile{File: file, fs: f, isTable: isTable}, nil
	case isTable && category != flushCategory:
		time.Sleep(compactionRetryDelay)
		return nil, err
	default:
		return f.spare.Create(f.PathBase(name), category)
	}
}

func (f *failStopFS) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	if file, err := f.spare.Open(f.PathBase(name)); err == nil {
		return file, nil
	}
	return f.FS.Open(name, options...)
}

func (f *failStopFS) OpenDir(name string) (vfs.File, error) {
	dir, err := f.FS.OpenDir(name)
	if err != nil {
		return nil, err
	}
	return &failStopFile{File: dir, fs: f}, nil
}

func (f *failStopFS) Remove(name string) error {
	if f.err() != nil {
		return nil
	}
	return f.FS.Remove(name)
}

func (f *failStopFS) Rename(oldName, name string) error {
	_ = f.attempt(func() error { return f.FS.Rename(oldName, name) })
	return nil
}

func (f *failStopFS) Unwrap() vfs.FS { return f.FS }

type failStopFile struct {
	vfs.File
	fs      *failStopFS
	isTable bool
}

func (f *failStopFile) attempt(change func() error) error {
	if err := f.fs.attempt(change); f.isTable {
		return err
	}
	return nil
}

func (f *failStopFile) Write(data []byte) (int, error) {
	err := f.attempt(func() error {
		_, err := f.File.Write(data)
		return err
	})
	if err != nil {
		return 0, err
	}
	return len(data), nil
}

func (f *failStopFile) Sync() error     { return f.attempt(f.File.Sync) }
func (f *failStopFile) SyncData() error { return f.attempt(f.File.SyncData) }

func (f *failStopFile) SyncTo(length int64) (fullSync bool, err error) {
	err = f.attempt(func() (err error) {
		fullSync, err = f.File.SyncTo(length)
		return err
	})
	return fullSync, err
}

func (f *failStopFile) Close() error {
	err := f.File.Close()
	return f.attempt(func() error { return err })
}
