package exec

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"os"
	"slices"
	"syscall"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	spillBlockSize = 64 << 10
	rowHeaderSize  = 4
)

// spillFile holds encoded rows, each after its length. Its zero value is empty.
type spillFile struct {
	file *os.File

	// pending is the end of the contents, after the written bytes.
	pending []byte
	written int64
}

// extent is a part of a spillFile.
type extent struct{ start, end int64 }

func (f *spillFile) size() int64 { return f.written + int64(len(f.pending)) }

func (f *spillFile) append(run *Run, row []types.Datum) error {
	start := len(f.pending)
	f.pending = appendDatums(append(f.pending, make([]byte, rowHeaderSize)...), row)
	length := len(f.pending) - start - rowHeaderSize
	if length > math.MaxInt32 {
		return sqlerr.New(sqlerr.ProgramLimitExceeded, "a row of %d bytes is too large for a temporary file", length)
	}
	binary.LittleEndian.PutUint32(f.pending[start:], uint32(length))
	return f.flushIfFull(run)
}

// write adds bytes that will be read back as a whole, and returns where they lie.
func (f *spillFile) write(run *Run, data []byte) (extent, error) {
	start := f.size()
	f.pending = append(f.pending, data...)
	return extent{start, f.size()}, f.flushIfFull(run)
}

func (f *spillFile) flushIfFull(run *Run) error {
	if len(f.pending) < spillBlockSize {
		return nil
	}
	run.spilled += int64(len(f.pending))
	return spillError(f.flush(run.TempDir))
}

func (f *spillFile) flush(dir string) (err error) {
	if f.file == nil {
		if f.file, err = os.CreateTemp(dir, "warpsql-rows-"); err != nil {
			return err
		}
		// Unlinked now, it cannot outlive a crash. Where that fails, close tries again.
		_ = os.Remove(f.file.Name())
	}
	n, err := f.file.Write(f.pending)
	f.written, f.pending = f.written+int64(n), f.pending[:0]
	return err
}

func (f *spillFile) close() {
	if f.file != nil {
		// The contents are no longer wanted, so a failure loses nothing.
		_ = f.file.Close()
		_ = os.Remove(f.file.Name())
	}
	*f = spillFile{}
}

func spillError(err error) error {
	if err == nil {
		return nil
	}
	code := sqlerr.IOError
	if errors.Is(err, syscall.ENOSPC) {
		code = sqlerr.DiskFull
	}
	failure := sqlerr.New(code, "could not use a temporary file: %v", err)
	failure.Cause = err
	return failure
}

// spillReader reads rows from a spillFile, a block at a time while they are consecutive.
type spillReader struct {
	block  []byte
	offset int64

	// blockSize, unless zero, bounds a block in place of spillBlockSize.
	blockSize int64
}

// bytes returns a part of what one call added to the file.
func (r *spillReader) bytes(f *spillFile, start, end int64) ([]byte, error) {
	if start >= f.written {
		return f.pending[start-f.written : end-f.written], nil
	}
	if blockEnd := r.offset + int64(len(r.block)); start < r.offset || end > blockEnd {
		length := end - start
		if start >= r.offset && start <= blockEnd {
			length = max(length, min(2*int64(len(r.block)), cmp.Or(r.blockSize, spillBlockSize), f.written-start))
		}
		r.block, r.offset = slices.Grow(r.block[:0], int(length))[:length], start
		if _, err := f.file.ReadAt(r.block, start); err != nil {
			r.block = nil
			return nil, spillError(err)
		}
	}
	return r.block[start-r.offset : end-r.offset], nil
}

// readAt decodes the row that lies between two offsets.
func (r *spillReader) readAt(f *spillFile, start, end int64, row []types.Datum) error {
	data, err := r.bytes(f, start, end)
	if err != nil {
		return err
	}
	decoder := datumDecoder{data: data[rowHeaderSize:]}
	decoder.fill(row)
	return decoder.err
}

// readNext decodes the row at an offset, and returns the offset after it.
func (r *spillReader) readNext(f *spillFile, start int64, row []types.Datum) (int64, error) {
	header, err := r.bytes(f, start, start+rowHeaderSize)
	if err != nil {
		return 0, err
	}
	end := start + rowHeaderSize + int64(binary.LittleEndian.Uint32(header))
	return end, r.readAt(f, start, end, row)
}
