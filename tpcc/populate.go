package tpcc

import "time"

// This file is the initial population of §4.3.3.1.

func now() time.Time { return time.Now().UTC().Truncate(time.Second) }

func populateItems(b *batches, r random) {
	for item := 1; item <= itemCount; item++ {
		b.add(itemTable, item, r.between(1, 10_000), r.text(14, 24), money(r.between(100, 10_000)), r.description())
	}
}

func populateWarehouse(b *batches, r random, warehouse int) {
	a := r.address()
	b.add(warehouseTable, warehouse, r.text(6, 10), a.street1, a.street2, a.city, a.state, a.zip,
		rate(r.between(0, 2000)), money(300_000_00))
}

func populateStock(b *batches, r random, warehouse int) {
	info := func() string { return r.text(24, 24) }
	for item := 1; item <= itemCount; item++ {
		b.add(stockTable, item, warehouse, r.between(10, 100),
			info(), info(), info(), info(), info(), info(), info(), info(), info(), info(),
			0, 0, 0, r.description())
	}
}

func populateDistrict(b *batches, r random, warehouse, district int) {
	a := r.address()
	b.add(districtTable, district, warehouse, r.text(6, 10), a.street1, a.street2, a.city, a.state, a.zip,
		rate(r.between(0, 2000)), money(30_000_00), customersPerDistrict+1)
	for customer := 1; customer <= customersPerDistrict; customer++ {
		populateCustomer(b, r, warehouse, district, customer)
	}
	for i, customer := range r.Perm(customersPerDistrict) {
		populateOrder(b, r, warehouse, district, i+1, customer+1)
	}
}

func populateCustomer(b *batches, r random, warehouse, district, customer int) {
	last := r.lastName(lastNameOffsetAtLoad)
	if customer <= 1000 {
		last = lastName(customer - 1)
	}
	credit := goodCredit
	if r.percent(10) {
		credit = badCredit
	}
	a, since := r.address(), now()
	b.add(customerTable, customer, district, warehouse, r.text(8, 16), "OE", last,
		a.street1, a.street2, a.city, a.state, a.zip, r.digits(16), since, credit, money(50_000_00),
		rate(r.between(0, 5000)), money(-10_00), money(10_00), 1, 0, r.text(300, maxCustomerData))
	b.add(historyTable, customer, district, warehouse, district, warehouse, since, money(10_00), r.text(12, 24))
}

func populateOrder(b *batches, r random, warehouse, district, order, customer int) {
	entered, lines := now(), r.between(5, 15)
	if order < firstUndeliveredOrder {
		b.add(ordersTable, order, district, warehouse, customer, entered, r.between(1, 10), lines, 1)
		for line := 1; line <= lines; line++ {
			b.add(orderLineTable, order, district, warehouse, line, r.between(1, itemCount), warehouse,
				entered, 5, money(0), r.text(24, 24))
		}
		return
	}
	b.add(ordersTable, order, district, warehouse, customer, entered, nil, lines, 1)
	b.add(newOrderTable, order, district, warehouse)
	for line := 1; line <= lines; line++ {
		b.add(orderLineTable, order, district, warehouse, line, r.between(1, itemCount), warehouse,
			nil, 5, money(r.between(1, 9_999_99)), r.text(24, 24))
	}
}
