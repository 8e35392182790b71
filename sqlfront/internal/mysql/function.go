package mysql

import (
	"cmp"
	"slices"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// synonyms maps MySQL's other names for a function to the one it is defined under.
var synonyms = map[string]string{
	"current_timestamp": "now", "localtime": "now", "localtimestamp": "now", "sysdate": "now",
	"current_date": "curdate", "current_time": "curtime", "dayofmonth": "day", "ceiling": "ceil", "power": "pow",
	"substr": "substring", "mid": "substring", "position": "locate", "octet_length": "length", "sha": "sha1",
	"lcase": "lower", "ucase": "upper", "character_length": "char_length", "schema": "database",
	"current_user": "user", "session_user": "user", "system_user": "user", "json_merge": "json_merge_preserve",
	"adddate": "date_add", "subdate": "date_sub", "std": "stddev_pop", "stddev": "stddev_pop", "variance": "var_pop",
	tidb.CharFunc: "char", tidb.InsertFunc: "insert", tidb.DateLiteral: "date", tidb.TimeLiteral: "time", tidb.TimestampLiteral: "timestamp",
}

// shared maps MySQL's functions to those of PostgreSQL that do the same.
var shared = map[string]string{
	"rand": "random", "database": "current_schema", "connection_id": "pg_backend_pid",
	"json_object": "jsonb_build_object", "json_array": "jsonb_build_array",
	"json_arrayagg": "jsonb_agg", "json_objectagg": "jsonb_object_agg",
}

func init() {
	for name := range strings.FieldsSeq(`abs sign pi sin cos tan cot atan atan2 degrees radians
		lower upper char_length bit_length ascii reverse repeat replace lpad rpad ltrim rtrim regexp_like regexp_substr regexp_instr
		count sum min max bit_and bit_or bit_xor stddev_pop stddev_samp var_pop var_samp
		row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value`) {
		shared[name] = name
	}
}

// rewrite expresses a function of so many arguments through others.
type rewrite struct {
	name  string
	count int
}

var rewrites = map[rewrite]func(a []*ast.Node) *ast.Node{
	{"if", 3}: func(a []*ast.Node) *ast.Node {
		return wrap(&ast.CaseExpr{Args: []*ast.Node{when(a[0], a[1])}, Defresult: a[2]})
	},
	{"ifnull", 2}:    coalesce,
	{"nullif", 2}:    func(a []*ast.Node) *ast.Node { return operation(ast.A_Expr_Kind_AEXPR_NULLIF, "=", a[0], a[1]) },
	{"isnull", 1}:    func(a []*ast.Node) *ast.Node { return isNull(a[0], false) },
	{"any_value", 1}: func(a []*ast.Node) *ast.Node { return a[0] },
	{"convert", 2}:   func(a []*ast.Node) *ast.Node { return cast(a[0], "text") },
	{"instr", 2}:     func(a []*ast.Node) *ast.Node { return own("locate", a[1], a[0]) },
	{"space", 1}:     func(a []*ast.Node) *ast.Node { return call("repeat", text(" "), a[0]) },
	{"trim", 1}:      func(a []*ast.Node) *ast.Node { return call("btrim", a[0]) },
	{"trim", 2}:      func(a []*ast.Node) *ast.Node { return own("trim", a[0], a[1], text("BOTH")) },
	{"exp", 1}:       func(a []*ast.Node) *ast.Node { return call("exp", cast(a[0], "float8")) },
	{"atan", 2}:      func(a []*ast.Node) *ast.Node { return call("atan2", a...) },
	{"regexp_replace", 3}: func(a []*ast.Node) *ast.Node {
		return call("regexp_replace", a[0], a[1], groupReferences(a[2]), text("g"))
	},
	{"user", 0}:      func([]*ast.Node) *ast.Node { return own("concat", call("current_user"), text("@localhost")) },
	{"version", 0}:   func([]*ast.Node) *ast.Node { return text(version) },
	{"sleep", 1}:     func(a []*ast.Node) *ast.Node { return isNull(call("pg_sleep", a[0]), false) },
	{"date", 1}:      func(a []*ast.Node) *ast.Node { return cast(a[0], "date") },
	{"time", 1}:      func(a []*ast.Node) *ast.Node { return cast(a[0], "time") },
	{"timestamp", 1}: func(a []*ast.Node) *ast.Node { return cast(a[0], "timestamp") },
	{"timestamp", 2}: func(a []*ast.Node) *ast.Node { return own("addtime", cast(a[0], "timestamp"), a[1]) },
	{"json_value", 2}: func(a []*ast.Node) *ast.Node {
		return own("json_unquote", operation(ast.A_Expr_Kind_AEXPR_NULLIF, "=", own("json_extract", a...), cast(text("null"), "jsonb")))
	},
	{"curdate", 0}:       func([]*ast.Node) *ast.Node { return cast(own("now"), "date") },
	{"curtime", 0}:       func([]*ast.Node) *ast.Node { return cast(own("now"), "time") },
	{"curtime", 1}:       func(a []*ast.Node) *ast.Node { return cast(own("now", a[0]), "time") },
	{"utc_date", 0}:      func([]*ast.Node) *ast.Node { return cast(own("utc_timestamp"), "date") },
	{"utc_time", 0}:      func([]*ast.Node) *ast.Node { return cast(own("utc_timestamp"), "time") },
	{"from_unixtime", 2}: func(a []*ast.Node) *ast.Node { return own("date_format", own("from_unixtime", a[0]), a[1]) },
	{"date_add", 3}:      func(a []*ast.Node) *ast.Node { return addInterval(a[0], a[1], a[2], 1) },
	{"date_sub", 3}:      func(a []*ast.Node) *ast.Node { return addInterval(a[0], a[1], a[2], -1) },
	{"timestampadd", 3}:  func(a []*ast.Node) *ast.Node { return addInterval(a[2], a[1], a[0], 1) },
	{"extract", 2}:       extract,
	{"str_to_date", 2}:   stringToDate,
}

func coalesce(args []*ast.Node) *ast.Node {
	return &ast.Node{Node: &ast.Node_CoalesceExpr{CoalesceExpr: &ast.CoalesceExpr{Args: args}}}
}

// groupReferences turns a replacement's $1 into PostgreSQL's \1.
func groupReferences(replacement *ast.Node) *ast.Node {
	return call("regexp_replace", replacement, text(`\$(\d)`), text(`\\\1`), text("g"))
}

func textOf(constant *ast.Node) string { return constant.GetAConst().GetSval().GetSval() }

// addInterval keeps a date one only if the unit is whole days.
func addInterval(value, amount, unit *ast.Node, sign int) *ast.Node {
	name := "add_time"
	if slices.Contains([]string{"DAY", "WEEK", "MONTH", "QUARTER", "YEAR", "YEAR_MONTH"}, textOf(unit)) {
		name = "add_days"
	}
	return own(name, value, amount, unit, integer(sign))
}

func extract(args []*ast.Node) *ast.Node {
	unit := strings.ToLower(textOf(args[0]))
	if builtin.Functions(builtin.MySQLPrefix+unit) == nil {
		refuse("EXTRACT of %s", textOf(args[0]))
	}
	return own(unit, args[1])
}

// stringToDate gives a date if its format is known to have no time.
func stringToDate(args []*ast.Node) *ast.Node {
	format := textOf(args[1])
	for _, specifier := range "HhIiklrSsTf" {
		if format == "" || strings.Contains(format, "%"+string(specifier)) {
			return own("str_to_date", args...)
		}
	}
	return cast(own("str_to_date", args...), "date")
}

func (t *translator) function(n *tidb.FuncCallExpr) *ast.Node {
	refuseIf(n.Schema.O != "", "a stored function")
	name := cmp.Or(synonyms[n.FnName.L], n.FnName.L)
	args := mapped(n.Args, func(arg tidb.ExprNode) *ast.Node {
		if side, ok := arg.(*tidb.TrimDirectionExpr); ok {
			return text(side.Direction.String())
		}
		return t.expr(arg)
	})
	if name == "char" { // the parser adds the character set
		encoding := strings.ToLower(args[len(args)-1].GetAConst().GetSval().GetSval())
		refuseIf(encoding != "" && !strings.HasPrefix(encoding, "utf8"), "CHAR with a character set other than UTF-8")
		args = args[:len(args)-1]
	}
	if rewritten, ok := rewrites[rewrite{name, len(args)}]; ok {
		return rewritten(args)
	}
	if name == "coalesce" && len(args) > 0 {
		return coalesce(args)
	}
	return wrap(&ast.FuncCall{Funcname: words(functionName(name)), Args: args})
}

func functionName(name string) string {
	if builtin.Functions(builtin.MySQLPrefix+name) != nil {
		return builtin.MySQLPrefix + name
	}
	if shared[name] == "" {
		fail(sqlerr.UndefinedFunction, "FUNCTION %s does not exist, or is not supported with these arguments", name)
	}
	return shared[name]
}

func (t *translator) aggregate(name string, nodes []tidb.ExprNode, distinct bool, order *tidb.OrderByClause) *ast.FuncCall {
	name = cmp.Or(synonyms[strings.ToLower(name)], strings.ToLower(name))
	args := t.exprs(nodes)
	aggregate := &ast.FuncCall{Args: args, AggDistinct: distinct}
	switch last := len(args) - 1; {
	case name == "group_concat":
		aggregate.Funcname, aggregate.Args = words("string_agg"), []*ast.Node{own("concat", args[:last]...), args[last]}
		aggregate.AggOrder = t.orderBy(order)
		for _, item := range aggregate.AggOrder {
			by := item.GetSortBy()
			if position := int(by.Node.GetAConst().GetIval().GetIval()); position >= 1 && position <= last {
				by.Node = args[position-1]
			}
		}
		return aggregate
	case strings.HasPrefix(name, "stddev_") || strings.HasPrefix(name, "var_"):
		args[0] = cast(args[0], "float8")
	case name == "count" && last > 0:
		aggregate.Args, aggregate.AggFilter = []*ast.Node{row(args)}, isNull(row(args), true)
	case name == "count" && !distinct && last == 0 && args[0].GetAConst().GetIval() != nil: // how the parser gives *
		aggregate.Args, aggregate.AggStar = nil, true
	}
	aggregate.Funcname = words(functionName(name))
	return aggregate
}

func (t *translator) windowFunction(n *tidb.WindowFuncExpr) *ast.Node {
	refuseIf(n.IgnoreNull, "IGNORE NULLS")
	refuseIf(n.FromLast, "FROM LAST")
	function := t.aggregate(n.Name, n.Args, n.Distinct, nil)
	function.Over = t.window(&n.Spec)
	return wrap(function)
}

func (t *translator) window(spec *tidb.WindowSpec) *ast.WindowDef {
	def := &ast.WindowDef{Name: spec.Name.L, Refname: spec.Ref.L, OrderClause: t.orderBy(spec.OrderBy)}
	if spec.PartitionBy != nil {
		def.PartitionClause = mapped(spec.PartitionBy.Items, func(item *tidb.ByItem) *ast.Node { return t.expr(item.Expr) })
	}
	if frame := spec.Frame; frame != nil {
		mode := [...]int32{tidb.Rows: syntax.FrameRows, tidb.Ranges: syntax.FrameRange, tidb.Groups: syntax.FrameGroups}[frame.Type]
		var start, end int32
		start, def.StartOffset = t.frameBound(frame.Extent.Start)
		end, def.EndOffset = t.frameBound(frame.Extent.End)
		if start == syntax.FrameStartUnboundedFollowing || end == syntax.FrameStartUnboundedPreceding {
			fail(sqlerr.WindowingError, "a frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING")
		}
		def.FrameOptions = syntax.FrameWritten | syntax.FrameBetween | mode | start | end<<1
	}
	return def
}

// frameBound gives the option that a bound would have as a frame's start.
func (t *translator) frameBound(bound tidb.FrameBound) (option int32, offset *ast.Node) {
	offset = t.expr(bound.Expr)
	if bound.Unit != tidb.TimeUnitInvalid {
		offset = cast(own("concat", offset, text(" "+bound.Unit.String())), "interval")
	}
	switch {
	case bound.Type == tidb.CurrentRow:
		return syntax.FrameStartCurrentRow, nil
	case bound.UnBounded && bound.Type == tidb.Preceding:
		return syntax.FrameStartUnboundedPreceding, nil
	case bound.UnBounded:
		return syntax.FrameStartUnboundedFollowing, nil
	case bound.Type == tidb.Preceding:
		return syntax.FrameStartOffsetPreceding, offset
	}
	return syntax.FrameStartOffsetFollowing, offset
}
