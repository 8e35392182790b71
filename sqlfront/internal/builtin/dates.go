package builtin

import (
	"cmp"
	"math"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

type interval = datetime.Interval

func defineDates() {
	defineClocks()
	defineDateArithmetic()
	defineIntervalArithmetic()
	defineDateConstructors()
	defineDateFields()
	defineZoneConversions()
	overloads("isfinite(T) bool", pure1(datetime.IsFinite), "date", "timestamp", "timestamptz")
	function("isfinite(interval) bool", constant(types.NewBool(true)))
	defineOverlaps("time", "", addToTime)
	defineOverlaps("timestamp", "", addToTimestamp)
	defineOverlaps("timestamptz", " stable", addToInstant)
}

func defineClocks() {
	function("now|transaction_timestamp() timestamptz stable", func(c *Context, _ []datum) (datum, error) {
		return types.NewInt(c.Clock().Now), nil
	})
	function("statement_timestamp() timestamptz stable", func(c *Context, _ []datum) (datum, error) {
		return types.NewInt(c.StatementTime), nil
	})
	function("clock_timestamp() timestamptz volatile", func(*Context, []datum) (datum, error) {
		return types.NewInt(datetime.FromTime(time.Now())), nil
	})
	function("pg_postmaster_start_time() timestamptz stable", constant(types.NewInt(datetime.FromTime(time.Now()))))
	function("timeofday() text volatile", func(c *Context, _ []datum) (datum, error) {
		return types.NewText(time.Now().In(c.Zone()).Format("Mon Jan 02 15:04:05.000000 2006 MST")), nil
	})
}

// defineShift defines value + interval, interval + value and value - interval.
func defineShift(operand, result string, add Binary) {
	operator("+("+operand+", interval) "+result, add)
	operator("+(interval, "+operand+") "+result, swapped(add))
	operator("-("+operand+", interval) "+result, func(c *Context, value, shift datum) (datum, error) {
		negated, err := shift.Interval().Neg()
		if err != nil {
			return null, err
		}
		return add(c, value, types.NewInterval(negated))
	})
}

func addToTime(_ *Context, clock, shift datum) (datum, error) {
	return types.NewInt(datetime.AddToTime(clock.Int(), shift.Interval().Micros)), nil
}

func addToTimestamp(_ *Context, timestamp, shift datum) (datum, error) {
	return types.IntResult(shift.Interval().AddTo(timestamp.Int(), time.UTC))
}

func addToInstant(c *Context, instant, shift datum) (datum, error) {
	return types.IntResult(shift.Interval().AddTo(instant.Int(), c.Zone()))
}

func addDays(date, days int64) (int64, error) {
	if !datetime.IsFinite(date) {
		return date, nil
	}
	return datetime.CheckDate(date + days)
}

func defineDateArithmetic() {
	operator("+(date, int4) date", try2(addDays))
	operator("+(int4, date) date", swapped(try2(addDays)))
	operator("-(date, int4) date", try2(func(date, days int64) (int64, error) { return addDays(date, -days) }))
	operator("-(date, date) int4", try2(func(a, b int64) (int64, error) {
		if !datetime.IsFinite(a) || !datetime.IsFinite(b) {
			return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "cannot subtract infinite dates")
		}
		return a - b, nil
	}))
	operator("+(date, time) timestamp", try2(datetime.Combine))
	operator("+(time, date) timestamp", swapped(try2(datetime.Combine)))
	atOffset := try2(func(date, packed int64) (int64, error) {
		clock, offset := datetime.UnpackTimeTZ(packed)
		return datetime.Combine(date, clock-int64(offset)*datetime.Second)
	})
	operator("+(date, timetz) timestamptz", atOffset)
	operator("+(timetz, date) timestamptz", swapped(atOffset))
	defineShift("date", "timestamp", try2(func(date int64, shift interval) (int64, error) {
		midnight, err := datetime.Combine(date, 0)
		if err != nil {
			return 0, err
		}
		return shift.AddTo(midnight, time.UTC)
	}))
	defineShift("time", "time", addToTime)
	defineShift("timetz", "timetz", pure2(func(packed int64, shift interval) int64 {
		clock, offset := datetime.UnpackTimeTZ(packed)
		return datetime.PackTimeTZ(datetime.AddToTime(clock, shift.Micros), offset)
	}))
	defineShift("timestamp", "timestamp", addToTimestamp)
	defineShift("timestamptz", "timestamptz stable", addToInstant)
	operator("-(time, time) interval", pure2(func(a, b int64) interval { return interval{Micros: a - b} }))
	operator("-(timestamp, timestamp) interval", try2(datetime.Between))
	operator("-(timestamptz, timestamptz) interval", try2(datetime.Between))

	overloads("age(T, T) interval stable", age, "timestamp", "timestamptz")
	overloads("age(T) interval stable", age, "timestamp", "timestamptz")
}

// zoneOf returns the zone whose clocks show a value of type t.
func (c *Context) zoneOf(t *types.Type) *time.Location {
	if t.Family == types.FamilyTimestampTZ {
		return c.Zone()
	}
	return time.UTC
}

// age subtracts the last argument from the first, or from today's midnight.
func age(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		zone := c.zoneOf(call.Args[0])
		later := datetime.ToLocal(args[0].Int(), zone)
		if len(args) == 1 {
			later = datetime.DateOf(datetime.ToLocal(c.Clock().Now, c.Zone())) * datetime.Day
		}
		return types.IntervalResult(datetime.Age(later, datetime.ToLocal(args[len(args)-1].Int(), zone)))
	}
}

func defineIntervalArithmetic() {
	operator("+(interval, interval) interval", try2(interval.Add))
	operator("-(interval, interval) interval", try2(interval.Sub))
	operator("-(interval) interval", try1(interval.Neg))
	operator("*(interval, float8) interval", try2(interval.Mul))
	operator("*(float8, interval) interval", swapped(try2(interval.Mul)))
	operator("/(interval, float8) interval", try2(interval.Div))
	function("justify_hours(interval) interval", try1(interval.JustifyHours))
	function("justify_days(interval) interval", try1(interval.JustifyDays))
	function("justify_interval(interval) interval", try1(interval.Justify))
}

func defineDateConstructors() {
	const fields = "year int4, month int4, mday int4, hour int4, min int4, sec float8"
	function("make_date(year int4, month int4, day int4) date", try3(makeDate))
	function("make_time(hour int4, min int4, sec float8) time", try3(makeTime))
	function("make_timestamp("+fields+") timestamp", makeTimestamp)
	function("make_timestamptz("+fields+") timestamptz stable", makeTimestamp)
	function("make_timestamptz("+fields+", timezone text) timestamptz stable", makeTimestamp)
	function("make_interval(years int4 = 0, months int4 = 0, weeks int4 = 0, days int4 = 0, "+
		"hours int4 = 0, mins int4 = 0, secs float8 = 0) interval", makeInterval)
	function("timestamp(date, time) timestamp", try2(datetime.Combine))
	function("to_timestamp(float8) timestamptz", try1(datetime.FromUnix))
}

func makeDate(year, month, day int) (int64, error) {
	astronomical := year
	if year < 0 {
		astronomical++
	}
	date, ok := datetime.MakeDate(astronomical, month, day)
	if !ok || year == 0 {
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "date field value out of range: %d-%02d-%02d", year, month, day)
	}
	return date, nil
}

func makeTime(hour, minute int, seconds float64) (int64, error) {
	clock, ok := datetime.MakeTime(hour, minute, int64(math.RoundToEven(seconds*1e6)))
	if inRange := math.Abs(seconds) <= 61; !ok || !inRange {
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "time field value out of range: %d:%02d:%02g", hour, minute, seconds)
	}
	return clock, nil
}

func makeTimestamp(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		date, dateErr := makeDate(int(args[0].Int()), int(args[1].Int()), int(args[2].Int()))
		clock, timeErr := makeTime(int(args[3].Int()), int(args[4].Int()), args[5].Float())
		local, rangeErr := datetime.Combine(date, clock)
		if err := cmp.Or(dateErr, timeErr, rangeErr); err != nil {
			return null, err
		}
		if zoneName := optional(args, 6, null); !zoneName.IsNull() { // read as it would be in a literal
			return call.Result.Parse(c.env(), types.Timestamp.Format(nil, types.NewInt(local))+" "+zoneName.Text())
		}
		return types.IntResult(datetime.FromLocal(local, c.zoneOf(call.Result)))
	}
}

func makeInterval(_ *Context, args []datum) (datum, error) {
	seconds := float64(args[4].Int()*3600+args[5].Int()*60) + args[6].Float()
	if inRange := math.Abs(seconds)*1e6 < math.MaxInt64; !inRange {
		return null, sqlerr.New(sqlerr.DatetimeFieldOverflow, "interval out of range")
	}
	micros := args[4].Int()*datetime.Hour + args[5].Int()*datetime.Minute + int64(math.RoundToEven(args[6].Float()*1e6))
	return types.IntervalResult(datetime.MakeInterval(args[0].Int()*12+args[1].Int(), args[2].Int()*7+args[3].Int(), micros))
}

// defineZoneConversions defines AT TIME ZONE.
func defineZoneConversions() {
	define := func(operand, result string, convert func(c *Context, value int64, zone *time.Location) (int64, error)) {
		function("timezone(text, "+operand+") "+result, func(c *Context, name, value datum) (datum, error) {
			zone, err := datetime.FindZone(name.Text())
			if err != nil {
				return null, err
			}
			return types.IntResult(convert(c, value.Int(), zone))
		})
		function("timezone(interval, "+operand+") "+result, func(c *Context, east, value datum) (datum, error) {
			offset := east.Interval()
			if offset.Months != 0 || offset.Days != 0 || max(offset.Micros, -offset.Micros) > datetime.Day {
				return null, invalidParameter(`interval time zone "%s" must not include months or days`, types.Interval.Format(c.env(), east))
			}
			return types.IntResult(convert(c, value.Int(), datetime.FixedZone(int(offset.Micros/datetime.Second))))
		})
	}
	define("timestamp", "timestamptz", func(_ *Context, local int64, zone *time.Location) (int64, error) {
		return datetime.FromLocal(local, zone)
	})
	define("timestamptz", "timestamp", func(_ *Context, instant int64, zone *time.Location) (int64, error) {
		return datetime.CheckTimestamp(datetime.ToLocal(instant, zone))
	})
	define("timetz", "timetz stable", func(c *Context, packed int64, zone *time.Location) (int64, error) {
		clock, from := datetime.UnpackTimeTZ(packed)
		to := datetime.OffsetAt(c.Clock().Now, zone) % (24 * 3600)
		return datetime.PackTimeTZ(datetime.AddToTime(clock, int64(to-from)*datetime.Second), to), nil
	})
}

// defineOverlaps defines OVERLAPS for periods given by two ends, or by a start and a length.
func defineOverlaps(name, flags string, add Binary) {
	overlaps := func(c *Context, args []datum) (datum, error) {
		ends := [4]datum(args)
		for i := 1; i < len(ends); i += 2 {
			var err error
			if ends[i].Kind() == types.KindInterval && ends[i-1].IsNull() {
				ends[i] = null
			} else if ends[i].Kind() == types.KindInterval {
				ends[i], err = add(c, ends[i-1], ends[i])
			}
			if err != nil {
				return null, err
			}
			if types.Int8.Compare(ends[i-1], ends[i]) > 0 { // which also moves a NULL to the end
				ends[i-1], ends[i] = ends[i], ends[i-1]
			}
		}
		return periodsOverlap(ends[0], ends[1], ends[2], ends[3]), nil
	}
	for _, first := range []string{name, "interval"} {
		for _, second := range []string{name, "interval"} {
			function("overlaps("+name+", "+first+", "+name+", "+second+") bool nonstrict"+flags, overlaps)
		}
	}
}

func periodsOverlap(start, end, otherStart, otherEnd datum) datum {
	switch {
	case start.IsNull() || otherStart.IsNull():
		return null
	case start.Int() > otherStart.Int():
		return periodsOverlap(otherStart, otherEnd, start, end)
	case start.Int() < otherStart.Int() && !end.IsNull() && otherStart.Int() < end.Int():
		return types.NewBool(true)
	case end.IsNull() || otherEnd.IsNull():
		return null
	}
	return types.NewBool(start.Int() == otherStart.Int())
}
