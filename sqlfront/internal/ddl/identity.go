package ddl

import (
	"fmt"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// addOwnedSequence creates the sequence of a serial or identity column, and
// makes its nextval the default.
func (e *editor) addOwnedSequence(c *catalog.Column, options []*ast.Node) error {
	if err := e.checkMayCreate(e.table); err != nil {
		return err
	}
	name, options, err := e.ownedSequenceName(c, options)
	if err != nil {
		return err
	}
	sequence := &catalog.Table{
		Header:    catalog.Header{ID: e.newID(), Parent: e.table.Parent, Name: name, Owner: e.table.Owner},
		Kind:      catalog.KindSequence,
		Temporary: e.table.Temporary,
		Unlogged:  e.table.Unlogged,
	}
	if err := e.defineSequence(sequence, sequenceBits(c.Type), options); err != nil {
		return err
	}
	sequence.Sequence.OwnerTable, sequence.Sequence.OwnerColumn = e.table.ID, c.ID
	if err := e.put(sequence); err != nil {
		return err
	}
	c.Sequences = slices.Insert(c.Sequences, 0, sequence.ID)

	qualified, err := e.qualified(sequence.ID)
	if err != nil {
		return err
	}
	call, err := syntax.ParseExpr(fmt.Sprintf("pg_catalog.nextval(%s::pg_catalog.regclass)", syntax.QuoteLiteral(qualified)))
	if err != nil {
		return err
	}
	return e.setDefault(c, call)
}

// ownedSequenceName returns the name that the options give, or a generated one,
// and the other options.
func (e *editor) ownedSequenceName(c *catalog.Column, options []*ast.Node) (string, []*ast.Node, error) {
	for i, node := range options {
		if option := node.GetDefElem(); option.Defname == "sequence_name" {
			parts := nameParts(option.Arg)
			return parts[len(parts)-1], slices.Concat(options[:i], options[i+1:]), nil
		}
	}
	name, err := e.chooseName(e.table, []string{c.Name}, "seq", nameSpaces{relations: true})
	return name, options, err
}

func identityKind(when string) catalog.Identity {
	if when == "a" {
		return catalog.IdentityAlways
	}
	return catalog.IdentityByDefault
}

func (e *editor) columnState(c *catalog.Column, code sqlerr.Code, state string) *sqlerr.Error {
	return sqlerr.New(code, `column "%s" of relation "%s" %s`, c.Name, e.table.Name, state)
}

func (e *editor) addIdentity(c *catalog.Column, clause *ast.Constraint) error {
	switch {
	case sequenceBits(c.Type) == 0:
		return errIdentityType()
	case !c.NotNull:
		return e.columnState(c, sqlerr.ObjectNotInPrerequisiteState, "must be declared NOT NULL before identity can be added")
	case c.Identity != catalog.NotIdentity:
		return e.columnState(c, sqlerr.ObjectNotInPrerequisiteState, "is already an identity column")
	case c.Default != nil || c.Generated != nil:
		return e.columnState(c, sqlerr.ObjectNotInPrerequisiteState, "already has a default value")
	}
	c.Identity = identityKind(clause.GeneratedWhen)
	return e.addOwnedSequence(c, clause.Options)
}

func errIdentityType() error {
	return sqlerr.New(sqlerr.InvalidParameterValue, "identity column type must be smallint, integer, or bigint")
}

func (e *editor) notIdentity(c *catalog.Column) error {
	return e.columnState(c, sqlerr.ObjectNotInPrerequisiteState, "is not an identity column")
}

func (e *editor) setIdentity(c *catalog.Column, options []*ast.Node) error {
	if c.Identity == catalog.NotIdentity {
		return e.notIdentity(c)
	}
	var sequenceOptions []*ast.Node
	for _, node := range options {
		if option := node.GetDefElem(); option.Defname == "generated" {
			c.Identity = identityKind(string(option.Arg.GetInteger().GetIval()))
		} else {
			sequenceOptions = append(sequenceOptions, node)
		}
	}
	return change(e.runner, c.Sequences[0], func(sequence *catalog.Table) error {
		return e.redefineSequence(sequence, 0, sequenceOptions)
	})
}

func (e *editor) dropIdentity(c *catalog.Column, ifExists bool) error {
	switch {
	case c.Identity != catalog.NotIdentity:
	case ifExists:
		e.notice(e.columnState(c, sqlerr.SuccessfulCompletion, "is not an identity column, skipping"))
		return nil
	default:
		return e.notIdentity(c)
	}
	c.Identity, c.AutoIncrement, c.Default, c.DefaultID = catalog.NotIdentity, false, nil, 0
	sequence := c.Sequences[0]
	return e.elsewhere(func() error {
		d := e.newDropper()
		return d.finish(d.dropObject(sequence), false, nil)
	})
}

// makeAutoIncrement makes a column an identity that goes on from its highest value.
func (e *editor) makeAutoIncrement(c *catalog.Column) error {
	c.AutoIncrement, c.NotNull = true, true
	if c.Identity != catalog.NotIdentity {
		return nil
	}
	c.Identity = catalog.IdentityByDefault
	if err := e.addOwnedSequence(c, nil); err != nil || e.fresh {
		return err
	}
	highest, err := e.selectFirst("max("+syntax.QuoteIdentifier(c.Name)+")::bigint", "true")
	if err != nil || highest.values[0].Int() < 1 {
		return err
	}
	return e.catalog.SetValue(e.ctx, uint32(c.Sequences[0]), highest.values[0].Int(), true)
}

// sequenceBits returns the width of a type that a sequence may have, or 0.
func sequenceBits(t *types.Type) int {
	if t.Family != types.FamilyInt || t.Base != nil {
		return 0
	}
	return 8 * int(t.Length)
}
