package copyformat

import (
	"strconv"
	"strings"
)

// The control characters that the text format writes as a backslash and a letter.
const (
	controls       = "\b\f\n\r\t\v"
	controlLetters = "bfnrtv"
)

func (r *Reader) splitText() {
	for rest := r.line; ; {
		end, plain := 0, true
		for ; end < len(rest) && rest[end] != r.delimiter; end++ {
			if rest[end] == '\\' {
				end, plain = end+1, false
			}
		}
		end = min(end, len(rest))
		switch raw := rest[:end]; {
		case string(raw) == r.null:
			r.fields = append(r.fields, nil)
		case plain && end > 0:
			r.fields = append(r.fields, raw)
		default:
			start := len(r.memory)
			r.memory = appendUnescaped(r.memory, raw)
			r.fields = append(r.fields, r.memory[start:])
		}
		if end == len(rest) {
			return
		}
		rest = rest[end+1:]
	}
}

func appendUnescaped(out, raw []byte) []byte {
	for len(raw) > 0 {
		c := raw[0]
		if raw = raw[1:]; c == '\\' {
			if len(raw) == 0 {
				break
			}
			c, raw = cutEscape(raw)
		}
		out = append(out, c)
	}
	return out
}

// cutEscape decodes what follows a backslash.
func cutEscape(raw []byte) (byte, []byte) {
	if i := strings.IndexByte(controlLetters, raw[0]); i >= 0 {
		return controls[i], raw[1:]
	}
	digits, base, most := raw, 8, 3
	if raw[0] == 'x' {
		digits, base, most = raw[1:], 16, 2
	}
	for n := min(most, len(digits)); n > 0; n-- {
		if code, err := strconv.ParseUint(string(digits[:n]), base, 16); err == nil {
			return byte(code), digits[n:]
		}
	}
	return raw[0], raw[1:]
}

func (l *Layout) appendText(out, field []byte) []byte {
	for _, c := range field {
		switch {
		case c < ' ' && strings.IndexByte(controls, c) >= 0:
			out = append(out, '\\', controlLetters[strings.IndexByte(controls, c)])
		case c == '\\' || c == l.delimiter:
			out = append(out, '\\', c)
		default:
			out = append(out, c)
		}
	}
	return out
}
