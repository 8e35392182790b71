// Package units reads and prints quantities for people.
package units

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

var sizeUnits = []string{"B", "KiB", "MiB", "GiB", "TiB"}

// Bytes is a size such as 64MiB. It can be a flag's value.
type Bytes int64

// Set reads a positive size.
func (s *Bytes) Set(text string) error {
	digits := strings.TrimRight(text, "BKMGTi ")
	unit := strings.TrimSpace(text[len(digits):])
	count, err := strconv.ParseInt(digits, 10, 64)
	for power, name := range sizeUnits {
		shift := 10 * power
		if (unit == name || unit == "" && power == 0) && err == nil && count > 0 && count <= math.MaxInt64>>shift {
			*s = Bytes(count << shift)
			return nil
		}
	}
	return errors.New("want a positive whole number of B, KiB, MiB, GiB or TiB, such as 64MiB")
}

func (s Bytes) String() string {
	size, power := float64(s), 0
	for ; size >= 1024 && power < len(sizeUnits)-1; power++ {
		size /= 1024
	}
	switch {
	case s == 0:
		return "0"
	case power == 0:
		return fmt.Sprintf("%d B", int64(s))
	}
	return fmt.Sprintf("%.1f %s", size, sizeUnits[power])
}

// Type names the value in a flag's help.
func (Bytes) Type() string { return "size" }
