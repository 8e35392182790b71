package mysql

import (
	"fmt"
	"strings"

	"github.com/pingcap/tidb/pkg/parser/charset"
	protocol "github.com/pingcap/tidb/pkg/parser/mysql"
	tidbtypes "github.com/pingcap/tidb/pkg/parser/types"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// The kinds of CHECK that keep a stored type to MySQL's narrower one. Such a
// constraint's name is its column's, and then one of these.
const (
	RangeCheck  = "$range"
	LengthCheck = "$length"
	EnumCheck   = "$enum"
)

// TypeCheck takes apart the name of a constraint. kind is empty unless it is one of the above.
func TypeCheck(constraint string) (column, kind string) {
	for _, kind := range []string{RangeCheck, LengthCheck, EnumCheck} {
		if column, ok := strings.CutSuffix(StoredNameStem(constraint), kind); ok {
			return column, kind
		}
	}
	return "", ""
}

// columnType is one of MySQL's types, in PostgreSQL's terms.
type columnType struct {
	declared string
	stored   *ast.TypeName
	isText   bool

	// checkKind and condition, in which %s is the column, narrow the stored type.
	checkKind, condition string

	// zero is what existing rows get in a new NOT NULL column without a default.
	zero *ast.Node
}

// integerTypes gives each width the stored types that hold it, signed and unsigned.
var integerTypes = map[byte]struct {
	name, signed, unsigned string
	bits                   int
}{
	protocol.TypeTiny:     {"tinyint", "int2", "int2", 8},
	protocol.TypeShort:    {"smallint", "int2", "int4", 16},
	protocol.TypeInt24:    {"mediumint", "int4", "int4", 24},
	protocol.TypeLong:     {"int", "int4", "int8", 32},
	protocol.TypeLonglong: {"bigint", "int8", "numeric", 64},
}

// largeTypes gives the prefix and the most bytes of each size of TEXT and BLOB.
var largeTypes = map[byte]struct {
	prefix string
	bytes  int64
}{
	protocol.TypeTinyBlob: {"tiny", 1<<8 - 1}, protocol.TypeBlob: {"", 1<<16 - 1},
	protocol.TypeMediumBlob: {"medium", 1<<24 - 1}, protocol.TypeLongBlob: {"long", 1<<32 - 1},
}

func columnTypeOf(t *tidbtypes.FieldType) columnType {
	refuseIf(protocol.HasZerofillFlag(t.GetFlag()), "ZEROFILL")
	if _, ok := integerTypes[t.GetType()]; ok {
		return integerType(t)
	}
	switch t.GetType() {
	case protocol.TypeNewDecimal, protocol.TypeFloat, protocol.TypeDouble:
		return fractionType(t)
	case protocol.TypeDate:
		return columnType{declared: "date", stored: typeName("date")}
	case protocol.TypeDatetime:
		return timeType("datetime", "timestamp", t)
	case protocol.TypeTimestamp:
		return timeType("timestamp", "timestamptz", t)
	case protocol.TypeDuration:
		return timeType("time", "time", t)
	case protocol.TypeYear:
		return columnType{declared: "year", stored: typeName("int2"), checkKind: RangeCheck, condition: "%[1]s BETWEEN 1901 AND 2155 OR %[1]s = 0", zero: integer(0)}
	case protocol.TypeJSON:
		return columnType{declared: "json", stored: typeName("jsonb"), zero: text("null")}
	case protocol.TypeEnum:
		labels := strings.Join(mapped(t.GetElems(), syntax.QuoteLiteral), ",")
		return columnType{
			declared: "enum(" + labels + ")", stored: typeName("text"), isText: true, zero: text(t.GetElem(0)),
			checkKind: EnumCheck, condition: "%s IN (" + strings.ReplaceAll(labels, "%", "%%") + ")",
		}
	case protocol.TypeString, protocol.TypeVarchar, protocol.TypeVarString:
		return stringType(t)
	}
	if _, ok := largeTypes[t.GetType()]; !ok {
		refuse("the type %s", strings.ToUpper(tidbtypes.TypeStr(t.GetType())))
	}
	return largeType(t)
}

func integerType(t *tidbtypes.FieldType) columnType {
	width := integerTypes[t.GetType()]
	c := columnType{declared: width.name, stored: typeName(width.signed), zero: integer(0)}
	if width.bits == 8 && t.GetFlen() == 1 {
		c.declared += "(1)"
	}
	switch {
	case protocol.HasUnsignedFlag(t.GetFlag()):
		c.declared, c.stored = c.declared+" unsigned", typeName(width.unsigned)
		c.checkKind, c.condition = RangeCheck, fmt.Sprintf("%%s BETWEEN 0 AND %d", ^uint64(0)>>(64-width.bits))
		if width.unsigned == "numeric" {
			c.stored = typeName("numeric", 20, 0)
		}
	case width.bits == 8 || width.bits == 24:
		limit := 1 << (width.bits - 1)
		c.checkKind, c.condition = RangeCheck, fmt.Sprintf("%%s BETWEEN %d AND %d", -limit, limit-1)
	}
	return c
}

func fractionType(t *tidbtypes.FieldType) columnType {
	const defaultPrecision = 10
	c := columnType{declared: "double", stored: typeName("float8"), zero: integer(0)}
	switch precision, scale := t.GetFlen(), max(t.GetDecimal(), 0); {
	case t.GetType() == protocol.TypeNewDecimal:
		if precision <= 0 {
			precision = defaultPrecision
		}
		c.declared, c.stored = fmt.Sprintf("decimal(%d,%d)", precision, scale), typeName("numeric", precision, scale)
	case t.GetType() == protocol.TypeFloat:
		c.declared, c.stored = "float", typeName("float4")
	}
	if protocol.HasUnsignedFlag(t.GetFlag()) {
		c.declared, c.checkKind, c.condition = c.declared+" unsigned", RangeCheck, "%s >= 0"
	}
	return c
}

func timeType(declared, stored string, t *tidbtypes.FieldType) columnType {
	digits := max(t.GetDecimal(), 0)
	if digits > 0 {
		declared = fmt.Sprintf("%s(%d)", declared, digits)
	}
	return columnType{declared: declared, stored: typeName(stored, digits)}
}

func stringType(t *tidbtypes.FieldType) columnType {
	prefix, length := "var", t.GetFlen()
	if t.GetType() == protocol.TypeString {
		prefix, length = "", max(length, 1)
	}
	if t.GetCharset() == charset.CharsetBin {
		return limitedTo(int64(length), columnType{declared: fmt.Sprintf("%sbinary(%d)", prefix, length), stored: typeName("bytea")})
	}
	return columnType{declared: fmt.Sprintf("%schar(%d)", prefix, length), stored: typeName("varchar", length), isText: true, zero: text("")}
}

func largeType(t *tidbtypes.FieldType) columnType {
	size := largeTypes[t.GetType()]
	for _, larger := range []byte{protocol.TypeMediumBlob, protocol.TypeLongBlob} {
		if int64(t.GetFlen()) > size.bytes {
			size = largeTypes[larger]
		}
	}
	if t.GetCharset() == charset.CharsetBin {
		return limitedTo(size.bytes, columnType{declared: size.prefix + "blob", stored: typeName("bytea")})
	}
	return limitedTo(size.bytes, columnType{declared: size.prefix + "text", stored: typeName("text"), isText: true})
}

func limitedTo(bytes int64, c columnType) columnType {
	if c.zero = text(""); bytes < types.MaxValueSize {
		c.checkKind, c.condition = LengthCheck, fmt.Sprintf("octet_length(%%s) <= %d", bytes)
	}
	return c
}

var nearestTypes = map[string]string{
	"bool": "tinyint(1)", "int2": "smallint", "int4": "int", "int8": "bigint", "float4": "float", "float8": "double",
	"numeric": "decimal", "varchar": "varchar", "bpchar": "char", "bytea": "longblob", "json": "json", "jsonb": "json",
	"date": "date", "time": "time", "timestamp": "datetime", "timestamptz": "timestamp", "uuid": "char(36)",
}

// declaredType names a column's type, by the nearest of MySQL's if the other dialect made it.
func declaredType(c *catalog.Column) string {
	t := c.Type.Underlying()
	name, modifiers := nearestTypes[t.Name], t.Modifiers()
	switch {
	case c.DeclaredType != "":
		return c.DeclaredType
	case name == "" || t.Category == types.CategoryString && len(modifiers) == 0:
		return "longtext"
	case t.Family == types.FamilyNumeric && len(modifiers) == 2:
		return fmt.Sprintf("decimal(%d,%d)", modifiers[0], modifiers[1])
	case t.Family == types.FamilyNumeric:
		return "decimal(65,30)"
	case len(modifiers) == 0 && t.Category == types.CategoryDateTime && t.Family != types.FamilyDate:
		return name + "(6)"
	case len(modifiers) > 0 && modifiers[0] > 0:
		return fmt.Sprintf("%s(%d)", name, modifiers[0])
	}
	return name
}
