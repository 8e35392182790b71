//go:build race

package session

import (
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
)

// TestSharedTreesAndPlansAreOnlyRead has the race detector watch two sessions use the same tree, and
// then the same plan, for each statement of the SQL scripts. They are on separate stores, as the
// locks of a common one would order most of their accesses, and hide a write.
func TestSharedTreesAndPlansAreOnlyRead(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes most of a minute")
	}
	paths, err := filepath.Glob("../../testdata/*/*.sql")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts (%v)", err)
	}
	needsRealSessions := regexp.MustCompile(`(?m)^\w+: |_timeout|pg_sleep`)
	for _, path := range paths {
		script, err := os.ReadFile(path)
		must(t, err)
		if !needsRealSessions.Match(script) {
			t.Run(filepath.Base(path), func(t *testing.T) { runOnTwins(t, string(script)) })
		}
	}
}

var answers = regexp.MustCompile(`(?m)(^-->.*\n)+`)

func runOnTwins(t *testing.T, script string) {
	var twins [2]user
	for i := range twins {
		twins[i] = connect(t, openEngine(t, openStore(t), EngineOptions{}))
	}
	together := func(work func(user)) {
		var group sync.WaitGroup
		for _, twin := range twins {
			group.Go(func() { work(twin) })
		}
		group.Wait()
	}
	for _, sql := range answers.Split(script, -1) {
		trees, _ := syntax.PostgreSQL.Parse(sql) // some are meant to be wrong
		for _, tree := range trees {
			if plan := twins[0].planAside(tree); plan != nil {
				together(func(u user) { u.tryPlan(plan) })
			}
			together(func(u user) { u.runTree(tree) })
		}
	}
}

func (u user) runTree(tree *syntax.Statement) {
	if p := (&Portal{session: u.Session, parsed: classify(tree)}); p.Start(u.t.Context(), true) == nil {
		for p.Next() {
		}
	}
}

// planAside returns nil for what has no plan, and inside a transaction, which an error would fail.
func (u user) planAside(tree *syntax.Statement) *compiled {
	statement := classify(tree)
	if statement.query == nil || u.Status() != Idle {
		return nil
	}
	var plan *compiled
	_ = u.call(u.t.Context(), func() error {
		return u.withCatalog(func() (err error) {
			plan, err = u.plan(statement, nil)
			return err
		})
	})
	return plan
}

// tryPlan explains, compiles and runs a plan, and rolls back. What comes of it does not matter.
func (u user) tryPlan(plan *compiled) {
	_ = u.call(u.t.Context(), func() error {
		return u.withCatalog(func() error {
			exec.Explain(plan.statement, exec.ExplainOptions{})
			program, err := exec.Compile(plan.statement, write.Compile)
			if err == nil {
				_, err = program.Analyze(u.environment(nil), exec.ExplainOptions{})
			}
			return err
		})
	})
	u.Fail()
}
