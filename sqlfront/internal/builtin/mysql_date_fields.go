package builtin

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

func defineMySQLDateFields() {
	field := func(name string, get func(time.Time) int) {
		mysql(name+"(timestamp) int4", pure1(func(timestamp int64) int { return get(datetime.ToTime(timestamp)) }))
	}
	field("year", time.Time.Year)
	field("quarter", func(t time.Time) int { return int(t.Month()+2) / 3 })
	field("month", func(t time.Time) int { return int(t.Month()) })
	field("year_month", func(t time.Time) int { return 100*t.Year() + int(t.Month()) })
	field("day", time.Time.Day)
	field("dayofyear", time.Time.YearDay)
	field("dayofweek", func(t time.Time) int { return int(t.Weekday()) + 1 })
	field("weekday", func(t time.Time) int { return int(t.Weekday()+6) % 7 })
	field("weekofyear", func(t time.Time) int { return yearWeek(t, isoWeeks) % 100 })

	const daysBefore2000 = 730485 // as MySQL counts from year 0
	epoch := datetime.DateOf(datetime.FromTime(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)))
	mysql("to_days(date) int8", pure1(func(date int64) int64 { return date - epoch + daysBefore2000 }))
	mysql("week(timestamp, int8 = 0) int4", pure2(func(timestamp int64, mode int) int { return weekNumber(datetime.ToTime(timestamp), mode) }))
	mysql("yearweek(timestamp, int8 = 0) int4", pure2(func(timestamp int64, mode int) int { return yearWeek(datetime.ToTime(timestamp), mode) }))

	clockField := func(name string, unit, modulus int64) {
		mysql(name+"(time) int4", pure1(func(clock int64) int64 { return clock / unit % modulus }))
	}
	clockField("hour", 3600*datetime.Second, 25)
	clockField("minute", 60*datetime.Second, 60)
	clockField("second", datetime.Second, 60)
	clockField("microsecond", 1, datetime.Second)
}

// The bits of WEEK's mode.
const (
	weeksFromMonday = 1
	weeksFromOne    = 2 // early days belong to the last week of the year before, not to week 0
	weeksOtherRule  = 4
	isoWeeks        = weeksFromMonday | weeksFromOne
)

// firstWeek returns the day on which a year's week 1 begins: the first week with
// four days in the year, or else the first that begins in it.
func firstWeek(year, mode int) time.Time {
	anchor := time.Date(year, 1, 7, 0, 0, 0, 0, time.UTC)
	if (mode&weeksFromMonday != 0) != (mode&weeksOtherRule != 0) {
		anchor = anchor.AddDate(0, 0, -3)
	}
	return anchor.AddDate(0, 0, -(int(anchor.Weekday())+7-mode&weeksFromMonday)%7)
}

func weeksSince(start, t time.Time) int { return int(t.Sub(start)/(7*24*time.Hour)) + 1 }

func yearWeek(t time.Time, mode int) int {
	year := t.Year() + 1
	for t.Before(firstWeek(year, mode)) {
		year--
	}
	return 100*year + weeksSince(firstWeek(year, mode), t)
}

func weekNumber(t time.Time, mode int) int {
	switch start := firstWeek(t.Year(), mode); {
	case mode&weeksFromOne != 0:
		return yearWeek(t, mode) % 100
	case t.Before(start):
		return 0
	default:
		return weeksSince(start, t)
	}
}

// mysqlLayouts holds the specifiers of DATE_FORMAT that Go has a layout for.
var mysqlLayouts = map[byte]string{
	'Y': "2006", 'y': "06", 'm': "01", 'c': "1", 'M': "January", 'b': "Jan", 'd': "02", 'e': "2", 'j': "002",
	'W': "Monday", 'a': "Mon", 'H': "15", 'h': "03", 'I': "03", 'l': "3", 'i': "04", 's': "05", 'S': "05",
	'p': "PM", 'T': "15:04:05", 'r': "03:04:05 PM",
}

func defineMySQLDateText() {
	mysql("date_format(timestamp, text) text", pure2(formatMySQLDate))
	mysql("time_format(time, text) text", pure2(formatMySQLDate))
	mysql("dayname(timestamp) text", pure1(func(timestamp int64) string { return formatMySQLDate(timestamp, "%W") }))
	mysql("monthname(timestamp) text", pure1(func(timestamp int64) string { return formatMySQLDate(timestamp, "%M") }))
	mysql("str_to_date(text, text) timestamp", orNull2(scanMySQLDate))
}

func formatMySQLDate(timestamp int64, format string) string {
	t := datetime.ToTime(timestamp)
	var text []byte
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			text = append(text, format[i])
			continue
		}
		i++
		text = appendSpecifier(text, t, format[i])
	}
	return string(text)
}

func appendSpecifier(text []byte, t time.Time, specifier byte) []byte {
	if layout, ok := mysqlLayouts[specifier]; ok {
		return t.AppendFormat(text, layout)
	}
	switch specifier {
	case 'k':
		return strconv.AppendInt(text, int64(t.Hour()), 10)
	case 'w':
		return strconv.AppendInt(text, int64(t.Weekday()), 10)
	case 'f':
		return fmt.Appendf(text, "%06d", t.Nanosecond()/1000)
	case 'U', 'u', 'V', 'v':
		return fmt.Appendf(text, "%02d", weekNumber(t, strings.IndexByte("UuVv", specifier)))
	case 'X', 'x':
		return fmt.Appendf(text, "%04d", yearWeek(t, strings.IndexByte("Xx", specifier))/100)
	case 'D':
		suffix := "th"
		if last := t.Day() % 10; last >= 1 && last <= 3 && t.Day()/10 != 1 {
			suffix = [...]string{"st", "nd", "rd"}[last-1]
		}
		return fmt.Appendf(text, "%d%s", t.Day(), suffix)
	}
	return append(text, specifier)
}

// dateScanner reads the parts of STR_TO_DATE's text, by specifier.
type dateScanner struct {
	rest  string
	parts map[byte]int
}

func scanMySQLDate(text, format string) (int64, bool) {
	s := dateScanner{rest: text, parts: map[byte]int{}}
	format = strings.NewReplacer("%%", "%%", "%T", "%H:%i:%s", "%r", "%h:%i:%s %p").Replace(format)
	for i := 0; i < len(format); i++ {
		if s.rest = strings.TrimLeft(s.rest, " "); s.rest == "" {
			break
		}
		ok := format[i] == ' '
		if format[i] == '%' && i+1 < len(format) {
			i++
			ok = s.scan(format[i])
		} else if !ok {
			s.rest, ok = strings.CutPrefix(s.rest, format[i:i+1])
		}
		if !ok {
			return 0, false
		}
	}
	p := s.parts
	return makeMySQLDatetime(p['Y'], p['m'], p['d'], p['H']+p['h']%12+12*p['p'], p['i'], p['s'], p['f'])
}

func (s *dateScanner) scan(specifier byte) bool {
	const synonyms, meanings = "cekIlS", "mdHhhs"
	if i := strings.IndexByte(synonyms, specifier); i >= 0 {
		specifier = meanings[i]
	}
	switch specifier {
	case 'M', 'b':
		return s.name('m', 1, 12, func(month int) string {
			return time.Date(0, time.Month(month), 1, 0, 0, 0, 0, time.UTC).Format(mysqlLayouts[specifier])
		})
	case 'W', 'a':
		return s.name('w', 1, 7, func(day int) string {
			return time.Date(0, 1, day, 0, 0, 0, 0, time.UTC).Format(mysqlLayouts[specifier])
		})
	case 'p':
		return s.name('p', 0, 1, func(half int) string { return [...]string{"AM", "PM"}[half] })
	case 'Y':
		return s.number('Y', 4) > 0
	case 'y':
		digits := s.number('Y', 2)
		s.parts['Y'] = fullYear(s.parts['Y'])
		return digits > 0
	case 'f':
		digits := s.number('f', 6)
		for range 6 - digits {
			s.parts['f'] *= 10
		}
		return digits > 0
	}
	return strings.IndexByte("mdHhis", specifier) >= 0 && s.number(specifier, 2) > 0
}

func (s *dateScanner) number(part byte, maxDigits int) (digits int) {
	for s.parts[part] = 0; digits < maxDigits && s.rest != "" && '0' <= s.rest[0] && s.rest[0] <= '9'; digits++ {
		s.parts[part], s.rest = 10*s.parts[part]+int(s.rest[0]-'0'), s.rest[1:]
	}
	return digits
}

func (s *dateScanner) name(part byte, first, last int, nameOf func(int) string) bool {
	for n := first; n <= last; n++ {
		if name := nameOf(n); len(s.rest) >= len(name) && strings.EqualFold(s.rest[:len(name)], name) {
			s.parts[part], s.rest = n, s.rest[len(name):]
			return true
		}
	}
	return false
}
