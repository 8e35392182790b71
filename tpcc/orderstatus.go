package tpcc

import "database/sql"

const (
	selectBalance = `SELECT c_balance, c_first, c_middle, c_last FROM customer
		WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
	selectLastOrder = `SELECT o_id, o_entry_d, o_carrier_id FROM orders
		WHERE o_w_id = ? AND o_d_id = ? AND o_c_id = ? ORDER BY o_id DESC LIMIT 1`
	selectOrderLines = `SELECT ol_i_id, ol_supply_w_id, ol_quantity, ol_amount, ol_delivery_d FROM order_line
		WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?`
)

var orderStatusStatements = []string{selectCustomersByName, selectBalance, selectLastOrder, selectOrderLines}

// drawOrderStatus follows §2.6.
func drawOrderStatus(t *terminal) func(*connection) error {
	c := t.chooseCustomer(t.warehouse, t.districtID())
	return func(tx *connection) error {
		id, err := c.resolve(tx)
		if err != nil {
			return err
		}
		if err := tx.row(selectBalance, c.warehouse, c.district, id).Scan(shown, shown, shown, shown); err != nil {
			return err
		}
		var order int
		if err := tx.row(selectLastOrder, c.warehouse, c.district, id).Scan(&order, shown, shown); err != nil {
			return err
		}
		show := func(rows *sql.Rows) error { return rows.Scan(shown, shown, shown, shown, shown) }
		return tx.each(show, selectOrderLines, c.warehouse, c.district, order)
	}
}
