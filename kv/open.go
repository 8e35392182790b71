package kv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"strings"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/bloom"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// Options tunes a Store.
type Options struct {
	// CacheBytes bounds the block cache and the memtables together. Zero means 256 MiB.
	CacheBytes int64
	// Logger, unless nil, hears of errors in the background.
	Logger *slog.Logger
}

const (
	defaultCacheBytes = 256 << 20
	minMemtableBytes  = 1 << 20
	maxMemtableBytes  = 32 << 20
	// reservedMemtables is the free space that the logs, a flush and a compaction need.
	reservedMemtables = 8
)

// Open opens the store in a directory, creating both if need be. It refuses a directory that is in
// use (ErrLocked), holds something else (ErrForeign), or is of a later format (ErrNewerFormat).
func Open(dir string, options Options) (*Store, error) {
	resolved, err := resolveDir(dir)
	var store *Store
	if err == nil {
		store, err = openOn(vfs.Default, resolved, options)
	}
	if err != nil {
		return nil, fmt.Errorf("data directory %q: %w", dir, err)
	}
	return store, nil
}

// OpenMemory returns an empty store that keeps nothing after Close.
func OpenMemory(options Options) (*Store, error) {
	store := &Store{files: newFailStopFS(vfs.NewMem()), volatile: true, drained: make(chan struct{})}
	settings := store.settings(options)
	settings.DisableWAL = true
	var err error
	if store.db, err = pebble.Open(storeDir, settings); err != nil {
		return nil, err
	}
	return store, nil
}

func openOn(files vfs.FS, dir string, options Options) (*Store, error) {
	fresh, err := inspect(files, dir)
	if err != nil {
		return nil, err
	}
	store := &Store{files: newFailStopFS(files), dir: files.PathJoin(dir, storeDir), drained: make(chan struct{})}
	if err := files.MkdirAll(store.dir, 0o700); err != nil {
		return nil, err
	}
	if store.lock, err = pebble.LockDirectory(store.dir, files); err != nil {
		if _, cannotCreate := errors.AsType[*fs.PathError](err); cannotCreate {
			return nil, err
		}
		return nil, ErrLocked
	}
	if err := store.start(options, fresh); err != nil {
		return nil, errors.Join(err, store.lock.Close())
	}
	if err = store.files.err(); err == nil && fresh {
		err = finishCreation(files, dir)
	}
	if err != nil {
		_ = store.Close() // it can only repeat the failure
		return nil, err
	}
	return store, nil
}

// start recovers the store. Pebble flushes the logs that it replays, so all it shows is durable.
func (s *Store) start(options Options, fresh bool) (err error) {
	settings := s.settings(options)
	settings.Lock, settings.ErrorIfNotExists = s.lock, !fresh
	s.reserve = reservedMemtables * settings.MemTableSize
	s.db, err = pebble.Open(s.dir, settings)
	switch {
	case errors.Is(err, pebble.ErrDBDoesNotExist):
		return fmt.Errorf("%w: the files under %q are missing", ErrCorrupt, storeDir)
	case err != nil:
		return cmp.Or(s.files.err(), translate(err))
	default:
		return nil
	}
}

func (s *Store) settings(options Options) *pebble.Options {
	cacheBytes := cmp.Or(max(options.CacheBytes, 0), defaultCacheBytes)
	memtableBytes := min(uint64(cacheBytes)/8, maxMemtableBytes)
	if usage, err := s.files.GetDiskUsage(s.dir); err == nil && usage.TotalBytes > 0 {
		memtableBytes = min(memtableBytes, usage.TotalBytes/(8*reservedMemtables))
	}
	logger := pebbleLogger{cmp.Or(options.Logger, slog.New(slog.DiscardHandler))}
	settings := &pebble.Options{
		FS:                          s.files,
		Logger:                      logger,
		FormatMajorVersion:          pebble.FormatWALSyncChunks,
		CacheSize:                   cacheBytes,
		MemTableSize:                max(memtableBytes, minMemtableBytes),
		MemTableStopWritesThreshold: 4,
		L0StopWritesThreshold:       100,
		// Only a flush frees the space of a range, such as a partition that has moved away.
		FlushDelayDeleteRange: 10 * time.Second,
		EventListener: &pebble.EventListener{
			BackgroundError: func(err error) { logger.Errorf("%v", err) },
			// By default this ends the process. The read that met the damage returns it as well.
			DataCorruption: func(info pebble.DataCorruptionInfo) { logger.Errorf("%v", info) },
		},
	}
	// Deeper levels inherit these. An index of one block saves each read a lookup in the cache.
	settings.Levels[0].FilterPolicy, settings.Levels[0].IndexBlockSize = bloom.FilterPolicy(10), 256<<10
	return settings
}

// translate gives pebble's errors our names, on one line.
func translate(err error) error {
	if err != nil && pebble.IsCorruptionError(err) {
		line, _, _ := strings.Cut(err.Error(), "\n")
		return fmt.Errorf("%w: %s", ErrCorrupt, line)
	}
	return err
}

type pebbleLogger struct {
	logger *slog.Logger
}

func (l pebbleLogger) Infof(format string, args ...any)  { l.log(slog.LevelDebug, format, args) }
func (l pebbleLogger) Errorf(format string, args ...any) { l.log(slog.LevelError, format, args) }

// Fatalf must not return, or pebble would call a failed commit a success. As failStopFS keeps
// write errors from pebble, only a broken invariant arrives here.
func (l pebbleLogger) Fatalf(format string, args ...any) {
	panic(fmt.Sprintf("pebble: "+format, args...))
}

func (l pebbleLogger) log(level slog.Level, format string, args []any) {
	if ctx := context.Background(); l.logger.Enabled(ctx, level) {
		l.logger.Log(ctx, level, "storage", "detail", fmt.Sprintf(format, args...))
	}
}
