package datetime

import (
	"fmt"
	"strconv"
)

// IntervalStyle is the setting of that name.
type IntervalStyle uint8

// The interval styles.
const (
	StylePostgres IntervalStyle = iota
	StyleISO8601
	StyleSQLStandard
	StylePostgresVerbose
)

// Append appends i's text in a style.
func (i Interval) Append(buffer []byte, style IntervalStyle) []byte {
	switch style {
	case StyleISO8601:
		return i.appendISO(buffer)
	case StyleSQLStandard:
		return i.appendSQL(buffer)
	case StylePostgresVerbose:
		return i.appendVerbose(buffer)
	}
	return i.appendPostgres(buffer)
}

// parts returns years, months, days, hours and minutes.
func (i Interval) parts() [5]int64 {
	months := int64(i.Months)
	return [...]int64{months / monthsPerYear, months % monthsPerYear, int64(i.Days), i.Micros / Hour, i.Micros % Hour / Minute}
}

var partNames = [...]string{"year", "mon", "day", "hour", "min"}

func abs(value int64) int64 { return max(value, -value) }

func appendCount(buffer []byte, count int64, unit string) []byte {
	buffer = append(append(strconv.AppendInt(buffer, count, 10), ' '), unit...)
	if count != 1 {
		buffer = append(buffer, 's')
	}
	return buffer
}

// appendClock appends the magnitude of i's time, with hours of at least a width.
func (i Interval) appendClock(buffer []byte, hourWidth int) []byte {
	buffer = append(appendPadded(buffer, abs(i.Micros/Hour), hourWidth), ':')
	buffer = append(appendPadded(buffer, abs(i.Micros%Hour/Minute), 2), ':')
	return appendSeconds(buffer, abs(i.Micros%Minute), 2)
}

func (i Interval) appendPostgres(buffer []byte) []byte {
	start, afterNegative := len(buffer), false
	separate := func(value int64) {
		if len(buffer) > start {
			buffer = append(buffer, ' ')
		}
		if afterNegative && value > 0 {
			buffer = append(buffer, '+')
		}
		afterNegative = value < 0
	}
	parts := i.parts()
	for index, count := range parts[:3] {
		if count != 0 {
			separate(count)
			buffer = appendCount(buffer, count, partNames[index])
		}
	}
	if i.Micros == 0 && len(buffer) > start {
		return buffer
	}
	if separate(i.Micros); i.Micros < 0 {
		buffer = append(buffer, '-')
	}
	return i.appendClock(buffer, 2)
}

func (i Interval) appendISO(buffer []byte) []byte {
	if i == (Interval{}) {
		return append(buffer, "PT0S"...)
	}
	buffer = append(buffer, 'P')
	for index, count := range i.parts() {
		if index == 3 && i.Micros != 0 {
			buffer = append(buffer, 'T')
		}
		if count != 0 {
			buffer = append(strconv.AppendInt(buffer, count, 10), "YMDHM"[index])
		}
	}
	micros := i.Micros % Minute
	if micros == 0 {
		return buffer
	}
	if micros < 0 {
		buffer = append(buffer, '-')
	}
	return append(appendSeconds(buffer, abs(micros), 1), 'S')
}

func (i Interval) appendSQL(buffer []byte) []byte {
	months, days := abs(int64(i.Months)), abs(int64(i.Days))
	negative := i.Months < 0 || i.Days < 0 || i.Micros < 0
	positive := i.Months > 0 || i.Days > 0 || i.Micros > 0
	if negative && positive || months != 0 && (days != 0 || i.Micros != 0) {
		sign := map[bool]byte{true: '-', false: '+'}
		buffer = fmt.Appendf(buffer, "%c%d-%d %c%d %c",
			sign[i.Months < 0], months/monthsPerYear, months%monthsPerYear, sign[i.Days < 0], days, sign[i.Micros < 0])
		return i.appendClock(buffer, 1)
	}
	if negative {
		buffer = append(buffer, '-')
	}
	switch {
	case !negative && !positive:
		return append(buffer, '0')
	case months != 0:
		return fmt.Appendf(buffer, "%d-%d", months/monthsPerYear, months%monthsPerYear)
	case days != 0:
		buffer = fmt.Appendf(buffer, "%d ", days)
	}
	return i.appendClock(buffer, 1)
}

// appendVerbose factors the sign of the first part out into a final "ago".
func (i Interval) appendVerbose(buffer []byte) []byte {
	if i == (Interval{}) {
		return append(buffer, "@ 0"...)
	}
	sign := int64(1)
	if i.Months < 0 || i.Months == 0 && (i.Days < 0 || i.Days == 0 && i.Micros < 0) {
		sign = -1
	}
	buffer = append(buffer, '@')
	for index, count := range i.parts() {
		if count != 0 {
			buffer = appendCount(append(buffer, ' '), sign*count, partNames[index])
		}
	}
	if micros := sign * (i.Micros % Minute); micros != 0 {
		if buffer = append(buffer, ' '); micros < 0 {
			buffer = append(buffer, '-')
		}
		if buffer = append(appendSeconds(buffer, abs(micros), 1), " sec"...); abs(micros) != Second {
			buffer = append(buffer, 's')
		}
	}
	if sign < 0 {
		buffer = append(buffer, " ago"...)
	}
	return buffer
}
