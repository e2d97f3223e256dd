package heap

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// reserve is the size of the stack that holds the frame of grow.
	reserve = 256 << 20
)

func init() {
	gogc, _ := syscall.Getenv("GOGC")
	limit, _ := syscall.Getenv("GOMEMLIMIT")
	if gogc+limit != "" || isLimited(syscall.RLIMIT_AS) || isLimited(syscall.RLIMIT_DATA) {
		return
	}
	// Advice holds only for memory that is mapped, and the runtime maps it as the heap grows. A large stack
	// makes it grow, and unlike other garbage is free again without a collection, when its goroutine ends.
	done := make(chan struct{})
	go func() {
		top := grow(nil)
		start := (top - reserve) &^ (hugePage - 1)
		// A kernel without huge pages refuses, to no harm.
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, top&^(hugePage-1)-start, syscall.MADV_HUGEPAGE)
		close(done)
	}()
	<-done
}

func isLimited(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) != nil || limit.Cur < 16*reserve
}

// grow returns an address near the top of its stack. Its frame has room for the result of never, and leaves that untouched.
//
//go:noinline
func grow(never func() [reserve / 2]byte) uintptr {
	if never != nil {
		never()
	}
	return uintptr(unsafe.Pointer(&never))
}
