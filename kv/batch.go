package kv

import (
	"encoding/binary"
	"iter"
)

// ChangeKind says what a Change does.
type ChangeKind uint8

// The kinds of change.
const (
	ChangeSet ChangeKind = iota
	ChangeDelete
	ChangeDeleteRange
)

// Change is one step of a Batch. For ChangeDeleteRange, Value is the range's exclusive end. For
// ChangeDelete it is empty, or the size of what is deleted as a varint.
type Change struct {
	Kind       ChangeKind
	Key, Value []byte
}

// Batch collects changes that take effect together, in order. It copies what it is given. The zero
// Batch is ready for use.
type Batch struct {
	// Each change is its kind, the sizes of its key and its value, and then those two. A large batch
	// is many chunks, so that it is never copied as it grows.
	full [][]byte
	last []byte
	size int
}

const (
	batchChunkSize  = 1 << 20
	maxChangeHeader = 1 + 2*binary.MaxVarintLen64
)

// Set stores value under key.
func (b *Batch) Set(key, value []byte) { b.Add(Change{ChangeSet, key, value}) }

// Delete removes key.
func (b *Batch) Delete(key []byte) { b.Add(Change{ChangeDelete, key, nil}) }

// DeleteSized is Delete for a key whose value has a known size, which tells the store when to
// reclaim space.
func (b *Batch) DeleteSized(key []byte, size int) {
	var room [binary.MaxVarintLen64]byte
	b.Add(Change{ChangeDelete, key, binary.AppendUvarint(room[:0], uint64(size))})
}

// DeleteRange removes the keys from lower up to but excluding upper.
func (b *Batch) DeleteRange(lower, upper []byte) { b.Add(Change{ChangeDeleteRange, lower, upper}) }

// Add appends a change.
func (b *Batch) Add(change Change) {
	chunk := b.last
	if size := maxChangeHeader + len(change.Key) + len(change.Value); cap(chunk)-len(chunk) < size {
		if len(chunk) > 0 {
			b.full = append(b.full, chunk)
		}
		chunk = make([]byte, 0, max(size, min(2*cap(chunk)+256, batchChunkSize)))
	}
	start := len(chunk)
	chunk = binary.AppendUvarint(append(chunk, byte(change.Kind)), uint64(len(change.Key)))
	chunk = binary.AppendUvarint(chunk, uint64(len(change.Value)))
	b.last = append(append(chunk, change.Key...), change.Value...)
	b.size += len(b.last) - start
}

// Changes visits the changes so far, whose bytes last until Reset.
func (b *Batch) Changes() iter.Seq[Change] {
	return func(yield func(Change) bool) {
		for i := 0; i <= len(b.full); i++ {
			rest := b.last
			if i < len(b.full) {
				rest = b.full[i]
			}
			for len(rest) > 0 {
				keySize, first := binary.Uvarint(rest[1:])
				valueSize, second := binary.Uvarint(rest[1+first:])
				body, end := rest[1+first+second:], keySize+valueSize
				if !yield(Change{ChangeKind(rest[0]), body[:keySize:keySize], body[keySize:end:end]}) {
					return
				}
				rest = body[end:]
			}
		}
	}
}

// Size returns the bytes that the changes take.
func (b *Batch) Size() int { return b.size }

// Empty reports whether the batch holds no change.
func (b *Batch) Empty() bool { return b.size == 0 }

// Reset empties the batch, and keeps at most one chunk of its memory.
func (b *Batch) Reset() {
	if b.full, b.last, b.size = nil, b.last[:0], 0; cap(b.last) > batchChunkSize {
		b.last = nil
	}
}
