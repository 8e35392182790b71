package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// The bytes that an accumulator and an empty sorter are taken to hold.
const (
	accumulatorSize = 64
	sorterSize      = 320
)

// aggregate groups by hashing. Once the groups fill the budget, the rows of any
// further groups are sorted instead, and aggregated one group at a time.
//
// Each input row is evaluated into one flat row:
//
//	keys | set index | carried values | for each call: filter, sort keys, arguments
type aggregate struct {
	run   *Run
	input Operator
	calls []aggregateCall

	keys, carried exprList
	sets          [][]int

	// keyWidth includes the set index, if there are sets.
	keyWidth int
	row      []types.Datum
	allKeys  []types.Datum

	// head has the registers of a group's keys, set index and carried values.
	head registers

	// groups finds a group's number, under which heads and states have a row.
	groups    *hashTable
	heads     rowMemory
	states    blocks[callState]
	collected collection

	position int
	overflow *sorter

	// overflowing stays set, so that no group has rows both in memory and in the overflow.
	overflowing bool

	// ahead is the first overflow row of the next group.
	ahead []types.Datum
}

func (c *Compiler) aggregate(n *plan.Aggregate) Operator {
	a := &aggregate{run: c.Run(), input: c.node(n.Input, usedBelow(n, plan.ColumnSet{})), sets: n.Sets}
	var keys []plan.Expr
	for _, key := range n.Keys {
		keys, a.head = append(keys, key.Expr), append(a.head, c.Register(key.Column))
	}
	a.keys, a.allKeys = c.exprs(keys), c.newRow(len(keys))
	if n.Sets != nil {
		keys, a.head = append(keys, &plan.Const{Type: types.Int4}), append(a.head, c.Register(n.SetIndex))
	}
	a.keyWidth = len(keys)
	for _, item := range n.Carried {
		a.carried, a.head = append(a.carried, c.Expr(item.Expr)), append(a.head, c.Register(item.Column))
	}
	width := len(a.head)
	for _, call := range n.Calls {
		a.calls = append(a.calls, c.aggregateCall(call, width))
		width += 1 + len(a.calls[len(a.calls)-1].inputs)
	}
	a.row, a.heads, a.states.width = c.newRow(width), newRowMemory(c.Run(), len(a.head)), len(a.calls)
	a.groups, a.overflow = c.newHashTable(typesOf(keys), a.keyWidth), c.newSorter(ascending(keys), width)
	c.OnClose(a.dropGroups)
	return a
}

func (a *aggregate) dropGroups() {
	for group := a.position; group < a.states.count; group++ {
		for _, state := range a.states.at(group) {
			if state.pending != nil {
				state.pending.reset()
			}
		}
	}
	a.heads.reset()
	a.states.clear()
	a.position, a.collected = 0, 0
}

func (a *aggregate) Open() error {
	a.dropGroups()
	a.groups.reset()
	a.overflow.reset()
	a.ahead, a.overflowing = nil, false
	if err := drain(a.input, a.consume); err != nil {
		return err
	}
	if a.heads.count == 0 {
		a.addEmptyGroups()
	}
	err := a.overflow.finish()
	if err == nil {
		a.ahead, _, err = a.overflow.next()
	}
	return err
}

// addEmptyGroups gives each grouping without keys its one row, when there was no input.
func (a *aggregate) addEmptyGroups() {
	clear(a.row)
	if a.keyWidth == 0 {
		a.addGroup(a.row)
	}
	for index, set := range a.sets {
		if len(set) == 0 {
			a.row[a.keyWidth-1] = types.NewInt(int64(index))
			a.addGroup(a.row)
		}
	}
}

func (a *aggregate) consume() error {
	if err := a.evaluate(); err != nil {
		return err
	}
	if a.keyWidth == 0 {
		if a.heads.count == 0 {
			a.addGroup(a.row)
		}
		return a.feed(0, a.row)
	}
	if a.sets == nil {
		return a.route()
	}
	copy(a.allKeys, a.row)
	for index, set := range a.sets {
		clear(a.row[:len(a.keys)])
		for _, key := range set {
			a.row[key] = a.allKeys[key]
		}
		a.row[len(a.keys)] = types.NewInt(int64(index))
		if err := a.route(); err != nil {
			return err
		}
	}
	return nil
}

func (a *aggregate) evaluate() (err error) {
	if err := a.keys.evalInto(a.row); err != nil {
		return err
	}
	if err := a.carried.evalInto(a.row[a.keyWidth:]); err != nil {
		return err
	}
	for i := range a.calls {
		call := &a.calls[i]
		if a.row[call.offset], err = call.filter.Eval(); err == nil && a.row[call.offset].Bool() {
			err = call.inputs.evalInto(a.row[call.offset+1:])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// route feeds the flat row to its group, or to the overflow.
func (a *aggregate) route() error {
	key := a.row[:a.keyWidth]
	hash := a.groups.hash(key)
	group, _, err := a.groups.seek(a.groups.first(hash), key)
	if err != nil {
		return err
	}
	if group == noRow {
		if a.overflowing = a.overflowing || a.heads.full(); a.overflowing {
			return a.overflow.add(a.row)
		}
		if err := a.groups.insert(hash, key); err != nil {
			return err
		}
		group = a.addGroup(a.row)
	}
	return a.feed(group, a.row)
}

func (a *aggregate) addGroup(row []types.Datum) int {
	a.heads.keep(row[:len(a.head)])
	a.heads.charge(len(a.calls) * accumulatorSize)
	states := a.states.extend()
	for i := range states {
		states[i].accumulator = a.calls[i].start()
	}
	return a.heads.count - 1
}

func (a *aggregate) feed(group int, row []types.Datum) (err error) {
	states := a.states.at(group)
	for i := range a.calls {
		call, state := &a.calls[i], &states[i]
		switch inputs := row[call.offset+1:][:len(call.inputs)]; {
		case !row[call.offset].Bool():
		case call.collects || len(call.order) > 0:
			err = a.hold(call, state, inputs)
		default:
			err = state.accumulator.Add(a.run.Functions, inputs)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// hold feeds a call that keeps its inputs, in its accumulator or until they are sorted.
func (a *aggregate) hold(call *aggregateCall, state *callState, inputs []types.Datum) error {
	if a.keyWidth > 0 {
		a.heads.charge(types.SizeOf(inputs))
	}
	if len(call.order) == 0 {
		return call.add(a.run, state.accumulator, inputs, &a.collected)
	}
	if state.pending == nil {
		state.pending = newSorter(a.run, call.order, len(inputs))
		a.heads.charge(sorterSize)
	}
	return state.pending.add(inputs)
}

func (a *aggregate) Next() (bool, error) {
	if a.position == a.heads.count {
		if a.ahead == nil {
			return false, nil
		}
		if err := a.gatherOverflow(); err != nil {
			return false, err
		}
	}
	a.head.restore(a.heads.at(a.position))
	for i, state := range a.states.at(a.position) {
		if err := a.calls[i].finish(a.run, state); err != nil {
			return false, err
		}
	}
	a.position++
	return true, a.run.Tick()
}

// gatherOverflow replaces the groups with the next one of the overflow.
func (a *aggregate) gatherOverflow() (err error) {
	a.dropGroups()
	group := a.addGroup(a.ahead)
	for err == nil && a.ahead != nil && sameKeys(a.groups.keyTypes, a.ahead, a.heads.at(group)) {
		if err = a.feed(group, a.ahead); err == nil {
			a.ahead, _, err = a.overflow.next()
		}
	}
	return err
}
