package ddl

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxIndexColumns is PostgreSQL's bound.
const maxIndexColumns = 32

func (r *runner) createIndex(s *ast.IndexStmt) error {
	table, index, err := r.relationAt(s.Relation)
	if err != nil {
		return err
	}
	if index != nil || table.Kind != catalog.KindTable {
		return sqlerr.New(sqlerr.WrongObjectType, `cannot create index on relation "%s"`, s.Relation.Relname)
	}
	if err := r.checkRelationName(table.Parent, s.Idxname); err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	e, err := r.editTable(table.ID)
	if err != nil {
		return err
	}
	return e.addIndex(s)
}

func (e *editor) addIndex(s *ast.IndexStmt) (err error) {
	index := &catalog.Index{ID: e.newID(), Name: s.Idxname, Unique: s.Unique, NullsNotDistinct: s.NullsNotDistinct, Comment: s.Idxcomment}
	if index.Method, err = indexMethod(s); err != nil {
		return err
	}
	if index.Options, err = withParameters(nil, s.Options, false); err != nil {
		return err
	}
	if err := each(s.IndexParams, func(n *ast.Node) error { return e.addIndexKey(index, n.GetIndexElem()) }); err != nil {
		return err
	}
	for _, node := range s.IndexIncludingParams {
		element := node.GetIndexElem()
		if element.Expr != nil {
			return sqlerr.New(sqlerr.FeatureNotSupported, "expressions are not supported in included columns")
		}
		c := e.table.Column(element.Name)
		if c == nil {
			return sqlerr.New(sqlerr.UndefinedColumn, `column "%s" does not exist`, element.Name)
		}
		index.Include = append(index.Include, c.ID)
	}
	if s.WhereClause != nil {
		if index.Predicate, err = e.expression(s.WhereClause, bind.Site{Kind: bind.IndexPredicate, Table: e.table}); err != nil {
			return err
		}
	}
	if err := checkTablespace(s.TableSpace); err != nil {
		return err
	}
	return e.installIndex(index)
}

// indexMethod accepts the methods whose queries an ordered index serves as well.
func indexMethod(s *ast.IndexStmt) (string, error) {
	switch method := s.AccessMethod; method {
	case "", "btree":
		return "", nil
	case "hash", "brin":
		if s.Unique {
			return "", sqlerr.New(sqlerr.FeatureNotSupported, `access method "%s" does not support unique indexes`, method)
		}
		return method, nil
	case "gin", "gist", "spgist":
		return "", sqlerr.Unsupported("the index method %s", method).
			WithHint("Queries give the same results without the index. An index on an expression, such as (data ->> 'key'), may serve them.")
	default:
		return "", sqlerr.New(sqlerr.UndefinedObject, `access method "%s" does not exist`, method)
	}
}

func (e *editor) addIndexKey(index *catalog.Index, element *ast.IndexElem) (err error) {
	key := catalog.IndexKey{Descending: element.Ordering == ast.SortByDir_SORTBY_DESC}
	key.NullsFirst = element.NullsOrdering == ast.SortByNulls_SORTBY_NULLS_FIRST ||
		key.Descending && element.NullsOrdering != ast.SortByNulls_SORTBY_NULLS_LAST

	name, collation := element.Name, element.Collation
	expression := element.Expr
	if clause := expression.GetCollateClause(); clause != nil {
		expression, collation = clause.Arg, clause.Collname
	}
	if parts := syntax.Names(expression.GetColumnRef().GetFields()); len(parts) == 1 || len(parts) == 2 && parts[0] == e.table.Name {
		name, expression = expressionName(expression), nil
	}
	var keyType *types.Type
	if expression != nil {
		name = expressionName(expression)
		if key.Expression, keyType, err = e.define(expression, bind.Site{Kind: bind.IndexKey, Table: e.table}); err != nil {
			return err
		}
		if read := key.Expression.Columns; len(read) == 1 && key.Expression.SQL == syntax.QuoteIdentifier(e.table.ColumnByID(read[0]).Name) {
			key.Column, key.Expression = read[0], nil // a cast to the column's own type
		}
	} else if c := e.table.Column(name); c != nil {
		key.Column, keyType = c.ID, c.Type
	} else {
		return sqlerr.New(sqlerr.UndefinedColumn, `column "%s" does not exist`, name)
	}

	if err := checkIndexable(keyType); err != nil {
		return err
	}
	if key.OperatorClass, err = operatorClass(element, keyType); err != nil {
		return err
	}
	if key.Collation, err = collationName(collation, keyType); err != nil {
		return err
	}
	if key.Collation != "" && (key.Collation == bind.CaseInsensitive) != keyType.CaseInsensitive {
		return sqlerr.Unsupported("an index key whose collation treats case differently from its column's")
	}
	key.Name = distinctName(name, keyNames(index))
	index.Keys = append(index.Keys, key)
	return nil
}

func keyNames(index *catalog.Index) []string {
	var names []string
	for _, key := range index.Keys {
		names = append(names, key.Name)
	}
	return names
}

func checkIndexable(t *types.Type) error {
	if t.Comparable() {
		return nil
	}
	return sqlerr.New(sqlerr.UndefinedObject, `data type %s has no default operator class for access method "btree"`, t).
		WithHint("You must specify an operator class for the index or define a default operator class for the data type.")
}

// operatorClass returns a key's operator class, or "" for the default one. The
// pattern classes order bytewise, which the default does here too.
func operatorClass(element *ast.IndexElem, t *types.Type) (string, error) {
	if len(element.Opclass) == 0 {
		return "", nil
	}
	names := syntax.Names(element.Opclass)
	name := names[len(names)-1]
	typeName, isPattern := strings.CutSuffix(strings.TrimSuffix(name, "_ops"), "_pattern")
	accepted := types.ByName(strings.TrimSuffix(typeName, "_minmax"))
	switch {
	case name == "array_ops" && t.IsArray(), name == "enum_ops" && t.Family == types.FamilyEnum:
	case accepted == nil || !strings.HasSuffix(name, "_ops") || isPattern && accepted.Category != types.CategoryString:
		return "", sqlerr.New(sqlerr.UndefinedObject, `operator class "%s" does not exist for access method "btree"`, name)
	case accepted.Category != t.Category:
		return "", sqlerr.New(sqlerr.DatatypeMismatch, `operator class "%s" does not accept data type %s`, name, t)
	case isPattern:
		return name, nil
	}
	return "", nil
}

// installIndex names an index if need be, adds it to the table, and fills it.
func (e *editor) installIndex(index *catalog.Index) (err error) {
	if len(index.Keys)+len(index.Include) > maxIndexColumns {
		return sqlerr.New(sqlerr.TooManyColumns, "cannot use more than %d columns in an index", maxIndexColumns)
	}
	if err := e.checkMayCreate(e.table); err != nil {
		return err
	}
	if index.Name == "" {
		if index.Name, err = e.indexName(index); err != nil {
			return err
		}
	} else if e.table.Index(index.Name) != nil {
		return errRelationExists(index.Name)
	}
	if index.Constraint == catalog.PrimaryKeyConstraint && !index.Deferrable {
		return e.rewrite(nil, func() error {
			e.keyBy(index)
			return nil
		})
	}
	index.Storage = e.newID()
	e.table.Indexes = append(e.table.Indexes, index)
	if e.fresh {
		return nil
	}
	if err := e.save(); err != nil {
		return err
	}
	return e.backfill(index)
}

// keyBy puts a primary key in the place of the hidden row id.
func (e *editor) keyBy(index *catalog.Index) {
	index.Storage = e.table.Primary().Storage
	e.table.Indexes[0] = index
	e.table.Columns = e.table.Visible()
}

func (e *editor) indexName(index *catalog.Index) (string, error) {
	columns := slices.Concat(keyNames(index), e.table.ColumnNames(index.Include))
	among := nameSpaces{relations: true, constraints: index.Constraint != catalog.NoConstraint}
	switch index.Constraint {
	case catalog.PrimaryKeyConstraint:
		return e.chooseName(e.table, nil, "pkey", among)
	case catalog.UniqueConstraint:
		return e.chooseName(e.table, columns, "key", among)
	}
	return e.chooseName(e.table, columns, "idx", among)
}
