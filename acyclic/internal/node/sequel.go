package node

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// A sequel is the fetch of a long scan's next page, planned before its client asks, so that the
// disk is read while the client works through the last page. Like any fetch it is checked against
// the changes since it was planned, and so serves whoever asks for that page.

// maxSequels bounds those that a head keeps. Each tick drops them all.
const maxSequels = 4

// planSequel returns nil unless the fetch has filled a page of the largest size.
func (h *head) planSequel(f *Fetch) *Fetch {
	if f.scan == nil || f.left.Bytes > 0 && f.page.Count < h.node.options.ScanRows || len(h.sequels) == maxSequels {
		return nil
	}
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

func samePage(a, b *wire.Scan) bool {
	x, y := a.Read.Span, b.Read.Span
	return a.Reverse == b.Reverse && a.Limit == b.Limit &&
		x.Schema == y.Schema && bytes.Equal(x.Span.Start, y.Span.Start) && bytes.Equal(x.Span.End, y.Span.End)
}
