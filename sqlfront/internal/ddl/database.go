package ddl

import (
	"slices"
	"strings"
	"time"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// A client's goodbye reaches the server a little after the client has gone on,
// so DROP DATABASE gives the other sessions some time to end.
const (
	departureWait = 5 * time.Second
	departurePoll = 10 * time.Millisecond
)

// databaseOptions lists what each option of CREATE DATABASE may be, in lower case.
var databaseOptions = map[string][]string{
	"encoding":          {"utf8", "utf-8", "unicode", "6"},
	"locale":            {"c", "posix", "c.utf8", "c.utf-8"},
	"lc_collate":        {"c", "posix", "c.utf8", "c.utf-8"},
	"lc_ctype":          {"c", "posix", "c.utf8", "c.utf-8"},
	"locale_provider":   {"libc"},
	"template":          {"template0", "template1"},
	"tablespace":        {"pg_default"},
	"connection_limit":  {"-1"},
	"allow_connections": {"true"},
	"is_template":       {"false"},
}

func (r *runner) createDatabase(s *ast.CreatedbStmt) error {
	for _, node := range s.Options {
		option := node.GetDefElem()
		value := optionText(option)
		switch {
		case option.Arg == nil: // DEFAULT
		case option.Defname == "owner":
			if err := r.checkRole(value); err != nil {
				return err
			}
		case !slices.Contains(databaseOptions[option.Defname], strings.ToLower(value)):
			return sqlerr.Unsupported("CREATE DATABASE with %s %s", strings.ToUpper(option.Defname), value)
		}
	}
	id, err := r.catalog.NewID(r.ctx)
	if err != nil {
		return err
	}
	return r.catalog.CreateDatabase(r.ctx, &catalog.Database{Header: catalog.Header{ID: id, Name: s.Dbname}})
}

func (r *runner) database(name string) (*catalog.Database, error) {
	database, err := r.catalog.LookupDatabase(r.ctx, name)
	if database == nil && err == nil {
		err = sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, name)
	}
	return database, err
}

// dropDatabase leaves any session that is still in the database, on another
// node or under FORCE, with no objects and no way to create one.
func (r *runner) dropDatabase(s *ast.DropdbStmt) error {
	database, err := r.database(s.Dbname)
	if err != nil {
		return r.skipping(s.MissingOk, err)
	}
	if database.ID == r.catalog.Database().ID {
		return sqlerr.New(sqlerr.ObjectInUse, "cannot drop the currently open database")
	}
	if force := len(s.Options) > 0; !force {
		if err := r.awaitDeparture(database); err != nil {
			return err
		}
	}
	if database, err = edit[*catalog.Database](r, database.ID); err != nil {
		return err
	}
	return r.catalog.DeleteAll(r.ctx, database)
}

func (r *runner) renameDatabase(s *ast.RenameStmt) error {
	database, err := r.database(s.Subname)
	if err != nil {
		return err
	}
	if database.ID == r.catalog.Database().ID {
		return sqlerr.New(sqlerr.FeatureNotSupported, "current database cannot be renamed")
	}
	if err := r.awaitDeparture(database); err != nil {
		return err
	}
	return change(r, database.ID, func(database *catalog.Database) error {
		database.Name = s.Newname
		return nil
	})
}

func (r *runner) awaitDeparture(database *catalog.Database) error {
	for deadline := time.Now().Add(departureWait); r.catalog.Catalog().Sessions(database.ID) > 0; {
		if time.Now().After(deadline) {
			return sqlerr.New(sqlerr.ObjectInUse, `database "%s" is being accessed by other users`, database.Name)
		}
		select {
		case <-r.ctx.Done():
			return r.ctx.Err()
		case <-time.After(departurePoll):
		}
	}
	return nil
}

func (r *runner) createNamespace(s *ast.CreateSchemaStmt) error {
	name := s.Schemaname
	if name == "" {
		if name = s.Authrole.GetRolename(); name == "" {
			name = r.catalog.User()
		}
	}
	if err := r.checkRole(s.Authrole.GetRolename()); err != nil {
		return err
	}
	if err := r.checkNamespaceName(name); err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	database := r.catalog.Database()
	if current, err := r.catalog.Object(r.ctx, database.ID); err != nil {
		return err
	} else if current == nil {
		return sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, database.Name)
	}
	if err := r.put(&catalog.Namespace{Header: catalog.Header{ID: r.newID(), Parent: database.ID, Name: name}}); err != nil {
		return err
	}
	if err := r.announceNamespace(name); err != nil {
		return err
	}
	return r.createElements(name, s.SchemaElts)
}

func (r *runner) checkNamespaceName(name string) error {
	if strings.HasPrefix(name, "pg_") {
		return sqlerr.New(sqlerr.ReservedName, `unacceptable schema name "%s"`, name).
			WithDetail(`The prefix "pg_" is reserved for system schemas.`)
	}
	existing, err := r.catalog.LookupNamespace(r.ctx, name)
	if existing != nil {
		return sqlerr.New(sqlerr.DuplicateSchema, `schema "%s" already exists`, name)
	}
	return err
}

// createElements runs the statements within a CREATE SCHEMA, with the new
// namespace first on the search path.
func (r *runner) createElements(namespace string, elements []*ast.Node) error {
	defer r.catalog.PrependSearchPath(namespace)()
	return each(elements, func(element *ast.Node) error {
		command := commandOf(element)
		if command.run == nil {
			return sqlerr.Unsupported("GRANT or CREATE TRIGGER within CREATE SCHEMA")
		}
		return command.run(r)
	})
}

// announceNamespace raises every version in the database if the new namespace
// is one that "$user" can mean, as caches take its absence on trust.
func (r *runner) announceNamespace(name string) error {
	if r.checkRole(name) != nil {
		return nil
	}
	namespaces, err := r.catalog.Namespaces(r.ctx)
	if err != nil {
		return err
	}
	return each(namespaces, func(namespace *catalog.Namespace) error {
		if namespace.ID < catalog.FirstUserID || namespace.Temporary {
			return nil
		}
		contents, err := r.catalog.Contents(r.ctx, namespace)
		if err != nil {
			return err
		}
		return each(contents, func(object catalog.Object) error { return r.catalog.Touch(r.ctx, object.Head().ID) })
	})
}

// namespace finds a namespace that DDL may change.
func (r *runner) namespace(name string) (*catalog.Namespace, error) {
	namespace, err := r.catalog.Namespace(r.ctx, name)
	if err == nil && (namespace.ID < catalog.FirstUserID || namespace.Temporary) {
		return nil, sqlerr.New(sqlerr.InsufficientPrivilege, `permission denied: "%s" is a system schema`, name)
	}
	return namespace, err
}
