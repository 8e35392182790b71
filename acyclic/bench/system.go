package bench

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/kv"
)

// transaction is all that a workload knows of the system under it. As in the
// paper, it reads one object at a time. A conflict is a [client.ErrConflict].
type transaction interface {
	get(ctx context.Context, key kv.Key, fields kv.FieldSet) (kv.Record, error)
	put(key kv.Key, record kv.Record) error
	// apply runs atomic operations on an object that the transaction has read.
	apply(ctx context.Context, key kv.Key, ops ...kv.Op) error
	// commit also reports whether it had to submit the transaction more than once.
	commit(ctx context.Context) (repeated bool, err error)
	rollback()
}

// system is a way to commit.
type system struct {
	name     string
	node     node.Options
	baseline bool
	// alwaysLocked is the fields that a mini-transaction locks beside those that it uses.
	alwaysLocked kv.FieldSet
	begin        func(c *cluster, readOnly bool) transaction
}

// The baselines read without confirming that the head still leads, which only
// acyclic transactions are made to pay for. No head is ever deposed here.
var baselineNode = node.Options{Unsafe: node.Unsafe{SkipConfigCheck: true}}

var (
	acyclic        = system{name: "acyclic", begin: beginAcyclic}
	floatOnRetry   = system{name: "acyclic, floating on retry", begin: beginAcyclic, node: node.Options{Tokens: node.FloatOnRetry}}
	fixedTokens    = system{name: "acyclic, fixed tokens", begin: beginAcyclic, node: node.Options{Tokens: node.FixedTokens}}
	miniByObject   = system{name: "mini-transactions", begin: beginMini, node: baselineNode, baseline: true, alwaysLocked: kv.AllFields}
	miniByField    = system{name: "mini-transactions, locking fields", begin: beginMini, node: baselineNode, baseline: true}
	noTransactions = system{name: "no transactions", begin: beginPlain, node: baselineNode, baseline: true}
)

// acyclicTransaction is the product's, without reservations: the paper has none.
type acyclicTransaction struct {
	txn *client.Txn
}

func beginAcyclic(c *cluster, readOnly bool) transaction {
	return acyclicTransaction{c.client.Begin(readOnly)}
}

func (t acyclicTransaction) get(ctx context.Context, key kv.Key, fields kv.FieldSet) (kv.Record, error) {
	return t.txn.Get(ctx, dataSchema, key, client.ReadOptions{Fields: fields})
}

func (t acyclicTransaction) put(key kv.Key, record kv.Record) error {
	return t.txn.Put(dataSchema, key, record)
}

func (t acyclicTransaction) apply(ctx context.Context, key kv.Key, ops ...kv.Op) error {
	return t.txn.Apply(ctx, dataSchema, key, ops)
}

func (t acyclicTransaction) commit(ctx context.Context) (bool, error) {
	return false, t.txn.Commit(ctx)
}

func (t acyclicTransaction) rollback() { t.txn.Rollback() }

// backOff waits for a random time whose bound doubles with each failure.
func backOff(failures int) {
	const first, doublings = time.Millisecond, 6
	time.Sleep(rand.N(first << min(failures, doublings)))
}
