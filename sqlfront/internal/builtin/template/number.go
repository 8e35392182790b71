package template

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var numberKeywords = strings.Fields(`, . 0 9 B C D EEEE FM G L MI PL PR RN SG S TH V`)

// picture is a template for numbers.
type picture struct {
	nodes []node
	has   map[string]bool
	// Digit places before and after the point, and those that V shifts before it.
	whole, fraction, shift int
	// Zeros are printed from the place firstZero on, and up to lastZero even with FM.
	firstZero, lastZero int
	signTrails          bool
}

func parsePicture(template string) (*picture, error) {
	p := &picture{has: map[string]bool{}, firstZero: len(template), lastZero: -1}
	for template != "" {
		var n node
		n, template = nextNode(template, numberKeywords)
		n.keyword = cmp.Or(map[string]string{"D": ".", "G": ","}[n.keyword], n.keyword)
		if problem := p.add(n); problem != "" {
			return nil, sqlerr.New(sqlerr.SyntaxError, "%s", problem)
		}
	}
	if p.has["S"] && (p.has["MI"] || p.has["PL"] || p.has["SG"] || p.has["PR"]) {
		return nil, sqlerr.New(sqlerr.SyntaxError, `cannot use "S" and "PL"/"MI"/"SG"/"PR" together`)
	}
	if p.has["V"] && p.has["."] {
		return nil, sqlerr.New(sqlerr.SyntaxError, `cannot use "V" and decimal point together`)
	}
	return p, nil
}

func (p *picture) add(n node) (problem string) {
	switch place := p.whole + p.fraction; n.keyword {
	case "0", "9":
		if n.keyword == "0" {
			p.firstZero, p.lastZero = min(p.firstZero, place), place
		}
		if p.has["V"] {
			p.shift++
		}
		if p.has["."] {
			p.fraction++
		} else {
			p.whole++
		}
	case ".":
		if p.has["."] {
			return "multiple decimal points"
		}
	case "S":
		if p.signTrails = place > 0; p.has["S"] {
			return `cannot use "S" twice`
		}
	}
	p.nodes, p.has[n.keyword] = append(p.nodes, n), true
	return ""
}

// FormatNumber is to_char for a number.
func FormatNumber(n numeric.Number, template string) (string, error) {
	p, err := parsePicture(template)
	if err != nil {
		return "", err
	}
	return p.format(n)
}

// FormatFloat is to_char for a float of 32 or 64 bits. It rounds the binary value, so 1.005
// goes down, and to no more digits than the float is sure of.
func FormatFloat(f float64, bits int, template string) (string, error) {
	p, err := parsePicture(template)
	if err != nil {
		return "", err
	}
	if p.has["EEEE"] || math.IsInf(f, 0) || math.IsNaN(f) {
		return p.format(numeric.FromFloat(f, 64))
	}
	places := min(p.fraction+p.shift, numeric.SureDigits(bits)-len(strconv.FormatFloat(math.Abs(f), 'f', 0, 64)))
	n, err := numeric.Parse(strconv.FormatFloat(f, 'f', max(places, 0), 64))
	if err != nil {
		return "", err
	}
	return p.format(n)
}

func (p *picture) format(n numeric.Number) (string, error) {
	if p.has["EEEE"] {
		return p.scientific(n), nil
	}
	n, err := numeric.Mul(n, numeric.New(1, -p.shift))
	if err != nil {
		return "", err
	}
	n = n.Round(p.fraction)
	w := numberWriter{picture: p, value: n, negative: n.Sign() < 0}
	whole, fraction, _ := strings.Cut(n.Abs().String(), ".")
	if len(whole) > p.whole || !n.IsNaN() && !n.IsFinite() {
		whole, fraction = strings.Repeat("#", p.whole), strings.Repeat("#", p.fraction)
	}
	w.digits = strings.Repeat("0", p.whole-len(whole)) + whole + fmt.Sprintf("%-*s", p.fraction, fraction)
	w.first, w.end = p.whole-len(whole), len(w.digits)
	if p.has["FM"] {
		w.end = max(p.whole+len(strings.TrimRight(fraction, "0")), p.lastZero+1)
	}
	if whole == "0" && w.end > p.whole { // 0.5 prints as .5
		w.first++
	}
	w.first = min(w.first, p.firstZero)
	for _, part := range p.nodes {
		w.write(part)
	}
	return w.text.String(), nil
}

func (p *picture) scientific(n numeric.Number) string {
	if !n.IsFinite() {
		return " " + strings.Repeat("#", p.whole) + "." + strings.Repeat("#", p.fraction+len("EEEE"))
	}
	return fmt.Sprintf("% .*e", p.fraction, n.Float64())
}

type numberWriter struct {
	*picture
	value    numeric.Number
	negative bool
	// digits has one for each place. Those from first up to end are printed.
	digits     string
	first, end int
	place      int
	started    bool
	text       strings.Builder
}

// blank writes text, in which FM suppresses a space.
func (w *numberWriter) blank(text string) {
	if text != " " || !w.has["FM"] {
		w.text.WriteString(text)
	}
}

func (w *numberWriter) sign(minus, plus string) {
	if w.negative {
		w.blank(minus)
	} else {
		w.blank(plus)
	}
}

// start writes the sign that goes just before the first digit.
func (w *numberWriter) start() {
	switch {
	case w.started:
	case w.has["PR"]:
		w.sign("<", " ")
	case w.has["S"] && !w.signTrails:
		w.sign("-", "+")
	case !w.has["S"] && !w.has["MI"] && !w.has["SG"]:
		w.sign("-", " ")
	}
	w.started = true
}

func (w *numberWriter) digit() {
	if w.place < w.first {
		w.blank(" ")
	} else if w.place < w.end {
		w.start()
		w.text.WriteByte(w.digits[w.place])
	}
	if w.place++; w.place == len(w.digits) && w.has["PR"] {
		w.sign(">", " ")
	} else if w.place == len(w.digits) && w.signTrails {
		w.sign("-", "+")
	}
}

func (w *numberWriter) write(n node) {
	switch n.keyword {
	case "":
		w.text.WriteString(n.text)
	case "0", "9":
		w.digit()
	case ".":
		w.start()
		w.text.WriteByte('.')
	case ",":
		w.blank(map[bool]string{true: ",", false: " "}[w.started])
	case "L":
		w.text.WriteByte(' ')
	case "MI":
		w.sign("-", " ")
	case "PL":
		w.sign(" ", "+")
	case "SG":
		w.sign("-", "+")
	case "TH":
		if !w.negative && !w.has["."] && !strings.HasSuffix(w.digits, "#") {
			w.text.WriteString(inCaseOf(n.text, ordinalSuffix(w.digits)))
		}
	case "RN":
		const width, largest = 15, 3999
		numeral := strings.Repeat("#", width)
		if value, _ := w.value.Int64(); value >= 1 && value <= largest {
			numeral = inCaseOf(n.text, roman(int(value)))
		}
		for range width - len(numeral) {
			w.blank(" ")
		}
		w.text.WriteString(numeral)
	}
}

// ParseNumber is to_number.
func ParseNumber(text, template string) (numeric.Number, error) {
	p, err := parsePicture(template)
	if err != nil {
		return numeric.Number{}, err
	}
	if p.has["RN"] || p.has["EEEE"] {
		return numeric.Number{}, sqlerr.Unsupported(`"RN" or "EEEE" for input`)
	}
	r := numberReader{picture: p, rest: text}
	for _, n := range p.nodes {
		r.read(n)
	}
	n, err := numeric.Parse(cmp.Or(string(r.digits), " "))
	if r.negative {
		n = n.Neg()
	}
	if err != nil || p.shift == 0 {
		return n, err
	}
	return numeric.Mul(n, numeric.New(1, p.shift))
}

type numberReader struct {
	*picture
	rest           string
	digits         []byte
	negative       bool
	pastPoint      bool
	fractionDigits int
}

func (r *numberReader) cut(prefix string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, prefix)
	return found
}

// skipNoise passes up to count characters that cannot be part of a number.
func (r *numberReader) skipNoise(count int) {
	for ; count > 0 && r.rest != "" && !strings.Contains("0123456789.,+-", r.rest[:1]); count-- {
		_, size := utf8.DecodeRuneInString(r.rest)
		r.rest = r.rest[size:]
	}
}

func (r *numberReader) readSign() {
	if r.cut("-") || r.has["PR"] && r.cut("<") {
		r.negative = true
	} else {
		r.cut("+")
	}
}

func (r *numberReader) read(n node) {
	switch n.keyword {
	case "":
		for range n.text {
			_, size := utf8.DecodeRuneInString(r.rest)
			r.rest = r.rest[size:]
		}
	case "0", "9", ".":
		r.readPlace()
	case ",":
		r.cut(",")
	case "L", "TH":
		r.skipNoise(len(n.keyword))
	case "MI", "PL", "SG":
		r.readSign()
		r.skipNoise(1)
	}
}

// readPlace consumes one character, and keeps it if it is a digit or the point.
func (r *numberReader) readPlace() {
	if r.cut(" "); len(r.digits) == 0 {
		r.readSign()
	}
	if r.rest == "" {
		return
	}
	switch c := r.rest[0]; {
	case isDigit(c) && !r.pastPoint:
		r.digits = append(r.digits, c)
	case isDigit(c) && r.fractionDigits < r.fraction:
		r.digits, r.fractionDigits = append(r.digits, c), r.fractionDigits+1
	case c == '.' && r.has["."] && !r.pastPoint:
		r.digits, r.pastPoint = append(r.digits, c), true
	case c == '-' && (r.has["S"] || r.has["MI"] || r.has["PL"]):
		r.negative = true
	}
	if r.rest = r.rest[1:]; r.signTrails && strings.HasPrefix(r.rest, "-") {
		r.negative = true
	}
}
