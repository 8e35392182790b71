package mysql

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/mysql"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// errorNumbers gives MySQL's number and state for a code, and perhaps only for
// the messages that contain a phrase. The first match counts.
var errorNumbers = []struct {
	code   sqlerr.Code
	phrase string
	number uint16
	state  string
}{
	{sqlerr.UniqueViolation, "", 1062, "23000"},
	{sqlerr.ForeignKeyViolation, "update or delete on", 1451, "23000"},
	{sqlerr.ForeignKeyViolation, "", 1452, "23000"},
	{sqlerr.RestrictViolation, "", 1451, "23000"},
	{sqlerr.NotNullViolation, "default value", 1364, "HY000"},
	{sqlerr.NotNullViolation, "contains null", 1138, "22004"},
	{sqlerr.NotNullViolation, "", 1048, "23000"},
	{sqlerr.CheckViolation, "", 3819, "HY000"},
	{sqlerr.SerializationFailure, "", 1213, "40001"},
	{sqlerr.DeadlockDetected, "", 1213, "40001"},
	{sqlerr.StatementCompletionUnknown, "", 1180, "40003"},
	{sqlerr.LockNotAvailable, "timeout", 1205, "HY000"},
	{sqlerr.LockNotAvailable, "", 3572, "HY000"},
	{sqlerr.QueryCanceled, "timeout", 3024, "HY000"},
	{sqlerr.QueryCanceled, "", 1317, "70100"},
	{sqlerr.ReadOnlySQLTransaction, "", 1792, "25006"},
	{sqlerr.InvalidSavepointSpecification, "", 1305, "42000"},
	{sqlerr.StringDataRightTruncation, "", 1406, "22001"},
	{sqlerr.NumericValueOutOfRange, "bigint", 1690, "22003"},
	{sqlerr.NumericValueOutOfRange, "", 1264, "22003"},
	{sqlerr.SequenceGeneratorLimitExceeded, "", 1467, "HY000"},
	{sqlerr.InvalidTextRepresentation, "type json", 3140, "22032"},
	{sqlerr.InvalidTextRepresentation, "", 1366, "HY000"},
	{sqlerr.CharacterNotInRepertoire, "", 1366, "HY000"},
	{sqlerr.InvalidDatetimeFormat, "", 1292, "22007"},
	{sqlerr.DatetimeFieldOverflow, "", 1292, "22007"},
	{sqlerr.InvalidParameterValue, "JSON path", 3143, "42000"},
	{sqlerr.InvalidParameterValue, "", 1210, "HY000"},
	{sqlerr.CardinalityViolation, "", 1242, "21000"},
	{sqlerr.SyntaxError, "INSERT has more", 1136, "21S01"},
	{sqlerr.SyntaxError, "VALUES lists", 1136, "21S01"},
	{sqlerr.SyntaxError, "same number of columns", 1222, "21000"},
	{sqlerr.SyntaxError, "must have an alias", 1248, "42000"},
	{sqlerr.SyntaxError, "subquery ", 1241, "21000"},
	{sqlerr.SyntaxError, "", 1064, "42000"},
	{sqlerr.UndefinedTable, "Unknown table", 1051, "42S02"},
	{sqlerr.UndefinedTable, "FROM-clause", 1054, "42S22"},
	{sqlerr.UndefinedTable, "", 1146, "42S02"},
	{sqlerr.UndefinedColumn, "", 1054, "42S22"},
	{sqlerr.InvalidColumnReference, "position", 1054, "42S22"},
	{sqlerr.UndefinedFunction, "", 1305, "42000"},
	{sqlerr.UndefinedObject, "system variable", 1193, "HY000"},
	{sqlerr.UndefinedObject, "Can't DROP", 1091, "42000"},
	{sqlerr.UndefinedObject, "Key ", 1176, "42000"},
	{sqlerr.CantChangeRuntimeParam, "", 1238, "HY000"},
	{sqlerr.AmbiguousColumn, "", 1052, "23000"},
	{sqlerr.GroupingError, "", 1111, "HY000"},
	{sqlerr.DuplicateTable, "", 1050, "42S01"},
	{sqlerr.DuplicateColumn, "more than once", 1110, "42000"},
	{sqlerr.DuplicateColumn, "", 1060, "42S21"},
	{sqlerr.DuplicateObject, "key name", 1061, "42000"},
	{sqlerr.DuplicateObject, "", 1826, "HY000"},
	{sqlerr.DuplicateAlias, "", 1066, "42000"},
	{sqlerr.DuplicateSchema, "", 1007, "HY000"},
	{sqlerr.InvalidSchemaName, "no schema has been selected", 1046, "3D000"},
	{sqlerr.InvalidSchemaName, "", 1049, "42000"},
	{sqlerr.InvalidCatalogName, "", 1049, "42000"},
	{sqlerr.InvalidColumnDefinition, "default", 1067, "42000"},
	{sqlerr.InvalidColumnDefinition, "specifier", 1063, "42000"},
	{sqlerr.InvalidName, "Incorrect database", 1102, "42000"},
	{sqlerr.InvalidName, "Incorrect table", 1103, "42000"},
	{sqlerr.InvalidName, "Incorrect column", 1166, "42000"},
	{sqlerr.NameTooLong, "", 1059, "42000"},
	{sqlerr.InvalidTableDefinition, "auto column", 1075, "42000"},
	{sqlerr.InvalidTableDefinition, "multiple primary", 1068, "42000"},
	{sqlerr.InvalidForeignKey, "", 1822, "HY000"},
	{sqlerr.DatatypeMismatch, "foreign key", 3780, "HY000"},
	{sqlerr.DependentObjectsStillExist, "drop column", 1828, "HY000"},
	{sqlerr.DependentObjectsStillExist, "", 3730, "HY000"},
	{sqlerr.ObjectNotInPrerequisiteState, "was dropped", 1356, "HY000"},
	{sqlerr.GeneratedAlways, "", 3105, "HY000"},
	{sqlerr.InsufficientPrivilege, "", 1142, "42000"},
	{sqlerr.FeatureNotSupported, "cannot truncate", 1701, "42000"},
	{sqlerr.FeatureNotSupported, "", 1235, "42000"},
	{sqlerr.StatementTooComplex, "", 1436, "HY000"},
	{sqlerr.DiskFull, "", 1114, "HY000"},
	{sqlerr.OutOfMemory, "", 1041, "HY000"},
	{sqlerr.TooManyConnections, "", 1040, "08004"},
}

// unknownError is MySQL's number for an error that has no other.
const unknownError = 1105

// DescribeError returns the number, the SQLSTATE and the message that MySQL has for a failure.
func DescribeError(err *sqlerr.Error) (number uint16, state, message string) {
	if err.Code == sqlerr.CheckViolation {
		switch column, kind := mysql.TypeCheck(err.Constraint); kind {
		case mysql.RangeCheck:
			return 1264, "22003", fmt.Sprintf("Out of range value for column '%s'", column)
		case mysql.LengthCheck:
			return 1406, "22001", fmt.Sprintf("Data too long for column '%s'", column)
		case mysql.EnumCheck:
			return 1265, "01000", fmt.Sprintf("Data truncated for column '%s'", column)
		}
	}
	for _, known := range errorNumbers {
		if known.code == err.Code && strings.Contains(err.Message, known.phrase) {
			return known.number, known.state, wording(known.number, err)
		}
	}
	return unknownError, string(err.Code), wording(unknownError, err)
}

// wording is MySQL's own for the errors whose text programs look into.
func wording(number uint16, err *sqlerr.Error) string {
	switch number {
	case 1062:
		_, values, _ := strings.Cut(err.Detail, ")=(")
		values = values[:max(strings.LastIndexByte(values, ')'), 0)]
		key := mysql.StoredNameStem(err.Constraint)
		if strings.HasSuffix(strings.TrimRight(key, "0123456789"), "_pkey") {
			key = "PRIMARY"
		}
		return fmt.Sprintf("Duplicate entry '%s' for key '%s.%s'", values, err.Table, key)
	case 1451:
		return fmt.Sprintf("Cannot delete or update a parent row: a foreign key constraint fails (`%s`, CONSTRAINT `%s`)", err.Table, err.Constraint)
	case 1452:
		return fmt.Sprintf("Cannot add or update a child row: a foreign key constraint fails (`%s`, CONSTRAINT `%s`)", err.Table, err.Constraint)
	case 1048:
		return fmt.Sprintf("Column '%s' cannot be null", cmp.Or(err.Column, "?"))
	case 3819:
		return fmt.Sprintf("Check constraint '%s' is violated.", err.Constraint)
	case 1146:
		if _, name, ok := strings.Cut(strings.TrimSuffix(err.Message, `" does not exist`), `"`); ok {
			return fmt.Sprintf("Table '%s' doesn't exist", name)
		}
	}
	if err.Detail != "" {
		return err.Message + ": " + err.Detail
	}
	return err.Message
}
