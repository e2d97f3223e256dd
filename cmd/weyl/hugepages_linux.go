package main

import (
	"strings"
	"syscall"
	"unsafe"
)

// reserveHugePages grows the heap by a block of garbage that it never touches,
// and asks the kernel to back that block with huge pages. In a virtual machine
// a page fault can cost 10 µs, and the faults of a growing heap then take a
// quarter of a short run. Go's runtime gives no such advice itself.
func reserveHugePages() bool {
	const size = 256 << 20
	var block strings.Builder
	block.Grow(size) // unlike make, it never clears the memory
	block.WriteByte(0)
	_ = syscall.Madvise(unsafe.Slice(unsafe.StringData(block.String()), size), syscall.MADV_HUGEPAGE) // it is only advice
	return true
}
