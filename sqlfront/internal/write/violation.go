package write

import (
	"context"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxShownBytes is how much of each value of a failing row an error shows.
const maxShownBytes = 64

func violation(code sqlerr.Code, t *catalog.Table, constraint, message string) *sqlerr.Error {
	return &sqlerr.Error{Code: code, Message: message, Table: t.Name, Constraint: constraint}
}

func quoted(name string) string { return `"` + name + `"` }

func notNullViolation(t *catalog.Table, column *catalog.Column) *sqlerr.Error {
	err := violation(sqlerr.NotNullViolation, t, "",
		"null value in column "+quoted(column.Name)+" of relation "+quoted(t.Name)+" violates not-null constraint")
	err.Column = column.Name
	return err
}

func checkViolation(t *catalog.Table, name string) *sqlerr.Error {
	return violation(sqlerr.CheckViolation, t, name,
		"new row for relation "+quoted(t.Name)+" violates check constraint "+quoted(name))
}

func duplicateKey(t *catalog.Table, index *catalog.Index, key string) *sqlerr.Error {
	return violation(sqlerr.UniqueViolation, t, index.Name,
		"duplicate key value violates unique constraint "+quoted(index.Name)).WithDetail("Key %s already exists.", key)
}

func childViolation(child *catalog.Table, key *catalog.ForeignKey) *sqlerr.Error {
	return violation(sqlerr.ForeignKeyViolation, child, key.Name,
		"insert or update on table "+quoted(child.Name)+" violates foreign key constraint "+quoted(key.Name))
}

func parentViolation(parent, child *catalog.Table, key *catalog.ForeignKey) *sqlerr.Error {
	return violation(sqlerr.ForeignKeyViolation, child, key.Name, "update or delete on table "+quoted(parent.Name)+
		" violates foreign key constraint "+quoted(key.Name)+" on table "+quoted(child.Name))
}

func (t *target) uniqueViolation(x *index, values []types.Datum) error {
	return t.located(duplicateKey(t.table, x.Index.Index, formatKey(&t.run.Functions.Env, x.names, x.Types, values)))
}

// withRow shows the row in the registers in a violation.
func (t *target) withRow(err *sqlerr.Error) error {
	shown := make([]string, len(t.table.Visible()))
	for i := range shown {
		shown[i] = t.table.Columns[i].Type.Format(&t.run.Functions.Env, *t.row[i])
		if len(shown[i]) > maxShownBytes {
			shown[i] = strings.ToValidUTF8(shown[i][:maxShownBytes], "") + "..."
		}
	}
	return t.located(err.WithDetail("Failing row contains (%s).", strings.Join(shown, ", ")))
}

func (t *target) located(err *sqlerr.Error) error {
	return withNamespace(t.run.Context(), sessionOf(t.run), t.table, err)
}

// withNamespace names the table's namespace in a violation, if it can be had.
func withNamespace(ctx context.Context, session Session, t *catalog.Table, err *sqlerr.Error) error {
	if namespace, failure := session.Resolver().NamespaceByID(ctx, t.Parent); failure == nil && namespace != nil {
		err.Schema = namespace.Name
	}
	return err
}

// formatKey prints a key as in (a, b)=(1, 2).
func formatKey(env *types.Env, names []string, keyTypes []*types.Type, values []types.Datum) string {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = keyTypes[i].Format(env, value)
	}
	return "(" + strings.Join(names, ", ") + ")=(" + strings.Join(shown, ", ") + ")"
}

func (t *target) cannotIndex(x *index, values []types.Datum) error {
	return t.located(violation(sqlerr.UniqueViolation, t.table, x.Name, "could not create unique index "+quoted(x.Name)).
		WithDetail("Key %s is duplicated.", formatKey(&t.run.Functions.Env, x.names, x.Types, values)))
}
