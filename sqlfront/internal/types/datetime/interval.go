package datetime

import (
	"cmp"
	"math"
	"time"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Interval keeps months, days and time apart, as their lengths vary.
type Interval struct {
	Micros       int64
	Days, Months int32
}

// Fields is the set of fields in a type such as INTERVAL DAY TO SECOND, in the grammar's encoding.
type Fields int32

// The fields.
const (
	FieldMonth  Fields = 1 << 1
	FieldYear   Fields = 1 << 2
	FieldDay    Fields = 1 << 3
	FieldHour   Fields = 1 << 10
	FieldMinute Fields = 1 << 11
	FieldSecond Fields = 1 << 12
	AllFields   Fields = 0x7fff
)

// last returns the least significant field.
func (f Fields) last() Unit {
	switch {
	case f&FieldSecond != 0:
		return UnitSecond
	case f&FieldMinute != 0:
		return UnitMinute
	case f&FieldHour != 0:
		return UnitHour
	case f&FieldDay != 0:
		return UnitDay
	case f&FieldMonth != 0:
		return UnitMonth
	}
	return UnitYear
}

// SQL spells the fields as they follow the word INTERVAL.
func (f Fields) SQL() string {
	var names []string
	for i, field := range [...]Fields{FieldYear, FieldMonth, FieldDay, FieldHour, FieldMinute, FieldSecond} {
		if f&field != 0 {
			names = append(names, [...]string{"year", "month", "day", "hour", "minute", "second"}[i])
		}
	}
	switch {
	case f == AllFields || len(names) == 0:
		return ""
	case len(names) == 1:
		return " " + names[0]
	}
	return " " + names[0] + " to " + names[len(names)-1]
}

// Restrict drops what is less significant than fields, and rounds the seconds.
func (i Interval) Restrict(fields Fields, precision int) Interval {
	if last := fields.last(); last != UnitSecond {
		i, _ = i.Truncate(last) // every field can be truncated to
	}
	i.Micros = Round(i.Micros, precision)
	return i
}

// MakeInterval checks the ranges of an interval's parts.
func MakeInterval(months, days, micros int64) (Interval, error) {
	if months != int64(int32(months)) || days != int64(int32(days)) {
		return Interval{}, outOfRange("interval")
	}
	return Interval{Months: int32(months), Days: int32(days), Micros: micros}, nil
}

// Span returns i's length, with months of 30 days, as whole days and the microseconds left over.
func (i Interval) Span() (days, micros int64) {
	days, micros = Split(i.Micros)
	return days + int64(i.Days) + int64(i.Months)*daysPerMonth, micros
}

// Compare orders intervals by Span, so 1 mon equals 30 days.
func (i Interval) Compare(other Interval) int {
	days, micros := i.Span()
	otherDays, otherMicros := other.Span()
	return cmp.Or(cmp.Compare(days, otherDays), cmp.Compare(micros, otherMicros))
}

// Add returns i + other.
func (i Interval) Add(other Interval) (Interval, error) {
	micros := i.Micros + other.Micros
	if (micros > i.Micros) != (other.Micros > 0) {
		return Interval{}, outOfRange("interval")
	}
	return MakeInterval(int64(i.Months)+int64(other.Months), int64(i.Days)+int64(other.Days), micros)
}

// Neg returns -i.
func (i Interval) Neg() (Interval, error) {
	if i.Micros == math.MinInt64 {
		return Interval{}, outOfRange("interval")
	}
	return MakeInterval(-int64(i.Months), -int64(i.Days), -i.Micros)
}

// Sub returns i - other.
func (i Interval) Sub(other Interval) (Interval, error) {
	negated, err := other.Neg()
	if err != nil {
		return Interval{}, err
	}
	return i.Add(negated)
}

// Mul returns i × factor.
func (i Interval) Mul(factor float64) (Interval, error) {
	return i.scale(func(part float64) float64 { return part * factor })
}

// Div returns i / divisor.
func (i Interval) Div(divisor float64) (Interval, error) {
	if divisor == 0 {
		return Interval{}, sqlerr.New(sqlerr.DivisionByZero, "division by zero")
	}
	return i.scale(func(part float64) float64 { return part / divisor })
}

// scale applies f to each part. Fractions of months become days, and of days, time.
func (i Interval) scale(f func(float64) float64) (Interval, error) {
	roundMicros := func(x float64) float64 { return math.RoundToEven(x*1e6) / 1e6 }
	months, monthFraction := math.Modf(f(float64(i.Months)))
	days, dayFraction := math.Modf(f(float64(i.Days)))
	spilledDays, spilledFraction := math.Modf(roundMicros(monthFraction * daysPerMonth))
	seconds := roundMicros((dayFraction + spilledFraction) * secondsPerDay)
	carriedDays := math.Trunc(seconds / secondsPerDay)
	days += spilledDays + carriedDays
	micros := math.RoundToEven(f(float64(i.Micros)) + (seconds-carriedDays*secondsPerDay)*1e6)
	if inRange := math.Abs(months)+math.Abs(days)+math.Abs(micros) < math.MaxInt64; !inRange { // or NaN
		return Interval{}, outOfRange("interval")
	}
	return MakeInterval(int64(months), int64(days), int64(micros))
}

// carry moves whole multiples of ratio from low to high, and gives the two one sign.
func carry(high, low, ratio int64) (int64, int64) {
	high, low = high+low/ratio, low%ratio
	switch {
	case high > 0 && low < 0:
		return high - 1, low + ratio
	case high < 0 && low > 0:
		return high + 1, low - ratio
	}
	return high, low
}

// JustifyHours turns each 24 hours into a day.
func (i Interval) JustifyHours() (Interval, error) {
	days, micros := carry(int64(i.Days), i.Micros, Day)
	return MakeInterval(int64(i.Months), days, micros)
}

// JustifyDays turns each 30 days into a month.
func (i Interval) JustifyDays() (Interval, error) {
	months, days := carry(int64(i.Months), int64(i.Days), daysPerMonth)
	return MakeInterval(months, days, i.Micros)
}

// Justify does both, and gives all three parts one sign.
func (i Interval) Justify() (Interval, error) {
	days, micros := i.Span()
	days, micros = carry(days, micros, Day)
	return MakeInterval(days/daysPerMonth, days%daysPerMonth, micros)
}

// AddTo returns timestamp + i. Months and days move a zone's clocks; a timestamp without one uses UTC.
func (i Interval) AddTo(timestamp int64, zone *time.Location) (int64, error) {
	if !IsFinite(timestamp) {
		return timestamp, nil
	}
	var err error
	if i.Months != 0 {
		timestamp, err = moveDate(timestamp, zone, func(date int64) int64 { return addMonths(date, int64(i.Months)) })
	}
	if i.Days != 0 && err == nil {
		timestamp, err = moveDate(timestamp, zone, func(date int64) int64 { return date + int64(i.Days) })
	}
	if err != nil {
		return 0, err
	}
	date, clock := Split(timestamp)
	return Combine(date+i.Micros/Day, clock+i.Micros%Day)
}

func moveDate(instant int64, zone *time.Location, move func(date int64) int64) (int64, error) {
	date, clock := Split(ToLocal(instant, zone))
	local, err := Combine(move(date), clock)
	if err != nil {
		return 0, err
	}
	return FromLocal(local, zone)
}

// addMonths keeps the day of the month, or takes the last of a shorter month.
func addMonths(date, months int64) int64 {
	year, month, day := civil(date)
	years, index := floorDivide(int64(month-1)+months, monthsPerYear)
	year, month = year+int(years), int(index)+1
	return civilDate(year, month, min(day, daysIn(year, month)))
}

// Between returns the timestamp a minus b, in days and time.
func Between(a, b int64) (Interval, error) {
	if !IsFinite(a) || !IsFinite(b) {
		return Interval{}, sqlerr.New(sqlerr.DatetimeFieldOverflow, "cannot subtract infinite timestamps")
	}
	if (a-b < a) != (b > 0) {
		return Interval{}, outOfRange("interval")
	}
	return Interval{Micros: a - b}.JustifyHours()
}

// Age returns the timestamp a minus b, field by field.
func Age(a, b int64) (Interval, error) {
	if !IsFinite(a) || !IsFinite(b) {
		return Interval{}, outOfRange("timestamp")
	}
	sign := int64(1)
	if a < b {
		a, b, sign = b, a, -1
	}
	dateA, clockA := Split(a)
	dateB, clockB := Split(b)
	yearA, monthA, dayA := civil(dateA)
	yearB, monthB, dayB := civil(dateB)
	months, days, micros := (yearA-yearB)*monthsPerYear+monthA-monthB, dayA-dayB, clockA-clockB
	if micros < 0 {
		days, micros = days-1, micros+Day
	}
	if days < 0 {
		months, days = months-1, days+daysIn(yearB, monthB)
	}
	return MakeInterval(sign*int64(months), sign*int64(days), sign*micros)
}
