// Package settings defines what SET and SHOW name, and holds a session's values.
//
// Values are immutable. A session makes SET transactional by remembering which
// values it had when a transaction or a savepoint began.
package settings

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxCustom bounds the settings, such as "app.tenant", that one session invents.
const maxCustom = 10_000

// Values is a value for every setting. The fields are those that the engine
// acts on, already parsed.
type Values struct {
	// Role is NoRole, or the name that SET ROLE gave.
	Role          string
	SearchPath    []string
	Location      *time.Location
	IntervalStyle datetime.IntervalStyle
	EscapeBytea   bool

	// WorkMemory is the budget of each sort or hash table, in bytes.
	WorkMemory int

	DefaultReadOnly bool
	// Replica means that writes skip foreign keys.
	Replica bool
	// Notices and Warnings say which messages the client wants.
	Notices, Warnings bool

	// A timeout of zero is none.
	StatementTimeout         time.Duration
	LockTimeout              time.Duration
	IdleInTransactionTimeout time.Duration
	IdleSessionTimeout       time.Duration

	// changed holds, by lower-case name, what SHOW prints where that is not the default.
	changed map[string]string
}

// NoRole is the role of a session that acts as the user who logged in.
const NoRole = "none"

// ForUser returns the values of a user's session that has set nothing.
func ForUser(name string, superuser bool) *Values {
	values := *defaults
	values.changed = map[string]string{"session_authorization": name, "is_superuser": FormatBool(superuser)}
	return &values
}

var defaults = func() *Values {
	values := &Values{}
	for _, d := range definitions {
		if d.parse == nil {
			continue
		}
		if _, err := d.parse(values, d.name, d.initial); err != nil {
			panic(err)
		}
	}
	return values
}()

// Get returns what SHOW prints for a setting.
func (v *Values) Get(name string) (value string, found bool) {
	key := strings.ToLower(name)
	if value, found = v.changed[key]; found {
		return value, true
	}
	if d := byName[key]; d != nil {
		return d.initial, true
	}
	return "", false
}

// With returns the values with one setting changed. Any name with a dot in it is
// a custom setting.
func (v *Values) With(name, value string) (*Values, error) {
	key, next := strings.ToLower(name), *v
	switch d := byName[key]; {
	case d == nil && !isCustom(key):
		return nil, Unrecognized(name)
	case d == nil && len(v.changed) >= maxCustom:
		return nil, sqlerr.New(sqlerr.ConfigurationLimitExceeded, "a session may have at most %d custom settings", maxCustom)
	case d != nil && d.parse == nil:
		return nil, sqlerr.New(sqlerr.CantChangeRuntimeParam, "parameter %q cannot be changed", d.name)
	case d != nil:
		var err error
		if value, err = d.parse(&next, d.name, value); err != nil {
			return nil, err
		}
	}
	next.changed = map[string]string{}
	maps.Copy(next.changed, v.changed)
	next.changed[key] = strings.Clone(value)
	return &next, nil
}

// ResetTo returns initial, in which v's other custom settings are defined but empty.
func (v *Values) ResetTo(initial *Values) *Values {
	next := *initial
	next.changed = map[string]string{}
	for name := range v.changed {
		if byName[name] == nil {
			next.changed[name] = ""
		}
	}
	maps.Copy(next.changed, initial.changed)
	return &next
}

func isCustom(name string) bool {
	parts := strings.Split(name, ".")
	return len(parts) > 1 && !slices.Contains(parts, "")
}

// Unrecognized is the error for a name that is not a setting's.
func Unrecognized(name string) error {
	return sqlerr.New(sqlerr.UndefinedObject, "unrecognized configuration parameter %q", name)
}

// Name returns a setting's name as PostgreSQL spells it, such as "TimeZone".
func Name(name string) string {
	if d := byName[strings.ToLower(name)]; d != nil {
		return d.name
	}
	return name
}

// IsList reports whether SET takes several values for a setting, and whether
// they are names, to be quoted.
func IsList(name string) (list, ofNames bool) {
	switch strings.ToLower(name) {
	case "search_path":
		return true, true
	case "datestyle":
		return true, false
	}
	return false, false
}

// Report calls report for each setting that clients are told of, if it differs
// in before. A nil before differs in all.
func (v *Values) Report(before *Values, report func(name, value string)) {
	for _, name := range reported {
		value, _ := v.Get(name)
		if before != nil {
			if old, _ := before.Get(name); old == value {
				continue
			}
		}
		report(name, value)
	}
}

// Row describes a setting, for SHOW ALL and pg_settings.
type Row struct {
	Name, Value, Default, Description string
	Fixed                             bool
}

// Type returns the kind of value, in the words of pg_settings. A choice of words counts as a string.
func (r Row) Type() string {
	initial, _ := r.InBaseUnit(r.Default)
	_, notInteger := strconv.Atoi(initial)
	switch {
	case strings.HasSuffix(r.Name, "_cost") || strings.HasSuffix(r.Name, "_fraction"):
		return "real"
	case notInteger == nil:
		return "integer"
	case (initial == "on" || initial == "off") && r.Name != "synchronous_commit":
		return "bool"
	}
	return "string"
}

// InBaseUnit returns a value of the setting as pg_settings gives it: a time or a
// size is a bare number, with its unit apart.
func (r Row) InBaseUnit(value string) (amount, unit string) {
	s := memoryScale
	if strings.HasSuffix(r.Name, "_timeout") {
		s = timeScale
	} else if r.Name != "work_mem" {
		return value, ""
	}
	number, _ := s.parse(r.Name, value, 0) // it has been through the parser once
	return strconv.FormatInt(number, 10), s.base
}

// Rows lists the settings that are not custom, by name.
func (v *Values) Rows() []Row {
	rows := make([]Row, len(definitions))
	for i, d := range definitions {
		value, _ := v.Get(d.name)
		rows[i] = Row{Name: d.name, Value: value, Default: d.initial, Description: d.description, Fixed: d.parse == nil}
	}
	slices.SortFunc(rows, func(a, b Row) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return rows
}
