package bind

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// candidate is an overload laid against the arguments of one call.
type candidate struct {
	function *builtin.Function
	// declared holds the type that it takes for each argument as written.
	declared []*types.Type
	// positions maps those arguments to the function's, if any is named.
	positions []int
}

// layOut fits an overload to a call's arguments. names parallels them, with ""
// for a positional one, or is nil.
func layOut(f *builtin.Function, count int, names []string) (candidate, bool) {
	required := len(f.Args) - len(f.Defaults)
	switch {
	case names != nil:
		return layOutNamed(f, names)
	case count < required:
		return candidate{}, false
	case count <= len(f.Args):
		return candidate{function: f, declared: f.Args[:count]}, true
	case f.Variadic:
		repeated := slices.Repeat(f.Args[len(f.Args)-1:], count-len(f.Args))
		return candidate{function: f, declared: slices.Concat(f.Args, repeated)}, true
	}
	return candidate{}, false
}

func layOutNamed(f *builtin.Function, names []string) (candidate, bool) {
	c := candidate{function: f}
	for i, name := range names {
		position := i
		if name != "" {
			position = slices.Index(f.ArgNames, name)
		}
		if position < 0 || position >= len(f.Args) || slices.Contains(c.positions, position) {
			return c, false
		}
		c.positions, c.declared = append(c.positions, position), append(c.declared, f.Args[position])
	}
	for position := range len(f.Args) - len(f.Defaults) {
		if !slices.Contains(c.positions, position) {
			return c, false
		}
	}
	return c, true
}

// choose narrows candidates to the best for the actual types, by the steps of
// PostgreSQL's manual on type conversion. More than one left means ambiguity.
func choose(candidates []candidate, actual []*types.Type) []candidate {
	for i, c := range candidates {
		if slices.EqualFunc(c.declared, actual, (*types.Type).Is) {
			return candidates[i : i+1]
		}
	}
	candidates = filter(candidates, func(c candidate) bool { return accepts(c.declared, actual) })
	if len(candidates) <= 1 {
		return candidates
	}
	base := make([]*types.Type, len(actual))
	for i, t := range actual {
		base[i] = t.Underlying()
	}
	candidates = bestBy(candidates, base, (*types.Type).Is)
	candidates = bestBy(candidates, base, func(declared, actual *types.Type) bool {
		return declared.Is(actual) || declared.Preferred && declared.Category == actual.Category
	})
	if len(candidates) > 1 {
		candidates = byUnknownCategories(candidates, base)
	}
	if len(candidates) > 1 {
		candidates = byKnownType(candidates, base)
	}
	return candidates
}

func filter(candidates []candidate, keep func(candidate) bool) []candidate {
	var kept []candidate
	for _, c := range candidates {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// accepts reports whether implicit casts take the actual types to the declared ones.
func accepts(declared, actual []*types.Type) bool {
	polymorphic := false
	for i, t := range declared {
		if t.IsPolymorphic() {
			polymorphic = true
		} else if !castable(actual[i], t, builtin.Implicit) {
			return false
		}
	}
	if polymorphic {
		_, consistent := instantiate(declared, actual)
		return consistent
	}
	return true
}

// bestBy keeps the candidates that match at the most arguments of known type.
func bestBy(candidates []candidate, actual []*types.Type, match func(declared, actual *types.Type) bool) []candidate {
	score := func(c candidate) (matches int) {
		for i, t := range actual {
			if !t.Is(types.Unknown) && match(c.declared[i], t) {
				matches++
			}
		}
		return matches
	}
	best := 0
	for _, c := range candidates {
		best = max(best, score(c))
	}
	return filter(candidates, func(c candidate) bool { return score(c) == best })
}

// byUnknownCategories takes each unknown argument for a string if it can, or else
// for the one category that all candidates agree on, and favours its preferred type.
func byUnknownCategories(candidates []candidate, actual []*types.Type) []candidate {
	kept := candidates
	for i, t := range actual {
		if !t.Is(types.Unknown) {
			continue
		}
		category := types.CategoryString
		inCategory := func(c candidate) bool { return c.declared[i].Category == category }
		if !slices.ContainsFunc(candidates, inCategory) {
			category = candidates[0].declared[i].Category
			if len(filter(candidates, inCategory)) < len(candidates) {
				return candidates
			}
		}
		preferred := slices.ContainsFunc(candidates, func(c candidate) bool { return inCategory(c) && c.declared[i].Preferred })
		kept = filter(kept, func(c candidate) bool { return inCategory(c) && (c.declared[i].Preferred || !preferred) })
	}
	if len(kept) == 0 {
		return candidates
	}
	return kept
}

// byKnownType takes the unknown arguments for the type that all the others have.
func byKnownType(candidates []candidate, actual []*types.Type) []candidate {
	var known *types.Type
	for _, t := range actual {
		switch {
		case t.Is(types.Unknown):
		case known != nil && !known.Is(t):
			return candidates
		default:
			known = t
		}
	}
	if known == nil {
		return candidates
	}
	assumed := slices.Repeat([]*types.Type{known}, len(actual))
	if kept := filter(candidates, func(c candidate) bool { return accepts(c.declared, assumed) }); len(kept) == 1 {
		return kept
	}
	return candidates
}

// instance is what a call's polymorphic types stand for.
type instance struct {
	// element is nil if only unknown arguments were given for it.
	element, compatible *types.Type
	// array is the actual array of element, which may be a vector such as int2vector.
	array *types.Type
}

// instantiate works out the polymorphic types of a call, and whether its arguments agree.
func instantiate(declared, actual []*types.Type) (in instance, consistent bool) {
	var compatibles []*types.Type
	for i, want := range declared {
		t := actual[i]
		if !want.IsPolymorphic() {
			continue
		}
		isArray := want.Is(types.AnyArray) || want.Is(types.AnyCompatibleArray)
		isNonArray := want.Is(types.AnyNonArray) || want.Is(types.AnyCompatibleNonArray)
		switch {
		case t.Is(types.Unknown):
		case isArray && !t.IsArray(), isNonArray && t.IsArray(), want.Is(types.AnyEnum) && t.Family != types.FamilyEnum:
			return in, false
		case isArray:
			if want.Is(types.AnyArray) {
				in.array = t.Underlying().WithMod(types.NoMod)
			}
			t = t.Element
		}
		switch {
		case want.Is(types.AnyCompatible) || want.Is(types.AnyCompatibleArray) || want.Is(types.AnyCompatibleNonArray):
			compatibles = append(compatibles, t)
		case t.Is(types.Unknown):
		case in.element != nil && !in.element.Is(t):
			return in, false
		default:
			in.element = t.WithMod(types.NoMod)
		}
	}
	if in.element == nil && slices.ContainsFunc(declared, types.AnyEnum.Is) {
		return in, false
	}
	if compatibles == nil {
		return in, true
	}
	common, misfit := commonType(compatibles)
	in.compatible = common.WithMod(types.NoMod)
	if misfit >= 0 || common.IsArray() && slices.ContainsFunc(declared, types.AnyCompatibleArray.Is) {
		return in, false
	}
	return in, !slices.ContainsFunc(compatibles, func(t *types.Type) bool { return !castable(t, common, builtin.Implicit) })
}

// resolve returns the actual type for a declared one, or nil if it is not determined.
func (in instance) resolve(declared *types.Type) *types.Type {
	switch {
	case declared.Fields != nil && declared.Is(types.Record):
		fields := slices.Clone(declared.Fields)
		for i := range fields {
			if fields[i].Type = in.resolve(fields[i].Type); fields[i].Type == nil {
				return nil
			}
		}
		return types.RecordOf(fields)
	case !declared.IsPolymorphic():
		return declared
	case declared.Is(types.AnyCompatibleArray):
		return types.ArrayOf(in.compatible)
	case declared.Is(types.AnyCompatible) || declared.Is(types.AnyCompatibleNonArray):
		return in.compatible
	case declared.Is(types.AnyArray) && in.array != nil:
		return in.array
	case declared.Is(types.AnyArray) && in.element != nil:
		return types.ArrayOf(in.element)
	}
	return in.element
}
