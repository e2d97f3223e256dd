package machine

import "unsafe"

// adviseHuge asks for huge pages, if the system takes such advice. Filling fresh memory in
// small pages can cost more than computing what goes into it, above all in a virtual machine.
var adviseHuge func(pages []byte)

// Table is make([]T, n), and asks the system to back a large slice with huge pages.
func Table[T any](n int) []T {
	const pageSize = 2 << 20
	s := make([]T, n)
	start, size := unsafe.Pointer(unsafe.SliceData(s)), uintptr(n)*unsafe.Sizeof(s[0])
	if skip := -uintptr(start) % pageSize; size >= skip+pageSize && adviseHuge != nil {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Add(start, skip)), (size-skip)/pageSize*pageSize))
	}
	return s
}
