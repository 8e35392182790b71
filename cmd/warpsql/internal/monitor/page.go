package monitor

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/units"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	// The page's drawings are this wide and high, in their own units.
	chartWidth, chartHeight = 1000, 100
	// setColours is the number of colours in the style sheet.
	setColours = 8
	shownRows  = 12
)

//go:embed page
var assets embed.FS

//go:embed page.html
var pageSource string

// The page is drawn here rather than in the browser, so that html/template
// escapes every name and key.
var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"size":   func(bytes int64) string { return units.Bytes(bytes).String() },
	"colour": func(set meta.SetID) string { return fmt.Sprint("colour", (set-1)%setColours) },
}).Parse(pageSource))

type view struct {
	*acyclic.ClusterStatus
	Chart   chart
	Tables  []table
	Chains  []acyclic.Chain
	HotKeys []hotKey
}

type chart struct {
	Now             rate
	Peak            float64
	Commits, Aborts string // the points of two lines
}

// table is the partitions that start in one schema.
type table struct {
	Name   string
	Bytes  int64
	Pieces []piece
}

type piece struct {
	acyclic.PartitionStatus
	X, Width float64
}

type hotKey struct {
	Table, Key string
	PerSecond  float64
}

func (s *Server) page(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), healthTimeout)
	defer cancel()
	var page bytes.Buffer
	status, err := s.db.Status(ctx)
	if err == nil {
		name := func(schema kv.SchemaID) string {
			return cmp.Or(s.engine.SchemaName(ctx, schema), fmt.Sprint("schema ", schema))
		}
		err = pageTemplate.Execute(&page, view{
			ClusterStatus: status,
			Chart:         drawChart(s.throughput.recent()),
			Tables:        drawTables(status.Partitions, name),
			Chains:        busiestChains(status.Nodes),
			HotKeys:       hottestKeys(status.Nodes, name),
		})
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = page.WriteTo(w) // the browser has gone
}

func drawChart(rates []rate) (c chart) {
	for _, r := range rates {
		c.Now, c.Peak = r, max(c.Peak, r.Commits, r.Aborts)
	}
	line := func(value func(rate) float64) string {
		var points strings.Builder
		for i, r := range rates {
			x := chartWidth * float64(keptSeconds-len(rates)+i) / (keptSeconds - 1)
			fmt.Fprintf(&points, "%.1f,%.1f ", x, chartHeight*(1-value(r)/max(c.Peak, 1)))
		}
		return points.String()
	}
	c.Commits = line(func(r rate) float64 { return r.Commits })
	c.Aborts = line(func(r rate) float64 { return r.Aborts })
	return c
}

// drawTables lays out the largest tables to one scale.
func drawTables(partitions []acyclic.PartitionStatus, name func(kv.SchemaID) string) []table {
	var tables []table
	for i, partition := range partitions {
		if i == 0 || partition.Start.Schema != partitions[i-1].Start.Schema {
			tables = append(tables, table{})
		}
		t := &tables[len(tables)-1]
		t.Pieces = append(t.Pieces, piece{PartitionStatus: partition, X: float64(t.Bytes)})
		t.Bytes += max(partition.Bytes, 1)
	}
	slices.SortStableFunc(tables, func(a, b table) int { return cmp.Compare(b.Bytes, a.Bytes) })
	tables = tables[:min(len(tables), shownRows)]
	for i := range tables {
		t, scale := &tables[i], chartWidth/float64(tables[0].Bytes)
		t.Name = "the first key"
		if start := t.Pieces[0].Start; start != (meta.Bound{}) {
			t.Name = name(kv.SchemaID(start.Schema))
		}
		for j := range t.Pieces {
			p := &t.Pieces[j]
			p.X, p.Width = p.X*scale, float64(max(p.Bytes, 1))*scale
		}
	}
	return tables
}

// busiestChains needs no merging, as a chain is counted only at its first head.
func busiestChains(nodes []acyclic.NodeStatus) (chains []acyclic.Chain) {
	for _, node := range nodes {
		chains = append(chains, node.Activity.Chains...)
	}
	slices.SortStableFunc(chains, func(a, b acyclic.Chain) int { return cmp.Compare(b.PerSecond, a.PerSecond) })
	return chains[:min(len(chains), shownRows)]
}

func hottestKeys(nodes []acyclic.NodeStatus, name func(kv.SchemaID) string) (hottest []hotKey) {
	rates := map[meta.Bound]float64{}
	for _, node := range nodes {
		for _, key := range node.Activity.HotKeys {
			rates[meta.Bound{Schema: uint32(key.Schema), Key: string(key.Key)}] += key.PerSecond
		}
	}
	keys := slices.SortedFunc(maps.Keys(rates), func(a, b meta.Bound) int { return cmp.Or(cmp.Compare(rates[b], rates[a]), a.Compare(b)) })
	for _, key := range keys[:min(len(keys), shownRows)] {
		hottest = append(hottest, hotKey{Table: name(kv.SchemaID(key.Schema)), Key: kv.Key(key.Key).String(), PerSecond: rates[key]})
	}
	return hottest
}
