package datetime

import (
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// Unit is a field that extract, date_trunc or an interval names.
type Unit uint8

// The units. Those up to UnitMillennium are durations, in ascending order.
const (
	UnknownUnit Unit = iota
	UnitMicrosecond
	UnitMillisecond
	UnitSecond
	UnitMinute
	UnitHour
	UnitDay
	UnitWeek
	UnitMonth
	UnitQuarter
	UnitYear
	UnitDecade
	UnitCentury
	UnitMillennium
	UnitDayOfWeek
	UnitISODayOfWeek
	UnitDayOfYear
	UnitISOYear
	UnitJulian
	UnitEpoch
	UnitZone
	UnitZoneHour
	UnitZoneMinute
)

var unitsByName = indexUnits(map[Unit]string{
	UnitMicrosecond: "microsecond microseconds microsecon us usec usecs usecond useconds",
	UnitMillisecond: "millisecond milliseconds millisecon ms msec msecs msecond mseconds",
	UnitSecond:      "second seconds s sec secs",
	UnitMinute:      "minute minutes m min mins",
	UnitHour:        "hour hours h hr hrs",
	UnitDay:         "day days d",
	UnitWeek:        "week weeks w",
	UnitMonth:       "month months mon mons",
	UnitQuarter:     "quarter qtr",
	UnitYear:        "year years y yr yrs",
	UnitDecade:      "decade decades dec decs",
	UnitCentury:     "century centuries c cent",
	UnitMillennium:  "millennium millennia mil mils",
	UnitDayOfWeek:   "dow", UnitISODayOfWeek: "isodow", UnitDayOfYear: "doy", UnitISOYear: "isoyear",
	UnitJulian: "julian j jd", UnitEpoch: "epoch",
	UnitZone: "timezone", UnitZoneHour: "timezone_hour timezone_h", UnitZoneMinute: "timezone_minute timezone_m",
})

func indexUnits(spellings map[Unit]string) map[string]Unit {
	units := map[string]Unit{}
	for unit, names := range spellings {
		for name := range strings.FieldsSeq(names) {
			units[name] = unit
		}
	}
	return units
}

// LookupUnit returns the unit of a name, or UnknownUnit.
func LookupUnit(name string) Unit { return unitsByName[strings.ToLower(name)] }

// micros is the length of a unit shorter than a day, and 0 for any other.
func (u Unit) micros() int64 {
	if u > UnitHour {
		return 0
	}
	return [...]int64{0, 1, 1000, Second, Minute, Hour}[u]
}

// months is the length of a unit made of months, and 0 for any other.
func (u Unit) months() int64 {
	if u < UnitMonth || u > UnitMillennium {
		return 0
	}
	return [...]int64{1, 3, 12, 120, 1200, 12000}[u-UnitMonth]
}

// Grows reports whether the field rises with time, and so is infinite for an infinite timestamp.
func (u Unit) Grows() bool {
	return u >= UnitYear && u <= UnitMillennium || u >= UnitISOYear && u <= UnitEpoch
}

// Truncate zeroes what is less significant than unit, and reports whether it applies to an interval.
func (i Interval) Truncate(unit Unit) (Interval, bool) {
	switch {
	case unit.micros() != 0:
		i.Micros -= i.Micros % unit.micros()
	case unit == UnitDay:
		i.Micros = 0
	case unit.months() != 0:
		i = Interval{Months: i.Months - i.Months%int32(unit.months())}
	default:
		return i, false
	}
	return i, true
}

// Truncate returns the start of the unit that holds a timestamp on a zone's
// clocks. The unit must be a duration.
func Truncate(instant int64, unit Unit, zone *time.Location) (int64, error) {
	if !IsFinite(instant) {
		return instant, nil
	}
	date, clock := Split(ToLocal(instant, zone))
	if unit.micros() != 0 {
		return instant - clock%unit.micros(), nil
	}
	year, month, _ := civil(date)
	switch years := unit.months() / monthsPerYear; unit {
	case UnitWeek:
		date -= int64(ISOWeekday(date) - 1)
	case UnitMonth, UnitQuarter:
		date = civilDate(year, month-(month-1)%int(unit.months()), 1)
	case UnitYear, UnitDecade:
		periods, _ := floorDivide(int64(year), years)
		date = civilDate(int(periods*years), 1, 1)
	case UnitCentury, UnitMillennium: // these begin in a year that ends in 1
		periods, _ := floorDivide(int64(year-1), years)
		date = civilDate(int(periods*years)+1, 1, 1)
	}
	return FromLocal(date*Day, zone)
}

func integer[T int | int64](value T) (numeric.Number, bool) {
	return numeric.FromInt(int64(value)), true
}

// secondsIn returns days and microseconds as seconds, with six decimals.
func secondsIn(days, micros int64) (numeric.Number, bool) {
	sum, _ := numeric.Add(numeric.FromInt(days*secondsPerDay), numeric.New(micros, 6)) // cannot overflow
	return sum, true
}

// ExtractFromTime returns a field of a time, and whether a time has that field.
func ExtractFromTime(clock int64, unit Unit) (numeric.Number, bool) {
	switch unit {
	case UnitMicrosecond:
		return integer(clock % Minute)
	case UnitMillisecond:
		return numeric.New(clock%Minute, 3), true
	case UnitSecond:
		return numeric.New(clock%Minute, 6), true
	case UnitMinute:
		return integer(clock % Hour / Minute)
	case UnitHour:
		return integer(clock / Hour)
	case UnitEpoch:
		return numeric.New(clock, 6), true
	}
	return numeric.Number{}, false
}

// ExtractFromTimeTZ is ExtractFromTime for a packed time with time zone.
func ExtractFromTimeTZ(packed int64, unit Unit) (numeric.Number, bool) {
	clock, offset := UnpackTimeTZ(packed)
	switch unit {
	case UnitEpoch:
		clock -= int64(offset) * Second
	case UnitZone:
		return integer(offset)
	case UnitZoneHour:
		return integer(offset / 3600)
	case UnitZoneMinute:
		return integer(offset / 60 % 60)
	}
	return ExtractFromTime(clock, unit)
}

// ordinalPeriod numbers the centuries or millennia, which like the years have no 0.
func ordinalPeriod(year int, years int64) int64 {
	period, _ := floorDivide(int64(year-1), years)
	if period >= 0 {
		period++
	}
	return period
}

// ExtractFromDate returns a field of a finite date, and whether a date has that field.
func ExtractFromDate(date int64, unit Unit) (numeric.Number, bool) {
	year, month, day := civil(date)
	switch unit {
	case UnitDay:
		return integer(day)
	case UnitWeek:
		_, week := Midnight(date).ISOWeek()
		return integer(week)
	case UnitMonth:
		return integer(month)
	case UnitQuarter:
		return integer((month + 2) / 3)
	case UnitYear, UnitCentury, UnitMillennium:
		return integer(ordinalPeriod(year, unit.months()/monthsPerYear))
	case UnitDecade:
		decade, _ := floorDivide(int64(year), 10)
		return integer(decade)
	case UnitDayOfWeek:
		return integer(ISOWeekday(date) % 7)
	case UnitISODayOfWeek:
		return integer(ISOWeekday(date))
	case UnitDayOfYear:
		return integer(Midnight(date).YearDay())
	case UnitISOYear:
		isoYear, _ := Midnight(date).ISOWeek()
		return integer(ordinalPeriod(isoYear, 1))
	case UnitJulian:
		return integer(date - JulianEpoch)
	case UnitEpoch:
		return integer(date*secondsPerDay - unixEpochSeconds)
	}
	return numeric.Number{}, false
}

// ExtractFromTimestamp returns a field of a finite timestamp, as a zone's
// clocks show it. The zone is nil for a timestamp without one.
func ExtractFromTimestamp(instant int64, unit Unit, zone *time.Location) (numeric.Number, bool) {
	offset := 0
	if zone != nil {
		offset = OffsetAt(instant, zone)
	}
	date, clock := Split(instant + int64(offset)*Second)
	switch {
	case unit == UnitEpoch:
		return secondsIn(-unixEpochSeconds/secondsPerDay, instant)
	case unit == UnitJulian:
		fraction, _ := numeric.Div(numeric.FromInt(clock), numeric.FromInt(Day))
		julian, _ := numeric.Add(numeric.FromInt(date-JulianEpoch), fraction)
		return julian, true
	case unit >= UnitZone && zone != nil:
		return ExtractFromTimeTZ(PackTimeTZ(0, offset), unit)
	case unit <= UnitHour:
		return ExtractFromTime(clock, unit)
	}
	return ExtractFromDate(date, unit)
}

// Extract returns a field of an interval, and whether an interval has that field.
func (i Interval) Extract(unit Unit) (numeric.Number, bool) {
	years, months := int64(i.Months/monthsPerYear), int64(i.Months%monthsPerYear)
	switch unit {
	case UnitDay:
		return integer(int64(i.Days))
	case UnitMonth:
		return integer(months)
	case UnitQuarter:
		return integer(months/3 + 1)
	case UnitYear, UnitDecade, UnitCentury, UnitMillennium:
		return integer(int64(i.Months) / unit.months())
	case UnitEpoch: // a year counts 365¼ days
		days := years*365 + years/4 + months*daysPerMonth + int64(i.Days) + i.Micros/Day
		return secondsIn(days, i.Micros%Day+years%4*Day/4)
	}
	return ExtractFromTime(i.Micros, unit)
}
