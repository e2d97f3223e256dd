// Package heap puts huge pages under the start of the heap, on Linux, for the program that imports it.
// Go's runtime gives no such advice itself, and in a virtual machine the faults on small pages
// can take a quarter of a short run.
//
// It imports next to nothing, so that it is ready before the other packages fill their tables.
package heap
