package harness

import "errors"

// SQLState returns the code of a database's error, from any driver. It is empty for any other error, and for nil.
func SQLState(err error) string {
	var coded interface{ SQLState() string }
	if errors.As(err, &coded) {
		return coded.SQLState()
	}
	return ""
}
