package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/weyl/weyl/internal/hugepage"
)

// tuneCollector lets the heap grow by a fixed slack between collections, so
// that a short run never needs one, and by only half once it is large, so that
// a big run stays in memory. GOGC or GOMEMLIMIT in the environment turns it off.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	// Where a page fault costs 10 µs, those of a growing heap take a quarter of a short run.
	reserved := hugepage.Reserve(256 << 20)
	go func() {
		if reserved {
			runtime.GC() // hands the reserve to the allocator
		}
		retune(0)
	}()
}

func retune(live uint64) {
	const (
		slack     = 64 << 20
		leastHeap = 4 << 20 // the runtime's, which it scales by the percentage
		largeHeap = 512 << 20
	)
	percent := max(100, 100*slack/max(live, leastHeap))
	if live > largeHeap {
		percent = 50
	}
	debug.SetGCPercent(int(percent))
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		retune(100 * memory.NextGC / (100 + percent))
	}, struct{}{})
}
