package bench

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// All data is in one schema, spread over the sets by the first byte of its keys.
// The next schema, spread likewise, carries the baselines' requests.
const (
	dataSchema    kv.SchemaID = 1
	requestSchema kv.SchemaID = 2
)

// ring returns a configuration in which node i heads set i, and node i+1 is its
// replica. It never changes, so there is no coordinator.
func ring(nodes int) *meta.Config {
	config := &meta.Config{Number: 1, Cluster: "bench", Replicas: 2, LastNode: meta.NodeID(nodes)}
	for i := range nodes {
		id, next := meta.NodeID(i+1), meta.NodeID((i+1)%nodes+1)
		config.Members = append(config.Members, meta.Member{ID: id})
		config.Sets = append(config.Sets, meta.ReplicaSet{ID: meta.SetID(id), Epoch: 1, Replicas: []meta.NodeID{id, next}})
	}
	for _, schema := range []kv.SchemaID{dataSchema, requestSchema} {
		for _, set := range config.Sets {
			start := wire.Key{Schema: schema, Key: kv.Key{firstByte(config, set.ID)}}.Bound()
			if last := len(config.Partitions) - 1; last >= 0 {
				config.Partitions[last].End = start
			}
			config.Partitions = append(config.Partitions, meta.Partition{Start: start, End: meta.End, Set: set.ID, Since: 1})
		}
	}
	config.Partitions[0].Start = meta.Bound{}
	return config
}

// firstByte returns the lowest first byte of the keys that a set owns.
func firstByte(config *meta.Config, set meta.SetID) byte {
	return byte(int(set-1) * maxNodes / len(config.Sets))
}

// disks holds the nodes' stores, which last from one trial to the next.
type disks struct {
	dir    string
	stores []*kv.Store
}

func openDisks(parent string, nodes int) (*disks, error) {
	dir, err := os.MkdirTemp(parent, "warpsql-bench")
	if err != nil {
		return nil, err
	}
	d := &disks{dir: dir}
	for i := range nodes {
		store, err := kv.Open(filepath.Join(dir, fmt.Sprint("node", i+1)), kv.Options{})
		if err != nil {
			return nil, errors.Join(err, d.close())
		}
		d.stores = append(d.stores, store)
	}
	return d, nil
}

func (d *disks) close() (err error) {
	for _, store := range d.stores {
		err = errors.Join(err, store.Close())
	}
	return errors.Join(err, os.RemoveAll(d.dir))
}

// load writes a workload's data straight to both replicas of each set, and
// compacts it, so that the first trial does not pay for that.
func (d *disks) load(ctx context.Context, work workload) error {
	const batchBytes = 1 << 20
	config, batches := ring(len(d.stores)), make([]kv.Batch, len(d.stores))
	write := func(i int) error {
		_, err := d.stores[i].Write(&batches[i])
		batches[i].Reset()
		return errors.Join(err, ctx.Err())
	}
	for key, record := range work.data {
		set := config.Set(config.Locate(uint32(dataSchema), key).Set)
		diskKey := node.RowKey(set.ID, wire.Key{Schema: dataSchema, Key: key}.Bound())
		for _, id := range set.Replicas {
			if batches[id-1].Set(diskKey, record); batches[id-1].Size() < batchBytes {
				continue
			}
			if err := write(int(id - 1)); err != nil {
				return err
			}
		}
	}
	for i, store := range d.stores {
		if err := errors.Join(write(i), store.Compact(ctx, []byte{0}, []byte{0xff})); err != nil {
			return err
		}
	}
	return nil
}

// cluster is running nodes, and one client that is connected to them all.
type cluster struct {
	config  *meta.Config
	servers []*server
	client  *liveClient
	// stops undoes the start, in reverse order.
	stops []func()
	// background holds what transactions leave running after they have returned.
	background   sync.WaitGroup
	tokenRetries atomic.Uint64
	// fail ends the trial.
	fail context.CancelCauseFunc
}

// server is one node and its connections.
type server struct {
	id      meta.NodeID
	host    *host.Host
	network *transport.Network
	// clientPeer is the network's name for the client.
	clientPeer atomic.Uint32
	// participant is nil unless the system is a baseline.
	participant *participant
}

func startCluster(ctx context.Context, d *disks, system system, delay time.Duration, fail context.CancelCauseFunc) (*cluster, error) {
	c := &cluster{config: ring(len(d.stores)), fail: fail}
	for i, store := range d.stores {
		if err := c.startServer(&c.config.Members[i], store, system, delay); err != nil {
			c.stop()
			return nil, err
		}
	}
	var network *transport.Network
	c.client = newLiveClient(c.config, func(e wire.Envelope) { send(network, e.To.Node, e) })
	network = c.newNetwork(transport.Identity{}, delay, c.deliver)
	c.connect(ctx, network, 0)
	for _, s := range c.servers {
		c.connect(ctx, s.network, s.id)
	}
	for _, s := range c.servers {
		if s.participant != nil {
			c.stops = append(c.stops, s.participant.start())
		}
	}
	c.stops = append(c.stops, c.client.start(), c.background.Wait)
	return c, nil
}

func (c *cluster) startServer(member *meta.Member, store *kv.Store, system system, delay time.Duration) error {
	if _, err := store.Sync(); err != nil {
		return err
	}
	listener, err := transport.Listen("127.0.0.1:0", nil)
	if err != nil {
		return err
	}
	s := &server{id: member.ID}
	member.Address = listener.Addr().String()
	if system.baseline {
		s.participant = newParticipant(s, c, system.alwaysLocked)
	}
	s.network = c.newNetwork(transport.Identity{Node: s.id, Address: member.Address}, delay, s.receive)
	// A head drops the waiting requests of a client that has been silent, and this one would not repeat them.
	system.node.ClientTicks, system.node.ReservationTicks = math.MaxInt, math.MaxInt
	s.host, err = host.Start(s.id, c.config, store, host.Options{Node: system.node, Forward: s.forward, Deliver: s.deliver, Failed: c.fail})
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	s.network.Serve(listener)
	c.servers, c.stops = append(c.servers, s), append(c.stops, s.host.Close)
	return nil
}

func (c *cluster) newNetwork(self transport.Identity, delay time.Duration, receive func(meta.NodeID, wire.Envelope)) *transport.Network {
	self.Cluster = c.config.Cluster
	link := newLink(delay, receive)
	network := transport.New(self, nil, transport.Handlers{Receive: link.arrive}, slog.New(slog.DiscardHandler))
	c.stops = append(c.stops, link.close, network.Close)
	return network
}

func (c *cluster) connect(ctx context.Context, network *transport.Network, self meta.NodeID) {
	network.SetMembers(c.config.Members)
	for _, member := range c.config.Members {
		if member.ID != self {
			network.Await(ctx, member.ID)
		}
	}
}

func (c *cluster) deliver(_ meta.NodeID, e wire.Envelope) {
	if outcome, ok := e.Body.(*wire.Outcome); ok {
		c.tokenRetries.Add(uint64(outcome.Attempt))
	}
	c.client.Deliver(e)
}

func (c *cluster) stop() {
	for i := len(c.stops) - 1; i >= 0; i-- {
		c.stops[i]()
	}
}

func (s *server) receive(from meta.NodeID, e wire.Envelope) {
	if e.From.Client != 0 {
		s.clientPeer.Store(uint32(from))
	}
	if m, ok := e.Body.(*wire.Commit); ok && s.participant != nil {
		s.participant.receive(e, m)
	} else {
		s.host.Step(e)
	}
}

func (s *server) forward(e wire.Envelope) bool {
	switch {
	case e.To.Node != 0:
		send(s.network, e.To.Node, e)
	case s.participant != nil && e.To.Client == s.participant.reader.id:
		return false
	default:
		send(s.network, meta.NodeID(s.clientPeer.Load()), e)
	}
	return true
}

func (s *server) deliver(e wire.Envelope) { s.participant.reader.Deliver(e) }

func send(network *transport.Network, to meta.NodeID, e wire.Envelope) {
	network.Send(to, transport.Data, func(buffer []byte) []byte { return wire.Encode(buffer, e) })
}
