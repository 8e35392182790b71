//go:build unix

package cluster

import (
	"fmt"
	"strings"
	"testing"
)

func TestTPCCRunsOnThreeNodesAndSurvivesARestart(t *testing.T) {
	long(t)
	c := (&cluster{t: t}).start(3)
	run := func(dsn string) {
		t.Log(warpsql(t, "tpcc", "--dsn", dsn, "--warehouses", "1", "--clients", "8", "--duration", "5s", "--json"))
	}
	run(c.nodes[0].URL("postgres"))
	checkSpread(t, c.await())
	run("warpsql://" + c.peers() + "/postgres")

	const query = "SELECT (SELECT count(*) FROM order_line), (SELECT sum(s_ytd) FROM stock), (SELECT w_ytd FROM warehouse)"
	want := c.nodes[0].psql(query)
	checkEveryNode := func(when string) {
		for _, n := range c.nodes {
			if got := n.psql(query); got != want {
				t.Errorf("%s, psql on %s sees %s, want %s", when, n.Name, got, want)
			}
		}
	}
	checkEveryNode("after the run")
	c.restart()
	checkEveryNode("after a restart")
}

func (c *cluster) restart() {
	for _, n := range c.nodes {
		n.stop()
	}
	for _, n := range c.nodes {
		n.start()
	}
	c.await()
}

// checkSpread requires each schema of many partitions, which is each large
// table, to have some on every replica set.
func checkSpread(t *testing.T, s status) {
	t.Helper()
	const many = 6
	partitions, sets := map[string]int{}, map[string]map[int]bool{}
	for _, partition := range s.Partitions {
		schema, _, _ := strings.Cut(partition.Start, "/")
		if partitions[schema]++; sets[schema] == nil {
			sets[schema] = map[int]bool{}
		}
		sets[schema][partition.Set] = true
	}
	var large []string
	for schema, count := range partitions {
		if count >= many {
			large = append(large, fmt.Sprintf("schema %s: %d partitions on %d sets", schema, count, len(sets[schema])))
			if len(sets[schema]) < s.setsInUse() {
				t.Error(large[len(large)-1])
			}
		}
	}
	if t.Log(large); len(large) < 3 || s.setsInUse() < 3 {
		t.Errorf("stock, customer and order_line should each spread over three sets, and %d are in use", s.setsInUse())
	}
}
