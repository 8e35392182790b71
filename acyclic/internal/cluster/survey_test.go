package cluster

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

func TestMiddleIsNearTheMiddleAndNeverFirst(t *testing.T) {
	for _, rows := range []int{0, 1, 2, 3, 63, 64, 65, 1000, 123_457} {
		var sampler middleSampler
		for row := range rows {
			sampler.add([]byte(strconv.Itoa(row)), 10)
		}
		middle, _ := strconv.Atoi(string(sampler.middle()))
		if slack := 1 + rows/20; (middle > 0) != (rows > 1) || middle < rows/2-slack || middle > rows/2+slack {
			t.Errorf("the middle of %d rows is %d", rows, middle)
		}
	}
}

func splitLast(config *meta.Config, at meta.Bound) *meta.Config {
	config.Partitions[len(config.Partitions)-1].End = at
	config.Partitions = append(config.Partitions, meta.Partition{Start: at, End: meta.End, Set: meta.FirstSet})
	return config
}

func TestSurveyorRemeasuresOnlyWhatChanged(t *testing.T) {
	store, err := kv.OpenMemory(kv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	config := splitLast(meta.Standalone(), meta.Bound{Schema: 2})
	s := newSurveyor(meta.FirstNode, store, config)
	change := func(schema uint32, rows int, apply func(*kv.Batch, []byte)) {
		var batch kv.Batch
		for row := range rows {
			apply(&batch, node.RowKey(meta.FirstSet, meta.Bound{Schema: schema, Key: fmt.Sprintf("%03d", row)}))
		}
		if _, err := s.Write(&batch); err != nil {
			t.Fatal(err)
		}
	}
	for schema := range uint32(2) {
		change(schema+1, 100, func(batch *kv.Batch, key []byte) { batch.Set(key, make([]byte, 1000)) })
	}
	plots := *s.plots.Load()
	for _, plot := range plots {
		s.measure(t.Context(), plot)
	}
	sizes, measuring := s.sizes()
	if measuring || len(sizes) != 2 || sizes[1].Bytes/10_000 != 10 || sizes[1].Middle.Schema != 2 {
		t.Fatalf("measured %+v, and measuring is %v", sizes, measuring)
	}

	change(2, 10, (*kv.Batch).Delete)
	if plots[0].outdated(remeasureDivisor) || !plots[1].outdated(remeasureDivisor) {
		t.Error("only the partition with deletes should be out of date")
	}
	s.configure(splitLast(config, sizes[1].Middle))
	if kept, measuring := s.sizes(); !measuring || len(kept) != 1 || kept[0] != sizes[0] {
		t.Errorf("after a split the sizes are %+v", kept)
	}
}
