package catalog

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Resolver is one session's view of the catalog. Between Begin and End it reads
// and writes through the session's transaction. One goroutine uses it at a time.
//
// It has two ways to read. The cached way takes descriptors from the cache and
// has the transaction expect their versions. The direct way reads their rows,
// as one would a table's. A transaction turns to the direct way for good once
// it changes the catalog or meets a stale version. Its own DDL is then visible
// to it, and a rollback to a savepoint undoes that like any other write.
type Resolver struct {
	*session
	// direct is the twin that always reads the direct way.
	direct *Resolver
}

type session struct {
	catalog  *Catalog
	database *Database
	// login is the role that logged in, and role the one whose privileges apply.
	login, role *Role
	borrowed    bool
	unchecked   bool
	path        []string
	// replica and keysWaived each ask that foreign keys not be enforced.
	replica, keysWaived bool
	// lockTimeout bounds DDL's waits for reservations; zero means no bound.
	lockTimeout time.Duration

	// temporary is the id of the session's temporary namespace, or 0. The
	// namespace itself is absent until a transaction that creates it commits.
	temporary ID
	// onCommit is set once a table has been given an ON COMMIT action.
	onCommit bool

	recent recent

	currentValues map[ID]int64
	lastSequence  ID

	transaction
}

type transaction struct {
	txn *acyclic.Txn
	// bypass is set once the transaction reads only the direct way.
	bypass bool
	// number is 0 until TransactionNumber is asked for it.
	number int64
	// misses counts the names that were read from the store.
	misses int
	// recording collects lookups during Bind.
	recording *Dependencies

	// private holds what was decoded after the first write, and so may be
	// uncommitted. It is nil before that.
	private      map[ID]*entry
	changedIDs   []ID
	changedNames []nameKey
	madeGarbage  bool
}

// Begin attaches the resolver to a new transaction.
func (r *Resolver) Begin(txn *acyclic.Txn) { r.transaction = transaction{txn: txn} }

// End detaches the resolver once its transaction has ended, in whatever way.
func (r *Resolver) End() {
	if len(r.changedIDs) > 0 {
		r.catalog.cache.evict(r.changedIDs, r.changedNames)
	}
	if r.madeGarbage {
		r.catalog.wakeSweeper()
	}
	r.transaction = transaction{}
}

// InTransaction runs read in the current transaction, or between two in a
// read-only one of its own: a result may be printed after its commit.
func (r *Resolver) InTransaction(read func() error) error {
	if r.txn != nil {
		return read()
	}
	return r.catalog.db.View(func(txn *acyclic.Txn) error {
		r.Begin(txn)
		defer r.End()
		return read()
	})
}

// Txn returns the current transaction.
func (r *Resolver) Txn() *acyclic.Txn { return r.txn }

// TransactionNumber returns a number that no other transaction has. It says
// nothing of their order.
func (r *Resolver) TransactionNumber(ctx context.Context) (_ int64, err error) {
	if r.number == 0 {
		r.number, err = r.catalog.rowIDs.Next(ctx)
	}
	return r.number, err
}

// Catalog returns the catalog that the resolver reads.
func (r *Resolver) Catalog() *Catalog { return r.catalog }

// Database returns the session's database.
func (r *Resolver) Database() *Database { return r.database }

// SetSearchPath sets the search path from its unquoted names, which may include
// "$user" and "pg_temp". It keeps the slice.
func (r *Resolver) SetSearchPath(path []string) { r.path, r.recent = path, recent{} }

// PrependSearchPath puts a namespace first on the search path, until restore is called.
func (r *Resolver) PrependSearchPath(namespace string) (restore func()) {
	path := r.path
	r.SetSearchPath(append([]string{namespace}, path...))
	return func() { r.SetSearchPath(path) }
}

// SetLockTimeout bounds how long DDL waits for a reservation. Zero means for ever.
func (r *Resolver) SetLockTimeout(timeout time.Duration) { r.lockTimeout = timeout }

// Changed reports whether the transaction has written to the catalog.
func (r *Resolver) Changed() bool { return r.private != nil }

// Direct returns a view of the same session that reads the catalog's rows and
// expects no versions. It suits DDL and queries about the catalog itself.
func (r *Resolver) Direct() *Resolver { return r.direct }

// Visiting returns a direct resolver for reading another database in the same transaction.
func (r *Resolver) Visiting(database *Database) *Resolver {
	visitor := r.catalog.newResolver().direct
	visitor.database, visitor.login, visitor.role = database, r.login, r.role
	visitor.txn, visitor.private = r.txn, r.private
	return visitor
}

// Stale is to be called when a statement fails for a stale schema version.
// Bound again, the statement sees the descriptors as of its snapshot.
func (r *Resolver) Stale() {
	r.catalog.cache.distrust()
	r.bypass = true
}

func (r *Resolver) cached() bool { return r != r.direct && !r.bypass }

// Dependencies are the lookups that a plan was built from, with their answers.
// They are immutable, and any session may check them.
type Dependencies struct {
	lookups      []lookup
	requirements []requirement
}

// lookup is by name, or with no class, by id.
type lookup struct {
	class  class
	name   Name
	id     ID
	object Object
}

// Bind runs bind and returns the lookups that it made. If bind fails where the
// cache may be to blame, as for a column that another node has added, it runs
// once more without the cache.
func (r *Resolver) Bind(bind func() error) (Dependencies, error) {
	var dependencies Dependencies
	outer := r.recording
	r.recording = &dependencies
	defer func() { r.recording = outer }()

	err := bind()
	if _, failed := errors.AsType[*sqlerr.Error](err); failed && r.cached() && len(dependencies.lookups) > 0 {
		r.Stale()
		dependencies = Dependencies{}
		err = bind()
	}
	if outer != nil {
		outer.lookups = append(outer.lookups, dependencies.lookups...)
		outer.requirements = append(outer.requirements, dependencies.requirements...)
	}
	return dependencies, err
}

// Current reports whether a plan may run in this session and transaction: each
// lookup gives what it gave before, and the role has the privileges.
// It has the transaction expect the versions.
func (r *Resolver) Current(ctx context.Context, dependencies Dependencies) (bool, error) {
	for _, l := range dependencies.lookups {
		var object Object
		var err error
		if l.class == 0 {
			object, err = r.object(ctx, l.id)
		} else {
			_, object, err = r.resolve(ctx, l.class, l.name)
		}
		if err != nil || object != l.object {
			return false, err
		}
	}
	for _, needed := range dependencies.requirements {
		// A refusal may be the cache's fault. Binding again finds out, and reports it.
		if err := r.meet(ctx, needed); sqlerr.CodeOf(err) == sqlerr.InsufficientPrivilege {
			return false, nil
		} else if err != nil {
			return false, err
		}
	}
	return true, nil
}

func (r *Resolver) record(l lookup) {
	if r.recording == nil || r == r.direct {
		return
	}
	for _, known := range r.recording.lookups {
		if known == l {
			return
		}
	}
	r.recording.lookups = append(r.recording.lookups, l)
}

// Object returns the object with that id, or the one that owns the index,
// storage, constraint, row type or array type with that id. It returns nil if
// there is none.
func (r *Resolver) Object(ctx context.Context, id ID) (Object, error) {
	object, err := r.object(ctx, id)
	r.record(lookup{id: id, object: object})
	return object, err
}

func (r *Resolver) object(ctx context.Context, id ID) (Object, error) {
	if id < FirstUserID {
		if object := r.catalog.system.object(id); object != nil {
			return object, nil
		}
	}
	if r.cached() {
		if e := r.catalog.cache.entry(id); e != nil {
			r.expect(e)
			return e.object, nil
		}
	}
	e, err := r.read(ctx, id)
	if e == nil {
		return nil, err
	}
	return e.object, nil
}

func (r *Resolver) expect(e *entry) {
	if len(e.cells) > 0 {
		r.txn.ExpectVersion(e.object.Head().Version, e.cells...)
	}
}

func (r *Resolver) get(ctx context.Context, schema kv.SchemaID, key kv.Key) (kv.Record, error) {
	return r.txn.Get(ctx, schema, key, acyclic.ReadOptions{})
}

// read returns the entry for an id the direct way, or nil.
func (r *Resolver) read(ctx context.Context, id ID) (*entry, error) {
	record, err := r.get(ctx, objectSchema, idKey(id))
	if owner := recordID(record); owner != 0 && owner != id {
		record, err = r.get(ctx, objectSchema, idKey(owner))
	}
	if err != nil || !record.Exists() {
		return nil, err
	}
	return r.entryOf(ctx, record)
}

// entryOf decodes a row of objectSchema, and caches it if it is committed.
func (r *Resolver) entryOf(ctx context.Context, record kv.Record) (*entry, error) {
	e, err := r.decodeOnce(ctx, record)
	if err == nil && !r.Changed() {
		r.catalog.cache.addEntry(e)
	}
	return e, err
}

func (r *Resolver) decodeOnce(ctx context.Context, record kv.Record) (*entry, error) {
	id := recordID(record)
	value, _ := record.Get(1)
	encoded := value.Text()
	if e := r.private[id]; e != nil && e.encoded == encoded {
		return e, nil
	}
	if e := r.catalog.cache.decoded(id, encoded); e != nil {
		return e, nil
	}
	object, err := r.decode(ctx, id, encoded)
	if err != nil {
		return nil, err
	}
	if table, ok := object.(*Table); ok && table.Kind == KindTable {
		if table.Statistics, err = r.statistics(ctx, id); err != nil {
			return nil, err
		}
	}
	e := &entry{object: object, encoded: strings.Clone(encoded), cells: cellsOf(object)}
	if r.Changed() {
		r.private[id] = e
	}
	return e, nil
}

// named returns the id that has a name, and its object; or 0 and nil. Nothing
// would tell the cache that a free name has been taken, so its word for that is
// taken only if the caller has a reason to trust it.
func (r *Resolver) named(ctx context.Context, key nameKey, trustFree bool) (ID, Object, error) {
	if r.cached() {
		id, known := r.catalog.cache.name(key)
		if known && id == 0 && trustFree {
			return 0, nil, nil
		}
		if e := r.catalog.cache.entry(id); e != nil && bears(e.object, key, id) {
			r.expect(e)
			return id, e.object, nil
		}
	}
	r.misses++
	record, err := r.get(ctx, nameSchema, key.key())
	if err != nil {
		return 0, nil, err
	}
	id := namedID(record)
	if !r.Changed() {
		r.catalog.cache.addName(key, id)
	}
	if id == 0 {
		return 0, nil, nil
	}
	object, err := r.direct.object(ctx, recordID(record))
	if object == nil && err == nil {
		err = damaged(id)
	}
	return id, object, err
}

// bears reports whether an object, or its index with that id, still has a name.
func bears(object Object, key nameKey, id ID) bool {
	head := object.Head()
	name := head.Name
	if table, ok := object.(*Table); ok && id != head.ID && key.class == relationClass {
		index := table.IndexByID(id)
		if index == nil {
			return false
		}
		name = index.Name
	}
	return head.Parent == key.parent && name == key.name
}
