package copyformat

import (
	"bufio"
	"errors"
	"io"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxRowSize bounds one row of data, in bytes.
const maxRowSize = 256 << 20

// Reader splits COPY's data into rows of fields.
type Reader struct {
	*Layout
	input *bufio.Reader
	rows  int
	// newline is the first line's ending, which all others must share.
	newline string

	// special marks the bytes that may end a line, or change what does.
	special [256]bool

	line, memory []byte
	fields       [][]byte
}

// NewReader returns a reader of data in this layout.
func (l *Layout) NewReader(input io.Reader) *Reader {
	r := &Reader{Layout: l, input: bufio.NewReaderSize(input, 64<<10), memory: []byte{}}
	for _, c := range []byte{'\n', '\r', '\\', l.quote, l.escape} {
		r.special[c] = true
	}
	return r
}

// Line returns the number of the row that was read last, counting a header.
func (r *Reader) Line() int { return r.rows }

// Next returns a field for each column, nil for NULL, valid until the next
// call. Their encoding is for the caller to check. After the last row it returns io.EOF.
func (r *Reader) Next() ([][]byte, error) {
	if r.rows == 0 {
		if err := r.readHeader(); err != nil {
			return nil, err
		}
	}
	r.rows++
	if r.Format == Binary {
		return r.fields, r.readBinaryRow()
	}
	if err := r.readFields(); err != nil {
		return nil, err
	}
	switch {
	case len(r.columns) == 0 && len(r.line) == 0:
		return nil, nil
	case len(r.fields) > len(r.columns):
		return nil, malformed("extra data after last expected column")
	case len(r.fields) < len(r.columns):
		return nil, malformed("missing data for column %q", r.columns[len(r.fields)])
	}
	return r.fields, nil
}

func malformed(format string, args ...any) *sqlerr.Error {
	return sqlerr.New(sqlerr.BadCopyFileFormat, format, args...)
}

func rowTooLarge() error {
	return sqlerr.New(sqlerr.ProgramLimitExceeded, "a row of COPY data is larger than %d bytes", maxRowSize)
}

func (r *Reader) readHeader() error {
	if r.Format == Binary {
		return r.readBinaryHeader()
	}
	if !r.header {
		return nil
	}
	r.rows++
	if !r.matchHeader {
		return r.readLine()
	}
	if err := r.readFields(); err != nil {
		return err
	}
	if len(r.fields) != len(r.columns) {
		return malformed("wrong number of fields in header line: got %d, expected %d", len(r.fields), len(r.columns))
	}
	for i, name := range r.columns {
		if string(r.fields[i]) != name {
			return malformed("column name mismatch in header line field %d: got %q, expected %q", i+1, r.fields[i], name)
		}
	}
	return nil
}

func (r *Reader) readFields() error {
	if err := r.readLine(); err != nil {
		return err
	}
	r.fields, r.memory = r.fields[:0], r.memory[:0]
	if r.Format == CSV {
		return r.splitCSV()
	}
	r.splitText()
	return nil
}

// readPlain adds to the line what is buffered before the next special byte.
func (r *Reader) readPlain() {
	buffered, _ := r.input.Peek(r.input.Buffered()) // neither this nor Discard can fail within the buffer
	length := 0
	for length < len(buffered) && !r.special[buffered[length]] {
		length++
	}
	r.line = append(r.line, buffered[:length]...)
	_, _ = r.input.Discard(length)
}

// readLine reads up to a line ending that is neither escaped nor quoted.
func (r *Reader) readLine() error {
	r.line = r.line[:0]
	for quoted, escaped := false, false; ; {
		if !escaped {
			r.readPlain()
		}
		c, err := r.input.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && len(r.line) > 0:
			return r.checkEndMarker()
		case err != nil:
			return err
		case len(r.line) >= maxRowSize:
			return rowTooLarge()
		case escaped:
			escaped = false
		case r.Format == Text && c == '\\', quoted && c == r.escape && c != r.quote:
			escaped = true
		case r.Format == CSV && c == r.quote:
			quoted = !quoted
		case !quoted && (c == '\n' || c == '\r'):
			return r.endLine(c)
		}
		r.line = append(r.line, c)
	}
}

func (r *Reader) endLine(first byte) error {
	newline := "\n"
	if first == '\r' {
		newline = "\r"
		if next, err := r.input.Peek(1); err == nil && next[0] == '\n' && r.newline != "\r" {
			newline = "\r\n"
			_, _ = r.input.Discard(1) // It is buffered.
		} else if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	if r.newline == "" {
		r.newline = newline
	}
	switch {
	case newline == r.newline:
		return r.checkEndMarker()
	case first == '\r':
		return malformed("literal carriage return found in data")
	}
	return malformed("literal newline found in data")
}

// checkEndMarker ends the data at a line of just \. and lets the client send the rest.
func (r *Reader) checkEndMarker() error {
	if string(r.line) != `\.` {
		return nil
	}
	if _, err := io.Copy(io.Discard, r.input); err != nil {
		return err
	}
	return io.EOF
}
