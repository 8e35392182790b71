package settings

import (
	"strings"
	"time"
)

// definition is one setting.
type definition struct {
	name    string
	initial string
	// parse is nil for a setting that cannot be changed.
	parse       parser
	description string
}

// reported are the settings whose changes PostgreSQL announces to clients.
var reported = []string{
	"application_name", "client_encoding", "DateStyle", "default_transaction_read_only", "in_hot_standby",
	"integer_datetimes", "IntervalStyle", "is_superuser", "server_encoding", "server_version",
	"session_authorization", "standard_conforming_strings", "TimeZone",
}

const (
	fixed = "A fact about this server."
	// A hint may be set, since clients do, and can change no result.
	hint = "A hint to PostgreSQL, which WarpSQL does not need."
)

var definitions = []definition{
	{"application_name", "", anyText, "The client's name for itself."},
	{"bytea_output", "hex", byteaOutput, "How bytea is printed."},
	{"client_encoding", "UTF8", clientEncoding, "The client's character set."},
	{"client_min_messages", "notice", clientMessages, "The least severe messages that the client receives."},
	{"DateStyle", "ISO, MDY", dateStyle, "How dates are printed and read."},
	{"default_transaction_deferrable", "off", boolean(nil), hint},
	{"default_transaction_isolation", "serializable", isolation, "Every level runs as serializable."},
	{"default_transaction_read_only", "off", boolean(func(v *Values, on bool) { v.DefaultReadOnly = on }),
		"Whether new transactions are read-only."},
	{"extra_float_digits", "1", floatDigits, "Floats are printed in their shortest exact form."},
	{"idle_in_transaction_session_timeout", "0", timeout(func(v *Values, d time.Duration) { v.IdleInTransactionTimeout = d }),
		"How long a session may be idle inside a transaction."},
	{"idle_session_timeout", "0", timeout(func(v *Values, d time.Duration) { v.IdleSessionTimeout = d }),
		"How long a session may be idle outside a transaction."},
	{"IntervalStyle", "postgres", intervalStyle, "How intervals are printed."},
	{"lock_timeout", "0", timeout(func(v *Values, d time.Duration) { v.LockTimeout = d }),
		"How long a statement may wait for one lock."},
	{"role", NoRole, role, "The current role."},
	{"search_path", `"$user", public`, searchPath, "The schemas in which names are looked up."},
	{"session_authorization", "postgres", anyText, "The session's user."},
	{"statement_timeout", "0", timeout(func(v *Values, d time.Duration) { v.StatementTimeout = d }),
		"How long a statement may run."},
	{"TimeZone", "UTC", timeZone, "The zone in which times are printed and read."},
	{"transaction_deferrable", "off", boolean(nil), hint},
	{"transaction_isolation", "serializable", isolation, "Every level runs as serializable."},
	{"transaction_read_only", "off", boolean(nil), "Whether the current transaction is read-only."},
	{"work_mem", "32MB", workMemory, "The memory of each sort or hash table, past which it uses the disk."},

	{"array_nulls", "on", only(boolean(nil), "on"), "NULL in an array's text is a null element."},
	{"backslash_quote", "safe_encoding", only(oneOf("safe_encoding", "on", "off"), "safe_encoding", "on"), `\' is a quote in an escape string.`},
	{"default_table_access_method", "heap", only(anyText, "heap"), "There is one way to store a table."},
	{"default_tablespace", "", only(anyText, "", "pg_default"), "There is one tablespace."},
	{"default_with_oids", "off", only(boolean(nil), "off"), "Rows have no OIDs."},
	{"lc_messages", "C", locale, "The language of messages."},
	{"lc_monetary", "C", locale, "The locale of amounts of money."},
	{"lc_numeric", "C", locale, "The locale of numbers."},
	{"lc_time", "C", locale, "The locale of dates and times."},
	{"password_encryption", "scram-sha-256", only(anyText, "scram-sha-256"), "How passwords are kept."},
	{"quote_all_identifiers", "off", only(boolean(nil), "off"), "Names are quoted only where they must be."},
	{"session_replication_role", "origin", replicationRole, "With replica, writes skip foreign keys."},
	{"standard_conforming_strings", "on", only(boolean(nil), "on"), "A backslash in a string is an ordinary character."},
	{"transform_null_equals", "off", only(boolean(nil), "off"), "x = NULL is null."},

	{"check_function_bodies", "on", boolean(nil), hint},
	{"client_connection_check_interval", "0", timeout(nil), hint},
	{"constraint_exclusion", "partition", anyText, hint},
	{"cursor_tuple_fraction", "0.1", anyText, hint},
	{"deadlock_timeout", "1s", timeout(nil), hint},
	{"default_statistics_target", "100", anyText, hint},
	{"default_toast_compression", "pglz", anyText, hint},
	{"effective_cache_size", "4GB", anyText, hint},
	{"effective_io_concurrency", "1", anyText, hint},
	{"enable_bitmapscan", "on", boolean(nil), hint},
	{"enable_hashagg", "on", boolean(nil), hint},
	{"enable_hashjoin", "on", boolean(nil), hint},
	{"enable_indexonlyscan", "on", boolean(nil), hint},
	{"enable_indexscan", "on", boolean(nil), hint},
	{"enable_material", "on", boolean(nil), hint},
	{"enable_memoize", "on", boolean(nil), hint},
	{"enable_mergejoin", "on", boolean(nil), hint},
	{"enable_nestloop", "on", boolean(nil), hint},
	{"enable_seqscan", "on", boolean(nil), hint},
	{"enable_sort", "on", boolean(nil), hint},
	{"escape_string_warning", "on", boolean(nil), hint},
	{"from_collapse_limit", "8", anyText, hint},
	{"geqo", "on", boolean(nil), hint},
	{"jit", "off", boolean(nil), hint},
	{"join_collapse_limit", "8", anyText, hint},
	{"log_min_duration_statement", "-1", anyText, hint},
	{"log_min_error_statement", "error", anyText, hint},
	{"log_min_messages", "warning", anyText, hint},
	{"log_statement", "none", oneOf("none", "ddl", "mod", "all"), hint},
	{"maintenance_work_mem", "64MB", anyText, hint},
	{"max_parallel_maintenance_workers", "0", anyText, hint},
	{"max_parallel_workers_per_gather", "0", anyText, hint},
	{"plan_cache_mode", "auto", oneOf("auto", "force_generic_plan", "force_custom_plan"), hint},
	{"random_page_cost", "4", anyText, hint},
	{"row_security", "on", boolean(nil), hint},
	{"seq_page_cost", "1", anyText, hint},
	{"synchronize_seqscans", "on", boolean(nil), hint},
	{"synchronous_commit", "on", oneOf("local", "remote_write", "remote_apply", "on", "off"), "Every commit is synced, whatever this says."},
	{"tcp_keepalives_count", "0", anyText, hint},
	{"tcp_keepalives_idle", "0", anyText, hint},
	{"tcp_keepalives_interval", "0", anyText, hint},
	{"tcp_user_timeout", "0", timeout(nil), hint},
	{"temp_buffers", "8MB", anyText, hint},
	{"xmloption", "content", oneOf("content", "document"), hint},

	{"block_size", "8192", nil, fixed},
	{"fsync", "on", nil, fixed},
	{"in_hot_standby", "off", nil, fixed},
	{"integer_datetimes", "on", nil, fixed},
	{"is_superuser", "on", nil, fixed},
	{"lc_collate", "C", nil, fixed},
	{"lc_ctype", "C", nil, fixed},
	{"max_function_args", "100", nil, fixed},
	{"max_identifier_length", "63", nil, fixed},
	{"max_index_keys", "32", nil, fixed},
	{"max_prepared_transactions", "0", nil, fixed},
	{"server_encoding", "UTF8", nil, fixed},
	{"server_version", "15.0", nil, "The version of PostgreSQL that WarpSQL follows."},
	{"server_version_num", "150000", nil, "The version of PostgreSQL that WarpSQL follows."},
	{"ssl", "off", nil, fixed},
}

var byName = func() map[string]*definition {
	index := map[string]*definition{}
	for i := range definitions {
		index[strings.ToLower(definitions[i].name)] = &definitions[i]
	}
	return index
}()
