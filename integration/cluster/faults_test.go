//go:build unix

package cluster

import (
	"os"
	"slices"
	"syscall"
	"testing"
)

// The faults run one after another on one cluster, which loads the data once
// and shows that it recovers from each well enough to survive the next.
func TestFaultsLoseNothing(t *testing.T) {
	c := (&cluster{t: t, flags: smallPartitions(), links: &links{}}).start(3)
	l := c.startLoad(c.nodes...)
	faults := []func(*cluster, *load){killLeader, killAll}
	if *allFaults {
		faults = append(faults, killEach, restartAtOnce, pauseEach, cutEachLink, wipeEach)
	}
	for _, fault := range faults {
		fault(c, l)
	}
	l.finish()
}

func killLeader(c *cluster, l *load) {
	leader := c.leader()
	l.survive("kill -9 of the raft leader", leader.process.Kill, leader)
	leader.start()
	c.await()
}

// killEach waits for the lost replicas to be rebuilt before the node returns.
func killEach(c *cluster, l *load) {
	for _, n := range c.nodes {
		l.survive("kill -9 of "+n.Name, n.process.Kill, n)
		c.settle(len(c.nodes) - 1)
		n.start()
		c.await()
	}
}

// restartAtOnce brings a node back before anyone has missed it.
func restartAtOnce(c *cluster, l *load) {
	for _, n := range c.nodes {
		l.survive("kill -9 and restart of "+n.Name, func() { n.process.Kill(); n.start() }, n)
		c.await()
	}
}

func killAll(c *cluster, l *load) {
	l.awaitCommits()
	for _, n := range c.nodes {
		n.process.Signal(c.t, syscall.SIGKILL)
	}
	for _, n := range slices.Backward(c.nodes) {
		n.process.Kill()
		n.start()
	}
	c.await()
}

func pauseEach(c *cluster, l *load) {
	for _, n := range c.nodes {
		l.survive("SIGSTOP of "+n.Name, func() { n.process.Signal(c.t, syscall.SIGSTOP) }, n)
		n.process.Signal(c.t, syscall.SIGCONT)
		c.await()
	}
}

// cutEachLink expects even the clients at both ends of the cut to go on.
func cutEachLink(c *cluster, l *load) {
	for i, a := range c.nodes {
		b := c.nodes[(i+1)%len(c.nodes)]
		l.survive("a cut between "+a.Name+" and "+b.Name, func() { c.links.cut(a, b) })
		c.links.heal()
		c.await()
	}
}

// wipeEach includes the founder, whose command line names no cluster to join.
func wipeEach(c *cluster, l *load) {
	for _, n := range c.nodes {
		l.survive("a wiped disk on "+n.Name, func() { n.wipe(); n.start() }, n)
		if members := c.await().Nodes; len(members) != len(c.nodes) {
			c.t.Fatalf("the lost node is still a member: %+v", members)
		}
	}
}

func (n *node) wipe() {
	n.process.Kill()
	if err := os.RemoveAll(n.dir); err != nil {
		n.t.Fatal(err)
	}
}
