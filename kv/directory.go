package kv

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// formatVersion numbers the layout of all that a directory holds.
const formatVersion = 1

const (
	formatLine = "warpsql format %d\n"
	formatFile = "FORMAT"
	// creatingFile claims a directory until its store exists, and then becomes formatFile. So a
	// creation that was cut short resumes, and a store that has gone missing is noticed.
	creatingFile = "FORMAT.new"
	storeDir     = "store"
)

// resolveDir creates the directory and returns its one true name, by which pebble detects a second
// opening within this process.
func resolveDir(dir string) (string, error) {
	if dir == "" {
		return "", errors.New("no directory given")
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

// inspect checks that a directory is ours or empty, and reports whether its store is still to be made.
func inspect(files vfs.FS, dir string) (fresh bool, err error) {
	names, err := files.List(dir)
	switch {
	case err != nil:
		return false, err
	case slices.Contains(names, formatFile):
		return false, checkFormat(files, dir)
	case slices.Contains(names, creatingFile):
		return true, nil
	case slices.ContainsFunc(names, func(name string) bool { return !isLitter(name) }):
		return false, ErrForeign
	default:
		return true, writeFormat(files, dir)
	}
}

// isLitter names what file systems and tools leave in a directory that its owner thinks empty.
func isLitter(name string) bool {
	return slices.Contains([]string{"lost+found", ".DS_Store", ".gitkeep", ".gitignore", ".keep"}, name)
}

func checkFormat(files vfs.FS, dir string) error {
	file, err := files.Open(files.PathJoin(dir, formatFile))
	if err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(file, 100))
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	var version int
	if _, err := fmt.Sscanf(string(text), formatLine, &version); err != nil || version < 1 {
		return ErrForeign
	}
	if version > formatVersion {
		return fmt.Errorf("%w (format %d; this one reads up to %d)", ErrNewerFormat, version, formatVersion)
	}
	return nil
}

func writeFormat(files vfs.FS, dir string) error {
	file, err := files.Create(files.PathJoin(dir, creatingFile), vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(file, formatLine, formatVersion)
	return errors.Join(err, file.Sync(), file.Close(), syncDir(files, dir))
}

// finishCreation runs under the lock, once the store exists.
func finishCreation(files vfs.FS, dir string) error {
	if err := writeFormat(files, dir); err != nil {
		return err
	}
	if err := files.Rename(files.PathJoin(dir, creatingFile), files.PathJoin(dir, formatFile)); err != nil {
		return err
	}
	// The directory may be new itself. A parent that we may not read is not one that we made it in.
	if err := syncDir(files, files.PathDir(dir)); err != nil && !errors.Is(err, fs.ErrPermission) {
		return err
	}
	return syncDir(files, dir)
}

func syncDir(files vfs.FS, dir string) error {
	file, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}
