package shell

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant"
)

// splitter gathers lines into statements, with the database's own scanner.
type splitter struct{ text strings.Builder }

type token struct {
	text string
	end  int
}

// scan returns text's tokens without its comments, and false if a string or a comment is still open.
// Text that the scanner refuses for another reason has no tokens.
func scan(text string) (tokens []token, closed bool) {
	result, err := oliphant.Scan(text)
	if err != nil {
		return nil, !strings.Contains(err.Error(), "unterminated")
	}
	for _, t := range result.Tokens {
		if word := text[t.Start:t.End]; !strings.HasPrefix(word, "--") && !strings.HasPrefix(word, "/*") {
			tokens = append(tokens, token{text: word, end: int(t.End)})
		}
	}
	return tokens, true
}

// idle reports whether no statement has begun.
func (s *splitter) idle() bool {
	tokens, closed := scan(s.text.String())
	return closed && len(tokens) == 0
}

// flush returns and forgets what has been gathered.
func (s *splitter) flush() string {
	defer s.text.Reset()
	return s.text.String()
}

// add takes a line, and returns the statements that it completes.
func (s *splitter) add(line string) (statements []string) {
	if s.text.WriteString(line); !strings.Contains(line, ";") {
		return nil
	}
	tokens, closed := scan(s.text.String())
	if !closed {
		return nil
	}
	text, start := s.flush(), 0
	if tokens == nil { // a comment, or an error for the database to report
		return []string{text}
	}
	for _, t := range tokens {
		if t.text == ";" {
			statements, start = append(statements, text[start:t.end]), t.end
		}
	}
	s.text.WriteString(text[start:])
	return statements
}

type direction uint8

const (
	notCopy direction = iota
	copyIn
	copyOut
	copyAmongOthers
)

// copyDirection tells whether text is, or holds, a COPY whose other end is this program.
func copyDirection(text string) direction {
	var directions []direction
	for tokens, _ := scan(text); len(tokens) > 0; {
		end := slices.IndexFunc(tokens, func(t token) bool { return t.text == ";" })
		if end < 0 {
			end = len(tokens)
		}
		if end > 0 {
			directions = append(directions, directionOf(tokens[:end]))
		}
		tokens = tokens[min(end+1, len(tokens)):]
	}
	switch {
	case len(directions) == 1:
		return directions[0]
	case slices.Contains(directions, copyIn), slices.Contains(directions, copyOut):
		return copyAmongOthers
	}
	return notCopy
}

func directionOf(tokens []token) direction {
	if !strings.EqualFold(tokens[0].text, "copy") {
		return notCopy
	}
	for i := 2; i < len(tokens); i++ {
		switch strings.ToLower(tokens[i-1].text + " " + tokens[i].text) {
		case "from stdin":
			return copyIn
		case "to stdout":
			return copyOut
		}
	}
	return notCopy
}
