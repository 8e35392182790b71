package transport

import (
	"bytes"
	"crypto/tls"
	"errors"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/meta"
)

func testSecret(t *testing.T, letter string) *Secret {
	secret, err := NewSecret([]byte(strings.Repeat(letter, MinSecretBytes)))
	if err != nil {
		t.Fatal(err)
	}
	return secret
}

func TestHoldersOfOneSecretTalk(t *testing.T) {
	a := newSecretEndpoint(t, testSecret(t, "a"), "c", 1, "127.0.0.1:0")
	b := newSecretEndpoint(t, testSecret(t, "a"), "c", 2, "127.0.0.1:0")
	a.SetMembers([]meta.Member{b.member})
	reach(t, a, b, 2)
	for _, size := range []int{8, maxJoinedBytes, 1 << 20} {
		b.send(1, Data, make([]byte, size))
		if got := <-a.inbox[Data]; !bytes.Equal(got.payload, make([]byte, size)) {
			t.Errorf("%d bytes arrived as %d", size, len(got.payload))
		}
	}
}

func TestSecretsMustMatch(t *testing.T) {
	for want, secrets := range map[string]struct{ node, caller *Secret }{
		"a different secret":                 {testSecret(t, "a"), testSecret(t, "b")},
		"requires the cluster's secret file": {testSecret(t, "a"), nil},
		"not a WarpSQL node with a secret":   {nil, testSecret(t, "a")},
	} {
		node := newSecretEndpoint(t, secrets.node, "c", 1, "127.0.0.1:0")
		_, err := Call[string, string](t.Context(), node.member.Address, secrets.caller, "status")
		if !errors.Is(err, ErrBadPeer) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The node must do its own checking, and not count on the caller to hang up.
func TestNodeShutsOutACallerThatChecksNothing(t *testing.T) {
	right := testSecret(t, "a")
	node := newSecretEndpoint(t, right, "c", 1, "127.0.0.1:0")
	wrong := testSecret(t, "b").config.Certificates[0]
	for name, certificates := range map[string][]tls.Certificate{
		"no certificate":                nil,
		"another secret's":              {wrong},
		"the right one but not its key": {{Certificate: right.config.Certificates[0].Certificate, PrivateKey: wrong.PrivateKey}},
	} {
		careless := &Secret{&tls.Config{InsecureSkipVerify: true, Certificates: certificates}}
		if got, err := Call[string, string](t.Context(), node.member.Address, careless, "status"); err == nil {
			t.Errorf("with %s the node answered %q", name, got)
		}
	}
}

func TestShortSecretIsRefused(t *testing.T) {
	if _, err := NewSecret([]byte("hunter2")); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Fatal(err)
	}
}
