package kv

import (
	"math"
	"slices"
)

// AlwaysFit reports whether the writes apply to current without error whichever of them take
// effect, in whatever order. It may say no when unsure, but is exact for a single write.
func AlwaysFit(current Record, writes []Write) bool {
	if len(writes) == 1 {
		_, err := writes[0].Apply(current)
		return err == nil
	}
	bases := []Record{current}
	var ops []*Op
	for i := range writes {
		if writes[i].Record.Exists() {
			bases = append(bases, writes[i].Record)
		}
		for j := range writes[i].Ops {
			ops = append(ops, &writes[i].Ops[j])
		}
	}
	slices.SortFunc(ops, func(a, b *Op) int { return int(a.Field) - int(b.Field) })
	for len(ops) > 0 {
		same := 1
		for same < len(ops) && ops[same].Field == ops[0].Field {
			same++
		}
		if !fieldAlwaysFits(bases, ops[:same]) {
			return false
		}
		ops = ops[same:]
	}
	return true
}

// fieldAlwaysFits starts from the seeds: the values that the field can take without regard to the
// one before. It then bounds how far all the other operations together can carry them.
func fieldAlwaysFits(bases []Record, ops []*Op) bool {
	var seeds []Value
	var steps []*Op
	for _, op := range ops {
		if op.Kind != OpSet {
			steps = append(steps, op)
		} else if value, err := op.Apply(Value{}); err == nil {
			seeds = append(seeds, value)
		} else {
			return false
		}
	}
	if len(steps) == 0 {
		return true
	}
	for _, base := range bases {
		if value, present := base.Get(steps[0].Field); present {
			seeds = append(seeds, value)
		} else if base.Exists() {
			for _, step := range steps {
				seeds = append(seeds, step.Default)
			}
		}
	}
	return stepsAlwaysFit(seeds, steps)
}

func stepsAlwaysFit(seeds []Value, steps []*Op) bool {
	mayBeNull := slices.ContainsFunc(seeds, Value.IsNull)
	seeds = slices.DeleteFunc(seeds, Value.IsNull)
	size := 0
	for _, step := range steps {
		if step.Kind != OpDocumentRemovePath && step.Operand.IsNull() || step.Bounds != nil && step.Bounds.NotNull && mayBeNull {
			return false
		}
		// These can put their operand in the field's place.
		if step.Kind == OpMin || step.Kind == OpMax || step.Kind == OpAppend || step.Kind == OpPrepend || step.Kind == OpUnion && mayBeNull {
			seeds = append(seeds, step.Operand)
		}
		size += len(step.Operand.data) + len(step.Path.data)
	}
	if len(seeds) == 0 {
		return true
	}
	largest := 0
	for _, seed := range seeds {
		if largest = max(largest, len(seed.data)); seed.kind != seeds[0].kind {
			return false
		}
	}
	if size += largest; size > MaxValueSize/2 { // the other half is room for the headers of nested parts
		return false
	}
	switch kind := seeds[0].kind; kind {
	case KindInt, KindDecimal:
		return sumsAlwaysFit(seeds, steps)
	case KindFloat:
		return floatsAlwaysFit(seeds, steps)
	case KindDocument:
		return documentsAlwaysFit(seeds, steps)
	default:
		return !slices.ContainsFunc(steps, func(step *Op) bool { return !step.cannotFailOn(kind, size) })
	}
}

func (op *Op) isArithmetic() bool { return op.Kind == OpAdd || op.Kind == OpMin || op.Kind == OpMax }

func (op *Op) hasRange() bool {
	return op.Bounds != nil && (!op.Bounds.Min.IsNull() || !op.Bounds.Max.IsNull())
}

// sumsAlwaysFit takes all the negative terms from the lowest seed and adds all the positive ones to
// the highest. Both ends must be within every operation's bounds.
func sumsAlwaysFit(seeds []Value, steps []*Op) bool {
	if slices.ContainsFunc(seeds, Value.isExtremeDecimal) {
		return false
	}
	low, high := slices.MinFunc(seeds, Compare), slices.MaxFunc(seeds, Compare)
	widen := func(term Value) bool {
		end := &high
		if Compare(term, Value{kind: term.kind}) < 0 {
			end = &low
		}
		var err error
		*end, err = add(*end, term)
		return err == nil && !term.isExtremeDecimal() && !end.isExtremeDecimal()
	}
	for _, step := range steps {
		if !step.isArithmetic() || step.Kind == OpAdd && !widen(step.Operand) {
			return false
		}
		// Rounding moves a result by less than one unit in the last place.
		if bounds := step.Bounds; bounds != nil && bounds.Round && low.kind == KindDecimal {
			if !widen(Decimal(1, bounds.Scale)) || !widen(Decimal(-1, bounds.Scale)) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(steps, func(step *Op) bool {
		return step.Bounds != nil && (!step.Bounds.admits(low) || !step.Bounds.admits(high))
	})
}

// isExtremeDecimal reports whether a sum could have too many digits, even within its bounds.
func (v Value) isExtremeDecimal() bool {
	return v.kind == KindDecimal && (v.data != "" || v.scale > maxFractionDigits || v.scale < -maxFractionDigits)
}

// floatsAlwaysFit accepts numbers of everyday size: too small to overflow 32 bits together, and too
// coarse for a difference to underflow them.
func floatsAlwaysFit(seeds []Value, steps []*Op) bool {
	everyday := func(value Value) bool {
		size := math.Abs(value.Float())
		return value.kind == KindFloat && (size == 0 || size > 1e-20 && size < 1e25)
	}
	return !slices.ContainsFunc(seeds, func(seed Value) bool { return !everyday(seed) }) &&
		!slices.ContainsFunc(steps, func(step *Op) bool {
			return !step.isArithmetic() || step.hasRange() || !everyday(step.Operand)
		})
}

// cannotFailOn judges an operation on a value of the given kind and of at most size bytes.
func (op *Op) cannotFailOn(kind Kind, size int) bool {
	if op.hasRange() || op.Bounds != nil && op.Bounds.Length > 0 && op.Bounds.Length < size {
		return false
	}
	switch op.Kind {
	case OpMin, OpMax:
		return true
	case OpAppend, OpPrepend:
		return kind == KindString || kind == KindList || kind == KindMap
	case OpRemove:
		return op.Operand.hasElements() && (kind == KindList || kind == KindSet || kind == KindMap)
	case OpUnion, OpIntersect:
		return op.Operand.hasElements() && (kind == KindList || kind == KindSet)
	default:
		return false
	}
}

// shallowDepth is a nesting at which no sequence of operations comes near MaxDepth.
const shallowDepth = 100

// documentsAlwaysFit accepts concatenations, and edits of a root that stays an object so long as no
// name in a path can meet an array.
func documentsAlwaysFit(seeds []Value, steps []*Op) bool {
	objects, arrays := true, false
	for _, seed := range seeds {
		if !seed.wellFormed(shallowDepth) {
			return false
		}
		objects = objects && seed.Root().kind == KindMap
		arrays = arrays || seed.Root().holdsList()
	}
	for _, step := range steps {
		if !step.Operand.wellFormed(shallowDepth) {
			return false
		}
		arrays = arrays || step.Operand.Root().holdsList()
	}
	return !slices.ContainsFunc(steps, func(step *Op) bool {
		concatenates := step.Kind == OpAppend || step.Kind == OpPrepend
		return step.hasRange() || !concatenates && (!objects || !step.cannotFailOnObject(arrays))
	})
}

func (op *Op) cannotFailOnObject(holdsArrays bool) bool {
	switch op.Kind {
	case OpDocumentRemove:
		return op.Operand.kind == KindString || op.Operand.kind == KindList
	case OpDocumentSet, OpDocumentReplace, OpDocumentRemovePath:
		if op.Path.kind != KindList || op.Path.Len() > shallowDepth || op.Kind != OpDocumentRemovePath && op.Operand.kind != KindDocument {
			return false
		}
		for i, step := range slices.Collect(op.Path.Elements()) {
			if _, err := parsePosition(step.Text()); step.kind != KindString || i > 0 && holdsArrays && err != nil {
				return false
			}
		}
		return true
	default:
		return false
	}
}

func (v Value) holdsList() bool {
	for _, child := range v.Entries() {
		if child.holdsList() {
			return true
		}
	}
	return v.kind == KindList
}
