package meta

// Report is a node's heartbeat. It states what is true now, so reports may be
// lost, repeated and delayed.
type Report struct {
	Node NodeID
	// Config is the number of the configuration that the node holds.
	Config uint64
	// Unreachable lists the members that the node has not heard from lately.
	Unreachable []NodeID
	// LowOnSpace is set while the node should be given no more data.
	LowOnSpace bool
	Progress
	// Sizes describes partitions of the sets that the node heads. The
	// coordinator remembers them, so they need not be in every report.
	Sizes []Size
}

// Progress is the work that a node has finished and that a new configuration
// has yet to acknowledge.
type Progress struct {
	CaughtUp []CaughtUp
	// Moved lists the moves whose source has drained and stopped serving the
	// partition for good, and whose destination holds it on every replica.
	Moved []Move
}

// CaughtUp says that a set's learner holds all that the set has acknowledged,
// and that the set acknowledges nothing more without it during this epoch.
type CaughtUp struct {
	Set   SetID
	Epoch uint64
}

// Size is a measurement of one partition.
type Size struct {
	Start, End Bound
	Bytes      int64
	// Middle divides the bytes about evenly. It is zero if there is no such key.
	Middle Bound
}
