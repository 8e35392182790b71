package builtin

import (
	"cmp"
	"crypto/md5"
	"crypto/rand"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineBytes() {
	overloads("md5(T) text", pure1(func(data []byte) string { return hex.EncodeToString(digest(md5.New, data)) }), "text", "bytea")
	defineDigest("sha224", sha256.New224)
	defineDigest("sha256", sha256.New)
	defineDigest("sha384", sha512.New384)
	defineDigest("sha512", sha512.New)
	function("hashtext(text) int4", pure1(func(text []byte) int64 { return int64(int32(jenkinsHash(text, 0))) }))
	function("hashtextextended(text, int8) int8",
		pure2(func(text []byte, seed int64) int64 { return int64(jenkinsHash(text, uint64(seed))) }))
	function("hashint4(int4) int4", pure1(hashInteger))
	function("hashint8(int8) int4", pure1(hashInteger))
	// pg_proc lists these among the types' own functions.
	for _, signature := range []string{"int2send(int2)", "int4send(int4)", "int8send(int8)", "float8send(float8)", "uuid_send(uuid)", "timestamptz_send(timestamptz)"} {
		function(signature+" bytea hidden", func(call Call) Unary {
			return pure1(func(d datum) []byte { return call.Args[0].AppendBinary(nil, d) })
		})
	}
	function("gen_random_uuid() uuid volatile", randomUUID)
	function("encode(bytea, text) text", try2(encode))
	function("decode(text, text) bytea", try2(decode))
	function("convert_to(text, name) bytea", try2(convertTo))
	function("convert_from(bytea, name) text", try2(convertFrom))

	function("get_byte(bytea, int4) int4", try2(func(data []byte, i int) (int, error) { return getBits(data, i, 8) }))
	function("get_bit(bytea, int8) int4", try2(func(data []byte, i int) (int, error) { return getBits(data, i, 1) }))
	function("set_byte(bytea, int4, int4) bytea", try3(func(data []byte, i, value int) ([]byte, error) {
		return setBits(data, i, 8, value)
	}))
	function("set_bit(bytea, int8, int4) bytea", try3(func(data []byte, i, value int) ([]byte, error) {
		changed, err := setBits(data, i, 1, value)
		return changed, cmp.Or(err, checkBit(value))
	}))
	function("bit_count(bytea) int8", pure1(func(data []byte) (count int) {
		for _, b := range data {
			count += bits.OnesCount8(b)
		}
		return count
	}))
	defineBitStrings()
}

func digest(algorithm func() hash.Hash, data []byte) []byte {
	h := algorithm()
	h.Write(data)
	return h.Sum(nil)
}

func defineDigest(name string, algorithm func() hash.Hash) {
	function(name+"(bytea) bytea", pure1(func(data []byte) []byte { return digest(algorithm, data) }))
}

// jenkinsHash is Bob Jenkins's lookup3 as PostgreSQL initialises it, so that
// advisory locks keyed by hashtext get the same numbers.
func jenkinsHash(data []byte, seed uint64) uint64 {
	initial := 0x9e3779b9 + uint32(len(data)) + 3923095
	state := [3]uint32{initial, initial, initial}
	mix := func() {
		for i, rotation := range [...]int{4, 6, 8, 16, 19, 4} {
			x, y, z := &state[i%3], &state[(i+1)%3], &state[(i+2)%3]
			*x = (*x - *z) ^ bits.RotateLeft32(*z, rotation)
			*z += *y
		}
	}
	if seed != 0 {
		state[0] += uint32(seed >> 32)
		state[1] += uint32(seed)
		mix()
	}
	const blockSize = 12
	for i, b := range data {
		place := i % blockSize
		if i >= len(data)/blockSize*blockSize && place >= 8 {
			place++ // the last block leaves the third word's low byte unused
		}
		if state[place/4] += uint32(b) << (8 * (place % 4)); i%blockSize == blockSize-1 {
			mix()
		}
	}
	for i, rotation := range [...]int{14, 11, 25, 16, 4, 14, 24} {
		x, y := &state[(i+2)%3], state[(i+1)%3]
		*x = (*x ^ y) - bits.RotateLeft32(y, rotation)
	}
	return uint64(state[1])<<32 | uint64(state[2])
}

// hashInteger folds the high half in so that an integer of any width hashes alike.
func hashInteger(i int64) int64 {
	folded := uint32(i) ^ uint32(i>>32) ^ uint32(i>>63)
	return int64(int32(jenkinsHash(binary.LittleEndian.AppendUint32(nil, folded), 0)))
}

func randomUUID(*Context, []datum) (datum, error) {
	uuid := make([]byte, 16)
	_, err := rand.Read(uuid)
	uuid[6], uuid[8] = uuid[6]&0x0f|0x40, uuid[8]&0x3f|0x80 // version 4, variant 1
	return types.NewBytes(uuid), err
}

func unknownEncoding(name string) error { return invalidParameter(`unrecognized encoding: "%s"`, name) }

func encode(data []byte, encoding string) (datum, error) {
	switch lowerASCII(encoding) {
	case "hex":
		return checkedBytes(hex.AppendEncode(nil, data))
	case "escape":
		return checkedBytes(types.AppendEscapedBytes(nil, data, func(b byte) bool { return b == 0 || b >= 0x80 }))
	case "base64":
		const bytesPerLine = 57
		var text []byte
		for line := range slices.Chunk(data, bytesPerLine) {
			if text = base64.StdEncoding.AppendEncode(text, line); len(line) == bytesPerLine {
				text = append(text, '\n')
			}
		}
		return checkedBytes(text)
	}
	return null, unknownEncoding(encoding)
}

func decode(text, encoding string) (datum, error) {
	switch lowerASCII(encoding) {
	case "hex":
		return types.ParseHex(text)
	case "escape":
		return types.ParseEscapedBytes(text)
	case "base64":
		data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
		if err != nil {
			return null, invalidParameter("invalid base64 sequence")
		}
		return types.NewBytes(data), nil
	}
	return null, unknownEncoding(encoding)
}

// characterSet returns a single-byte encoding's table, or nil for one that needs no conversion.
func characterSet(name string) (*charmap.Charmap, error) {
	table, ok := map[string]*charmap.Charmap{
		"UTF8": nil, "UNICODE": nil, "SQLASCII": nil,
		"LATIN1": charmap.ISO8859_1, "ISO88591": charmap.ISO8859_1, "LATIN2": charmap.ISO8859_2, "LATIN9": charmap.ISO8859_15,
		"WIN1250": charmap.Windows1250, "WIN1251": charmap.Windows1251, "WIN1252": charmap.Windows1252,
	}[strings.NewReplacer("-", "", "_", "").Replace(upperASCII(name))]
	if !ok {
		return nil, invalidParameter(`invalid encoding name "%s"`, name)
	}
	return table, nil
}

func convertTo(text, encoding string) (string, error) {
	table, err := characterSet(encoding)
	if table == nil {
		return text, err
	}
	if text, err = table.NewEncoder().String(text); err != nil {
		return "", sqlerr.New(sqlerr.UntranslatableCharacter, `a character has no equivalent in encoding "%s"`, encoding)
	}
	return text, nil
}

func convertFrom(data, encoding string) (string, error) {
	table, err := characterSet(encoding)
	if table != nil {
		data, err = table.NewDecoder().String(data)
	}
	if err != nil {
		return "", err
	}
	return data, types.CheckText(data)
}

func checkIndex(index, count int) error {
	if index < 0 || index >= count {
		return sqlerr.New(sqlerr.ArraySubscriptError, "index %d out of valid range, 0..%d", index, count-1)
	}
	return nil
}

func checkBit(value int) error {
	if value&^1 != 0 {
		return invalidParameter("new bit must be 0 or 1")
	}
	return nil
}

// getBits returns one of data's fields of 1 or 8 bits, numbered from each byte's low end.
func getBits(data []byte, index, width int) (int, error) {
	if err := checkIndex(index, 8*len(data)/width); err != nil {
		return 0, err
	}
	return int(data[index*width/8]) >> (index * width % 8) & (1<<width - 1), nil
}

func setBits(data []byte, index, width, value int) ([]byte, error) {
	old, err := getBits(data, index, width)
	if err != nil {
		return nil, err
	}
	data = slices.Clone(data)
	data[index*width/8] ^= byte((old ^ value) << (index * width % 8))
	return data, nil
}

// defineBitStrings works on the digits 0 and 1, whose codes differ in their low bit only.
func defineBitStrings() {
	operator("||(varbit, varbit) varbit", concatenate)
	operator("&(bit, bit) bit", andBits)
	operator("|(bit, bit) bit", orBits)
	operator("#(bit, bit) bit", xorBits)
	operator("~(bit) bit", pure1(strings.NewReplacer("0", "1", "1", "0").Replace))
	operator("<<(bit, int4) bit", pure2(shiftBits))
	operator(">>(bit, int4) bit", pure2(func(digits string, n int) string { return shiftBits(digits, -n) }))
	function("bit_count(bit) int8", pure1(func(digits string) int { return strings.Count(digits, "1") }))
	function("set_bit(bit, int4, int4) bit", try3(func(digits string, i, value int) (string, error) {
		if err := cmp.Or(checkIndex(i, len(digits)), checkBit(value)); err != nil {
			return "", err
		}
		return digits[:i] + strconv.Itoa(value) + digits[i+1:], nil
	}))
	function("get_bit(bit, int4) int4", try2(func(digits string, i int) (int, error) {
		if err := checkIndex(i, len(digits)); err != nil {
			return 0, err
		}
		return int(digits[i] - '0'), nil
	}))
}

var (
	andBits = combineBits("AND", func(a, b byte) byte { return a & b })
	orBits  = combineBits("OR", func(a, b byte) byte { return a | b })
	xorBits = combineBits("XOR", func(a, b byte) byte { return a ^ b | '0' })
)

func combineBits(name string, combine func(a, b byte) byte) Binary {
	return try2(func(a, b []byte) ([]byte, error) {
		if len(a) != len(b) {
			return nil, sqlerr.New(sqlerr.StringDataLengthMismatch, "cannot %s bit strings of different sizes", name)
		}
		result := make([]byte, len(a))
		for i := range result {
			result[i] = combine(a[i], b[i])
		}
		return result, nil
	})
}

func shiftBits(digits string, left int) string {
	zeros := strings.Repeat("0", min(max(left, -left), len(digits)))
	if left < 0 {
		return zeros + digits[:len(digits)-len(zeros)]
	}
	return digits[len(zeros):] + zeros
}
