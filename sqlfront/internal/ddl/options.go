package ddl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// optionText returns an option's value. One that is only named is "true".
func optionText(option *ast.DefElem) string {
	switch arg := option.Arg.GetNode().(type) {
	case *ast.Node_String_:
		return arg.String_.Sval
	case *ast.Node_Integer:
		return strconv.Itoa(int(arg.Integer.Ival))
	case *ast.Node_Float:
		return arg.Float.Fval
	case *ast.Node_Boolean:
		return strconv.FormatBool(arg.Boolean.Boolval)
	case *ast.Node_TypeName:
		return strings.Join(syntax.Names(arg.TypeName.Names), ".")
	}
	return "true"
}

func optionIsOn(option *ast.DefElem) bool {
	return !slices.Contains([]string{"false", "off", "0", "no"}, strings.ToLower(optionText(option)))
}

func optionNumber(option *ast.DefElem) (int64, error) {
	text := optionText(option)
	n, err := strconv.ParseInt(text, 10, 64)
	switch {
	case err == nil:
		return n, nil
	case strings.ContainsAny(text, ".eE"):
		return 0, sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input syntax for type bigint: "%s"`, text)
	}
	return 0, sqlerr.New(sqlerr.NumericValueOutOfRange, `value "%s" is out of range for type bigint`, text)
}

// tuningParameters are the storage parameters that change no answer. With those
// that begin with autovacuum_, they are kept for pg_dump and have no effect.
var tuningParameters = []string{
	"fillfactor", "parallel_workers", "toast_tuple_target", "vacuum_index_cleanup", "vacuum_truncate",
	"log_autovacuum_min_duration", "deduplicate_items", "pages_per_range", "autosummarize",
}

// withParameters returns storage parameters with some set, or with reset, removed.
func withParameters(parameters []string, options []*ast.Node, reset bool) ([]string, error) {
	for _, node := range options {
		option := node.GetDefElem()
		name := option.Defname
		switch {
		case name == "oids" && !optionIsOn(option):
			continue
		case name == "oids":
			return nil, sqlerr.New(sqlerr.FeatureNotSupported, "tables declared WITH OIDS are not supported")
		case option.Defnamespace != "":
			return nil, sqlerr.Unsupported("the storage parameter %s.%s", option.Defnamespace, name)
		case !slices.Contains(tuningParameters, name) && !strings.HasPrefix(name, "autovacuum_"):
			return nil, sqlerr.New(sqlerr.InvalidParameterValue, `unrecognized parameter "%s"`, name)
		}
		parameters = slices.DeleteFunc(parameters, func(p string) bool { return strings.HasPrefix(p, name+"=") })
		if !reset {
			parameters = append(parameters, name+"="+optionText(option))
		}
	}
	return parameters, nil
}

func checkTablespace(name string) error {
	if name != "" && name != "pg_default" {
		return sqlerr.New(sqlerr.UndefinedObject, `tablespace "%s" does not exist`, name)
	}
	return nil
}

func checkTableMethod(name string) error {
	if name != "" && name != "heap" {
		return sqlerr.New(sqlerr.UndefinedObject, `access method "%s" does not exist`, name)
	}
	return nil
}
