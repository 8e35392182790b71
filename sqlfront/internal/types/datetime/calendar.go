// Package datetime is PostgreSQL's calendar: dates, times, timestamps,
// intervals and time zones, with their arithmetic and their text.
//
// A date counts days, and a timestamp microseconds, from 2000-01-01 in the
// proleptic Gregorian calendar. A time counts microseconds from midnight. A
// timestamp with time zone is an instant, counted in UTC.
package datetime

import (
	"math"
	"time"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Durations in microseconds.
const (
	Second int64 = 1_000_000
	Minute       = 60 * Second
	Hour         = 60 * Minute
	Day          = 24 * Hour
)

// The infinite dates and timestamps.
const (
	Infinity      int64 = math.MaxInt64
	MinusInfinity int64 = math.MinInt64
)

const (
	secondsPerDay = 86400
	daysPerMonth  = 30
	monthsPerYear = 12

	unixEpochSeconds = -946684800 // 1970-01-01
	endDate          = 2145031949 // 5874898-01-01, the first beyond the last
	endTimestampDate = 106751983  // 294277-01-01

	maxYear = 5874897
)

// JulianEpoch is the first date, 24 November 4714 BC, from which Julian days count.
const JulianEpoch = -2451545

// IsFinite reports whether a date or timestamp is not an infinity.
func IsFinite(value int64) bool { return value != Infinity && value != MinusInfinity }

func floorDivide(a, b int64) (quotient, remainder int64) {
	quotient, remainder = a/b, a%b
	if remainder < 0 {
		return quotient - 1, remainder + b
	}
	return quotient, remainder
}

// Split returns the date and the time of a finite timestamp.
func Split(timestamp int64) (date, clock int64) { return floorDivide(timestamp, Day) }

func outOfRange(what string) error {
	return sqlerr.New(sqlerr.DatetimeFieldOverflow, "%s out of range", what)
}

// CheckDate returns date, or an error if it is finite and out of range.
func CheckDate(date int64) (int64, error) {
	if IsFinite(date) && (date < JulianEpoch || date >= endDate) {
		return 0, outOfRange("date")
	}
	return date, nil
}

// CheckTimestamp returns timestamp, or an error if it is finite and out of range.
func CheckTimestamp(timestamp int64) (int64, error) {
	if !IsFinite(timestamp) {
		return timestamp, nil
	}
	return Combine(Split(timestamp))
}

// Combine returns the timestamp that lies any number of microseconds after a date's midnight.
func Combine(date, micros int64) (int64, error) {
	if !IsFinite(date) {
		return date, nil
	}
	days, clock := Split(micros)
	if date += days; date < JulianEpoch || date >= endTimestampDate {
		return 0, outOfRange("timestamp")
	}
	return date*Day + clock, nil
}

// DateOf returns the date of a timestamp, which may be infinite.
func DateOf(timestamp int64) int64 {
	if !IsFinite(timestamp) {
		return timestamp
	}
	date, _ := Split(timestamp)
	return date
}

// FromTime returns the timestamptz of an instant, which must be in range.
func FromTime(t time.Time) int64 {
	return (t.Unix()+unixEpochSeconds)*Second + int64(t.Nanosecond()/1000)
}

// SplitTime returns the date and the time that t's own clock shows, and t's offset in seconds.
func SplitTime(t time.Time) (date, clock int64, offset int) {
	_, offset = t.Zone()
	date, seconds := floorDivide(t.Unix()+int64(offset)+unixEpochSeconds, secondsPerDay)
	return date, seconds*Second + int64(t.Nanosecond()/1000), offset
}

// ToTime returns the instant of a finite timestamp, in UTC.
func ToTime(timestamp int64) time.Time {
	seconds, micros := floorDivide(timestamp, Second)
	return time.Unix(seconds-unixEpochSeconds, micros*1000).UTC()
}

// FromUnix returns the timestamptz that lies some seconds after 1970.
func FromUnix(seconds float64) (int64, error) {
	switch {
	case math.IsNaN(seconds):
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "timestamp cannot be NaN")
	case math.IsInf(seconds, 1):
		return Infinity, nil
	case math.IsInf(seconds, -1):
		return MinusInfinity, nil
	}
	micros := math.RoundToEven((seconds + unixEpochSeconds) * float64(Second))
	if math.Abs(micros) >= math.MaxInt64 {
		return 0, outOfRange("timestamp")
	}
	return CheckTimestamp(int64(micros))
}

// Midnight returns the start of a finite date, in UTC.
func Midnight(date int64) time.Time { return time.Unix(date*secondsPerDay-unixEpochSeconds, 0).UTC() }

// civilDate returns a date; year 0 is 1 BC. Months and days out of range carry over.
func civilDate(year, month, day int) int64 {
	return (time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Unix() + unixEpochSeconds) / secondsPerDay
}

// civil is the inverse of civilDate.
func civil(date int64) (year, month, day int) {
	year, m, day := Midnight(date).Date()
	return year, int(m), day
}

func daysIn(year, month int) int { return int(civilDate(year, month+1, 1) - civilDate(year, month, 1)) }

// MakeDate returns a date, and whether the calendar has that day. Year 0 is 1 BC.
func MakeDate(year, month, day int) (int64, bool) {
	const shortestMonth = 28
	if year < -maxYear || year > maxYear || month < 1 || month > monthsPerYear || day < 1 ||
		day > shortestMonth && day > daysIn(year, month) {
		return 0, false
	}
	date := civilDate(year, month, day)
	return date, date >= JulianEpoch
}

// MakeTime returns a time, and whether it is one. It allows 24:00:00 and a leap second.
func MakeTime(hour, minute int, micros int64) (int64, bool) {
	if hour < 0 || hour > 24 || minute < 0 || minute >= 60 || micros < 0 || micros > Minute {
		return 0, false
	}
	clock := int64(hour)*Hour + int64(minute)*Minute + micros
	return clock, clock <= Day
}

// ISOWeekday numbers Monday 1 and Sunday 7.
func ISOWeekday(date int64) int {
	_, sinceMonday := floorDivide(date+5, 7)
	return int(sinceMonday) + 1
}

// ISOWeekStart returns the Monday of a week of an ISO year.
func ISOWeekStart(year, week int) int64 {
	fourth := civilDate(year, 1, 4)
	return fourth - int64(ISOWeekday(fourth)-1) + 7*int64(week-1)
}

// Round rounds microseconds to a number of decimal places of a second.
func Round(micros int64, precision int) int64 {
	unit := int64(math.Pow10(max(6-precision, 0)))
	switch {
	case micros > math.MaxInt64-Second || micros < math.MinInt64+Second:
		return micros
	case micros < 0:
		return (micros - unit/2) / unit * unit
	}
	return (micros + unit/2) / unit * unit
}

// A time with time zone is packed into one integer that sorts as PostgreSQL
// does: by the time in UTC, then from east to west.
const (
	offsetBits = 18
	offsetBias = 1 << (offsetBits - 1)
)

// PackTimeTZ returns the timetz of a time and an offset in seconds east of UTC.
func PackTimeTZ(clock int64, offset int) int64 {
	return (clock-int64(offset)*Second)<<offsetBits | int64(offsetBias-offset)
}

// UnpackTimeTZ is the inverse of PackTimeTZ.
func UnpackTimeTZ(packed int64) (clock int64, offset int) {
	offset = offsetBias - int(packed&(1<<offsetBits-1))
	return packed>>offsetBits + int64(offset)*Second, offset
}

// AddToTime moves a time around the clock.
func AddToTime(clock, micros int64) int64 {
	_, clock = Split(clock + micros%Day)
	return clock
}
