package types

import (
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// MaxValueSize bounds one text or bytea value, in bytes.
const MaxValueSize = 256 << 20

// Env is the part of a session that reading and printing values depends on.
// A nil *Env and the zero Env both mean UTC and PostgreSQL's default settings.
type Env struct {
	// Location is the TimeZone setting, from datetime.LoadZone.
	Location *time.Location
	// TransactionTime is now(), as datetime.FromTime gives it.
	TransactionTime int64
	IntervalStyle   datetime.IntervalStyle
	// EscapeBytea is set when bytea_output is "escape".
	EscapeBytea bool
	// Names is nil where there is no catalog; reg* values are then numbers.
	Names Names
}

// Names translates between the text and the OID of regclass, regtype and the
// other reg* types. The first argument is that type.
type Names interface {
	// ObjectID resolves a name as the user wrote it, maybe quoted or qualified.
	ObjectID(regType *Type, name string) (uint32, error)
	// ObjectName returns the quoted name, qualified if it is off the search path.
	ObjectName(regType *Type, oid uint32) (name string, found bool)
}

// Zone returns the session's time zone.
func (e *Env) Zone() *time.Location {
	if e == nil || e.Location == nil {
		return time.UTC
	}
	return e.Location
}

// Clock returns what date and time literals depend on.
func (e *Env) Clock() datetime.Clock {
	if e == nil || e.TransactionTime == 0 {
		return datetime.Clock{Zone: e.Zone(), Now: datetime.FromTime(time.Now())}
	}
	return datetime.Clock{Zone: e.Zone(), Now: e.TransactionTime}
}

var defaultEnv Env

func (e *Env) orDefault() *Env {
	if e == nil {
		return &defaultEnv
	}
	return e
}
