package tpcc

import (
	"database/sql"
	"fmt"
)

const (
	goodCredit      = "GC"
	badCredit       = "BC"
	maxCustomerData = 500

	selectCustomersByName = `SELECT c_id FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_last = ? ORDER BY c_first`
)

// customerChoice names a customer by number or, 60% of the time, by last name.
type customerChoice struct {
	warehouse, district int
	id                  int
	lastName            string
}

func (t *terminal) chooseCustomer(warehouse, district int) customerChoice {
	if t.percent(60) {
		return customerChoice{warehouse: warehouse, district: district, lastName: t.lastName(lastNameOffsetAtRun)}
	}
	return customerChoice{warehouse: warehouse, district: district, id: t.customerID()}
}

// resolve returns the customer's number; of several with one name, the middle one (§2.5.2.2).
func (c customerChoice) resolve(tx *connection) (int, error) {
	if c.lastName == "" {
		return c.id, nil
	}
	var ids []int
	err := tx.each(func(rows *sql.Rows) error {
		ids = append(ids, 0)
		return rows.Scan(&ids[len(ids)-1])
	}, selectCustomersByName, c.warehouse, c.district, c.lastName)
	if err != nil {
		return 0, err
	}
	if len(ids) == 0 {
		return 0, fmt.Errorf("no customer %s in district %d of warehouse %d", c.lastName, c.district, c.warehouse)
	}
	return ids[(len(ids)-1)/2], nil
}
