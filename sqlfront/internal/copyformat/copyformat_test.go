package copyformat

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var (
	twoColumns = []string{"a", "b"}
	csv        = Option{Name: "format", Value: "csv"}
	layouts    = [][]Option{
		nil,
		{{Name: "delimiter", Value: ","}, {Name: "null", Value: `\0`}, {Name: "header"}},
		{csv},
		{csv, {Name: "escape", Value: `\`}, {Name: "null", Value: "N"}, {Name: "header"}},
		{{Name: "format", Value: "binary"}},
	}
)

func show(fields [][]byte) (text string) {
	for _, field := range fields {
		if field == nil {
			text += "<null>"
		} else {
			text += "<" + string(field) + ">"
		}
	}
	return text + ";"
}

// readAll shows the rows, and then the code of any error.
func readAll(options []Option, columns []string, data string) string {
	layout, err := NewLayout(options, columns, true)
	if err != nil {
		return string(sqlerr.CodeOf(err))
	}
	var text string
	for reader := layout.NewReader(strings.NewReader(data)); ; {
		fields, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return text
		} else if err != nil {
			return text + fmt.Sprintf("%s at %d", sqlerr.CodeOf(err), reader.Line())
		}
		text += show(fields)
	}
}

func TestReading(t *testing.T) {
	for _, c := range []struct {
		options    []Option
		data, want string
	}{
		{nil, "1\t\\N\n\\101\\x42\\t\t\n", "<1><null>;<AB\t><>;"},
		{nil, "1\t2\r\n3\t4\r\n\\.\r\nignored", "<1><2>;<3><4>;"},
		{nil, "1\t2\n3\t4\r\n", "<1><2>;22P04 at 2"},
		{nil, "1\t2\t3\n", "22P04 at 1"},
		{[]Option{csv}, "\"a,\"\"\n\",\n\"\",x\"y\"", "<a,\"\n><null>;<><xy>;"},
		{[]Option{csv}, "1,\"open\n", "22P04 at 1"},
		{[]Option{csv, {Name: "force_null", Columns: []string{"a"}}, {Name: "force_not_null", All: true}}, "\"\",\n", "<null><>;"},
		{[]Option{csv, {Name: "header", Value: "match"}}, "a,c\n", "22P04 at 1"},
		{[]Option{{Name: "quote", Value: "'"}}, "", "0A000"},
		{layouts[4], signature + "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\x00\x00\x05ab", "22P04 at 1"},
	} {
		if got := readAll(c.options, twoColumns, c.data); got != c.want {
			t.Errorf("%q: got %q, want %q", c.data, got, c.want)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	field := rapid.OneOf(rapid.Just[[]byte](nil), rapid.SliceOfN(rapid.SampledFrom([]byte("\\.N,\"\t\r\nx0")), 0, 4))
	rapid.Check(t, func(t *rapid.T) {
		options := rapid.SampledFrom(layouts).Draw(t, "options")
		columns := twoColumns[:rapid.IntRange(1, 2).Draw(t, "columns")]
		layout, err := NewLayout(options, columns, false)
		if err != nil {
			t.Fatal(err)
		}
		var data bytes.Buffer
		var want string
		writer, err := layout.NewWriter(&data)
		for _, row := range rapid.SliceOf(rapid.SliceOfN(field, len(columns), len(columns))).Draw(t, "rows") {
			err, want = errors.Join(err, writer.Row(row)), want+show(row)
		}
		if err := errors.Join(err, writer.Finish()); err != nil {
			t.Fatal(err)
		}
		if got := readAll(options, columns, data.String()); got != want {
			t.Fatalf("%q reads as %q, want %q", data.String(), got, want)
		}
	})
}

func FuzzReader(f *testing.F) {
	f.Add(uint8(2), "a,\"b\"\n")
	f.Add(uint8(4), signature+"\x00\x00\x00\x00\x00\x00\x00\x00\xff\xff")
	f.Fuzz(func(t *testing.T, choice uint8, data string) {
		layout, _ := NewLayout(layouts[int(choice)%len(layouts)], twoColumns, true)
		for reader := layout.NewReader(strings.NewReader(data)); ; {
			fields, err := reader.Next()
			if errors.Is(err, io.EOF) || sqlerr.CodeOf(err) != "" {
				return
			}
			if err != nil || len(fields) != len(twoColumns) {
				t.Fatalf("got %d fields and the error %v", len(fields), err)
			}
		}
	})
}
