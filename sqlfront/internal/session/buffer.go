package session

import (
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// A portal reads a batch ahead of its client. A result that fits in the first
	// is complete, and its implicit transaction committed, before a row leaves.
	batchRows  = 1024
	batchBytes = 1 << 20

	allRows = math.MaxInt

	// maxBufferBytes bounds a result that must be held whole: that of a statement
	// which writes or locks, and of a cursor WITH HOLD or SCROLL.
	maxBufferBytes = 1 << 30
)

// source gives a portal its rows.
type source interface {
	Next() (bool, error)
	// Values is valid until Next or Close.
	Values() []types.Datum
	Close()
}

// rowBuffer holds rows that have been computed.
type rowBuffer struct {
	values       []types.Datum
	width, count int
	bytes        int
	// read is how many of the rows have been taken, and discarded how many came before the first.
	read      int
	discarded int64
}

func (b *rowBuffer) add(row []types.Datum) {
	b.values = append(b.values, row...)
	b.width = len(row)
	b.count++
	b.bytes += types.SizeOf(row)
}

func (b *rowBuffer) addText(texts ...string) {
	row := make([]types.Datum, len(texts))
	for i, text := range texts {
		row[i] = types.NewText(text)
	}
	b.add(row)
}

func (b *rowBuffer) reset() { *b = rowBuffer{values: emptied(b.values)} }

// emptied returns a slice's memory for another use, unless it is too large to keep.
func emptied(values []types.Datum) []types.Datum {
	const mostKept = 256
	if cap(values) > mostKept {
		return nil
	}
	clear(values)
	return values[:0]
}

func (b *rowBuffer) exhausted() bool { return b.read == b.count }

func (b *rowBuffer) take() []types.Datum {
	b.read++
	return b.values[(b.read-1)*b.width : b.read*b.width]
}

// discardRead makes room in a buffer that has been read to its end, unless its
// rows may be wanted again.
func (p *Portal) discardRead() {
	if b := &p.rows; b.bytes >= p.cursor.keepBytes || b.discarded > 0 {
		*b = rowBuffer{values: b.values[:0], discarded: b.discarded + int64(b.count)}
	}
}

func (p *Portal) setSource(rows source) {
	p.source, p.streaming = rows, true
	p.session.portals.track(p)
}

func (p *Portal) closeSource() {
	if p.source != nil {
		p.source.Close()
		p.source = nil
		p.session.portals.untrack(p)
	}
}

// fill moves up to limit rows into the buffer, and closes a source that has ended.
func (p *Portal) fill(limit int) error {
	if p.source == nil {
		return p.dropped
	}
	more, err := p.pull(limit)
	if !more {
		p.closeSource()
		p.streaming = false
	}
	return err
}

func (p *Portal) pull(limit int) (more bool, err error) {
	before := p.rows.bytes
	for n := 0; n < limit && (limit == allRows || p.rows.bytes-before < batchBytes); n++ {
		if more, err := p.source.Next(); !more || err != nil {
			return false, err
		}
		held := p.rows.bytes
		if p.rows.add(p.source.Values()); p.rows.bytes > maxBufferBytes {
			return false, sqlerr.New(sqlerr.OutOfMemory, "a result that must be held whole exceeds the limit of %d MiB", maxBufferBytes>>20)
		}
		if err := types.CheckRoom(p.rows.bytes - held); err != nil {
			return false, err
		}
	}
	return true, nil
}
