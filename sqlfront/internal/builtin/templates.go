package builtin

import (
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin/template"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxTemplateSize bounds a template, each byte of which takes memory to interpret.
const maxTemplateSize = 1 << 20

func defineTemplates() {
	overloads("to_char(T, text) text stable", byTemplate(toChar),
		"timestamp", "timestamptz", "interval", "int4", "int8", "float4", "float8", "numeric")
	function("to_date(text, text) date stable", byTemplate(func(_ *Context, _ *types.Type, text datum, layout string) (datum, error) {
		return types.IntResult(template.ParseDate(text.Text(), layout))
	}))
	function("to_timestamp(text, text) timestamptz stable", byTemplate(func(c *Context, _ *types.Type, text datum, layout string) (datum, error) {
		return types.IntResult(template.ParseTimestamp(text.Text(), layout, c.Zone()))
	}))
	function("to_number(text, text) numeric stable", byTemplate(func(_ *Context, _ *types.Type, text datum, layout string) (datum, error) {
		if layout == "" {
			return null, nil
		}
		return types.NumericResult(template.ParseNumber(text.Text(), layout))
	}))
}

func byTemplate(code func(c *Context, t *types.Type, value datum, layout string) (datum, error)) func(Call) Binary {
	return func(call Call) Binary {
		return func(c *Context, value, layout datum) (datum, error) {
			if len(layout.Text()) > maxTemplateSize {
				return null, sqlerr.New(sqlerr.ProgramLimitExceeded, "template is longer than %d bytes", maxTemplateSize)
			}
			return code(c, call.Args[0], value, layout.Text())
		}
	}
}

func toChar(c *Context, t *types.Type, value datum, layout string) (datum, error) {
	var text string
	var err error
	switch {
	case t.Family == types.FamilyFloat:
		text, err = template.FormatFloat(value.Float(), 8*int(t.Length), layout)
	case t.Category == types.CategoryNumeric:
		text, err = template.FormatNumber(exactNumber(value), layout)
	case layout == "" || t.Family != types.FamilyInterval && !datetime.IsFinite(value.Int()):
		return null, nil
	case t.Family == types.FamilyInterval:
		text, err = template.FormatInterval(value.Interval(), layout)
	default:
		var zone *time.Location
		if t.Family == types.FamilyTimestampTZ {
			zone = c.Zone()
		}
		text, err = template.FormatTimestamp(value.Int(), zone, layout)
	}
	return types.NewText(text), err
}
