// Package session runs one client's statements and transactions.
package session

import (
	"context"
	"log/slog"
	"reflect"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var errNotBuilt = sqlerr.Unsupported("running statements")

type (
	Engine    struct{}
	Session   struct{}
	Script    struct{}
	Statement struct{}
	Portal    struct{}
	Argument  struct{}
	Dialect   interface{}
	Status    byte
)

const (
	Idle          Status = 'I'
	InTransaction Status = 'T'
	Failed        Status = 'E'
)

type Options struct {
	Database string
	User     string
	Dialect  Dialect
	Settings map[string]string
	Client   Client
}

type Notification struct {
	ProcessID        uint32
	Channel, Payload string
}

type Column struct {
	Name         string
	TypeOID      uint32
	TypeName     string
	TypeSize     int16
	TypeModifier int32
	GoType       reflect.Type
	TableOID     uint32
	Number       int16
}

func NewEngine(context.Context, *acyclic.DB, *slog.Logger) (*Engine, error) { return nil, errNotBuilt }
func (*Engine) Close() error                                                { return nil }
func (*Engine) Connect(context.Context, Options) (*Session, error)          { return nil, errNotBuilt }
func (*Session) Query(string) (*Script, error)                              { return nil, errNotBuilt }
func (*Session) Prepare(context.Context, string, string, []uint32) (*Statement, error) {
	return nil, errNotBuilt
}
func (*Session) Statement(string) (*Statement, error) { return nil, errNotBuilt }
func (*Session) Deallocate(string)                    {}
func (*Session) Execute(context.Context, *Statement, []Argument) (*Portal, error) {
	return nil, errNotBuilt
}
func (*Session) Bind(context.Context, string, *Statement, []Argument) (*Portal, error) {
	return nil, errNotBuilt
}
func (*Session) Portal(string) (*Portal, error)       { return nil, errNotBuilt }
func (*Session) Sync(context.Context) error           { return errNotBuilt }
func (*Session) Fail()                                {}
func (*Session) Status() Status                       { return Idle }
func (*Session) ProcessID() uint32                    { return 0 }
func (*Session) Notifications() []Notification        { return nil }
func (*Session) Err() error                           { return errNotBuilt }
func (*Session) Close() error                         { return nil }
func (*Script) Next(context.Context) (*Portal, error) { return nil, errNotBuilt }
func (*Script) More() bool                            { return false }
func (*Statement) ParameterTypes() []uint32           { return nil }
func (*Statement) Columns() []Column                  { return nil }
func TextArgument([]byte) Argument                    { return Argument{} }
func BinaryArgument([]byte) Argument                  { return Argument{} }
func GoArgument(any) Argument                         { return Argument{} }
func (*Portal) Start(context.Context, bool) error     { return errNotBuilt }
func (*Portal) Columns() []Column                     { return nil }
func (*Portal) Next() bool                            { return false }
func (*Portal) Err() error                            { return errNotBuilt }
func (*Portal) IsNull(int) bool                       { return true }
func (*Portal) AppendText(b []byte, _ int) []byte     { return b }
func (*Portal) AppendBinary(b []byte, _ int) []byte   { return b }
func (*Portal) Value(int) any                         { return nil }
func (*Portal) Tag() string                           { return "" }
func (*Portal) RowsAffected() int64                   { return 0 }
func (*Portal) LastInsertID() (int64, bool)           { return 0, false }
func (*Portal) Close() error                          { return nil }
func (*Session) Ping(context.Context) error           { return errNotBuilt }
