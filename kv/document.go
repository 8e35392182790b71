package kv

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// concatenateDocuments merges two objects. Anything else it joins as arrays, wrapping what is not one.
func concatenateDocuments(left, right Value) (Value, error) {
	if left.kind != KindMap || right.kind != KindMap {
		left, right = asList(left), asList(right)
	}
	root, err := concatenate(left, right)
	if err != nil {
		return Value{}, err
	}
	return boundedDocument(root)
}

func asList(value Value) Value {
	if value.kind == KindList {
		return value
	}
	return List(value)
}

func boundedDocument(root Value) (Value, error) {
	if document := Document(root); document.wellFormed(MaxDepth) {
		return document, nil
	}
	return Value{}, fmt.Errorf("%w: nested more than %d deep", ErrTooLong, MaxDepth)
}

func (op *Op) editDocument(document Value) (Value, error) {
	hasOperand, hasPath := op.Kind != OpDocumentRemovePath, op.Kind != OpDocumentRemove
	if document.IsNull() || hasOperand && op.Operand.IsNull() || hasPath && op.Path.IsNull() {
		return Value{}, nil
	}
	if op.Kind > OpDocumentRemovePath || document.kind != KindDocument || hasPath && op.Path.kind != KindList ||
		hasPath && hasOperand && op.Operand.kind != KindDocument {
		return Value{}, ErrWrongKind
	}
	root := document.Root()
	var err error
	switch {
	case root.kind != KindMap && root.kind != KindList:
		err = fmt.Errorf("%w: it is a scalar", ErrBadPath)
	case !hasPath:
		root, err = removeFromRoot(root, op.Operand)
	case op.Path.Len() > 0 && (root.Len() > 0 || op.Kind == OpDocumentSet):
		root, err = op.editAt(root, slices.Collect(op.Path.Elements()))
	}
	if err != nil {
		return Value{}, err
	}
	return boundedDocument(root)
}

func removeFromRoot(root, operand Value) (Value, error) {
	switch {
	case operand.kind == KindInt && root.kind == KindMap:
		return Value{}, fmt.Errorf("%w: an object has no positions", ErrBadPath)
	case operand.kind == KindInt:
		elements := slices.Collect(root.Elements())
		if position := fromEitherEnd(operand.Int(), len(elements)); position >= 0 && position < len(elements) {
			elements = slices.Delete(elements, position, position+1)
		}
		return List(elements...), nil
	case operand.kind == KindString || operand.kind == KindList:
		keys := slices.DeleteFunc(slices.Collect(asList(operand).Elements()), func(key Value) bool { return key.kind != KindString })
		return remove(root, List(keys...))
	default:
		return Value{}, ErrWrongKind
	}
}

// fromEitherEnd counts a negative position from the end. It gives -1 or length for one outside.
func fromEitherEnd(position int64, length int) int {
	if position < 0 {
		position += int64(length)
	}
	return int(min(max(position, -1), int64(length)))
}

// editAt changes nothing where the path, but for its last step, leads nowhere.
func (op *Op) editAt(node Value, path []Value) (Value, error) {
	switch {
	case path[0].kind != KindString:
		return Value{}, fmt.Errorf("%w: one of its steps is %v", ErrBadPath, path[0])
	case node.kind == KindMap:
		return op.editObject(node, path[0].data, path[1:])
	case node.kind == KindList:
		position, err := parsePosition(path[0].data)
		if err != nil {
			return Value{}, err
		}
		return op.editArray(node, fromEitherEnd(position, node.Len()), path[1:])
	default:
		return node, nil
	}
}

func parsePosition(step string) (int64, error) {
	position, err := strconv.ParseInt(strings.TrimLeft(step, " \t\n\v\f\r"), 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%w: %q is not a position in an array", ErrBadPath, step)
	}
	return position, nil
}

func (op *Op) editObject(object Value, key string, rest []Value) (Value, error) {
	child, found := object.Lookup(key)
	switch {
	case found && len(rest) > 0:
		edited, err := op.editAt(child, rest)
		return Map(append(object.entries(), Entry{key, edited})...), err
	case found && op.Kind == OpDocumentRemovePath:
		return remove(object, List(String(key)))
	case found || len(rest) == 0 && op.Kind == OpDocumentSet:
		return Map(append(object.entries(), Entry{key, op.Operand.Root()})...), nil
	default:
		return object, nil
	}
}

func (op *Op) editArray(array Value, position int, rest []Value) (Value, error) {
	elements := slices.Collect(array.Elements())
	found := position >= 0 && position < len(elements)
	var err error
	switch {
	case found && len(rest) > 0:
		elements[position], err = op.editAt(elements[position], rest)
	case found && op.Kind == OpDocumentRemovePath:
		elements = slices.Delete(elements, position, position+1)
	case found:
		elements[position] = op.Operand.Root()
	case len(rest) == 0 && op.Kind == OpDocumentSet:
		elements = slices.Insert(elements, max(position, 0), op.Operand.Root())
	}
	return List(elements...), err
}
