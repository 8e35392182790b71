package datetime

import (
	"math"
	"strconv"
	"strings"
)

// ParseInterval reads an interval in PostgreSQL's, SQL's or ISO 8601's form.
// A number without a unit counts the last of fields.
func ParseInterval(text string, fields Fields, style IntervalStyle) (Interval, error) {
	p := intervalParser{scanner: scanner{text: text}}
	var err error
	switch {
	case p.skip('P'):
		err = p.readISO()
	case style == StyleSQLStandard && !strings.Contains(text, " -") && !strings.Contains(text, " +") && p.skip('-'):
		// In SQL, a sign that no other follows is that of every field.
		err = p.readWords(fields)
		p.negate()
	default:
		err = p.readWords(fields)
	}
	if err == nil && (p.overflowed || p.days != int64(int32(p.days))) {
		err = errField
	}
	if err != nil {
		return Interval{}, describe(err, "interval", text)
	}
	return MakeInterval(p.months, p.days, p.micros)
}

type intervalParser struct {
	scanner
	months, days, micros int64
	seen                 uint32 // a bit for each Unit, which may occur once
	overflowed           bool
}

// quantity is a number whose whole part and fraction both have its sign.
type quantity struct {
	whole    int64
	fraction float64
}

func (p *intervalParser) readQuantity() (q quantity, negative, ok bool) {
	negative = p.sign()
	p.while(isSpace)
	start := p.position
	if digits := p.while(isDigit); digits != "" {
		var err error
		q.whole, err = strconv.ParseInt(digits, 10, 64)
		p.overflowed = p.overflowed || err != nil
	}
	q.fraction = p.fraction()
	if negative {
		q = quantity{-q.whole, -q.fraction}
	}
	return q, negative, p.position > start
}

func (p *intervalParser) accumulate(total *int64, count, size int64) {
	product := count * size
	sum := *total + product
	p.overflowed = p.overflowed || product/size != count || (sum > *total) != (product > 0)
	*total = sum
}

func (p *intervalParser) negate() { p.months, p.days, p.micros = -p.months, -p.days, -p.micros }

func (p *intervalParser) addDays(days float64) {
	whole, fraction := math.Modf(days)
	p.accumulate(&p.days, int64(whole), 1)
	p.accumulate(&p.micros, int64(math.RoundToEven(fraction*float64(Day))), 1)
}

// add counts q units. A fraction spills into the next smaller part of the interval.
func (p *intervalParser) add(q quantity, unit Unit) error {
	if p.seen&(1<<unit) != 0 {
		return errSyntax
	}
	p.seen |= 1 << unit
	switch {
	case unit.micros() != 0:
		p.accumulate(&p.micros, q.whole, unit.micros())
		p.accumulate(&p.micros, int64(math.RoundToEven(q.fraction*float64(unit.micros()))), 1)
	case unit == UnitDay:
		p.accumulate(&p.days, q.whole, 1)
		p.addDays(q.fraction)
	case unit == UnitWeek:
		p.accumulate(&p.days, q.whole, 7)
		p.addDays(q.fraction * 7)
	case unit == UnitMonth:
		p.accumulate(&p.months, q.whole, 1)
		p.addDays(q.fraction * daysPerMonth)
	case unit.months() != 0 && unit != UnitQuarter:
		p.accumulate(&p.months, q.whole, unit.months())
		p.accumulate(&p.months, int64(math.RoundToEven(q.fraction*float64(unit.months()))), 1)
	default:
		return errSyntax
	}
	return nil
}

func (p *intervalParser) readWords(fields Fields) error {
	for p.while(isPunctuation); !p.done(); p.while(isPunctuation) {
		if isLetter(p.peek()) {
			if !strings.EqualFold(p.while(isLetter), "ago") {
				return errSyntax
			}
			p.negate()
		} else if err := p.readTerm(fields); err != nil {
			return err
		}
	}
	if p.seen == 0 {
		return errSyntax
	}
	return nil
}

// readTerm reads one of "3 days", "3", "4:05:06" and "1-2".
func (p *intervalParser) readTerm(fields Fields) error {
	q, negative, ok := p.readQuantity()
	sign := int64(1)
	if negative {
		sign = -1
	}
	switch {
	case !ok:
		return errSyntax
	case p.peek() == ':' && q.fraction == 0:
		return p.readClock(q.whole, sign, fields)
	case p.peek() == '-' && isDigit(p.peekAt(1)) && q.fraction == 0:
		p.skip('-')
		months := int64(atoi(p.while(isDigit)))
		if months >= monthsPerYear {
			return errField
		}
		p.accumulate(&p.months, q.whole, monthsPerYear)
		return p.add(quantity{whole: sign * months}, UnitMonth)
	}
	p.while(isSpace)
	ahead := p.scanner
	if word := ahead.while(isLetter); word != "" && !strings.EqualFold(word, "ago") {
		p.scanner = ahead
		return p.add(q, LookupUnit(word))
	}
	if !p.done() && !isLetter(p.peek()) { // a number before a time counts days
		return p.add(q, UnitDay)
	}
	return p.add(q, fields.last())
}

func (p *intervalParser) readClock(hours, sign int64, fields Fields) error {
	p.skip(':')
	minutes, seconds := int64(atoi(p.while(isDigit))), int64(0)
	if p.skip(':') {
		seconds = int64(atoi(p.while(isDigit)))
	} else if p.peek() == '.' || fields == FieldMinute|FieldSecond {
		hours, minutes, seconds = 0, sign*hours, minutes
	}
	if minutes >= 60 || seconds > 60 {
		return errField
	}
	if p.seen&(1<<UnitMinute|1<<UnitSecond) != 0 {
		return errSyntax
	}
	p.seen |= 1<<UnitMinute | 1<<UnitSecond
	p.accumulate(&p.micros, minutes*Minute+seconds*Second+p.fractionMicros(), sign)
	return p.add(quantity{whole: hours}, UnitHour)
}

// readISO reads what follows the P of P1Y2M3DT4H5M6S or of P0001-02-03T04:05:06.
func (p *intervalParser) readISO() error {
	if p.done() {
		return errSyntax
	}
	if err := p.readISOPart("YMDW", '-', UnitYear, UnitMonth, UnitDay, UnitWeek); err != nil {
		return err
	}
	p.skip('T')
	if err := p.readISOPart("HMS", ':', UnitHour, UnitMinute, UnitSecond); err != nil || p.done() {
		return err
	}
	return errSyntax
}

func (p *intervalParser) readISOPart(designators string, separator byte, units ...Unit) error {
	for place := 0; !p.done() && p.peek() != 'T'; place++ {
		q, _, ok := p.readQuantity()
		index := strings.IndexByte(designators, p.peek())
		if index >= 0 {
			p.position++
		} else if p.skip(separator) || p.done() || p.peek() == 'T' {
			index = place
		}
		if !ok || index < 0 || index >= len(units) {
			return errSyntax
		}
		if err := p.add(q, units[index]); err != nil {
			return err
		}
	}
	return nil
}
