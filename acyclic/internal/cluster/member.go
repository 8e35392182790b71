package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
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

// Failover takes the longer of failure detection and an election, which run
// side by side, and then one raft round.
const (
	heartbeatInterval = 100 * time.Millisecond
	failureTicks      = 15
	electionTimeout   = 400 * time.Millisecond

	minPartitionBytes        = 512 << 10
	defaultMaxPartitionBytes = 64 << 20
)

// ErrDecommissioned means that the node is no longer a member of its cluster.
var ErrDecommissioned = errors.New("the node has been decommissioned")

// ErrNoSecret means that the peer address would be a way round a password.
var ErrNoSecret = errors.New(`the cluster needs a secret, or its peer addresses would admit anyone; make one with "warpsql secret FILE" and start every node with --secret-file`)

// Receiver is the transaction client in this process.
type Receiver interface {
	Deliver(wire.Envelope)
	Configure(*meta.Config)
	// Fail says that the node has stopped for good.
	Fail(error)
}

// Options describes a member.
type Options struct {
	// Dir is the data directory, which the store has locked.
	Dir string
	// Listen is the peer address, and Advertise where others dial it, if elsewhere.
	Listen, Advertise string
	// Join lists members of the cluster to join. With none, a new node founds one.
	Join   []string
	Secret *transport.Secret
	// Replicas and PartitionBytes take their defaults when zero.
	Replicas       int
	PartitionBytes int64
	Node           node.Options
	Logger         *slog.Logger
}

// Member is a node with its connections and its part in the coordinator.
type Member struct {
	id meta.NodeID
	// identity is the saved state, without its configuration.
	identity state
	options  Options
	receiver Receiver

	store    kv.Reader
	host     *host.Host
	network  *transport.Network
	group    *meta.Group
	surveyor *surveyor
	routes   *routes
	configs  *configs
	watch    *watch
	detours  atomic.Pointer[detours]
	// ticked wakes the leader's planning, after each tick of the watch.
	ticked chan struct{}

	cancel  context.CancelFunc
	workers sync.WaitGroup
	// closeErr is set by the time that the workers have ended.
	closeErr error
}

// Start founds, joins or resumes a cluster. It does not wait for a quorum,
// except to join.
func Start(ctx context.Context, store *kv.Store, receiver Receiver, options Options) (*Member, error) {
	if required, err := secretRequired(options.Dir); err != nil {
		return nil, err
	} else if required && options.Secret == nil {
		return nil, fmt.Errorf("%s has held passwords or run with a secret: %w", options.Dir, ErrNoSecret)
	}
	listener, err := transport.Listen(options.Listen, options.Secret)
	if err != nil {
		return nil, err
	}
	member, err := start(ctx, store, listener, receiver, options)
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return member, nil
}

func start(ctx context.Context, store *kv.Store, listener *net.TCPListener, receiver Receiver, options Options) (*Member, error) {
	if options.Advertise == "" && listener.Addr().(*net.TCPAddr).IP.IsUnspecified() {
		return nil, fmt.Errorf("the peer address %q names no host, so the node needs an address to advertise", options.Listen)
	}
	options.Advertise = cmp.Or(options.Advertise, listener.Addr().String())
	for _, address := range append([]string{options.Advertise}, options.Join...) {
		if err := options.Secret.CheckAddress(address); err != nil {
			return nil, err
		}
	}
	saved, err := enrol(ctx, store, listener, options)
	if err != nil {
		return nil, err
	}
	maxPartitionBytes := cmp.Or(options.PartitionBytes, defaultMaxPartitionBytes)
	m := &Member{
		id:       saved.Node,
		identity: state{Store: saved.Store, Node: saved.Node, FoundedEmpty: saved.FoundedEmpty},
		options:  options,
		receiver: receiver,
		store:    store,
		surveyor: newSurveyor(saved.Node, store, saved.Config),
		routes:   newRoutes(),
		ticked:   make(chan struct{}, 1),
		configs:  newConfigs(saved.Config),
		watch: newWatch(meta.Policy{
			FailureTicks:      failureTicks,
			MinPartitionBytes: min(minPartitionBytes, maxPartitionBytes),
			MaxPartitionBytes: maxPartitionBytes,
		}),
	}
	m.detours.Store(&detours{})
	m.network = m.newNetwork(saved.Config.Cluster)
	ctx, m.cancel = context.WithCancel(context.Background())
	if err := m.openParts(saved); err != nil {
		m.cancel()
		return nil, err
	}
	m.network.Serve(listener)
	m.network.SetMembers(saved.Config.Members)
	m.workers.Go(func() {
		<-ctx.Done()
		m.network.Close()
	})
	for _, loop := range []func(context.Context){m.installLoop, m.heartbeatLoop, m.leadLoop, m.surveyor.run, m.announceAddress} {
		m.workers.Go(func() { loop(ctx) })
	}
	options.Logger.Info("serving as a member of a cluster", "node", m.id, "peer", options.Advertise, "cluster", saved.Config.Cluster)
	return m, nil
}

func (m *Member) newNetwork(cluster string) *transport.Network {
	self := transport.Identity{Cluster: cluster, Node: m.id, Address: m.options.Advertise}
	return transport.New(self, m.options.Secret, transport.Handlers{
		Receive:  m.receive,
		Raft:     func(stream net.Conn) { m.group.Accept(stream) },
		Call:     func(conn net.Conn) error { return transport.Answer(conn, m.respond) },
		Stranger: m.meetStranger,
	}, m.options.Logger)
}

func (m *Member) openParts(saved state) (err error) {
	m.host, err = host.Start(m.id, saved.Config, m.surveyor, host.Options{
		Node:    m.options.Node,
		Forward: m.forward,
		Deliver: m.receiver.Deliver,
		Failed:  m.fail,
	})
	if err != nil {
		return err
	}
	m.group, err = meta.OpenGroup(saved.Config, meta.GroupOptions{
		Dir:             filepath.Join(m.options.Dir, raftDir),
		Node:            m.id,
		ElectionTimeout: electionTimeout,
		Dial:            m.network.OpenRaft,
		Adopted:         m.configs.learn,
		Logger:          m.options.Logger,
	})
	if err != nil {
		m.host.Close()
	}
	return err
}

// fail takes the member off the network, so that the others route around it
// and elect another leader even if its program does not close it.
func (m *Member) fail(err error) {
	m.cancel()
	m.receiver.Fail(err)
}

// Close stops the member. To the others that is a failure like any other.
func (m *Member) Close() error {
	m.cancel()
	m.workers.Wait()
	m.host.Close()
	return m.closeErr
}

// Config returns the configuration that the node runs under.
func (m *Member) Config() *meta.Config { return m.configs.installed.Load() }

// signal wakes whoever waits on a channel with room for one, or soon will.
func signal(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// every calls work at each interval until ctx ends. Ticks that a paused or
// starved process misses are not made up for, so it accuses nobody of silence.
func every(ctx context.Context, interval time.Duration, work func()) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			work()
		case <-ctx.Done():
			return
		}
	}
}
