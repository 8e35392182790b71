package settings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// scale is the units of a kind of quantity, largest first. A quantity is a whole
// number of the base unit, whose size is 1 and which a bare number has.
type scale struct {
	base  string
	units []unit
}

type unit struct {
	name string
	size float64
}

var (
	timeScale   = scale{"ms", []unit{{"d", 86_400_000}, {"h", 3_600_000}, {"min", 60_000}, {"s", 1000}, {"ms", 1}, {"us", 0.001}}}
	memoryScale = scale{"kB", []unit{{"TB", 1 << 30}, {"GB", 1 << 20}, {"MB", 1 << 10}, {"kB", 1}, {"B", 1.0 / 1024}}}
)

func (s scale) parse(name, text string, least int64) (int64, error) {
	trimmed := strings.TrimSpace(text)
	digits := strings.TrimRightFunc(trimmed, unicode.IsLetter)
	suffix := trimmed[len(digits):]
	i := slices.IndexFunc(s.units, func(u unit) bool { return u.name == suffix || suffix == "" && u.name == s.base })
	amount, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || i < 0 {
		return 0, invalid(name, text)
	}
	amount = math.RoundToEven(amount * s.units[i].size)
	if !(amount >= float64(least) && amount <= math.MaxInt32) {
		return 0, sqlerr.New(sqlerr.InvalidParameterValue,
			"%.0f %s is outside the valid range for parameter %q (%d .. %d)", amount, s.base, name, least, math.MaxInt32)
	}
	return int64(amount), nil
}

// format uses the largest unit that divides the amount.
func (s scale) format(amount int64) string {
	for _, u := range s.units {
		if amount > 0 && amount%int64(max(u.size, 1)) == 0 {
			return fmt.Sprint(amount/int64(u.size), u.name)
		}
	}
	return "0"
}

func timeout(store func(*Values, time.Duration)) parser {
	return func(v *Values, name, text string) (string, error) {
		millis, err := timeScale.parse(name, text, 0)
		if store != nil {
			store(v, time.Duration(millis)*time.Millisecond)
		}
		return timeScale.format(millis), err
	}
}

func workMemory(v *Values, name, text string) (string, error) {
	const leastKilobytes = 64
	kilobytes, err := memoryScale.parse(name, text, leastKilobytes)
	v.WorkMemory = int(min(kilobytes<<10, math.MaxInt))
	return memoryScale.format(kilobytes), err
}
