// Package operations tests the warpsql command as its operator meets it: with
// certificates, on addresses that it must refuse, and beside a running cluster.
package operations
