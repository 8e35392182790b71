package main

import (
	"cmp"
	"syscall"

	"github.com/prometheus/procfs"
)

// fromResourceLimits returns what ulimit -v and ulimit -d leave for the heap.
func fromResourceLimits() (uint64, error) {
	var addresses, data syscall.Rlimit
	if err := cmp.Or(syscall.Getrlimit(syscall.RLIMIT_AS, &addresses), syscall.Getrlimit(syscall.RLIMIT_DATA, &data)); err != nil {
		return 0, err
	}
	self, err := procfs.Self()
	if err != nil {
		return 0, err
	}
	// The runtime reserves over a gigabyte of addresses as it starts.
	stat, err := self.Stat()
	return min(addresses.Cur-min(uint64(stat.VSize), addresses.Cur), data.Cur), err
}
