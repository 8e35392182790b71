// Package integration holds the black-box tests: real processes, real clients,
// and PostgreSQL or MariaDB as the oracle. It is a module of its own, so that
// programs that import the driver do not inherit its dependencies.
package integration
