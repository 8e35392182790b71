package builtin

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineMySQLStrings() {
	mysql("concat(text...) text", func(_ *Context, args []datum) (datum, error) { return joinTexts("", args) })
	mysql("concat_ws(text, text...) text nonstrict", func(_ *Context, args []datum) (datum, error) {
		if args[0].IsNull() {
			return null, nil
		}
		return joinTexts(args[0].Text(), args[1:])
	})
	mysql("substring(text, int8, int8 = 2147483647) text", pure3(mysqlSubstring))
	mysql("left(text, int8) text", pure2(func(text string, length int) string { return mysqlSubstring(text, 1, length) }))
	mysql("right(text, int8) text", pure2(func(text string, length int) string {
		return mysqlSubstring(text, -min(length, utf8.RuneCountInString(text)), length)
	}))
	mysql("substring_index(text, text, int8) text", pure3(substringIndex))
	mysql("locate(text, text, int8 = 1) int8", mysqlLocate)
	mysql("insert(text, int8, int8, text) text", mysqlInsert)
	mysql("trim(text, text, text) text", pure3(mysqlTrim))
	mysql("strcmp(text, text) int4", func(call Call) Binary {
		t := types.Text.WithCaseInsensitive(call.caseInsensitive())
		return pure2(func(a, b datum) int { return max(-1, min(t.Compare(a, b), 1)) })
	})
	mysql("field(anycompatible, anycompatible...) int4 nonstrict", func(call Call) Nary {
		return func(_ *Context, args []datum) (datum, error) {
			equal := func(d datum) bool { return !d.IsNull() && call.Args[0].Compare(args[0], d) == 0 }
			return newInt(slices.IndexFunc(args[1:], equal) + 1), nil
		}
	})
	mysql("elt(int8, text...) text nonstrict", func(_ *Context, args []datum) (datum, error) {
		if n := args[0].Int(); n >= 1 && n < int64(len(args)) {
			return args[n], nil
		}
		return null, nil
	})
	mysql("find_in_set(text, text) int4", func(call Call) Binary {
		t := types.Text.WithCaseInsensitive(call.caseInsensitive())
		return pure2(func(sought datum, set string) int {
			equal := func(member string) bool { return set != "" && t.Compare(sought, types.NewText(member)) == 0 }
			return slices.IndexFunc(strings.Split(set, ","), equal) + 1
		})
	})
	mysql("enum(text, text...) text", mysqlEnum)
	mysql("format(numeric, int8) text", pure2(groupThousands))
	mysql("uuid() text volatile", func(*Context, []datum) (datum, error) {
		id, err := uuid.NewRandom()
		return types.NewText(id.String()), err
	})
}

func joinTexts(separator string, parts []datum) (datum, error) {
	var joined []byte
	first := true
	for _, part := range parts {
		if part.IsNull() {
			continue
		}
		if !first {
			joined = append(joined, separator...)
		}
		joined, first = append(joined, part.Text()...), false
		if err := types.CheckSize(len(joined)); err != nil {
			return null, err
		}
	}
	return types.NewText(string(joined)), nil
}

// mysqlSubstring counts a negative start from the end.
func mysqlSubstring(text string, start, length int) string {
	runes := []rune(text)
	if start < 0 {
		start += len(runes) + 1
	}
	if start < 1 || start > len(runes) || length < 1 {
		return ""
	}
	runes = runes[start-1:]
	return string(runes[:min(length, len(runes))])
}

func substringIndex(text, delimiter string, count int) string {
	if delimiter == "" {
		return ""
	}
	parts := strings.Split(text, delimiter)
	if count >= 0 {
		return strings.Join(parts[:min(count, len(parts))], delimiter)
	}
	return strings.Join(parts[max(len(parts)+count, 0):], delimiter)
}

func mysqlLocate(call Call) Nary {
	return pure3(func(sought, text string, start int) int {
		if call.caseInsensitive() {
			sought, text = types.Fold(sought), types.Fold(text)
		}
		runes := []rune(text)
		if start < 1 || start > len(runes)+1 {
			return 0
		}
		before, _, found := strings.Cut(string(runes[start-1:]), sought)
		if !found {
			return 0
		}
		return start + utf8.RuneCountInString(before)
	})
}

func mysqlInsert(_ *Context, args []datum) (datum, error) {
	runes, start, length := []rune(args[0].Text()), int(args[1].Int()), int(args[2].Int())
	if start < 1 || start > len(runes) {
		return args[0], nil
	}
	rest := runes[start-1:]
	if length < 0 || length > len(rest) {
		length = len(rest)
	}
	return checkedText(string(runes[:start-1]) + args[3].Text() + string(rest[length:]))
}

// mysqlTrim removes repetitions of a whole string from the side "LEADING", "TRAILING" or "BOTH".
func mysqlTrim(text, removed, side string) string {
	for removed != "" && side != "TRAILING" && strings.HasPrefix(text, removed) {
		text = text[len(removed):]
	}
	for removed != "" && side != "LEADING" && strings.HasSuffix(text, removed) {
		text = text[:len(text)-len(removed)]
	}
	return text
}

// mysqlEnum finds the label that a value gives in any case, or by its number. It
// leaves any other value for the column's check to refuse.
func mysqlEnum(_ *Context, args []datum) (datum, error) {
	value, labels := strings.TrimRight(args[0].Text(), " "), args[1:]
	if i := slices.IndexFunc(labels, func(label datum) bool { return strings.EqualFold(label.Text(), value) }); i >= 0 {
		return labels[i], nil
	}
	if n, err := strconv.Atoi(value); err == nil && n >= 1 && n <= len(labels) {
		return labels[n-1], nil
	}
	return args[0], nil
}

func groupThousands(n numeric.Number, digits int) string {
	text := n.Round(max(0, min(digits, mysqlMaxScale))).String()
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func defineMySQLBytes() {
	mysql("length(bytea) int8", pure1(func(data []byte) int { return len(data) }))
	mysql("hex(bytea) text", pure1(func(data []byte) string { return strings.ToUpper(hex.EncodeToString(data)) }))
	mysql("hex(numeric) text", pure1(func(n numeric.Number) string { return strings.ToUpper(strconv.FormatUint(toBits(n), 16)) }))
	mysql("bin(numeric) text", pure1(func(n numeric.Number) string { return strconv.FormatUint(toBits(n), 2) }))
	mysql("unhex(text) bytea", orNull1(func(text string) ([]byte, bool) {
		data, err := hex.DecodeString(strings.Repeat("0", len(text)%2) + text)
		return data, err == nil
	}))
	mysql("to_base64(bytea) text", pure1(func(data []byte) string {
		const lineLength = 76
		var lines []string
		for line := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, data), lineLength) {
			lines = append(lines, string(line))
		}
		return strings.Join(lines, "\n")
	}))
	mysql("from_base64(text) bytea", orNull1(func(text string) ([]byte, bool) {
		data, err := base64.StdEncoding.DecodeString(text)
		return data, err == nil
	}))
	mysql("crc32(bytea) int8", pure1(func(data []byte) int64 { return int64(crc32.ChecksumIEEE(data)) }))
	mysql("md5(bytea) text", pure1(func(data []byte) string { return hex.EncodeToString(new(md5.Sum(data))[:]) }))
	mysql("sha1(bytea) text", pure1(func(data []byte) string { return hex.EncodeToString(new(sha1.Sum(data))[:]) }))
	mysql("sha2(bytea, int8) text", orNull2(mysqlSHA2))
	mysql("uuid_to_bin(text) bytea", try1(func(text string) ([]byte, error) {
		id, err := uuid.Parse(text)
		if err != nil {
			return nil, sqlerr.New(sqlerr.InvalidTextRepresentation, "incorrect string value '%s' for function uuid_to_bin", text)
		}
		return id[:], nil
	}))
	mysql("bin_to_uuid(bytea) text", try1(func(data []byte) (string, error) {
		id, err := uuid.FromBytes(data)
		if err != nil {
			return "", sqlerr.New(sqlerr.InvalidTextRepresentation, "incorrect string value for function bin_to_uuid")
		}
		return id.String(), nil
	}))
	mysql("pad_binary(bytea, int4) bytea", pure2(func(data []byte, length int) []byte {
		const longest = 255
		return slices.Concat(data, make([]byte, max(min(length, longest)-len(data), 0)))
	}))
}

func mysqlSHA2(data []byte, bits int) (string, bool) {
	var sum []byte
	switch bits {
	case 224:
		sum = new(sha256.Sum224(data))[:]
	case 0, 256:
		sum = new(sha256.Sum256(data))[:]
	case 384:
		sum = new(sha512.Sum384(data))[:]
	case 512:
		sum = new(sha512.Sum512(data))[:]
	}
	return hex.EncodeToString(sum), sum != nil
}
