package session

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func init() {
	builtin.Register(
		signalFunction("pg_cancel_backend", func(target *Session) {
			target.interrupter.interrupt(sqlerr.New(sqlerr.QueryCanceled, "canceling statement due to user request"))
		}),
		signalFunction("pg_terminate_backend", func(target *Session) {
			target.doom(shuttingDown())
			// Closing waits for the target's call, which may be this very one.
			go target.terminate(shuttingDown())
		}),
		&builtin.Function{
			Name: "pg_listening_channels", Result: types.Text, Volatility: builtin.Stable,
			Generator: func(builtin.Call) builtin.Generator { return listeningChannels },
		},
	)
}

func callingSession(c *builtin.Context) *Session { return c.Session.(hooks).session }

// signalFunction acts on a session of this process, given its process id.
func signalFunction(name string, signal func(target *Session)) *builtin.Function {
	return &builtin.Function{
		Name: name, Args: []*types.Type{types.Int4}, Result: types.Bool, Strict: true, Volatility: builtin.Volatile,
		Scalar: builtin.Fixed(func(c *builtin.Context, args []types.Datum) (types.Datum, error) {
			s := callingSession(c)
			target := s.engine.session(uint32(args[0].Int()))
			if target == nil {
				s.warn(sqlerr.New(sqlerr.Warning, "PID %d is not a session on this node", args[0].Int()))
				return types.NewBool(false), nil
			}
			if err := s.checkMaySignal(target); err != nil {
				return types.Null, err
			}
			signal(target)
			return types.NewBool(true), nil
		}),
	}
}

func listeningChannels(c *builtin.Context, _ []types.Datum) (builtin.Rows, error) {
	s := callingSession(c)
	var channels []types.Datum
	for _, channel := range s.engine.notifier.channelsOf(s) {
		channels = append(channels, types.NewText(channel))
	}
	return builtin.RowsOf(channels), nil
}
