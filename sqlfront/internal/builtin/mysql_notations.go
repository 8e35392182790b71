package builtin

import (
	"encoding/binary"
	"math/bits"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// defineMySQLNotations defines the functions that write numbers, characters and addresses another way.
func defineMySQLNotations() {
	mysql("conv(text, int8, int8) text", func(_ *Context, args []datum) (datum, error) {
		if converted, ok := convertBase(args[0].Text(), args[1].Int(), args[2].Int()); ok {
			return types.NewText(converted), nil
		}
		return null, nil
	})
	mysql("oct(numeric) text", pure1(func(n numeric.Number) string { return strconv.FormatUint(toBits(n), 8) }))
	mysql("bit_count(numeric) int8", pure1(func(n numeric.Number) int { return bits.OnesCount64(toBits(n)) }))

	mysql("enum_rank(text, text...) int4", func(_ *Context, args []datum) (datum, error) {
		isLabel := func(label datum) bool { return strings.EqualFold(label.Text(), args[0].Text()) }
		return types.NewInt(int64(slices.IndexFunc(args[1:], isLabel) + 1)), nil
	})
	mysql("char(int8...) text nonstrict", func(_ *Context, codes []datum) (datum, error) {
		var text []byte
		for _, code := range codes {
			if !code.IsNull() {
				encoded := binary.BigEndian.AppendUint32(nil, uint32(code.Int()))
				text = append(text, encoded[min(bits.LeadingZeros32(uint32(code.Int()))/8, 3):]...)
			}
		}
		return types.NewText(string(text)), types.CheckText(string(text))
	})
	mysql("ord(text) int8", pure1(func(text string) (code int64) {
		_, size := utf8.DecodeRuneInString(text)
		for _, b := range []byte(text[:size]) {
			code = code<<8 | int64(b)
		}
		return code
	}))
	mysql("quote(text) text nonstrict", func(_ *Context, args []datum) (datum, error) {
		if args[0].IsNull() {
			return types.NewText("NULL"), nil
		}
		return types.NewText("'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\x1a", `\Z`).Replace(args[0].Text()) + "'"), nil
	})

	mysql("inet_aton(text) int8", orNull1(func(text string) (int64, bool) {
		address, err := netip.ParseAddr(text)
		if err != nil || !address.Is4() {
			return 0, false
		}
		return int64(binary.BigEndian.Uint32(address.AsSlice())), true
	}))
	mysql("inet_ntoa(int8) text", orNull1(func(n int64) (string, bool) {
		address, _ := netip.AddrFromSlice(binary.BigEndian.AppendUint32(nil, uint32(n)))
		return address.String(), n == int64(uint32(n))
	}))
	mysql("inet6_aton(text) bytea", orNull1(func(text string) ([]byte, bool) {
		address, err := netip.ParseAddr(text)
		return address.AsSlice(), err == nil
	}))
	mysql("inet6_ntoa(bytea) text", orNull1(func(data []byte) (string, bool) {
		address, ok := netip.AddrFromSlice(data)
		return address.String(), ok
	}))
}

// convertBase reads as many digits as there are, into 64 bits. A negative base is a signed one.
func convertBase(text string, from, to int64) (string, bool) {
	const digits = "0123456789abcdefghijklmnopqrstuvwxyz"
	inRange := func(base int64) bool { return base >= 2 && base <= int64(len(digits)) }
	signed := to < 0
	if from, to = max(from, -from), max(to, -to); text == "" || !inRange(from) || !inRange(to) {
		return "", false
	}
	text, negative := strings.CutPrefix(strings.ToLower(strings.TrimSpace(text)), "-")
	rest := strings.TrimLeft(text, digits[:from])
	n, _ := strconv.ParseUint(text[:len(text)-len(rest)], int(from), 64) // 0 for none, and the largest for too many
	if negative {
		n = -n
	}
	if signed {
		return strings.ToUpper(strconv.FormatInt(int64(n), int(to))), true
	}
	return strings.ToUpper(strconv.FormatUint(n, int(to))), true
}
