package wire

// The order of the fields below is the encoding.

func (m *Envelope) code(c *coder) {
	number(c, &m.From.Node)
	number(c, &m.From.Client)
	number(c, &m.To.Node)
	number(c, &m.To.Client)
	number(c, &m.Config)
	number(c, &m.Set)
	m.Body.code(c)
}

func (m *TxnID) code(c *coder) {
	number(c, &m.Client)
	number(c, &m.Sequence)
}

func (m *Key) code(c *coder) {
	number(c, &m.Schema)
	blob(c, &m.Key)
}

func (m *Span) code(c *coder) {
	number(c, &m.Schema)
	blob(c, &m.Span.Start)
	blob(c, &m.Span.End)
}

func (m *View) code(c *coder) {
	number(c, &m.Snapshot)
	c.flags(&m.Latest, &m.Confirm)
	parts(c, &m.Expect)
}

func (m *SchemaVersion) code(c *coder) {
	number(c, &m.Schema)
	number(c, &m.Version)
}

func (m *KeyRead) code(c *coder) {
	m.Key.code(c)
	c.fields(&m.Fields)
}

func (m *SpanRead) code(c *coder) {
	m.Span.code(c)
	c.fields(&m.Fields)
}

func (m *Get) code(c *coder) {
	number(c, &m.ID)
	m.View.code(c)
	parts(c, &m.Keys)
}

func (m *Scan) code(c *coder) {
	number(c, &m.ID)
	m.View.code(c)
	m.Read.code(c)
	c.flags(&m.Reverse)
	number(c, &m.Limit)
}

func (m *Recheck) code(c *coder) {
	number(c, &m.ID)
	m.View.code(c)
	number(c, &m.Since)
	parts(c, &m.Keys)
	parts(c, &m.Spans)
}

func (m *Census) code(c *coder) {
	number(c, &m.ID)
	m.View.code(c)
	c.bound(&m.Start)
	c.bound(&m.End)
}

func (m *Claim) code(c *coder) {
	m.Key.code(c)
	choice(c, &m.Mode, Shared)
	c.fields(&m.Hold)
	c.fields(&m.Read)
}

func (m *Reserve) code(c *coder) {
	number(c, &m.ID)
	m.View.code(c)
	m.Owner.code(c)
	choice(c, &m.Policy, Skip)
	list(c, &m.Schemas, number)
	parts(c, &m.Claims)
	number(c, &m.Limit)
}

func (m *Release) code(c *coder) {
	number(c, &m.ID)
	m.Owner.code(c)
	parts(c, &m.Keys)
}

func (m *Cancel) code(c *coder) {
	number(c, &m.ID)
}

func (m *Heartbeat) code(c *coder) {
	number(c, &m.Oldest)
	number(c, &m.Done)
	number(c, &m.NextOwner)
	list(c, &m.Owners, number)
	c.flags(&m.Closing)
}

func (m *Page) code(c *coder) {
	blob(c, &m.Rows)
	number(c, &m.Count)
	blob(c, &m.Last)
	c.flags(&m.More)
}

func (m *Reply) code(c *coder) {
	number(c, &m.ID)
	optional(c, &m.Failure)
	number(c, &m.Snapshot)
	number(c, &m.Clock)
	number(c, &m.Newer)
	list(c, &m.Records, blob)
	list(c, &m.Skipped, number)
	optional(c, &m.Page)
	parts(c, &m.Schemas)
	parts(c, &m.Queued)
}

func (m *Failure) code(c *coder) {
	choice(c, &m.Cause, Malformed)
	m.Key.code(c)
	c.fields(&m.Fields)
	c.opError(&m.Op)
	c.text(&m.Detail)
}

func (m *KeyWrite) code(c *coder) {
	m.Key.code(c)
	c.write(&m.Write)
}

func (m *VersionWrite) code(c *coder) {
	m.Span.code(c)
	number(c, &m.Version)
}

func (m *Hop) code(c *coder) {
	number(c, &m.Set)
	parts(c, &m.Keys)
	parts(c, &m.Spans)
	parts(c, &m.Expect)
	parts(c, &m.Writes)
	parts(c, &m.Versions)
}

func (m *Commit) code(c *coder) {
	m.ID.code(c)
	m.Owner.code(c)
	number(c, &m.Done)
	number(c, &m.Snapshot)
	parts(c, &m.Hops)
	number(c, &m.Previous)
	number(c, &m.Attempt)
	number(c, &m.Token)
	c.flags(&m.Floating)
}

func (m *Outcome) code(c *coder) {
	m.ID.code(c)
	number(c, &m.Attempt)
	choice(c, &m.Verdict, Retry)
	number(c, &m.Token)
	optional(c, &m.Failure)
}

func (m *Redirect) code(c *coder) {
	m.ID.code(c)
}

func (m *Settle) code(c *coder) {
	number(c, &m.From)
	m.Outcome.code(c)
}

func (m *Settled) code(c *coder) {
	m.ID.code(c)
}

func (m *Decision) code(c *coder) {
	number(c, &m.Previous)
	m.Outcome.code(c)
}

func (m *Append) code(c *coder) {
	number(c, &m.First)
	list(c, &m.Records, blob)
	number(c, &m.Stable)
	number(c, &m.Round)
}

func (m *Acknowledge) code(c *coder) {
	number(c, &m.Stable)
	number(c, &m.Round)
	number(c, &m.Missing)
	c.flags(&m.DiskFull, &m.Copied)
}

func (m *Record) code(c *coder) {
	list(c, &m.Changes, change)
	optional(c, &m.Copy)
}

func (m *Copy) code(c *coder) {
	blob(c, &m.Start)
	blob(c, &m.End)
	list(c, &m.Changes, change)
}

func (m *Transfer) code(c *coder) {
	number(c, &m.From)
	number(c, &m.Move)
	number(c, &m.Session)
	number(c, &m.Piece)
	parts(c, &m.Rows)
	optional(c, &m.Handover)
}

func (m *Frozen) code(c *coder) {
	number(c, &m.Move)
	c.bound(&m.Start)
	c.bound(&m.End)
}

func (m *StoredRow) code(c *coder) {
	m.Key.code(c)
	blob(c, &m.Record)
}

func (m *Handover) code(c *coder) {
	number(c, &m.Clock)
	parts(c, &m.Schemas)
	number(c, &m.Floor)
	parts(c, &m.Versions)
	parts(c, &m.Holds)
}

func (m *OldVersion) code(c *coder) {
	m.Key.code(c)
	number(c, &m.Token)
	c.fields(&m.Fields)
	blob(c, &m.Before)
}

func (m *Hold) code(c *coder) {
	m.Owner.code(c)
	m.Key.code(c)
	choice(c, &m.Mode, Shared)
	c.fields(&m.Fields)
}

func (m *Transferred) code(c *coder) {
	number(c, &m.Session)
	number(c, &m.Piece)
	c.flags(&m.Restart, &m.Complete)
}

func (m *Waits) code(c *coder) {
	number(c, &m.From)
	parts(c, &m.Edges)
}

func (m *WaitEdge) code(c *coder) {
	m.Waiter.code(c)
	m.Holder.code(c)
}
