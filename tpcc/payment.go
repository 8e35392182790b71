package tpcc

import "fmt"

const (
	payWarehouse    = `UPDATE warehouse SET w_ytd = w_ytd + ? WHERE w_id = ?`
	selectWarehouse = `SELECT w_name, w_street_1, w_street_2, w_city, w_state, w_zip FROM warehouse WHERE w_id = ?`
	payDistrict     = `UPDATE district SET d_ytd = d_ytd + ? WHERE d_w_id = ? AND d_id = ?`
	selectDistrict  = `SELECT d_name, d_street_1, d_street_2, d_city, d_state, d_zip FROM district
		WHERE d_w_id = ? AND d_id = ?`
	lockCustomer = `SELECT c_credit, c_first, c_middle, c_last, c_street_1, c_street_2, c_city, c_state, c_zip,
		c_phone, c_since, c_credit_lim, c_discount, c_balance FROM customer
		WHERE c_w_id = ? AND c_d_id = ? AND c_id = ? FOR UPDATE`
	chargeCustomer = `UPDATE customer SET c_balance = c_balance - ?, c_ytd_payment = c_ytd_payment + ?,
		c_payment_cnt = c_payment_cnt + 1 WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
	selectCustomerData = `SELECT c_data FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
	updateCustomerData = `UPDATE customer SET c_data = ? WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?`
	insertHistory      = `INSERT INTO history (h_c_id, h_c_d_id, h_c_w_id, h_d_id, h_w_id, h_date, h_amount, h_data)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?)`
)

var paymentStatements = []string{
	payWarehouse, selectWarehouse, payDistrict, selectDistrict, selectCustomersByName,
	lockCustomer, chargeCustomer, selectCustomerData, updateCustomerData, insertHistory,
}

type payment struct {
	warehouse, district int
	customer            customerChoice
	amount              string
}

// drawPayment follows §2.5.1.
func drawPayment(t *terminal) func(*connection) error {
	p := payment{warehouse: t.warehouse, district: t.districtID(), amount: money(t.between(1_00, 5_000_00))}
	if t.percent(85) {
		p.customer = t.chooseCustomer(p.warehouse, p.district)
	} else {
		p.customer = t.chooseCustomer(t.remoteWarehouse(), t.districtID())
	}
	return p.enter
}

// enter follows §2.5.2.
func (p payment) enter(tx *connection) error {
	var warehouseName, districtName string
	if err := tx.exec(payWarehouse, p.amount, p.warehouse); err != nil {
		return err
	}
	if err := tx.row(selectWarehouse, p.warehouse).Scan(&warehouseName, shown, shown, shown, shown, shown); err != nil {
		return err
	}
	if err := tx.exec(payDistrict, p.amount, p.warehouse, p.district); err != nil {
		return err
	}
	err := tx.row(selectDistrict, p.warehouse, p.district).Scan(&districtName, shown, shown, shown, shown, shown)
	if err != nil {
		return err
	}
	id, err := p.customer.resolve(tx)
	if err != nil {
		return err
	}
	if err := p.charge(tx, id); err != nil {
		return err
	}
	return tx.exec(insertHistory, id, p.customer.district, p.customer.warehouse, p.district, p.warehouse,
		now(), p.amount, warehouseName+"    "+districtName)
}

func (p payment) charge(tx *connection, id int) error {
	warehouse, district := p.customer.warehouse, p.customer.district
	var credit string
	err := tx.row(lockCustomer, warehouse, district, id).
		Scan(&credit, shown, shown, shown, shown, shown, shown, shown, shown, shown, shown, shown, shown, shown)
	if err != nil {
		return err
	}
	if err := tx.exec(chargeCustomer, p.amount, p.amount, warehouse, district, id); err != nil || credit != badCredit {
		return err
	}

	var data string
	if err := tx.row(selectCustomerData, warehouse, district, id).Scan(&data); err != nil {
		return err
	}
	data = fmt.Sprintf("%d %d %d %d %d %s|%s", id, district, warehouse, p.district, p.warehouse, p.amount, data)
	return tx.exec(updateCustomerData, data[:min(len(data), maxCustomerData)], warehouse, district, id)
}
