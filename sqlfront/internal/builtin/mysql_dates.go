package builtin

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const mysqlMaxYear = 9999

func defineMySQLDates() {
	mysql("now(int4 = 0) timestamp stable", func(c *Context, digits datum) (datum, error) {
		now, unit := datetime.ToLocal(c.StatementTime, c.Zone()), int64(math.Pow10(6-max(0, min(int(digits.Int()), 6))))
		return types.NewInt(now - now%unit), nil
	})
	mysql("utc_timestamp(int4 = 0) timestamp stable", func(c *Context, digits datum) (datum, error) {
		return types.NewInt(c.StatementTime - c.StatementTime%int64(math.Pow10(6-max(0, min(int(digits.Int()), 6))))), nil
	})
	mysql("unix_timestamp() int8 stable", func(c *Context, _ []datum) (datum, error) {
		return types.NewInt(datetime.ToTime(c.StatementTime).Unix()), nil
	})
	mysql("unix_timestamp(timestamp) numeric stable", func(c *Context, local datum) (datum, error) {
		instant, err := datetime.FromLocal(local.Int(), c.Zone())
		return types.NewNumeric(numeric.New(max(datetime.ToTime(instant).UnixMicro(), 0), 6).Trim()), err
	})
	mysql("from_unixtime(float8) timestamp stable", func(c *Context, seconds datum) (datum, error) {
		if instant, err := datetime.FromUnix(seconds.Float()); err == nil && seconds.Float() >= 0 {
			return types.NewInt(datetime.ToLocal(instant, c.Zone())), nil
		}
		return null, nil
	})
	mysql("convert_tz(timestamp, text, text) timestamp", convertZone)
	mysql("datetime(text) timestamp", orNull1(parseMySQLDatetime))
	mysql("strict_datetime(text) timestamp", try1(func(text string) (int64, error) {
		if timestamp, ok := parseMySQLDatetime(text); ok {
			return timestamp, nil
		}
		return 0, sqlerr.New(sqlerr.InvalidDatetimeFormat, "incorrect datetime value: '%s'", text)
	}))
	mysql("time(text) time", orNull1(parseMySQLTime))
	defineMySQLDateArithmetic()
}

var (
	delimitedDatetime = lazyRegexp(`^(\d{1,4})[[:punct:]](\d\d?)[[:punct:]](\d\d?)(?:[ T]+(\d\d?)(?:[[:punct:]](\d\d?)(?:[[:punct:]](\d\d?)(?:\.(\d*))?)?)?)?(Z|[-+]\d\d:\d\d)?$`)
	compactDatetime   = lazyRegexp(`^(\d{4}|\d\d)(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)(?:\.(\d*))?)?()$`)
)

// parseMySQLDatetime reads a date with or without a time. One with a zone becomes UTC.
func parseMySQLDatetime(text string) (int64, bool) {
	text = strings.TrimSpace(text)
	match := delimitedDatetime().FindStringSubmatch(text)
	if match == nil {
		if match = compactDatetime().FindStringSubmatch(text); match == nil {
			return 0, false
		}
	}
	var n [7]int
	for i := 1; i < len(n); i++ {
		n[i], _ = strconv.Atoi(match[i]) // an absent part is 0
	}
	if len(match[1]) <= 2 {
		n[1] = fullYear(n[1])
	}
	fraction, _ := strconv.ParseFloat("0."+match[7], 64)
	timestamp, ok := makeMySQLDatetime(n[1], n[2], n[3], n[4], n[5], n[6], int(math.Round(fraction*1e6)))
	if zone, err := time.Parse("Z07:00", match[8]); err == nil {
		_, offset := zone.Zone()
		timestamp -= int64(offset) * datetime.Second
	}
	return timestamp, ok
}

// parseMySQLTime reads a time of day, alone or after a date.
func parseMySQLTime(text string) (int64, bool) {
	if strings.Trim(text, "0123456789:. ") == "" && len(text) < len("YYYYMMDDhhmmss")+strings.Count(text, ":") {
		clock, err := datetime.ParseTime(text, datetime.Clock{Zone: time.UTC})
		return clock, err == nil
	}
	timestamp, ok := parseMySQLDatetime(text)
	_, clock := datetime.Split(timestamp)
	return clock, ok
}

func fullYear(twoDigits int) int { return 1970 + (twoDigits+30)%100 }

func makeMySQLDatetime(year, month, day, hour, minute, second, micros int) (int64, bool) {
	t := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	valid := year > 0 && int(t.Month()) == month && t.Day() == day && hour < 24 && minute < 60 && second < 60
	return datetime.FromTime(t) + int64(micros), valid
}

// mysqlZone finds a time zone by MySQL's names, in which +01:00 is east of UTC.
func mysqlZone(name string) (*time.Location, error) {
	if zone, err := time.Parse("-07:00", name); err == nil {
		_, offset := zone.Zone()
		return datetime.FixedZone(offset), nil
	}
	return datetime.LoadZone(name)
}

func convertZone(_ *Context, args []datum) (datum, error) {
	from, fromErr := mysqlZone(args[1].Text())
	to, toErr := mysqlZone(args[2].Text())
	if fromErr != nil || toErr != nil {
		return null, nil
	}
	instant, err := datetime.FromLocal(args[0].Int(), from)
	return types.NewInt(datetime.ToLocal(instant, to)), err
}

// mysqlUnit is a unit of INTERVAL: some months or some microseconds.
type mysqlUnit struct {
	name           string
	months, micros int64
}

// mysqlUnits lists first, in descending order, the units that compound ones span.
var mysqlUnits = []mysqlUnit{
	{"YEAR", 12, 0}, {"MONTH", 1, 0}, {"DAY", 0, datetime.Day}, {"HOUR", 0, 3600 * datetime.Second},
	{"MINUTE", 0, 60 * datetime.Second}, {"SECOND", 0, datetime.Second}, {"MICROSECOND", 0, 1},
	{"QUARTER", 3, 0}, {"WEEK", 0, 7 * datetime.Day},
}

// unitsOf returns the units that a name such as DAY or HOUR_SECOND spans.
func unitsOf(name string) []mysqlUnit {
	first, last, compound := strings.Cut(name, "_")
	from := slices.IndexFunc(mysqlUnits, func(u mysqlUnit) bool { return u.name == first })
	to := slices.IndexFunc(mysqlUnits, func(u mysqlUnit) bool { return u.name == last || !compound && u.name == first })
	if from < 0 || to < from {
		return nil
	}
	return mysqlUnits[from : to+1]
}

// addInterval adds an amount of a unit, times sign. A result outside MySQL's years is none.
func addInterval(timestamp int64, amount, unit string, sign float64) (int64, bool) {
	units := unitsOf(unit)
	parts := []string{numericPrefix(amount)}
	if len(units) > 1 {
		parts = strings.FieldsFunc(amount, func(r rune) bool { return r < '0' || r > '9' })
		if strings.HasPrefix(strings.TrimSpace(amount), "-") {
			sign = -sign
		}
	}
	if len(parts) > len(units) {
		return 0, false
	}
	var months, micros float64
	for i, part := range parts {
		u := units[len(units)-len(parts)+i]
		count, _ := strconv.ParseFloat(part, 64) // out of range, it is infinite
		if u.name != "SECOND" {
			count = math.Round(count)
		}
		months, micros = months+sign*count*float64(u.months), micros+sign*count*float64(u.micros)
	}
	if !(math.Abs(months) <= 12*mysqlMaxYear && math.Abs(micros) <= float64(366*mysqlMaxYear*datetime.Day)) {
		return 0, false
	}
	result, err := datetime.Interval{Months: int32(months), Micros: int64(math.Round(micros))}.AddTo(timestamp, time.UTC)
	year := datetime.ToTime(result).Year()
	return result, err == nil && year >= 1 && year <= mysqlMaxYear
}

func defineMySQLDateArithmetic() {
	// Its arguments are a value, an amount, the unit and the sign.
	adding := func(read func(datum) (int64, bool), write func(from datum, timestamp int64) datum) Nary {
		return func(_ *Context, args []datum) (datum, error) {
			if timestamp, ok := read(args[0]); ok {
				if timestamp, ok = addInterval(timestamp, args[1].Text(), args[2].Text(), float64(args[3].Int())); ok {
					return write(args[0], timestamp), nil
				}
			}
			return null, nil
		}
	}
	ofTimestamp := adding(func(d datum) (int64, bool) { return d.Int(), true }, func(_ datum, timestamp int64) datum { return types.NewInt(timestamp) })
	ofDate := adding(func(d datum) (int64, bool) { return d.Int() * datetime.Day, true },
		func(_ datum, timestamp int64) datum { return types.NewInt(datetime.DateOf(timestamp)) })
	ofText := func(keepsDates bool) Nary {
		return adding(func(d datum) (int64, bool) { return parseMySQLDatetime(d.Text()) }, func(from datum, timestamp int64) datum {
			text := MySQLTimeText(types.Timestamp, types.Timestamp.Format(nil, types.NewInt(timestamp)))
			if keepsDates && len(from.Text()) <= len(time.DateOnly) {
				text = text[:len(time.DateOnly)]
			}
			return types.NewText(text)
		})
	}
	mysql("add_days(timestamp, text, text, int4) timestamp", ofTimestamp)
	mysql("add_days(date, text, text, int4) date", ofDate)
	mysql("add_days(text, text, text, int4) text", ofText(true))
	mysql("add_time(timestamp, text, text, int4) timestamp", ofTimestamp)
	mysql("add_time(time, text, text, int4) text", adding(func(d datum) (int64, bool) { return d.Int(), true },
		func(_ datum, micros int64) datum { return types.NewText(durationText(micros)) }))
	mysql("add_time(text, text, text, int4) text", ofText(false))

	mysql("datediff(date, date) int8", pure2(func(a, b int64) int64 { return a - b }))
	mysql("timestampdiff(text, timestamp, timestamp) int8", try3(unitsBetween))
	mysql("timediff(timestamp, timestamp) text", pure2(func(a, b int64) string { return durationText(a - b) }))
	mysql("timediff(time, time) text", pure2(func(a, b int64) string { return durationText(a - b) }))
	mysql("timediff(text, text) text", orNull2(func(a, b string) (string, bool) {
		parse := parseMySQLTime
		if strings.Contains(a, "-") {
			parse = parseMySQLDatetime
		}
		x, xOK := parse(a)
		y, yOK := parse(b)
		return durationText(x - y), xOK && yOK
	}))
	mysql("sec_to_time(float8) text", pure1(func(seconds float64) string { return durationText(int64(max(-1e9, min(seconds, 1e9)) * 1e6)) }))
	mysql("time_to_sec(text) int8", orNull1(func(text string) (int64, bool) {
		var hours, minutes, seconds int64
		clock, negative := strings.CutPrefix(text[strings.LastIndexByte(text, ' ')+1:], "-")
		read, _ := fmt.Sscanf(clock, "%d:%d:%d", &hours, &minutes, &seconds) // the seconds may be absent
		if seconds += 60 * (60*hours + minutes); negative {
			seconds = -seconds
		}
		return seconds, read >= 2
	}))
	mysql("last_day(date) date", pure1(func(date int64) int64 {
		t := datetime.Midnight(date)
		return datetime.DateOf(datetime.FromTime(t.AddDate(0, 0, 1-t.Day()).AddDate(0, 1, -1)))
	}))
}

func unitsBetween(unit string, from, to int64) (int64, error) {
	units := unitsOf(unit)
	switch {
	case len(units) != 1:
		return 0, sqlerr.New(sqlerr.InvalidParameterValue, "unknown unit %s", unit)
	case units[0].months == 0:
		return (to - from) / units[0].micros, nil
	case to < from:
		count, err := unitsBetween(unit, to, from)
		return -count, err
	}
	a, b := datetime.ToTime(from), datetime.ToTime(to)
	months := 12*(b.Year()-a.Year()) + int(b.Month()-a.Month())
	if b.AddDate(0, 0, 1-b.Day()).AddDate(0, -months, b.Day()-1).Before(a) {
		months--
	}
	return int64(months) / units[0].months, nil
}

// durationText writes a span as MySQL's TIME, which is clamped to 838:59:59.
func durationText(micros int64) string {
	const longest = (839*3600 - 1) * datetime.Second
	if micros < 0 {
		return "-" + durationText(-micros)
	}
	micros = min(micros, longest)
	seconds := micros / datetime.Second
	text := fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if fraction := micros % datetime.Second; fraction != 0 {
		text += fmt.Sprintf(".%06d", fraction)
	}
	return text
}
