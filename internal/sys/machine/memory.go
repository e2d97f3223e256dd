// Package machine tells what the processor and the system offer.
package machine

import (
	"errors"
	"fmt"
	"math"
	"sync"
)

// Memory returns the number of bytes that the process may use: the least of the
// physical memory, its resource limits and those of its control groups, as far
// as the system tells them.
func Memory() int64 { return memory() }

var memory = sync.OnceValue(func() int64 {
	least := int64(math.MaxInt64)
	for _, limit := range memoryLimits() {
		if limit > 0 {
			least = min(least, limit)
		}
	}
	return least
})

// ErrMemory reports a job that does not fit in Memory.
var ErrMemory = errors.New("not enough memory")

// alwaysAffordable is a size for which the system is not asked.
const alwaysAffordable = 32 << 20

// Afford returns an error that wraps ErrMemory if a job that is expected to take so many bytes does not fit in Memory.
func Afford(job string, bytes float64) error {
	if bytes <= alwaysAffordable || bytes <= float64(Memory()) {
		return nil
	}
	return fmt.Errorf("%w: %s would take about %s, and this process may use %s", ErrMemory, job, Size(bytes), Size(float64(Memory())))
}

// Size words a number of bytes.
func Size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
