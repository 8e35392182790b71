package sqlerr

// Code is a SQLSTATE.
type Code string

// The codes, under PostgreSQL's condition names.
const (
	SuccessfulCompletion Code = "00000"

	Warning Code = "01000"

	ConnectionDoesNotExist Code = "08003"
	ConnectionFailure      Code = "08006"
	ProtocolViolation      Code = "08P01"

	FeatureNotSupported Code = "0A000"

	InvalidGrantOperation Code = "0LP01"

	CardinalityViolation Code = "21000"

	DataException                         Code = "22000"
	ArraySubscriptError                   Code = "2202E"
	CharacterNotInRepertoire              Code = "22021"
	DatetimeFieldOverflow                 Code = "22008"
	DivisionByZero                        Code = "22012"
	EscapeCharacterConflict               Code = "2200B"
	IntervalFieldOverflow                 Code = "22015"
	InvalidArgumentForLogarithm           Code = "2201E"
	InvalidArgumentForNtileFunction       Code = "22014"
	InvalidArgumentForNthValueFunction    Code = "22016"
	InvalidArgumentForPowerFunction       Code = "2201F"
	InvalidArgumentForWidthBucketFunction Code = "2201G"
	InvalidDatetimeFormat                 Code = "22007"
	InvalidEscapeCharacter                Code = "22019"
	InvalidEscapeSequence                 Code = "22025"
	InvalidParameterValue                 Code = "22023"
	InvalidPrecedingOrFollowingSize       Code = "22013"
	InvalidRegularExpression              Code = "2201B"
	InvalidRowCountInLimitClause          Code = "2201W"
	InvalidRowCountInResultOffsetClause   Code = "2201X"
	InvalidTimeZoneDisplacementValue      Code = "22009"
	InvalidUseOfEscapeCharacter           Code = "2200C"
	NullValueNotAllowed                   Code = "22004"
	NumericValueOutOfRange                Code = "22003"
	SequenceGeneratorLimitExceeded        Code = "2200H"
	StringDataLengthMismatch              Code = "22026"
	StringDataRightTruncation             Code = "22001"
	SubstringError                        Code = "22011"
	InvalidTextRepresentation             Code = "22P02"
	InvalidBinaryRepresentation           Code = "22P03"
	BadCopyFileFormat                     Code = "22P04"
	UntranslatableCharacter               Code = "22P05"

	InvalidSQLJSONSubscript      Code = "22033"
	NonNumericSQLJSONItem        Code = "22036"
	SingletonSQLJSONItemRequired Code = "22038"
	SQLJSONArrayNotFound         Code = "22039"
	SQLJSONMemberNotFound        Code = "2203A"
	SQLJSONNumberNotFound        Code = "2203B"
	SQLJSONObjectNotFound        Code = "2203C"

	RestrictViolation   Code = "23001"
	NotNullViolation    Code = "23502"
	ForeignKeyViolation Code = "23503"
	UniqueViolation     Code = "23505"
	CheckViolation      Code = "23514"

	InvalidCursorState Code = "24000"

	InvalidTransactionState         Code = "25000"
	ActiveSQLTransaction            Code = "25001"
	ReadOnlySQLTransaction          Code = "25006"
	NoActiveSQLTransaction          Code = "25P01"
	InFailedSQLTransaction          Code = "25P02"
	IdleInTransactionSessionTimeout Code = "25P03"

	InvalidSQLStatementName Code = "26000"

	InvalidAuthorizationSpecification Code = "28000"
	InvalidPassword                   Code = "28P01"

	DependentObjectsStillExist Code = "2BP01"

	InvalidCursorName Code = "34000"

	InvalidSavepointSpecification Code = "3B001"

	InvalidCatalogName Code = "3D000"

	InvalidSchemaName Code = "3F000"

	SerializationFailure       Code = "40001"
	StatementCompletionUnknown Code = "40003"
	DeadlockDetected           Code = "40P01"

	SyntaxError                Code = "42601"
	InsufficientPrivilege      Code = "42501"
	CannotCoerce               Code = "42846"
	GroupingError              Code = "42803"
	WindowingError             Code = "42P20"
	InvalidRecursion           Code = "42P19"
	InvalidForeignKey          Code = "42830"
	InvalidName                Code = "42602"
	NameTooLong                Code = "42622"
	ReservedName               Code = "42939"
	DatatypeMismatch           Code = "42804"
	IndeterminateDatatype      Code = "42P18"
	CollationMismatch          Code = "42P21"
	WrongObjectType            Code = "42809"
	GeneratedAlways            Code = "428C9"
	UndefinedColumn            Code = "42703"
	UndefinedFunction          Code = "42883"
	UndefinedTable             Code = "42P01"
	UndefinedParameter         Code = "42P02"
	UndefinedObject            Code = "42704"
	DuplicateColumn            Code = "42701"
	DuplicateCursor            Code = "42P03"
	DuplicateDatabase          Code = "42P04"
	DuplicatePreparedStatement Code = "42P05"
	DuplicateSchema            Code = "42P06"
	DuplicateTable             Code = "42P07"
	DuplicateAlias             Code = "42712"
	DuplicateObject            Code = "42710"
	AmbiguousColumn            Code = "42702"
	AmbiguousFunction          Code = "42725"
	AmbiguousParameter         Code = "42P08"
	AmbiguousAlias             Code = "42P09"
	InvalidColumnReference     Code = "42P10"
	InvalidColumnDefinition    Code = "42611"
	InvalidCursorDefinition    Code = "42P11"
	InvalidSchemaDefinition    Code = "42P15"
	InvalidTableDefinition     Code = "42P16"
	InvalidObjectDefinition    Code = "42P17"

	WithCheckOptionViolation Code = "44000"

	DiskFull                   Code = "53100"
	OutOfMemory                Code = "53200"
	TooManyConnections         Code = "53300"
	ConfigurationLimitExceeded Code = "53400"

	ProgramLimitExceeded Code = "54000"
	StatementTooComplex  Code = "54001"
	TooManyColumns       Code = "54011"
	TooManyArguments     Code = "54023"

	ObjectNotInPrerequisiteState Code = "55000"
	ObjectInUse                  Code = "55006"
	CantChangeRuntimeParam       Code = "55P02"
	LockNotAvailable             Code = "55P03"
	UnsafeNewEnumValueUsage      Code = "55P04"

	QueryCanceled      Code = "57014"
	AdminShutdown      Code = "57P01"
	CannotConnectNow   Code = "57P03"
	IdleSessionTimeout Code = "57P05"

	IOError Code = "58030"

	SnapshotTooOld Code = "72000"

	InternalError Code = "XX000"
	DataCorrupted Code = "XX001"
)
