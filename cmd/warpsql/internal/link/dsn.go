package link

import (
	"errors"
	"os"
	"strings"
)

// IsServer reports whether a DSN is for PostgreSQL's protocol. Any other is for package driver.
func IsServer(dsn string) bool {
	return strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://")
}

// CheckExists refuses a directory in which opening would create a database. A mistyped
// name must not pass a check, or yield a sound backup of nothing.
func CheckExists(dsn string) error {
	location, _, _ := strings.Cut(dsn, "?")
	if strings.Contains(location, "://") {
		return nil
	}
	if entries, err := os.ReadDir(location); os.IsNotExist(err) || err == nil && len(entries) == 0 {
		return errors.New("there is no database in the directory that --dsn names")
	}
	return nil
}
