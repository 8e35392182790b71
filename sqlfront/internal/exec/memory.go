package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// A run's operators together get this many budgets. Past that, each still
	// gets a small part of one, so that it can make progress.
	budgetsPerRun = 4
	minBudgetPart = 32

	// maxCollected bounds the bytes that one operator gathers into values, which cannot go to disk.
	maxCollected = 1 << 30

	// maxIdleItems bounds the capacity that an empty buffer keeps for its next use.
	maxIdleItems = 1024

	rowsPerBlock = 1024

	// The strings of the first rows are left where they are. Later short ones are
	// copied into blocks of textBlockSize bytes.
	uncopiedRows  = 64
	maxCopiedText = 2 << 10
	textBlockSize = 32 << 10
)

// budget returns the bytes that one operator may hold.
func (r *Run) budget() int {
	if r.WorkMemory <= 0 {
		return DefaultWorkMemory
	}
	return r.WorkMemory
}

// account counts the bytes that one operator holds.
type account struct {
	run   *Run
	bytes int
}

func (a *account) charge(bytes int) {
	a.bytes += bytes
	a.run.held += bytes
}

func (a *account) release() { a.charge(-a.bytes) }

// full reports whether further rows should go to disk.
func (a *account) full() bool {
	budget := a.run.budget()
	return a.bytes > budget || a.run.held > budgetsPerRun*budget && a.bytes > budget/minBudgetPart
}

// collection counts the bytes that are being gathered into arrays and the like.
type collection int

func (c *collection) grow(bytes int) error {
	if *c += collection(bytes); *c > maxCollected {
		return sqlerr.New(sqlerr.OutOfMemory, "a step of the query would gather more than %d MiB into its values", maxCollected>>20)
	}
	return nil
}

// recycle empties a slice, and keeps its memory if that is small.
func recycle[T any](items []T) []T {
	if cap(items) > maxIdleItems {
		return nil
	}
	clear(items)
	return items[:0]
}

// blocks is a list of rows of one width, which grows without moving them.
type blocks[T any] struct {
	width, count int

	// first is a block that grows as needed, and rest are made at their full size.
	first []T
	rest  [][]T
}

func (b *blocks[T]) clear() { b.first, b.rest, b.count = recycle(b.first), nil, 0 }

// extend adds a row of zero values, and returns it.
func (b *blocks[T]) extend() []T {
	if b.count < rowsPerBlock {
		b.first = append(b.first, make([]T, b.width)...)
	} else if b.count%rowsPerBlock == 0 {
		b.rest = append(b.rest, make([]T, rowsPerBlock*b.width))
	}
	b.count++
	return b.at(b.count - 1)
}

func (b *blocks[T]) at(index int) []T {
	block := b.first
	if index >= rowsPerBlock {
		block = b.rest[uint(index)/rowsPerBlock-1]
	}
	start := int(uint(index)%rowsPerBlock) * b.width
	return block[start : start+b.width]
}

// rowMemory holds rows on an account. A scanned string points into its whole
// batch of records, so it is copied: a few kept rows must not pin a table.
type rowMemory struct {
	blocks[types.Datum]
	account
	text []byte
}

func newRowMemory(run *Run, width int) rowMemory {
	return rowMemory{blocks: blocks[types.Datum]{width: width}, account: account{run: run}}
}

func (m *rowMemory) reset() {
	m.clear()
	m.release()
	m.text = nil
}

// keep adds a copy of a row.
func (m *rowMemory) keep(row []types.Datum) {
	kept, size := m.extend(), 0
	for i, value := range row {
		if m.count > uncopiedRows && value.Kind() == types.KindString && len(value.Text()) <= maxCopiedText {
			value = m.copyText(value.Text())
		}
		kept[i], size = value, size+value.Size()
	}
	m.charge(size)
}

func (m *rowMemory) copyText(text string) types.Datum {
	if len(text) > cap(m.text)-len(m.text) {
		m.text = make([]byte, 0, min(max(2*cap(m.text), maxCopiedText), textBlockSize))
	}
	start := len(m.text)
	m.text = append(m.text, text...)
	return types.NewBytes(m.text[start:])
}
