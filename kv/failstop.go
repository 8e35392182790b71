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
// Tables are the exception: pebble reads them back and survives their errors, so it hears the truth.
type failStopFS struct {
	vfs.FS
	failure atomic.Pointer[error]
}

// failedTableDelay paces pebble, which retries a failed flush at once.
const failedTableDelay = 100 * time.Millisecond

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
	return f.openForWriting(name, func() (vfs.File, error) { return f.FS.Create(name, category) })
}

func (f *failStopFS) ReuseForWrite(oldName, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return f.openForWriting(name, func() (vfs.File, error) { return f.FS.ReuseForWrite(oldName, name, category) })
}

func (f *failStopFS) openForWriting(name string, open func() (vfs.File, error)) (vfs.File, error) {
	wrapped := &failStopFile{fs: f, isTable: strings.HasSuffix(name, ".sst")}
	err := f.attempt(func() (err error) {
		wrapped.File, err = open()
		return err
	})
	switch {
	case err == nil:
		return wrapped, nil
	case wrapped.isTable:
		time.Sleep(failedTableDelay)
		return nil, err
	case wrapped.File == nil:
		wrapped.File, err = vfs.NewMem().Create("discarded", vfs.WriteCategoryUnspecified)
		return wrapped, err
	default:
		return wrapped, nil
	}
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
