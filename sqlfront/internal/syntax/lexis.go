package syntax

import "strings"

var postgreSQLLexis = Lexis{Skip: skipPostgreSQL}

func skipPostgreSQL(text string) int {
	switch {
	case text[0] == '\'' || text[0] == '"':
		return QuotedLength(text, false)
	case lower(text[0]) == 'e' && strings.HasPrefix(text[1:], "'"):
		return 1 + escapeStringLength(text[1:])
	case text[0] == '$':
		return dollarQuotedLength(text)
	case strings.HasPrefix(text, "--"):
		return lineLength(text)
	case strings.HasPrefix(text, "/*"):
		return blockCommentLength(text)
	}
	return 0
}

// QuotedLength measures the token that text[0] quotes, in which a doubled quote
// stands for itself. An unterminated token takes all of text.
func QuotedLength(text string, backslashEscapes bool) int {
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\\' && backslashEscapes:
			i++
		case text[i] != text[0]:
		case i+1 < len(text) && text[i+1] == text[0]:
			i++
		default:
			return i + 1
		}
	}
	return len(text)
}

// escapeStringLength includes the pieces that continue the string on later
// lines, since backslashes keep their meaning there.
func escapeStringLength(text string) int {
	end := QuotedLength(text, true)
	for next := end; next < len(text); {
		switch {
		case text[next] <= ' ':
			next++
		case strings.HasPrefix(text[next:], "--"):
			next += lineLength(text[next:])
		case text[next] == '\'' && strings.ContainsAny(text[end:next], "\r\n"):
			end = next + QuotedLength(text[next:], true)
			next = end
		default:
			return end
		}
	}
	return end
}

func dollarQuotedLength(text string) int {
	end := 1
	for end < len(text) && isWordByte(text[end]) && text[1] > '9' {
		end++
	}
	if end == len(text) || text[end] != '$' {
		return 0
	}
	tag := text[:end+1]
	body := strings.Index(text[len(tag):], tag)
	if body < 0 {
		return len(text)
	}
	return body + 2*len(tag)
}

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

func blockCommentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "/*":
			depth++
			i++
		case "*/":
			depth--
			i++
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}
