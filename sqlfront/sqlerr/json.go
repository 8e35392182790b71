package sqlerr

// The codes of the SQL/JSON path language.
const (
	InvalidSQLJSONSubscript      Code = "22033"
	NonNumericSQLJSONItem        Code = "22036"
	SingletonSQLJSONItemRequired Code = "22038"
	SQLJSONArrayNotFound         Code = "22039"
	SQLJSONMemberNotFound        Code = "2203A"
	SQLJSONNumberNotFound        Code = "2203B"
	SQLJSONObjectNotFound        Code = "2203C"
)
