// Package limits takes a server that has 4 GiB of memory past each of its limits.
// It must refuse by name, and go on.
package limits
