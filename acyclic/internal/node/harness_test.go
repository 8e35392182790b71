package node_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// cluster steps real nodes by hand. Every message passes through its encoding.
// Set n owns schema n, and the last set all higher ones.
type cluster struct {
	t       *testing.T
	options node.Options
	config  *meta.Config
	nodes   []*member
	// network holds the messages in flight, and hold says which must stay there.
	network []wire.Envelope
	hold    func(wire.Envelope) bool
	// inbox holds all that has reached a client.
	inbox    []wire.Envelope
	sequence uint64
}

type member struct {
	*node.Node
	disk *faultyDisk
	// slowDisk withholds the news of finished syncs.
	slowDisk bool
	written  kv.Sequence
	synced   kv.Sequence
}

type faultyDisk struct {
	kv.Disk
	readError, writeError error
}

func (d *faultyDisk) Get(key []byte) ([]byte, error) {
	if d.readError != nil {
		return nil, d.readError
	}
	return d.Disk.Get(key)
}

func (d *faultyDisk) Write(batch *kv.Batch) (kv.Sequence, error) {
	if d.writeError != nil {
		return 0, d.writeError
	}
	return d.Disk.Write(batch)
}

const client wire.ClientID = 7

type replicas = []meta.NodeID

func newCluster(t *testing.T, options node.Options, sets ...replicas) *cluster {
	c := &cluster{t: t, options: options, config: &meta.Config{Number: 1}}
	for i, nodes := range sets {
		id := meta.SetID(i + 1)
		c.config.Sets = append(c.config.Sets, meta.ReplicaSet{ID: id, Epoch: 1, Replicas: nodes})
		c.config.Partitions = append(c.config.Partitions, meta.Partition{
			Start: meta.Bound{Schema: uint32(id)}, End: meta.Bound{Schema: uint32(id) + 1}, Set: id,
		})
	}
	c.config.Partitions[0].Start, c.config.Partitions[len(sets)-1].End = meta.Bound{}, meta.End
	for range slices.Max(slices.Concat(sets...)) {
		c.addNode()
	}
	c.run()
	return c
}

func (c *cluster) addNode() meta.NodeID {
	store, err := kv.OpenMemory(kv.Options{})
	c.must(err)
	c.t.Cleanup(func() { store.Close() })
	c.nodes = append(c.nodes, &member{disk: &faultyDisk{Disk: store}})
	id := meta.NodeID(len(c.nodes))
	c.restart(id)
	return id
}

func (c *cluster) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *cluster) node(id meta.NodeID) *member { return c.nodes[id-1] }

// restart loses a node's memory, and nothing of its disk.
func (c *cluster) restart(id meta.NodeID) {
	var err error
	m := c.node(id)
	m.Node, err = node.New(id, c.config, m.disk, c.options)
	c.must(err)
}

// reconfigure gives every node a changed copy of the configuration.
func (c *cluster) reconfigure(change func(*meta.Config)) {
	next := *c.config
	next.Number++
	next.Sets, next.Partitions = slices.Clone(next.Sets), slices.Clone(next.Partitions)
	change(&next)
	c.config = &next
	for _, m := range c.nodes {
		m.Configure(c.config)
	}
	c.run()
}

func (c *cluster) setReplicas(id meta.SetID, nodes replicas, learner meta.NodeID) {
	c.reconfigure(func(next *meta.Config) {
		*next.Set(id) = meta.ReplicaSet{ID: id, Epoch: next.Number, Replicas: nodes, Learner: learner}
	})
}

// run syncs and delivers until nothing is left to do.
func (c *cluster) run() {
	for c.round() {
	}
}

func (c *cluster) round() (progress bool) {
	for _, m := range c.nodes {
		output := m.Drain(c.network)
		c.network, m.written = output.Sends, max(m.written, output.Sync)
		if m.synced < m.written && !m.slowDisk {
			m.synced, progress = m.written, true
			m.Synced(m.synced)
		}
	}
	inFlight := c.network
	c.network = nil
	for _, envelope := range inFlight {
		if c.hold != nil && c.hold(envelope) {
			c.network = append(c.network, envelope)
			continue
		}
		decoded, err := wire.Decode(wire.Encode(nil, envelope))
		c.must(err)
		if progress = true; decoded.To.Client != 0 {
			c.inbox = append(c.inbox, decoded)
		} else {
			c.node(decoded.To.Node).deliver(decoded)
		}
	}
	return progress
}

func (m *member) deliver(envelope wire.Envelope) {
	if fetch := m.Plan(envelope); fetch != nil {
		fetch.Run()
		m.StepFetched(fetch)
	} else {
		m.Step(envelope)
	}
}

func (c *cluster) tick(times int) {
	for range times {
		for _, m := range c.nodes {
			m.Tick()
		}
		c.run()
	}
}

// holdForwards keeps the given transactions from reaching a set on their forward pass.
func (c *cluster) holdForwards(to meta.SetID, commits ...*wire.Commit) {
	c.hold = func(e wire.Envelope) bool {
		m, ok := e.Body.(*wire.Commit)
		return ok && e.Set == to && slices.ContainsFunc(commits, func(held *wire.Commit) bool { return held.ID == m.ID })
	}
}

func (c *cluster) letGo() {
	c.hold = nil
	c.run()
}

func (c *cluster) send(set meta.SetID, body wire.Message) {
	to := wire.Address{Node: c.config.Set(set).Head()}
	c.network = append(c.network, wire.Envelope{From: wire.Address{Client: client}, To: to, Config: c.config.Number, Set: set, Body: body})
	c.run()
}

func (c *cluster) nextID() wire.RequestID {
	c.sequence++
	return wire.RequestID(c.sequence)
}

// reply returns the answer to a request, or nil if there is none yet.
func (c *cluster) reply(id wire.RequestID) *wire.Reply {
	for _, envelope := range slices.Backward(c.inbox) {
		if m, ok := envelope.Body.(*wire.Reply); ok && m.ID == id {
			return m
		}
	}
	return nil
}

func (c *cluster) outcome(commit *wire.Commit) *wire.Outcome {
	for _, envelope := range slices.Backward(c.inbox) {
		if m, ok := envelope.Body.(*wire.Outcome); ok && m.ID == commit.ID {
			return m
		}
	}
	return nil
}

func (c *cluster) owner(key wire.Key) meta.SetID {
	return c.config.Locate(uint32(key.Schema), key.Key).Set
}

// snapshot returns the highest clock of all heads, and pins it.
func (c *cluster) snapshot() (token wire.Token) {
	for _, set := range c.config.Sets {
		id := c.nextID()
		c.send(set.ID, &wire.Get{ID: id, View: wire.View{Latest: true}})
		token = max(token, c.reply(id).Clock)
	}
	return token
}

func (c *cluster) heartbeat(m wire.Heartbeat) {
	for _, set := range c.config.Sets {
		c.send(set.ID, &m)
	}
}

func (c *cluster) get(view wire.View, key wire.Key, fields kv.FieldSet) wire.RequestID {
	id := c.nextID()
	c.send(c.owner(key), &wire.Get{ID: id, View: view, Keys: []wire.KeyRead{{Key: key, Fields: fields}}})
	return id
}

func (c *cluster) scan(view wire.View, span wire.Span, reverse bool, limit int) wire.RequestID {
	id := c.nextID()
	c.send(c.owner(span.Start()), &wire.Scan{ID: id, View: view, Read: wire.SpanRead{Span: span, Fields: kv.AllFields}, Reverse: reverse, Limit: limit})
	return id
}

func (c *cluster) reserve(owner uint64, policy wire.WaitPolicy, claims ...wire.Claim) wire.RequestID {
	id := c.nextID()
	c.send(c.owner(claims[0].Key), &wire.Reserve{ID: id, View: latest, Owner: ownerID(owner), Policy: policy, Claims: claims})
	return id
}

var latest = wire.View{Latest: true}

func at(snapshot wire.Token) wire.View { return wire.View{Snapshot: snapshot} }

func ownerID(owner uint64) wire.TxnID { return wire.TxnID{Client: client, Sequence: owner} }

func key(schema kv.SchemaID, name string) wire.Key {
	return wire.Key{Schema: schema, Key: kv.Key(name)}
}

// stats adds up those of all nodes.
func (c *cluster) stats(field func(node.Stats) int) (sum int) {
	for _, m := range c.nodes {
		sum += field(m.Stats())
	}
	return sum
}

var errDisk = errors.New("the disk has failed")
