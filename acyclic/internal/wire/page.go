package wire

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/warpsql/warpsql/kv"
)

// Row is a record with its key.
type Row struct {
	Key    kv.Key
	Record kv.Record
}

// Page is some rows of a scan, in its order.
type Page struct {
	Rows  Rows
	Count int
	// Last is the key of the last row.
	Last kv.Key
	// More says that the scan stopped there, and has neither read nor marked the rest of the span.
	More bool
}

// Rows is a list of rows in one piece of memory: for each, the sizes of its key and its record, and
// then those two. A slice of [Row] would be larger than most rows, and full of pointers.
type Rows []byte

// RowOverhead is what an everyday row takes in [Rows] beside its key and its record.
const RowOverhead = 3

// Add appends a copy of a row.
func (p *Page) Add(key kv.Key, record kv.Record) {
	rows := binary.AppendUvarint(binary.AppendUvarint(p.Rows, uint64(len(key))), uint64(len(record)))
	start := len(rows)
	rows = append(append(rows, key...), record...)
	p.Rows, p.Count, p.Last = rows, p.Count+1, slices.Clip(rows[start:start+len(key)])
}

// Extend appends the rows of a later page, which it may take over.
func (p *Page) Extend(later Page) {
	switch {
	case p.Count == 0:
		*p = later
	case later.Count > 0:
		p.Rows, p.Count, p.Last = append(p.Rows, later.Rows...), p.Count+later.Count, later.Last
	}
}

// Cut returns the first row and the others. There is no record if the list is empty or malformed.
// The row comes apart, as a [Row] would be copied through memory.
func (r Rows) Cut() (key kv.Key, record kv.Record, rest Rows) {
	keySize, first := binary.Uvarint(r)
	recordSize, second := binary.Uvarint(r[max(first, 0):])
	if first <= 0 || second <= 0 {
		return nil, nil, nil
	}
	body := []byte(r[first+second:])
	if keySize > uint64(len(body)) || recordSize > uint64(len(body))-keySize {
		return nil, nil, nil
	}
	end := keySize + recordSize
	return body[:keySize:keySize], body[keySize:end:end], body[end:]
}

// All visits the rows in order.
func (r Rows) All() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for key, record, rest := r.Cut(); record.Exists() && yield(Row{Key: key, Record: record}); {
			key, record, rest = rest.Cut()
		}
	}
}
