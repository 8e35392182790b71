package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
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
		bar := newProgressBar(ifTerminal(stderr), "Backing up", unknownTotal)
		defer bar.clear()
		info, err = driver.Backup(ctx, db, io.MultiWriter(destination, bar))
		return err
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

func openToBackUp(dsn string) (*sql.DB, error) {
	if dsn == "" {
		return nil, errors.New("--dsn must say what to back up")
	}
	if link.IsServer(dsn) {
		return sql.Open("pgx", dsn)
	}
	if err := link.CheckExists(dsn); err != nil {
		return nil, err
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
	total, err := twoPasses(file)
	if err != nil {
		return err
	}
	bar := newProgressBar(ifTerminal(stderr), "Restoring", total)
	info, err := acyclic.RestoreDirectory(ctx, struct {
		io.Reader
		io.Seeker
	}{io.TeeReader(file, bar), file}, dir, acyclic.Options{})
	if bar.clear(); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Restored %s into %q.\n", describeBackup(info), dir)
	return nil
}

func describeBackup(info acyclic.BackupInfo) string {
	return fmt.Sprintf("%d records (%s) as of %s", info.Records, units.Bytes(info.Bytes), info.Taken.Format(time.RFC3339))
}
