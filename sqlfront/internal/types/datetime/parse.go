package datetime

import (
	"errors"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Clock is what a literal such as 'now', or one without a zone, depends on.
type Clock struct {
	Zone *time.Location
	Now  int64
}

// The ways in which a literal fails, before its text is added.
var (
	errSyntax = errors.New("syntax")
	errField  = errors.New("field out of range")
	errOffset = errors.New("offset out of range")
)

func describe(err error, typeName, text string) error {
	switch {
	case errors.Is(err, errSyntax):
		return sqlerr.New(sqlerr.InvalidDatetimeFormat, `invalid input syntax for type %s: "%s"`, typeName, text)
	case errors.Is(err, errField) && typeName == "interval":
		return sqlerr.New(sqlerr.IntervalFieldOverflow, `interval field value out of range: "%s"`, text)
	case errors.Is(err, errField):
		return sqlerr.New(sqlerr.DatetimeFieldOverflow, `date/time field value out of range: "%s"`, text)
	case errors.Is(err, errOffset):
		return sqlerr.New(sqlerr.InvalidTimeZoneDisplacementValue, `time zone displacement out of range: "%s"`, text)
	}
	return err
}

// ParseDate reads a date. A time and a zone after it are checked and dropped.
func ParseDate(text string, clock Clock) (int64, error) {
	l := literal{scanner: scanner{text: text}, now: clock}
	err := l.read()
	return l.date, describe(err, "date", text)
}

// ParseTimestamp reads a timestamp. A zone after it is checked and dropped.
func ParseTimestamp(text string, clock Clock) (int64, error) {
	l := literal{scanner: scanner{text: text}, now: clock}
	if err := l.read(); err != nil {
		return 0, describe(err, "timestamp", text)
	}
	return Combine(l.date, l.clock)
}

// ParseTimestampTZ reads a timestamp with time zone.
func ParseTimestampTZ(text string, clock Clock) (int64, error) {
	l := literal{scanner: scanner{text: text}, now: clock}
	if err := l.read(); err != nil {
		return 0, describe(err, "timestamp with time zone", text)
	}
	return Combine(l.date, l.clock-int64(l.utcOffset())*Second)
}

// ParseTime reads a time. A date and a zone around it are checked and dropped.
func ParseTime(text string, clock Clock) (int64, error) {
	l := literal{scanner: scanner{text: text}, now: clock, timeOnly: true}
	err := l.read()
	return l.clock, describe(err, "time", text)
}

// ParseTimeTZ reads a time with time zone.
func ParseTimeTZ(text string, clock Clock) (int64, error) {
	l := literal{scanner: scanner{text: text}, now: clock, timeOnly: true}
	if err := l.read(); err != nil {
		return 0, describe(err, "time with time zone", text)
	}
	return PackTimeTZ(l.clock, l.utcOffset()), nil
}

// literal gathers the parts of a date or time, which come in almost any order.
type literal struct {
	scanner
	now      Clock
	timeOnly bool

	// The date's numbers, whose meaning is settled once all are known.
	numbers     [3]string
	numberCount int
	runTogether bool // written as yymmdd
	namedMonth  int
	beforeEra   bool
	meridiem    byte

	date, clock int64
	offset      int
	zone        *time.Location

	hasDate, hasClock, hasZone bool
}

func (l *literal) read() error {
	for l.while(isPunctuation); !l.done(); l.while(isPunctuation) {
		var err error
		switch c := l.peek(); {
		case isDigit(c):
			err = l.readNumber()
		case isLetter(c):
			err = l.readWord()
		case c == '+' || c == '-':
			err = l.readOffset()
		default:
			err = errSyntax
		}
		if err != nil {
			return err
		}
	}
	if err := l.settleClock(); err != nil {
		return err
	}
	return l.settleDate()
}

func (l *literal) dateParts() int { return l.numberCount + min(l.namedMonth, 1) }

func (l *literal) dateComplete() bool { return l.hasDate || l.dateParts() == len(l.numbers) }

func (l *literal) addDateNumbers(numbers ...string) error {
	for _, digits := range numbers {
		if l.dateComplete() {
			return errSyntax
		}
		l.numbers[l.numberCount] = digits
		l.numberCount++
	}
	return nil
}

func (l *literal) readNumber() error {
	endsDate := l.dateParts() == 2 && strings.IndexByte("-/", l.text[l.position-1]) >= 0
	digits := l.while(isDigit)
	switch {
	case l.peek() == ':' && !endsDate:
		return l.readClock(atoi(digits))
	case (len(digits) == 6 || len(digits) == 4) && (l.dateComplete() || l.timeOnly && !l.atDateSeparator(len(digits))):
		seconds := int64(atoi(digits[4:]))*Second + l.fractionMicros()
		return l.setClock(atoi(digits[:2]), atoi(digits[2:4]), seconds)
	case len(digits) >= 6 && l.dateParts() == 0 && !l.atDateSeparator(0):
		month := len(digits) - 4
		l.runTogether = true
		return l.addDateNumbers(digits[:month], digits[month:month+2], digits[month+2:])
	}
	err := l.addDateNumbers(digits)
	l.skipDateSeparator()
	return err
}

// atDateSeparator reports whether a date goes on here, after some digits. Six are a whole time.
func (l *literal) atDateSeparator(digits int) bool {
	c, next := l.peek(), l.peekAt(1)
	return digits != 6 && (c == '-' || c == '/' || c == '.') && (isDigit(next) || isLetter(next))
}

func (l *literal) skipDateSeparator() {
	if !l.dateComplete() && l.atDateSeparator(0) {
		l.position++
	}
}

func (l *literal) readClock(hour int) error {
	l.skip(':')
	minute := atoi(l.while(isDigit))
	if l.peek() == '.' { // minutes and seconds
		return l.setClock(0, hour, int64(minute)*Second+l.fractionMicros())
	}
	var micros int64
	if l.skip(':') {
		micros = int64(atoi(l.while(isDigit))) * Second
		micros += l.fractionMicros()
	}
	return l.setClock(hour, minute, micros)
}

func (l *literal) setClock(hour, minute int, micros int64) error {
	if l.hasClock {
		return errSyntax
	}
	if l.clock, l.hasClock = MakeTime(hour, minute, micros); !l.hasClock {
		return errField
	}
	return nil
}

func (l *literal) setDate(date int64) error {
	if l.hasDate || l.dateParts() > 0 {
		return errSyntax
	}
	l.date, l.hasDate = date, true
	return nil
}

func (l *literal) setZone(zone *time.Location, offset int) error {
	if l.hasZone {
		return errSyntax
	}
	l.zone, l.offset, l.hasZone = zone, offset, true
	return nil
}

func (l *literal) readOffset() error {
	negative := l.sign()
	l.while(isSpace)
	if negative && isLetter(l.peek()) {
		if !strings.EqualFold(l.while(isLetter), "infinity") {
			return errSyntax
		}
		return l.setDate(MinusInfinity)
	}
	hours, minutes, seconds, ok := l.offsetParts()
	if !ok {
		return errSyntax
	}
	if hours > MaxOffset/3600 || minutes >= 60 || seconds >= 60 {
		return errOffset
	}
	offset := hours*3600 + minutes*60 + seconds
	if negative {
		offset = -offset
	}
	return l.setZone(nil, offset)
}

// monthNamed returns the number of a month from its name or first letters, or 0.
func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if name := month.String(); strings.EqualFold(word, name) || strings.EqualFold(word, name[:3]) {
			return int(month)
		}
	}
	if word == "sept" {
		return int(time.September)
	}
	return 0
}

func isWeekdayName(word string) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if name := day.String(); len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)]) {
			return true
		}
	}
	return false
}

func (l *literal) readWord() error {
	start := l.position
	word := l.while(isLetter)
	switch word { // the letters of ISO 8601, which are too common to allocate for
	case "T":
		return nil
	case "Z":
		return l.readZoneName(start, "z")
	}
	switch word = strings.ToLower(word); word {
	case "t", "at", "on", "ad":
		return nil
	case "bc":
		l.beforeEra = true
		return nil
	case "am", "pm":
		l.meridiem = word[0]
		return nil
	case "j":
		return l.setDate(JulianEpoch + int64(atoi(l.while(isDigit))))
	case "infinity":
		return l.setDate(Infinity)
	case "epoch":
		return errors.Join(l.setDate(unixEpochSeconds/secondsPerDay), l.setZone(nil, 0))
	case "allballs":
		return errors.Join(l.setClock(0, 0, 0), l.setZone(nil, 0))
	case "now":
		date, clock := Split(ToLocal(l.now.Now, l.now.Zone))
		l.clock, l.hasClock = clock, true
		return errors.Join(l.setDate(date), l.setZone(nil, OffsetAt(l.now.Now, l.now.Zone)))
	case "yesterday":
		return l.setDate(l.today() - 1)
	case "today":
		return l.setDate(l.today())
	case "tomorrow":
		return l.setDate(l.today() + 1)
	}
	if month := monthNamed(word); month != 0 && l.namedMonth == 0 && !l.dateComplete() {
		l.namedMonth = month
		l.skipDateSeparator()
		return nil
	}
	if isWeekdayName(word) {
		return nil
	}
	return l.readZoneName(start, word)
}

func (l *literal) readZoneName(start int, word string) error {
	rest := l.while(func(c byte) bool { return isLetter(c) || isDigit(c) || strings.IndexByte("/_+-:", c) >= 0 })
	if minutes, ok := abbreviations[word]; ok && rest == "" {
		return l.setZone(nil, minutes*60)
	}
	zone, err := FindZone(l.text[start:l.position])
	switch {
	case err != nil && strings.HasPrefix(rest, "/"):
		return err
	case err != nil:
		return errSyntax
	}
	return l.setZone(zone, 0)
}

func (l *literal) today() int64 { return DateOf(ToLocal(l.now.Now, l.now.Zone)) }

func (l *literal) settleClock() error {
	const noon = 12 * Hour
	switch {
	case l.timeOnly && !l.hasClock:
		return errSyntax
	case l.meridiem == 0:
	case l.clock >= noon+Hour:
		return errField
	case l.meridiem == 'a' && l.clock >= noon:
		l.clock -= noon
	case l.meridiem == 'p' && l.clock < noon:
		l.clock += noon
	}
	return nil
}

// settleDate reads the numbers as year, month, day if the first can only be a year, else as month, day, year.
func (l *literal) settleDate() error {
	first, second, third := l.numbers[0], l.numbers[1], l.numbers[2]
	yearFirst := len(first) > 2 || l.runTogether
	switch {
	case l.hasDate:
		_, err := CheckDate(l.date)
		return err
	case l.timeOnly && l.dateParts() == 0:
		l.date = l.today()
		return nil
	case l.numberCount == 2 && l.namedMonth == 0 && yearFirst && len(second) == 3: // a day of the year
		if day := atoi(second); day < 1 || day > 366 {
			return errSyntax
		}
		err := l.setCivilDate(first, 1, 1)
		l.date += int64(atoi(second) - 1)
		return err
	case !l.dateComplete():
		return errSyntax
	case l.namedMonth != 0 && yearFirst:
		return l.setCivilDate(first, l.namedMonth, atoi(second))
	case l.namedMonth != 0:
		return l.setCivilDate(second, l.namedMonth, atoi(first))
	case yearFirst:
		return l.setCivilDate(first, atoi(second), atoi(third))
	}
	return l.setCivilDate(third, atoi(first), atoi(second))
}

func (l *literal) setCivilDate(yearDigits string, month, day int) error {
	year := atoi(yearDigits)
	switch {
	case len(yearDigits) <= 2 && !l.beforeEra:
		year = nearestYear(year)
	case year == 0:
		return errField
	case l.beforeEra:
		year = 1 - year
	}
	if l.date, l.hasDate = MakeDate(year, month, day); !l.hasDate {
		return errField
	}
	return nil
}

// nearestYear puts a year of two digits between 1970 and 2069.
func nearestYear(year int) int {
	if year < 70 {
		return year + 2000
	}
	return year + 1900
}

// utcOffset returns the literal's offset, or else its zone's or the session's at that time.
func (l *literal) utcOffset() int {
	zone := l.zone
	if !l.hasZone {
		zone = l.now.Zone
	}
	local, err := Combine(l.date, l.clock)
	if zone == nil || err != nil || !IsFinite(local) {
		return l.offset
	}
	return offsetOfLocal(local, zone)
}
