package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets the heap grow by a fixed slack between collections, so
// that a short run never collects, and by only half once it is large, so that a
// big run stays in memory. GOGC in the environment overrides it.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		retune(0)
	}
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
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		retune(sample[0].Value.Uint64())
	}, struct{}{})
}
