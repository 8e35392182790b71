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
	return FoundCluster(t, t.TempDir(), flags...)
}

// FoundCluster is StartCluster with a given directory, which may hold data, for the first node.
func FoundCluster(t testing.TB, dir string, flags ...string) *Cluster {
	t.Helper()
	c := &Cluster{Peer: FreeAddress(t)}
	c.Nodes = append(c.Nodes, Serve(t, dir, append([]string{"--peer", c.Peer}, flags...)...))
	for range 2 {
		c.Nodes = append(c.Nodes, Serve(t, t.TempDir(), append([]string{"--peer", FreeAddress(t), "--join", c.Peer}, flags...)...))
	}
	c.Settle(t)
	return c
}

// Settle waits until all is replicated and nothing moves.
func (c *Cluster) Settle(t testing.TB) {
	t.Helper()
	Run(t, exec.Command(Binary(t), "status", "--peer", c.Peer, "--wait", "10m"))
}
