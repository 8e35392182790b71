package meta

import (
	"slices"
	"testing"
)

func TestNextVoterChange(t *testing.T) {
	for name, test := range map[string]struct {
		members               NodeID
		voters, down, leaving []NodeID
		add, remove           NodeID
	}{
		"the first three vote":                  {members: 5, voters: []NodeID{1, 2}, add: 3},
		"three are enough":                      {members: 5, voters: []NodeID{1, 2, 3}},
		"a dead voter waits for a successor":    {members: 3, voters: []NodeID{1, 2, 3}, down: []NodeID{2}},
		"its successor is added first":          {members: 4, voters: []NodeID{1, 2, 3}, down: []NodeID{2}, add: 4},
		"and then it goes":                      {members: 4, voters: []NodeID{1, 2, 3, 4}, down: []NodeID{2}, remove: 2},
		"a leaving voter needs no successor":    {members: 2, voters: []NodeID{1, 2}, leaving: []NodeID{1}, remove: 1},
		"but stays while the quorum needs it":   {members: 3, voters: []NodeID{1, 2, 3}, down: []NodeID{2}, leaving: []NodeID{1}},
		"the dead leave before the living":      {members: 3, voters: []NodeID{1, 2, 3}, down: []NodeID{2}, leaving: []NodeID{2, 3}, remove: 2},
		"a fourth live voter goes":              {members: 4, voters: []NodeID{1, 2, 3, 4}, remove: 4},
		"a stale configuration changes nothing": {members: 2, voters: []NodeID{1, 2, 3}},
	} {
		config := &Config{LastNode: test.members}
		for id := FirstNode; id <= test.members; id++ {
			config.Members = append(config.Members, Member{ID: id, Down: slices.Contains(test.down, id), Leaving: slices.Contains(test.leaving, id)})
		}
		add, remove := nextVoterChange(config, test.voters, func(id NodeID) bool { return !slices.Contains(test.down, id) })
		if add != test.add || remove != test.remove {
			t.Errorf("%s: add %d and remove %d, want %d and %d", name, add, remove, test.add, test.remove)
		}
	}
}
