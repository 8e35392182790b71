package meta

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/hashicorp/raft"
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

func TestRegisterAdmitsOneConfigurationPerNumber(t *testing.T) {
	var adopted []*Config
	r := register{adopted: func(config *Config) { adopted = append(adopted, config) }}
	apply := func(config *Config) error {
		entry, _ := json.Marshal(config)
		err, _ := r.Apply(&raft.Log{Data: entry}).(error)
		return err
	}
	first, _ := Found("test", 2, "a", "s").Split(Bound{Schema: 7, Key: "\xff\x00 not UTF-8"})
	second, _ := first.Join("b", "t")
	rival, _ := first.Join("c", "u")
	if err := errors.Join(apply(first), apply(second)); err != nil {
		t.Fatal(err)
	}
	if err := apply(rival); !errors.Is(err, ErrSuperseded) {
		t.Errorf("the rival got %v", err)
	}
	if want := []*Config{first, second}; !reflect.DeepEqual(adopted, want) {
		t.Errorf("adopted %+v, want %+v", adopted, want)
	}
}
