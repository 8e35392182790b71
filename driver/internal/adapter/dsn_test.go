package adapter

import (
	"strings"
	"testing"
)

func TestAClusterName(t *testing.T) {
	s, err := parseDSN("warpsql://app%20user@one:7433,[::1]:7434/shop?secret_file=/run/secret&search_path=a,b")
	got := []string{s.session.User, strings.Join(s.nodes, " "), s.session.Database, s.secretFile, s.session.Settings["search_path"]}
	if want := "app user|one:7433 [::1]:7434|shop|/run/secret|a,b"; err != nil || strings.Join(got, "|") != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAKeywordStringIsNoDirectory(t *testing.T) {
	if _, err := parseDSN("host=127.0.0.1 password=hunter2"); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}

// FuzzDSN only parses: it opens nothing.
func FuzzDSN(f *testing.F) {
	for _, seed := range []string{":memory:", "./data?listen=127.0.0.1:0&timezone=UTC", "warpsql://u@a:1,b:2/db?secret_file=s"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, dsn string) {
		s, err := parseDSN(dsn)
		switch inMemory := s.directory == "" && s.nodes == nil; {
		case err != nil && strings.Contains(err.Error(), "\n"):
			t.Errorf("the error is not one line: %q", err)
		case err == nil && inMemory && !strings.HasPrefix(dsn, memoryName):
			t.Errorf("%q would silently store nothing", dsn)
		}
	})
}
