// Package client is the transaction context.
package client

import (
	"context"
	"time"

	"github.com/warpsql/warpsql/kv"
)

const (
	MaxKeySize    = 16 << 10
	MaxRecordSize = 64 << 20
	MaxWriteSize  = 1 << 30
)

type (
	Client      struct{}
	Txn         struct{}
	Cursor      struct{}
	View        uint64
	Stats       struct{ KeysRead, KeysWritten, Requests int }
	ReadOptions struct {
		Fields     kv.FieldSet
		View       View
		Unrecorded bool
	}
	ScanOptions struct {
		Fields              kv.FieldSet
		View                View
		Unrecorded, Reverse bool
		Batch               int
	}
	ReserveOptions struct {
		Fields                     kv.FieldSet
		View                       View
		Shared, NoWait, SkipLocked bool
		Timeout                    time.Duration
	}
	Reserved struct {
		Record  kv.Record
		Skipped bool
	}
	ctx = context.Context
)

func (*Client) Begin(bool) *Txn                                           { return &Txn{} }
func (*Txn) Get(ctx, kv.SchemaID, kv.Key, ReadOptions) (kv.Record, error) { return nil, ErrClosed }
func (*Txn) GetMany(ctx, kv.SchemaID, []kv.Key, ReadOptions) ([]kv.Record, error) {
	return nil, ErrClosed
}
func (*Txn) Scan(kv.SchemaID, kv.Span, ScanOptions) *Cursor { return &Cursor{} }
func (*Txn) Put(kv.SchemaID, kv.Key, kv.Record) error       { return ErrClosed }
func (*Txn) Apply(ctx, kv.SchemaID, kv.Key, []kv.Op) error  { return ErrClosed }
func (*Txn) Reserve(ctx, kv.SchemaID, []kv.Key, ReserveOptions) ([]Reserved, error) {
	return nil, ErrClosed
}
func (*Txn) ReserveSchema(ctx, kv.SchemaID, ReserveOptions) error { return ErrClosed }
func (t *Txn) Begin() *Txn                                        { return t }
func (*Txn) Commit(ctx) error                                     { return ErrClosed }
func (*Txn) Rollback()                                            {}
func (*Txn) Stats() Stats                                         { return Stats{} }
func (*Txn) Chain() []uint32                                      { return nil }
func (*Txn) View() View                                           { return 1 }
func (*Txn) RollbackTo(View)                                      {}
func (*Txn) BeginStatement() View                                 { return 1 }
func (*Txn) RerunStatement(ctx) error                             { return ErrClosed }
func (*Txn) PublishStatement(ctx) error                           { return ErrClosed }
func (*Txn) EndStatement()                                        {}
func (*Txn) ExpectVersion(uint64, []kv.SchemaID)                  {}
func (*Txn) VerifyVersions(ctx) error                             { return ErrClosed }
func (*Txn) SetVersion(uint64, []kv.SchemaID) error               { return ErrClosed }
func (*Cursor) Next(ctx) bool                                     { return false }
func (*Cursor) Key() kv.Key                                       { return nil }
func (*Cursor) Record() kv.Record                                 { return nil }
func (*Cursor) Err() error                                        { return ErrClosed }
