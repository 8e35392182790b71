package meta

// Policy tunes a [Coordinator].
type Policy struct {
	// FailureTicks is how long a node may stay silent before it counts as down.
	FailureTicks int
	// MinPartitionBytes and MaxPartitionBytes bound the size at which a
	// partition splits. Between them it follows the size of the database, so
	// that a small one still spreads evenly.
	MinPartitionBytes, MaxPartitionBytes int64
}

// Coordinator decides the next configuration from what the nodes report. All
// that it holds can be rebuilt from reports, so a new one may take over at any
// time. It is deterministic, and not safe for concurrent use.
type Coordinator struct {
	policy Policy
}

// NewCoordinator returns a coordinator that has heard from nobody yet.
func NewCoordinator(policy Policy) *Coordinator { return &Coordinator{policy: policy} }

// Observe takes a node's report.
func (c *Coordinator) Observe(report Report) {}

// Tick advances the coordinator's clock.
func (c *Coordinator) Tick() {}

// Plan returns the configuration that should follow current, or nil if none
// should. The caller may adopt it only while current is still the newest.
func (c *Coordinator) Plan(current *Config) *Config { return nil }
