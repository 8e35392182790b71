package catalog

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Privilege is a set of privileges.
type Privilege uint16

// The privileges, in the order in which an ACL shows them.
const (
	Insert Privilege = 1 << iota
	Select
	Update
	Delete
	Truncate
	References
	Trigger
	Execute
	Usage
	Create
	Temporary
	Connect
)

const privilegeLetters = "arwdDxtXUCTc"

var privilegeNames = []string{
	"INSERT", "SELECT", "UPDATE", "DELETE", "TRUNCATE", "REFERENCES", "TRIGGER", "EXECUTE", "USAGE", "CREATE", "TEMPORARY", "CONNECT",
}

// ParsePrivilege returns the privilege of that name in any case, or 0.
func ParsePrivilege(name string) Privilege {
	if name = strings.ToUpper(name); name == "TEMP" {
		return Temporary
	}
	if i := slices.Index(privilegeNames, name); i >= 0 {
		return 1 << i
	}
	return 0
}

// Names lists the privileges in the set.
func (p Privilege) Names() (names []string) {
	for i, name := range privilegeNames {
		if p&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Letters spells the set as an ACL does, such as "arw".
func (p Privilege) Letters() string {
	var letters []byte
	for i := range privilegeLetters {
		if p&(1<<i) != 0 {
			letters = append(letters, privilegeLetters[i])
		}
	}
	return string(letters)
}

// ParseLetters is the inverse of Letters.
func ParseLetters(letters string) (p Privilege) {
	for i, letter := range privilegeLetters {
		if strings.ContainsRune(letters, letter) {
			p |= 1 << i
		}
	}
	return p
}

// Public is the grantee that stands for every role.
const Public ID = 0

// Grant is what one role may do with an object. The owner is always the grantor.
type Grant struct {
	Role       ID
	Privileges Privilege
}

// PrivilegesOf returns all the privileges that apply to an object, and those
// that everyone has at first.
func PrivilegesOf(object Object) (all, public Privilege) {
	switch o := object.(type) {
	case *Database:
		return Create | Temporary | Connect, Temporary | Connect
	case *Namespace:
		return Usage | Create, 0
	case *Table:
		if o.Kind == KindSequence {
			return Select | Update | Usage, 0
		}
		if o.Kind != KindComposite {
			return Insert | Select | Update | Delete | Truncate | References | Trigger, 0
		}
	}
	return Usage, Usage
}

// GrantsOf returns an object's grants, or the initial ones if none has been changed.
func GrantsOf(object Object) []Grant {
	head := object.Head()
	if head.Grants != nil {
		return head.Grants
	}
	all, public := PrivilegesOf(object)
	if public == 0 {
		return []Grant{{head.Owner, all}}
	}
	return []Grant{{Public, public}, {head.Owner, all}}
}

// Noun returns the word for an object's kind in messages.
func Noun(object Object) string {
	switch o := object.(type) {
	case *Database:
		return "database"
	case *Namespace:
		return "schema"
	case *Role:
		return "role"
	case *Table:
		if o.IsMaterialized() {
			return "materialized view"
		}
		return o.Kind.String()
	}
	return "type"
}

// Holds reports whether a role has any of some privileges on an object.
func (r *Resolver) Holds(ctx context.Context, role ID, object Object, wanted Privilege) (bool, error) {
	if role == PostgresRoleID || object.Head().ID == r.temporary {
		return true, nil
	}
	grants := GrantsOf(object)
	return r.actsAs(ctx, role, true, func(id ID) bool {
		return slices.ContainsFunc(grants, func(g Grant) bool { return (g.Role == id || g.Role == Public) && g.Privileges&wanted != 0 })
	})
}

// Check fails unless the current role has any of some privileges on an object.
func (r *Resolver) Check(ctx context.Context, object Object, wanted Privilege) error {
	return r.checkFor(ctx, r.role.ID, object, wanted)
}

func (r *Resolver) checkFor(ctx context.Context, role ID, object Object, wanted Privilege) error {
	if r.unchecked {
		return nil
	}
	if holds, err := r.Holds(ctx, role, object, wanted); holds || err != nil {
		return err
	}
	return sqlerr.New(sqlerr.InsufficientPrivilege, "permission denied for %s %s", Noun(object), object.Head().Name)
}

// CheckNamespace is Check for the namespace with that id.
func (r *Resolver) CheckNamespace(ctx context.Context, id ID, wanted Privilege) error {
	namespace, err := r.NamespaceByID(ctx, id)
	if err != nil {
		return err
	}
	return r.Check(ctx, namespace, wanted)
}

// CheckDatabase is Check for the session's database, which must still exist.
func (r *Resolver) CheckDatabase(ctx context.Context, wanted Privilege) error {
	database, err := r.direct.object(ctx, r.database.ID)
	if database == nil {
		return cmp.Or[error](err, sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, r.database.Name))
	}
	return r.Check(ctx, database, wanted)
}

// CheckOwner fails unless the current role has the privileges of an object's owner.
func (r *Resolver) CheckOwner(ctx context.Context, object Object) error {
	if owns, err := r.IsMember(ctx, r.role.ID, object.Head().Owner, true); owns || err != nil {
		return err
	}
	return sqlerr.New(sqlerr.InsufficientPrivilege, "must be owner of %s %s", Noun(object), object.Head().Name)
}

// requirement is a privilege that a plan needs.
type requirement struct {
	table *Table
	// view, if not nil, is the one whose query names the table.
	view   *Table
	wanted Privilege
}

// Require fails unless a statement may use a relation in some way: as the current
// role, or if the relation is named by a view's query, as that view's owner.
// Current checks it again for each session that runs the plan.
func (r *Resolver) Require(ctx context.Context, table, view *Table, wanted Privilege) error {
	needed := requirement{table, view, wanted}
	if r.recording != nil && !slices.Contains(r.recording.requirements, needed) {
		r.recording.requirements = append(r.recording.requirements, needed)
	}
	return r.meet(ctx, needed)
}

func (r *Resolver) meet(ctx context.Context, needed requirement) error {
	if needed.view != nil {
		return r.checkFor(ctx, needed.view.Owner, needed.table, needed.wanted)
	}
	if r.role.ID == PostgresRoleID {
		return nil
	}
	if err := r.CheckNamespace(ctx, needed.table.Parent, Usage); err != nil {
		return err
	}
	return r.Check(ctx, needed.table, needed.wanted)
}

// Unchecked runs work without checks of privileges. It is for SQL that the
// system writes to enforce a constraint, which must see every row.
func (r *Resolver) Unchecked(work func() error) error {
	outer := r.unchecked
	r.unchecked = true
	defer func() { r.unchecked = outer }()
	return work()
}

// SetReplica follows the setting session_replication_role.
func (r *Resolver) SetReplica(replica bool) { r.replica = replica }

// WaiveForeignKeys follows MySQL's foreign_key_checks, which no rollback resets.
func (r *Resolver) WaiveForeignKeys(waived bool) { r.keysWaived = waived }

// SkipsForeignKeys reports whether writes to a table neither check nor act on foreign
// keys. A session's wish counts only for a superuser, as the rows may be anyone's.
func (r *Resolver) SkipsForeignKeys(ctx context.Context, table *Table) (bool, error) {
	if table.TriggersDisabled || !r.replica && !r.keysWaived {
		return table.TriggersDisabled, nil
	}
	return r.IsSuperuser(ctx)
}
