package builtin

import (
	"errors"
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// edit builds the kv operation that changes a document. Plain evaluation applies
// the same operation on the spot, so the two cannot differ.
type edit func(operands []datum) kv.Op

func defineDocumentEdits() {
	operator("||(jsonb, jsonb) jsonb", edit(concatenateEdit).evaluate).atomic = atomicConcatenate
	function("jsonb_concat(jsonb, jsonb) jsonb", edit(concatenateEdit).evaluate).atomic = atomicConcatenate
	for _, signature := range each("(jsonb, T) jsonb", "text", "int4", "text[]") {
		operator("-"+signature, edit(removeEdit).evaluate).atomic = edit(removeEdit).atomic
		function("jsonb_delete"+signature, edit(removeEdit).evaluate)
	}
	operator("#-(jsonb, text[]) jsonb", edit(removePathEdit).evaluate).atomic = edit(removePathEdit).atomic
	function("jsonb_delete_path(jsonb, text[]) jsonb", edit(removePathEdit).evaluate)
	const target = "jsonb_in jsonb, path text[], replacement jsonb, "
	function("jsonb_set("+target+"create_if_missing bool = true) jsonb", edit(setEdit).evaluate).atomic = edit(setEdit).atomic
	function("jsonb_set_lax("+target+"create_if_missing bool = true, null_value_treatment text = use_json_null) jsonb nonstrict", setLax)
	function("jsonb_insert("+target+"insert_after bool = false) jsonb", insertInDocument)
	function("jsonb_pretty(jsonb) text", try1(func(root kv.Value) (datum, error) { return checkedBytes(appendPretty(nil, root, "\n")) }))
}

// listOfText converts the elements of an array of any shape.
func listOfText(array datum) kv.Value {
	return types.TextArray.ToValue(types.NewArray(array.Array().Elements))
}

func concatenateEdit(operands []datum) kv.Op {
	return kv.Op{Kind: kv.OpAppend, Operand: types.JSONB.ToValue(operands[0])}
}

func removeEdit(operands []datum) kv.Op {
	if operands[0].Kind() == types.KindArray {
		return kv.Op{Kind: kv.OpDocumentRemove, Operand: listOfText(operands[0])}
	}
	return kv.Op{Kind: kv.OpDocumentRemove, Operand: types.Any.ToValue(operands[0])}
}

func removePathEdit(operands []datum) kv.Op {
	return kv.Op{Kind: kv.OpDocumentRemovePath, Path: listOfText(operands[0])}
}

func setEdit(operands []datum) kv.Op {
	op := kv.Op{Kind: kv.OpDocumentReplace, Path: listOfText(operands[0]), Operand: types.JSONB.ToValue(operands[1])}
	if operands[2].Bool() {
		op.Kind = kv.OpDocumentSet
	}
	return op
}

func (e edit) atomic(_ *types.Type, position int) Atomic {
	if position != 0 {
		return nil
	}
	return func(_ *Context, operands []datum) (kv.Op, bool) {
		if slices.ContainsFunc(operands, datum.IsNull) {
			return kv.Op{Kind: kv.OpSet}, true
		}
		return e(operands), true
	}
}

func (e edit) evaluate(_ *Context, args []datum) (datum, error) {
	return applyEdit(args[0].JSON(), e(args[1:]))
}

func applyEdit(root kv.Value, op kv.Op) (datum, error) {
	changed, err := op.Apply(kv.Document(root))
	switch {
	case err == nil:
		return types.NewJSON(changed.Root()), nil
	case !errors.Is(err, kv.ErrBadPath):
		return null, sqlerr.New(sqlerr.ProgramLimitExceeded, "jsonb value is too large or too deeply nested")
	case !isContainer(root) && op.Kind == kv.OpDocumentRemove:
		return null, invalidParameter("cannot delete from scalar")
	case !isContainer(root) && op.Kind == kv.OpDocumentRemovePath:
		return null, invalidParameter("cannot delete path in scalar")
	case !isContainer(root):
		return null, invalidParameter("cannot set path in scalar")
	case op.Kind == kv.OpDocumentRemove:
		return null, invalidParameter("cannot delete from object using integer index")
	}
	return null, badPath(root, slices.Collect(op.Path.Elements()))
}

func isContainer(v kv.Value) bool { return v.Kind() == kv.KindList || v.Kind() == kv.KindMap }

func notAnIndex(step string) error {
	return sqlerr.New(sqlerr.InvalidTextRepresentation, `path element is not an integer: "%s"`, step)
}

// badPath finds the step of a path that is null, or that cannot index the array which it meets.
func badPath(root kv.Value, path []kv.Value) error {
	node := types.NewJSON(root)
	for i, step := range path {
		if step.IsNull() {
			return sqlerr.New(sqlerr.NullValueNotAllowed, "path element at position %d is null", i+1)
		}
		if _, isIndex := arrayIndex(step.Text()); !isIndex && node.JSON().Kind() == kv.KindList {
			return notAnIndex(step.Text())
		}
		if node, _ = jsonbFlavor.descend(node, []datum{types.NewText(step.Text())}); node.IsNull() {
			break
		}
	}
	return invalidParameter("path does not apply to this document")
}

// checkedDocument enforces kv's bounds on a document that was not built by one of its operations.
func checkedDocument(root kv.Value) (datum, error) {
	encoded := kv.Document(root).Encode(nil)
	if _, _, err := kv.DecodeValue(encoded); err != nil {
		return null, jsontext.TooDeep()
	}
	return types.NewJSON(root), types.CheckSize(len(encoded))
}

func entriesOf(object kv.Value) []kv.Entry {
	entries := make([]kv.Entry, 0, object.Len()+1)
	for key, value := range object.Entries() {
		entries = append(entries, kv.Entry{Key: key, Value: value})
	}
	return entries
}

func setLax(_ *Context, args []datum) (datum, error) {
	document, path, replacement, create := args[0], args[1], args[2], args[3]
	switch treatment := args[4].Text(); {
	case document.IsNull() || path.IsNull() || create.IsNull():
		return null, nil
	case !replacement.IsNull() && !args[4].IsNull():
	case treatment == "use_json_null":
		replacement = types.NewJSON(kv.Value{})
	case treatment == "delete_key":
		return applyEdit(document.JSON(), removePathEdit([]datum{path}))
	case treatment == "return_target":
		return document, nil
	case treatment == "raise_exception":
		return null, sqlerr.New(sqlerr.NullValueNotAllowed, "JSON value must not be null")
	default:
		return null, invalidParameter(`null_value_treatment must be "delete_key", "return_target", "use_json_null", or "raise_exception"`)
	}
	return applyEdit(document.JSON(), setEdit([]datum{path, replacement, create}))
}

// insertInDocument is jsonb_set where the path leads to nothing, and else makes room in an array.
func insertInDocument(_ *Context, args []datum) (datum, error) {
	document, path, value := args[0], args[1].Array().Elements, args[2]
	existing, err := jsonbFlavor.descend(document, path)
	if err != nil || existing.IsNull() || len(path) == 0 {
		return applyEdit(document.JSON(), setEdit([]datum{args[1], value, types.NewBool(true)}))
	}
	parentPath := path[:len(path)-1]
	parent, err := jsonbFlavor.descend(document, parentPath)
	if err != nil || parent.JSON().Kind() != kv.KindList {
		return null, invalidParameter("cannot replace existing key").WithHint("Try using the function jsonb_set to replace key value.")
	}
	elements := slices.Collect(parent.JSON().Elements())
	index, _ := arrayIndex(path[len(path)-1].Text())
	index = (index+len(elements))%len(elements) + int(args[3].Int())
	changed, err := assignAt(document.JSON(), true, parentPath, kv.List(slices.Insert(elements, index, value.JSON())...))
	if err != nil {
		return null, err
	}
	return checkedDocument(changed)
}

// appendPretty appends a value whose lines begin with margin.
func appendPretty(buffer []byte, v kv.Value, margin string) []byte {
	if !isContainer(v) || len(buffer) > types.MaxValueSize {
		return v.AppendJSON(buffer)
	}
	brackets, inner := "[]", margin+"    "
	if v.Kind() == kv.KindMap {
		brackets = "{}"
	}
	buffer = append(buffer, brackets[0])
	separator := inner
	for element := range v.Elements() {
		buffer, separator = appendPretty(append(buffer, separator...), element, inner), ","+inner
	}
	for key, value := range v.Entries() {
		buffer = append(appendJSONString(append(buffer, separator...), key), ": "...)
		buffer, separator = appendPretty(buffer, value, inner), ","+inner
	}
	return append(append(buffer, margin...), brackets[1])
}
