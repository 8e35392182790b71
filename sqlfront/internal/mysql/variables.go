package mysql

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// version is the release of MySQL whose behaviour clients should expect.
const version = "8.0.36-WarpSQL"

// session is a session as the dialect's own functions need it.
type session interface {
	builtin.MySQLSession
	Resolver() *catalog.Resolver
	RunInternal(ctx context.Context, sql string, paramTypes []*types.Type, args []types.Datum) (anyRow bool, err error)
}

// variable is a system variable.
type variable struct {
	initial string
	// apply checks a new value, puts it into effect and returns it as it is to be
	// shown. It is nil if the variable cannot be set.
	apply func(s session, value string) string
}

var variables = map[string]variable{
	"version":                         {version, nil},
	"version_comment":                 {"WarpSQL", nil},
	"lower_case_table_names":          {"0", nil},
	"max_allowed_packet":              {strconv.Itoa(syntax.MaxLength), nil},
	"system_time_zone":                {"UTC", nil},
	"character_set_server":            {"utf8mb4", nil},
	"character_set_database":          {"utf8mb4", nil},
	"collation_server":                {defaultCollation, nil},
	"collation_database":              {defaultCollation, nil},
	"character_set_client":            {"utf8mb4", onlyUnicode},
	"character_set_connection":        {"utf8mb4", onlyUnicode},
	"character_set_results":           {"utf8mb4", onlyUnicode},
	"collation_connection":            {defaultCollation, onlyUnicode},
	"autocommit":                      {"1", only("autocommit", "1")},
	"auto_increment_increment":        {"1", only("auto_increment_increment", "1")},
	"auto_increment_offset":           {"1", only("auto_increment_offset", "1")},
	"sql_mode":                        {"STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,NO_ENGINE_SUBSTITUTION", checkModes},
	"time_zone":                       {"SYSTEM", setZone},
	"transaction_isolation":           {"SERIALIZABLE", func(session, string) string { return "SERIALIZABLE" }},
	"transaction_read_only":           {"0", setting("default_transaction_read_only", "")},
	"innodb_lock_wait_timeout":        {"0", setting("lock_timeout", "s")},
	"lock_wait_timeout":               {"0", setting("lock_timeout", "s")},
	"max_execution_time":              {"0", setting("statement_timeout", "ms")},
	foreignKeyChecks:                  {"1", setForeignKeyChecks},
	"sql_safe_updates":                {"0", only("sql_safe_updates", "0")},
	"sql_auto_is_null":                {"0", only("sql_auto_is_null", "0")},
	"sql_quote_show_create":           {"1", only("sql_quote_show_create", "1")},
	"sql_select_limit":                {noLimit, only("sql_select_limit", noLimit)},
	"div_precision_increment":         {"4", only("div_precision_increment", "4")},
	"explicit_defaults_for_timestamp": {"1", only("explicit_defaults_for_timestamp", "1")},
	"read_only":                       {"0", nil},
	"innodb_read_only":                {"0", nil},
	"warning_count":                   {"0", nil},
	// These are hints, or limits that nothing here reaches.
	"default_storage_engine":          {"InnoDB", recorded},
	"innodb_strict_mode":              {"1", recorded},
	"sql_log_bin":                     {"0", recorded},
	"sort_buffer_size":                {"262144", recorded},
	"information_schema_stats_expiry": {"0", recorded},
	"unique_checks":                   {"1", recorded},
	"sql_notes":                       {"1", recorded},
	"wait_timeout":                    {"28800", recorded},
	"interactive_timeout":             {"28800", recorded},
	"net_read_timeout":                {"30", recorded},
	"net_write_timeout":               {"60", recorded},
	"group_concat_max_len":            {strconv.Itoa(types.MaxValueSize), recorded},
}

const (
	foreignKeyChecks = "foreign_key_checks"
	noLimit          = "18446744073709551615"
)

var variableSynonyms = map[string]string{
	"tx_isolation": "transaction_isolation", "tx_isolation_one_shot": "transaction_isolation", "tx_read_only": "transaction_read_only",
	strings.ToLower(tidb.SetNames): "character_set_client", strings.ToLower(tidb.SetCharset): "character_set_client",
}

func recorded(_ session, value string) string {
	return cmp.Or(map[string]string{"ON": "1", "OFF": "0"}[strings.ToUpper(value)], value)
}

// only refuses any value but the one that describes this dialect.
func only(name, supported string) func(session, string) string {
	return func(s session, value string) string {
		refuseIf(recorded(s, value) != supported, name+" = "+value)
		return supported
	}
}

func setForeignKeyChecks(s session, value string) string {
	value = recorded(s, value)
	s.Resolver().WaiveForeignKeys(value == "0")
	return value
}

func onlyUnicode(_ session, value string) string {
	refuseIf(!strings.HasPrefix(strings.ToLower(value), "utf8"), "the character set or collation "+value)
	return value
}

// checkModes refuses the modes that would change how a statement reads. The
// dialect is always strict, so most others are only kept for the program to read back.
func checkModes(s session, value string) string {
	value = strings.ToUpper(value)
	for mode := range strings.SplitSeq(value, ",") {
		refused := []string{"ANSI", "ANSI_QUOTES", "PIPES_AS_CONCAT", "NO_BACKSLASH_ESCAPES", "HIGH_NOT_PRECEDENCE", "REAL_AS_FLOAT"}
		refuseIf(slices.Contains(refused, mode), "sql_mode "+mode)
	}
	s.MySQL().KeepsZeroIDs = strings.Contains(value, "NO_AUTO_VALUE_ON_ZERO")
	return value
}

func setting(name, unit string) func(session, string) string {
	return func(s session, value string) string {
		check(s.SetSetting(name, value+unit, false))
		return recorded(s, value)
	}
}

func setZone(s session, value string) string {
	zone := value
	switch {
	case strings.EqualFold(value, "SYSTEM"):
		zone = "UTC"
	case strings.HasPrefix(value, "+") || strings.HasPrefix(value, "-"): // bare, PostgreSQL counts it westward
		zone = "INTERVAL " + syntax.QuoteLiteral(value)
	}
	check(s.SetSetting("timezone", zone, false))
	return value
}

// variableKey is a variable's name in the session's state.
func variableKey(name string, isSystem bool) string {
	name = strings.ToLower(name)
	if synonym, ok := variableSynonyms[name]; ok {
		return synonym
	}
	if !isSystem {
		return "@" + name
	}
	if _, ok := variables[name]; !ok {
		fail(sqlerr.UndefinedObject, "Unknown system variable '%s'", name)
	}
	return name
}

func (t *translator) variable(n *tidb.VariableExpr) *ast.Node {
	key := text(variableKey(n.Name, n.IsSystem))
	if n.Value != nil {
		return own("set_variable", key, t.expr(n.Value))
	}
	return own("variable", key)
}

func (t *translator) setVariable(n *tidb.VariableAssignment) *ast.Node {
	refuseIf(n.IsGlobal || n.IsInstance, "SET GLOBAL")
	key := variableKey(n.Name, n.IsSystem)
	if _, isDefault := n.Value.(*tidb.DefaultExpr); isDefault || n.Value == nil {
		return own("set_variable", text(key), text(variables[key].initial))
	}
	if bare, ok := n.Value.(*tidb.ColumnNameExpr); ok && n.IsSystem {
		return own("set_variable", text(key), text(bare.Name.Name.O))
	}
	return own("set_variable", text(key), t.expr(n.Value))
}

func variableValue(s session, key string) types.Datum {
	value, isSet := s.MySQL().Variables[key]
	if system, ok := variables[key]; ok && !isSet {
		return types.NewText(system.initial)
	}
	return value
}

func storeVariable(s session, key string, value types.Datum) types.Datum {
	if system, ok := variables[key]; ok {
		if system.apply == nil {
			fail(sqlerr.CantChangeRuntimeParam, "Variable '%s' is a read only variable", key)
		}
		value = types.NewText(system.apply(s, cmp.Or(value.Text(), system.initial)))
	}
	if !value.IsNull() {
		value = types.NewText(strings.Clone(value.Text()))
	}
	if state := s.MySQL(); state.Variables == nil {
		state.Variables = map[string]types.Datum{key: value}
	} else {
		state.Variables[key] = value
	}
	return value
}

// defineScalar registers a function of texts that needs the session.
func defineScalar(name string, args int, f func(c *builtin.Context, s session, args []types.Datum) types.Datum) {
	builtin.Register(&builtin.Function{
		Name: builtin.MySQLPrefix + name, Args: slices.Repeat([]*types.Type{types.Text}, args), Result: types.Text,
		Volatility: builtin.Volatile, Hidden: true,
		Scalar: builtin.Fixed(func(c *builtin.Context, args []types.Datum) (result types.Datum, err error) {
			defer catch(&err)
			return f(c, c.Session.(session), args), nil
		}),
	})
}

func init() {
	defineScalar("variable", 1, func(_ *builtin.Context, s session, args []types.Datum) types.Datum {
		return variableValue(s, args[0].Text())
	})
	defineScalar("set_variable", 2, func(_ *builtin.Context, s session, args []types.Datum) types.Datum {
		return storeVariable(s, args[0].Text(), args[1])
	})
	defineScalar("use", 1, func(c *builtin.Context, s session, args []types.Datum) types.Datum {
		must(s.Resolver().Namespace(c.Statement, args[0].Text()))
		check(s.SetSetting("search_path", syntax.QuoteIdentifier(args[0].Text()), false))
		return args[0]
	})
	builtin.Register(&builtin.Function{
		Name: builtin.MySQLPrefix + "discard", Args: []*types.Type{types.Any}, Variadic: true, Result: types.Bool,
		Volatility: builtin.Volatile, Hidden: true,
		Scalar: builtin.Fixed(func(*builtin.Context, []types.Datum) (types.Datum, error) { return types.NewBool(false), nil }),
	})
	defineTable("session_variables", "VARIABLE_NAME VARIABLE_VALUE", func(l *listing) {
		for _, name := range slices.Sorted(maps.Keys(variables)) {
			l.add(name, variableValue(l.session, name).Text())
		}
	})
}
