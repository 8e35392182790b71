package bench

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/warpsql/warpsql/kv"
)

// tpcc is the paper's key-value TPC-C, with the operations of its table:
//
//	profile        share   reads   writes   read-modify-writes
//	new order      45%     12      3        11, one on a district
//	payment        45%     0       1        3, on a warehouse, a district and a customer
//	order status   5%      12      0        0
//	stock level    5%      201     0        0
//
// The hot counters change by atomic operations, as they must for the paper's
// result, so the client names its orders. Stock is read and then written.
type tpcc struct {
	warehouses int
	// items and customers are fewer in tests.
	items, customers int
}

func newTPCC(warehouses int) tpcc {
	return tpcc{warehouses: warehouses, items: 100_000, customers: 3000}
}

const (
	districts    = 10
	orderLines   = 10
	recentItems  = 20 * orderLines
	newOrderName = "new order"
	paymentName  = "payment"
)

// The tables, and the fields that their objects have in common.
const (
	warehouseTable = iota
	districtTable
	customerTable
	itemTable
	stockTable
	orderTable
	newOrderTable
	orderLineTable
	historyTable
)

const (
	// details is what never changes: names, addresses, prices and tax rates.
	details kv.Field = iota
	// amount is a year's takings, a customer's balance, or a quantity in stock.
	amount
	payments
	orders
)

func tpccKey(table int, ids ...int) kv.Key {
	key := append(make(kv.Key, 0, 16), 0, byte(table))
	for _, id := range ids {
		key = key.AppendInt(int64(id), kv.Order{})
	}
	return spread(key)
}

func add(field kv.Field, delta int) kv.Op {
	return kv.Op{Kind: kv.OpAdd, Field: field, Operand: kv.Int(int64(delta))}
}

func (w tpcc) String() string { return fmt.Sprintf("key-value TPC-C with %d warehouses", w.warehouses) }

func (w tpcc) data(visit func(kv.Key, kv.Record) bool) {
	random, going := rand.New(rand.NewPCG(1, 1)), true
	// The sizes are about those of the specification's rows.
	objects := func(count, size int, table int, parent ...int) {
		for id := 0; id < count && going; id++ {
			going = visit(tpccKey(table, append(parent, id)...), kv.NewRecord(filler(random, size), kv.Int(50), kv.Int(0), kv.Int(0)))
		}
	}
	objects(w.items, 70, itemTable)
	objects(w.warehouses, 80, warehouseTable)
	for warehouse := range w.warehouses {
		objects(w.items, 290, stockTable, warehouse)
		objects(districts, 80, districtTable, warehouse)
		for district := range districts {
			objects(w.customers, 640, customerTable, warehouse, district)
		}
	}
}

func (w tpcc) audit(ctx context.Context, t transaction) (map[string][]int64, error) {
	var failure error
	count := func(key kv.Key, field kv.Field) int64 {
		record, err := t.get(ctx, key, kv.Fields(field))
		failure = cmp.Or(failure, err)
		value, _ := record.Get(field)
		return value.Int()
	}
	var placed, paidToWarehouses, paidToDistricts int64
	for warehouse := range w.warehouses {
		paidToWarehouses += count(tpccKey(warehouseTable, warehouse), payments)
		for district := range districts {
			paidToDistricts += count(tpccKey(districtTable, warehouse, district), payments)
			placed += count(tpccKey(districtTable, warehouse, district), orders)
		}
	}
	return map[string][]int64{newOrderName: {placed}, paymentName: {paidToWarehouses, paidToDistricts}}, failure
}

// terminal is one client, at its home warehouse.
type terminal struct {
	tpcc
	random    *rand.Rand
	warehouse int
	// lastOrder and recent are what the read-only profiles ask about.
	lastOrder kv.Key
	recent    []int
}

func (w tpcc) terminal(number int, random *rand.Rand) func() job {
	t := &terminal{tpcc: w, random: random, warehouse: number % w.warehouses, lastOrder: tpccKey(orderTable)}
	t.recent = distinct(recentItems, t.item)
	return func() job {
		switch percent := random.IntN(100); {
		case percent < 45:
			return t.newOrder()
		case percent < 90:
			return t.payment()
		case percent < 95:
			return t.orderStatus()
		}
		return t.stockLevel()
	}
}

// skewed is the specification's non-uniform random number below limit.
func (t *terminal) skewed(mask, limit int) int {
	return (t.random.IntN(mask+1) | t.random.IntN(limit)) % limit
}

func (t *terminal) item() int { return t.skewed(8191, t.items) }

func (t *terminal) customer(warehouse, district int) kv.Key {
	return tpccKey(customerTable, warehouse, district, t.skewed(1023, t.customers))
}

// warehouseOrRemote returns the home warehouse or, at the given rate, any.
func (t *terminal) warehouseOrRemote(percent int) int {
	if t.random.IntN(100) < percent {
		return t.random.IntN(t.warehouses)
	}
	return t.warehouse
}

func getAll(ctx context.Context, txn transaction, fields kv.FieldSet, keys ...kv.Key) error {
	for _, key := range keys {
		if _, err := txn.get(ctx, key, fields); err != nil {
			return err
		}
	}
	return nil
}

func (t *terminal) newOrder() job {
	number, id := t.random.IntN(districts), t.random.Int()
	district, order := tpccKey(districtTable, t.warehouse, number), tpccKey(orderTable, id)
	reads := []kv.Key{tpccKey(warehouseTable, t.warehouse), district, t.customer(t.warehouse, number)}
	items, stock := distinct(orderLines, t.item), []kv.Key(nil)
	for _, item := range items {
		reads = append(reads, tpccKey(itemTable, item))
		stock = append(stock, tpccKey(stockTable, t.warehouseOrRemote(1), item))
	}
	t.lastOrder, t.recent = order, append(t.recent[orderLines:], items...)
	quantity, header, lines := 1+t.random.IntN(10), filler(t.random, 24), filler(t.random, 54*orderLines)

	return job{profile: newOrderName, operations: 26, run: func(ctx context.Context, txn transaction) error {
		err := getAll(ctx, txn, kv.Fields(details), reads...)
		for i := 0; i < len(stock) && err == nil; i++ {
			err = takeStock(ctx, txn, stock[i], quantity)
		}
		if err != nil {
			return err
		}
		return cmp.Or(
			txn.apply(ctx, district, add(orders, 1)),
			txn.put(order, kv.NewRecord(header)),
			txn.put(tpccKey(newOrderTable, id), kv.NewRecord()),
			txn.put(tpccKey(orderLineTable, id), kv.NewRecord(lines)),
		)
	}}
}

func takeStock(ctx context.Context, txn transaction, key kv.Key, quantity int) error {
	record, err := txn.get(ctx, key, kv.Fields(details, amount))
	if err != nil {
		return err
	}
	inStock, _ := record.Get(amount)
	left := inStock.Int() - int64(quantity)
	if left < 10 {
		left += 91
	}
	return txn.apply(ctx, key, kv.Op{Kind: kv.OpSet, Field: amount, Operand: kv.Int(left)}, add(orders, 1))
}

func (t *terminal) payment() job {
	number, cents := t.random.IntN(districts), 100+t.random.IntN(500_000)
	accounts := []kv.Key{
		tpccKey(warehouseTable, t.warehouse), tpccKey(districtTable, t.warehouse, number), t.customer(t.warehouseOrRemote(15), number),
	}
	history, entry := tpccKey(historyTable, t.random.Int()), filler(t.random, 46)

	return job{profile: paymentName, operations: 4, run: func(ctx context.Context, txn transaction) error {
		err := getAll(ctx, txn, kv.Fields(details), accounts...)
		for i := 0; i < len(accounts) && err == nil; i++ {
			err = txn.apply(ctx, accounts[i], add(amount, cents), add(payments, 1))
		}
		return cmp.Or(err, txn.put(history, kv.NewRecord(entry)))
	}}
}

func (t *terminal) orderStatus() job {
	keys := []kv.Key{t.customer(t.warehouse, t.random.IntN(districts)), t.lastOrder}
	for _, item := range t.recent[len(t.recent)-orderLines:] {
		keys = append(keys, tpccKey(itemTable, item))
	}
	return job{profile: "order status", readOnly: true, operations: len(keys), run: func(ctx context.Context, txn transaction) error {
		return getAll(ctx, txn, kv.AllFields, keys...)
	}}
}

func (t *terminal) stockLevel() job {
	district, stock := tpccKey(districtTable, t.warehouse, t.random.IntN(districts)), []kv.Key(nil)
	for _, item := range t.recent {
		stock = append(stock, tpccKey(stockTable, t.warehouse, item))
	}
	return job{profile: "stock level", readOnly: true, operations: 1 + len(stock), run: func(ctx context.Context, txn transaction) error {
		// It leaves out the district's counter, which a system without snapshots could never validate.
		if err := getAll(ctx, txn, kv.Fields(details), district); err != nil {
			return err
		}
		return getAll(ctx, txn, kv.Fields(amount), stock...)
	}}
}
