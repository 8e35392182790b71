package wire

import "errors"

// Version numbers the encoding. Peers with different versions refuse each other.
const Version = 1

// Encode appends the envelope's encoding to dst.
func Encode(dst []byte, envelope Envelope) []byte { return dst }

// Decode reads one envelope, which must fill src and which points into it. It
// is safe on any input.
func Decode(src []byte) (Envelope, error) { return Envelope{}, errors.New("wire: not built yet") }

type coder struct{}

func (m *Get) code(c *coder)         {}
func (m *Scan) code(c *coder)        {}
func (m *Recheck) code(c *coder)     {}
func (m *Reserve) code(c *coder)     {}
func (m *Release) code(c *coder)     {}
func (m *Cancel) code(c *coder)      {}
func (m *Heartbeat) code(c *coder)   {}
func (m *Reply) code(c *coder)       {}
func (m *Commit) code(c *coder)      {}
func (m *Outcome) code(c *coder)     {}
func (m *Redirect) code(c *coder)    {}
func (m *Settle) code(c *coder)      {}
func (m *Settled) code(c *coder)     {}
func (m *Append) code(c *coder)      {}
func (m *Acknowledge) code(c *coder) {}
func (m *Transfer) code(c *coder)    {}
func (m *Transferred) code(c *coder) {}
func (m *Waits) code(c *coder)       {}
