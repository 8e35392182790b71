package tpcc

import (
	"fmt"
	"math"
	"strconv"
)

// money formats an amount of cents. It travels as decimal text, which is exact in every database.
func money(cents int) string { return strconv.FormatFloat(float64(cents)/100, 'f', 2, 64) }

// toCents is exact for the amounts of an order.
func toCents(amount float64) int { return int(math.Round(amount * 100)) }

// rate formats a tax or a discount given in ten-thousandths.
func rate(tenThousandths int) string { return fmt.Sprintf("0.%04d", tenThousandths) }
