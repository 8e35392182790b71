package acyclic

import (
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

type link interface {
	Send(wire.Envelope)
	Config() *meta.Config
	Close() error
}

type receiver interface {
	Deliver(wire.Envelope)
	Configure(*meta.Config)
	Fail(error)
}

func newDB(link link, _ bool) (*DB, receiver) { return &DB{close: link.Close}, &relay{} }
