package node_test

import (
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func TestWhatNoMessageCouldCarryIsRefused(t *testing.T) {
	c := newCluster(t, node.Options{PayloadBytes: 1000}, replicas{1, 2})
	first, second, wide := key(1, "first"), key(1, "second"), kv.String(strings.Repeat("x", 600))
	c.commit(puts(first, kv.Int(0), wide))
	c.commit(puts(second, kv.Int(0), wide))

	c.wantAborted(c.submit(c.transaction(0, adds(first, 0, 1), adds(second, 0, 1))), wire.TooLarge)
	both := &wire.Get{ID: c.nextID(), View: latest, Keys: []wire.KeyRead{{Key: first}, {Key: second}}}
	c.send(1, both)
	c.wantFailure(both.ID, wire.TooLarge)

	c.commit(adds(first, 0, 1))
	c.wantReply(c.get(latest, first, kv.AllFields))
}
