package node

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// A sequel is the fetch of a long scan's next page, planned before its client asks, so that the
// disk is read while the client works through the last page. Like any fetch it is checked against
// the changes since it was planned, and so serves whoever asks for that page.

// maxSequels bounds those that a head keeps.
const maxSequels = 4

// Sequel returns the sequel of a fetch that has run, which the caller may run before Plan hands it
// out. There is one only for a page of the largest size that a client has asked for, and only once.
func (n *Node) Sequel(f *Fetch) *Fetch {
	h := f.head
	asked := f.scan != nil && f.envelope.Body != nil
	if !asked || f.followed || !n.canUse(f) || f.left.Bytes > 0 && f.page.Count < n.options.ScanRows || len(h.sequels) == maxSequels {
		return nil
	}
	f.followed, n.idle = true, false
	next := *f.scan
	_, next.Read.Span = next.Read.Span.Cut(f.page.Last, next.Reverse)
	sequel := h.newScanFetch(wire.Envelope{}, &next)
	h.sequels = append(h.sequels, sequel)
	return sequel
}

func (h *head) planScan(envelope wire.Envelope, m *wire.Scan) *Fetch {
	for i, sequel := range h.sequels {
		if samePage(sequel.scan, m) {
			sequel.envelope, h.sequels = envelope, slices.Delete(h.sequels, i, i+1)
			return sequel
		}
	}
	return h.newScanFetch(envelope, m)
}

// tickSequels drops those that nobody has come for.
func (h *head) tickSequels() {
	h.sequels = slices.DeleteFunc(h.sequels, func(f *Fetch) bool { return f.ticked })
	for _, f := range h.sequels {
		f.ticked = true
	}
}

func samePage(a, b *wire.Scan) bool {
	x, y := a.Read.Span, b.Read.Span
	return a.Reverse == b.Reverse && a.Limit == b.Limit &&
		x.Schema == y.Schema && bytes.Equal(x.Span.Start, y.Span.Start) && bytes.Equal(x.Span.End, y.Span.End)
}
