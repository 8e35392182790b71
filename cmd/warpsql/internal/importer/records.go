package importer

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// maxRecordSize bounds one record, in bytes. An unclosed quote reaches it first.
const maxRecordSize = 64 << 20

// lineError is a fault of the file.
func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
}

// detectEncoding returns the encoding that a file's first bytes show, or else the
// named one, or else nil for UTF-8; and the size of the byte-order mark.
func detectEncoding(start []byte, name string) (encoding.Encoding, int, error) {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	for _, marked := range []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xef\xbb\xbf", nil},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", little},
		{"\xfe\xff", big},
	} {
		if bytes.HasPrefix(start, []byte(marked.mark)) {
			return marked.encoding, len(marked.mark), nil
		}
	}
	switch {
	case bytes.HasPrefix(start, []byte("PK\x03\x04")), bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")):
		return nil, 0, errors.New("this is a spreadsheet or an archive: save its table as CSV")
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return nil, 0, errors.New("this file is compressed: unpack it first")
	case name != "":
		named, err := htmlindex.Get(name)
		if err != nil {
			return nil, 0, fmt.Errorf("unknown encoding %q: try windows-1252, windows-1251, shift_jis, gbk or euc-kr", name)
		}
		return named, 0, nil
	case len(start) >= 4 && start[1] == 0 && start[3] == 0: // ASCII text in UTF-16
		return little, 0, nil
	case len(start) >= 4 && start[0] == 0 && start[2] == 0:
		return big, 0, nil
	}
	return nil, 0, nil
}

type field struct {
	text   string
	quoted bool
}

// recordReader splits a file into records. It differs from encoding/csv in that
// it reports which fields were quoted, takes a lone CR for a line's end, and
// drops the spaces around a field.
type recordReader struct {
	input     *bufio.Reader
	delimiter byte
	decoded   bool // so U+FFFD marks bytes that the encoding does not have
	line      int  // of the next byte
	buffer    []byte
	fields    []field
}

func newRecordReader(file io.Reader, encodingName string, delimiter byte) (*recordReader, error) {
	input := bufio.NewReader(file)
	start, _ := input.Peek(4) // A read error comes back with the first record.
	detected, markSize, err := detectEncoding(start, encodingName)
	if err != nil {
		return nil, err
	}
	if _, err := input.Discard(markSize); err != nil {
		return nil, err
	}
	if detected != nil {
		input = bufio.NewReader(transform.NewReader(input, detected.NewDecoder()))
	}
	return &recordReader{input: input, delimiter: delimiter, decoded: detected != nil, line: 1}, nil
}

// nextByte returns any kind of line end as '\n'.
func (r *recordReader) nextByte() (byte, error) {
	b, err := r.input.ReadByte()
	if b == '\r' {
		r.skip('\n')
		b = '\n'
	}
	if b == '\n' {
		r.line++
	}
	return b, err
}

func (r *recordReader) skip(b byte) bool {
	next, err := r.input.Peek(1)
	if err != nil || next[0] != b {
		return false
	}
	_, err = r.input.Discard(1)
	return err == nil
}

// next returns the next record that is not blank, and its line; then io.EOF.
// The fields last until the next call.
func (r *recordReader) next() ([]field, int, error) {
	for {
		line, blank, size := r.line, true, 0
		r.fields = r.fields[:0]
		var err error
		for end := r.delimiter; end == r.delimiter && err == nil; {
			var f field
			if f, end, err = r.readField(line, maxRecordSize-size); err != nil && !errors.Is(err, io.EOF) {
				return nil, line, err
			}
			r.fields, blank, size = append(r.fields, f), blank && f.text == "", size+len(f.text)+fieldOverhead
		}
		if !blank || len(r.fields) == 1 && r.fields[0].quoted { // "" alone is a one-column file's empty text
			return r.fields, line, nil
		}
		if err != nil {
			return nil, line, err
		}
	}
}

// fieldOverhead charges each field for its memory, so that bare separators are bounded too.
const fieldOverhead = 32

// readField returns a field and the byte that ended it.
func (r *recordReader) readField(line, limit int) (f field, end byte, err error) {
	r.buffer = r.buffer[:0]
	inQuotes, leading := false, true
	for len(r.buffer) < limit {
		b, err := r.nextByte()
		switch {
		case inQuotes && errors.Is(err, io.EOF):
			return f, 0, lineError(line, "a quote is never closed")
		case err != nil || !inQuotes && (b == r.delimiter || b == '\n'):
			if f.text = string(r.buffer); !f.quoted {
				f.text = strings.TrimSpace(f.text)
			}
			if problem := r.checkText(f.text, line); problem != nil {
				err = problem
			}
			return f, b, err
		case inQuotes && b == '"' && !r.skip('"'):
			inQuotes = false
		case !inQuotes && (b == ' ' || b == '\t') && (leading || f.quoted):
		case leading && b == '"':
			inQuotes, leading, f.quoted = true, false, true
		case !inQuotes && f.quoted:
			return f, 0, lineError(r.line, `text follows the closing quote of %.40q: write a quote inside a field as ""`, r.buffer)
		default:
			r.buffer, leading = append(r.buffer, b), false
		}
	}
	return f, 0, lineError(line, "the record is larger than %d MiB: is a quote left open?", maxRecordSize>>20)
}

// errEncoding marks text that is not in the file's encoding.
var errEncoding = errors.New("--encoding")

func (r *recordReader) checkText(text string, line int) error {
	switch {
	case strings.IndexByte(text, 0) >= 0:
		return lineError(line, "%.40q holds a NUL character, which SQL text cannot", text)
	case r.decoded && strings.ContainsRune(text, utf8.RuneError):
		return fmt.Errorf("line %d: %.40q has bytes that are not in the file's encoding: check %w", line, text, errEncoding)
	case !utf8.ValidString(text):
		western, _ := charmap.Windows1252.NewDecoder().String(text) // It replaces what it cannot read.
		return fmt.Errorf("line %d: the text is not UTF-8. If it should read %.40q, give %w windows-1252; otherwise name the file's code page",
			line, western, errEncoding)
	}
	return nil
}
