// Package copyformat reads and writes the data of COPY: text, CSV and binary.
// It splits and joins fields, and knows nothing of their types.
package copyformat

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Format is one of COPY's formats.
type Format uint8

// The formats.
const (
	Text Format = iota
	CSV
	Binary
)

// Option is one item of COPY's option list, as written.
type Option struct {
	Name, Value string
	// Columns is the argument of a FORCE option; All stands for *.
	Columns []string
	All     bool
}

// Layout says how a COPY's data is laid out.
type Layout struct {
	Format Format

	columns                  []string
	delimiter, quote, escape byte
	null                     string
	header, matchHeader      bool
	// These parallel columns.
	forceQuote, forceNotNull, forceNull []bool
}

// NewLayout checks the options of a COPY of the given columns.
func NewLayout(options []Option, columns []string, from bool) (*Layout, error) {
	given := map[string]Option{}
	for _, option := range options {
		if _, repeated := given[option.Name]; repeated {
			return nil, sqlerr.New(sqlerr.SyntaxError, "conflicting or redundant options")
		}
		given[option.Name] = option
	}
	l := &Layout{
		columns: columns, delimiter: '\t', null: `\N`, quote: '"',
		forceQuote: make([]bool, len(columns)), forceNotNull: make([]bool, len(columns)), forceNull: make([]bool, len(columns)),
	}
	if format, ok := given["format"]; ok {
		index := slices.Index([]string{"text", "csv", "binary"}, format.Value)
		if index < 0 {
			return nil, sqlerr.New(sqlerr.InvalidParameterValue, "COPY format %q not recognized", format.Value)
		}
		if l.Format = Format(index); l.Format == CSV {
			l.delimiter, l.null = ',', ""
		}
	}
	for _, option := range options {
		if err := l.apply(option, from); err != nil {
			return nil, err
		}
	}
	if _, ok := given["escape"]; !ok {
		l.escape = l.quote
	}
	return l, l.checkCharacters()
}

func (l *Layout) apply(option Option, from bool) error {
	switch name := option.Name; {
	case l.Format == Binary && (name == "delimiter" || name == "null"):
		return sqlerr.New(sqlerr.SyntaxError, "cannot specify %s in BINARY mode", strings.ToUpper(name))
	case l.Format != CSV && (name == "quote" || name == "escape" || strings.HasPrefix(name, "force_")):
		return sqlerr.New(sqlerr.FeatureNotSupported, "COPY %s available only in CSV mode", name)
	case name == "force_quote" && from, (name == "force_null" || name == "force_not_null") && !from:
		return sqlerr.New(sqlerr.FeatureNotSupported, "COPY %s is not available in this direction", name)
	}
	switch option.Name {
	case "format", "freeze": // There are no row versions to freeze.
		return nil
	case "null":
		l.null = option.Value
		return nil
	case "delimiter":
		return setCharacter(&l.delimiter, option)
	case "quote":
		return setCharacter(&l.quote, option)
	case "escape":
		return setCharacter(&l.escape, option)
	case "header":
		return l.setHeader(strings.ToLower(option.Value), from)
	case "force_quote":
		return l.force(l.forceQuote, option)
	case "force_not_null":
		return l.force(l.forceNotNull, option)
	case "force_null":
		return l.force(l.forceNull, option)
	case "encoding":
		if name := strings.ToLower(option.Value); name != "utf8" && name != "utf-8" && name != "unicode" {
			return sqlerr.Unsupported("COPY in the encoding %q", option.Value)
		}
		return nil
	}
	return sqlerr.New(sqlerr.SyntaxError, "option %q not recognized", option.Name)
}

func setCharacter(character *byte, option Option) error {
	if len(option.Value) != 1 {
		return sqlerr.New(sqlerr.FeatureNotSupported, "COPY %s must be a single one-byte character", option.Name)
	}
	*character = option.Value[0]
	return nil
}

func (l *Layout) setHeader(value string, from bool) error {
	switch value {
	case "false", "off", "0":
		return nil
	case "", "true", "on", "1":
	case "match":
		if l.matchHeader = true; !from {
			return sqlerr.New(sqlerr.FeatureNotSupported, `cannot use "match" with HEADER in COPY TO`)
		}
	default:
		return sqlerr.New(sqlerr.SyntaxError, `header requires a Boolean value or "match"`)
	}
	if l.header = true; l.Format == Binary {
		return sqlerr.New(sqlerr.FeatureNotSupported, "cannot specify HEADER in BINARY mode")
	}
	return nil
}

func (l *Layout) force(flags []bool, option Option) error {
	for _, name := range option.Columns {
		if !slices.Contains(l.columns, name) {
			return sqlerr.New(sqlerr.InvalidColumnReference, "%s column %q not referenced by COPY", strings.ToUpper(option.Name), name)
		}
	}
	for i, name := range l.columns {
		flags[i] = option.All || slices.Contains(option.Columns, name)
	}
	return nil
}

func (l *Layout) checkCharacters() error {
	switch {
	case l.delimiter == '\n' || l.delimiter == '\r' || strings.ContainsAny(l.null, "\r\n"):
		return sqlerr.New(sqlerr.InvalidParameterValue, "COPY delimiter and null representation cannot use newline or carriage return")
	case l.Format == Text && strings.IndexByte(`\.abcdefghijklmnopqrstuvwxyz0123456789`, l.delimiter) >= 0:
		return sqlerr.New(sqlerr.InvalidParameterValue, `COPY delimiter cannot be "%c"`, l.delimiter)
	case l.Format == CSV && l.delimiter == l.quote:
		return sqlerr.New(sqlerr.InvalidParameterValue, "COPY delimiter and quote must be different")
	case strings.IndexByte(l.null, l.delimiter) >= 0:
		return sqlerr.New(sqlerr.FeatureNotSupported, "COPY delimiter must not appear in the NULL specification")
	case l.Format == CSV && strings.IndexByte(l.null, l.quote) >= 0:
		return sqlerr.New(sqlerr.FeatureNotSupported, "CSV quote character must not appear in the NULL specification")
	}
	return nil
}
