package pgcatalog

import (
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/deparse"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func style(pretty bool) deparse.Style { return pick(pretty, deparse.Pretty, deparse.Plain) }

// expression prints stored SQL, which may be a list, over a table or none.
func (r *reader) expression(sql string, t *catalog.Table, pretty bool) string {
	statement, err := syntax.ParseOne("VALUES (" + sql + "\n)")
	if !r.ok(err) {
		return ""
	}
	var printed []string
	for _, values := range statement.Tree.GetSelectStmt().GetValuesLists() {
		for _, node := range values.GetList().GetItems() {
			bound, err := bind.Expression(r.ctx, r.binding(), &syntax.Statement{Tree: node}, bind.Site{Kind: bind.IndexKey, Table: t})
			printed = append(printed, r.print(bound, err, pretty))
		}
	}
	return strings.Join(printed, ", ")
}

func (r *reader) print(bound *bind.Expr, err error, pretty bool) string {
	if !r.ok(err) {
		return ""
	}
	printed, err := deparse.Expr(r.ctx, r.binding(), bound, style(pretty))
	r.ok(err)
	return printed
}

func (r *reader) checkCondition(owner catalog.Object, check *catalog.Check, pretty bool) string {
	site := bind.Site{Kind: bind.Check}
	if domain, ok := owner.(*catalog.Type); ok {
		site.Value = domain.Domain.Base
	} else {
		site.Table = owner.(*catalog.Table)
	}
	bound, err := bind.Stored(r.ctx, r.binding(), check.SQL, site)
	return r.print(bound, err, pretty)
}

// viewDefinition returns NULL for a relation that has no query.
func (r *reader) viewDefinition(view *catalog.Table, pretty bool) types.Datum {
	if view == nil || view.View == nil {
		return types.Null
	}
	bound, err := bind.StoredView(r.ctx, r.binding(), view)
	if !r.ok(err) {
		return types.Null
	}
	printed, err := deparse.Query(r.ctx, r.binding(), bound, style(pretty))
	r.ok(err)
	return text(strings.TrimSuffix(printed, ";") + ";")
}

func columnList(t *catalog.Table, ids []catalog.ColumnID) string {
	return "(" + strings.Join(mapped(t.ColumnNames(ids), syntax.QuoteIdentifier), ", ") + ")"
}

// clause returns its words, with a space before them, only if the condition holds.
func clause(condition bool, words string) string { return pick(condition, " "+words, "") }

func (r *reader) constraintDefinition(owner catalog.Object, c catalog.Constraint, pretty bool) string {
	var definition string
	t, _ := owner.(*catalog.Table)
	switch index := c.Index; {
	case c.Check != nil:
		definition = "CHECK (" + r.checkCondition(owner, c.Check, pretty) + ")" + clause(c.Check.NoInherit, "NO INHERIT")
	case c.ForeignKey != nil:
		definition = r.foreignKeyDefinition(t, c.ForeignKey)
	default:
		definition = pick(index.Constraint == catalog.PrimaryKeyConstraint, "PRIMARY KEY", "UNIQUE") +
			clause(index.NullsNotDistinct, "NULLS NOT DISTINCT") + " " + columnList(t, index.KeyColumns()) +
			clause(len(index.Include) > 0, "INCLUDE "+columnList(t, index.Include))
	}
	return definition + clause(c.Deferral().Deferrable, "DEFERRABLE") + clause(c.Deferral().InitiallyDeferred, "INITIALLY DEFERRED") +
		clause(!isValidated(c), "NOT VALID")
}

func (r *reader) foreignKeyDefinition(t *catalog.Table, key *catalog.ForeignKey) string {
	parent := r.table(key.Parent)
	if parent == nil {
		return ""
	}
	return "FOREIGN KEY " + columnList(t, key.Columns) + " REFERENCES " + r.nameOf(parent.ID, false).SQL() + columnList(parent, key.ParentColumns) +
		clause(key.MatchFull, "MATCH FULL") +
		clause(key.OnUpdate != catalog.NoAction, "ON UPDATE "+key.OnUpdate.String()) +
		clause(key.OnDelete != catalog.NoAction, "ON DELETE "+key.OnDelete.String()) +
		clause(len(key.OnDeleteColumns) > 0, columnList(t, key.OnDeleteColumns))
}

func (r *reader) indexDefinition(t *catalog.Table, index *catalog.Index, pretty bool) string {
	keys := mapped(index.Keys, func(key catalog.IndexKey) string {
		return r.keyDefinition(t, key, pretty) +
			clause(key.Collation != "", "COLLATE "+syntax.QuoteIdentifier(key.Collation)) +
			clause(key.OperatorClass != "", key.OperatorClass) +
			clause(key.Descending, "DESC") +
			clause(key.Descending != key.NullsFirst, pick(key.NullsFirst, "NULLS FIRST", "NULLS LAST"))
	})
	options := mapped(index.Options, func(option string) string {
		name, value, _ := strings.Cut(option, "=")
		return name + "=" + pick(syntax.QuoteIdentifier(value) == value, value, syntax.QuoteLiteral(value))
	})
	definition := fmt.Sprintf("CREATE%s INDEX %s ON %s USING %s (%s)", clause(index.Unique, "UNIQUE"),
		syntax.QuoteIdentifier(index.Name), r.nameOf(t.ID, !pretty).SQL(), methodName(index), strings.Join(keys, ", ")) +
		clause(len(index.Include) > 0, "INCLUDE "+columnList(t, index.Include)) +
		clause(index.NullsNotDistinct, "NULLS NOT DISTINCT") +
		clause(len(options) > 0, "WITH ("+strings.Join(options, ", ")+")")
	if index.Predicate != nil {
		definition += " WHERE " + r.expression(index.Predicate.SQL, t, pretty)
	}
	return definition
}

// keyDefinition prints a key's column or expression.
func (r *reader) keyDefinition(t *catalog.Table, key catalog.IndexKey, pretty bool) string {
	if key.Expression == nil {
		return syntax.QuoteIdentifier(t.ColumnByID(key.Column).Name)
	}
	bound, err := bind.Stored(r.ctx, r.binding(), key.Expression.SQL, bind.Site{Kind: bind.IndexKey, Table: t})
	if !r.ok(err) {
		return ""
	}
	printed, err := deparse.IndexKey(r.ctx, r.binding(), bound, style(pretty))
	r.ok(err)
	return printed
}

// indexColumnDefinition prints the key or included column with a number, from 1.
func (r *reader) indexColumnDefinition(t *catalog.Table, index *catalog.Index, number int, pretty bool) string {
	switch i := number - 1; {
	case i >= 0 && i < len(index.Keys):
		return r.keyDefinition(t, index.Keys[i], pretty)
	case i >= 0 && i < len(index.Keys)+len(index.Include):
		return syntax.QuoteIdentifier(t.ColumnByID(index.Include[i-len(index.Keys)]).Name)
	}
	return ""
}

// formatType is format_type. A NULL modifier differs from "none" only for the
// types whose bare name would mean a length of one.
func (r *reader) formatType(id uint32, modifier types.Datum) string {
	t := r.typeByOID(id)
	if t == nil {
		return pick(id == 0, "-", "???")
	}
	if user := catalog.UserTypeID(t); user != 0 {
		return r.nameOf(user, false).SQL() + pick(uint32(user) != id, "[]", "")
	}
	if modifier.IsNull() {
		return t.String()
	}
	return t.WithMod(max(int32(modifier.Int()), types.NoMod)).SQL()
}
