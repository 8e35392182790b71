package types

import (
	"cmp"
	"maps"
	"slices"
)

// The OIDs that this package's own code singles out.
const (
	oidChar       = 18
	oidName       = 19
	oidInt2Vector = 22
	oidOID        = 26
	oidOIDVector  = 30
	oidCIDR       = 650
	oidVarchar    = 1043
	oidBit        = 1560
	oidJSONPath   = 4072
	oidVoid       = 2278
)

// The built-in types, under PostgreSQL's OIDs. Defining one also registers it for ByName and ByOID.
var (
	Bool    = preferred(define("bool", 16, 1000, FamilyBool, CategoryBoolean, 1))
	Int2    = define("int2", 21, 1005, FamilyInt, CategoryNumeric, 2)
	Int4    = define("int4", 23, 1007, FamilyInt, CategoryNumeric, 4)
	Int8    = define("int8", 20, 1016, FamilyInt, CategoryNumeric, 8)
	Float4  = define("float4", 700, 1021, FamilyFloat, CategoryNumeric, 4)
	Float8  = preferred(define("float8", 701, 1022, FamilyFloat, CategoryNumeric, 8))
	Numeric = define("numeric", 1700, 1231, FamilyNumeric, CategoryNumeric, -1)

	Text    = preferred(define("text", 25, 1009, FamilyText, CategoryString, -1))
	Varchar = define("varchar", oidVarchar, 1015, FamilyText, CategoryString, -1)
	BPChar  = define("bpchar", 1042, 1014, FamilyBPChar, CategoryString, -1) // char(n)
	Name    = define("name", oidName, 1003, FamilyText, CategoryString, 64)
	Char    = define("char", oidChar, 1002, FamilyText, CategoryInternal, 1) // "char": text of at most one byte
	Bytea   = define("bytea", 17, 1001, FamilyBytea, CategoryUser, -1)
	Bit     = define("bit", oidBit, 1561, FamilyBit, CategoryBitString, -1) // held as text of 0s and 1s
	VarBit  = preferred(define("varbit", 1562, 1563, FamilyBit, CategoryBitString, -1))

	Date        = define("date", 1082, 1182, FamilyDate, CategoryDateTime, 4)
	Time        = define("time", 1083, 1183, FamilyTime, CategoryDateTime, 8)
	TimeTZ      = define("timetz", 1266, 1270, FamilyTimeTZ, CategoryDateTime, 12)
	Timestamp   = define("timestamp", 1114, 1115, FamilyTimestamp, CategoryDateTime, 8)
	TimestampTZ = preferred(define("timestamptz", 1184, 1185, FamilyTimestampTZ, CategoryDateTime, 8))
	Interval    = preferred(define("interval", 1186, 1187, FamilyInterval, CategoryTimespan, 16))

	UUID     = define("uuid", 2950, 2951, FamilyUUID, CategoryUser, 16)
	JSON     = define("json", 114, 199, FamilyJSON, CategoryUser, -1)
	JSONB    = define("jsonb", 3802, 3807, FamilyJSONB, CategoryUser, -1)
	JSONPath = define("jsonpath", oidJSONPath, 4073, FamilyText, CategoryUser, -1) // held as it was written
	Inet     = preferred(define("inet", 869, 1041, FamilyInet, CategoryNetwork, -1))
	CIDR     = define("cidr", oidCIDR, 651, FamilyInet, CategoryNetwork, -1)

	OID          = preferred(define("oid", oidOID, 1028, FamilyOID, CategoryNumeric, 4))
	RegProc      = define("regproc", 24, 1008, FamilyOID, CategoryNumeric, 4)
	RegProcedure = define("regprocedure", 2202, 2207, FamilyOID, CategoryNumeric, 4)
	RegOper      = define("regoper", 2203, 2208, FamilyOID, CategoryNumeric, 4)
	RegOperator  = define("regoperator", 2204, 2209, FamilyOID, CategoryNumeric, 4)
	RegClass     = define("regclass", 2205, 2210, FamilyOID, CategoryNumeric, 4)
	RegType      = define("regtype", 2206, 2211, FamilyOID, CategoryNumeric, 4)
	RegConfig    = define("regconfig", 3734, 3735, FamilyOID, CategoryNumeric, 4)
	RegNamespace = define("regnamespace", 4089, 4090, FamilyOID, CategoryNumeric, 4)
	RegRole      = define("regrole", 4096, 4097, FamilyOID, CategoryNumeric, 4)
	RegCollation = define("regcollation", 4191, 4192, FamilyOID, CategoryNumeric, 4)
	XID          = define("xid", 28, 1011, FamilyOID, CategoryUser, 4)
	CID          = define("cid", 29, 1012, FamilyOID, CategoryUser, 4)

	Int2Vector = vector("int2vector", oidInt2Vector, 1006, Int2)
	OIDVector  = vector("oidvector", oidOIDVector, 1013, OID)

	// These are held as their text. The catalog's columns need them.
	TID      = define("tid", 27, 1010, FamilyText, CategoryUser, 6)
	NodeTree = define("pg_node_tree", 194, 0, FamilyText, CategoryInternal, -1)
	ACLItem  = define("aclitem", 1033, 1034, FamilyText, CategoryUser, 12)
	LSN      = define("pg_lsn", 3220, 3221, FamilyText, CategoryUser, 8)

	Unknown = define("unknown", 705, 0, FamilyText, CategoryUnknown, -2) // a literal not yet typed
	CString = define("cstring", 2275, 1263, FamilyText, CategoryPseudo, -2)
	Void    = define("void", oidVoid, 0, FamilyText, CategoryPseudo, 4) // its one value is ""
	Record  = define("record", 2249, 2287, FamilyRow, CategoryPseudo, -1)

	Any                   = pseudo("any", 2276, 4)
	AnyElement            = pseudo("anyelement", 2283, 4)
	AnyArray              = pseudo("anyarray", 2277, -1)
	AnyNonArray           = pseudo("anynonarray", 2776, 4)
	AnyEnum               = pseudo("anyenum", 3500, 4)
	AnyCompatible         = pseudo("anycompatible", 5077, 4)
	AnyCompatibleArray    = pseudo("anycompatiblearray", 5078, -1)
	AnyCompatibleNonArray = pseudo("anycompatiblenonarray", 5079, 4)
	Trigger               = pseudo("trigger", 2279, 4)
	Internal              = pseudo("internal", 2281, 8)
)

// The array types that signatures use most. ArrayOf gives any other.
var (
	TextArray = ArrayOf(Text)
	Int4Array = ArrayOf(Int4)
)

var (
	builtinsByOID  = map[uint32]*Type{}
	builtinsByName = map[string]*Type{}
)

func define(name string, oid, arrayOID uint32, family Family, category Category, length int16) *Type {
	t := &Type{
		Name: name, OID: oid, ArrayOID: arrayOID,
		Family: family, Category: category, Length: length, Mod: NoMod,
	}
	builtinsByOID[oid], builtinsByName[name] = t, t
	if arrayOID != 0 {
		array := ArrayOf(t)
		builtinsByOID[arrayOID], builtinsByName[array.Name] = array, array
	}
	return t
}

func preferred(t *Type) *Type {
	t.Preferred = true
	return t
}

func pseudo(name string, oid uint32, length int16) *Type {
	return define(name, oid, 0, FamilyPseudo, CategoryPseudo, length)
}

func vector(name string, oid, arrayOID uint32, element *Type) *Type {
	t := define(name, oid, arrayOID, FamilyArray, CategoryArray, -1)
	t.Element = element
	return t
}

// ByOID returns a built-in type or array type, or nil.
func ByOID(oid uint32) *Type { return builtinsByOID[oid] }

// ByName returns the built-in type with the given pg_type.typname, or nil.
func ByName(name string) *Type { return builtinsByName[name] }

// Builtins lists the built-in types and their arrays in OID order.
func Builtins() []*Type {
	return slices.SortedFunc(maps.Values(builtinsByOID), func(a, b *Type) int { return cmp.Compare(a.OID, b.OID) })
}
