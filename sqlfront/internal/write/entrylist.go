package write

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/warpsql/warpsql/kv"
)

// entryList gathers an index's entries in order to sort them. A transaction takes
// ascending keys several times as fast as others, and duplicates come together.
type entryList struct {
	// bytes holds each entry's key, and then its row's.
	bytes   []byte
	entries []listedEntry
}

type listedEntry struct {
	// prefix is the beginning of the key, which settles most comparisons without a visit to it.
	prefix                  [2]uint64
	start, keySize, rowSize uint32
	// distinctSize is how much of the key no other entry may share, or zero.
	distinctSize uint32
}

func (l *entryList) add(key, row kv.Key, distinctSize int) {
	var prefix [16]byte
	copy(prefix[:], key)
	l.entries = append(l.entries, listedEntry{
		prefix: [2]uint64{binary.BigEndian.Uint64(prefix[:]), binary.BigEndian.Uint64(prefix[8:])},
		start:  uint32(len(l.bytes)), keySize: uint32(len(key)), rowSize: uint32(len(row)), distinctSize: uint32(distinctSize),
	})
	l.bytes = append(append(l.bytes, key...), row...)
}

func (l *entryList) key(e listedEntry) kv.Key { return l.bytes[e.start:][:e.keySize] }

func (l *entryList) row(e listedEntry) kv.Key { return l.bytes[e.start+e.keySize:][:e.rowSize] }

// sort keeps entries with one key in the order of their rows.
func (l *entryList) sort() {
	slices.SortFunc(l.entries, func(a, b listedEntry) int {
		if order := slices.Compare(a.prefix[:], b.prefix[:]); order != 0 {
			return order
		}
		return cmp.Or(bytes.Compare(l.key(a), l.key(b)), cmp.Compare(a.start, b.start))
	})
}

// clash reports whether the index does not allow both entries.
func (l *entryList) clash(a, b listedEntry) bool {
	return a.distinctSize > 0 && bytes.Equal(l.key(a)[:a.distinctSize], l.key(b)[:b.distinctSize])
}
