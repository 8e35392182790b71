package acyclic_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
)

func writeSecret(t *testing.T, content string, mode os.FileMode) string {
	path := filepath.Join(t.TempDir(), "secret")
	if err := errors.Join(os.WriteFile(path, []byte(content), mode), os.Chmod(path, mode)); err != nil {
		t.Fatal(err)
	}
	return path
}

func withSecret(t *testing.T, word string) acyclic.Options {
	secret, err := acyclic.ReadSecret(writeSecret(t, strings.Repeat(word, 32)+"\r\n", 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return acyclic.Options{Secret: secret}
}

func TestOnlyHoldersOfTheSecretGetIn(t *testing.T) {
	founder := newServer(t)
	founder.options = withSecret(t, "right")
	peers := []string{founder.start().clustering.Peer}

	for _, options := range []acyclic.Options{{}, withSecret(t, "wrong")} {
		stranger := newServer(t, peers...)
		stranger.options = options
		_, dialErr := acyclic.Dial(t.Context(), peers, options)
		_, statusErr := acyclic.Status(t.Context(), peers, options)
		for _, err := range []error{stranger.tryStart(), dialErr, statusErr, acyclic.Decommission(t.Context(), peers, 1, options)} {
			if !errors.Is(err, acyclic.ErrBadPeer) || !strings.Contains(err.Error(), "secret") {
				t.Errorf("a stranger got %v", err)
			}
		}
	}

	joiner := newServer(t, peers...)
	joiner.options = withSecret(t, "right")
	joiner.start().awaitSettled(2)
	direct, err := acyclic.Dial(t.Context(), peers, joiner.options)
	if err != nil {
		t.Fatal(err)
	}
	defer direct.Close()
	raiseTallies(t, direct)
	if err := errors.Join(direct.RequireSecret(), joiner.db.RequireSecret()); err != nil {
		t.Error(err)
	}

	joiner.stop()
	joiner.options.Secret = nil
	if err := joiner.tryStart(); !errors.Is(err, acyclic.ErrNoSecret) {
		t.Errorf("a member restarted without its secret: %v", err)
	}
}

func TestPeerAddressIsNoWayRoundAccessControl(t *testing.T) {
	if err := newServer(t).start().db.RequireSecret(); !errors.Is(err, acyclic.ErrNoSecret) {
		t.Errorf("an open cluster gave %v", err)
	}
	founder := newServer(t)
	db, err := acyclic.Open(founder.dir, acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(db.RequireSecret(), db.Close()); err != nil {
		t.Fatal(err)
	}
	if err := founder.tryStart(); !errors.Is(err, acyclic.ErrNoSecret) {
		t.Errorf("a guarded directory founded an open cluster: %v", err)
	}
}

func TestBadSecretFilesAreRefusedWithoutShowingThem(t *testing.T) {
	for want, path := range map[string]string{
		"at least 32 bytes": writeSecret(t, "hunter2"+strings.Repeat(" ", 40), 0o600),
		"chmod 600":         writeSecret(t, strings.Repeat("hunter2", 8), 0o644),
		"larger than":       writeSecret(t, strings.Repeat("hunter2", 1<<14), 0o600),
		"no such file":      filepath.Join(t.TempDir(), "missing"),
	} {
		if _, err := acyclic.ReadSecret(path); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
