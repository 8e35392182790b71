package tpcc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"
	"time"
)

// Report is the result of a run.
type Report struct {
	Warehouses int     `json:"warehouses"`
	Clients    int     `json:"clients"`
	Seconds    float64 `json:"seconds"`
	// TpmC counts completed New-Orders a minute, the required rollbacks included (§5.4.2).
	TpmC     float64         `json:"tpmC"`
	Profiles []ProfileReport `json:"profiles"`
	// Rollbacks counts the New-Orders that the specification has roll back.
	Rollbacks int64 `json:"rollbacks"`
	// Aborts counts, by cause, the attempts that concurrency undid.
	Aborts map[string]int64 `json:"aborts"`
	// Faults counts other errors by SQLSTATE; see RunOptions.SurviveFaults.
	Faults map[string]int64 `json:"faults,omitempty"`
	// Examples holds the first message for each key of Aborts and Faults.
	Examples map[string]string `json:"examples,omitempty"`
}

// ProfileReport covers one kind of transaction. Latencies include retries.
type ProfileReport struct {
	Name      string  `json:"name"`
	Completed int64   `json:"completed"`
	P50Millis float64 `json:"p50_ms"`
	P95Millis float64 `json:"p95_ms"`
	P99Millis float64 `json:"p99_ms"`
}

// String lays the report out for a terminal.
func (r *Report) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%.0f tpmC: %d warehouses, %d clients, %.1f s\n", r.TpmC, r.Warehouses, r.Clients, r.Seconds)
	fmt.Fprint(&text, "Keying and think times are omitted, so this is not comparable with audited results.\n\n")
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(columns, "profile\tcompleted\tp50 ms\tp95 ms\tp99 ms\t\n")
	for _, p := range r.Profiles {
		fmt.Fprintf(columns, "%s\t%d\t%.2f\t%.2f\t%.2f\t\n", p.Name, p.Completed, p.P50Millis, p.P95Millis, p.P99Millis)
	}
	_ = columns.Flush() // A Builder cannot fail.
	fmt.Fprintf(&text, "\nrollbacks required by the specification: %d\n", r.Rollbacks)
	if len(r.Aborts) == 0 {
		fmt.Fprintln(&text, "aborts: none")
	}
	for _, cause := range slices.Sorted(maps.Keys(r.Aborts)) {
		fmt.Fprintf(&text, "aborts, %s: %d, such as %q\n", cause, r.Aborts[cause], r.Examples[cause])
	}
	for _, state := range slices.Sorted(maps.Keys(r.Faults)) {
		fmt.Fprintf(&text, "errors, %s: %d, such as %q\n", state, r.Faults[state], r.Examples[state])
	}
	return text.String()
}

// tally gathers what all the clients saw.
type tally struct {
	mutex     sync.Mutex
	latencies [len(profiles)]histogram
	rollbacks int64
	aborts    map[string]int64
	faults    map[string]int64
	examples  map[string]string
}

func newTally() *tally {
	return &tally{aborts: map[string]int64{}, faults: map[string]int64{}, examples: map[string]string{}}
}

func (t *tally) completed(profile int, latency time.Duration, rolledBack bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.latencies[profile].add(latency)
	if rolledBack {
		t.rollbacks++
	}
}

func (t *tally) aborted(cause string, err error) { t.count(t.aborts, cause, err) }

func (t *tally) faulted(err error) { t.count(t.faults, cmp.Or(sqlState(err), "no SQLSTATE"), err) }

func (t *tally) count(counts map[string]int64, cause string, err error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if counts[cause]++; counts[cause] == 1 {
		t.examples[cause] = err.Error()
	}
}

func (t *tally) report(options RunOptions, elapsed time.Duration) *Report {
	report := &Report{
		Warehouses: options.Warehouses, Clients: options.Clients, Seconds: elapsed.Seconds(),
		TpmC:      float64(t.latencies[0].count) / elapsed.Minutes(),
		Rollbacks: t.rollbacks, Aborts: t.aborts, Faults: t.faults, Examples: t.examples,
	}
	for i := range t.latencies {
		h := &t.latencies[i]
		report.Profiles = append(report.Profiles, ProfileReport{
			Name: profiles[i].name, Completed: h.count,
			P50Millis: h.percentile(0.50), P95Millis: h.percentile(0.95), P99Millis: h.percentile(0.99),
		})
	}
	return report
}
