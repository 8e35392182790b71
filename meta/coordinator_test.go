package meta

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const (
	testFailureTicks = 6
	rowBytes         = 1000
)

// world stands in for the nodes: they finish at once whatever a configuration
// asks of them. It checks the rules that nodes rely on at every change.
type world struct {
	t           *testing.T
	config      *Config
	coordinator *Coordinator
	rows        []Bound // in order, of rowBytes each
	dead        map[NodeID]bool
	cut         map[NodeID][]NodeID
	low         map[NodeID]bool
	voters      []NodeID
}

func newWorld(t *testing.T, nodes, replicas int) *world {
	w := &world{
		t:           t,
		config:      Found("test", replicas, "address 1", "store 1"),
		coordinator: NewCoordinator(Policy{FailureTicks: testFailureTicks, MinPartitionBytes: 2 * rowBytes, MaxPartitionBytes: 1 << 30}),
		dead:        map[NodeID]bool{},
		cut:         map[NodeID][]NodeID{},
		low:         map[NodeID]bool{},
	}
	for schema := range uint32(3) {
		for row := range 300 {
			w.rows = append(w.rows, Bound{Schema: schema + 1, Key: fmt.Sprintf("%04d", row)})
		}
	}
	for range nodes - 1 {
		w.join()
	}
	w.settle()
	return w
}

func (w *world) join() {
	name := w.config.LastNode + 1
	w.config, _ = w.config.Join(fmt.Sprint("address ", name), fmt.Sprint("store ", name))
}

func (w *world) rowsIn(p Partition) []Bound {
	first, _ := slices.BinarySearchFunc(w.rows, p.Start, Bound.Compare)
	last, _ := slices.BinarySearchFunc(w.rows, p.End, Bound.Compare)
	return w.rows[first:last]
}

func (w *world) report(node NodeID) Report {
	report := Report{Node: node, Config: w.config.Number, Unreachable: w.cut[node], LowOnSpace: w.low[node]}
	for _, set := range w.config.Sets {
		if set.Tail() == node && set.Learner != 0 && !w.dead[set.Learner] {
			report.CaughtUp = append(report.CaughtUp, CaughtUp{Set: set.ID, Epoch: set.Epoch})
		}
	}
	for _, p := range w.config.Partitions {
		if w.config.Set(p.Set).Head() != node {
			continue
		}
		rows := w.rowsIn(p)
		report.Sizes = append(report.Sizes, Size{Start: p.Start, End: p.End, Bytes: int64(len(rows)) * rowBytes, Middle: rows[len(rows)/2]})
		if p.Moving() {
			report.Moved = append(report.Moved, p.Move)
		}
	}
	return report
}

func (w *world) step() bool {
	w.coordinator.Tick()
	for _, member := range w.config.Members {
		if !w.dead[member.ID] {
			w.coordinator.Observe(w.report(member.ID))
		}
	}
	next := w.coordinator.Plan(w.config, w.voters)
	if next != nil {
		w.checkSuccession(w.config, next)
		w.config = next
	}
	return next != nil
}

func (w *world) settle() {
	w.t.Helper()
	for steps, quiet := 0, 0; quiet <= testFailureTicks; steps++ {
		if quiet++; w.step() {
			quiet = 0
		}
		if steps > 2000 {
			w.t.Fatalf("the coordinator never rests: %+v", w.config.Sets)
		}
	}
}

func (w *world) checkSuccession(old, next *Config) {
	for _, was := range old.Sets {
		now := next.Set(was.ID)
		kept := slices.DeleteFunc(slices.Clone(was.Replicas), func(n NodeID) bool { return !now.Has(n) })
		promoted := slices.Equal(now.Replicas, append(slices.Clone(was.Replicas), was.Learner))
		if len(kept) == 0 || !promoted && !slices.Equal(now.Replicas, kept) {
			w.t.Fatalf("set %+v became %+v", was, *now)
		}
		holdsData := slices.ContainsFunc(next.Partitions, func(p Partition) bool { return p.Set == now.ID || p.Move.To == now.ID })
		if holdsData && now.Head() != was.Head() && !next.Member(was.Head()).Down {
			w.t.Fatalf("set %+v lost a healthy head while it held data", was)
		}
		if same := slices.Equal(now.Replicas, was.Replicas) && now.Learner == was.Learner; same != (now.Epoch == was.Epoch) {
			w.t.Fatalf("the epoch does not track the membership: %+v became %+v", was, *now)
		}
	}
	for _, was := range old.Partitions {
		now := *next.Locate(was.Start.Schema, []byte(was.Start.Key))
		ended := now.Set == was.Move.To && now.End == was.End && now.Since == next.Number
		if was.Moving() && now != was && !ended || !was.Moving() && now.Set != was.Set {
			w.t.Fatalf("partition %+v became %+v", was, now)
		}
	}
}

// checkEven requires full replication on live nodes, each within 25% of the mean.
func (w *world) checkEven() {
	w.t.Helper()
	staying := w.config.staying()
	copies := min(w.config.Replicas, len(staying))
	rows := map[NodeID]int{}
	for _, p := range w.config.Partitions {
		set := w.config.Set(p.Set)
		if len(set.Replicas) != copies {
			w.t.Fatalf("set %+v should have %d replicas", *set, copies)
		}
		for _, node := range set.Replicas {
			rows[node] += len(w.rowsIn(p))
		}
	}
	if holders := slices.Sorted(maps.Keys(rows)); !slices.Equal(holders, staying) {
		w.t.Fatalf("data is on %v, want %v", holders, staying)
	}
	mean := len(w.rows) * copies / len(staying)
	for node, held := range rows {
		if held < mean*3/4 || held > mean*5/4 {
			w.t.Fatalf("node %d holds %d rows, and the mean is %d", node, held, mean)
		}
	}
}

func (w *world) down() (nodes []NodeID) {
	for _, member := range w.config.Members {
		if member.Down {
			nodes = append(nodes, member.ID)
		}
	}
	return nodes
}

func TestEveryTableSpreadsOverEverySet(t *testing.T) {
	w := newWorld(t, 3, 2)
	w.checkEven()
	for schema := range uint32(3) {
		sets := map[SetID]bool{}
		for _, p := range w.config.Overlapping(schema+1, nil, nil) {
			sets[p.Set] = true
		}
		if len(sets) != 3 {
			t.Errorf("schema %d is on sets %v", schema+1, sets)
		}
	}
}

func TestChurnEndsReplicatedAndEven(t *testing.T) {
	for seed := range uint64(60) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			w := newWorld(t, 3+random.IntN(4), 1+random.IntN(3))
			for range 10 {
				node := w.config.Members[random.IntN(len(w.config.Members))].ID
				switch random.IntN(3) {
				case 0:
					w.join()
				case 1:
					w.dead[node] = !w.dead[node]
				case 2:
					if next, err := w.config.Decommission(node); err == nil && !w.config.Member(node).Down {
						w.config = next
					}
				}
				for range random.IntN(20) {
					w.step()
				}
			}
			clear(w.dead)
			w.settle()
			w.checkEven()
			if len(w.config.staying()) != len(w.config.Members) {
				t.Errorf("members are left down or leaving: %+v", w.config.Members)
			}
		})
	}
}

func TestDeadNodeIsReplacedAndTakenBack(t *testing.T) {
	w := newWorld(t, 3, 2)
	w.dead[1] = true
	for range testFailureTicks {
		w.step()
	}
	if slices.ContainsFunc(w.config.Sets, func(s ReplicaSet) bool { return s.Has(1) }) {
		t.Fatalf("the dead node is still in a chain: %+v", w.config.Sets)
	}
	w.settle()
	w.checkEven()
	clear(w.dead)
	w.settle()
	w.checkEven()
	if down := w.down(); down != nil {
		t.Errorf("nodes %v are down", down)
	}
}

func TestRepeatedFailuresDoNotMultiplySets(t *testing.T) {
	w := newWorld(t, 3, 2)
	for round := range 12 {
		w.dead[NodeID(round%3+1)] = true
		w.settle()
		clear(w.dead)
		w.settle()
		w.checkEven()
	}
	if sets := len(w.config.Sets); sets > 4 {
		t.Errorf("three nodes have %d sets", sets)
	}
}

func TestSetWaitsForAnyOfItsLastReplicas(t *testing.T) {
	w := newWorld(t, 5, 2)
	replicas := w.config.Set(FirstSet).Replicas
	for _, node := range replicas {
		w.dead[node] = true
		w.step()
	}
	w.settle()
	if got := w.config.Set(FirstSet); !slices.Equal(got.Replicas, replicas) || got.Learner != 0 {
		t.Fatalf("the set became %+v, want it to wait for %v", *got, replicas)
	}
	w.dead[replicas[0]] = false
	w.settle()
	w.checkEven()
}

func TestCutLinkEvictsOneEndUntilItHeals(t *testing.T) {
	w := newWorld(t, 4, 2)
	w.cut[1] = []NodeID{2}
	w.settle()
	if down := w.down(); !slices.Equal(down, []NodeID{2}) {
		t.Fatalf("down: %v, want [2]", down)
	}
	clear(w.cut)
	w.settle()
	if down := w.down(); down != nil {
		t.Fatalf("down after healing: %v", down)
	}
}

func TestWipedNodeJoinsUnderANewID(t *testing.T) {
	w := newWorld(t, 3, 2)
	w.dead[2] = true
	config, id := w.config.Join("address 2", "another store")
	if again, sameID := config.Join("address 2", "another store"); id != 4 || sameID != id || again != config {
		t.Fatalf("joined as %d, then as %d", id, sameID)
	}
	w.config = config
	w.settle()
	w.checkEven()
	if w.config.Member(2) != nil {
		t.Error("the lost node is still a member")
	}
}

func TestNodeLowOnSpaceIsGivenNothing(t *testing.T) {
	w := newWorld(t, 3, 2)
	w.join()
	w.low[4] = true
	w.settle()
	for _, p := range w.config.Partitions {
		if w.config.Set(p.Set).Has(4) {
			t.Fatalf("partition %+v went to the full node", p)
		}
	}
}

func TestCopyStopsWhenItsNodeRunsLowOnSpace(t *testing.T) {
	w := newWorld(t, 1, 2)
	w.join()
	w.step()
	w.low[2] = true
	w.step()
	if set := w.config.Set(FirstSet); set.Learner != 0 || set.Has(2) {
		t.Fatalf("the set is %+v", *set)
	}
}

func TestStaleCatchUpPromotesNobody(t *testing.T) {
	w := newWorld(t, 1, 2)
	w.join()
	w.step()
	set := *w.config.Set(FirstSet)
	w.coordinator.Observe(Report{Node: 1, Progress: Progress{CaughtUp: []CaughtUp{{Set: set.ID, Epoch: set.Epoch - 1}}}})
	if next := w.coordinator.Plan(w.config, nil); set.Learner != 2 || next != nil && next.Set(FirstSet).Has(2) {
		t.Fatalf("from %+v the plan is %+v", set, next)
	}
}

func TestDecommissionKeepsEnoughNodes(t *testing.T) {
	config := newWorld(t, 2, 2).config
	for _, node := range []NodeID{2, 9} {
		if _, err := config.Decommission(node); err == nil {
			t.Errorf("node %d was allowed to leave", node)
		}
	}
}

func TestDrainWaitsWhileItWouldLeaveTooFewCopies(t *testing.T) {
	w := newWorld(t, 3, 2)
	w.config, _ = w.config.Decommission(3)
	w.dead[2] = true
	for range testFailureTicks {
		w.coordinator.Tick()
	}
	w.step()
	doubled := func() (rows int) {
		for _, p := range w.config.Partitions {
			if len(w.config.Set(p.Set).Replicas) == 2 {
				rows += len(w.rowsIn(p))
			}
		}
		return rows
	}
	before := doubled()
	if w.settle(); before == 0 || doubled() < before {
		t.Fatalf("%d rows had two copies, and the drain has left %d", before, doubled())
	}
	clear(w.dead)
	w.settle()
	w.checkEven()
	if w.config.Member(3) != nil {
		t.Error("the drain did not go on")
	}
}

func TestDrainedNodeStaysWhileItVotes(t *testing.T) {
	w := newWorld(t, 3, 1)
	w.voters = []NodeID{1, 2, 3}
	w.config, _ = w.config.Decommission(3)
	if w.settle(); w.config.Member(3) == nil {
		t.Fatal("a voter was told to stop")
	}
	w.voters = w.voters[:2]
	if w.settle(); w.config.Member(3) != nil {
		t.Fatal("it stays without a vote")
	}
}

func TestNodesMaySwapAddresses(t *testing.T) {
	config, _ := newWorld(t, 3, 2).config.Join("address 3", "store 2")
	config, _ = config.Join("address 2", "store 3")
	if staying := config.staying(); len(staying) != 3 {
		t.Errorf("only nodes %v stay", staying)
	}
}

func TestRecoveryNeedsACopyOfEverySet(t *testing.T) {
	w := newWorld(t, 5, 2)
	if _, err := w.config.Recover([]NodeID{1, 2}); err == nil {
		t.Error("two neighbours were given up, with the set that only they hold")
	}
	recovered, err := w.config.Recover([]NodeID{1, 3})
	if err != nil || recovered.Era != (Era{Start: recovered.Number, Founder: 2}) {
		t.Fatalf("got %+v, %v", recovered, err)
	}
	w.config = recovered
	w.settle()
	w.checkEven()
}

func TestConfigSurvivesJSON(t *testing.T) {
	config := Found("test", 2, "a", "s")
	config.split(Bound{Schema: 7, Key: "\xff\x00 not UTF-8"})
	const stored = `{"Number":2,"Era":{"Start":2,"Founder":1},"Cluster":"test","Replicas":2,"LastNode":1,
		"Members":[{"ID":1,"Address":"a","Store":"s","Down":false,"Leaving":false}],
		"Sets":[{"ID":1,"Epoch":1,"Replicas":[1],"Learner":0}],
		"Partitions":[{"Start":"0/","End":"7/ff00206e6f74205554462d38","Set":1,"Since":1,"Move":{"ID":0,"To":0}},
			{"Start":"7/ff00206e6f74205554462d38","End":"4294967295/","Set":1,"Since":1,"Move":{"ID":0,"To":0}}]}`
	if written, err := json.Marshal(config); err != nil || string(written) != strings.Join(strings.Fields(stored), "") {
		t.Errorf("the stored form has changed to %s, %v", written, err)
	}
	read := new(Config)
	if err := json.Unmarshal([]byte(stored), read); err != nil || !reflect.DeepEqual(read, config) {
		t.Errorf("read %+v, %v", read, err)
	}
}

func TestOverlapping(t *testing.T) {
	config := Standalone()
	for _, at := range []Bound{{5, ""}, {5, "m"}, {5, "t"}, {6, ""}} {
		config.split(at)
	}
	for _, test := range []struct {
		schema      uint32
		start, end  string
		first, last int
	}{
		{4, "", "", 0, 0}, {5, "", "", 1, 3}, {5, "a", "m", 1, 1}, {5, "m", "t\x00", 2, 3}, {5, "z", "", 3, 3}, {7, "", "a", 4, 4},
	} {
		got := config.Overlapping(test.schema, []byte(test.start), []byte(test.end))
		if want := config.Partitions[test.first : test.last+1]; !slices.Equal(got, want) {
			t.Errorf("%+v: got %+v", test, got)
		}
	}
}
