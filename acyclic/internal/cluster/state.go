package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/warpsql/warpsql/meta"
)

const (
	stateFile    = "cluster.json"
	secretMarker = "SECRET_REQUIRED"
	raftDir      = "raft"
)

// state is what a member must remember beside its data.
type state struct {
	// Store is chosen before the first attempt to join, so that a repeated
	// attempt does not make a second member.
	Store string
	// Node and Config are zero until the node has founded or joined.
	Node meta.NodeID
	// FoundedEmpty is set if the node founded its cluster without any data.
	FoundedEmpty bool
	// Config is the newest that the node may have acted on.
	Config *meta.Config
}

// IsMember reports whether a data directory belongs to a cluster.
func IsMember(dir string) (bool, error) {
	saved, err := loadState(dir)
	return saved.Node != 0, err
}

// RequireSecret marks a data directory, for good, as one whose peer address
// must not be served without a secret.
func RequireSecret(dir string) error {
	if required, err := secretRequired(dir); required || err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, secretMarker), nil, 0o600); err != nil {
		return err
	}
	return syncDirectory(dir)
}

func secretRequired(dir string) (bool, error) {
	_, err := os.Stat(filepath.Join(dir, secretMarker))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// loadState returns the zero state if there is none.
func loadState(dir string) (saved state, err error) {
	path := filepath.Join(dir, stateFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return state{}, nil
	}
	if err != nil {
		return state{}, err
	}
	if err := json.Unmarshal(content, &saved); err != nil {
		return state{}, fmt.Errorf("%s is damaged: %w", path, err)
	}
	if saved.Node != 0 && saved.Config == nil {
		return state{}, fmt.Errorf("%s is damaged: it holds no configuration", path)
	}
	return saved, nil
}

// save replaces the state atomically and durably.
func (s state) save(dir string) error {
	content, err := json.Marshal(s)
	if err != nil {
		return err
	}
	path := filepath.Join(dir, stateFile)
	file, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), path); err != nil {
		return err
	}
	return syncDirectory(dir)
}

func syncDirectory(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // it has no such call
	}
	directory, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(directory.Sync(), directory.Close())
}
