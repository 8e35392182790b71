package importer

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// convert returns a field that is not empty in the text format of its column's type.
func (j *job) convert(c *column, line int, text string) (string, error) {
	if c.isText {
		return norm.NFC.String(text), nil
	}
	switch c.typeName {
	case "int2", "int4", "int8", "numeric", "float4", "float8":
		return j.convertNumber(c, line, text)
	case "date", "timestamp", "timestamptz":
		r, err := readDate(text, c.typeName)
		if err != nil {
			return "", fmt.Errorf("%.40q %w", text, err)
		}
		return j.dateOrder.observe(line, text, r, false)
	}
	return text, nil
}

// convertNumber lets no column's type settle the convention: 2.500 in a column
// of integers may as well be a fraction that does not belong there.
func (j *job) convertNumber(c *column, line int, text string) (string, error) {
	integer := strings.HasPrefix(c.typeName, "int")
	r := readNumber(text)
	// Where commas separate the fields, a point is a decimal point unless the file shows otherwise.
	number, err := j.decimals.observe(line, text, r, j.delimiter == ',' && (integer || !strings.Contains(text, ",")))
	if err != nil {
		return "", err
	}
	if integer && (j.decimals.settled || r[0] == r[1]) {
		number = asInteger(number)
	}
	if number == "" {
		return "", fmt.Errorf("%.40q is not a number of type %s", text, c.typeName)
	}
	return number, nil
}

// asInteger returns "" for a fraction, and for an exponent: a spreadsheet that writes one has dropped digits.
func asInteger(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	if digits := strings.TrimPrefix(whole, "-"); digits == "" || !allDigits(digits) || strings.Trim(fraction, "0") != "" {
		return ""
	}
	return whole
}

func allDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// readNumber reads a number with a decimal point, and with a decimal comma.
func readNumber(text string) readings {
	if unsigned := strings.TrimPrefix(text, "-"); unsigned != "" && allDigits(unsigned) {
		return readings{text, text}
	}
	// NFKC turns full-width digits and the no-break spaces into plain ones.
	text = strings.ReplaceAll(norm.NFKC.String(text), "−", "-")
	sign := "-"
	switch {
	case strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")"):
		text = text[1 : len(text)-1]
	case strings.HasPrefix(text, "-"):
		text = text[1:]
	case strings.HasSuffix(text, "-"):
		text = text[:len(text)-1]
	default:
		sign, text = "", strings.TrimPrefix(text, "+")
	}
	if slices.Contains([]string{"nan", "inf", "infinity"}, strings.ToLower(text)) {
		return readings{sign + text, sign + text}
	}
	var r readings
	for i, marks := range [...][2]string{{".", ","}, {",", "."}} {
		if unsigned := readUnsigned(text, marks[0], marks[1]); unsigned != "" {
			r[i] = sign + unsigned
		}
	}
	return r
}

func readUnsigned(text, point, groupMark string) string {
	mantissa, exponent, hasExponent := strings.Cut(strings.ToLower(text), "e")
	whole, fraction, _ := strings.Cut(mantissa, point)
	whole, grouped := ungroup(whole, groupMark)
	if _, err := strconv.Atoi(exponent); !grouped || !allDigits(fraction) || whole+fraction == "" || hasExponent && err != nil {
		return ""
	}
	if fraction != "" {
		whole += "." + fraction
	}
	if hasExponent {
		whole += "e" + exponent
	}
	return whole
}

// ungroup removes the marks between thousands, if they stand where thousands end.
func ungroup(digits, groupMark string) (string, bool) {
	for _, mark := range [...]string{groupMark, " ", "'", "’"} {
		if !strings.Contains(digits, mark) {
			continue
		}
		groups := strings.Split(digits, mark)
		if groups[0] == "" || len(groups[0]) > 3 || groups[0][0] == '0' ||
			slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) {
			return "", false
		}
		digits = strings.Join(groups, "")
		break
	}
	return digits, allDigits(digits)
}

var (
	yearLast     = regexp.MustCompile(`^(\d\d?)[./-] ?(\d\d?)[./-] ?(\d+)(.*)$`)
	timeOfDay    = regexp.MustCompile(`\d\d?:\d\d[\d:.]*`)
	offsetSuffix = regexp.MustCompile(`:\d\d(\.\d+)? ?[+-]([\d:]+)$`)
)

// readDate reads a date with the month first, and with the day first. Forms that
// leave no doubt go to the database as they are.
func readDate(text, typeName string) (readings, error) {
	const compactISO = len("20060102")
	switch {
	case allDigits(strings.Replace(text, ".", "", 1)) && (len(text) != compactISO || !allDigits(text)):
		return readings{}, errors.New("is a number, perhaps a spreadsheet's day count: format the column as YYYY-MM-DD")
	case typeName == "date" && strings.Contains(text, ":") && strings.Trim(timeOfDay.FindString(text), "0:.") != "":
		return readings{}, errors.New("has a time of day, which a date column would lose")
	case typeName == "timestamp" && hasOffset(text):
		return readings{}, errors.New("has an offset from UTC, which a timestamp column would lose: use timestamptz")
	}
	parts := yearLast.FindStringSubmatch(text)
	if parts == nil {
		return readings{text, text}, nil
	}
	first, second, year, rest := parts[1], parts[2], parts[3], parts[4]
	if len(year) != len("2006") {
		return readings{}, errors.New("does not show which number is the year: write it with four digits")
	}
	var r readings
	for i, monthAndDay := range [...]string{first + "-" + second, second + "-" + first} {
		if date, err := time.Parse("2006-1-2", year+"-"+monthAndDay); err == nil {
			r[i] = date.Format(time.DateOnly) + rest
		}
	}
	if r == (readings{}) {
		return r, errors.New("is not a day of the calendar")
	}
	return r, nil
}

func hasOffset(text string) bool {
	if !strings.Contains(text, "+") && strings.LastIndexByte(text, '-') < strings.IndexByte(text, ':') {
		return false
	}
	offset := offsetSuffix.FindStringSubmatch(text)
	return offset != nil && strings.Trim(offset[2], "0:") != ""
}
