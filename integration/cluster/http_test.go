//go:build unix

package cluster

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// get returns the status code, a space and the body.
func get(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(response.StatusCode, " ", string(body))
}

func awaitResponse(t *testing.T, url, pattern string) {
	t.Helper()
	harness.Eventually(t, func() error {
		if got := get(t, url); !regexp.MustCompile(pattern).MatchString(got) {
			return fmt.Errorf("%s answers %.2000s, want %s", url, got, pattern)
		}
		return nil
	})
}

// startWatched starts a cluster of one that serves HTTP, and returns its address.
func startWatched(t *testing.T, flags ...string) (*cluster, string) {
	address := harness.FreeAddress(t)
	c := &cluster{t: t, flags: append(flags, "--replicas", "1", "--http", address)}
	c.add().start()
	awaitResponse(t, "http://"+address+"/health", "^200 ok")
	return c, address
}

func TestPageShowsHostileNamesAsText(t *testing.T) {
	chromium := harness.Program(t, "chromium")
	c, address := startWatched(t)
	db := harness.Open(t, "pgx", c.nodes[0].URL("postgres"))
	mustExec(t, db, `CREATE TABLE "<script>" (name text PRIMARY KEY, count int)`)
	mustExec(t, db, `INSERT INTO "<script>" VALUES ('<img src=x>', 0)`)
	writing, stop := context.WithCancel(t.Context())
	var writer sync.WaitGroup
	defer writer.Wait()
	defer stop()
	writer.Go(func() {
		for ; writing.Err() == nil; time.Sleep(5 * time.Millisecond) {
			if _, err := db.Exec(`UPDATE "<script>" SET count = count + 1`); err != nil {
				t.Error(err)
				return
			}
		}
	})
	awaitResponse(t, "http://"+address+"/metrics", `(?m)^warpsql_commits_total [1-9]\d\d`)
	awaitResponse(t, "http://"+address+"/", "&lt;img")

	page := render(t, chromium, "http://"+address+"/")
	for _, want := range []string{`data-refreshed="true"`, "&lt;script&gt;", "&lt;img src=x&gt;", c.nodes[0].peer, "<polyline", "<rect", "leader"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s:\n%s", want, page)
		}
	}
	if strings.Count(page, "<script") != 1 || strings.Contains(page, "<img") {
		t.Errorf("a name became an element:\n%s", page)
	}
}

// render returns a page's document after its script has run for some seconds.
func render(t *testing.T, chromium, url string) string {
	t.Helper()
	// Not t.TempDir: Chromium's helper processes may write to the profile a little longer.
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(profile) })
	arguments := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir=" + profile, "--virtual-time-budget=3500", "--dump-dom", url,
	}
	if os.Geteuid() == 0 {
		arguments = append(arguments, "--no-sandbox") // without which it will not run as root
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	page, err := exec.CommandContext(ctx, chromium, arguments...).Output()
	if err != nil {
		t.Fatalf("chromium: %v", err)
	}
	return string(page)
}

func TestPasswordGuardsEveryPort(t *testing.T) {
	secret, password := filepath.Join(t.TempDir(), "secret"), filepath.Join(t.TempDir(), "password")
	warpsql(t, "secret", secret)
	if err := os.WriteFile(password, []byte("sesame\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	c, address := startWatched(t, "--secret-file", secret, "--password-file", password)
	n := c.nodes[0]

	for _, path := range []string{"/", "/metrics"} {
		for credentials, want := range map[string]string{"": "^401", "postgres:guess@": "^401", "postgres:sesame@": "^200"} {
			awaitResponse(t, "http://"+credentials+address+path, want)
		}
	}
	direct := "warpsql://" + n.peer + "/postgres"
	for _, test := range []struct {
		driver, dsn string
		admitted    bool
	}{
		{"pgx", n.URL("postgres"), false},
		{"pgx", n.URL("postgres") + "&password=sesame", true},
		{"warpsql", direct, false},
		{"warpsql", direct + "?secret_file=" + secret, true},
	} {
		if err := harness.Open(t, test.driver, test.dsn).Ping(); (err == nil) != test.admitted {
			t.Errorf("%s: %v", test.dsn, err)
		}
	}
	warpsql(t, "status", "--peer", n.peer, "--secret-file", secret, "--wait", "2m")

	n.stop()
	log, _ := os.ReadFile(n.log)
	shared, _ := os.ReadFile(secret)
	if strings.Contains(string(log), "sesame") || strings.Contains(string(log), strings.TrimSpace(string(shared))) {
		t.Error("the log holds a secret")
	}
	open, err := exec.Command(harness.Binary(t), "serve", "--data", n.dir, "--listen", n.Address, "--peer", n.peer).CombinedOutput()
	if err == nil || !strings.Contains(string(open), "--secret-file") {
		t.Errorf("without its secret the node printed: %s", open)
	}
}
