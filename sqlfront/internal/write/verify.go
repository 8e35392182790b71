package write

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
)

// verifyBatch is the number of entries that Verify asks for at once.
const verifyBatch = 512

// Findings compare an index with its table.
type Findings struct {
	Entries int64
	// Missing counts the rows that the index does not lead to, and Stray the
	// entries that no row calls for. A row under the wrong key is both.
	Missing, Stray int64
	// FirstMissing is the key of the first such row.
	FirstMissing kv.Key
}

// Verify compares an index with its table as of the transaction's snapshot, in
// bounded memory. For the primary index, it checks that each row is under its key.
func Verify(env exec.Env, t *plan.Target, index *catalog.Index) (Findings, error) {
	var findings Findings
	compile := func(c *exec.Compiler, node plan.Extension) (exec.Operator, error) {
		return &verifier{backfill: newBackfill(c, node.(*backfillNode)), findings: &findings}, nil
	}
	program, err := exec.Compile(&plan.Statement{Root: &backfillNode{target: t, index: index}}, compile)
	if err != nil {
		return findings, err
	}
	rows, err := program.Run(env)
	if err == nil {
		rows.Close()
	}
	return findings, err
}

// verifier computes the entries that a backfill would write, and looks for them.
type verifier struct {
	*backfill
	findings *Findings
	found    int64
	// entries and rows pair up: the keys that are yet to be looked for, and whose they are.
	entries, rows []kv.Key
}

// Open implements exec.Operator.
func (op *verifier) Open() error {
	ctx, txn := op.run.Context(), op.run.Txn
	var e entry
	cursor := txn.Scan(op.schema, kv.Span{}, acyclic.ScanOptions{Unrecorded: true})
	for cursor.Next(ctx) {
		op.reads.Decode(cursor.Record())
		if err := op.index.locate(&e, cursor.Key()); err != nil {
			return err
		}
		if err := op.expect(&e, cursor.Key()); err != nil {
			return err
		}
	}
	if err := cursor.Err(); err != nil {
		return err
	}
	if err := op.lookUp(); err != nil {
		return err
	}
	cursor = txn.Scan(op.index.Schema, kv.Span{}, acyclic.ScanOptions{Fields: kv.Existence, Unrecorded: true})
	for cursor.Next(ctx) {
		op.findings.Entries++
	}
	op.findings.Stray = op.findings.Entries - op.found
	return cursor.Err()
}

func (op *verifier) expect(e *entry, row kv.Key) error {
	switch {
	case op.index.primary:
		op.tally(row, e.key)
	case e.present:
		op.entries, op.rows = append(op.entries, bytes.Clone(e.key)), append(op.rows, row)
		if len(op.entries) == verifyBatch {
			return op.lookUp()
		}
	}
	return nil
}

func (op *verifier) lookUp() error {
	if len(op.entries) == 0 {
		return nil
	}
	records, err := op.run.Txn.GetMany(op.run.Context(), op.index.Schema, op.entries, acyclic.ReadOptions{Unrecorded: true})
	for i, record := range records {
		op.tally(op.rows[i], table.RowKey(record))
	}
	op.entries, op.rows = op.entries[:0], op.rows[:0]
	return err
}

// tally notes where a row's entry leads.
func (op *verifier) tally(row, ledTo kv.Key) {
	if bytes.Equal(row, ledTo) {
		op.found++
	} else if op.findings.Missing++; op.findings.FirstMissing == nil {
		op.findings.FirstMissing = row
	}
}
