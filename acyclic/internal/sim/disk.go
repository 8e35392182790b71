package sim

import (
	"bytes"

	"github.com/tidwall/btree"

	"github.com/warpsql/warpsql/kv"
)

// Disk is a kv.Disk in memory that can take back its unsynced batches.
type Disk struct {
	pairs    *btree.BTreeG[pair]
	scanning int
	written  kv.Sequence
	unsynced [][]undo // for each batch above the watermark, oldest first
}

type pair struct {
	key, value []byte
}

// undo restores one key. A nil value says that it did not exist.
type undo pair

func newDisk() *Disk {
	less := func(a, b pair) bool { return bytes.Compare(a.key, b.key) < 0 }
	return &Disk{pairs: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true, Degree: 8})}
}

// Get implements kv.Reader.
func (d *Disk) Get(key []byte) ([]byte, error) {
	found, _ := d.pairs.Get(pair{key: key})
	return found.value, nil
}

// Scan implements kv.Reader. Like pebble, it reuses the memory that it shows.
func (d *Disk) Scan(lower, upper []byte, reverse bool, visit func(key, value []byte) bool) error {
	d.scanning++
	defer func() { d.scanning-- }()
	var buffer []byte
	step := func(p pair) bool {
		if upper != nil && bytes.Compare(p.key, upper) >= 0 {
			return reverse
		}
		buffer = append(append(buffer[:0], p.key...), p.value...)
		defer clear(buffer)
		return bytes.Compare(p.key, lower) >= 0 && visit(buffer[:len(p.key):len(p.key)], buffer[len(p.key):])
	}
	switch {
	case !reverse:
		d.pairs.Ascend(pair{key: lower}, step)
	case upper == nil:
		d.pairs.Reverse(step)
	default:
		d.pairs.Descend(pair{key: upper}, step)
	}
	return nil
}

// Write implements kv.Disk.
func (d *Disk) Write(batch *kv.Batch) (kv.Sequence, error) {
	if d.scanning > 0 {
		d.pairs = d.pairs.Copy() // the scan keeps the tree that it began on
	}
	var undos []undo
	for change := range batch.Changes() {
		switch change.Kind {
		case kv.ChangeSet:
			both := append(append(make([]byte, 0, len(change.Key)+len(change.Value)), change.Key...), change.Value...)
			key := both[:len(change.Key):len(change.Key)]
			old, _ := d.pairs.Set(pair{key, both[len(key):]})
			undos = append(undos, undo{key, old.value})
		case kv.ChangeDelete:
			if old, existed := d.pairs.Delete(pair{key: change.Key}); existed {
				undos = append(undos, undo(old))
			}
		case kv.ChangeDeleteRange:
			undos = d.deleteRange(change.Key, change.Value, undos)
		}
	}
	d.written++
	d.unsynced = append(d.unsynced, undos)
	return d.written, nil
}

func (d *Disk) deleteRange(lower, upper []byte, undos []undo) []undo {
	first := len(undos)
	d.pairs.Ascend(pair{key: lower}, func(p pair) bool {
		inside := bytes.Compare(p.key, upper) < 0
		if inside {
			undos = append(undos, undo(p))
		}
		return inside
	})
	for _, deleted := range undos[first:] {
		d.pairs.Delete(pair(deleted))
	}
	return undos
}

// Unsynced returns the number of batches that a crash could take back.
func (d *Disk) Unsynced() int { return len(d.unsynced) }

func (d *Disk) sync(upTo kv.Sequence) {
	if above := int(d.written - upTo); above < len(d.unsynced) {
		d.unsynced = d.unsynced[len(d.unsynced)-above:]
	}
}

// crash keeps the first of the unsynced batches, and takes back the rest.
func (d *Disk) crash(keep int) {
	for batch := len(d.unsynced) - 1; batch >= keep; batch-- {
		undos := d.unsynced[batch]
		for i := len(undos) - 1; i >= 0; i-- {
			if undos[i].value == nil {
				d.pairs.Delete(pair(undos[i]))
			} else {
				d.pairs.Set(pair(undos[i]))
			}
		}
	}
	d.written, d.unsynced = 0, nil
}
