package settings

import (
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// parser checks a setting's text, stores in v what the engine acts on, and
// returns what SHOW is to print.
type parser func(v *Values, name, text string) (string, error)

func invalid(name, text string) *sqlerr.Error {
	return sqlerr.New(sqlerr.InvalidParameterValue, "invalid value for parameter %q: %q", name, text)
}

func unsupported(name, text string) error { return sqlerr.Unsupported("setting %s to %q", name, text) }

func anyText(_ *Values, _, text string) (string, error) { return text, nil }

// only refuses the valid values that WarpSQL would not honour.
func only(parse parser, supported ...string) parser {
	return func(v *Values, name, text string) (string, error) {
		shown, err := parse(v, name, text)
		if err == nil && !slices.Contains(supported, shown) {
			err = unsupported(name, text)
		}
		return shown, err
	}
}

func replicationRole(v *Values, name, text string) (string, error) {
	shown, err := oneOf("origin", "replica", "local")(v, name, text)
	v.Replica = shown == "replica"
	return shown, err
}

func oneOf(choices ...string) parser {
	return func(_ *Values, name, text string) (string, error) {
		i, err := choose(name, text, choices...)
		return choices[i], err
	}
}

func choose(name, text string, choices ...string) (int, error) {
	if i := slices.Index(choices, strings.ToLower(text)); i >= 0 {
		return i, nil
	}
	return 0, invalid(name, text).WithHint("Available values: %s.", strings.Join(choices, ", "))
}

// ParseBool reads the value of a Boolean setting or option.
func ParseBool(name, text string) (bool, error) {
	word := strings.ToLower(text)
	abbreviates := func(whole string) bool { return word != "" && strings.HasPrefix(whole, word) }
	switch {
	case word == "on" || word == "1" || abbreviates("true") || abbreviates("yes"):
		return true, nil
	case word == "off" || word == "of" || word == "0" || abbreviates("false") || abbreviates("no"):
		return false, nil
	}
	return false, sqlerr.New(sqlerr.InvalidParameterValue, "parameter %q requires a Boolean value", name)
}

// FormatBool writes a Boolean as SHOW does.
func FormatBool(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func boolean(store func(*Values, bool)) parser {
	return func(v *Values, name, text string) (string, error) {
		on, err := ParseBool(name, text)
		if store != nil {
			store(v, on)
		}
		return FormatBool(on), err
	}
}

func role(v *Values, _, text string) (string, error) {
	v.Role = strings.Clone(text)
	return text, nil
}

func isolation(_ *Values, name, text string) (string, error) {
	_, err := choose(name, text, "serializable", "repeatable read", "read committed", "read uncommitted")
	return "serializable", err
}

func byteaOutput(v *Values, name, text string) (string, error) {
	shown, err := oneOf("escape", "hex")(v, name, text)
	v.EscapeBytea = shown == "escape"
	return shown, err
}

func intervalStyle(v *Values, name, text string) (string, error) {
	names := []string{
		datetime.StylePostgres: "postgres", datetime.StylePostgresVerbose: "postgres_verbose",
		datetime.StyleSQLStandard: "sql_standard", datetime.StyleISO8601: "iso_8601",
	}
	style, err := choose(name, text, names...)
	v.IntervalStyle = datetime.IntervalStyle(style)
	return names[style], err
}

func clientMessages(v *Values, name, text string) (string, error) {
	levels := []string{"debug5", "debug4", "debug3", "debug2", "debug1", "debug", "log", "info", "notice", "warning", "error", "fatal", "panic"}
	level, err := choose(name, text, levels...)
	v.Notices = level <= slices.Index(levels, "notice")
	v.Warnings = level <= slices.Index(levels, "warning")
	return levels[level], err
}

// clientEncoding accepts the two encodings that need no conversion.
func clientEncoding(_ *Values, name, text string) (string, error) {
	switch strings.NewReplacer("-", "", "_", "", "'", "").Replace(strings.ToUpper(text)) {
	case "UTF8", "UNICODE":
		return "UTF8", nil
	case "SQLASCII":
		return "SQL_ASCII", nil
	}
	return "", unsupported(name, text)
}

func dateStyle(_ *Values, name, text string) (string, error) {
	for word := range strings.SplitSeq(strings.ToLower(text), ",") {
		switch strings.TrimSpace(word) {
		case "iso", "mdy", "us", "noneuro", "noneuropean", "default":
		case "sql", "postgres", "german", "dmy", "ymd", "euro", "european":
			return "", unsupported(name, text)
		default:
			return "", invalid(name, text)
		}
	}
	return "ISO, MDY", nil
}

// floatDigits accepts the values that ask for the shortest exact form.
func floatDigits(_ *Values, name, text string) (string, error) {
	digits, err := strconv.Atoi(text)
	switch {
	case err != nil || digits < -15 || digits > 3:
		return "", invalid(name, text)
	case digits < 1:
		return "", unsupported(name, text)
	}
	return strconv.Itoa(digits), nil
}

// locale accepts those whose messages and formats are the C locale's.
func locale(_ *Values, name, text string) (string, error) {
	if language, _, _ := strings.Cut(text, "."); !slices.Contains([]string{"", "C", "POSIX", "en_US"}, language) {
		return "", unsupported(name, text)
	}
	return text, nil
}

func timeZone(v *Values, name, text string) (_ string, err error) {
	if v.Location, err = datetime.LoadZone(text); err != nil {
		return "", invalid(name, text)
	}
	return v.Location.String(), nil
}

func searchPath(v *Values, name, text string) (string, error) {
	v.SearchPath = nil
	for rest := strings.TrimSpace(text); rest != ""; {
		schema, after, ok := cutName(rest)
		after = strings.TrimSpace(after)
		next, more := strings.CutPrefix(after, ",")
		rest = strings.TrimSpace(next)
		if !ok || more != (rest != "") {
			return "", invalid(name, text).WithDetail("List syntax is invalid.")
		}
		v.SearchPath = append(v.SearchPath, schema)
	}
	return text, nil
}

// cutName reads a name, quoted or not, from the start of a list.
func cutName(list string) (name, rest string, ok bool) {
	if list[0] != '"' {
		end := strings.IndexAny(list+",", ", \t\r\n")
		return strings.ToLower(list[:end]), list[end:], end > 0
	}
	for rest = list; ; name += `"` {
		var part string
		part, rest, ok = strings.Cut(rest[1:], `"`)
		if name += part; !ok || !strings.HasPrefix(rest, `"`) {
			return name, rest, ok
		}
	}
}
