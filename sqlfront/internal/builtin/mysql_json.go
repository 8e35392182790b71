package builtin

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineMySQLJSON() {
	mysql("json_extract(jsonb, text...) jsonb", extractJSON)
	mysql("json_unquote(jsonb) text", pure1(unquoteJSON))
	mysql("json_unquote(text) text", try1(func(text string) (string, error) {
		if len(text) < 2 || text[0] != '"' || text[len(text)-1] != '"' {
			return text, nil
		}
		v, err := jsontext.Parse(text)
		return unquoteJSON(v), err
	}))
	mysql("json_quote(text) text", pure1(func(text string) string { return string(appendJSONString(nil, text)) }))
	mysql("json_valid(text) bool", pure1(func(text string) bool { return jsontext.Validate(text) == nil }))
	mysql("json_type(jsonb) text", pure1(mysqlJSONType))
	mysql("json_length(jsonb, text = $) int8", atPath(func(v kv.Value, _ []datum) datum {
		if v.Kind() == kv.KindMap || v.Kind() == kv.KindList {
			return newInt(v.Len())
		}
		return newInt(1)
	}))
	mysql("json_keys(jsonb, text = $) jsonb", atPath(func(v kv.Value, _ []datum) datum {
		if v.Kind() != kv.KindMap {
			return null
		}
		var keys []kv.Value
		for key := range v.Entries() {
			keys = append(keys, kv.String(key))
		}
		return types.NewJSON(kv.List(keys...))
	}))
	mysql("json_contains(jsonb, jsonb, text = $) bool", atPath(func(v kv.Value, args []datum) datum {
		return types.NewBool(mysqlContains(v, args[1].JSON()))
	}))
	mysql("json_contains_path(jsonb, text, text...) bool", containsPaths)
	mysql("json_overlaps(jsonb, jsonb) bool", pure2(documentsOverlap))
	mysql("json_memberof(any, jsonb) bool", func(call Call) Binary {
		return func(c *Context, value, array datum) (datum, error) {
			sought, err := documentOf(c, call.Args[0], value)
			return types.NewBool(slices.ContainsFunc(asElements(array.JSON()), func(v kv.Value) bool { return sameDocument(v, sought) })), err
		}
	})
	defineMySQLJSONEdits()
}

func defineMySQLJSONEdits() {
	edit := func(name string, f func(old kv.Value, exists bool, given kv.Value) (kv.Value, bool)) {
		mysql(name+"(jsonb, text, any...) jsonb nonstrict", func(call Call) Nary { return editingJSON(call, f) })
	}
	edit("json_set", func(_ kv.Value, _ bool, given kv.Value) (kv.Value, bool) { return given, true })
	edit("json_replace", func(_ kv.Value, exists bool, given kv.Value) (kv.Value, bool) { return given, exists })
	edit("json_insert", func(old kv.Value, exists bool, given kv.Value) (kv.Value, bool) {
		if exists {
			return old, true
		}
		return given, true
	})
	edit("json_array_append", func(old kv.Value, exists bool, given kv.Value) (kv.Value, bool) {
		return kv.List(append(asElements(old), given)...), exists
	})
	mysql("json_remove(jsonb, text...) jsonb", func(_ *Context, args []datum) (datum, error) {
		document := args[0].JSON()
		for _, text := range args[1:] {
			path, err := parseExactPath(text.Text())
			if err != nil {
				return null, err
			}
			if len(path) == 0 {
				return null, sqlerr.New(sqlerr.InvalidParameterValue, "the path expression '$' is not allowed in this context")
			}
			document, _ = editAt(document, path, func(old kv.Value, _ bool) (kv.Value, bool) { return old, false })
		}
		return types.NewJSON(document), nil
	})
	merging := func(name string, merge func(a, b kv.Value) kv.Value) {
		mysql(name+"(jsonb, jsonb...) jsonb", func(_ *Context, args []datum) (datum, error) {
			document := args[0].JSON()
			for _, next := range args[1:] {
				document = merge(document, next.JSON())
			}
			return types.NewJSON(document), nil
		})
	}
	merging("json_merge_patch", mergePatch)
	merging("json_merge_preserve", mergePreserving)
}

func unquoteJSON(v kv.Value) string {
	if v.Kind() == kv.KindString {
		return v.Text()
	}
	return string(v.AppendJSON(nil))
}

func mysqlJSONType(v kv.Value) string {
	switch v.Kind() {
	case kv.KindMap:
		return "OBJECT"
	case kv.KindList:
		return "ARRAY"
	case kv.KindString:
		return "STRING"
	case kv.KindBool:
		return "BOOLEAN"
	case kv.KindNull:
		return "NULL"
	}
	if strings.Contains(unquoteJSON(v), ".") {
		return "DOUBLE"
	}
	return "INTEGER"
}

// extractJSON gives an array if there could have been several matches.
func extractJSON(_ *Context, args []datum) (datum, error) {
	var matches []kv.Value
	several := len(args) > 2
	for _, text := range args[1:] {
		path, err := parseJSONPath(text.Text())
		if err != nil {
			return null, err
		}
		matches, several = appendMatches(matches, args[0].JSON(), path), several || hasWildcard(path)
	}
	switch {
	case len(matches) == 0:
		return null, nil
	case several:
		return types.NewJSON(kv.List(matches...)), nil
	}
	return types.NewJSON(matches[0]), nil
}

// atPath applies f to the part of the first argument that the last one names.
func atPath(f func(v kv.Value, args []datum) datum) Nary {
	return func(_ *Context, args []datum) (datum, error) {
		path, err := parseExactPath(args[len(args)-1].Text())
		if matches := appendMatches(nil, args[0].JSON(), path); err == nil && len(matches) > 0 {
			return f(matches[0], args), nil
		}
		return null, err
	}
}

func containsPaths(_ *Context, args []datum) (datum, error) {
	all := strings.EqualFold(args[1].Text(), "all")
	if !all && !strings.EqualFold(args[1].Text(), "one") {
		return null, sqlerr.New(sqlerr.InvalidParameterValue, "the second argument of json_contains_path must be 'one' or 'all'")
	}
	for _, text := range args[2:] {
		path, err := parseJSONPath(text.Text())
		if found := appendMatches(nil, args[0].JSON(), path) != nil; err != nil || found != all {
			return types.NewBool(found), err
		}
	}
	return types.NewBool(all), nil
}

func sameDocument(a, b kv.Value) bool {
	return types.JSONB.Compare(types.NewJSON(a), types.NewJSON(b)) == 0
}

func mysqlContains(target, candidate kv.Value) bool {
	switch {
	case target.Kind() == kv.KindList:
		return !slices.ContainsFunc(asElements(candidate), func(sought kv.Value) bool {
			return !slices.ContainsFunc(asElements(target), func(element kv.Value) bool { return mysqlContains(element, sought) })
		})
	case target.Kind() == kv.KindMap && candidate.Kind() == kv.KindMap:
		return !slices.ContainsFunc(entriesOf(candidate), func(sought kv.Entry) bool {
			member, exists := target.Lookup(sought.Key)
			return !exists || !mysqlContains(member, sought.Value)
		})
	}
	return sameDocument(target, candidate)
}

func documentsOverlap(a, b kv.Value) bool {
	if a.Kind() == kv.KindMap && b.Kind() == kv.KindMap {
		return slices.ContainsFunc(entriesOf(a), func(entry kv.Entry) bool {
			member, exists := b.Lookup(entry.Key)
			return exists && sameDocument(member, entry.Value)
		})
	}
	others := asElements(b)
	return slices.ContainsFunc(asElements(a), func(x kv.Value) bool {
		return slices.ContainsFunc(others, func(y kv.Value) bool { return sameDocument(x, y) })
	})
}

// documentOf converts any value, NULL included.
func documentOf(c *Context, t *types.Type, d datum) (kv.Value, error) {
	return jsontext.Parse(string(newJSONWriter(c).append(nil, t, d)))
}

// editingJSON applies an edit for each pair of a path and a value after the document.
func editingJSON(call Call, edit func(old kv.Value, exists bool, given kv.Value) (kv.Value, bool)) Nary {
	return func(c *Context, args []datum) (datum, error) {
		if len(args)%2 == 0 {
			return null, sqlerr.New(sqlerr.InvalidParameterValue, "each JSON path needs a value")
		}
		document := args[0]
		for i := 1; i < len(args); i += 2 {
			if document.IsNull() || args[i].IsNull() {
				return null, nil
			}
			path, err := parseExactPath(call.Args[i].Format(nil, args[i]))
			if err != nil {
				return null, err
			}
			given, err := documentOf(c, call.Args[i+1], args[i+1])
			if err != nil {
				return null, err
			}
			edited, _ := editAt(document.JSON(), path, func(old kv.Value, exists bool) (kv.Value, bool) { return edit(old, exists, given) })
			// Reading it again holds the result to the bounds on any document.
			if document, err = types.JSONB.Parse(nil, string(edited.AppendJSON(nil))); err != nil {
				return null, err
			}
		}
		return document, nil
	}
}

func mergePatch(target, patch kv.Value) kv.Value {
	if patch.Kind() != kv.KindMap {
		return patch
	}
	entries := entriesOf(target)
	for key, value := range patch.Entries() {
		var old kv.Value
		if i := slices.IndexFunc(entries, func(entry kv.Entry) bool { return entry.Key == key }); i >= 0 {
			old = entries[i].Value
			entries = slices.Delete(entries, i, i+1)
		}
		if !value.IsNull() {
			entries = append(entries, kv.Entry{Key: key, Value: mergePatch(old, value)})
		}
	}
	return kv.Map(entries...)
}

func mergePreserving(a, b kv.Value) kv.Value {
	if a.Kind() != kv.KindMap || b.Kind() != kv.KindMap {
		return kv.List(append(asElements(a), asElements(b)...)...)
	}
	entries := entriesOf(a)
	for key, value := range b.Entries() {
		if old, exists := a.Lookup(key); exists {
			value = mergePreserving(old, value)
		}
		entries = append(entries, kv.Entry{Key: key, Value: value})
	}
	return kv.Map(entries...)
}
