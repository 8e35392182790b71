package session

import (
	"context"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Statement is a prepared statement, with the types that its client was told.
type Statement struct {
	parsed        *parsed
	declaredOIDs  []uint32 // as the client gave them, with zero for those to infer
	parameterOIDs []uint32
	parameters    []*types.Type
	shape         *shape
	fromSQL       bool
}

// ParameterTypes returns the type OID of each parameter.
func (s *Statement) ParameterTypes() []uint32 { return s.parameterOIDs }

// Columns describes the result, or is nil.
func (s *Statement) Columns() []Column { return s.shape.described() }

// Prepare parses and checks one statement, and keeps it unless name is empty.
func (s *Session) Prepare(ctx context.Context, name, sql string, parameterTypes []uint32) (statement *Statement, err error) {
	err = s.call(ctx, func() error {
		single, err := s.parseOne(sql)
		if err != nil {
			return err
		}
		statement, err = s.prepare(name, single, slices.Clone(parameterTypes))
		return err
	})
	return statement, err
}

func (s *Session) parseOne(sql string) (*parsed, error) {
	statements, err := s.engine.texts.parse(s.dialect, sql)
	switch {
	case err != nil:
		return nil, err
	case len(statements) > 1:
		return nil, sqlerr.New(sqlerr.SyntaxError, "cannot insert multiple commands into a prepared statement")
	case len(statements) == 0:
		return emptyStatement, nil
	}
	return statements[0], nil
}

func (s *Session) prepare(name string, parsed *parsed, declared []uint32) (*Statement, error) {
	if err := s.checkNotFailed(parsed); err != nil {
		return nil, err
	}
	if s.prepared[name] != nil {
		return nil, sqlerr.New(sqlerr.DuplicatePreparedStatement, "prepared statement %q already exists", name)
	}
	if name != "" && len(s.prepared) >= maxNamed {
		return nil, tooMany("prepared statements", maxNamed)
	}
	statement := &Statement{parsed: parsed, declaredOIDs: declared, parameterOIDs: declared}
	if parsed.query != nil || len(declared) > 0 {
		if err := s.withCatalog(func() error { return s.inferTypes(statement) }); err != nil {
			return nil, err
		}
	}
	if !isQuery(parsed.Tree) {
		var err error
		if statement.shape, err = s.describeCommand(parsed.Tree); err != nil {
			return nil, err
		}
	}
	if name != "" {
		if s.prepared == nil {
			s.prepared = map[string]*Statement{}
		}
		s.prepared[name] = statement
	}
	return statement, nil
}

func (s *Session) inferTypes(statement *Statement) (err error) {
	if statement.parsed.query == nil {
		statement.parameters, err = s.typesOf(statement.declaredOIDs)
		if i := slices.Index(statement.parameters, nil); i >= 0 {
			return sqlerr.New(sqlerr.IndeterminateDatatype, "could not determine data type of parameter $%d", i+1)
		}
		return err
	}
	plan, err := s.plan(statement.parsed, statement.declaredOIDs)
	if err == nil {
		statement.parameterOIDs, statement.parameters, statement.shape = plan.parameterOIDs, plan.parameters, plan.shape
	}
	return err
}

// describeCommand returns the shape of the rows of a statement that is no query.
func (s *Session) describeCommand(tree *ast.Node) (*shape, error) {
	switch node := tree.GetNode().(type) {
	case *ast.Node_VariableShowStmt:
		return showShape(node.VariableShowStmt.Name), nil
	case *ast.Node_ExplainStmt:
		options, err := explainOptionsOf(node.ExplainStmt)
		return options.shape(), err
	case *ast.Node_ExecuteStmt:
		if target := s.prepared[node.ExecuteStmt.Name]; target != nil {
			return target.shape, nil
		}
	case *ast.Node_FetchStmt:
		if cursor := s.portals.named[node.FetchStmt.Portalname]; cursor != nil && !node.FetchStmt.Ismove {
			return cursor.shape, nil
		}
	}
	return nil, nil
}

// Statement returns the statement prepared under name.
func (s *Session) Statement(name string) (*Statement, error) {
	if statement := s.prepared[name]; statement != nil {
		return statement, nil
	}
	return nil, sqlerr.New(sqlerr.InvalidSQLStatementName, "prepared statement %q does not exist", name)
}

// Deallocate forgets the statement prepared under name.
func (s *Session) Deallocate(name string) { delete(s.prepared, name) }

// Execute starts a statement as the last of its implicit transaction. Unlike
// Bind, it holds the statement to no earlier description: the caller learns the
// columns from the portal, so a table may have changed since Prepare.
func (s *Session) Execute(ctx context.Context, statement *Statement, arguments []Argument) (*Portal, error) {
	p := s.spare
	if s.spare = nil; p == nil {
		p = &Portal{session: s}
	}
	p.parsed, p.parameterOIDs, p.arguments, p.reusable = statement.parsed, statement.declaredOIDs, arguments, true
	if err := p.Start(ctx, true); err != nil {
		return nil, err
	}
	return p, nil
}

// Bind gives a statement its arguments, and keeps the portal under name.
func (s *Session) Bind(ctx context.Context, name string, statement *Statement, arguments []Argument) (*Portal, error) {
	p := &Portal{session: s, parsed: statement.parsed}
	err := s.call(ctx, func() error {
		if err := s.checkNotFailed(statement.parsed); err != nil {
			return err
		}
		p.holdTo(statement)
		if err := p.keepArguments(statement.parameters, arguments); err != nil {
			return err
		}
		return s.portals.add(name, p)
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Script is the statements of one text, which run as one implicit transaction.
type Script struct {
	session   *Session
	rest      []*parsed
	arguments []Argument
	template  *templated
	several   bool
	current   *Portal
}

// Query parses a text. With arguments, it must be one statement.
func (s *Session) Query(sql string, arguments []Argument) (*Script, error) {
	script := &Script{session: s, arguments: arguments}
	err := s.guard(func() error { return script.parse(sql) })
	script.several = len(script.rest) > 1
	if err == nil && len(arguments) > 0 && len(script.rest) != 1 {
		err = sqlerr.New(sqlerr.SyntaxError, "a query with arguments must be exactly one statement")
	}
	if err != nil {
		return nil, s.call(context.Background(), func() error { return err })
	}
	return script, nil
}

// More reports whether a statement is yet to start.
func (s *Script) More() bool { return len(s.rest) > 0 && (s.current == nil || s.current.err == nil) }

// Next finishes the current statement and starts the next. After the last it returns nil.
func (s *Script) Next(ctx context.Context) (*Portal, error) {
	if s.current != nil {
		for s.current.Next() {
		}
		if err := s.current.err; err != nil {
			return nil, err
		}
	}
	if len(s.rest) == 0 {
		return nil, nil
	}
	// In MySQL's dialect each statement outside a transaction commits by itself.
	together := s.several && !s.session.dialect.IsMySQL()
	s.current = &Portal{session: s.session, parsed: s.rest[0], arguments: s.arguments, template: s.template, inScript: together}
	s.rest = s.rest[1:]
	if err := s.current.Start(ctx, len(s.rest) == 0 || !together); err != nil {
		return nil, err
	}
	return s.current, nil
}
