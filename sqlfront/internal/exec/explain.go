package exec

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// ExplainOptions are the options of EXPLAIN.
type ExplainOptions struct {
	// JSON gives one line that holds a JSON document, in place of a line for each step.
	JSON bool

	// OmitTiming leaves out what differs from run to run.
	OmitTiming bool
}

// Explain describes an optimized statement.
func Explain(statement *plan.Statement, options ExplainOptions) []string {
	return options.render(describe(statement, nil), nil)
}

// Analyze runs the program to its end, discards the rows, and describes the plan
// with what each step did, the keys that it read, and the chain that a commit would take.
func (p *Program) Analyze(env Env, options ExplainOptions) ([]string, error) {
	measured := profile{}
	t, err := p.compile(measured)
	if err != nil {
		return nil, err
	}
	defer t.finish()
	before, started := statsOf(env.Txn), time.Now()
	if err := t.start(env); err != nil {
		return nil, err
	}
	if err := drain(t.root, func() error { return nil }); err != nil {
		return nil, err
	}
	after := statsOf(env.Txn)
	summary := []property{
		{"Keys Read", after.KeysRead - before.KeysRead},
		{"Keys Written", after.KeysWritten - before.KeysWritten},
	}
	if env.Txn != nil {
		summary = append(summary, property{"Chain", append([]uint32{}, env.Txn.Chain()...)})
	}
	if t.run.spilled > 0 {
		summary = append(summary, property{"Temporary Bytes", t.run.spilled})
	}
	if !options.OmitTiming {
		summary = append(summary, property{"Requests", after.Requests - before.Requests},
			property{"Execution Time", milliseconds(time.Since(started).Microseconds()) / 1000})
	}
	return options.render(describe(p.statement, measured), summary), nil
}

func statsOf(txn *acyclic.Txn) acyclic.Stats {
	if txn == nil {
		return acyclic.Stats{}
	}
	return txn.Stats()
}

// profile holds what each node did in a run.
type profile map[plan.Node]*measurement

// measurement sums over all the times that a node was opened.
type measurement struct {
	loops, rows int64
	elapsed     time.Duration
}

type measured struct {
	*measurement
	input Operator
}

func (p profile) measure(n plan.Node, input Operator) Operator {
	if p[n] == nil {
		p[n] = &measurement{}
	}
	return &measured{measurement: p[n], input: input}
}

func (m *measured) Open() error {
	defer m.since(time.Now())
	m.loops++
	return m.input.Open()
}

func (m *measured) Next() (bool, error) {
	defer m.since(time.Now())
	ok, err := m.input.Next()
	if ok {
		m.rows++
	}
	return ok, err
}

func (m *measured) since(start time.Time) { m.elapsed += time.Since(start) }

type milliseconds float64

func (m milliseconds) String() string { return fmt.Sprintf("%.3f ms", float64(m)) }

// property is a line of the summary. Its value is for fmt or for JSON.
type property struct {
	name  string
	value any
}

func (o ExplainOptions) render(root *description, summary []property) []string {
	if o.JSON {
		document := map[string]any{"Plan": o.object(root)}
		for _, p := range summary {
			document[p.name] = p.value
		}
		var text strings.Builder
		encoder := json.NewEncoder(&text)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		// Strings and finite numbers always encode.
		_ = encoder.Encode([]any{document})
		return []string{strings.TrimSpace(text.String())}
	}
	lines := o.appendLines(nil, root, "", "")
	for _, p := range summary {
		lines = append(lines, fmt.Sprintf("%s: %v", p.name, p.value))
	}
	return lines
}

func (o ExplainOptions) appendLines(lines []string, d *description, indent, arrow string) []string {
	if d.label != "" {
		lines, indent = append(lines, indent+d.label), indent+"  "
	}
	lines = append(lines, indent+arrow+d.title+o.actualText(d.actual))
	indent += strings.Repeat(" ", len(arrow)+2)
	for _, detail := range d.details {
		lines = append(lines, indent+detail)
	}
	for _, child := range d.children {
		lines = o.appendLines(lines, child, indent, "->  ")
	}
	return lines
}

func (o ExplainOptions) actualText(m *measurement) string {
	switch {
	case m == nil:
		return ""
	case m.loops == 0:
		return " (never executed)"
	case o.OmitTiming:
		return fmt.Sprintf(" (actual rows=%d loops=%d)", m.rows, m.loops)
	}
	return fmt.Sprintf(" (actual time=%.3f rows=%d loops=%d)", m.elapsed.Seconds()*1000, m.rows, m.loops)
}

func (o ExplainOptions) object(d *description) map[string]any {
	object := map[string]any{"Node Type": d.title}
	if d.label != "" {
		object["Subplan Name"] = d.label
	}
	if len(d.details) > 0 {
		object["Details"] = d.details
	}
	if m := d.actual; m != nil {
		object["Actual Rows"], object["Actual Loops"] = m.rows, m.loops
		if !o.OmitTiming {
			object["Actual Total Time"] = m.elapsed.Seconds() * 1000
		}
	}
	var children []map[string]any
	for _, child := range d.children {
		children = append(children, o.object(child))
	}
	if children != nil {
		object["Plans"] = children
	}
	return object
}
