package node

import (
	"encoding/binary"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// intake is the destination's side of a move. The rows go straight to their
// final keys, where nobody reads them until the set owns the partition.
type intake struct {
	move    uint64
	session wire.Token
	pieces  uint64
	// complete is the last move received whole. It is durable, so that a late
	// first piece cannot clear a partition that is about to be served.
	complete uint64
}

func (h *head) receiveTransfer(envelope wire.Envelope, m *wire.Transfer) {
	partitions := h.node.config.Partitions
	i := slices.IndexFunc(partitions, func(p meta.Partition) bool {
		return p.Set == m.From && p.Move == meta.Move{ID: m.Move, To: h.set}
	})
	if i < 0 || !h.speaksFor(envelope, m.From) {
		return
	}
	in, e := &h.intake, &extent{partitions[i].Start, partitions[i].End}
	if in.complete != m.Move && m.Piece == 0 && (in.move != m.Move || m.Session > in.session) {
		in.move, in.session, in.pieces = m.Move, m.Session, 0
		h.rows.Clear(&h.batch, h.keys.Bound(e.start), h.keys.Bound(e.end))
	}
	h.history.Untracked(h.log.Last() + 1)
	answer := &wire.Transferred{Session: m.Session, Piece: m.Piece}
	switch {
	case in.complete == m.Move:
	case in.move != m.Move || in.session != m.Session || in.pieces < m.Piece:
		answer.Restart = true
	case in.pieces == m.Piece:
		h.takePiece(m, e)
	}
	answer.Complete = in.complete == m.Move
	h.tell(recipient{set: m.From}, answer)
}

func (h *head) takePiece(m *wire.Transfer, e *extent) {
	h.intake.pieces++
	for _, row := range m.Rows {
		h.rows.Put(&h.batch, row.Key, row.Record, 0)
	}
	if m.Handover != nil {
		h.takeHandover(m.Handover, e)
		h.intake.complete = m.Move
		h.batch.Set(h.keys.Imported(), binary.BigEndian.AppendUint64(nil, m.Move))
	}
}

func (h *head) takeHandover(handover *wire.Handover, e *extent) {
	h.observe(handover.Clock)
	h.history.Untracked(h.log.Last() + 1)
	h.markAll(handover.Clock)
	h.history.RaiseFloor(handover.Floor)

	// Where the set owns another part of a schema, its own cell is the one to
	// trust: a change to it may be prepared here and applied at the source.
	first, end := e.schemas()
	if !(*foreign)(h).cell(first) {
		first++
	}
	if first < end && !(*foreign)(h).cell(end-1) {
		end--
	}
	if first < end {
		h.rows.Clear(&h.batch, h.keys.Row(nil, layout.Cell(nil, first)), h.keys.Row(nil, layout.Cell(nil, end)))
	}
	for _, cell := range handover.Schemas {
		if first <= cell.Schema && cell.Schema < end {
			h.rows.Put(&h.batch, layout.Cell(h.cellKey[:], cell.Schema), cellFor(cell.Version), 0)
		}
	}
	for _, version := range handover.Versions {
		if key := version.Key; key.Schema != layout.CellSchema || first <= layout.CellOwner(key.Key) && layout.CellOwner(key.Key) < end {
			h.history.Import(version, h.log.Last()+1)
		}
	}
	for _, hold := range handover.Holds {
		h.client(hold.Owner.Client) // so that the hold ends if its client has died
		h.reservations.Import(hold)
	}
}
