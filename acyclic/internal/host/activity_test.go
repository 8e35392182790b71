package host

import (
	"slices"
	"strconv"
	"testing"
)

func TestTallyKeepsFrequentNamesInBoundedMemory(t *testing.T) {
	var counts tally
	for i := range 100_000 {
		counts.add([]byte(strconv.Itoa(i)))
		if i%20 == 0 {
			counts.add([]byte("hot"))
		}
		if i%100 == 0 {
			counts.add([]byte("warm"))
		}
	}
	if top := counts.top(); len(counts) > maxTallies || !slices.Equal(top[:2], []string{"hot", "warm"}) {
		t.Errorf("%d names are kept, led by %q", len(counts), top)
	}
}
