package harness

import (
	"os/exec"
	"testing"
)

// Cluster is three healthy nodes that keep two replicas.
type Cluster struct {
	Nodes []*Server
	// Peer is the first node's peer address.
	Peer string
}

// StartCluster runs three `warpsql serve` processes with the given flags, and waits for them to settle.
func StartCluster(t testing.TB, flags ...string) *Cluster {
	t.Helper()
	c := &Cluster{Peer: FreeAddress(t)}
	for i := range 3 {
		node, place := &Server{Name: "warpsql", Address: FreeAddress(t)}, []string{"--peer", c.Peer}
		if i > 0 {
			place = []string{"--peer", FreeAddress(t), "--join", c.Peer}
		}
		args := append([]string{"serve", "--data", t.TempDir(), "--listen", node.Address}, append(place, flags...)...)
		Start(t, exec.Command(Binary(t), args...))
		node.await(t)
		c.Nodes = append(c.Nodes, node)
	}
	c.Settle(t)
	return c
}

// Settle waits until all is replicated and nothing moves.
func (c *Cluster) Settle(t testing.TB) {
	t.Helper()
	Run(t, exec.Command(Binary(t), "status", "--peer", c.Peer, "--wait", "10m"))
}
