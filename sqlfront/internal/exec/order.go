package exec

import (
	"encoding/binary"
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// ordering compares rows by their first values.
type ordering []orderKey

type orderKey struct {
	compare                func(a, b types.Datum) int
	descending, nullsFirst bool
	abbreviated            bool
}

func orderingOf(keys []plan.SortKey) ordering {
	order := make(ordering, len(keys))
	for i, key := range keys {
		t := key.Expr.ResultType()
		order[i] = orderKey{t.Comparator(), key.Descending, key.NullsFirst, canAbbreviate(t)}
	}
	return order
}

func ascending(exprs []plan.Expr) []plan.SortKey {
	keys := make([]plan.SortKey, len(exprs))
	for i, e := range exprs {
		keys[i].Expr = e
	}
	return keys
}

func (o ordering) compare(a, b []types.Datum) int {
	for i := range o {
		if order := o[i].order(a[i], b[i]); order != 0 {
			return order
		}
	}
	return 0
}

func (k *orderKey) order(a, b types.Datum) int {
	switch aNull, bNull := a.IsNull(), b.IsNull(); {
	case aNull && bNull:
		return 0
	case aNull || bNull:
		if aNull == k.nullsFirst {
			return -1
		}
		return 1
	case k.descending:
		return k.compare(b, a)
	}
	return k.compare(a, b)
}

// abbreviate returns a number that is never out of order with the key's value.
// Most comparisons end there, without a visit to the rows.
func (k *orderKey) abbreviate(value types.Datum) (prefix uint64) {
	const signBit = 1 << 63
	switch kind := value.Kind(); {
	case kind == types.KindNull && k.nullsFirst:
		return 0
	case kind == types.KindNull:
		return math.MaxUint64
	case k.abbreviated && kind == types.KindInt:
		prefix = uint64(value.Int()) ^ signBit
	case k.abbreviated:
		var head [8]byte
		copy(head[:], value.Text())
		prefix = binary.BigEndian.Uint64(head[:])
	}
	if k.descending {
		return ^prefix
	}
	return prefix
}

// canAbbreviate reports whether a type sorts as its integers or its bytes do.
func canAbbreviate(t *types.Type) bool {
	switch t.Family {
	case types.FamilyInt, types.FamilyOID, types.FamilyDate, types.FamilyTimestamp, types.FamilyTimestampTZ,
		types.FamilyText, types.FamilyBytea, types.FamilyUUID:
		return !t.CaseInsensitive
	}
	return false
}
