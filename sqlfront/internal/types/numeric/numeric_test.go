package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

// anySmall returns a number of any width and a modest scale, and now and then an extreme one.
func anySmall(random *rand.Rand) Number {
	coefficient := int64(random.Uint64()) >> random.IntN(64)
	if random.IntN(10) == 0 {
		coefficient = [...]int64{math.MinInt64, math.MaxInt64, 999, 1000, -1e18, 5}[random.IntN(6)]
	}
	return New(coefficient, random.IntN(22))
}

func TestShortcutsAgreeWithBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shortcuts := 0
	for range 20000 {
		a, b, scale, mode := anySmall(random), anySmall(random), random.IntN(24), rounding(random.IntN(4))
		if parsed, err := Parse(a.String()); err != nil || parsed.String() != a.String() {
			t.Fatalf("%v reads back as %v, %v", a, parsed, err)
		}
		if digits := len(a.appendDigits(nil)); a.Sign() != 0 && a.integerDigits() != digits-a.Scale() {
			t.Fatalf("%v has %d digits before its point", a, a.integerDigits())
		}
		if got, ok := divideSmall(a, b, scale, mode); ok {
			shortcuts++
			common := max(a.scale, b.scale)
			if want := fromBig(mode.divide(a.bigAt(common+int32(scale)), b.bigAt(common)), scale); got != want {
				t.Fatalf("%v / %v is %v, want %v", a, b, got, want)
			}
		}
	}
	if shortcuts < 1000 {
		t.Errorf("only %d divisions took the shortcut", shortcuts)
	}
}
