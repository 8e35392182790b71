package tpcc

import (
	"slices"
	"strings"
)

// Cardinalities (§4.2.2).
const (
	itemCount             = 100_000
	districtsPerWarehouse = 10
	customersPerDistrict  = 3_000
	firstUndeliveredOrder = 2_101
)

// table is one relation of §1.3.
type table struct {
	name string
	// owner is the column that names a row's warehouse.
	owner   string
	columns []string
	keys    []string
}

func (t *table) definition() string {
	elements := slices.Concat(t.columns, t.keys)
	return "CREATE TABLE IF NOT EXISTS " + t.name + " (" + strings.Join(elements, ", ") + ")"
}

// insert returns a statement that takes the given number of whole rows.
func (t *table) insert(rows int) string {
	row := "(" + strings.Repeat("?, ", len(t.columns)-1) + "?)"
	return "INSERT INTO " + t.name + " VALUES " + strings.Repeat(row+", ", rows-1) + row
}

// required splits columns at semicolons, and makes each NOT NULL unless it says NULL.
func required(columns string) []string {
	list := strings.Split(columns, ";")
	for i, column := range list {
		list[i] = strings.TrimSpace(column)
		if !strings.HasSuffix(list[i], " NULL") {
			list[i] += " NOT NULL"
		}
	}
	return list
}

var (
	warehouseTable = &table{
		name: "warehouse", owner: "w_id",
		columns: required(`w_id int; w_name varchar(10); w_street_1 varchar(20); w_street_2 varchar(20);
			w_city varchar(20); w_state char(2); w_zip char(9); w_tax numeric(4,4); w_ytd numeric(12,2)`),
		keys: []string{"PRIMARY KEY (w_id)"},
	}
	districtTable = &table{
		name: "district", owner: "d_w_id",
		columns: required(`d_id int; d_w_id int; d_name varchar(10); d_street_1 varchar(20); d_street_2 varchar(20);
			d_city varchar(20); d_state char(2); d_zip char(9); d_tax numeric(4,4); d_ytd numeric(12,2);
			d_next_o_id int`),
		keys: []string{"PRIMARY KEY (d_w_id, d_id)"},
	}
	customerTable = &table{
		name: "customer", owner: "c_w_id",
		columns: required(`c_id int; c_d_id int; c_w_id int; c_first varchar(16); c_middle char(2); c_last varchar(16);
			c_street_1 varchar(20); c_street_2 varchar(20); c_city varchar(20); c_state char(2); c_zip char(9);
			c_phone char(16); c_since timestamp; c_credit char(2); c_credit_lim numeric(12,2);
			c_discount numeric(4,4); c_balance numeric(12,2); c_ytd_payment numeric(12,2); c_payment_cnt int;
			c_delivery_cnt int; c_data varchar(500)`),
		keys: []string{"PRIMARY KEY (c_w_id, c_d_id, c_id)", "UNIQUE (c_w_id, c_d_id, c_last, c_first, c_id)"},
	}
	historyTable = &table{
		name: "history", owner: "h_w_id",
		columns: required(`h_c_id int; h_c_d_id int; h_c_w_id int; h_d_id int; h_w_id int; h_date timestamp;
			h_amount numeric(6,2); h_data varchar(24)`),
	}
	ordersTable = &table{
		name: "orders", owner: "o_w_id",
		columns: required(`o_id int; o_d_id int; o_w_id int; o_c_id int; o_entry_d timestamp; o_carrier_id int NULL;
			o_ol_cnt int; o_all_local int`),
		keys: []string{"PRIMARY KEY (o_w_id, o_d_id, o_id)", "UNIQUE (o_w_id, o_d_id, o_c_id, o_id)"},
	}
	newOrderTable = &table{
		name: "new_order", owner: "no_w_id",
		columns: required(`no_o_id int; no_d_id int; no_w_id int`),
		keys:    []string{"PRIMARY KEY (no_w_id, no_d_id, no_o_id)"},
	}
	orderLineTable = &table{
		name: "order_line", owner: "ol_w_id",
		columns: required(`ol_o_id int; ol_d_id int; ol_w_id int; ol_number int; ol_i_id int; ol_supply_w_id int;
			ol_delivery_d timestamp NULL; ol_quantity int; ol_amount numeric(6,2); ol_dist_info char(24)`),
		keys: []string{"PRIMARY KEY (ol_w_id, ol_d_id, ol_o_id, ol_number)"},
	}
	itemTable = &table{
		name:    "item",
		columns: required(`i_id int; i_im_id int; i_name varchar(24); i_price numeric(5,2); i_data varchar(50)`),
		keys:    []string{"PRIMARY KEY (i_id)"},
	}
	stockTable = &table{
		name: "stock", owner: "s_w_id",
		columns: required(`s_i_id int; s_w_id int; s_quantity int; s_dist_01 char(24); s_dist_02 char(24);
			s_dist_03 char(24); s_dist_04 char(24); s_dist_05 char(24); s_dist_06 char(24); s_dist_07 char(24);
			s_dist_08 char(24); s_dist_09 char(24); s_dist_10 char(24); s_ytd int; s_order_cnt int;
			s_remote_cnt int; s_data varchar(50)`),
		keys: []string{"PRIMARY KEY (s_w_id, s_i_id)"},
	}

	tables = []*table{
		warehouseTable, districtTable, customerTable, historyTable, ordersTable,
		newOrderTable, orderLineTable, itemTable, stockTable,
	}
)
