package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/units"
	"github.com/warpsql/warpsql/driver"
)

func newBackupCommand() *cobra.Command {
	var dsn string
	command := &cobra.Command{
		Use:   "backup --dsn DSN FILE",
		Short: "Write a consistent copy of a live database or cluster to a new file, or with - to standard output",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			return backUp(command.Context(), dsn, arguments[0], command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	command.Flags().StringVar(&dsn, "dsn", "", "a postgres:// URL of a server, a warpsql:// URL of a cluster, or a directory that is not in use")
	return command
}

func backUp(ctx context.Context, dsn, path string, stdout, stderr io.Writer) (err error) {
	db, err := openToBackUp(dsn)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	var info acyclic.BackupInfo
	write := func(destination io.Writer) (err error) {
		bar := byteProgress(stderr, "Backing up", -1)
		info, err = driver.Backup(ctx, db, io.MultiWriter(destination, bar))
		return errors.Join(err, bar.Finish())
	}
	if path == "-" {
		err = write(stdout)
	} else {
		err = writeWholeFile(path, write)
	}
	if err == nil {
		fmt.Fprintf(stderr, "Backed up %s.\n", describeBackup(info))
	}
	return err
}

// openToBackUp refuses a missing directory, which the driver would create: a mistyped name must not
// yield a sound backup of nothing.
func openToBackUp(dsn string) (*sql.DB, error) {
	switch location, _, _ := strings.Cut(dsn, "?"); {
	case dsn == "":
		return nil, errors.New("--dsn must say what to back up")
	case strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://"):
		return sql.Open("pgx", dsn)
	case !strings.Contains(location, "://"):
		if entries, err := os.ReadDir(location); err != nil || len(entries) == 0 {
			return nil, fmt.Errorf("there is no database in %q", location)
		}
	}
	return sql.Open("warpsql", dsn)
}

// writeWholeFile makes a new, private file appear only once it is complete and on disk.
func writeWholeFile(path string, write func(io.Writer) error) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%q exists already, and a backup never replaces a file", path)
	}
	partial, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".partial-*")
	if err != nil {
		return err
	}
	if err = write(partial); err == nil {
		err = partial.Sync()
	}
	if err = errors.Join(err, partial.Close()); err == nil {
		err = os.Rename(partial.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(partial.Name()))
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = dir.Sync() // not every system can sync a directory
		return dir.Close()
	}
	return nil
}

func newRestoreCommand() *cobra.Command {
	var dir string
	var verify bool
	command := &cobra.Command{
		Use:   "restore --data DIR FILE",
		Short: "Make a new data directory from a backup",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			if (dir == "") != verify {
				return errors.New("give either --data, a new directory to restore into, or --verify")
			}
			return restore(command.Context(), arguments[0], dir, command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	command.Flags().StringVar(&dir, "data", "", "the `directory` to create, which must be missing or empty")
	command.Flags().BoolVar(&verify, "verify", false, "only check that the backup is whole")
	return command
}

// restore only verifies if dir is empty.
func restore(ctx context.Context, path, dir string, stdout, stderr io.Writer) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	if dir == "" {
		info, err := acyclic.VerifyBackup(file)
		if err == nil {
			fmt.Fprintf(stdout, "The backup is whole: %s.\n", describeBackup(info))
		}
		return err
	}
	stat, err := file.Stat()
	if err != nil {
		return err
	}
	const passes = 2 // one to verify, and one to load
	bar := byteProgress(stderr, "Restoring", max(passes*stat.Size(), 1))
	info, err := acyclic.RestoreDirectory(ctx, struct {
		io.Reader
		io.Seeker
	}{io.TeeReader(file, bar), file}, dir, acyclic.Options{})
	if err := errors.Join(err, bar.Finish()); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Restored %s into %q.\n", describeBackup(info), dir)
	return nil
}

// byteProgress draws only on a terminal. A total of -1 is unknown.
func byteProgress(out io.Writer, description string, total int64) *progressbar.ProgressBar {
	file, isFile := out.(*os.File)
	if isFile {
		if stat, err := file.Stat(); err == nil && stat.Mode()&os.ModeCharDevice != 0 {
			return progressbar.NewOptions64(total, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(description),
				progressbar.OptionShowBytes(true), progressbar.OptionThrottle(time.Second/4), progressbar.OptionClearOnFinish())
		}
	}
	return progressbar.DefaultBytesSilent(-1)
}

func describeBackup(info acyclic.BackupInfo) string {
	return fmt.Sprintf("%d records (%s) as of %s", info.Records, units.Bytes(info.Bytes), info.Taken.Format(time.RFC3339))
}
