//go:build unix

package cluster

import (
	"slices"
	"testing"
)

func TestGrowingAndShrinkingShowsClientsNoError(t *testing.T) {
	long(t)
	c := startCluster(t, 3)
	l := c.startLoad(c.nodes[1])

	c.start(2)
	checkEven(t, c.await())

	// The founder and another voter go, so both newcomers must take over votes.
	c.decommission(c.nodes[0])
	c.decommission(c.nodes[1])
	status := c.await()
	checkEven(t, status)
	for _, member := range status.Nodes {
		if !member.Voter {
			t.Errorf("node %d does not vote", member.ID)
		}
	}

	l.finish()
	if len(l.errors) > 0 {
		t.Error("clients saw errors")
	}
}

// decommission requires the node's process to stop by itself.
func (c *cluster) decommission(n *node) {
	c.t.Helper()
	warpsql(c.t, "decommission", "--peer", n.peer, "--wait", "10m")
	if err := n.process.Wait(); err != nil {
		c.t.Fatalf("%s after it was drained: %v", n.Name, err)
	}
	c.nodes = slices.DeleteFunc(slices.Clone(c.nodes), func(other *node) bool { return other == n })
}

func checkEven(t *testing.T, s status) {
	t.Helper()
	var total int64
	for _, member := range s.Nodes {
		total += member.Bytes
	}
	mean := float64(total) / float64(len(s.Nodes))
	for _, member := range s.Nodes {
		share := float64(member.Bytes) / mean
		t.Logf("with %d nodes, node %d holds %d bytes, %.2f of the mean", len(s.Nodes), member.ID, member.Bytes, share)
		if !(share >= 0.75 && share <= 1.25) {
			t.Errorf("node %d is not within 25%% of the mean", member.ID)
		}
	}
}
