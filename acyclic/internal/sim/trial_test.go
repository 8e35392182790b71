package sim

import (
	"errors"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/node"
)

func TestRandomTrials(t *testing.T) {
	var total Result
	for seed := uint64(1); seed <= 400; seed++ {
		result, err := Trial{Seed: seed}.Run()
		if err != nil {
			t.Fatal(err)
		}
		total.Add(result)
	}
	if total.Committed < 10_000 || total.Unknown == 0 || total.Moves < 100 || total.Nodes < largeCluster {
		t.Errorf("the trials did too little to prove anything: %+v", total)
	}
}

func TestASeedReplaysExactly(t *testing.T) {
	for seed := uint64(1); seed <= 40; seed++ {
		var traces [2]strings.Builder
		for i := range traces {
			if _, err := (Trial{Seed: seed, Trace: &traces[i]}).Run(); err != nil {
				t.Fatal(err)
			}
		}
		first, second := strings.Split(traces[0].String(), "\n"), strings.Split(traces[1].String(), "\n")
		for i, line := range first {
			if i >= len(second) || line != second[i] {
				t.Fatalf("seed %d runs differently from line %d:\n%s", seed, i+1, line)
			}
		}
	}
}

func TestCheckerCatchesEachMissingSafeguard(t *testing.T) {
	for name, unsafe := range map[string]node.Unsafe{
		"the token check":                 {SkipTokenCheck: true},
		"range validation":                {SkipRangeValidation: true},
		"the configuration check":         {SkipConfigCheck: true},
		"the sync before acknowledgement": {SkipSync: true},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := uint64(1); seed <= 2000; seed++ {
				_, err := Trial{Seed: seed, Unsafe: unsafe}.Run()
				// A panic or a hang would be luck. The history itself must show the damage.
				if found, ok := errors.AsType[*checker.Violation](err); ok && found.Property != checker.Termination {
					if !strings.Contains(err.Error(), "replay: go run") {
						t.Errorf("no way to replay: %v", err)
					}
					t.Logf("seed %d: %v", seed, found)
					return
				}
			}
			t.Error("no trial noticed")
		})
	}
}
