package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	_ "github.com/weyl/weyl/cmd/weyl/internal/heap" // asks for huge pages
	"github.com/weyl/weyl/internal/sys/machine"
)

// tuneCollector lets the heap grow by a fixed slack between collections, so
// that a short run never needs one, and by only half once it is large, so that
// a big run stays in memory. GOGC or GOMEMLIMIT in the environment turns that off.
//
// It calls stop if the live heap nears the memory that the process may use, since
// past that the runtime would die with a stack dump.
func tuneCollector(stop func(error)) {
	tuned := os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == ""
	if tuned {
		retune(0)
	}
	go func() {
		if tuned {
			debug.SetMemoryLimit(machine.Memory() / 4 * 3)
		}
		afterEachCollection(func(live uint64) {
			if live > uint64(machine.Memory())/3*2 {
				stop(fmt.Errorf("%w: the work needs more than the %s that this process may use", machine.ErrMemory, machine.Size(float64(machine.Memory()))))
			} else if tuned {
				retune(live)
			}
		})
	}()
}

// afterEachCollection calls f with the size of the live heap.
func afterEachCollection(f func(live uint64)) {
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		f(sample[0].Value.Uint64())
		afterEachCollection(f)
	}, struct{}{})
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
}
