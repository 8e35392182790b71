package cluster

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"sort"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	// A partition is measured again once the bytes written to it pass its size
	// over remeasureDivisor. That bounds both the error and the cost per write.
	remeasureDivisor = 16
	// surveyRest is the time left to other work for each unit spent scanning.
	surveyRest = 4
	// middleSamples is the least number of keys from which a middle is chosen.
	middleSamples = 32
)

// surveyor measures the partitions that a node heads. It stands between the
// node and its store, to see which of them are being written.
type surveyor struct {
	host.Store
	self  meta.NodeID
	plots atomic.Pointer[[]*plot] // in the order of their keys on disk
}

// plot is one partition's rows on disk.
type plot struct {
	partition    meta.Partition
	lower, upper []byte
	// written and deleted count bytes and rows since the last measurement began.
	written, deleted atomic.Int64
	measured         atomic.Pointer[measurement]
}

type measurement struct {
	meta.Size
	rows int64
}

func newSurveyor(self meta.NodeID, store host.Store, config *meta.Config) *surveyor {
	s := &surveyor{Store: store, self: self}
	s.plots.Store(new([]*plot))
	s.configure(config)
	return s
}

// configure keeps the measurements of the partitions that have not changed.
func (s *surveyor) configure(config *meta.Config) {
	known := map[meta.Partition]*plot{}
	for _, plot := range *s.plots.Load() {
		known[plot.partition] = plot
	}
	var plots []*plot
	for _, partition := range config.Partitions {
		if config.Set(partition.Set).Head() != s.self {
			continue
		}
		partition.Move = meta.Move{}
		if known[partition] == nil {
			known[partition] = &plot{partition: partition, lower: node.RowKey(partition.Set, partition.Start), upper: node.RowKey(partition.Set, partition.End)}
		}
		plots = append(plots, known[partition])
	}
	slices.SortFunc(plots, func(a, b *plot) int { return bytes.Compare(a.lower, b.lower) })
	s.plots.Store(&plots)
}

// Write implements [kv.Disk].
func (s *surveyor) Write(batch *kv.Batch) (kv.Sequence, error) {
	sequence, err := s.Store.Write(batch)
	plots := *s.plots.Load()
	for change := range batch.Changes() {
		i := sort.Search(len(plots), func(i int) bool { return bytes.Compare(plots[i].upper, change.Key) > 0 })
		switch {
		case i == len(plots) || bytes.Compare(plots[i].lower, change.Key) > 0:
		case change.Kind == kv.ChangeSet:
			plots[i].written.Add(int64(len(change.Key) + len(change.Value)))
		default:
			plots[i].deleted.Add(1)
		}
	}
	return sequence, err
}

// outdated reports whether the plot may have changed by more than its size over divisor.
func (p *plot) outdated(divisor int64) bool {
	last := p.measured.Load()
	return last == nil || p.written.Load()*divisor > last.Bytes || p.deleted.Load()*divisor > last.rows
}

// sizes returns the measurements, and whether any is missing or far out of date.
func (s *surveyor) sizes() (sizes []meta.Size, measuring bool) {
	for _, plot := range *s.plots.Load() {
		if last := plot.measured.Load(); last != nil {
			sizes = append(sizes, last.Size)
		}
		measuring = measuring || plot.outdated(1)
	}
	return sizes, measuring
}

func (s *surveyor) run(ctx context.Context) {
	var resume time.Time
	every(ctx, heartbeatInterval, func() {
		started, resting := time.Now(), time.Now().Before(resume)
		for _, plot := range *s.plots.Load() {
			// The coordinator waits for a first measurement, so that is never put off.
			if plot.measured.Load() == nil || !resting && plot.outdated(remeasureDivisor) {
				s.measure(ctx, plot)
			}
		}
		if !resting {
			resume = time.Now().Add(surveyRest * time.Since(started))
		}
	})
}

// measure leaves the last measurement if the scan fails: reading that data
// fails for its clients too, and is reported to them.
func (s *surveyor) measure(ctx context.Context, p *plot) {
	written, deleted := p.written.Load(), p.deleted.Load()
	var sampler middleSampler
	var rows int64
	err := s.Scan(p.lower, p.upper, false, func(key, value []byte) bool {
		sampler.add(key, int64(len(key)+len(value)))
		rows++
		return ctx.Err() == nil
	})
	if err != nil || ctx.Err() != nil {
		return
	}
	size := meta.Size{Start: p.partition.Start, End: p.partition.End, Bytes: sampler.total}
	if middle := sampler.middle(); middle != nil {
		size.Middle = node.RowBound(middle)
	}
	p.measured.Store(&measurement{Size: size, rows: rows})
	p.written.Add(-written)
	p.deleted.Add(-deleted)
}

// middleSampler finds a key near the middle of a scan in one pass and bounded
// memory. It keeps keys at even distances, and doubles the distance as they add up.
type middleSampler struct {
	samples       []sample
	total, stride int64
}

type sample struct {
	key    []byte
	offset int64 // the bytes before it
}

func (m *middleSampler) add(key []byte, size int64) {
	// The first key is left out, as nothing would lie before it.
	if m.total > 0 && (len(m.samples) == 0 || m.total >= m.samples[len(m.samples)-1].offset+m.stride) {
		m.samples = append(m.samples, sample{bytes.Clone(key), m.total})
	}
	m.total += size
	if len(m.samples) == 2*middleSamples {
		for i := range middleSamples {
			m.samples[i] = m.samples[2*i+1]
		}
		m.samples, m.stride = m.samples[:middleSamples], m.total/middleSamples
	}
}

// middle returns nil for a scan of fewer than two keys.
func (m *middleSampler) middle() []byte {
	if len(m.samples) == 0 {
		return nil
	}
	distance := func(s sample) int64 { return max(s.offset-m.total/2, m.total/2-s.offset) }
	return slices.MinFunc(m.samples, func(a, b sample) int { return cmp.Compare(distance(a), distance(b)) }).key
}
