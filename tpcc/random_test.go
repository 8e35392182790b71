package tpcc

import (
	"math"
	"testing"
	"time"
)

func TestLastNameFollowsTheSpecificationsExamples(t *testing.T) {
	for number, want := range map[int]string{371: "PRICALLYOUGHT", 40: "BARPRESBAR"} {
		if got := lastName(number); got != want {
			t.Errorf("lastName(%d) = %s, want %s", number, got, want)
		}
	}
}

func TestCustomerNumbersAreSkewedAndInRange(t *testing.T) {
	const draws = 300_000
	r, seen, hottest := newRandom(1, 1), map[int]int{}, 0
	for range draws {
		id := r.customerID()
		if id < 1 || id > customersPerDistrict {
			t.Fatalf("drew customer %d", id)
		}
		seen[id]++
		hottest = max(hottest, seen[id])
	}
	if uniform := draws / customersPerDistrict; hottest < 10*uniform {
		t.Errorf("the hottest customer was drawn %d times; a uniform draw gives %d", hottest, uniform)
	}
}

func TestRemoteWarehouseIsAnyButHome(t *testing.T) {
	term := terminal{random: newRandom(1, 1), warehouses: 4, warehouse: 2}
	seen := map[int]bool{}
	for range 100 {
		seen[term.remoteWarehouse()] = true
	}
	if len(seen) != 3 || !seen[1] || !seen[3] || !seen[4] {
		t.Errorf("drew %v, want 1, 3 and 4", seen)
	}
}

func TestPercentilesAreWithinTheHistogramsPrecision(t *testing.T) {
	var h histogram
	for ms := 1; ms <= 1000; ms++ {
		h.add(time.Duration(ms) * time.Millisecond)
	}
	for share, want := range map[float64]float64{0.5: 500, 0.99: 990} {
		if got := h.percentile(share); math.Abs(got/want-1) > bucketRatio-1 {
			t.Errorf("percentile(%v) = %v ms, want about %v", share, got, want)
		}
	}
}
