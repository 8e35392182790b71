package host

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	// One commit in sampleEvery is looked at, unless it is a bulk load.
	sampleEvery      = 4
	maxSampledWrites = 128
	sampleWindow     = 2 * time.Second
	// maxTallies bounds the keys, and the chains, that one window counts.
	maxTallies      = 1024
	maxHotKeyBytes  = 128
	reportedTallies = 8
)

// Activity is what a node's transactions are doing.
type Activity struct {
	// Commits and Aborts count, since the node started, the writing transactions
	// whose chain began there. Their sum over the nodes is the cluster's.
	Commits uint64 `json:"commits"`
	Aborts  uint64 `json:"aborts"`
	// Deadlocks counts the cycles of reservations that the node broke.
	Deadlocks uint64 `json:"deadlocks"`
	// What the sets that the node heads hold at this moment.
	Prepared     int `json:"prepared"`
	Waiting      int `json:"waiting"`
	Reservations int `json:"reservations"`
	Decisions    int `json:"decisions"`
	HistoryBytes int `json:"history_bytes"`
	// HotKeys and Chains are estimated from a sample of the last seconds, the most frequent first.
	HotKeys []HotKey `json:"hot_keys,omitempty"`
	Chains  []Chain  `json:"chains,omitempty"`
}

// HotKey is a key that is written often. A long one is cut short.
type HotKey struct {
	Schema    kv.SchemaID `json:"schema"`
	Key       kv.Key      `json:"key"`
	PerSecond float64     `json:"per_second"`
}

// Chain is a sequence of replica sets that commits visit.
type Chain struct {
	Sets      []meta.SetID `json:"sets"`
	PerSecond float64      `json:"per_second"`
}

// meter watches the commits that pass through a host. The host's mutex guards it.
type meter struct {
	activity     Activity
	windowStart  time.Time
	keys, chains tally
	scratch      []byte
}

func (m *meter) sent(envelope wire.Envelope) {
	if outcome, ok := envelope.Body.(*wire.Outcome); ok && envelope.To.Client != 0 {
		if outcome.Verdict == wire.Committed {
			m.activity.Commits++
		} else {
			m.activity.Aborts++
		}
	}
}

func (m *meter) submitted(commit *wire.Commit) {
	if commit.Previous != 0 || rand.IntN(sampleEvery) != 0 {
		return
	}
	m.scratch = m.scratch[:0]
	for _, hop := range commit.Hops {
		m.scratch = binary.BigEndian.AppendUint32(m.scratch, uint32(hop.Set))
	}
	m.chains.add(m.scratch)
	for _, hop := range commit.Hops {
		for i := 0; i < len(hop.Writes) && len(hop.Writes) <= maxSampledWrites; i++ {
			key := hop.Writes[i].Key
			m.scratch = binary.BigEndian.AppendUint32(m.scratch[:0], uint32(key.Schema))
			m.scratch = append(m.scratch, key.Key[:min(len(key.Key), maxHotKeyBytes)]...)
			m.keys.add(m.scratch)
		}
	}
}

func (m *meter) read(stats node.Stats) Activity {
	a := &m.activity
	a.Deadlocks, a.Prepared, a.Waiting = stats.Deadlocks, stats.Prepared, stats.Waiting
	a.Reservations, a.Decisions, a.HistoryBytes = stats.Reservations, stats.Decisions, stats.HistoryBytes
	if elapsed := time.Since(m.windowStart); elapsed >= sampleWindow {
		m.closeWindow(sampleEvery / elapsed.Seconds())
	}
	return *a
}

// closeWindow publishes the tallies, of which each sample stands for the given rate.
func (m *meter) closeWindow(rate float64) {
	a := &m.activity
	a.HotKeys, a.Chains = nil, nil
	for _, name := range m.keys.top() {
		if count := m.keys[name]; count > 1 {
			schema := kv.SchemaID(binary.BigEndian.Uint32([]byte(name)))
			a.HotKeys = append(a.HotKeys, HotKey{Schema: schema, Key: kv.Key(name[4:]), PerSecond: float64(count) * rate})
		}
	}
	for _, name := range m.chains.top() {
		chain := Chain{PerSecond: float64(m.chains[name]) * rate}
		for set := range slices.Chunk([]byte(name), 4) {
			chain.Sets = append(chain.Sets, meta.SetID(binary.BigEndian.Uint32(set)))
		}
		a.Chains = append(a.Chains, chain)
	}
	m.windowStart, m.keys, m.chains = time.Now(), nil, nil
}

// tally counts the frequent names of a stream in bounded memory, by the method
// of Misra and Gries: when it is full, every count goes down by one.
type tally map[string]int

func (t *tally) add(name []byte) {
	if *t == nil {
		*t = tally{}
	}
	if (*t)[string(name)]++; len(*t) <= maxTallies {
		return
	}
	for name, count := range *t {
		if (*t)[name] = count - 1; count == 1 {
			delete(*t, name)
		}
	}
}

func (t tally) top() []string {
	names := slices.SortedFunc(maps.Keys(t), func(a, b string) int { return cmp.Or(cmp.Compare(t[b], t[a]), cmp.Compare(a, b)) })
	return names[:min(len(names), reportedTallies)]
}
