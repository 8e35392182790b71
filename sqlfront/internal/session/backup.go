package session

import (
	"errors"
	"io"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func init() {
	builtin.Register(&builtin.Function{
		Name: "warpsql_backup", Result: types.Bytea, Volatility: builtin.Volatile,
		Generator: func(builtin.Call) builtin.Generator { return backupPieces },
	})
}

// backupPieces yields a backup of every database, as of the transaction's snapshot. It is the one
// way into a live embedded database from outside its process.
func backupPieces(c *builtin.Context, _ []types.Datum) (builtin.Rows, error) {
	s := callingSession(c)
	if superuser, err := s.resolver.IsSuperuser(s.ctx()); err != nil {
		return nil, err
	} else if !superuser {
		return nil, sqlerr.New(sqlerr.InsufficientPrivilege, "must be superuser to take a backup")
	}
	if !s.store().ReadOnly() {
		return nil, sqlerr.New(sqlerr.InvalidTransactionState, "warpsql_backup() needs a transaction that began as READ ONLY")
	}
	stream, err := s.store().Backup(s.ctx())
	if err != nil {
		return nil, err
	}
	return func() (types.Datum, bool, error) {
		piece, err := stream.Next(s.ctx())
		if errors.Is(err, io.EOF) {
			return types.Null, false, nil
		}
		return types.NewBytes(piece), err == nil, err
	}, nil
}
