package kv

import (
	"cmp"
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
	// buildingDir is where Build works. Until it is gone, the directory around it is foreign.
	buildingDir = "unfinished"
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
	return errors.Join(syncParent(files, dir), syncDir(files, dir))
}

// syncParent makes a new directory durable. A parent that we may not read is not one that we made it in.
func syncParent(files vfs.FS, dir string) error {
	if err := syncDir(files, files.PathDir(dir)); !errors.Is(err, fs.ErrPermission) {
		return err
	}
	return nil
}

func syncDir(files vfs.FS, dir string) error {
	file, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

// Build makes a data directory all or nothing. The directory must be missing or empty. fill gets a
// scratch directory within it, in which to open, fill and close a store.
func Build(dir string, fill func(scratch string) error) error {
	scratch, err := claimScratch(dir)
	if err != nil {
		return fmt.Errorf("data directory %q is %w", dir, err)
	}
	err = fill(scratch)
	// The format file goes last, as it is what makes the directory a database.
	for _, name := range []string{storeDir, formatFile} {
		if err == nil {
			err = errors.Join(os.Rename(filepath.Join(scratch, name), filepath.Join(dir, name)), syncDir(vfs.Default, dir))
		}
	}
	return errors.Join(err, os.RemoveAll(scratch))
}

func claimScratch(dir string) (string, error) {
	resolved, err := resolveDir(dir)
	if err != nil {
		return "", fmt.Errorf("unusable: %w", err)
	}
	names, err := vfs.Default.List(resolved)
	if i := slices.IndexFunc(names, func(name string) bool { return !isLitter(name) }); i >= 0 {
		return "", fmt.Errorf("%w: it holds %q", ErrNotEmpty, names[i])
	}
	scratch := filepath.Join(resolved, buildingDir)
	if err := cmp.Or(err, os.Mkdir(scratch, 0o700), syncParent(vfs.Default, resolved)); err != nil {
		return "", fmt.Errorf("unusable: %w", err)
	}
	return scratch, nil
}
