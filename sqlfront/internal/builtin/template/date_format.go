package template

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var dateKeywords = strings.Fields(`A.D. A.M. AD AM B.C. BC CC DAY DDD DD DY D FF1 FF2 FF3 FF4 FF5 FF6 FX
	HH24 HH12 HH IDDD ID IW IYYY IYY IY I J MI MM MONTH MON MS OF P.M. PM Q RM SSSSS SSSS SS
	TZH TZM TZ US WW W Y,YYY YYYY YYY YY Y`)

func dateNodes(template string) []node {
	var nodes []node
	for template != "" {
		var fill, translated bool
		_, template, fill = cutKeyword(template, "FM")
		if _, template, translated = cutKeyword(template, "TM"); template == "" {
			break
		}
		var n node
		n, template = nextNode(template, dateKeywords)
		if n.fill = fill || translated; n.keyword != "" {
			n.ordinal, template, _ = cutKeyword(template, "TH")
		}
		nodes = append(nodes, n)
	}
	return nodes
}

// moment is a timestamp or an interval, split into fields.
type moment struct {
	year, month, day int
	micros           int64 // since midnight

	// These are not set for an interval.
	calendar time.Time
	date     int64
	zone     string
	offset   int

	isInterval bool
}

// FormatTimestamp is to_char for a finite timestamp, on a zone's clocks unless zone is nil.
func FormatTimestamp(timestamp int64, zone *time.Location, template string) (string, error) {
	var m moment
	if zone != nil {
		m.zone, m.offset = datetime.ToTime(timestamp).In(zone).Zone()
		if name, _, bracketed := strings.Cut(strings.TrimPrefix(m.zone, "<"), ">"); bracketed {
			m.zone = name
		}
	}
	m.date, m.micros = datetime.Split(timestamp + int64(m.offset)*datetime.Second)
	m.calendar = datetime.Midnight(m.date)
	m.year, m.month, m.day = m.calendar.Year(), int(m.calendar.Month()), m.calendar.Day()
	return m.format(template)
}

// FormatInterval is to_char for an interval.
func FormatInterval(i datetime.Interval, template string) (string, error) {
	m := moment{year: int(i.Months / 12), month: int(i.Months % 12), day: int(i.Days), micros: i.Micros, isInterval: true}
	return m.format(template)
}

// calendarKeywords make no sense for an interval.
const calendarKeywords = " A.D. AD B.C. BC D DAY DY ID MON MONTH OF TZ TZH TZM "

func (m *moment) format(template string) (string, error) {
	var result strings.Builder
	for _, n := range dateNodes(template) {
		if m.isInterval && n.keyword != "" && strings.Contains(calendarKeywords, " "+n.keyword+" ") {
			return "", sqlerr.New(sqlerr.InvalidDatetimeFormat, "invalid format specification for an interval value").
				WithHint("Intervals are not tied to specific calendar dates.")
		}
		value, width := m.number(n.keyword)
		if width == 0 {
			result.WriteString(m.words(n))
			continue
		}
		if n.fill && !isFraction(n.keyword) {
			width = 0
		} else if value < 0 {
			width++
		}
		digits := fmt.Sprintf("%0*d", width, value)
		if result.WriteString(digits); n.ordinal != "" {
			result.WriteString(inCaseOf(n.ordinal, ordinalSuffix(digits)))
		}
	}
	return result.String(), nil
}

// fractionDigits is how many digits of a second's fraction a keyword stands for.
var fractionDigits = map[string]int{"FF1": 1, "FF2": 2, "FF3": 3, "FF4": 4, "FF5": 5, "FF6": 6, "MS": 3, "US": 6}

func isFraction(keyword string) bool { return fractionDigits[keyword] > 0 }

func powerOfTen(exponent int) int { return int(math.Pow10(exponent)) }

// displayed turns year 0 into 1, which is BC.
func (m *moment) displayed(year int) int {
	if year <= 0 && !m.isInterval {
		return 1 - year
	}
	return year
}

// number returns a numeric keyword's value and width. The width is 0 for any other.
func (m *moment) number(keyword string) (value, width int) {
	hour := int(m.micros / datetime.Hour)
	switch keyword {
	case "HH", "HH12":
		if hour%12 == 0 {
			return 12, 2
		}
		return hour % 12, 2
	case "HH24":
		return hour, 2
	case "MI":
		return int(m.micros % datetime.Hour / datetime.Minute), 2
	case "SS":
		return int(m.micros % datetime.Minute / datetime.Second), 2
	case "SSSS", "SSSSS":
		return int(m.micros / datetime.Second), 1
	case "TZM":
		return max(m.offset, -m.offset) / 60 % 60, 2
	}
	if digits := fractionDigits[keyword]; digits > 0 {
		return int(m.micros%datetime.Second) / powerOfTen(6-digits), digits
	}
	return m.dateNumber(keyword)
}

func (m *moment) dateNumber(keyword string) (value, width int) {
	isoYear, isoWeek := m.calendar.ISOWeek()
	dayOfYear := m.calendar.YearDay()
	if m.isInterval {
		dayOfYear = (m.year*12+m.month)*30 + m.day
	}
	switch keyword {
	case "YYYY":
		return m.displayed(m.year), 4
	case "YYY", "YY", "Y":
		return m.displayed(m.year) % powerOfTen(len(keyword)), len(keyword)
	case "IYYY":
		return m.displayed(isoYear), 4
	case "IYY", "IY", "I":
		return m.displayed(isoYear) % powerOfTen(len(keyword)), len(keyword)
	case "CC":
		if m.year <= 0 {
			return m.year/100 - 1, 2
		}
		return (m.year + 99) / 100, 2
	case "Q":
		return (m.month + 2) / 3, 1
	case "MM":
		return m.month, 2
	case "WW":
		return (dayOfYear + 6) / 7, 2
	case "IW":
		return isoWeek, 2
	case "W":
		return (m.day + 6) / 7, 1
	case "DDD":
		return dayOfYear, 3
	case "IDDD":
		return (isoWeek-1)*7 + datetime.ISOWeekday(m.date), 3
	case "DD":
		return m.day, 2
	case "D":
		return int(m.calendar.Weekday()) + 1, 1
	case "ID":
		return datetime.ISOWeekday(m.date), 1
	case "J":
		return int(m.date - datetime.JulianEpoch), 1
	}
	return 0, 0
}

// marker spells AM, PM, AD or BC with or without the keyword's dots.
func marker(n node, letters string) string {
	if strings.Contains(n.keyword, ".") {
		letters = letters[:1] + "." + letters[1:] + "."
	}
	return inCaseOf(n.text, letters)
}

func (m *moment) words(n node) string {
	padded := func(word string, width int) string {
		if n.fill {
			width = 0
		}
		return fmt.Sprintf("%-*s", width, inCaseOf(n.text, word))
	}
	switch n.keyword {
	case "AM", "PM", "A.M.", "P.M.":
		return marker(n, map[bool]string{false: "AM", true: "PM"}[m.micros%datetime.Day >= datetime.Day/2])
	case "AD", "BC", "A.D.", "B.C.":
		return marker(n, map[bool]string{false: "AD", true: "BC"}[m.year <= 0])
	case "MONTH":
		return padded(m.calendar.Month().String(), len("September"))
	case "MON":
		return padded(m.calendar.Month().String()[:3], 0)
	case "DAY":
		return padded(m.calendar.Weekday().String(), len("Wednesday"))
	case "DY":
		return padded(m.calendar.Weekday().String()[:3], 0)
	case "RM":
		return padded(roman((m.month+11)%12+1), len("VIII"))
	case "Y,YYY":
		return fmt.Sprintf("%d,%03d", m.displayed(m.year)/1000, m.displayed(m.year)%1000)
	case "TZ":
		return inCaseOf(n.text, m.zone)
	case "TZH":
		return string(datetime.AppendOffset(nil, m.offset, false)[:3])
	case "OF":
		return string(datetime.AppendOffset(nil, m.offset/60*60, false))
	case "FX":
		return ""
	}
	return n.text
}
