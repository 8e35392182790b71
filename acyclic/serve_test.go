package acyclic_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// server is a node of a cluster inside the test's process.
type server struct {
	t          *testing.T
	dir        string
	clustering acyclic.ClusterOptions
	options    acyclic.Options
	db         *acyclic.DB
	stopped    chan error
}

// unusedPeerAddress is below the ports that the kernel gives to outgoing
// connections, so it stays free while its node is down.
func unusedPeerAddress(t *testing.T) string {
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 12000+rand.IntN(18000))
		if listener, err := net.Listen("tcp", address); err == nil {
			listener.Close()
			return address
		}
	}
	t.Fatal("no port is free")
	return ""
}

func newServer(t *testing.T, join ...string) *server {
	s := &server{t: t, dir: t.TempDir(), clustering: acyclic.ClusterOptions{Peer: unusedPeerAddress(t), Join: join, PartitionBytes: 4 << 10}}
	t.Cleanup(s.stop)
	return s
}

func (s *server) tryStart() (err error) {
	stopped := make(chan error, 1)
	s.stopped = stopped
	s.options.CacheBytes, s.options.Stopped = 8<<20, func(err error) { stopped <- err }
	s.db, err = acyclic.Serve(s.t.Context(), s.dir, s.clustering, s.options)
	return err
}

func (s *server) start() *server {
	s.t.Helper()
	if err := s.tryStart(); err != nil {
		s.t.Fatal(err)
	}
	return s
}

func (s *server) stop() {
	if s.db != nil {
		if err := s.db.Close(); err != nil {
			s.t.Error(err)
		}
		s.db = nil
	}
}

// awaitStatus returns the first status of the server that is accepted.
func (s *server) awaitStatus(accept func(*acyclic.ClusterStatus) bool) *acyclic.ClusterStatus {
	s.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		status, err := acyclic.Status(s.t.Context(), []string{s.clustering.Peer}, s.options)
		if err == nil && accept(status) {
			return status
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("the status stays at %+v, %v", status, err)
		}
	}
}

func (s *server) awaitSettled(nodes int) *acyclic.ClusterStatus {
	s.t.Helper()
	return s.awaitStatus(func(status *acyclic.ClusterStatus) bool { return status.Settled && len(status.Nodes) == nodes })
}

const (
	tallySchema = 7
	tallyRows   = 200
)

// raiseTallies adds one to every row, and returns what they all held before.
func raiseTallies(t *testing.T, db *acyclic.DB) (before int64) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	keys := make([]kv.Key, tallyRows)
	for i := range keys {
		keys[i] = kv.Key{}.AppendInt(int64(i), kv.Order{})
	}
	err := db.Update(ctx, func(txn *acyclic.Txn) error {
		records, err := txn.GetMany(ctx, tallySchema, keys, acyclic.ReadOptions{})
		for i, record := range records {
			value, _ := record.Get(0)
			if i > 0 && value.Int() != before {
				return fmt.Errorf("row %d holds %d, and the others %d", i, value.Int(), before)
			}
			before = value.Int()
			err = errors.Join(err, txn.Put(tallySchema, keys[i], kv.NewRecord(kv.Int(before+1), kv.String(strings.Repeat("x", 100)))))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return before
}

// startServers founds a cluster from an embedded database whose tallies are at 1.
func startServers(t *testing.T, count int) []*server {
	founder := newServer(t)
	db, err := acyclic.Open(founder.dir, acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	raiseTallies(t, db)
	if err := db.Close(); err != nil {
		t.Fatal(err)
	}
	servers := []*server{founder.start()}
	for range count - 1 {
		servers = append(servers, newServer(t, founder.clustering.Peer).start())
	}
	founder.awaitSettled(count)
	return servers
}

func TestClusterLifeCycle(t *testing.T) {
	servers := startServers(t, 3)
	direct, err := acyclic.Dial(t.Context(), []string{servers[0].clustering.Peer}, acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer direct.Close()
	tally := int64(1)
	check := func(when string, db *acyclic.DB) {
		t.Helper()
		if got := raiseTallies(t, db); got != tally {
			t.Fatalf("%s: the rows hold %d, want %d", when, got, tally)
		}
		tally++
	}
	for _, node := range servers[0].awaitSettled(3).Nodes {
		if node.Partitions == 0 || !node.Voter {
			t.Errorf("a node has no share of the work: %+v", node)
		}
	}
	check("on a joiner", servers[2].db)
	check("directly", direct)

	servers[0].stop()
	check("without the founder", direct)
	servers[0].clustering.Peer = unusedPeerAddress(t)
	servers[0].start().awaitStatus(func(status *acyclic.ClusterStatus) bool {
		return status.Settled && status.Nodes[0].Address == servers[0].clustering.Peer
	})
	check("on the founder, at a new address", servers[0].db)

	if err := acyclic.Decommission(t.Context(), []string{servers[2].clustering.Peer}, 2, acyclic.Options{}); err != nil {
		t.Fatal(err)
	}
	if err := <-servers[1].stopped; !errors.Is(err, acyclic.ErrDecommissioned) {
		t.Fatalf("the drained node stopped with %v", err)
	}
	servers[1].stop()
	if err := servers[1].tryStart(); !errors.Is(err, acyclic.ErrDecommissioned) {
		t.Errorf("the drained node restarted with %v", err)
	}
	check("after a decommission", direct)
	if err := acyclic.Decommission(t.Context(), []string{servers[2].clustering.Peer}, 3, acyclic.Options{}); err == nil {
		t.Error("one node was left for two replicas")
	}
}

// With one copy of each key, the founder's set alone is a healthy chain.
func TestCommitsGoOnWithoutAQuorum(t *testing.T) {
	founder := newServer(t)
	founder.clustering.Replicas, founder.clustering.PartitionBytes = 1, 0
	founder.start()
	others := []*server{newServer(t, founder.clustering.Peer).start(), newServer(t, founder.clustering.Peer).start()}
	founder.awaitSettled(3)
	for _, other := range others {
		other.stop()
	}
	founder.awaitStatus(func(status *acyclic.ClusterStatus) bool { return !status.Nodes[0].Leader })
	raiseTallies(t, founder.db)
	founder.stop()
	if got := raiseTallies(t, founder.start().db); got != 1 {
		t.Errorf("after a restart without a quorum the rows hold %d", got)
	}
}

func TestStoppedLeaderThatIsNotClosedGivesWay(t *testing.T) {
	servers := startServers(t, 3)
	leader := slices.IndexFunc(servers[0].awaitSettled(3).Nodes, func(node acyclic.NodeStatus) bool { return node.Leader })
	// A directory in the way keeps it from saving the configuration that the next node's arrival brings.
	obstacle := filepath.Join(servers[leader].dir, "cluster.json.new")
	err := os.Mkdir(obstacle, 0o700)
	for ; errors.Is(err, os.ErrExist); err = os.Mkdir(obstacle, 0o700) {
		time.Sleep(10 * time.Millisecond) // a save is under way
	}
	if err != nil {
		t.Fatal(err)
	}
	survivor := servers[(leader+1)%3]
	newServer(t, survivor.clustering.Peer).start()
	if err := <-servers[leader].stopped; !strings.Contains(err.Error(), "save the cluster's configuration") {
		t.Errorf("the leader stopped with %v", err)
	}
	survivor.awaitStatus(func(status *acyclic.ClusterStatus) bool { return status.Settled && status.Nodes[leader].Down })
	raiseTallies(t, survivor.db)
}

func TestServeRefusesWhatWouldLoseOrMixData(t *testing.T) {
	refused := func(err error, want string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	founder := newServer(t).start()

	full := newServer(t, founder.clustering.Peer)
	db, err := acyclic.Open(full.dir, acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	raiseTallies(t, db)
	db.Close()
	refused(full.tryStart(), "can found a cluster but not join one")

	disagreeing := newServer(t, founder.clustering.Peer)
	disagreeing.clustering.Replicas = 3
	refused(disagreeing.tryStart(), "founded with 2 replicas")

	clashing := newServer(t)
	clashing.clustering.Peer = founder.clustering.Peer
	refused(clashing.tryStart(), "address already in use")

	founder.stop()
	_, err = acyclic.Open(founder.dir, acyclic.Options{})
	refused(err, "belongs to a node of a cluster")
}
