package tpcc

import (
	"context"
	"database/sql"
	"fmt"
)

// Condition is the outcome of one consistency condition of §3.3.2.
type Condition struct {
	Number      int    `json:"number"`
	Description string `json:"description"`
	// Violations counts the rows that break the condition.
	Violations int64 `json:"violations"`
}

// Check tests the consistency conditions, each in one statement. It leaves out
// the eleventh, which holds only until the first Delivery.
func Check(ctx context.Context, db *sql.DB) ([]Condition, error) {
	results := make([]Condition, len(conditions))
	for i, c := range conditions {
		results[i] = Condition{Number: c.number, Description: c.description}
		if err := db.QueryRowContext(ctx, "SELECT count(*) FROM "+c.violators).Scan(&results[i].Violations); err != nil {
			return nil, fmt.Errorf("consistency condition %d: %w", c.number, err)
		}
	}
	return results, nil
}

// differ compares money to the cent, since SQLite keeps it in floats. A sum of no rows is zero.
func differ(a, b string) string {
	return "abs(coalesce(" + a + ", 0) - coalesce(" + b + ", 0)) >= 0.005"
}

const deliveredByCustomer = `LEFT JOIN (
		SELECT o_w_id, o_d_id, o_c_id, sum(ol_amount) AS delivered
		FROM orders JOIN order_line ON ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id
		WHERE ol_delivery_d IS NOT NULL GROUP BY o_w_id, o_d_id, o_c_id
	) o ON o_w_id = c_w_id AND o_d_id = c_d_id AND o_c_id = c_id`

var conditions = []struct {
	number                 int
	description, violators string
}{
	{1, "a warehouse's takings are those of its districts", `warehouse
		LEFT JOIN (SELECT d_w_id, sum(d_ytd) AS takings FROM district GROUP BY d_w_id) d ON d_w_id = w_id
		WHERE ` + differ("w_ytd", "takings")},
	{2, "a district's next order number follows its last order and last new order", `district
		LEFT JOIN (SELECT o_w_id, o_d_id, max(o_id) AS last_order FROM orders GROUP BY o_w_id, o_d_id) o
			ON o_w_id = d_w_id AND o_d_id = d_id
		LEFT JOIN (SELECT no_w_id, no_d_id, max(no_o_id) AS last_new FROM new_order GROUP BY no_w_id, no_d_id) n
			ON no_w_id = d_w_id AND no_d_id = d_id
		WHERE d_next_o_id - 1 <> coalesce(last_order, 0) OR d_next_o_id - 1 <> last_new`},
	{3, "a district's new orders have no gaps", `(
		SELECT no_w_id FROM new_order GROUP BY no_w_id, no_d_id
		HAVING max(no_o_id) - min(no_o_id) + 1 <> count(*)) n`},
	{4, "a district has as many order lines as its orders say", `
		(SELECT o_w_id, o_d_id, sum(o_ol_cnt) AS expected FROM orders GROUP BY o_w_id, o_d_id) o
		LEFT JOIN (SELECT ol_w_id, ol_d_id, count(*) AS present FROM order_line GROUP BY ol_w_id, ol_d_id) l
			ON ol_w_id = o_w_id AND ol_d_id = o_d_id
		WHERE expected <> coalesce(present, 0)`},
	{5, "an order lacks a carrier exactly while it is new", `orders
		LEFT JOIN new_order ON no_w_id = o_w_id AND no_d_id = o_d_id AND no_o_id = o_id
		WHERE (o_carrier_id IS NULL) <> (no_o_id IS NOT NULL)`},
	{6, "an order has as many lines as it says", `orders
		LEFT JOIN (SELECT ol_w_id, ol_d_id, ol_o_id, count(*) AS present FROM order_line
			GROUP BY ol_w_id, ol_d_id, ol_o_id) l ON ol_w_id = o_w_id AND ol_d_id = o_d_id AND ol_o_id = o_id
		WHERE o_ol_cnt <> coalesce(present, 0)`},
	{7, "a line is undelivered exactly while its order lacks a carrier", `order_line
		LEFT JOIN orders ON o_w_id = ol_w_id AND o_d_id = ol_d_id AND o_id = ol_o_id
		WHERE o_id IS NULL OR (ol_delivery_d IS NULL) <> (o_carrier_id IS NULL)`},
	{8, "a warehouse's takings are its history's", `warehouse
		LEFT JOIN (SELECT h_w_id, sum(h_amount) AS paid FROM history GROUP BY h_w_id) h ON h_w_id = w_id
		WHERE ` + differ("w_ytd", "paid")},
	{9, "a district's takings are its history's", `district
		LEFT JOIN (SELECT h_w_id, h_d_id, sum(h_amount) AS paid FROM history GROUP BY h_w_id, h_d_id) h
			ON h_w_id = d_w_id AND h_d_id = d_id
		WHERE ` + differ("d_ytd", "paid")},
	{10, "a customer's balance is what was delivered less what was paid", `customer ` + deliveredByCustomer + `
		LEFT JOIN (SELECT h_c_w_id, h_c_d_id, h_c_id, sum(h_amount) AS paid FROM history
			GROUP BY h_c_w_id, h_c_d_id, h_c_id) h ON h_c_w_id = c_w_id AND h_c_d_id = c_d_id AND h_c_id = c_id
		WHERE ` + differ("c_balance + coalesce(paid, 0)", "delivered")},
	{12, "a customer's balance and payments add up to what was delivered", `customer ` + deliveredByCustomer + `
		WHERE ` + differ("c_balance + c_ytd_payment", "delivered")},
}
