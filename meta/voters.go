package meta

import (
	"slices"

	"github.com/hashicorp/raft"
)

// wantedVoters lets the group survive the loss of one node at a time.
const wantedVoters = 3

// Voters returns the nodes that vote, as far as this node knows.
func (g *Group) Voters() []NodeID {
	var voters []NodeID
	for _, server := range g.raft.GetConfiguration().Configuration().Servers {
		voters = append(voters, parseRaftName(string(server.ID)))
	}
	slices.Sort(voters)
	return voters
}

// AlignVoters makes one change towards three live voters, and reports whether
// one was needed. Only the leader can. reachable says which nodes are answering
// now: a voter that is added and never answers could cost the quorum.
func (g *Group) AlignVoters(config *Config, reachable func(NodeID) bool) (changed bool, err error) {
	add, remove := nextVoterChange(config, g.Voters(), reachable)
	switch {
	case add != 0:
		name := raftName(add)
		return true, g.raft.AddVoter(raft.ServerID(name), raft.ServerAddress(name), 0, raftCallTimeout).Error()
	case remove != 0:
		return true, g.raft.RemoveServer(raft.ServerID(raftName(remove)), 0, raftCallTimeout).Error()
	}
	return false, nil
}

// nextVoterChange returns a node to add or one to remove, or neither. A voter
// that is merely down keeps its seat until another node can take it.
func nextVoterChange(config *Config, voters []NodeID, reachable func(NodeID) bool) (add, remove NodeID) {
	var live int
	var down, leaving NodeID
	for _, voter := range voters {
		switch member := config.Member(voter); {
		case voter > config.LastNode:
			return 0, 0 // a new leader has yet to apply the newest configurations
		case member == nil || member.Leaving:
			leaving = voter
		case member.Down:
			down = voter
		default:
			live++
		}
	}
	if live < wantedVoters {
		for _, node := range config.staying() {
			if !slices.Contains(voters, node) && reachable(node) {
				return node, 0
			}
		}
	}
	rest := slices.DeleteFunc(slices.Clone(voters), func(voter NodeID) bool { return voter == leaving })
	answering := len(slices.DeleteFunc(slices.Clone(rest), func(voter NodeID) bool { return !reachable(voter) }))
	switch {
	case leaving != 0 && answering > len(rest)/2:
		return 0, leaving
	case len(voters) <= wantedVoters:
		return 0, 0
	case down != 0:
		return 0, down
	case live > wantedVoters:
		return 0, slices.Max(voters)
	}
	return 0, 0
}

// VotersAligned reports whether [Group.AlignVoters] would leave these voters as they are.
func (c *Config) VotersAligned(voters []NodeID) bool {
	add, remove := nextVoterChange(c, voters, func(node NodeID) bool {
		member := c.Member(node)
		return member != nil && !member.Down
	})
	return add == 0 && remove == 0
}
