package types

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/warpsql/warpsql/kv"
)

// ascending is the order of the parts inside a compound key element.
var ascending kv.Order

// AppendKey appends d, which may be NULL, as one element of a key. Keys sort as
// Compare does, and the types of one family encode alike.
func (t *Type) AppendKey(key kv.Key, d Datum, order kv.Order) kv.Key {
	switch d.Kind() {
	case KindNull:
		return key.AppendNull(order)
	case KindBool, KindInt:
		return key.AppendInt(d.Int(), order)
	case KindFloat:
		return key.AppendFloat(d.Float(), order)
	case KindNumeric:
		var decimal apd.Decimal
		return key.AppendDecimal(d.Numeric().Decimal(&decimal), order)
	case KindString:
		return key.AppendString(t.sortText(d), order)
	case KindInterval:
		days, micros := d.Interval().Span()
		return key.AppendBytes(kv.Key{}.AppendInt(days, ascending).AppendInt(micros, ascending), order)
	case KindJSON:
		return key.AppendBytes(documentKey(d.JSON()), order)
	}
	return key.AppendBytes(t.appendParts(nil, d), order)
}

func (t *Type) sortText(d Datum) string {
	switch {
	case t.Family == FamilyInet:
		return string(appendNetworkOrder(nil, d.Network()))
	case t.CaseInsensitive:
		return Fold(t.significant(d))
	}
	return t.significant(d)
}

// In a list of parts, partFollows precedes each and endOfParts sorts a shorter list first.
const (
	endOfParts = iota
	partFollows
)

// appendParts flattens arrays and rows, so that nesting does not multiply the escapes in their bytes.
func (t *Type) appendParts(key kv.Key, d Datum) kv.Key {
	if t.Family == FamilyPseudo {
		t = typeOfKind(d)
	}
	switch d.Kind() {
	case KindRow:
		for i, field := range d.Row() {
			key = t.fieldType(i, field).appendParts(key.AppendInt(partFollows, ascending), field)
		}
		return key.AppendInt(endOfParts, ascending)
	case KindArray:
		a := d.Array()
		for _, element := range a.Elements {
			key = t.Element.appendParts(key.AppendInt(partFollows, ascending), element)
		}
		key = key.AppendInt(endOfParts, ascending).AppendInt(int64(len(a.Dimensions)), ascending)
		for _, dimension := range a.Dimensions {
			key = key.AppendInt(int64(dimension.Length), ascending)
		}
		for _, dimension := range a.Dimensions {
			key = key.AppendInt(int64(dimension.Lower), ascending)
		}
		return key
	}
	return t.AppendKey(key, d, ascending)
}

// documentRanks is jsonb's order of kinds.
var documentRanks = [...]int64{
	kv.KindNull: 0, kv.KindString: 1, kv.KindDecimal: 2, kv.KindBool: 3, kv.KindList: 4, kv.KindMap: 5, kv.KindDocument: 6,
}

// documentKey sorts as jsonb does, where an empty array alone comes before everything.
func documentKey(root kv.Value) kv.Key {
	if root.Kind() == kv.KindList && root.Len() == 0 {
		return nil
	}
	return appendDocumentKey(nil, root)
}

func appendDocumentKey(key kv.Key, v kv.Value) kv.Key {
	key = key.AppendInt(documentRanks[v.Kind()], ascending)
	switch v.Kind() {
	case kv.KindString:
		return key.AppendString(v.Text(), ascending)
	case kv.KindDecimal:
		return key.AppendDecimal(v.BigDecimal(new(apd.Decimal)), ascending)
	case kv.KindBool:
		return key.AppendInt(NewBool(v.Bool()).Int(), ascending)
	}
	key = key.AppendInt(int64(v.Len()), ascending)
	for element := range v.Elements() {
		key = appendDocumentKey(key, element)
	}
	for name, value := range v.Entries() {
		key = appendDocumentKey(key.AppendString(name, ascending), value)
	}
	return key
}
