package ddl

import (
	"slices"
	"strconv"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// The bits of LIKE's INCLUDING clauses, as the grammar sets them.
const (
	likeComments = 1 << iota
	_
	likeConstraints
	likeDefaults
	likeGenerated
	likeIdentity
	likeIndexes
)

// likeness copies parts of one table into a new one.
type likeness struct {
	*editor
	source    *catalog.Table
	including uint32
	// columns maps the source's columns to their copies.
	columns map[catalog.ColumnID]catalog.ColumnID
}

func (e *editor) declareLike(clause *ast.TableLikeClause) ([]step, error) {
	name, err := e.relationName(clause.Relation)
	if err != nil {
		return nil, err
	}
	source, err := e.catalog.Table(e.ctx, name)
	if err != nil {
		return nil, err
	}
	if err := e.catalog.Require(e.ctx, source, nil, catalog.Select); err != nil {
		return nil, err
	}
	l := &likeness{e, source, clause.Options, map[catalog.ColumnID]catalog.ColumnID{}}
	for _, original := range source.Visible() {
		c := &catalog.Column{
			Name: original.Name, Type: original.Type, NotNull: original.NotNull, Collation: original.Collation,
			DeclaredType: original.DeclaredType, Comment: l.comment(original.Comment),
		}
		if err := appendColumn(e.table, c); err != nil {
			return nil, err
		}
		l.columns[original.ID] = c.ID
	}
	return []step{
		{valuePhase, func() error { return each(source.Visible(), l.copyValue) }},
		{checkPhase, func() error { return each(source.Checks, l.copyCheck) }},
		{primaryKeyPhase, func() error { return each(source.Indexes, l.copyIndex) }},
	}, nil
}

func (l *likeness) includes(bit uint32) bool { return l.including&bit != 0 }

func (l *likeness) comment(original string) string {
	if l.includes(likeComments) {
		return original
	}
	return ""
}

func (l *likeness) columnIDs(originals []catalog.ColumnID) []catalog.ColumnID {
	var ids []catalog.ColumnID
	for _, id := range originals {
		ids = append(ids, l.columns[id])
	}
	return ids
}

// expression keeps the SQL, as the copied columns have the same names.
func (l *likeness) expression(original *catalog.Expression) *catalog.Expression {
	if original == nil {
		return nil
	}
	return &catalog.Expression{SQL: original.SQL, Columns: l.columnIDs(original.Columns), Uses: original.Uses}
}

func (l *likeness) copyValue(original *catalog.Column) error {
	c := l.table.ColumnByID(l.columns[original.ID])
	switch {
	case original.Identity != catalog.NotIdentity:
		if l.includes(likeIdentity) {
			return l.copyIdentity(original, c)
		}
	case original.Generated != nil && l.includes(likeGenerated):
		c.Generated, c.DefaultID = l.expression(original.Generated), l.newID()
	case original.Default != nil && l.includes(likeDefaults):
		c.Default, c.DefaultID = l.expression(original.Default), l.newID()
	}
	if l.includes(likeDefaults) {
		c.OnUpdate = l.expression(original.OnUpdate)
	}
	return nil
}

func (l *likeness) copyIdentity(original, c *catalog.Column) error {
	sequence, err := l.catalog.TableByID(l.ctx, original.Sequences[0])
	if err != nil {
		return err
	}
	s := sequence.Sequence
	var options []*ast.Node
	for name, value := range map[string]string{
		"start": formatInt(s.Start), "increment": formatInt(s.Increment), "minvalue": formatInt(s.Min),
		"maxvalue": formatInt(s.Max), "cache": formatInt(s.Cache), "cycle": strconv.FormatBool(s.Cycle),
	} {
		options = append(options, &ast.Node{Node: &ast.Node_DefElem{DefElem: &ast.DefElem{Defname: name, Arg: stringNodes(value)[0]}}})
	}
	c.Identity, c.AutoIncrement = original.Identity, original.AutoIncrement
	return l.addOwnedSequence(c, options)
}

func formatInt(n int64) string { return strconv.FormatInt(n, 10) }

func (l *likeness) copyCheck(original *catalog.Check) error {
	if !l.includes(likeConstraints) {
		return nil
	}
	if err := checkConstraintName(l.table, original.Name); err != nil {
		return err
	}
	l.table.Checks = append(l.table.Checks, &catalog.Check{
		ID: l.newID(), Name: original.Name, Expression: *l.expression(&original.Expression),
		NoInherit: original.NoInherit, Comment: l.comment(original.Comment),
	})
	return nil
}

func (l *likeness) copyIndex(original *catalog.Index) error {
	if !l.includes(likeIndexes) || original.Hidden {
		return nil
	}
	index := *original
	index.ID, index.Name = l.newID(), ""
	index.Comment, index.ConstraintComment = l.comment(index.Comment), l.comment(index.ConstraintComment)
	index.Include, index.Predicate = l.columnIDs(index.Include), l.expression(index.Predicate)
	index.Keys = slices.Clone(index.Keys)
	for i := range index.Keys {
		key := &index.Keys[i]
		key.Column, key.Expression = l.columns[key.Column], l.expression(key.Expression)
	}
	if index.Constraint != catalog.NoConstraint {
		index.ConstraintID = l.newID()
	}
	if index.Constraint == catalog.PrimaryKeyConstraint && l.table.PrimaryKey() != nil {
		return l.secondPrimaryKey()
	}
	return l.installIndex(&index)
}
