package sim

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// Machine hosts one node, as package host does outside the simulator.
type Machine struct {
	// Node is nil while the machine is down.
	Node *node.Node
	Disk *Disk
	// Deaf keeps new configurations from the machine, but for those given to Configure.
	Deaf bool
	// Syncs counts the syncs that have finished.
	Syncs int

	process
	world     *World
	id        meta.NodeID
	config    *meta.Config // durable, as the host saves it before the node hears of it
	wiped     bool
	syncing   bool
	syncsHeld bool
	ticks     int
	sends     []wire.Envelope
}

// Machine returns the machine of a node.
func (w *World) Machine(id meta.NodeID) *Machine { return w.machines[id-1] }

func (w *World) addMachine() *Machine {
	m := &Machine{world: w, id: meta.NodeID(len(w.machines) + 1), Disk: newDisk(), config: w.Config()}
	w.machines = append(w.machines, m)
	m.Restart()
	return m
}

// Join starts a new machine, and publishes the configuration in which it is a member.
func (w *World) Join() *Machine { return w.joinAt(addressOf(w.Config().LastNode + 1)) }

func (w *World) joinAt(address string) *Machine {
	config, _ := w.Config().Join(address, storeOf(w.Config().LastNode+1))
	w.Publish(config)
	return w.addMachine()
}

// PowerLoss crashes every machine at once.
func (w *World) PowerLoss() {
	for _, m := range w.machines {
		m.Crash()
	}
}

// RestartAll restarts the machines that are down.
func (w *World) RestartAll() {
	for _, m := range w.machines {
		m.Restart()
	}
}

// Address returns the machine's address.
func (m *Machine) Address() wire.Address { return wire.Address{Node: m.id} }

// Config returns the machine's newest configuration.
func (m *Machine) Config() *meta.Config { return m.config }

// Crash stops the machine, which loses its memory and every unsynced batch.
func (m *Machine) Crash() { m.CrashKeeping(0) }

// CrashKeeping is Crash after the first of the unsynced batches happened to reach the disk.
func (m *Machine) CrashKeeping(batches int) {
	if m.Node != nil {
		m.world.tracef("n%d crashes, keeping %d of %d unsynced batches", m.id, batches, m.Disk.Unsynced())
		m.Disk.crash(batches)
		m.Node, m.process, m.syncing, m.syncsHeld = nil, process{}, false, false
	}
}

// Restart recovers the node from its disk, if it is down and has one.
func (m *Machine) Restart() {
	if m.Node != nil || m.wiped {
		return
	}
	m.world.tracef("n%d starts under config %d", m.id, m.config.Number)
	recovered, err := node.New(m.id, m.config, m.Disk, m.world.options.Node)
	if err != nil {
		panic(fmt.Sprintf("node %d cannot start: %v", m.id, err))
	}
	m.Node = recovered
	m.world.After(0, func() { m.input(func() {}) })
	m.world.everyTick(func() bool {
		if m.Node == recovered && !m.paused {
			m.input(m.tick)
		}
		return m.Node == recovered
	})
}

// Wipe destroys the machine's disk. It returns the new machine that joins at the same address.
func (m *Machine) Wipe() *Machine {
	m.Crash()
	m.world.tracef("n%d is wiped", m.id)
	m.wiped = true
	return m.world.joinAt(m.world.Config().Member(m.id).Address)
}

// HoldSyncs stalls the machine's syncs, or lets them go on.
func (m *Machine) HoldSyncs(hold bool) {
	m.syncsHeld = hold
	m.input(func() {})
}

// SetDiskFull tells the node that its disk is, or no longer is, nearly full.
func (m *Machine) SetDiskFull(full bool) { m.input(func() { m.Node.SetDiskFull(full) }) }

// Configure hands the machine a configuration at once.
func (m *Machine) Configure(config *meta.Config) {
	m.input(func() {
		if config.Number > m.config.Number {
			m.world.tracef("n%d adopts config %d", m.id, config.Number)
			m.config = config
			m.Node.Configure(config)
		}
	})
}

func (m *Machine) hear(config *meta.Config) {
	if !m.Deaf {
		m.Configure(config)
	}
}

func (m *Machine) receive(envelope wire.Envelope) {
	m.input(func() {
		if envelope.Config > m.config.Number {
			m.world.fetchConfig(envelope.From, m.Address(), m.hear)
		}
		if !m.readAhead(envelope) {
			m.Node.Step(envelope)
		}
	})
}

// readAhead sometimes does a message's disk reads apart from its step, as the host does outside its
// mutex, with other inputs before and after them.
func (m *Machine) readAhead(envelope wire.Envelope) bool {
	w := m.world
	if !w.chance(w.options.ReadAhead) {
		return false
	}
	switch envelope.Body.(type) {
	case *wire.Get, *wire.Scan:
	default:
		if w.options.Node.Embedded {
			return false // its client could not have sent the next message meanwhile
		}
	}
	fetch, running := m.Node.Plan(envelope), m.Node
	later := func(action func()) {
		w.After(w.upTo(w.options.SyncTime), func() {
			m.input(func() {
				if m.Node == running {
					action()
				}
			})
		})
	}
	var readAhead func(*node.Fetch)
	readAhead = func(last *node.Fetch) {
		if sequel := running.Sequel(last); sequel != nil {
			later(func() {
				sequel.Run()
				readAhead(sequel)
			})
		}
	}
	if fetch != nil {
		later(func() {
			fetch.Run()
			later(func() {
				running.StepFetched(fetch)
				readAhead(fetch)
			})
		})
	}
	return fetch != nil
}

// input gives the node an input, unless it is down, and carries out what follows.
func (m *Machine) input(input func()) {
	if m.Node == nil {
		return
	}
	if m.paused {
		m.handle(func() { m.input(input) })
		return
	}
	input()
	output := m.Node.Drain(m.sends[:0])
	if err := m.Node.Err(); err != nil {
		panic(fmt.Sprintf("node %d has stopped: %v", m.id, err))
	}
	m.sends = output.Sends
	for _, envelope := range output.Sends {
		m.world.send(envelope)
	}
	m.startSync()
}

// startSync is group commit: a sync covers what was written before it began.
func (m *Machine) startSync() {
	if m.syncing || m.syncsHeld || m.Disk.Unsynced() == 0 {
		return
	}
	m.syncing = true
	running, sequence := m.Node, m.Disk.written
	m.world.After(m.world.upTo(m.world.options.SyncTime), func() {
		if m.Node != running {
			return
		}
		if m.syncing = false; !m.syncsHeld {
			m.Syncs++
			m.Disk.sync(sequence)
			m.input(func() { m.Node.Synced(sequence) })
		}
	})
}

func (m *Machine) tick() {
	m.ticks++
	m.Node.Tick()
	report := meta.Report{Node: m.id, Config: m.config.Number, Progress: m.Node.Progress(), Unreachable: m.unreachable()}
	if policy := m.world.options.Policy; policy != nil && policy.MaxPartitionBytes > 0 && m.ticks%5 == 0 {
		report.Sizes = m.sizes()
	}
	m.world.carry(link{m.Address(), Coordinator}, func() { m.world.coordinator.receive(report) })
}

// unreachable lists the members whose heartbeats a cut has kept away for long.
func (m *Machine) unreachable() (nodes []meta.NodeID) {
	if policy := m.world.options.Policy; policy != nil && len(m.world.cuts) > 0 {
		for _, other := range m.world.machines {
			since, cut := m.world.cuts[link{other.Address(), m.Address()}]
			if cut && int((m.world.now-since)/node.TickInterval) >= policy.FailureTicks {
				nodes = append(nodes, other.id)
			}
		}
	}
	return nodes
}

func (m *Machine) sizes() (sizes []meta.Size) {
	for _, partition := range m.config.Partitions {
		if m.config.Set(partition.Set).Head() != m.id {
			continue
		}
		size, rows := meta.Size{Start: partition.Start, End: partition.End}, m.rows(partition)
		for _, row := range rows {
			size.Bytes += int64(len(row.key) + len(row.value))
		}
		if len(rows) > 1 {
			size.Middle = node.RowBound(rows[len(rows)/2].key)
		}
		sizes = append(sizes, size)
	}
	return sizes
}

// rows returns the machine's copy of a partition.
func (m *Machine) rows(partition meta.Partition) (rows []pair) {
	end := node.RowKey(partition.Set, partition.End)
	m.Disk.pairs.Ascend(pair{key: node.RowKey(partition.Set, partition.Start)}, func(row pair) bool {
		inside := slices.Compare(row.key, end) < 0
		if inside {
			rows = append(rows, row)
		}
		return inside
	})
	return rows
}
