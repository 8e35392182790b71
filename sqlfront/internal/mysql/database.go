package mysql

import (
	"cmp"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

func (d *definer) createDatabase(n *tidb.CreateDatabaseStmt) {
	checkName("database", n.Name.O)
	if n.IfNotExists && must(d.resolver().LookupNamespace(d.ctx, n.Name.O)) != nil {
		return
	}
	d.run(&ast.Node{Node: &ast.Node_CreateSchemaStmt{CreateSchemaStmt: &ast.CreateSchemaStmt{Schemaname: n.Name.O}}})
	d.alterDatabase(n.Name.O, n.Options)
}

// alterDatabase takes "" for the current one.
func (d *definer) alterDatabase(name string, options []*tidb.DatabaseOption) {
	for _, option := range options {
		switch {
		case option.Tp == tidb.DatabaseOptionCollate:
			d.collation = option.Value
		case option.Tp == tidb.DatabaseOptionCharset:
			d.collation = cmp.Or(d.collation, charsetCollation(option.Value))
		case option.Tp != tidb.DatabaseOptionEncryption || !strings.EqualFold(option.Value, "N"):
			refuse("an option of a database other than its character set and collation")
		}
	}
	if d.collation != "" {
		namespace := must(d.resolver().CreationNamespace(d.ctx, name, false))
		check(d.resolver().CheckOwner(d.ctx, namespace))
		change(d, namespace.ID, func(namespace *catalog.Namespace) { namespace.Collation = storedCollation(d.collation) })
	}
}
