package tpcc

// A profile is one of the five kinds of transaction.
type profile struct {
	name     string
	percent  int
	readOnly bool
	// draw picks the inputs. The work that it returns can be run again after an abort.
	draw       func(*terminal) func(*connection) error
	statements []string
}

// profiles holds the mix of §5.2.3. New-Order, which tpmC counts, is first.
var profiles = [...]profile{
	{name: "new-order", percent: 45, draw: drawNewOrder, statements: newOrderStatements},
	{name: "payment", percent: 43, draw: drawPayment, statements: paymentStatements},
	{name: "order-status", percent: 4, readOnly: true, draw: drawOrderStatus, statements: orderStatusStatements},
	{name: "delivery", percent: 4, draw: drawDelivery, statements: deliveryStatements},
	{name: "stock-level", percent: 4, readOnly: true, draw: drawStockLevel, statements: stockLevelStatements},
}

// terminal is a client's place in the company and its source of inputs.
type terminal struct {
	random
	warehouses int
	warehouse  int
	// district is the one whose stock level this terminal watches (§2.8.1.1).
	district int
}

func (t *terminal) nextProfile() int {
	roll := t.IntN(100)
	for i := range profiles {
		if roll -= profiles[i].percent; roll < 0 {
			return i
		}
	}
	return 0
}

// remoteWarehouse picks another warehouse, if there is one.
func (t *terminal) remoteWarehouse() int {
	if t.warehouses == 1 {
		return t.warehouse
	}
	return (t.warehouse-1+t.between(1, t.warehouses-1))%t.warehouses + 1
}
