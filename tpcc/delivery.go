package tpcc

import (
	"database/sql"
	"errors"
)

const (
	lockOldestOrder = `SELECT no_o_id FROM new_order WHERE no_w_id = ? AND no_d_id = ?
		ORDER BY no_o_id LIMIT 1 FOR UPDATE`
	deleteNewOrder      = `DELETE FROM new_order WHERE no_w_id = ? AND no_d_id = ? AND no_o_id = ?`
	selectOrderCustomer = `SELECT o_c_id FROM orders WHERE o_w_id = ? AND o_d_id = ? AND o_id = ?`
	assignCarrier       = `UPDATE orders SET o_carrier_id = ? WHERE o_w_id = ? AND o_d_id = ? AND o_id = ?`
	deliverLines        = `UPDATE order_line SET ol_delivery_d = ? WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?`
	sumLines            = `SELECT sum(ol_amount) FROM order_line WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?`
	billCustomer        = `UPDATE customer SET c_balance = c_balance + ?, c_delivery_cnt = c_delivery_cnt + 1
		WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
)

var deliveryStatements = []string{
	lockOldestOrder, deleteNewOrder, selectOrderCustomer, assignCarrier, deliverLines, sumLines, billCustomer,
}

// drawDelivery follows §2.7, with all ten districts in one transaction.
func drawDelivery(t *terminal) func(*connection) error {
	warehouse, carrier := t.warehouse, t.between(1, 10)
	return func(tx *connection) error {
		for district := 1; district <= districtsPerWarehouse; district++ {
			if err := deliverOldest(tx, warehouse, district, carrier); err != nil {
				return err
			}
		}
		return nil
	}
}

func deliverOldest(tx *connection, warehouse, district, carrier int) error {
	var order, customer int
	err := tx.row(lockOldestOrder, warehouse, district).Scan(&order)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	if err != nil {
		return err
	}
	if err := tx.exec(deleteNewOrder, warehouse, district, order); err != nil {
		return err
	}
	if err := tx.row(selectOrderCustomer, warehouse, district, order).Scan(&customer); err != nil {
		return err
	}
	if err := tx.exec(assignCarrier, carrier, warehouse, district, order); err != nil {
		return err
	}
	if err := tx.exec(deliverLines, now(), warehouse, district, order); err != nil {
		return err
	}
	var total float64
	if err := tx.row(sumLines, warehouse, district, order).Scan(&total); err != nil {
		return err
	}
	return tx.exec(billCustomer, money(toCents(total)), warehouse, district, customer)
}
