// Package workload tests the TPC-C tool itself, in each dialect that it speaks.
package workload
