package optimize

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

const (
	// searchBudget bounds the steps that the search for one join order weighs. Up
	// to seven relations, it is enough for every order.
	searchBudget = 2000

	// minIndexGain is how much cheaper a relation must become, given the left row,
	// to be run again for each. A low estimate of the left rows must not lead to
	// repeating a full scan.
	minIndexGain = 0.7

	// maxRows keeps the estimates of huge cross products finite.
	maxRows = 1e30
)

// step is a way to join a relation to those that are placed.
type step struct {
	*relation

	// whole is the relation under its own conditions, and joining are the others.
	whole   *path
	joining []condition
	keyed   bool

	// probe, if not nil, yields the matches of one left row, at probeCost.
	probe     *path
	probeCost float64

	// after are tested on the joined rows.
	after []condition

	// fanout is the joined rows for each left row.
	fanout float64
}

// prefix is a left-deep order of some of the relations. Its nodes are built
// only if it wins, except for the first.
type prefix struct {
	path
	placed relationSet

	previous *prefix
	step     *step
	nested   bool
}

type stepKey struct{ relation, placed relationSet }

// joinSearch is dynamic programming over sets of relations, keeping only the
// most promising sets of each size where there are too many.
type joinSearch struct {
	*planner
	graph *joinGraph
	goal  goal
	steps map[stepKey]*step
}

func (p *planner) join(n *plan.Join, conditions []condition, g goal) *path {
	if p.strengthen(n, conditions).Kind == plan.FullJoin {
		if len(g.order) > 0 {
			return nil
		}
		return p.filter(p.fullJoin(n, g), conditions)
	}
	s := &joinSearch{planner: p, graph: p.newJoinGraph(n, conditions), goal: g, steps: map[stepKey]*step{}}
	best := s.search()
	if best == nil {
		return nil
	}
	result := best.path
	result.node = best.build(len(g.order) == 0 && g.rows == 0)
	var gates []condition
	for _, e := range s.graph.edges {
		if e.relations == 0 {
			gates = append(gates, e.condition)
		}
	}
	return p.filter(gated(&result, gates), s.graph.volatile)
}

func (p *planner) fullJoin(n *plan.Join, g goal) *path {
	left, right := p.plan(n.Left, nil, goal{}), p.plan(n.Right, nil, goal{})
	join := hashJoin(plan.FullJoin, left.node, right.node, plan.Conjuncts(n.On), p.output(n.Right))
	join.Unordered = g.rows == 0
	return &path{node: join, rows: left.rows + right.rows, total: left.total + right.total + right.rows*storeCost}
}

func (s *joinSearch) search() *prefix {
	count := len(s.graph.relations)
	level := s.starts()
	for size := 1; size < count; size++ {
		slices.SortStableFunc(level, func(a, b *prefix) int { return cmp.Compare(s.score(a), s.score(b)) })
		level = s.extendAll(level[:min(len(level), max(2, searchBudget/(count*count)))])
	}
	if len(level) == 0 {
		return nil
	}
	return level[0]
}

// score ranks prefixes by their cost, and by the work that their rows will make.
func (s *joinSearch) score(p *prefix) float64 { return p.total + p.rows*assumedSeekCost }

// starts returns the relations that can come first. Every method keeps the
// order of its left side, so the first relation must have the goal's.
func (s *joinSearch) starts() (level []*prefix) {
	ordered := s.graph.relationsOf(plan.ColumnsOf(plan.KeyExprs(s.goal.order)...))
	for _, r := range s.graph.relations {
		if r.kind != plan.InnerJoin || r.requires != 0 || !r.self.covers(ordered) {
			continue
		}
		var first *path
		if len(s.goal.order) > 0 {
			first = s.plan(r.node, s.graph.conditionsFor(r, 0), s.goal)
		} else {
			first = s.stepFor(r, 0).whole
		}
		if first == nil {
			continue
		}
		level = append(level, &prefix{path: *first, placed: r.self})
		// With a recursion's last round first, the hash tables of the rest serve every round.
		if _, recursive := r.node.(*plan.WorkScan); recursive {
			return level[len(level)-1:]
		}
	}
	return level
}

// extendAll returns the best prefix for each set that has one more relation.
func (s *joinSearch) extendAll(level []*prefix) (next []*prefix) {
	positions := map[relationSet]int{}
	for _, left := range level {
		for _, r := range s.graph.relations {
			if left.placed&r.self != 0 || !left.placed.covers(r.requires) {
				continue
			}
			extended := left.extend(s.stepFor(r, left.placed), s.goal)
			if i, ok := positions[extended.placed]; !ok {
				positions[extended.placed] = len(next)
				next = append(next, extended)
			} else if s.beats(extended, next[i]) {
				next[i] = extended
			}
		}
	}
	return next
}

// beats compares two orders of one set. Their rows are the same, whatever each estimated.
func (s *joinSearch) beats(a, b *prefix) bool {
	a.rows = min(a.rows, b.rows)
	b.rows = a.rows
	return a.costFor(s.goal) < b.costFor(s.goal)
}

func (s *joinSearch) stepFor(r *relation, placed relationSet) *step {
	key := stepKey{r.self, placed & r.neighbours &^ r.self}
	if s.steps[key] == nil {
		s.steps[key] = s.newStep(r, key.placed)
	}
	return s.steps[key]
}

func (s *joinSearch) newStep(r *relation, placed relationSet) *step {
	st := &step{relation: r}
	conditions := s.graph.conditionsFor(r, placed)
	if r.kind != plan.InnerJoin {
		conditions, st.after = r.on, conditions
	}
	var own []condition
	own, st.joining = partition(conditions, func(c condition) bool {
		return !c.volatile && r.self.covers(s.graph.relationsOf(c.columns))
	})
	if placed == 0 {
		st.whole = s.plan(r.node, own, goal{})
	} else if alone := s.stepFor(r, 0); r.kind != plan.InnerJoin || len(own) == len(s.graph.conditionsFor(r, 0)) {
		st.whole = alone.whole
	} else {
		// Two members of a class are now each equated with a placed one, and no longer with each other.
		st.whole = s.plan(r.node, own, goal{})
	}
	_, share := s.testing(st.joining)
	st.fanout = st.whole.rows * share
	st.keyed = slices.ContainsFunc(st.joining, func(c condition) bool {
		_, _, ok := plan.SplitEquality(c.expr, r.columns)
		return ok
	})
	s.addProbe(st, conditions)
	st.adjustFanout(s.planner)
	return st
}

// addProbe plans the relation with the left row's values in its conditions, if that helps.
func (s *joinSearch) addProbe(st *step, conditions []condition) {
	volatile, stable := partition(conditions, func(c condition) bool { return c.volatile })
	asWhole := len(st.joining) == 0 || s.effort > maxEffort && len(st.node.Inputs()) > 0
	if st.lateral == 0 && (asWhole || plan.IsVolatile(st.node)) {
		return
	}
	var g goal
	if st.kind.Filters() {
		g.rows = 1
	}
	if asWhole {
		st.probe = s.filter(st.whole, st.joining)
	} else {
		st.probe = s.filter(s.plan(st.node, stable, g), volatile)
	}
	st.fanout, st.probeCost = st.probe.rows, st.probe.costFor(g)
	if st.lateral == 0 && st.probe.total > minIndexGain*st.whole.total {
		st.probe = nil
	}
}

func (st *step) adjustFanout(p *planner) {
	switch st.kind {
	case plan.LeftJoin:
		st.fanout = max(st.fanout, 1)
	case plan.SemiJoin:
		st.fanout = min(st.fanout, defaultSelectivity)
	case plan.AntiJoin:
		st.fanout = defaultSelectivity
	}
	_, share := p.testing(st.after)
	st.fanout *= share
}

// extend joins one more relation, by the cheaper method.
func (left *prefix) extend(st *step, g goal) *prefix {
	next := &prefix{previous: left, step: st, placed: left.placed | st.self}
	rows := max(left.rows, 1)
	next.rows, next.startup = min(rows*st.fanout, maxRows), left.startup
	build, matching := st.whole.total+st.whole.rows*storeCost, findCost
	if !st.keyed {
		matching += st.whole.rows * testCost
	}
	cost, single := build+rows*matching, st.whole.single
	probes := rows
	if g.rows > 0 {
		probes = min(rows, g.rows/st.fanout)
	}
	switch {
	case st.probe != nil && (st.lateral != 0 || left.single || st.probe.guessed || probes*st.probeCost <= build+probes*matching):
		next.nested, cost, single = true, rows*st.probeCost, st.probe.single
	case left.single:
		next.nested, cost = true, st.whole.total
	default:
		next.startup += build
	}
	next.total = left.total + cost + next.rows*testCost
	next.single = left.single && (single || st.kind.Filters())
	return next
}

// build makes the nodes. They are unordered if all their rows are wanted, in any order.
func (p *prefix) build(unordered bool) plan.Node {
	if p.previous == nil {
		return p.node
	}
	st := p.step
	join := &plan.Join{Kind: st.kind, Left: p.previous.build(unordered)}
	switch {
	case !p.nested:
		join = hashJoin(st.kind, join.Left, st.whole.node, exprsOf(st.joining), st.columns)
		join.Unordered = unordered
	case st.probe == nil:
		join.Right, join.On = st.whole.node, plan.Conjoin(exprsOf(st.joining))
	default:
		join.Right = st.probe.node
		if st.probe.single && !p.previous.single && plan.LookupScan(join.Right) != nil {
			join.Method = plan.LookupJoin
		}
	}
	return filtered(join, exprsOf(st.after))
}
