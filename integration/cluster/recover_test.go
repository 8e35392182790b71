//go:build unix

package cluster

import (
	"fmt"
	"os/exec"
	"slices"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// A small database is all on the first set, so the founder has a copy of everything.
func TestFounderGoesOnAloneAfterLosingBothPeers(t *testing.T) {
	c := (&cluster{t: t}).start(3)
	founder := c.nodes[0]
	founder.psql("CREATE TABLE note AS SELECT 'before' AS body")
	c.await()
	c.lose(2, 3)
	founder.psql("INSERT INTO note VALUES ('after')")
	c.start(1)
	if got := c.nodes[1].psql("SELECT body FROM note ORDER BY body"); got != "after\nbefore" {
		t.Errorf("the new node sees %q", got)
	}
}

func TestThreeOfFiveNodesRecoverUnderLoad(t *testing.T) {
	long(t)
	c := &cluster{t: t, flags: smallPartitions()}
	for range 5 {
		c.add().start()
		c.nodes[len(c.nodes)-1].await() // so that the first three are nodes 1 to 3, and vote
	}
	c.await()
	l := c.startLoad(c.nodes[1], c.nodes[4])
	c.lose(1, 3) // two voters that share no set
	c.await()
	l.finish()
}

// lose kills two nodes for good, and has the others recover.
func (c *cluster) lose(first, second int) {
	c.t.Helper()
	for _, member := range c.settle(len(c.nodes)).Nodes {
		if member.ID == first || member.ID == second {
			i := slices.IndexFunc(c.nodes, func(n *node) bool { return n.peer == member.Address })
			c.nodes[i].process.Kill()
			c.nodes = slices.Delete(slices.Clone(c.nodes), i, i+1)
		}
	}
	harness.Eventually(c.t, func() error {
		command := exec.Command(harness.Binary(c.t), "recover", "--peer", c.nodes[0].peer, "--lost", fmt.Sprint(first, ",", second))
		if output, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, output)
		}
		return nil
	})
}
