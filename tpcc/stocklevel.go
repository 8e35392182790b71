package tpcc

const (
	selectNextOrderID = `SELECT d_next_o_id FROM district WHERE d_w_id = ? AND d_id = ?`
	countLowStock     = `SELECT count(DISTINCT s_i_id) FROM order_line JOIN stock ON s_i_id = ol_i_id
		WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id >= ? AND ol_o_id < ? AND s_w_id = ? AND s_quantity < ?`
)

var stockLevelStatements = []string{selectNextOrderID, countLowStock}

// drawStockLevel follows §2.8.
func drawStockLevel(t *terminal) func(*connection) error {
	warehouse, district, threshold := t.warehouse, t.district, t.between(10, 20)
	return func(tx *connection) error {
		var next int
		if err := tx.row(selectNextOrderID, warehouse, district).Scan(&next); err != nil {
			return err
		}
		return tx.row(countLowStock, warehouse, district, next-20, next, warehouse, threshold).Scan(shown)
	}
}
