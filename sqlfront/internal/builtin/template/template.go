// Package template formats and reads dates and numbers by the templates of
// to_char, to_date, to_timestamp and to_number, in the C locale.
package template

import (
	"strings"
	"unicode/utf8"
)

// node is a keyword of a template, or else a piece of literal text.
type node struct {
	keyword string // in upper case
	text    string // as written
	quoted  bool
	// For dates only: the prefix FM, and the suffix TH as written.
	fill    bool
	ordinal string
}

// nextNode cuts the first node from a template. Keywords that begin with another must precede it.
func nextNode(template string, keywords []string) (node, string) {
	if rest, ok := strings.CutPrefix(template, `"`); ok {
		var text []byte
		for ; rest != "" && rest[0] != '"'; rest = rest[1:] {
			if rest[0] == '\\' && len(rest) > 1 {
				rest = rest[1:]
			}
			text = append(text, rest[0])
		}
		return node{text: string(text), quoted: true}, strings.TrimPrefix(rest, `"`)
	}
	for _, keyword := range keywords {
		if written, rest, ok := cutKeyword(template, keyword); ok {
			return node{keyword: keyword, text: written}, rest
		}
	}
	if strings.HasPrefix(template, `\"`) {
		template = template[1:]
	}
	_, size := utf8.DecodeRuneInString(template)
	return node{text: template[:size]}, template[size:]
}

// cutKeyword matches a keyword in upper or lower case, or capitalised if it stands for a name.
func cutKeyword(text, keyword string) (written, rest string, ok bool) {
	if len(text) < len(keyword) || !strings.EqualFold(text[:len(keyword)], keyword) {
		return "", text, false
	}
	written = text[:len(keyword)]
	isName := strings.Contains(" MONTH MON DAY DY ", " "+keyword+" ")
	if written != keyword && written != strings.ToLower(keyword) && (!isName || written != capitalised(keyword)) {
		return "", text, false
	}
	return written, text[len(keyword):], true
}

func capitalised(word string) string { return word[:1] + strings.ToLower(word[1:]) }

// inCaseOf gives word the letter case of a keyword as it was written.
func inCaseOf(written, word string) string {
	switch written {
	case strings.ToUpper(written):
		return strings.ToUpper(word)
	case strings.ToLower(written):
		return strings.ToLower(word)
	}
	return word
}

// ordinalSuffix returns ST, ND, RD or TH for a number's digits.
func ordinalSuffix(digits string) string {
	digits = "00" + digits
	if last := digits[len(digits)-1]; last >= '1' && last <= '3' && digits[len(digits)-2] != '1' {
		return [...]string{"ST", "ND", "RD"}[last-'1']
	}
	return "TH"
}

func roman(n int) string {
	values := [...]int{1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1}
	numerals := [...]string{"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"}
	var text strings.Builder
	for i, value := range values {
		text.WriteString(strings.Repeat(numerals[i], n/value))
		n %= value
	}
	return text.String()
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
