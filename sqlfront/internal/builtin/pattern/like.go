// Package pattern matches text against LIKE patterns, SIMILAR TO patterns and
// PostgreSQL's regular expressions. A regular expression runs in linear time,
// or if it has lookaround or back references, for a bounded number of steps.
package pattern

import (
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Like reports whether text matches a pattern whose escape is the backslash.
// With bytewise, an underscore matches one byte and not one character.
func Like(text, pattern string, bytewise bool) (bool, error) {
	width := func(s string) int {
		if bytewise || s[0] < utf8.RuneSelf {
			return 1
		}
		_, size := utf8.DecodeRuneInString(s)
		return size
	}
	// Only the last % ever needs to take more text, so one place to resume from is enough.
	var resumeText, resumePattern string
	for text != "" {
		literal, escaped := strings.CutPrefix(pattern, `\`)
		switch {
		case escaped && literal == "":
			return false, sqlerr.New(sqlerr.InvalidEscapeSequence, "LIKE pattern must not end with escape character")
		case pattern == "%":
			return true, nil
		case strings.HasPrefix(pattern, "%"):
			pattern = pattern[1:]
			resumeText, resumePattern = text, pattern
		case strings.HasPrefix(pattern, "_"):
			text, pattern = text[width(text):], pattern[1:]
		case literal != "" && literal[0] == text[0]:
			text, pattern = text[1:], literal[1:]
		case resumeText == "":
			return false, nil
		default:
			resumeText = resumeText[width(resumeText):]
			if first := resumePattern[0]; first != '_' && first != '%' && first != '\\' {
				next := strings.IndexByte(resumeText, first)
				if next < 0 {
					return false, nil
				}
				resumeText = resumeText[next:]
			}
			text, pattern = resumeText, resumePattern
		}
	}
	return strings.TrimLeft(pattern, "%") == "", nil
}

// escapeRune returns the character of an ESCAPE clause, or -1 if it is empty.
func escapeRune(escape string) (rune, error) {
	r, size := utf8.DecodeRuneInString(escape)
	switch {
	case escape == "":
		return -1, nil
	case size < len(escape):
		return 0, sqlerr.New(sqlerr.InvalidEscapeSequence, "invalid escape string").
			WithHint("Escape string must be empty or one character.")
	}
	return r, nil
}

// LikeEscape rewrites a pattern with another escape to use the backslash.
func LikeEscape(pattern, escape string) (string, error) {
	marker, err := escapeRune(escape)
	if err != nil {
		return "", err
	}
	var rewritten strings.Builder
	for escaped := false; pattern != ""; {
		r, size := utf8.DecodeRuneInString(pattern)
		switch {
		case !escaped && r == marker:
			rewritten.WriteByte('\\')
		case !escaped && r == '\\':
			rewritten.WriteString(`\\`)
		default:
			rewritten.WriteString(pattern[:size])
		}
		escaped, pattern = !escaped && r == marker, pattern[size:]
	}
	return rewritten.String(), nil
}

// SimilarToRegexp translates a SIMILAR TO pattern. The part between escaped
// double quotes, which SUBSTRING returns, becomes the only capturing group.
func SimilarToRegexp(pattern, escape string) (string, error) {
	marker, err := escapeRune(escape)
	if err != nil {
		return "", err
	}
	separators := []string{"){1,1}?(", "){1,1}(?:"}
	translated := []byte("^(?:")
	escaped, inClass := false, false
	for _, r := range pattern {
		piece := string(r)
		switch {
		case escaped && r == '"' && !inClass:
			if len(separators) == 0 {
				return "", sqlerr.New(sqlerr.InvalidUseOfEscapeCharacter,
					"SQL regular expression may not contain more than two escape-double-quote separators")
			}
			piece, separators = separators[0], separators[1:]
		case !escaped && r == marker:
			piece = ""
		case escaped || r == '\\' || !inClass && strings.ContainsRune(".^$", r):
			piece = `\` + piece
		case inClass || r == '[':
			inClass = r != ']'
		case r == '%':
			piece = ".*"
		case r == '_':
			piece = "."
		case r == '(':
			piece = "(?:"
		}
		escaped, translated = !escaped && r == marker, append(translated, piece...)
	}
	return string(translated) + ")$", nil
}
