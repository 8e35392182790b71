package builtin

import (
	"sync/atomic"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsonpath"
)

func defineJSONPaths() {
	const arguments = "(target jsonb, path jsonpath, vars jsonb = {}, silent bool = false) "
	operator("@?(jsonb, jsonpath) bool", withPath(pathExists))
	operator("@@(jsonb, jsonpath) bool", withPath(pathMatches))
	function("jsonb_path_exists"+arguments+"bool", withPath(pathExists))
	function("jsonb_path_match"+arguments+"bool", withPath(pathMatches))
	function("jsonb_path_query_array"+arguments+"jsonb", withPath(func(items []kv.Value, _ bool) (datum, error) {
		return checkedDocument(kv.List(items...))
	}))
	function("jsonb_path_query_first"+arguments+"jsonb", withPath(func(items []kv.Value, _ bool) (datum, error) {
		if len(items) == 0 {
			return null, nil
		}
		return types.NewJSON(items[0]), nil
	}))
	typedGenerator("jsonb_path_query"+arguments+"jsonb", elementsOf(withPath(func(items []kv.Value, _ bool) (datum, error) {
		rows := make([]datum, len(items))
		for i, item := range items {
			rows[i] = types.NewJSON(item)
		}
		return types.NewArray(rows), nil
	})))
}

// withPath runs a path, which each call site compiles once while it stays the same. The
// operators, which have no variables, are silent. Finish learns whether an error was ignored.
func withPath(finish func(items []kv.Value, failed bool) (datum, error)) func(Call) Nary {
	return func(Call) Nary {
		var cache atomic.Pointer[jsonpath.Path]
		return func(_ *Context, args []datum) (result datum, err error) {
			path := cache.Load()
			if path == nil || path.Source != args[1].Text() {
				if path, err = jsonpath.Compile(args[1].Text()); err != nil {
					return null, err
				}
				cache.Store(path)
			}
			variables, silent := optional(args, 2, types.NewJSON(kv.Map())).JSON(), optional(args, 3, types.NewBool(true)).Bool()
			if variables.Kind() != kv.KindMap {
				return null, invalidParameter(`"vars" argument is not an object`)
			}
			items, err := path.Query(args[0].JSON(), variables)
			if err == nil || silent && jsonpath.Suppressible(err) {
				result, err = finish(items, err != nil)
			}
			if silent && jsonpath.Suppressible(err) {
				return null, nil
			}
			return result, err
		}
	}
}

func pathExists(items []kv.Value, failed bool) (datum, error) {
	if failed {
		return null, nil
	}
	return types.NewBool(len(items) > 0), nil
}

func pathMatches(items []kv.Value, _ bool) (datum, error) {
	switch {
	case len(items) == 1 && items[0].Kind() == kv.KindBool:
		return types.NewBool(items[0].Bool()), nil
	case len(items) == 1 && items[0].IsNull():
		return null, nil
	}
	return null, jsonpath.NotOneBoolean()
}
