package exec

import "github.com/warpsql/warpsql/sqlfront/internal/plan"

// join pairs each left row with the rows that its right side yields when opened
// for that row. The methods differ only in the operators on the two sides.
type join struct {
	kind        plan.JoinKind
	left, right Operator
	on          Expr

	leftLive, rightLive registers

	// outer is set for right and full joins, which end with its unmatched rows.
	outer *hashProbe

	state   joinState
	matched bool
}

type joinState uint8

const (
	needLeftRow joinState = iota
	pairing
	leftExhausted
)

func (c *Compiler) join(n *plan.Join, used plan.ColumnSet) Operator {
	rightUsed := used.Union(plan.ColumnsOf(n.On))
	leftUsed := usedBelow(n, used).Union(plan.OuterColumns(n.Right))
	if n.Kind.Filters() {
		c.announce(n.Right, demand{rows: &oneRow})
	}
	j := &join{kind: n.Kind, on: c.condition(n.On), leftLive: c.live(n.Left, used), rightLive: c.live(n.Right, used)}
	j.left = c.node(n.Left, leftUsed)
	keepsRight := n.Kind == plan.RightJoin || n.Kind == plan.FullJoin
	if n.Method == plan.HashJoin || keepsRight {
		probe := c.hashProbe(n, rightUsed)
		j.right = probe
		if keepsRight {
			j.outer, probe.keepsAll = probe, true
		}
		if n.Unordered && len(n.RightKeys) > 0 {
			return c.partitionedJoin(j, probe, c.live(n.Left, leftUsed))
		}
		return j
	}
	if n.Method == plan.LookupJoin {
		j.left = c.prefetch(n, j.left, c.live(n.Left, leftUsed))
	}
	j.right = c.node(n.Right, rightUsed)
	return j
}

func (j *join) Open() error {
	j.state = needLeftRow
	if j.outer != nil {
		j.outer.forgetMatches()
	}
	return j.left.Open()
}

func (j *join) Next() (bool, error) {
	for {
		var produced bool
		var err error
		switch j.state {
		case needLeftRow:
			err = j.advanceLeft()
		case pairing:
			produced, err = j.advanceRight()
		default:
			if j.outer == nil {
				return false, nil
			}
			j.leftLive.setNull()
			return j.outer.nextUnmatched()
		}
		if produced || err != nil {
			return err == nil, err
		}
	}
}

func (j *join) advanceLeft() error {
	if ok, err := j.left.Next(); !ok || err != nil {
		j.state = leftExhausted
		return err
	}
	j.state, j.matched = pairing, false
	return j.right.Open()
}

// advanceRight tries one right row, and reports whether the join has a row to yield.
func (j *join) advanceRight() (bool, error) {
	if ok, err := j.right.Next(); err != nil {
		return false, err
	} else if !ok {
		j.state = needLeftRow
		if j.matched || j.kind != plan.LeftJoin && j.kind != plan.FullJoin {
			return j.kind == plan.AntiJoin, nil
		}
		j.rightLive.setNull()
		return true, nil
	}
	if passes, err := j.on.holds(); !passes || err != nil {
		return false, err
	}
	j.matched = true
	if j.outer != nil {
		j.outer.markMatched()
	}
	if j.kind.Filters() {
		j.state = needLeftRow
	}
	return j.kind != plan.AntiJoin, nil
}
