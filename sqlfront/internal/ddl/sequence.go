package ddl

import (
	"cmp"
	"math"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) createSequence(s *ast.CreateSeqStmt) error {
	sequence, err := r.newRelation(s.Sequence, catalog.KindSequence, false)
	if err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	if err := r.defineSequence(sequence, 0, s.Options); err != nil {
		return err
	}
	return r.put(sequence)
}

func (r *runner) alterSequence(s *ast.AlterSeqStmt) error {
	sequence, err := r.relationOfKind(s.Sequence, ast.ObjectType_OBJECT_SEQUENCE)
	if err != nil {
		return r.skipping(s.MissingOk, err)
	}
	return change(r, sequence.ID, func(sequence *catalog.Table) error { return r.redefineSequence(sequence, 0, s.Options) })
}

// defineSequence fills in a new sequence. bits is its width unless the options say, or 0 for 64.
func (r *runner) defineSequence(sequence *catalog.Table, bits int, options []*ast.Node) error {
	sequence.AddColumn(&catalog.Column{Name: "last_value", Type: types.Int8, NotNull: true})
	sequence.AddColumn(&catalog.Column{Name: "log_cnt", Type: types.Int8, NotNull: true})
	sequence.AddColumn(&catalog.Column{Name: "is_called", Type: types.Bool, NotNull: true})
	sequence.Sequence = &catalog.Sequence{Bits: cmp.Or(bits, 64), Increment: 1, Cache: 1}
	return r.redefineSequence(sequence, 0, options)
}

// sequenceOptions are the options of one statement, by name.
type sequenceOptions map[string]*ast.DefElem

// number stores an option's value, if it has one, and otherwise fallback if the
// option is named without a value or reset is set.
func (o sequenceOptions) number(name string, into *int64, reset bool, fallback int64) (err error) {
	option, named := o[name]
	if option.GetArg() != nil {
		*into, err = optionNumber(option)
	} else if named || reset {
		*into = fallback
	}
	return err
}

// redefineSequence applies options, and unless bits is 0 a new width. A sequence
// without a counter is a new one.
func (r *runner) redefineSequence(sequence *catalog.Table, bits int, list []*ast.Node) error {
	options := sequenceOptions{}
	for _, node := range list {
		option := node.GetDefElem()
		if options[option.Defname] != nil {
			return r.at(option.Location, errRedundantOptions())
		}
		options[option.Defname] = option
	}
	if as := options["as"]; as != nil {
		t, _, err := r.columnType(as.Arg.GetTypeName(), nil)
		if err != nil {
			return err
		}
		if bits = sequenceBits(t); bits == 0 {
			return sqlerr.New(sqlerr.InvalidParameterValue, "sequence type must be smallint, integer, or bigint")
		}
	}
	s := sequence.Sequence
	if err := options.apply(s, cmp.Or(bits, s.Bits)); err != nil {
		return err
	}
	if err := checkSequence(s); err != nil {
		return err
	}
	if err := r.positionSequence(s, options); err != nil {
		return err
	}
	if owner := options["owned_by"]; owner != nil {
		return r.setOwner(sequence, nameParts(owner.Arg))
	}
	return nil
}

func typeBounds(bits int) (lowest, highest int64) {
	return math.MinInt64 >> (64 - bits), math.MaxInt64 >> (64 - bits)
}

func (o sequenceOptions) apply(s *catalog.Sequence, bits int) error {
	isNew := s.Counter == 0
	oldLowest, oldHighest := typeBounds(s.Bits)
	lowest, highest := typeBounds(bits)
	// A bound that was the old type's follows the type.
	if s.Bits = bits; s.Min == oldLowest {
		s.Min = lowest
	}
	if s.Max == oldHighest {
		s.Max = highest
	}
	if cycle := o["cycle"]; cycle != nil {
		s.Cycle = optionIsOn(cycle)
	}
	if err := cmp.Or(o.number("increment", &s.Increment, false, 1), o.number("cache", &s.Cache, false, 1)); err != nil {
		return err
	}
	if s.Increment > 0 {
		lowest = 1
	} else {
		highest = -1
	}
	if err := cmp.Or(o.number("minvalue", &s.Min, isNew, lowest), o.number("maxvalue", &s.Max, isNew, highest)); err != nil {
		return err
	}
	if s.Increment > 0 {
		return o.number("start", &s.Start, isNew, s.Min)
	}
	return o.number("start", &s.Start, isNew, s.Max)
}

func checkSequence(s *catalog.Sequence) error {
	invalid := func(format string, args ...any) error {
		return sqlerr.New(sqlerr.InvalidParameterValue, format, args...)
	}
	switch lowest, highest := typeBounds(s.Bits); {
	case s.Increment == 0:
		return invalid("INCREMENT must not be zero")
	case s.Max < lowest || s.Max > highest:
		return invalid("MAXVALUE (%d) is out of range for sequence data type %s", s.Max, s.Type())
	case s.Min < lowest || s.Min > highest:
		return invalid("MINVALUE (%d) is out of range for sequence data type %s", s.Min, s.Type())
	case s.Min >= s.Max:
		return invalid("MINVALUE (%d) must be less than MAXVALUE (%d)", s.Min, s.Max)
	case s.Cache <= 0:
		return invalid("CACHE (%d) must be greater than zero", s.Cache)
	}
	return checkWithinBounds(s, "START", s.Start)
}

func checkWithinBounds(s *catalog.Sequence, what string, value int64) error {
	switch {
	case value < s.Min:
		return sqlerr.New(sqlerr.InvalidParameterValue, "%s value (%d) cannot be less than MINVALUE (%d)", what, value, s.Min)
	case value > s.Max:
		return sqlerr.New(sqlerr.InvalidParameterValue, "%s value (%d) cannot be greater than MAXVALUE (%d)", what, value, s.Max)
	}
	return nil
}

// positionSequence starts or restarts a sequence, or else checks that its
// position is within its new bounds.
func (r *runner) positionSequence(s *catalog.Sequence, options sequenceOptions) error {
	if s.Counter != 0 && options["restart"] == nil {
		position, err := r.catalog.Catalog().Position(r.ctx, s)
		if err != nil {
			return err
		}
		return checkWithinBounds(s, "RESTART", position.Last)
	}
	s.Counter = r.newID()
	if err := options.number("restart", &s.First, true, s.Start); err != nil {
		return err
	}
	return checkWithinBounds(s, "RESTART", s.First)
}

// setOwner applies OWNED BY, whose name is a column's or NONE.
func (r *runner) setOwner(sequence *catalog.Table, name []string) error {
	s := sequence.Sequence
	if s.OwnerTable != 0 {
		err := change(r, s.OwnerTable, func(table *catalog.Table) error {
			c := table.ColumnByID(s.OwnerColumn)
			if c.IdentitySequence() == sequence.ID {
				return sqlerr.New(sqlerr.FeatureNotSupported, "cannot change ownership of identity sequence").
					WithDetail(`Sequence "%s" is linked to table "%s".`, sequence.Name, table.Name)
			}
			c.Sequences = remove(c.Sequences, sequence.ID)
			return nil
		})
		if s.OwnerTable, s.OwnerColumn = 0, 0; err != nil {
			return err
		}
	}
	if len(name) == 1 {
		if strings.EqualFold(name[0], "none") {
			return nil
		}
		return sqlerr.New(sqlerr.SyntaxError, "invalid OWNED BY option").WithHint("Specify OWNED BY table.column or OWNED BY NONE.")
	}
	owner, err := r.tableOfColumn(name)
	if err != nil {
		return err
	}
	if owner.Parent != sequence.Parent {
		return sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "sequence must be in same schema as table it is linked to")
	}
	if owner.Owner != sequence.Owner {
		return sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "sequence must have same owner as table it is linked to")
	}
	if owner.Kind != catalog.KindTable {
		return sqlerr.New(sqlerr.WrongObjectType, `sequence cannot be owned by relation "%s"`, owner.Name)
	}
	return change(r, owner.ID, func(table *catalog.Table) error {
		c, err := column(table, name[len(name)-1])
		if err == nil {
			c.Sequences = append(c.Sequences, sequence.ID)
			s.OwnerTable, s.OwnerColumn = table.ID, c.ID
		}
		return err
	})
}

// tableOfColumn finds the relation in a name whose last part is within it.
func (r *runner) tableOfColumn(parts []string) (*catalog.Table, error) {
	if len(parts) < 2 {
		return nil, sqlerr.New(sqlerr.SyntaxError, "column name must be qualified")
	}
	name, err := r.catalog.DottedName(parts[:len(parts)-1])
	if err != nil {
		return nil, err
	}
	table, index, err := r.relation(name, "relation")
	if index != nil {
		return nil, wrongKind(name.Object, ast.ObjectType_OBJECT_TABLE)
	}
	return table, err
}
