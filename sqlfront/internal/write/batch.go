package write

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// batchRows is the most rows that are reserved with one request.
const batchRows = 1024

// registers are the places of some columns.
type registers []*types.Datum

func registersOf(c *exec.Compiler, columns []*plan.Column) registers {
	list := make(registers, len(columns))
	for i, column := range columns {
		list[i] = c.Register(column)
	}
	return list
}

// rowStore keeps copies of some registers.
type rowStore struct {
	registers registers
	values    []types.Datum
	rows      int
}

func newRowStore(c *exec.Compiler, columns []*plan.Column) *rowStore {
	store := &rowStore{registers: registersOf(c, columns)}
	c.OnClose(store.reset)
	return store
}

func (s *rowStore) save() {
	for _, register := range s.registers {
		s.values = append(s.values, *register)
	}
	s.rows++
}

func (s *rowStore) restore(row int) {
	values := s.values[row*len(s.registers):]
	for i, register := range s.registers {
		*register = values[i]
	}
}

func (s *rowStore) reset() {
	if s.rows > batchRows {
		s.values = nil
	}
	clear(s.values)
	s.values, s.rows = s.values[:0], 0
}

// results is the part of a write operator that yields its rows. All the writing
// happens in Open, so a statement is complete however little of it is read.
type results struct {
	returned *rowStore
	next     int
	affected int64
}

func (r *results) start() {
	r.returned.reset()
	r.next, r.affected = 0, 0
}

// add records the row in the registers, which counts as so many affected rows.
func (r *results) add(affected int64) {
	r.returned.save()
	r.affected += affected
}

// Next implements exec.Operator.
func (r *results) Next() (bool, error) {
	if r.next == r.returned.rows {
		return false, nil
	}
	r.returned.restore(r.next)
	r.next++
	return true, nil
}

func (r *results) count() int64 { return r.affected }

// inBatches pulls all of input. It calls gather for each row, and flush after
// every batchRows of them and after the last.
func inBatches(input exec.Operator, gather, flush func() error) error {
	if err := input.Open(); err != nil {
		return err
	}
	for gathered := 0; ; {
		more, err := input.Next()
		if err == nil && more {
			gathered++
			err = gather()
		}
		if err == nil && (gathered == batchRows || gathered > 0 && !more) {
			gathered, err = 0, flush()
		}
		if err != nil || !more {
			return err
		}
	}
}

// victims feeds an UPDATE or a DELETE the rows that its input names, reserved.
type victims struct {
	run    *exec.Run
	input  exec.Operator
	key    *types.Datum
	schema kv.SchemaID
	fields kv.FieldSet
	claim  plan.Claim

	// rows holds what the operator uses of its input.
	rows *rowStore
	keys []kv.Key
}

func newVictims(c *exec.Compiler, n plan.Node, key *plan.Column, returned []*plan.Column) *victims {
	used := plan.SetOf(returned...)
	for _, e := range n.Expressions() {
		used = used.Union(plan.ColumnsOf(*e))
	}
	input := *n.Inputs()[0]
	var kept []*plan.Column
	for _, column := range input.Output() {
		if used.Has(column) {
			kept = append(kept, column)
		}
	}
	v := &victims{run: c.Run(), input: c.Node(input), key: c.Register(key), rows: newRowStore(c, kept)}
	c.OnClose(v.reset)
	return v
}

func (v *victims) reset() {
	clear(v.keys)
	v.keys = v.keys[:0]
	v.rows.reset()
}

// each calls visit for each row, with its input row back in the registers. It
// passes over a row that this statement has already written.
func (v *victims) each(visit func(kv.Key, kv.Record) error) error {
	gather := func() error {
		v.keys = append(v.keys, v.key.Bytes())
		v.rows.save()
		return nil
	}
	return inBatches(v.input, gather, func() error {
		defer v.reset()
		reserved, err := latest(v.run).Reserve(v.run.Context(), v.schema, v.keys, v.fields, v.claim)
		if err != nil {
			return err
		}
		for i, key := range v.keys {
			v.rows.restore(i)
			if !reserved[i].Record.Exists() || v.run.Txn.WrittenSince(v.run.View, v.schema, key) {
				continue
			}
			if err := visit(key, reserved[i].Record); err != nil {
				return err
			}
		}
		return nil
	})
}
