package meta

import "slices"

// wantedVoters lets the group survive the loss of one node at a time.
const wantedVoters = 3

// Voters returns the nodes that vote, as far as this node knows.
func (g *Group) Voters() (voters []NodeID) {
	for _, voter := range g.current.Load().Voters() {
		voters = append(voters, NodeID(voter))
	}
	return voters
}

// AlignVoters makes one change towards three live voters, and reports whether
// one was needed. Only the leader can. reachable says which nodes are answering
// now: a voter that is added and never answers could cost the quorum.
func (g *Group) AlignVoters(config *Config, reachable func(NodeID) bool) (changed bool, err error) {
	switch add, remove := nextVoterChange(config, g.Voters(), reachable); {
	case add != 0:
		return true, g.current.Load().AddVoter(uint32(add))
	case remove != 0:
		return true, g.current.Load().RemoveVoter(uint32(remove))
	}
	return false, nil
}

// nextVoterChange returns a node to add or one to remove, or neither. A voter
// that is merely down keeps its seat until another node can take it.
func nextVoterChange(config *Config, voters []NodeID, reachable func(NodeID) bool) (add, remove NodeID) {
	var live, down, leaving []NodeID
	for _, voter := range voters {
		switch member := config.Member(voter); {
		case voter > config.LastNode:
			return 0, 0 // a new leader has yet to apply the newest configurations
		case member == nil || member.Leaving:
			leaving = append(leaving, voter)
		case member.Down:
			down = append(down, voter)
		default:
			live = append(live, voter)
		}
	}
	for _, node := range config.staying() {
		if len(live) < wantedVoters && !slices.Contains(voters, node) && reachable(node) {
			return node, 0
		}
	}
	unwanted := leaving
	if len(voters) > wantedVoters {
		unwanted = slices.Concat(leaving, down, live[min(len(live), wantedVoters):])
	}
	for _, voter := range unwanted {
		if quorumWithout(voter, voters, reachable) {
			return 0, voter
		}
	}
	return 0, 0
}

func quorumWithout(gone NodeID, voters []NodeID, reachable func(NodeID) bool) bool {
	answering := 0
	for _, voter := range voters {
		if voter != gone && reachable(voter) {
			answering++
		}
	}
	return answering > (len(voters)-1)/2
}
