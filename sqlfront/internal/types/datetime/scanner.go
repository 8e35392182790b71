package datetime

import (
	"math"
	"strconv"
)

// scanner is a cursor over the text of a literal.
type scanner struct {
	text     string
	position int
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isSpace(c byte) bool  { return c == ' ' || '\t' <= c && c <= '\r' }

// isPunctuation reports whether c means nothing between the parts of a literal.
func isPunctuation(c byte) bool {
	switch c {
	case ',', ':', ';', '_', '@', '"', '\'', '(', ')', '[', ']', '{', '}':
		return true
	}
	return isSpace(c)
}

func (s *scanner) done() bool { return s.position >= len(s.text) }

// peekAt returns the byte some places ahead, or 0 past the end.
func (s *scanner) peekAt(ahead int) byte {
	if s.position+ahead >= len(s.text) {
		return 0
	}
	return s.text[s.position+ahead]
}

func (s *scanner) peek() byte { return s.peekAt(0) }

func (s *scanner) skip(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.position++
	return true
}

func (s *scanner) while(accept func(byte) bool) string {
	start := s.position
	for !s.done() && accept(s.text[s.position]) {
		s.position++
	}
	return s.text[start:s.position]
}

// sign skips an optional sign, and reports whether it is a minus.
func (s *scanner) sign() bool { return !s.skip('+') && s.skip('-') }

// atoi converts digits. It saturates, so that a later range check fails.
func atoi(digits string) int {
	value := int64(0)
	for _, digit := range []byte(digits) {
		value = min(value*10+int64(digit-'0'), math.MaxInt32)
	}
	return int(value)
}

// fraction reads an optional point and its digits.
func (s *scanner) fraction() float64 {
	start := s.position
	if !s.skip('.') || s.while(isDigit) == "" {
		return 0
	}
	fraction, _ := strconv.ParseFloat(s.text[start:s.position], 64)
	return fraction
}

// fractionMicros reads an optional fraction of a second.
func (s *scanner) fractionMicros() int64 {
	return int64(math.RoundToEven(s.fraction() * float64(Second)))
}

// offsetParts reads h, hhmm, h:mm or h:mm:ss.
func (s *scanner) offsetParts() (hours, minutes, seconds int, ok bool) {
	digits := s.while(isDigit)
	hours = atoi(digits)
	if s.skip(':') {
		minutes = atoi(s.while(isDigit))
		if s.skip(':') {
			seconds = atoi(s.while(isDigit))
		}
	} else if len(digits) > 2 {
		hours, minutes = hours/100, hours%100
	}
	return hours, minutes, seconds, digits != ""
}
