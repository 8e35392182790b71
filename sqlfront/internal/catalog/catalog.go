package catalog

import (
	"context"
	"log/slog"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Postgres is the name of the database and of the user that a new store has.
const Postgres = "postgres"

// How many numbers a process claims with one commit.
const (
	objectIDBlock = 512
	rowIDBlock    = 8192
)

// Keys of counterSchema that no sequence has. The row under bootstrapKey says
// that the first database has been created, even if it has been dropped since.
const (
	objectIDKey ID = iota + 1
	rowIDKey
	bootstrapKey
)

// Catalog is the catalog of one store, as one process sees it. It is safe for
// concurrent use.
type Catalog struct {
	db     *acyclic.DB
	logger *slog.Logger
	system system
	cache  *cache

	objectIDs, rowIDs *acyclic.Counter
	// process tells this process's blocks of sequence values from others'.
	process int64
	// alone means that no other process has the store open.
	alone bool

	mutex       sync.Mutex
	blocks      map[ID]*block
	sessions    map[ID]int      // by database
	temporaries map[ID]struct{} // namespaces of this process's sessions

	wake    chan struct{}
	stop    context.CancelFunc
	stopped chan struct{}
}

// Open returns the catalog of db, and creates the first database in a new
// store. The logger, which may be nil, hears of failures in background work.
func Open(ctx context.Context, db *acyclic.DB, virtual System, logger *slog.Logger) (*Catalog, error) {
	if logger == nil {
		logger = slog.New(slog.DiscardHandler)
	}
	c := &Catalog{
		db:          db,
		logger:      logger,
		system:      newSystem(virtual),
		cache:       newCache(),
		objectIDs:   db.Counter(counterSchema, idKey(objectIDKey), objectIDBlock),
		rowIDs:      db.Counter(counterSchema, idKey(rowIDKey), rowIDBlock),
		process:     1 + rand.Int64N(math.MaxInt64),
		alone:       db.Embedded(),
		blocks:      map[ID]*block{},
		sessions:    map[ID]int{},
		temporaries: map[ID]struct{}{},
		wake:        make(chan struct{}, 1),
		stopped:     make(chan struct{}),
	}
	if err := c.bootstrap(ctx); err != nil {
		return nil, err
	}
	protected, err := c.HasPasswords(ctx)
	if protected {
		err = c.requireSecret()
	}
	if err != nil {
		return nil, err
	}
	var background context.Context
	background, c.stop = context.WithCancel(context.WithoutCancel(ctx))
	c.wakeSweeper() // a process that lives for less than a tick must still finish the last one's work
	go c.maintain(background)
	return c, nil
}

func usableByAll(owner ID) []Grant { return []Grant{{owner, Usage | Create}, {Public, Usage}} }

// bootstrap is safe on several nodes at once: all read one key, so one commits
// and the others conflict, run again and find the work done.
func (c *Catalog) bootstrap(ctx context.Context) error {
	return c.update(ctx, func(r *Resolver) error {
		done, err := r.get(ctx, counterSchema, idKey(bootstrapKey))
		if err != nil || done.Exists() {
			return err
		}
		if err := r.Put(ctx, postgresRole()); err != nil {
			return err
		}
		header := Header{ID: PostgresDatabaseID, Name: Postgres, Owner: PostgresRoleID, Comment: "default administrative connection database"}
		if err := r.CreateDatabase(ctx, &Database{header}); err != nil {
			return err
		}
		return r.txn.Put(counterSchema, idKey(bootstrapKey), kv.NewRecord())
	})
}

// CreateDatabase stores a new database with its public namespace.
func (r *Resolver) CreateDatabase(ctx context.Context, database *Database) error {
	id, err := r.NewID(ctx)
	if err != nil {
		return err
	}
	if err := r.Put(ctx, database); err != nil {
		return err
	}
	return r.Put(ctx, &Namespace{Header: Header{
		ID: id, Parent: database.ID, Name: "public", Comment: "standard public schema",
		Owner: DatabaseOwnerRoleID, Grants: usableByAll(DatabaseOwnerRoleID),
	}})
}

// update runs change in a transaction of its own, on behalf of no session.
func (c *Catalog) update(ctx context.Context, change func(*Resolver) error) error {
	r := c.newResolver().direct
	defer r.End()
	return c.db.Update(ctx, func(txn *acyclic.Txn) error {
		r.Begin(txn)
		return change(r)
	})
}

func (c *Catalog) newResolver() *Resolver {
	direct := &Resolver{session: &session{catalog: c, path: []string{userName, "public"}}}
	direct.direct = direct
	return &Resolver{session: direct.session, direct: direct}
}

// Close stops the background work and gives back unused sequence values. The
// resolvers are to be closed before it, and the database after.
func (c *Catalog) Close(ctx context.Context) error {
	c.stop()
	<-c.stopped
	return c.releaseBlocks(ctx, 0)
}

// Connect returns a resolver for a new session of a user, whom the caller has authenticated.
func (c *Catalog) Connect(ctx context.Context, database, user string) (*Resolver, error) {
	r := c.newResolver()
	if err := r.InTransaction(func() error { return r.logIn(ctx, database, user) }); err != nil {
		return nil, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.sessions[r.database.ID]++
	return r, nil
}

// Close ends the session, outside any transaction, and drops its temporary objects.
func (r *Resolver) Close(ctx context.Context) error {
	c := r.catalog
	c.mutex.Lock()
	if c.sessions[r.database.ID]--; c.sessions[r.database.ID] == 0 {
		delete(c.sessions, r.database.ID)
	}
	delete(c.temporaries, r.temporary)
	c.mutex.Unlock()
	if r.temporary == 0 {
		return nil
	}
	return c.dropTemporary(ctx, r.temporary)
}

// DB returns the store that the catalog is in.
func (c *Catalog) DB() *acyclic.DB { return c.db }

// Sessions returns the number of this process's sessions in a database.
func (c *Catalog) Sessions(database ID) int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.sessions[database]
}

// LookupDatabase returns the database of that name, or nil.
func (r *Resolver) LookupDatabase(ctx context.Context, name string) (*Database, error) {
	_, object, err := r.direct.named(ctx, nameKey{0, databaseClass, name}, false)
	database, _ := object.(*Database)
	return database, err
}

// NewID returns an id that nothing has had.
func (r *Resolver) NewID(ctx context.Context) (ID, error) {
	n, err := r.catalog.objectIDs.Next(ctx)
	if err != nil {
		return 0, err
	}
	if n > math.MaxUint32-int64(FirstUserID) {
		return 0, sqlerr.New(sqlerr.ProgramLimitExceeded, "the store has used up its object ids")
	}
	return FirstUserID + ID(n-1), nil
}

// NextRowID returns a value for a hidden row id that no row of any table has had.
func (c *Catalog) NextRowID(ctx context.Context) (int64, error) { return c.rowIDs.Next(ctx) }
