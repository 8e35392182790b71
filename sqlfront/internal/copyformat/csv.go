package copyformat

import "slices"

func (r *Reader) splitCSV() error {
	start, quoted, sawQuote := 0, false, false
	for i := 0; i < len(r.line); i++ {
		switch c := r.line[i]; {
		case quoted && c == r.escape && i+1 < len(r.line) && (r.line[i+1] == r.quote || r.line[i+1] == r.escape):
			i++
			r.memory = append(r.memory, r.line[i])
		case c == r.quote:
			quoted, sawQuote = !quoted, true
		case c == r.delimiter && !quoted:
			r.addCSVField(r.memory[start:], sawQuote)
			start, sawQuote = len(r.memory), false
		default:
			r.memory = append(r.memory, c)
		}
	}
	if quoted {
		return malformed("unterminated CSV quoted field")
	}
	r.addCSVField(r.memory[start:], sawQuote)
	return nil
}

func (r *Reader) addCSVField(field []byte, sawQuote bool) {
	if column := len(r.fields); column < len(r.columns) && string(field) == r.null {
		if sawQuote && r.forceNull[column] || !sawQuote && !r.forceNotNull[column] {
			field = nil
		}
	}
	r.fields = append(r.fields, field)
}

func (l *Layout) appendCSV(out, field []byte, force bool) []byte {
	special := func(c byte) bool { return c == l.delimiter || c == l.quote || c == '\n' || c == '\r' }
	looksLikeEnd := len(l.columns) == 1 && string(field) == `\.`
	if !force && string(field) != l.null && !looksLikeEnd && !slices.ContainsFunc(field, special) {
		return append(out, field...)
	}
	out = append(out, l.quote)
	for _, c := range field {
		if c == l.quote || c == l.escape {
			out = append(out, l.escape)
		}
		out = append(out, c)
	}
	return append(out, l.quote)
}
