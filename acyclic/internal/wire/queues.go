package wire

// Queues asks which of the client's owners wait for a reservation, for people to
// look at. It rests on no snapshot, and is answered at once. The [Reply] has Queued.
type Queues struct {
	ID RequestID
}

// Queued is an owner's place in the queue for a key, or for a whole schema.
type Queued struct {
	Owner TxnID
	Key   Key
	Whole bool
	Mode  Mode
	// Ticks is how long it has waited.
	Ticks    int
	Blockers []TxnID
}

func (m *Queues) code(c *coder) {
	number(c, &m.ID)
}

func (m *Queued) code(c *coder) {
	m.Owner.code(c)
	m.Key.code(c)
	c.flags(&m.Whole)
	choice(c, &m.Mode, Shared)
	number(c, &m.Ticks)
	parts(c, &m.Blockers)
}
