package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/meta"
)

// electionTicks is several times what an election takes. Survivors that hear
// each other for so long without choosing a leader have no quorum.
const electionTicks = 40

// Recover has the survivors give up the lost nodes and begin a new era. It
// tries until ctx ends.
func (p Peers) Recover(ctx context.Context, lost []meta.NodeID) error {
	if len(lost) == 0 {
		return errors.New("no lost node was named")
	}
	_, err := p.ask(ctx, request{Lost: lost})
	return err
}

// recoverFrom issues the one configuration that raft has not agreed on. It is
// the same whichever survivor is asked.
//
// A replica acknowledges nothing under a configuration that it has not saved.
// So whatever only the lost nodes knew, no survivor has acted on it.
func (m *Member) recoverFrom(config *meta.Config, lost []meta.NodeID) response {
	if i := slices.IndexFunc(lost, func(node meta.NodeID) bool { return node == 0 || node > config.LastNode }); i >= 0 {
		return refuse(fmt.Errorf("node %d has never been a member of the cluster", lost[i]))
	}
	if !slices.ContainsFunc(lost, func(node meta.NodeID) bool { return config.Member(node) != nil }) {
		return response{Config: config}
	}
	if m.watch.leader().Node != 0 {
		return response{Retry: "the coordinator has its quorum, so a dead node is removed by decommissioning it"}
	}
	if err := m.watch.checkSurvivors(config, lost); err != nil {
		return response{Retry: err.Error()}
	}
	next, err := config.Recover(lost)
	if err != nil {
		return refuse(err)
	}
	m.configs.learn(next)
	m.announce(next)
	return response{Config: next}
}

// checkSurvivors makes sure that exactly the lost members are silent, and that
// the others hold this configuration and cannot agree on another.
func (w *watch) checkSurvivors(config *meta.Config, lost []meta.NodeID) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, member := range config.Members {
		switch heard, isLost := w.heard[member.ID], slices.Contains(lost, member.ID); {
		case isLost && heard.fresh():
			return fmt.Errorf("node %d is answering, so it is not lost", member.ID)
		case isLost:
		case !heard.fresh():
			return fmt.Errorf("node %d is not answering; start it, or name it as lost too", member.ID)
		case heard.last.Config != config.Number || heard.steadyTicks < electionTicks || w.leaderlessTicks < electionTicks:
			return errors.New("the survivors may yet elect a leader")
		}
	}
	return nil
}
