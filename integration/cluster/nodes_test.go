//go:build unix

package cluster

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var allFaults = flag.Bool("faults", false, "run the long tests too, add TPC-C to the load, and time failover")

func long(t *testing.T) {
	if !*allFaults {
		t.Skip("a long test: pass -faults")
	}
}

// cluster is a group of `warpsql serve` processes.
type cluster struct {
	t     *testing.T
	nodes []*node
	flags []string // given to every node
	links *links   // nil unless peers talk through proxies
}

// node is a command line, and the process that last ran it.
type node struct {
	harness.Server
	t       *testing.T
	dir     string
	peer    string // as others reach it
	log     string
	command []string
	process *harness.Process
}

// smallPartitions spreads even the bank's few rows over every replica set.
// TPC-C has enough rows to do so at the default size.
func smallPartitions() []string {
	if *allFaults {
		return nil
	}
	return []string{"--partition-size", "64KiB"}
}

func (c *cluster) start(nodes int) *cluster {
	for range nodes {
		c.add().start()
	}
	c.await()
	return c
}

func startCluster(t *testing.T, nodes int) *cluster {
	return (&cluster{t: t, flags: smallPartitions()}).start(nodes)
}

// add prepares a node that founds the cluster if it is the first, and else joins it.
func (c *cluster) add() *node {
	root := c.t.TempDir()
	n := &node{t: c.t, dir: filepath.Join(root, "data"), peer: harness.FreeAddress(c.t), log: filepath.Join(root, "log")}
	n.Name, n.Address = fmt.Sprint("process ", len(c.nodes)+1), harness.FreeAddress(c.t)
	n.command = append([]string{"serve", "--data", n.dir, "--listen", n.Address, "--peer", n.peer}, c.flags...)
	if c.links != nil {
		n.peer = c.links.front(c.t, n.peer)
		n.command = append(n.command, "--advertise", n.peer)
	}
	if len(c.nodes) > 0 {
		n.command = append(n.command, "--join", c.peers())
	}
	c.nodes = append(c.nodes, n)
	c.t.Cleanup(func() {
		if output, _ := os.ReadFile(n.log); c.t.Failed() {
			c.t.Logf("%s printed:\n%s", n.Name, output[max(0, len(output)-4096):])
		}
	})
	return n
}

func (c *cluster) peers() string {
	var peers []string
	for _, n := range c.nodes {
		peers = append(peers, n.peer)
	}
	return strings.Join(peers, ",")
}

// await returns once every node answers SQL and the cluster has settled.
func (c *cluster) await() status {
	c.t.Helper()
	for _, n := range c.nodes {
		n.await()
	}
	return c.settle(len(c.nodes))
}

// status is the part of `warpsql status --json` that the tests read.
type status struct {
	Nodes []struct {
		ID                  int
		Address             string
		Down, Voter, Leader bool
		Bytes               int64
	}
	Sets []struct {
		Replicas   []int
		Partitions int
	}
	Partitions []struct {
		Start string
		Set   int
	}
}

// settle waits until the cluster has settled with so many nodes up.
func (c *cluster) settle(up int) (s status) {
	c.t.Helper()
	harness.Eventually(c.t, func() error {
		var complaint bytes.Buffer
		command := exec.Command(harness.Binary(c.t), "status", "--peer", c.peers(), "--wait", "5m", "--json")
		command.Stderr = &complaint
		output, err := command.Output()
		if err != nil {
			return fmt.Errorf("%w: %s", err, complaint.Bytes())
		}
		s = status{}
		if err := json.Unmarshal(output, &s); err != nil {
			return err
		}
		if live := s.live(); live != up {
			return fmt.Errorf("%d nodes are up, want %d", live, up)
		}
		return nil
	})
	return s
}

func (s status) live() (count int) {
	for _, n := range s.Nodes {
		if !n.Down {
			count++
		}
	}
	return count
}

func (s status) setsInUse() (count int) {
	for _, set := range s.Sets {
		if set.Partitions > 0 {
			count++
		}
	}
	return count
}

func (c *cluster) leader() *node {
	c.t.Helper()
	for _, member := range c.settle(len(c.nodes)).Nodes {
		for _, n := range c.nodes {
			if member.Leader && member.Address == n.peer {
				return n
			}
		}
	}
	c.t.Fatal("a settled cluster has no leader")
	return nil
}

// start runs the node's command line, which is the same every time.
func (n *node) start() {
	n.t.Helper()
	log, err := os.OpenFile(n.log, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		n.t.Fatal(err)
	}
	defer log.Close()
	command := exec.Command(harness.Binary(n.t), n.command...)
	command.Stdout, command.Stderr = log, log
	n.process = harness.Spawn(n.t, command)
}

func (n *node) await() {
	n.t.Helper()
	harness.Eventually(n.t, func() error {
		if n.process.Exited() {
			n.t.Fatalf("%s exited: %v", n.Name, n.process.Wait())
		}
		ctx, cancel := context.WithTimeout(n.t.Context(), 10*time.Second)
		defer cancel()
		connection, err := pgx.Connect(ctx, n.URL("postgres"))
		if err != nil {
			return err
		}
		return connection.Close(ctx)
	})
}

// stop requires a clean exit.
func (n *node) stop() {
	n.t.Helper()
	n.process.Signal(n.t, syscall.SIGTERM)
	if err := n.process.Wait(); err != nil {
		n.t.Fatalf("%s did not stop cleanly: %v", n.Name, err)
	}
}

func (n *node) psql(query string) string {
	n.t.Helper()
	return strings.TrimSpace(harness.Run(n.t, exec.Command(harness.Program(n.t, "psql"), "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", query, n.URL("postgres"))))
}

func warpsql(t *testing.T, arguments ...string) string {
	t.Helper()
	return harness.Run(t, exec.Command(harness.Binary(t), arguments...))
}
