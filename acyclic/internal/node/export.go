package node

import (
	"bytes"
	"slices"

	"github.com/tidwall/btree"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// maxChases bounds the pieces of changed rows that are sent before freezing,
// for a partition that changes as fast as it is copied.
const maxChases = 64

// export is the source's side of a move:
//
//  1. It copies the partition while serving it, and notes the keys that change.
//  2. It sends those again, until few are left.
//  3. It freezes the partition, durably, and waits for its prepares to end.
//  4. It sends the rest, with the clock, old versions and reservations.
//
// The coordinator then gives the partition to the destination, and the source
// deletes it. After a failure on either side, the copy starts over.
type export struct {
	partition meta.Partition
	extent    extent
	keys      layout.Set
	session   wire.Token
	pieces    uint64
	// cursor is the disk key at which the copy goes on, or nil when it is through.
	cursor []byte
	// changed holds the disk keys written since they were sent.
	changed btree.Set[string]
	chases  int

	// inFlight is the piece that has been waiting ticks for its answer.
	inFlight *wire.Transfer
	ticks    int
	complete bool
}

// frozen is a partition that the set has stopped serving for good.
type frozen struct {
	extent
	move uint64
}

func (h *head) recoverFrozen() {
	recoverAll(h, h.keys.Frozen(), func(f *wire.Frozen) {
		h.frozen = &frozen{extent: extent{f.Start, f.End}, move: f.Move}
	})
}

func keyAt(bound meta.Bound) wire.Key {
	return wire.Key{Schema: kv.SchemaID(bound.Schema), Key: kv.Key(bound.Key)}
}

// reconfigureExport cleans up after a move that has ended, and begins the next.
func (h *head) reconfigureExport() {
	var moving meta.Partition
	for _, partition := range h.node.config.Partitions {
		if partition.Set == h.set && partition.Moving() {
			moving = partition
		}
	}
	if f := h.frozen; f != nil && f.move != moving.Move.ID {
		h.rows.Clear(&h.batch, h.keys.Bound(f.start), h.keys.Bound(f.end))
		h.batch.Delete(h.keys.Frozen())
		h.write()
		h.history.Untracked(h.log.Last())
		h.frozen = nil
	}
	switch {
	case !moving.Moving():
		h.export = nil
	case h.export == nil || h.export.partition.Move != moving.Move:
		h.startExport(moving)
	}
}

func (h *head) startExport(partition meta.Partition) {
	h.export = &export{
		partition: partition,
		extent:    extent{partition.Start, partition.End},
		keys:      h.keys,
		session:   h.issue(),
		cursor:    h.keys.Bound(partition.Start),
	}
}

func (e *export) noteChange(key wire.Key) {
	if !e.extent.key(key) {
		return
	}
	if diskKey := e.keys.Row(nil, key); e.cursor == nil || bytes.Compare(diskKey, e.cursor) < 0 {
		e.changed.Insert(string(diskKey))
	}
}

// advanceExport sends the next piece, if the one before has been answered.
func (h *head) advanceExport() {
	e := h.export
	if e.inFlight != nil || e.complete {
		return
	}
	piece := &wire.Transfer{From: h.set, Move: e.partition.Move.ID, Session: e.session, Piece: e.pieces}
	switch {
	case e.cursor != nil:
		piece.Rows = h.copyRows(e)
	case h.frozen == nil:
		if piece.Rows = h.changedRows(e); e.changed.Len() == 0 || e.chases == maxChases {
			h.freeze(e)
		}
		e.chases++
	case h.draining():
		return
	default:
		if piece.Rows = h.changedRows(e); e.changed.Len() == 0 {
			piece.Handover = h.handover(&e.extent)
		}
	}
	e.inFlight, e.ticks, e.pieces = piece, 0, e.pieces+1
	h.tell(recipient{set: e.partition.Move.To}, piece)
}

func (h *head) copyRows(e *export) (rows []wire.StoredRow) {
	lower, size := e.cursor, 0
	e.cursor = nil
	h.node.check(h.node.disk.Scan(lower, h.keys.Bound(e.extent.end), false, func(key, record []byte) bool {
		if size >= h.node.options.PieceBytes {
			e.cursor = bytes.Clone(key)
			return false
		}
		both := slices.Concat(key, record)
		rows = append(rows, wire.StoredRow{Key: layout.RowKey(both[:len(key):len(key)]), Record: both[len(key):]})
		size += len(both)
		return true
	}))
	return rows
}

func (h *head) changedRows(e *export) (rows []wire.StoredRow) {
	for size := 0; size < h.node.options.PieceBytes && e.changed.Len() > 0; {
		diskKey, _ := e.changed.PopMin()
		key := layout.RowKey([]byte(diskKey))
		record, err := h.rows.Get(key)
		h.node.check(err)
		rows = append(rows, wire.StoredRow{Key: key, Record: record})
		size += len(diskKey) + len(record)
	}
	return rows
}

func (h *head) freeze(e *export) {
	h.frozen = &frozen{extent: e.extent, move: e.partition.Move.ID}
	stored := wire.Frozen{Move: h.frozen.move, Start: e.extent.start, End: e.extent.end}
	h.batch.Set(h.keys.Frozen(), wire.Marshal(nil, &stored))
	h.routing++
}

// draining reports whether a prepared transaction still has a hold on the frozen keys.
func (h *head) draining() bool {
	return slices.ContainsFunc(h.prepared, func(t *transaction) bool {
		keys := footprintOf(t.hop)
		return keys.touches(&h.frozen.extent)
	})
}

func (h *head) handover(e *extent) *wire.Handover {
	handover, span := &wire.Handover{Clock: h.clock.now}, e.cells()
	lower, upper := h.keys.Rows(span)
	h.node.check(h.node.disk.Scan(lower, upper, false, func(key, cell []byte) bool {
		version := wire.SchemaVersion{Schema: layout.CellOwner(layout.RowKey(key).Key), Version: versionIn(cell)}
		handover.Schemas = append(handover.Schemas, version)
		return true
	}))
	rows, floor := h.history.Export(keyAt(e.start), keyAt(e.end))
	cells, _ := h.history.Export(span.Start(), wire.Key{Schema: span.Schema, Key: span.Span.End})
	handover.Floor, handover.Versions = floor, append(rows, cells...)
	handover.Holds = h.reservations.Export(func(key wire.Key) bool {
		return e.key(key) || key.Schema == layout.CellSchema && e.cell(layout.CellOwner(key.Key))
	})
	return handover
}

func (h *head) receiveTransferred(envelope wire.Envelope, m *wire.Transferred) {
	e := h.export
	awaited := e != nil && e.inFlight != nil && m.Session == e.session && m.Piece == e.inFlight.Piece
	if !awaited || !h.speaksFor(envelope, e.partition.Move.To) {
		return
	}
	if e.inFlight, e.complete = nil, m.Complete; m.Restart {
		h.startExport(e.partition)
	}
}

func (h *head) tickExport() {
	if e := h.export; e != nil && e.inFlight != nil {
		bytes := h.node.options.PieceBytes
		if e.inFlight.Handover != nil {
			bytes += h.history.MemoryBytes()
		}
		if e.ticks++; resendDue(e.ticks, bytes) {
			h.tell(recipient{set: e.partition.Move.To}, e.inFlight)
		}
	}
}
