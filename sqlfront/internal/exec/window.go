package exec

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// window sorts its input, and holds one partition at a time. A stored row is:
//
//	partition keys | sort keys | live columns | for each call: filter, start key, end key, arguments
type window struct {
	run   *Run
	input Operator
	live  registers
	calls []*windowCall

	keys           exprList
	partitionWidth int
	order          ordering
	row            []types.Datum
	sorter         *sorter

	// ahead is the first row of the next partition, or nil.
	ahead     []types.Datum
	partition *rowStore

	// peers has the first row of each group of peers, and then the partition's size.
	peers          []int
	current, group int

	// err is the first failure to read a stored row for a function, which cannot be told.
	err error
}

// windowCall implements builtin.Window for one function.
type windowCall struct {
	*window
	output *types.Datum

	// offset is the filter's place in a stored row.
	offset int
	filter Expr
	inputs exprList

	frame      frame
	start, end int

	// Either function is set, or begin. The accumulator holds the rows [from, to).
	function    builtin.WindowFunc
	begin       func() builtin.Accumulator
	accumulator builtin.Accumulator
	from, to    int
	result      *types.Datum
}

// The places of a call's inputs, after its filter.
const (
	startKeyInput = 1 + iota
	endKeyInput
	firstArgumentInput
)

func (c *Compiler) window(n *plan.Window, used plan.ColumnSet) Operator {
	keys := slices.Concat(ascending(n.PartitionBy), n.OrderBy)
	below := usedBelow(n, used)
	w := &window{
		run: c.Run(), input: c.node(n.Input, below), live: c.live(n.Input, used.Union(frameColumns(n))),
		keys: c.exprs(plan.KeyExprs(keys)), partitionWidth: len(n.PartitionBy), order: orderingOf(keys),
	}
	width := len(w.keys) + len(w.live)
	for _, call := range n.Calls {
		compiled := c.windowCall(n, call, width)
		compiled.window = w
		w.calls, width = append(w.calls, compiled), width+1+len(compiled.inputs)
	}
	w.row, w.sorter, w.partition = c.newRow(width), c.newSorter(keys, width), c.newRowStore(width)
	c.OnClose(func() { w.ahead, w.peers = nil, recycle(w.peers) })
	return w
}

// frameColumns returns the columns that frame offsets read from the current row.
func frameColumns(n *plan.Window) plan.ColumnSet {
	var offsets []plan.Expr
	for _, call := range n.Calls {
		offsets = append(offsets, call.Frame.Start.Offset, call.Frame.End.Offset)
	}
	return plan.ColumnsOf(offsets...)
}

func (c *Compiler) windowCall(n *plan.Window, call plan.WindowCall, offset int) *windowCall {
	w := &windowCall{
		output: c.Register(call.Column), offset: offset, filter: c.condition(call.Filter),
		inputs: c.exprs(append([]plan.Expr{call.Frame.Start.Key, call.Frame.End.Key}, call.Args...)),
		frame:  c.frame(call.Frame, n.OrderBy), result: c.newRegister(),
	}
	site := builtin.Call{Args: typesOf(call.Args), Result: call.Column.Type}
	if call.Function.Window != nil {
		w.function = call.Function.Window(site)
	} else {
		w.begin = call.Function.Aggregate(site)
	}
	c.OnClose(func() { w.accumulator = nil })
	return w
}

func (w *window) Open() (err error) {
	w.sorter.reset()
	w.partition.reset()
	w.current, w.err = -1, nil
	if err := drain(w.input, w.add); err != nil {
		return err
	}
	if err = w.sorter.finish(); err == nil {
		w.ahead, _, err = w.sorter.next()
	}
	return err
}

func (w *window) add() (err error) {
	if err := w.keys.evalInto(w.row); err != nil {
		return err
	}
	w.live.save(w.row[len(w.keys):])
	for _, call := range w.calls {
		if w.row[call.offset], err = call.filter.Eval(); err != nil {
			return err
		}
		inputs := call.inputs
		if !w.row[call.offset].Bool() {
			inputs = inputs[:endKeyInput]
		}
		if err := inputs.evalInto(w.row[call.offset+1:]); err != nil {
			return err
		}
	}
	return w.sorter.add(w.row)
}

// load stores the next partition, and finds its groups of peers.
func (w *window) load() (err error) {
	w.partition.reset()
	w.peers, w.current, w.group = w.peers[:0], 0, 0
	for _, call := range w.calls {
		call.accumulator = nil
	}
	for err == nil && w.ahead != nil {
		first := w.partition.count == 0
		if !first && w.order[:w.partitionWidth].compare(w.row, w.ahead) != 0 {
			break
		}
		if first || w.order.compare(w.row, w.ahead) != 0 {
			w.peers = append(w.peers, w.partition.count)
			copy(w.row, w.ahead[:len(w.keys)])
		}
		if err = w.partition.add(w.ahead); err == nil {
			w.ahead, _, err = w.sorter.next()
		}
	}
	w.peers = append(w.peers, w.partition.count)
	return err
}

func (w *window) Next() (bool, error) {
	if w.current++; w.current == w.partition.count {
		if w.ahead == nil {
			return false, nil
		}
		if err := w.load(); err != nil {
			return false, err
		}
	}
	if w.current == w.peers[w.group+1] {
		w.group++
	}
	w.live.restore(w.stored(w.current)[len(w.keys):])
	for _, call := range w.calls {
		if err := call.compute(); err != nil {
			return false, err
		}
	}
	return w.err == nil, w.err
}

// stored returns a row of the partition, which is valid until the next call.
func (w *window) stored(index int) []types.Datum {
	row, err := w.partition.at(index)
	if err == nil {
		err = w.run.Tick()
	}
	if w.err == nil {
		w.err = err
	}
	return row
}

func (w *windowCall) compute() (err error) {
	if w.start, err = w.bound(&w.frame.start, false); err != nil {
		return err
	}
	if w.end, err = w.bound(&w.frame.end, true); err != nil {
		return err
	}
	w.end = max(w.start, w.end)
	if w.function != nil {
		*w.output, err = w.function(w)
		return err
	}
	if err := w.accumulate(); err != nil {
		return err
	}
	*w.output = *w.result
	return nil
}

// remover is an accumulator that can give a row back.
type remover interface {
	// Remove undoes the Add of args. If it cannot do so exactly, it reports false, and its state is of no more use.
	Remove(args []types.Datum) bool
}

// accumulate brings the result up to the frame, reading only the rows that have entered or left it if it can.
func (w *windowCall) accumulate() (err error) {
	reusable := w.accumulator != nil && w.frame.exclusion == plan.ExcludeNone && w.from <= w.start && w.to <= w.end
	if reusable && w.from == w.start && w.to == w.end {
		return nil
	}
	if !reusable || !w.removePassedRows() {
		w.accumulator, w.from, w.to = w.begin(), w.start, w.start
	}
	for ; w.to < w.end && w.err == nil; w.to++ {
		if args, counts := w.arguments(w.to); counts && !w.excludes(w.to) {
			if err := w.accumulator.Add(w.run.Functions, args); err != nil {
				return err
			}
		}
	}
	*w.result, err = w.accumulator.Result(w.run.Functions)
	return err
}

// removePassedRows takes the rows before the frame out of the accumulator, and reports whether it could.
func (w *windowCall) removePassedRows() bool {
	accumulator, removes := w.accumulator.(remover)
	for ; removes && w.from < w.start && w.start < w.to; w.from++ {
		if args, counts := w.arguments(w.from); counts && !accumulator.Remove(args) {
			return false
		}
	}
	return w.from == w.start
}

// arguments returns the call's arguments for a row, and whether the row passes its filter.
func (w *windowCall) arguments(row int) (args []types.Datum, counts bool) {
	inputs := w.stored(row)[w.offset:][:1+len(w.inputs)]
	return inputs[firstArgumentInput:], inputs[0].Bool()
}

func (w *windowCall) excludes(row int) bool {
	peer := row >= w.peers[w.group] && row < w.peers[w.group+1]
	switch w.frame.exclusion {
	case plan.ExcludeCurrentRow:
		return row == w.current
	case plan.ExcludeGroup:
		return peer
	case plan.ExcludeTies:
		return peer && row != w.current
	}
	return false
}

func (w *windowCall) Size() int    { return w.partition.count }
func (w *windowCall) Current() int { return w.current }

func (w *windowCall) Peers() (start, end, group int) {
	return w.peers[w.group], w.peers[w.group+1], w.group
}

func (w *windowCall) Arg(row, index int) types.Datum {
	return w.stored(row)[w.offset+firstArgumentInput+index]
}

func (w *windowCall) FrameRow(n int) (row int, ok bool) {
	row, step := w.start, 1
	if n < 0 {
		row, step, n = w.end-1, -1, -n-1
	}
	if w.frame.exclusion == plan.ExcludeNone {
		return row + step*n, n < w.end-w.start
	}
	for ; row >= w.start && row < w.end; row += step {
		if !w.excludes(row) {
			if n--; n < 0 {
				return row, true
			}
		}
	}
	return 0, false
}
