package builtin

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// defineMySQLDateParts defines the functions that build dates and times from parts.
func defineMySQLDateParts() {
	for name, sign := range map[string]int64{"addtime": 1, "subtime": -1} {
		shifted := func(timestamp int64, duration string) (int64, bool) {
			micros, ok := parseMySQLDuration(duration)
			return timestamp + sign*micros, ok && inMySQLYears(datetime.ToTime(timestamp))
		}
		mysql(name+"(timestamp, text) timestamp", orNull2(shifted))
		mysql(name+"(time, text) text", orNull2(func(clock int64, duration string) (string, bool) {
			sum, ok := shifted(clock, duration)
			return durationText(sum), ok
		}))
		mysql(name+"(text, text) text", orNull2(func(text, duration string) (string, bool) {
			if start, isTime := parseMySQLDuration(text); isTime {
				sum, ok := shifted(start, duration)
				return durationText(sum), ok
			}
			start, isDatetime := parseMySQLDatetime(text)
			sum, ok := shifted(start, duration)
			return MySQLTimeText(types.Timestamp, types.Timestamp.Format(nil, types.NewInt(sum))), ok && isDatetime
		}))
	}
	mysql("makedate(int8, int8) date", orNull2(func(year, day int) (int64, bool) {
		if year >= 0 && year < 100 {
			year = fullYear(year)
		}
		date, ok := dayOfYear(year, day)
		return date, ok && day > 0
	}))
	mysql("from_days(int8) date", orNull1(func(days int) (int64, bool) { return dayOfYear(0, days) }))
	mysql("maketime(int8, int8, float8) text", func(_ *Context, args []datum) (datum, error) {
		text := fmt.Sprintf("%d:%d:%f", args[0].Int(), args[1].Int(), args[2].Float())
		if micros, ok := parseMySQLDuration(text); ok {
			return types.NewText(durationText(micros)), nil
		}
		return null, nil
	})

	months := func(period int) int {
		if period < 10000 {
			return 12*fullYear(period/100) + period%100 - 1
		}
		return 12*(period/100) + period%100 - 1
	}
	mysql("period_diff(int8, int8) int8", pure2(func(a, b int) int { return months(a) - months(b) }))
	mysql("period_add(int8, int8) int8", pure2(func(period, count int) int {
		sum := months(period) + count
		return 100*(sum/12) + sum%12 + 1
	}))
}

const lastMySQLYear = 9999

func inMySQLYears(t time.Time) bool { return t.Year() >= 1 && t.Year() <= lastMySQLYear }

// dayOfYear returns the date of a day, counted from 1, that may lie past the end of its year.
func dayOfYear(year, day int) (int64, bool) {
	if year < 0 || year > lastMySQLYear || day < 0 || day > 366*lastMySQLYear {
		return 0, false
	}
	if year == 0 {
		day++ // MySQL's year 0 is no leap year
	}
	t := time.Date(year, time.January, day, 0, 0, 0, 0, time.UTC)
	date, _ := datetime.Split(datetime.FromTime(t))
	return date, inMySQLYears(t)
}

var mysqlDuration = lazyRegexp(`^(-)?(?:(\d{1,2}) )?(\d{1,6}):([0-5]?\d)(?::([0-5]?\d(?:\.\d*)?))?$`)

// parseMySQLDuration reads a TIME that may be negative, or longer than a day.
func parseMySQLDuration(text string) (int64, bool) {
	match := mysqlDuration().FindStringSubmatch(strings.TrimSpace(text))
	if match == nil {
		return 0, false
	}
	var seconds float64
	for i, unit := range []float64{24 * 3600, 3600, 60, 1} {
		count, _ := strconv.ParseFloat(match[2+i], 64) // an absent part is 0
		seconds += count * unit
	}
	micros := int64(seconds*1e6 + 0.5)
	if match[1] != "" {
		micros = -micros
	}
	return micros, true
}
