// Package mysql translates MySQL's dialect into the trees that the binder takes.
//
// TiDB's parser reads the text. What MySQL only spells differently becomes
// PostgreSQL's node for it, and its own functions become calls of the built-in
// ones named with [builtin.MySQLPrefix]. Rules that depend on types are the
// binder's. A definition is translated when it runs, as it must look at the
// catalog. SHOW and information_schema are queries over functions defined here.
//
// A MySQL database is a PostgreSQL schema.
package mysql

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pingcap/tidb/pkg/parser"
	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/pingcap/tidb/pkg/parser/format"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var lexis = syntax.Lexis{Skip: skip, NestsLogic: true}

// skip leaves in the comments that MySQL executes, such as /*!40101 … */.
func skip(text string) int {
	end := func(terminator string) int {
		if i := strings.Index(text[1:], terminator); i >= 0 {
			return 1 + i + len(terminator)
		}
		return len(text)
	}
	switch {
	case text[0] == '\'' || text[0] == '"' || text[0] == '`':
		return syntax.QuotedLength(text, text[0] != '`')
	case text[0] == '#', strings.HasPrefix(text, "--") && (len(text) == 2 || strings.IndexByte(" \t\r\n\v\f", text[2]) >= 0):
		return end("\n")
	case strings.HasPrefix(text, "/*") && !strings.HasPrefix(text, "/*!") && !strings.HasPrefix(text, "/*T!"):
		if i := strings.Index(text[2:], "*/"); i >= 0 {
			return i + len("/**/")
		}
		return len(text)
	}
	return 0
}

// Parse parses and translates any number of statements.
func Parse(sql string) (statements []*syntax.Statement, err error) {
	if err := lexis.Check(sql); err != nil {
		return nil, err
	}
	var rowAliases []string
	trees, err := parseTrees(sql)
	if err != nil {
		var plain string
		if plain, rowAliases = withoutRowAliases(sql); rowAliases != nil {
			trees, err = parseTrees(plain)
		}
	}
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	for _, tree := range trees {
		t := &translator{extras: &syntax.MySQL{}, rowAliases: rowAliases}
		text := strings.TrimSuffix(strings.TrimSpace(tree.OriginalText()), ";")
		statements = append(statements, &syntax.Statement{Tree: t.statement(tree), Text: text, Source: sql, MySQL: t.extras})
		t.numberParameters()
	}
	return statements, nil
}

var parsers = sync.Pool{New: func() any { return parser.New() }}

func parseTrees(sql string) (trees []tidb.StmtNode, err error) {
	defer func() {
		// The parser's literals panic on what they do not implement, such as a number of 100 digits.
		if fault := recover(); fault != nil {
			err = sqlerr.New(sqlerr.SyntaxError, "cannot read a literal of the statement: it is malformed or too long")
		}
	}()
	p := parsers.Get().(*parser.Parser)
	trees, _, err = p.ParseSQL(sql)
	trees = slices.Clone(trees)
	parsers.Put(p)
	if err != nil {
		return nil, sqlerr.New(sqlerr.SyntaxError, "You have an error in your SQL syntax: %.300s", strings.TrimSpace(err.Error()))
	}
	return trees, nil
}

var rowAlias = regexp.MustCompile("(?i)\\b(AS\\s+(\\w+|`\\s*`))\\s+ON\\s+DUPLICATE\\s+KEY\\b")

// withoutRowAliases blanks the alias in INSERT … AS new ON DUPLICATE KEY UPDATE,
// which the parser lacks, and returns the aliases.
func withoutRowAliases(sql string) (plain string, aliases []string) {
	masked := []byte(sql)
	for i := 0; i < len(sql); i++ {
		length := skip(sql[i:])
		for j := i + 1; j < i+length-1; j++ {
			masked[j] = ' '
		}
		i += max(length-1, 0)
	}
	text := []byte(sql)
	for _, match := range rowAlias.FindAllSubmatchIndex(masked, -1) {
		aliases = append(aliases, strings.Trim(sql[match[4]:match[5]], "`"))
		copy(text[match[2]:], strings.Repeat(" ", match[3]-match[2]))
	}
	return string(text), aliases
}

// translator is the state of translating one statement. It reports failure by
// panicking with a failure, which catch turns back into an error.
type translator struct {
	extras     *syntax.MySQL
	parameters []*ast.ParamRef

	// rowAliases name the proposed row of an INSERT, and proposed its columns, while inUpsert is set.
	rowAliases []string
	proposed   map[qualifiedName]string
	inUpsert   bool
}

// numberParameters goes by their places in the text, which is not the order of translation.
func (t *translator) numberParameters() {
	slices.SortStableFunc(t.parameters, func(a, b *ast.ParamRef) int { return int(a.Location - b.Location) })
	for i, parameter := range t.parameters {
		parameter.Number = int32(i + 1)
	}
}

type failure struct{ err error }

func catch(err *error) {
	switch recovered := recover().(type) {
	case nil:
	case failure:
		*err = recovered.err
	default:
		panic(recovered)
	}
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func fail(code sqlerr.Code, format string, args ...any) { check(sqlerr.New(code, format, args...)) }

func refuse(format string, args ...any) { check(sqlerr.Unsupported(format, args...)) }

func refuseIf(present bool, feature string) {
	if present {
		refuse("%s", feature)
	}
}

// refuseNode names a node by the first words of its text.
func refuseNode(node tidb.Node, words int) {
	var text strings.Builder
	if node.Restore(format.NewRestoreCtx(format.DefaultRestoreFlags, &text)) != nil {
		refuse("%s", strings.TrimPrefix(fmt.Sprintf("%T", node), "*ast."))
	}
	fields := strings.Fields(text.String())
	refuse("%.60s", strings.Join(fields[:min(words, len(fields))], " "))
}
