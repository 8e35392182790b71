package tpcc

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"slices"
)

const (
	selectWarehouseTax = `SELECT w_tax FROM warehouse WHERE w_id = ?`
	selectDiscount     = `SELECT c_discount, c_last, c_credit FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
	lockDistrict       = `SELECT d_tax, d_next_o_id FROM district WHERE d_w_id = ? AND d_id = ? FOR UPDATE`
	advanceOrderID     = `UPDATE district SET d_next_o_id = ? WHERE d_w_id = ? AND d_id = ?`
	insertOrder        = `INSERT INTO orders (o_id, o_d_id, o_w_id, o_c_id, o_entry_d, o_ol_cnt, o_all_local)
		VALUES (?, ?, ?, ?, ?, ?, ?)`
	insertNewOrder = `INSERT INTO new_order (no_o_id, no_d_id, no_w_id) VALUES (?, ?, ?)`
	selectItem     = `SELECT i_price, i_name, i_data FROM item WHERE i_id = ?`
	updateStock    = `UPDATE stock SET s_quantity = ?, s_ytd = s_ytd + ?, s_order_cnt = s_order_cnt + 1,
		s_remote_cnt = s_remote_cnt + ? WHERE s_w_id = ? AND s_i_id = ?`
	insertOrderLine = `INSERT INTO order_line (ol_o_id, ol_d_id, ol_w_id, ol_number, ol_i_id, ol_supply_w_id,
		ol_quantity, ol_amount, ol_dist_info) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`
)

// lockStock has a statement for each district, as each has its own column.
var lockStock = func() (statements [districtsPerWarehouse]string) {
	for i := range statements {
		statements[i] = fmt.Sprintf(
			`SELECT s_quantity, s_data, s_dist_%02d FROM stock WHERE s_w_id = ? AND s_i_id = ? FOR UPDATE`, i+1)
	}
	return statements
}()

var newOrderStatements = append([]string{
	selectWarehouseTax, selectDiscount, lockDistrict, advanceOrderID, insertOrder,
	insertNewOrder, selectItem, updateStock, insertOrderLine,
}, lockStock[:]...)

// errUnusedItem is the rollback that 1% of orders must end in (§2.4.1.4).
var errUnusedItem = errors.New("item number is not valid")

type newOrder struct {
	warehouse, district, customer int
	lines                         []orderLine
}

type orderLine struct{ item, supplier, quantity int }

// drawNewOrder follows §2.4.1.
func drawNewOrder(t *terminal) func(*connection) error {
	order := newOrder{warehouse: t.warehouse, district: t.districtID(), customer: t.customerID()}
	order.lines = make([]orderLine, t.between(5, 15))
	for i := range order.lines {
		order.lines[i] = orderLine{item: t.itemID(), supplier: t.warehouse, quantity: t.between(1, 10)}
		if t.percent(1) {
			order.lines[i].supplier = t.remoteWarehouse()
		}
	}
	// One order of stock rows for all clients, so that they cannot deadlock.
	slices.SortFunc(order.lines, func(a, b orderLine) int {
		return cmp.Or(cmp.Compare(a.supplier, b.supplier), cmp.Compare(a.item, b.item))
	})
	if t.percent(1) {
		order.lines[len(order.lines)-1].item = itemCount + 1
	}
	return order.enter
}

// enter follows §2.4.2.
func (o newOrder) enter(tx *connection) error {
	if err := tx.row(selectWarehouseTax, o.warehouse).Scan(shown); err != nil {
		return err
	}
	if err := tx.row(selectDiscount, o.warehouse, o.district, o.customer).Scan(shown, shown, shown); err != nil {
		return err
	}
	var id int
	if err := tx.row(lockDistrict, o.warehouse, o.district).Scan(shown, &id); err != nil {
		return err
	}
	if err := tx.exec(advanceOrderID, id+1, o.warehouse, o.district); err != nil {
		return err
	}
	allLocal := 1
	if slices.ContainsFunc(o.lines, func(line orderLine) bool { return line.supplier != o.warehouse }) {
		allLocal = 0
	}
	if err := tx.exec(insertOrder, id, o.district, o.warehouse, o.customer, now(), len(o.lines), allLocal); err != nil {
		return err
	}
	if err := tx.exec(insertNewOrder, id, o.district, o.warehouse); err != nil {
		return err
	}
	for i, line := range o.lines {
		if err := o.enterLine(tx, id, i+1, line); err != nil {
			return err
		}
	}
	return nil
}

func (o newOrder) enterLine(tx *connection, id, number int, line orderLine) error {
	var price float64
	err := tx.row(selectItem, line.item).Scan(&price, shown, shown)
	if errors.Is(err, sql.ErrNoRows) && line.item > itemCount {
		return errUnusedItem
	}
	if err != nil {
		return err
	}

	var quantity int
	var districtInfo string
	if err := tx.row(lockStock[o.district-1], line.supplier, line.item).Scan(&quantity, shown, &districtInfo); err != nil {
		return err
	}
	if quantity -= line.quantity; quantity < 10 {
		quantity += 91
	}
	remote := 0
	if line.supplier != o.warehouse {
		remote = 1
	}
	if err := tx.exec(updateStock, quantity, line.quantity, remote, line.supplier, line.item); err != nil {
		return err
	}
	amount := money(toCents(price) * line.quantity)
	return tx.exec(insertOrderLine, id, o.district, o.warehouse, number, line.item, line.supplier,
		line.quantity, amount, districtInfo)
}
