// Package jsontext reads JSON text as PostgreSQL does: into a document for
// jsonb, or in place for json, which keeps the text as it was written.
package jsontext

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// MaxDepth bounds how deeply arrays and objects nest. It leaves kv room to wrap a document.
const MaxDepth = kv.MaxDepth / 2

// TooDeep is the error for nesting beyond MaxDepth.
func TooDeep() error {
	return sqlerr.New(sqlerr.StatementTooComplex, "stack depth limit exceeded").
		WithDetail("JSON may be nested at most %d levels deep.", MaxDepth)
}

// maxMembers bounds the elements and members that one reading keeps, each of which takes
// far more memory than its text.
const maxMembers = 1 << 23

const whitespace = " \t\n\r"

type parser struct {
	rest  string
	build bool // false only checks the syntax
	kept  int
}

// Validate checks that text is one JSON value.
func Validate(text string) error {
	_, err := (&parser{rest: text}).document()
	return err
}

// Parse returns the root of the document that text holds.
func Parse(text string) (kv.Value, error) {
	if err := reserveMembers(text); err != nil {
		return kv.Value{}, err
	}
	return (&parser{rest: text, build: true}).document()
}

// reserveMembers asks for the memory that text takes once it is split up, which can be many times its length.
func reserveMembers(text string) error {
	const bytesPerMember = 128
	if len(text) < memory.Small {
		return nil
	}
	return memory.Reserve(len(text) + bytesPerMember*(strings.Count(text, ",")+strings.Count(text, "[")+strings.Count(text, "{")))
}

// Member is an array's element or an object's member, with its value as written.
type Member struct{ Key, Text string }

// KindOf returns the kind of the value that valid JSON text holds.
func KindOf(text string) kv.Kind {
	switch strings.TrimLeft(text, whitespace)[0] {
	case '{':
		return kv.KindMap
	case '[':
		return kv.KindList
	case '"':
		return kv.KindString
	case 't', 'f':
		return kv.KindBool
	case 'n':
		return kv.KindNull
	}
	return kv.KindDecimal
}

// KindName returns JSON's word for a kind of value.
func KindName(kind kv.Kind) string {
	switch kind {
	case kv.KindDecimal:
		return "number"
	case kv.KindList:
		return "array"
	case kv.KindMap:
		return "object"
	}
	return kind.String()
}

// Members splits an array or an object, keeping duplicates. A scalar has none.
func Members(text string) ([]Member, error) {
	p := parser{rest: text}
	isObject := p.skip("{")
	if !isObject && !p.skip("[") {
		return nil, nil
	}
	if err := reserveMembers(text); err != nil {
		return nil, err
	}
	var members []Member
	err := p.members(isObject, true, func(key string) error {
		p.skip("")
		start := p.rest
		_, err := p.value(1)
		members = append(members, Member{Key: key, Text: start[:len(start)-len(p.rest)]})
		return err
	})
	return members, err
}

func invalid(format string, args ...any) error {
	return sqlerr.New(sqlerr.InvalidTextRepresentation, "invalid input syntax for type json").WithDetail(format, args...)
}

// skip passes white space, then token if it is next.
func (p *parser) skip(token string) (found bool) {
	if p.rest != "" && p.rest[0] <= ' ' {
		p.rest = strings.TrimLeft(p.rest, whitespace)
	}
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

// word returns the text up to the next punctuation or space.
func (p *parser) word() string {
	if end := strings.IndexAny(p.rest, `{}[],:"`+whitespace); end >= 0 {
		return p.rest[:end]
	}
	return p.rest
}

func (p *parser) expected(what string) error {
	if p.rest == "" {
		return invalid("The input string ended unexpectedly.")
	}
	return invalid(`Expected %s, but found "%.40s".`, what, p.rest[:max(len(p.word()), 1)])
}

func (p *parser) document() (kv.Value, error) {
	root, err := p.value(0)
	if p.skip(""); err == nil && p.rest != "" {
		err = p.expected("end of input")
	}
	return root, err
}

func (p *parser) value(depth int) (kv.Value, error) {
	switch {
	case p.skip("{"):
		return p.container(true, depth+1)
	case p.skip("["):
		return p.container(false, depth+1)
	case p.skip(`"`):
		text, err := p.string(p.build)
		return kv.String(text), err
	}
	word := p.word()
	if word == "" {
		return kv.Value{}, p.expected("JSON value")
	}
	p.rest = p.rest[len(word):]
	switch {
	case word == "true" || word == "false":
		return kv.Bool(word == "true"), nil
	case word != "null" && !IsNumber(word):
		return kv.Value{}, invalid(`Token "%.40s" is invalid.`, word)
	case word == "null" || !p.build:
		return kv.Value{}, nil
	}
	number, err := numeric.Parse(word)
	return number.Value(), err
}

// IsNumber reports whether word follows JSON's grammar for numbers.
func IsNumber(word string) bool {
	digits := func() bool {
		before := len(word)
		word = strings.TrimLeft(word, "0123456789")
		return len(word) < before
	}
	skip := func(set string) bool {
		found := word != "" && strings.IndexByte(set, word[0]) >= 0
		if found {
			word = word[1:]
		}
		return found
	}
	if skip("-"); !skip("0") && !digits() || skip(".") && !digits() {
		return false
	}
	if skip("eE") {
		if skip("+-"); !digits() {
			return false
		}
	}
	return word == ""
}

func (p *parser) container(isObject bool, depth int) (kv.Value, error) {
	if depth > MaxDepth {
		return kv.Value{}, TooDeep()
	}
	var entries []kv.Entry
	var elements []kv.Value
	err := p.members(isObject, p.build, func(key string) error {
		value, err := p.value(depth)
		if p.build && isObject {
			entries = append(memory.Grow(entries, 1), kv.Entry{Key: key, Value: value})
		} else if p.build {
			elements = append(memory.Grow(elements, 1), value)
		}
		return err
	})
	switch {
	case err != nil || !p.build:
		return kv.Value{}, err
	case isObject:
		return kv.Map(entries...), nil
	}
	return kv.List(elements...), nil
}

// members reads up to a container's end, calling readValue before each value.
// Unless the caller keeps them, it does not decode the keys.
func (p *parser) members(isObject, keeps bool, readValue func(key string) error) error {
	closing := "]"
	if isObject {
		closing = "}"
	}
	for first := true; !p.skip(closing); first = false {
		if !first && !p.skip(",") {
			return p.expected(`"," or "` + closing + `"`)
		}
		if keeps {
			if p.kept++; p.kept > maxMembers {
				return sqlerr.New(sqlerr.ProgramLimitExceeded, "JSON value has more than the limit of %d elements and members", maxMembers)
			}
		}
		var key string
		var err error
		if isObject {
			key, err = p.key(keeps)
		}
		if err == nil {
			err = readValue(key)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) key(decode bool) (string, error) {
	if !p.skip(`"`) {
		return "", p.expected("string")
	}
	key, err := p.string(decode)
	if err == nil && !p.skip(":") {
		err = p.expected(`":"`)
	}
	return key, err
}

// string reads what follows an opening quote. Unless it must decode them, it
// lets escapes stand for characters that text cannot hold.
func (p *parser) string(decode bool) (string, error) {
	var decoded []byte
	for {
		end := 0
		for end < len(p.rest) && p.rest[end] >= ' ' && p.rest[end] != '"' && p.rest[end] != '\\' {
			end++
		}
		if end == len(p.rest) {
			return "", invalid("The input string ended unexpectedly.")
		}
		plain, stop := p.rest[:end], p.rest[end]
		p.rest = p.rest[end+1:]
		switch {
		case stop < ' ':
			return "", invalid("Character with value 0x%02x must be escaped.", stop)
		case stop == '"' && decoded == nil:
			return plain, nil
		case stop == '"':
			return string(append(decoded, plain...)), nil
		}
		r, err := p.escape(decode)
		if err != nil {
			return "", err
		}
		decoded = utf8.AppendRune(append(decoded, plain...), r)
	}
}

func (p *parser) escape(decode bool) (rune, error) {
	if p.rest == "" {
		return 0, p.expected("an escape")
	}
	letter := p.rest[0]
	p.rest = p.rest[1:]
	if i := strings.IndexByte(`"\/bfnrt`, letter); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i]), nil
	}
	if letter != 'u' {
		return 0, invalid(`Escape sequence "\%c" is invalid.`, letter)
	}
	r, err := p.codeUnit()
	switch {
	case err != nil || !decode:
		return r, err
	case r == 0:
		return 0, sqlerr.New(sqlerr.UntranslatableCharacter, "unsupported Unicode escape sequence").
			WithDetail(`\u0000 cannot be converted to text.`)
	case !utf16.IsSurrogate(r):
		return r, nil
	}
	var low rune
	if rest, paired := strings.CutPrefix(p.rest, `\u`); paired {
		p.rest = rest
		low, err = p.codeUnit()
	}
	if r = utf16.DecodeRune(r, low); err == nil && r == utf8.RuneError {
		err = invalid("Unicode low surrogate must follow a high surrogate.")
	}
	return r, err
}

func (p *parser) codeUnit() (rune, error) {
	const digits = 4
	unit, err := strconv.ParseUint(p.rest[:min(digits, len(p.rest))], 16, 16)
	if err != nil || len(p.rest) < digits {
		return 0, invalid(`"\u" must be followed by four hexadecimal digits.`)
	}
	p.rest = p.rest[digits:]
	return rune(unit), nil
}
