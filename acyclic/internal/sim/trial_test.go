package sim

import (
	"errors"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/node"
)

func TestRandomTrials(t *testing.T) {
	first, last := uint64(1), uint64(400)
	if testing.Short() {
		first, last = largeEvery-99, largeEvery
	}
	var total Result
	for seed := first; seed <= last; seed++ {
		result, err := Trial{Seed: seed}.Run()
		if err != nil {
			t.Fatal(err)
		}
		total.Add(result)
	}
	if seeds := int(last - first); total.Committed < 25*seeds || total.Unknown == 0 || total.Moves < seeds/4 || total.Nodes < largeCluster {
		t.Errorf("the trials did too little to prove anything: %+v", total)
	}
}

func TestASeedReplaysExactly(t *testing.T) {
	for seed := uint64(1); seed <= 20; seed++ {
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
	if testing.Short() {
		t.Skip("may take hundreds of trials")
	}
	for name, unsafe := range map[string]node.Unsafe{
		"the token check":                 {SkipTokenCheck: true},
		"range validation":                {SkipRangeValidation: true},
		"the configuration check":         {SkipConfigCheck: true},
		"the sync before acknowledgement": {SkipSync: true},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := uint64(1); seed <= 5000; seed++ {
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
