package host

import (
	"time"

	"github.com/warpsql/warpsql/meta"
)

// Health is the node's state at its last tick.
type Health struct {
	Progress meta.Progress
	DiskFull bool
	Activity Activity
	// Since is the time of that tick or, if earlier, the start of a sync that
	// has not returned. If it is long ago, the node or its disk has hung.
	Since time.Time
}

// Health does not wait for the node, so a long step delays no heartbeat.
func (h *Host) Health() Health {
	var health Health
	if last := h.health.Load(); last != nil {
		health = *last
	}
	if started := h.syncStarted.Load(); started != nil && started.Before(health.Since) {
		health.Since = *started
	}
	return health
}

// Refresh brings Health up to date, as an idle embedded host does not tick.
func (h *Host) Refresh() { h.run(h.observe) }

func (h *Host) observe() {
	h.checkSpace()
	h.health.Store(&Health{Progress: h.node.Progress(), DiskFull: h.diskFull, Activity: h.meter.read(h.node.Stats()), Since: time.Now()})
}
