package kv

import (
	"errors"
	"log/slog"
)

var errPending = errors.New("kv: not built yet")

// Apply returns what the operation makes of value. Its error is an [*OpError].
func (op *Op) Apply(value Value) (Value, error) { return value, errPending }

// AlwaysFit reports whether the writes apply to current without error whichever of them take
// effect, in whatever order. It may say no when unsure, but is exact for a single write.
func AlwaysFit(current Record, writes []Write) bool { return false }

// Encode appends the write's encoding to dst.
func (w Write) Encode(dst []byte) []byte { return dst }

// DecodeWrite decodes and checks the write at the start of src, and returns the bytes after it.
// The write points into src.
func DecodeWrite(src []byte) (Write, []byte, error) { return Write{}, nil, errPending }

// String prints the value for people.
func (v Value) String() string { return "" }

// ParseDocument reads JSON text as jsonb does.
func ParseDocument(text string) (Value, error) { return Value{}, errPending }

// AppendJSON appends the value as jsonb prints it.
func (v Value) AppendJSON(dst []byte) []byte { return dst }

// Errors of a Store.
var (
	ErrLocked      = errors.New("in use by another process")
	ErrForeign     = errors.New("not empty and not a WarpSQL database")
	ErrNewerFormat = errors.New("written by a newer version of WarpSQL")
	ErrDiskFull    = errors.New("disk is full")
	ErrDiskFailed  = errors.New("disk has failed")
	ErrCorrupt     = errors.New("stored data is corrupt")
	ErrClosed      = errors.New("store is closed")
)

// Options tunes a Store.
type Options struct {
	CacheBytes int64
	Logger     *slog.Logger
}

// Store is a Disk on pebble. It is safe for concurrent use.
type Store struct{ Disk }

// Open opens or creates the store in a directory.
func Open(dir string, options Options) (*Store, error) { return nil, errPending }

// OpenMemory returns an empty store that keeps nothing after Close.
func OpenMemory(options Options) (*Store, error) { return nil, errPending }

// Sync blocks until every batch written before the call is durable, and returns the watermark.
func (s *Store) Sync() (Sequence, error) { return 0, errPending }

// Durable returns the watermark: every batch up to it survives a power loss.
func (s *Store) Durable() Sequence { return 0 }

// CheckSpace returns ErrDiskFull when the disk is nearly full.
func (s *Store) CheckSpace() error { return errPending }

// Size estimates the bytes stored between two keys.
func (s *Store) Size(lower, upper []byte) (uint64, error) { return 0, errPending }

// Close syncs and releases the store.
func (s *Store) Close() error { return errPending }
