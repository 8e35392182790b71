package main

import (
	"io"
	"regexp"
	"strings"
	"testing"
)

func TestBenchPrintsTheChosenExperiments(t *testing.T) {
	var out strings.Builder
	arguments := []string{"bench", "ratio", "scale", "--objects=100", "--clients=2", "--duration=10ms", "--simulated-nodes=3", "--dir", t.TempDir()}
	if err := run(t.Context(), arguments, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`(?m)^acyclic +8 +50% +\d+`, `(?m)^no transactions +8 +100% +\d+`, `Simulation: .*\n.*\n3 +\d`} {
		if !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("nothing matches %q in:\n%s", want, out.String())
		}
	}
	if strings.Contains(out.String(), "TPC-C") {
		t.Errorf("an experiment ran unasked:\n%s", out.String())
	}
}
