package tpcc

import (
	"database/sql/driver"
	"fmt"
	"math"
	"strconv"
)

// cents is an amount of money. It travels as decimal text, which is exact in every database.
type cents int64

func (c cents) String() string { return strconv.FormatFloat(float64(c)/100, 'f', 2, 64) }

// Value implements driver.Valuer.
func (c cents) Value() (driver.Value, error) { return c.String(), nil }

// toCents is exact for the twelve digits that the schema allows.
func toCents(amount float64) cents { return cents(math.Round(amount * 100)) }

// rate formats a tax or a discount given in ten-thousandths.
func rate(tenThousandths int) string { return fmt.Sprintf("0.%04d", tenThousandths) }
