package session

import (
	"context"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// In MySQL's dialect, values cross to and from Go as they do in go-sql-driver/mysql.

var _ builtin.MySQLSession = hooks{}

func (h hooks) MySQL() *builtin.MySQLState { return &h.session.mysql }

func (h hooks) NextRun(ctx context.Context, sequence uint32, count int64) (int64, error) {
	return h.Resolver().NextRun(ctx, sequence, count)
}

func (h hooks) PassValue(ctx context.Context, sequence uint32, value int64) error {
	return h.Resolver().PassValue(ctx, sequence, value)
}

// timeOptions is a dialect that says in which zone the client keeps its times,
// and whether it takes them as text.
type timeOptions interface {
	Times() (location *time.Location, asText bool)
}

func (s *Session) clientTimes() (*time.Location, bool) {
	if options, ok := s.dialect.(timeOptions); ok {
		return options.Times()
	}
	return time.UTC, false
}

// beginMySQL starts an attempt at a statement. A parameter has the type of its
// argument, not of its place, and the statement converts it from there.
func (p *Portal) beginMySQL() {
	p.session.mysql.BeginStatement()
	if p.described || len(p.arguments) == 0 {
		return
	}
	p.parameterOIDs, p.arguments = make([]uint32, len(p.arguments)), slices.Clone(p.arguments)
	for i, argument := range p.arguments {
		switch value := argument.value.(type) {
		case bool, int64:
			p.parameterOIDs[i] = types.Int8.OID
		case float64:
			p.parameterOIDs[i] = types.Float8.OID
		case string:
			p.parameterOIDs[i] = stringOID(value)
		case []byte:
			p.parameterOIDs[i] = stringOID(types.NewBytes(value).Text())
		case time.Time:
			location, _ := p.session.clientTimes()
			p.parameterOIDs[i], p.arguments[i].value = types.Timestamp.OID, value.In(location)
		}
	}
}

// stringOID takes a string for text if it can be, whether Go has it as a string or as bytes.
func stringOID(value string) uint32 {
	if types.CheckText(value) != nil {
		return types.Bytea.OID
	}
	return types.Text.OID
}

// isUnsignedBigint reports whether t is how BIGINT UNSIGNED is kept.
func isUnsignedBigint(t *types.Type) bool {
	return t.Family == types.FamilyNumeric && t.Mod != types.NoMod && slices.Equal(t.Modifiers(), []int32{20, 0})
}

func (p *Portal) mysqlValue(column int) any {
	t, value := p.shape.types[column].Underlying(), p.row[column]
	switch {
	case value.IsNull():
		return nil
	case t.Family == types.FamilyInt:
		return value.Int()
	case t.Is(types.Float4): // by its digits, so that 0.1 stays 0.1
		f, _ := strconv.ParseFloat(t.Format(nil, value), 64)
		return f
	case t.Family == types.FamilyFloat:
		return value.Float()
	case t.Family == types.FamilyBytea:
		return append([]byte{}, value.Bytes()...)
	case isUnsignedBigint(t):
		if i, fits := value.Numeric().Int64(); fits {
			return i
		}
	case t.Category == types.CategoryDateTime && t.Family != types.FamilyTimeTZ:
		return p.mysqlTime(t, value)
	}
	return p.AppendText([]byte{}, column)
}

func (p *Portal) mysqlTime(t *types.Type, value types.Datum) any {
	if t.Family == types.FamilyTimestampTZ && datetime.IsFinite(value.Int()) {
		t, value = types.Timestamp.WithMod(t.Mod), types.NewInt(datetime.ToLocal(value.Int(), p.env.Zone()))
	}
	location, asText := p.session.clientTimes()
	clock, isTime := t.ToGo(&p.env, value).(time.Time)
	if asText || !isTime {
		return []byte(builtin.MySQLTimeText(t, t.Format(&p.env, value)))
	}
	return time.Date(clock.Year(), clock.Month(), clock.Day(), clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), location)
}

var mysqlTypeNames = map[string]string{
	"int2": "smallint", "int4": "int", "int8": "bigint", "float4": "float", "float8": "double", "numeric": "decimal",
	"bpchar": "char", "bytea": "blob", "jsonb": "json", "timestamp": "datetime", "timestamptz": "timestamp",
}

// describeForMySQL gives the columns MySQL's names for their types.
func (s *shape) describeForMySQL() {
	for i := range s.described() {
		column := &s.columns[i]
		if name, ok := mysqlTypeNames[column.TypeName]; ok {
			column.TypeName = name
		}
		if isUnsignedBigint(s.types[i]) {
			column.TypeName, column.GoType = "unsigned bigint", reflect.TypeFor[uint64]()
		}
	}
}
