package table

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Selection holds the values of a plan.Access for one run of its scan.
type Selection struct {
	// Prefix lists, for each leading part of the key, the values that it may have.
	Prefix [][]types.Datum
	// Lower and Upper have a bound's Value and those of its Then, or are empty.
	Lower, Upper []types.Datum
}

// prefixes walks the combinations of a selection's Prefix in the order of the
// scan, without building them all.
type prefixes struct {
	// parts holds each position's distinct values, encoded, in that order.
	parts  [][]kv.Key
	chosen []int
	done   bool
	memory kv.Key
}

func (p *prefixes) start(index *Index, access *plan.Access, values [][]types.Datum) {
	if p.parts == nil {
		p.parts, p.chosen = make([][]kv.Key, len(values)), make([]int, len(values))
	}
	clear(p.chosen)
	p.done, p.memory = false, p.memory[:0]
	for position, candidates := range values {
		parts := p.parts[position][:0]
		for _, value := range candidates {
			if !value.IsNull() || access.Prefix[position].MatchNull {
				start := len(p.memory)
				p.memory = index.AppendPart(p.memory, position, value)
				parts = append(parts, p.memory[start:])
			}
		}
		if len(parts) > 1 {
			slices.SortFunc(parts, func(a, b kv.Key) int { return bytes.Compare(a, b) })
			parts = slices.CompactFunc(parts, func(a, b kv.Key) bool { return bytes.Equal(a, b) })
			if access.Reverse {
				slices.Reverse(parts)
			}
		}
		p.parts[position] = parts
		p.done = p.done || len(parts) == 0
	}
}

// appendNext appends the next combination, of which there must be one.
func (p *prefixes) appendNext(key kv.Key) kv.Key {
	for position, parts := range p.parts {
		key = append(key, parts[p.chosen[position]]...)
	}
	for position := len(p.parts) - 1; position >= 0; position-- {
		if p.chosen[position]++; p.chosen[position] < len(p.parts[position]) {
			return key
		}
		p.chosen[position] = 0
	}
	p.done = true
	return key
}

// span returns the keys that begin with prefix and whose next part is within the bounds.
func (x *Index) span(prefix kv.Key, access *plan.Access, lower, upper []types.Datum) kv.Span {
	span := kv.PrefixSpan(prefix)
	if access.Lower.Value == nil && access.Upper.Value == nil && !access.NotNull {
		return span
	}
	position := len(access.Prefix)
	// edge is where the keys that have the values begin, or end.
	edge := func(after bool, values ...types.Datum) kv.Key {
		key := slices.Clip(prefix)
		for i, value := range values {
			key = x.AppendPart(key, position+i, value)
		}
		if after {
			return key.PrefixEnd()
		}
		return key
	}
	first, firstValues, last, lastValues := access.Lower, lower, access.Upper, upper
	if x.Keys[position].Descending {
		first, firstValues, last, lastValues = last, lastValues, first, firstValues
	}
	nullsFirst := x.Keys[position].NullsFirst
	if first.Value != nil {
		span.Start = edge(!first.Inclusive, firstValues...)
	} else if nullsFirst {
		span.Start = edge(true, types.Null)
	}
	if last.Value != nil {
		span.End = edge(last.Inclusive, lastValues...)
	} else if !nullsFirst {
		span.End = edge(false, types.Null)
	}
	return span
}
