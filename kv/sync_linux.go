package kv

import (
	"os"
	"syscall"
	_ "unsafe" // for go:linkname

	"github.com/cockroachdb/pebble/v2/vfs"
)

// syncYielding is file.SyncData, but first gives up the thread's place in Go's scheduler. The runtime
// would take about as long as a fast disk does to notice that it has blocked, and transactions that
// are ready to run would wait beside an idle core.
func syncYielding(file vfs.File) error {
	if file.Fd() == vfs.InvalidFd {
		return file.SyncData()
	}
	if errno := blockingSync(file.Fd()); errno != 0 {
		return os.NewSyscallError("fdatasync", errno)
	}
	return nil
}

// The stack must not grow while the thread has no place in the scheduler.
//
//go:nosplit
//go:norace
func blockingSync(descriptor uintptr) syscall.Errno {
	entersyscallblock()
	_, _, errno := syscall.RawSyscall6(syscall.SYS_FDATASYNC, descriptor, 0, 0, 0, 0, 0)
	exitsyscall()
	return errno
}

// The runtime keeps these two open to other packages, with these signatures: go.dev/issue/67401.

//go:linkname entersyscallblock runtime.entersyscallblock
func entersyscallblock()

//go:linkname exitsyscall runtime.exitsyscall
func exitsyscall()
