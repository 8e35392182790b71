package plan

import (
	"iter"
	"math/bits"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// ColumnID identifies a column within its statement. Ids are dense, from 0.
type ColumnID int32

// Column is a value that one node or expression produces. As an expression, it
// reads that value. There is one *Column for each id.
type Column struct {
	ID   ColumnID
	Type *types.Type

	// Relation and Name are for EXPLAIN only, and may be empty.
	Relation string
	Name     string
}

// ColumnExprs returns expressions that read the columns.
func ColumnExprs(columns []*Column) []Expr {
	exprs := make([]Expr, len(columns))
	for i, column := range columns {
		exprs[i] = column
	}
	return exprs
}

// ColumnAllocator hands out the columns of one statement. Its zero value is ready.
type ColumnAllocator struct{ count int }

// New returns a column with a fresh id.
func (a *ColumnAllocator) New(relation, name string, t *types.Type) *Column {
	a.count++
	return &Column{ID: ColumnID(a.count - 1), Type: t, Relation: relation, Name: name}
}

// Count returns the number of columns handed out.
func (a *ColumnAllocator) Count() int { return a.count }

// ColumnSet is a set of columns. Its zero value is empty. Add changes storage
// that copies share; the other methods return new sets.
type ColumnSet struct{ words []uint64 }

// SetOf returns the set of the given columns.
func SetOf(columns ...*Column) ColumnSet {
	var set ColumnSet
	set.Add(columns...)
	return set
}

// Add puts columns in the set, ignoring nil ones.
func (s *ColumnSet) Add(columns ...*Column) {
	for _, column := range columns {
		if column == nil {
			continue
		}
		word := int(column.ID / 64)
		if word >= len(s.words) {
			s.words = append(s.words, make([]uint64, word+1-len(s.words))...)
		}
		s.words[word] |= 1 << (column.ID % 64)
	}
}

// Has reports whether the column is in the set. A nil column is in none.
func (s ColumnSet) Has(column *Column) bool {
	return column != nil && s.word(int(column.ID/64))&(1<<(column.ID%64)) != 0
}

// Empty reports whether the set has no column.
func (s ColumnSet) Empty() bool { return s.SubsetOf(ColumnSet{}) }

// SubsetOf reports whether other has every column of s.
func (s ColumnSet) SubsetOf(other ColumnSet) bool {
	for i, word := range s.words {
		if word&^other.word(i) != 0 {
			return false
		}
	}
	return true
}

// Intersects reports whether the sets share a column.
func (s ColumnSet) Intersects(other ColumnSet) bool {
	for i, word := range s.words {
		if word&other.word(i) != 0 {
			return true
		}
	}
	return false
}

// Union returns the columns that are in either set.
func (s ColumnSet) Union(other ColumnSet) ColumnSet {
	words := make([]uint64, max(len(s.words), len(other.words)))
	for i := range words {
		words[i] = s.word(i) | other.word(i)
	}
	return ColumnSet{words}
}

// Minus returns the columns of s that are not in other.
func (s ColumnSet) Minus(other ColumnSet) ColumnSet {
	words := make([]uint64, len(s.words))
	for i := range words {
		words[i] = s.words[i] &^ other.word(i)
	}
	return ColumnSet{words}
}

// Intersection returns the columns that are in both sets.
func (s ColumnSet) Intersection(other ColumnSet) ColumnSet { return s.Minus(s.Minus(other)) }

// IDs yields the ids in the set in ascending order.
func (s ColumnSet) IDs() iter.Seq[ColumnID] {
	return func(yield func(ColumnID) bool) {
		for i, word := range s.words {
			for ; word != 0; word &= word - 1 {
				if !yield(ColumnID(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

func (s ColumnSet) word(i int) uint64 {
	if i < len(s.words) {
		return s.words[i]
	}
	return 0
}
