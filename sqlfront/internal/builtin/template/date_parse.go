package template

import (
	"cmp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// field is a value that a template can set, by one keyword or another.
type field uint8

const (
	ignored field = iota
	year
	isoYear
	century
	beforeEra
	month
	weekOfYear
	isoWeek
	weekOfMonth
	day
	dayOfYear
	isoDayOfYear
	isoWeekday
	julianDay
	hour
	afternoon
	minute
	second
	secondOfDay
	millisecond
	microsecond
	zoneHour
	zoneMinute
	fieldCount
)

// numericKeywords gives each one's field, and its width where no separator ends it.
var numericKeywords = map[string]struct {
	field field
	width int
}{
	"YYYY": {year, 4}, "YYY": {year, 3}, "YY": {year, 2}, "Y": {year, 1},
	"IYYY": {isoYear, 4}, "IYY": {isoYear, 3}, "IY": {isoYear, 2}, "I": {isoYear, 1},
	"CC": {century, 2}, "Q": {ignored, 1}, "MM": {month, 2}, "WW": {weekOfYear, 2}, "IW": {isoWeek, 2}, "W": {weekOfMonth, 1},
	"DD": {day, 2}, "DDD": {dayOfYear, 3}, "IDDD": {isoDayOfYear, 3}, "D": {ignored, 1}, "ID": {isoWeekday, 1}, "J": {julianDay, 7},
	"HH": {hour, 2}, "HH12": {hour, 2}, "HH24": {hour, 2}, "MI": {minute, 2}, "SS": {second, 2},
	"SSSS": {secondOfDay, 4}, "SSSSS": {secondOfDay, 5}, "MS": {millisecond, 3}, "US": {microsecond, 6},
	"FF1": {microsecond, 1}, "FF2": {microsecond, 2}, "FF3": {microsecond, 3},
	"FF4": {microsecond, 4}, "FF5": {microsecond, 5}, "FF6": {microsecond, 6},
	"TZH": {zoneHour, 2}, "TZM": {zoneMinute, 2},
}

// dateReader consumes text by a template.
type dateReader struct {
	text, rest string
	values     [fieldCount]int
	set        [fieldCount]bool

	exact      bool // FX
	twelveHour bool
	west       bool
	precision  int
}

// ParseTimestamp is to_timestamp. The text is read on zone's clocks unless it has an offset.
func ParseTimestamp(text, template string, zone *time.Location) (int64, error) {
	r := dateReader{text: text, rest: text, precision: 6}
	date, clock, err := r.read(template)
	if err != nil {
		return 0, err
	}
	clock = datetime.Round(clock, r.precision)
	if r.set[zoneHour] || r.set[zoneMinute] {
		offset := int64(r.values[zoneHour])*datetime.Hour + int64(r.values[zoneMinute])*datetime.Minute
		if r.west {
			offset = -offset
		}
		return datetime.Combine(date, clock-offset)
	}
	local, err := datetime.Combine(date, clock)
	if err != nil {
		return 0, err
	}
	return datetime.FromLocal(local, zone)
}

// ParseDate is to_date.
func ParseDate(text, template string) (int64, error) {
	r := dateReader{text: text, rest: text}
	date, _, err := r.read(template)
	if err != nil {
		return 0, err
	}
	return datetime.CheckDate(date)
}

func badFormat(format string, args ...any) *sqlerr.Error {
	return sqlerr.New(sqlerr.InvalidDatetimeFormat, format, args...)
}

func (r *dateReader) outOfRange() error {
	return sqlerr.New(sqlerr.DatetimeFieldOverflow, `date/time field value out of range: "%s"`, r.text)
}

func (r *dateReader) read(template string) (date, clock int64, err error) {
	nodes := append(dateNodes(template), node{})
	for i, n := range nodes[:len(nodes)-1] {
		if n.keyword != "" && !r.exact {
			r.rest = strings.TrimLeft(r.rest, " \t\n")
		}
		switch {
		case r.rest == "":
		case n.keyword == "":
			r.skipLiteral(n, nodes[i+1])
		default:
			next := nodes[i+1]
			if err := r.readKeyword(n, !n.fill && n.ordinal == "" && numericKeywords[next.keyword].width > 0 && next.keyword != "TZH"); err != nil {
				return 0, 0, err
			}
		}
	}
	if date, err = r.date(); err == nil {
		clock, err = r.clock()
	}
	return date, clock, err
}

func isSeparator(r rune) bool {
	return r < utf8.RuneSelf && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

// skipLiteral passes one character for each of a literal's. A separator only passes a separator.
func (r *dateReader) skipLiteral(n, next node) {
	for _, expected := range n.text {
		if !r.exact && !n.quoted && expected != ' ' {
			r.rest = strings.TrimLeft(r.rest, " ")
		}
		actual, size := utf8.DecodeRuneInString(r.rest)
		isZoneSign := next.keyword == "TZH" && actual == '-'
		if r.exact || n.quoted || !isSeparator(expected) || isSeparator(actual) && !isZoneSign {
			r.rest = r.rest[size:]
		}
	}
}

func (r *dateReader) store(n node, f field, value int) error {
	if f != ignored && r.set[f] && r.values[f] != value {
		return badFormat(`conflicting values for "%s" field in formatting string`, n.text)
	}
	r.values[f], r.set[f] = value, true
	return nil
}

func names(count, length int, name func(int) string) []string {
	list := make([]string, count)
	for i := range list {
		list[i] = name(i)[:min(length, len(name(i)))]
	}
	return list
}

func (r *dateReader) readKeyword(n node, fixedWidth bool) error {
	const whole = len("September")
	monthName := func(i int) string { return time.Month(i + 1).String() }
	dayName := func(i int) string { return time.Weekday((i + 1) % 7).String() }
	switch n.keyword {
	case "FX":
		r.exact = true
		return nil
	case "AM", "PM", "A.M.", "P.M.":
		r.twelveHour = true
		return r.readName(n, afternoon, 0, []string{marker(n, "AM"), marker(n, "PM")})
	case "AD", "BC", "A.D.", "B.C.":
		return r.readName(n, beforeEra, 0, []string{marker(n, "AD"), marker(n, "BC")})
	case "MONTH":
		return r.readName(n, month, 1, names(12, whole, monthName))
	case "MON":
		return r.readName(n, month, 1, names(12, 3, monthName))
	case "RM":
		return r.readName(n, month, 1, names(12, whole, func(i int) string { return roman(i + 1) }))
	case "DAY":
		return r.readName(n, isoWeekday, 1, names(7, whole, dayName))
	case "DY":
		return r.readName(n, isoWeekday, 1, names(7, 3, dayName))
	case "TZ", "OF":
		return sqlerr.New(sqlerr.FeatureNotSupported, `formatting field "%s" is only supported in to_char`, n.text)
	case "Y,YYY":
		r.rest, n.keyword = strings.Replace(r.rest, ",", "", 1), "YYYY"
	case "TZH":
		r.rest, r.west = strings.CutPrefix(strings.TrimPrefix(r.rest, "+"), "-")
	case "HH", "HH12":
		r.twelveHour = true
	}
	return r.readNumber(n, fixedWidth)
}

func (r *dateReader) invalidValue(n node, length int) error {
	return badFormat(`invalid value "%.*s" for "%s"`, length, r.rest, n.text)
}

// readName reads the longest of the choices, which count from first.
func (r *dateReader) readName(n node, f field, first int, choices []string) error {
	best := -1
	for i, choice := range choices {
		if len(r.rest) >= len(choice) && strings.EqualFold(r.rest[:len(choice)], choice) && (best < 0 || len(choice) > len(choices[best])) {
			best = i
		}
	}
	if best < 0 {
		return r.invalidValue(n, len(choices[0]))
	}
	r.rest = r.rest[len(choices[best]):]
	return r.store(n, f, first+best)
}

func (r *dateReader) readNumber(n node, fixedWidth bool) error {
	spec := numericKeywords[n.keyword]
	end := 0
	if strings.HasPrefix(r.rest, "-") || strings.HasPrefix(r.rest, "+") {
		end++
	}
	for end < len(r.rest) && isDigit(r.rest[end]) && (!fixedWidth || end < spec.width) {
		end++
	}
	value, err := strconv.ParseInt(r.rest[:end], 10, 32)
	switch {
	case err != nil && value != 0:
		return r.outOfRange()
	case err != nil || fixedWidth && end < spec.width:
		return r.invalidValue(n, spec.width)
	}
	if r.rest = r.rest[end:]; n.ordinal != "" {
		r.rest = r.rest[min(2, len(r.rest)):]
	}
	switch {
	case spec.field == millisecond:
		value *= int64(powerOfTen(max(3-end, 0)))
	case spec.field == microsecond:
		value, r.precision = value*int64(powerOfTen(max(6-end, 0))), spec.width
	case (spec.field == year || spec.field == isoYear) && spec.width < 4 && end < 4:
		value = nearestTo2020(value)
	}
	return r.store(n, spec.field, int(value))
}

func nearestTo2020(year int64) int64 {
	switch {
	case year < 70 || year >= 100 && year < 520:
		return year + 2000
	case year < 100:
		return year + 1900
	}
	return year + 1000
}

func (r *dateReader) year() int {
	value := cmp.Or(r.values[year], r.values[isoYear])
	if r.values[century] > 0 {
		value = (r.values[century]-1)*100 + (cmp.Or(value, 1)+99)%100 + 1
	}
	if r.values[beforeEra] == 1 {
		value = -value
	}
	if value < 0 {
		value++
	}
	return value
}

func (r *dateReader) date() (int64, error) {
	v := r.values
	isISO := r.set[isoYear] || r.set[isoWeek] || r.set[isoDayOfYear]
	if isISO && (r.set[year] || r.set[month] || r.set[day] || r.set[dayOfYear] || r.set[weekOfYear]) {
		return 0, badFormat("invalid combination of date conventions").
			WithHint("Do not mix Gregorian and ISO week date conventions in a formatting template.")
	}
	if r.set[weekOfMonth] {
		v[day] = (v[weekOfMonth]-1)*7 + 1
	}
	if r.set[weekOfYear] {
		v[dayOfYear] = (v[weekOfYear]-1)*7 + 1
	}
	date, ok := datetime.MakeDate(r.year(), cmp.Or(v[month], 1), cmp.Or(v[day], 1))
	switch {
	case !ok:
	case r.set[julianDay]:
		date = datetime.JulianEpoch + int64(v[julianDay])
	case r.set[isoWeek]:
		date = datetime.ISOWeekStart(r.year(), v[isoWeek]) + int64(max(v[isoWeekday]-1, 0))
	case r.set[isoDayOfYear]:
		date = datetime.ISOWeekStart(r.year(), 1) + int64(v[isoDayOfYear]-1)
	case v[dayOfYear] != 0 && !r.set[month]:
		date += int64(v[dayOfYear] - 1)
		ok = datetime.Midnight(date).Year() == r.year()
	}
	if !ok {
		return 0, r.outOfRange()
	}
	return date, nil
}

func (r *dateReader) clock() (int64, error) {
	v := r.values
	if r.twelveHour && (r.set[hour] || r.set[afternoon]) {
		if v[hour] < 1 || v[hour] > 12 {
			return 0, badFormat(`hour "%d" is invalid for the 12-hour clock`, v[hour]).
				WithHint("Use the 24-hour clock, or give an hour between 1 and 12.")
		}
		v[hour] = v[hour]%12 + 12*v[afternoon]
	}
	fraction := int64(v[millisecond])*1000 + int64(v[microsecond])
	clock, ok := datetime.MakeTime(v[hour], v[minute], int64(v[second])*datetime.Second+fraction)
	clock += int64(v[secondOfDay]) * datetime.Second
	if !ok || clock < 0 || clock >= datetime.Day || v[second] == 60 || fraction >= datetime.Second ||
		v[zoneHour] > datetime.MaxOffset/3600 || v[zoneMinute] >= 60 {
		return 0, r.outOfRange()
	}
	return clock, nil
}
