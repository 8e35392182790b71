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

func (r *runner) checkCreatesDatabases(verb string) error {
	me, err := r.current(r.catalog.Role())
	if err == nil && !me.Superuser && !me.CreateDB {
		return denied("permission denied to %s database", verb)
	}
	return err
}

func (r *runner) createDatabase(s *ast.CreatedbStmt) (err error) {
	if err := r.checkCreatesDatabases("create"); err != nil {
		return err
	}
	owner := r.catalog.Role()
	for _, node := range s.Options {
		option := node.GetDefElem()
		value := optionText(option)
		switch {
		case option.Arg == nil: // DEFAULT
		case option.Defname == "owner":
			if owner, err = r.assumedRole(&ast.RoleSpec{Roletype: ast.RoleSpecType_ROLESPEC_CSTRING, Rolename: value}); err != nil {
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
	return r.catalog.CreateDatabase(r.ctx, &catalog.Database{Header: catalog.Header{ID: id, Name: s.Dbname, Owner: owner.ID}})
}

// database finds a database that the current role owns.
func (r *runner) database(name string) (*catalog.Database, error) {
	database, err := r.catalog.LookupDatabase(r.ctx, name)
	switch {
	case err != nil:
		return nil, err
	case database == nil:
		return nil, sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, name)
	}
	return database, r.catalog.CheckOwner(r.ctx, database)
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
	if err := r.checkCreatesDatabases("rename"); err != nil {
		return err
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

// createExtension lets pass only what changes nothing in PostgreSQL either, where
// each database begins with plpgsql. Dumps of a schema often start with it.
func (r *runner) createExtension(s *ast.CreateExtensionStmt) error {
	if s.Extname != "plpgsql" || !s.IfNotExists {
		return sqlerr.Unsupported(`the extension "%s"`, s.Extname)
	}
	r.notice(sqlerr.New(sqlerr.SuccessfulCompletion, `extension "plpgsql" is not supported, skipping`))
	return nil
}
