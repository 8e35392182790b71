package builtin

import (
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineDateFields() {
	for _, name := range []string{"date", "time", "timetz", "timestamp", "timestamptz", "interval"} {
		flags := ""
		if name == "timestamptz" {
			flags = " stable"
		}
		function("extract(text, "+name+") numeric"+flags, extract)
		function("date_part(text, "+name+") float8"+flags, datePart)
	}
	function("date_trunc(text, timestamp) timestamp", truncateDate)
	function("date_trunc(text, timestamptz) timestamptz stable", truncateDate)
	function("date_trunc(text, timestamptz, text) timestamptz", truncateDate)
	function("date_trunc(text, interval) interval", truncateDate)
	overloads("date_bin(interval, T, T) T", try3(dateBin), "timestamp", "timestamptz")
}

// badUnit is the error for a unit that is unknown, or that t lacks.
func badUnit(name string, t *types.Type) error {
	if datetime.LookupUnit(name) == datetime.UnknownUnit {
		return invalidParameter(`unit "%s" not recognized for type %s`, lowerASCII(name), t)
	}
	return sqlerr.New(sqlerr.FeatureNotSupported, `unit "%s" not supported for type %s`, lowerASCII(name), t)
}

func extract(call Call) Binary {
	t := call.Args[1]
	return func(c *Context, name, value datum) (datum, error) {
		unit := datetime.LookupUnit(name.Text())
		infinite := t.Family != types.FamilyInterval && !datetime.IsFinite(value.Int())
		var field numeric.Number
		var ok bool
		switch {
		case unit == datetime.UnknownUnit:
		case infinite && !unit.Grows():
			return null, nil
		case infinite && value.Int() > 0:
			field, ok = numeric.Infinity, true
		case infinite:
			field, ok = numeric.MinusInfinity, true
		default:
			field, ok = extractField(c, t, value, unit)
		}
		if !ok {
			return null, badUnit(name.Text(), t)
		}
		return types.NewNumeric(field), nil
	}
}

func extractField(c *Context, t *types.Type, value datum, unit datetime.Unit) (numeric.Number, bool) {
	switch t.Family {
	case types.FamilyDate:
		return datetime.ExtractFromDate(value.Int(), unit)
	case types.FamilyTime:
		return datetime.ExtractFromTime(value.Int(), unit)
	case types.FamilyTimeTZ:
		return datetime.ExtractFromTimeTZ(value.Int(), unit)
	case types.FamilyTimestamp:
		return datetime.ExtractFromTimestamp(value.Int(), unit, nil)
	case types.FamilyTimestampTZ:
		return datetime.ExtractFromTimestamp(value.Int(), unit, c.Zone())
	}
	return value.Interval().Extract(unit)
}

// datePart is extract as a float. It takes a date for its midnight.
func datePart(call Call) Binary {
	isDate := call.Args[1].Family == types.FamilyDate
	if isDate {
		call.Args = []*types.Type{types.Text, types.Timestamp}
	}
	exact := extract(call)
	return func(c *Context, name, value datum) (datum, error) {
		var err error
		if isDate {
			value, err = types.IntResult(datetime.Combine(value.Int(), 0))
		}
		if err == nil {
			value, err = exact(c, name, value)
		}
		if err != nil || value.IsNull() {
			return null, err
		}
		return types.NewFloat(value.Numeric().Float64()), nil
	}
}

func truncateDate(call Call) Nary {
	t := call.Args[1]
	return func(c *Context, args []datum) (datum, error) {
		unit := datetime.LookupUnit(args[0].Text())
		if t.Family == types.FamilyInterval {
			if truncated, ok := args[1].Interval().Truncate(unit); ok {
				return types.NewInterval(truncated), nil
			}
			return null, badUnit(args[0].Text(), t)
		}
		if unit == datetime.UnknownUnit || unit > datetime.UnitMillennium {
			return null, invalidParameter(`unit "%s" not recognized for type %s`, args[0].Text(), t)
		}
		var zone *time.Location
		var err error
		if len(args) == 2 {
			zone = c.zoneOf(t)
		} else if zone, err = datetime.FindZone(args[2].Text()); err != nil {
			return null, err
		}
		return types.IntResult(datetime.Truncate(args[1].Int(), unit, zone))
	}
}

func dateBin(stride interval, timestamp, origin int64) (int64, error) {
	const longestStrideInDays = 1e8
	days, micros := stride.Span()
	width, distance := days*datetime.Day+micros, timestamp-origin
	switch {
	case !datetime.IsFinite(timestamp):
		return timestamp, nil
	case !datetime.IsFinite(origin):
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "origin out of range")
	case stride.Months != 0:
		return 0, sqlerr.New(sqlerr.FeatureNotSupported, "timestamps cannot be binned into intervals containing months or years")
	case days > longestStrideInDays || (distance < timestamp) != (origin > 0):
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "interval out of range")
	case days < 0 || width == 0:
		return 0, sqlerr.New(sqlerr.DatetimeFieldOverflow, "stride must be greater than zero")
	}
	intoBin := distance % width
	if intoBin < 0 {
		intoBin += width
	}
	date, clock := datetime.Split(timestamp)
	return datetime.Combine(date, clock-intoBin)
}
