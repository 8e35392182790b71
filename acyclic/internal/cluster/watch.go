package cluster

import (
	"maps"
	"slices"
	"sync"

	"github.com/warpsql/warpsql/meta"
)

// freshTicks is the age up to which a heartbeat says what is true now.
const freshTicks = 4

// watch is what a member has heard from the others. It is safe for concurrent use.
type watch struct {
	mutex       sync.Mutex
	coordinator *meta.Coordinator
	heard       map[meta.NodeID]*hearing
	// leaderlessTicks counts the time since a raft leader was last heard.
	leaderlessTicks int
}

type hearing struct {
	last        heartbeat // zero until the first arrives
	silentTicks int
	// steadyTicks counts its heartbeats since it was last unreachable.
	steadyTicks int
}

func (h *hearing) fresh() bool { return h != nil && h.last.Node != 0 && h.silentTicks <= freshTicks }

func newWatch(policy meta.Policy) *watch {
	return &watch{coordinator: meta.NewCoordinator(policy), heard: map[meta.NodeID]*hearing{}}
}

func (w *watch) observe(beat heartbeat) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.coordinator.Observe(beat.Report)
	heard := &hearing{last: beat}
	if before := w.heard[beat.Node]; before != nil && before.silentTicks <= failureTicks {
		heard.steadyTicks = before.steadyTicks + 1
	}
	w.heard[beat.Node] = heard
	if beat.Voters != nil {
		w.leaderlessTicks = 0
	}
}

// tick advances the clock, and returns the members that have been silent too long.
func (w *watch) tick(config *meta.Config, self meta.NodeID) (unreachable []meta.NodeID) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.coordinator.Tick()
	w.leaderlessTicks++
	maps.DeleteFunc(w.heard, func(id meta.NodeID, _ *hearing) bool { return config.Member(id) == nil })
	for _, member := range config.Members {
		if w.heard[member.ID] == nil {
			w.heard[member.ID] = &hearing{}
		}
		heard := w.heard[member.ID]
		if heard.silentTicks++; heard.silentTicks > failureTicks && member.ID != self {
			unreachable = append(unreachable, member.ID)
		}
	}
	return unreachable
}

// detours finds a way round each link of this member that is cut in either direction.
func (w *watch) detours(config *meta.Config, self meta.NodeID) *detours {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	hears := func(listener, speaker meta.NodeID) bool {
		return w.heard[listener] == nil || !slices.Contains(w.heard[listener].last.Unreachable, speaker)
	}
	found := detours{}
	for _, far := range config.Members {
		if hears(self, far.ID) && hears(far.ID, self) {
			continue
		}
		for _, via := range config.Members {
			if via.ID != self && via.ID != far.ID && w.heard[via.ID].fresh() && hears(via.ID, self) && hears(via.ID, far.ID) {
				found[far.ID] = via.ID
			}
		}
	}
	return &found
}

func (w *watch) plan(config *meta.Config, voters []meta.NodeID) *meta.Config {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.coordinator.Plan(config, voters)
}

func (w *watch) reachable(node meta.NodeID) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.heard[node].fresh()
}

// leader returns the heartbeat of the raft leader, or the zero one if none is known.
func (w *watch) leader() heartbeat {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, heard := range w.heard {
		if heard.fresh() && heard.last.Voters != nil {
			return heard.last
		}
	}
	return heartbeat{}
}
