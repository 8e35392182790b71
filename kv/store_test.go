package kv

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func set(store *Store, key, value string) (Sequence, error) {
	var batch Batch
	batch.Set([]byte(key), []byte(value))
	return store.Write(&batch)
}

func keysOf(t *testing.T, reader Reader, reverse bool) (keys []string) {
	t.Helper()
	check(t, reader.Scan(nil, nil, reverse, func(key, _ []byte) bool {
		keys = append(keys, string(key))
		return true
	}))
	return keys
}

func TestStoreReadsWhatItWrote(t *testing.T) {
	store := must(OpenMemory(Options{}))
	for _, key := range []string{"a", "b", "c", "d", "e"} {
		must(set(store, key, ""))
	}
	var batch Batch
	batch.DeleteRange([]byte("b"), []byte("d"))
	batch.Delete([]byte("e"))
	batch.Set([]byte("c"), []byte("again"))
	must(store.Write(&batch))

	if got := keysOf(t, store, true); !slices.Equal(got, []string{"d", "c", "a"}) {
		t.Errorf("store holds %q", got)
	}
	if must(store.Get([]byte("a"))) == nil || must(store.Get([]byte("b"))) != nil {
		t.Error("an empty value and a missing key are confused")
	}
	check(t, store.Close())
	if _, err := store.Get([]byte("a")); !errors.Is(err, ErrClosed) {
		t.Errorf("Get after Close: %v", err)
	}
}

func TestOpenRefusesInOneLine(t *testing.T) {
	write := func(dir, name, text string) { check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	cases := map[string]struct {
		prepare func(dir string)
		want    error
	}{
		"foreign":      {func(dir string) { write(dir, "thesis.txt", "") }, ErrForeign},
		"other format": {func(dir string) { write(dir, formatFile, "something else") }, ErrForeign},
		"newer":        {func(dir string) { write(dir, formatFile, "warpsql format 2\n") }, ErrNewerFormat},
		"store lost":   {func(dir string) { write(dir, formatFile, "warpsql format 1\n") }, ErrCorrupt},
		"locked under another name": {func(dir string) {
			link := filepath.Join(t.TempDir(), "link")
			check(t, os.Symlink(dir, link))
			store := must(Open(link, Options{}))
			t.Cleanup(func() { store.Close() })
		}, ErrLocked},
	}
	for name, test := range cases {
		dir := t.TempDir()
		test.prepare(dir)
		_, err := Open(dir, Options{})
		if !errors.Is(err, test.want) || strings.Contains(err.Error(), "\n") || !strings.Contains(err.Error(), dir) {
			t.Errorf("%s: got %v, want %v", name, err, test.want)
		}
	}
}

func TestConcurrentCommitsSurviveAPowerCut(t *testing.T) {
	disk := vfs.NewCrashableMem()
	check(t, disk.MkdirAll("/data", 0o700))
	store := must(openOn(disk, "/data", Options{}))
	defer store.Close()
	var writers sync.WaitGroup
	for writer := range 8 {
		writers.Go(func() {
			for i := range 50 {
				if sequence := must(set(store, fmt.Sprint(writer, "/", i), "v")); must(store.Sync()) < sequence {
					t.Error("Sync returned before the write was durable")
				}
			}
		})
	}
	writers.Wait()
	if must(set(store, "unsynced", "v")) <= Sequence(store.durable.Load()) {
		t.Error("a write counts as durable before any sync")
	}
	recovered := must(openOn(disk.CrashClone(vfs.CrashCloneCfg{}), "/data", Options{}))
	defer recovered.Close()
	if got := len(keysOf(t, recovered, false)); got != 400 {
		t.Errorf("recovered %d keys, want 400", got)
	}
}

// One write to any file fails, at a random moment. The process must live, and whatever was called
// durable must be there after a power cut.
func TestFailingDiskNeverAcknowledges(t *testing.T) {
	for seed := range uint64(40) {
		disk := vfs.NewCrashableMem()
		check(t, disk.MkdirAll("/data", 0o700))
		var countdown atomic.Int64
		store := must(openOn(failAfter(disk, &countdown), "/data", Options{CacheBytes: 1 << 20}))
		countdown.Store(1 + rand.New(rand.NewPCG(seed, 0)).Int64N(300))

		acknowledged, err := writeUntilFailure(store)
		if !errors.Is(err, ErrDiskFailed) || !errors.Is(err, ErrDiskFull) {
			t.Fatalf("seed %d: after %d commits: %v", seed, acknowledged, err)
		}
		if _, err := set(store, "late", ""); !errors.Is(err, ErrDiskFailed) || !errors.Is(store.Close(), ErrDiskFailed) {
			t.Fatalf("seed %d: the failure was forgotten", seed)
		}
		recovered := must(openOn(disk.CrashClone(vfs.CrashCloneCfg{}), "/data", Options{}))
		if got := len(keysOf(t, recovered, false)); got < acknowledged {
			t.Errorf("seed %d: recovered %d of %d acknowledged commits", seed, got, acknowledged)
		}
		check(t, recovered.Close())
	}
}

// failAfter fails the write that brings the countdown to zero.
func failAfter(disk vfs.FS, countdown *atomic.Int64) vfs.FS {
	return errorfs.Wrap(disk, errorfs.InjectorFunc(func(op errorfs.Op) error {
		harmless := op.Kind == errorfs.OpFilePreallocate || op.Kind == errorfs.OpRemove || op.Kind == errorfs.OpFileClose
		if op.Kind.ReadOrWrite() == errorfs.OpIsWrite && !harmless && countdown.Add(-1) == 0 {
			return syscall.ENOSPC
		}
		return nil
	}))
}

// Each write of a creation, and of a recovery, fails in turn. Open must return, and lose nothing.
func TestOpenOnAFailingDisk(t *testing.T) {
	empty := vfs.NewCrashableMem()
	check(t, empty.MkdirAll("/data", 0o700))
	check(t, syncDir(empty, "/"))
	used := empty.CrashClone(vfs.CrashCloneCfg{})
	store := must(openOn(used, "/data", Options{}))
	defer store.Close()
	must(set(store, "key", "value"))
	must(store.Sync())

	for keys, original := range []*vfs.MemFS{empty, used} {
		for failing, failed := int64(1), true; failed; failing++ {
			disk := original.CrashClone(vfs.CrashCloneCfg{})
			var countdown atomic.Int64
			countdown.Store(failing)
			if opened, err := openOn(failAfter(disk, &countdown), "/data", Options{}); err == nil {
				opened.Close()
			}
			failed = countdown.Load() <= 0
			recovered, err := openOn(disk.CrashClone(vfs.CrashCloneCfg{}), "/data", Options{})
			if err != nil || len(keysOf(t, recovered, false)) != keys {
				t.Fatalf("with %d keys, after write %d failed: %v", keys, failing, err)
			}
			check(t, recovered.Close())
		}
	}
}

func writeUntilFailure(store *Store) (acknowledged int, err error) {
	value := strings.Repeat("x", 30_000)
	for ; acknowledged < 1000; acknowledged++ {
		if _, err = set(store, fmt.Sprint(acknowledged), value); err == nil {
			_, err = store.Sync()
		}
		if err != nil {
			break
		}
	}
	return acknowledged, err
}

func TestAClosedStoreKeepsOneLog(t *testing.T) {
	dir := t.TempDir()
	store := must(Open(dir, Options{CacheBytes: 1 << 20}))
	written := must(writeUntilFailure(store))
	check(t, store.Close())
	if logs := must(filepath.Glob(filepath.Join(dir, storeDir, "*.log"))); len(logs) != 1 {
		t.Errorf("the logs are %q", logs)
	}
	store = must(Open(dir, Options{}))
	defer store.Close()
	if kept := len(keysOf(t, store, false)); kept != written {
		t.Errorf("%d of %d keys are left", kept, written)
	}
}

type smallDisk struct {
	vfs.FS
	free uint64
}

func (d *smallDisk) GetDiskUsage(string) (vfs.DiskUsage, error) {
	return vfs.DiskUsage{TotalBytes: 128 << 20, AvailBytes: atomic.LoadUint64(&d.free)}, nil
}

func TestCheckSpaceWarnsBeforeTheDiskIsFull(t *testing.T) {
	disk := &smallDisk{FS: vfs.NewMem(), free: 100 << 20}
	check(t, disk.MkdirAll("/data", 0o700))
	store := must(openOn(disk, "/data", Options{}))
	defer store.Close()
	check(t, store.CheckSpace())
	atomic.StoreUint64(&disk.free, 10<<20)
	if err := store.CheckSpace(); !errors.Is(err, ErrDiskFull) {
		t.Errorf("got %v", err)
	}
}

func TestCorruptionIsReportedAndNeverServed(t *testing.T) {
	dir := t.TempDir()
	store := must(Open(dir, Options{}))
	must(set(store, "key", "the only copy"))
	check(t, errors.Join(store.Compact(t.Context(), []byte("a"), []byte("z")), store.Close()))
	for _, table := range must(filepath.Glob(filepath.Join(dir, storeDir, "*.sst"))) {
		damaged := strings.Replace(string(must(os.ReadFile(table))), "only", "ugly", 1)
		check(t, os.WriteFile(table, []byte(damaged), 0o600))
	}
	store = must(Open(dir, Options{}))
	defer store.Close()
	if value, err := store.Get([]byte("key")); !errors.Is(err, ErrCorrupt) {
		t.Errorf("Get gave %q, %v", value, err)
	}
	if err := store.Scan(nil, nil, false, func(_, _ []byte) bool { return true }); !errors.Is(err, ErrCorrupt) {
		t.Errorf("Scan gave %v", err)
	}
}

func TestAnIdleStoreGivesBackTheSpaceOfAPurge(t *testing.T) {
	store := must(Open(t.TempDir(), Options{}))
	defer store.Close()
	var fill, empty Batch
	value := make([]byte, 10_000)
	for i := range 2000 {
		must(rand.NewChaCha8([32]byte{byte(i), byte(i >> 8)}).Read(value))
		fill.Set(fmt.Append(nil, i), value)
		empty.DeleteSized(fmt.Append(nil, i), len(value))
	}
	size := func() uint64 { return must(store.Size([]byte("0"), []byte("z"))) }
	must(store.Write(&fill))
	check(t, store.Compact(t.Context(), []byte("0"), []byte("z")))
	full := size()
	must(store.Write(&empty))
	for deadline := time.Now().Add(time.Minute); size() >= full/10; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d of %d bytes remain", size(), full)
		}
	}
}
