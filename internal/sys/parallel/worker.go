package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/weyl/weyl/internal/sys/machine"
)

// A loop hands out its ranges in order, so all those before a failed one are run.
type loop struct {
	ctx      context.Context
	n, grain int
	body     func(lo, hi int) error
	next     atomic.Int64
	working  sync.RWMutex // read-held by workers; one that comes late finds nothing left

	failing  sync.Mutex
	failure  error
	failedAt int
}

func (l *loop) ranges() int { return max((l.n+l.grain-1)/l.grain, 1) }

func run(l *loop) error {
	for range min(Jobs(l.ctx), l.ranges()) - 1 {
		if claimIdle() {
			offers <- l
		} else {
			go work(l)
		}
	}
	l.drain()
	if !poll(l.working.TryLock) {
		l.working.Lock()
	}
	defer l.working.Unlock()
	return cmp.Or(l.failure, l.ctx.Err())
}

func (l *loop) drain() {
	for l.ctx.Err() == nil {
		lo := int(l.next.Add(int64(l.grain))) - l.grain
		if lo >= l.n {
			return
		}
		if err := Guard(func() error { return l.body(lo, min(lo+l.grain, l.n)) }); err != nil {
			l.next.Store(int64(l.n))
			l.failing.Lock()
			if l.failure == nil || lo < l.failedAt {
				l.failure, l.failedAt = err, lo
			}
			l.failing.Unlock()
		}
	}
}

// patience is how long a goroutine polls before it sleeps or ends. Waking a
// sleeping core takes about as long as a whole sweep at degree 500, so a worker
// that has finished one loop stays awake for the next.
const patience = 500 * time.Microsecond

var (
	idle   atomic.Int64 // polling workers that nobody has claimed
	offers = make(chan *loop, 256)
)

func claimIdle() bool {
	for n := idle.Load(); n > 0; n = idle.Load() {
		if idle.CompareAndSwap(n, n-1) {
			return true
		}
	}
	return false
}

func work(l *loop) {
	for {
		l.working.RLock()
		l.drain()
		idle.Add(1)
		l.working.RUnlock()
		offered := poll(func() bool {
			select {
			case l = <-offers:
				return true
			default:
				return false
			}
		})
		if !offered {
			if claimIdle() {
				return
			}
			l = <-offers // claimed just now
		}
	}
}

// poll reports whether ready turns true within the patience. It lets other goroutines and
// threads run meanwhile: on a busy machine, the one that it waits for may need this core.
func poll(ready func() bool) bool {
	var deadline time.Time
	for {
		for range 2000 {
			if ready() {
				return true
			}
		}
		if deadline.IsZero() {
			deadline = time.Now().Add(patience)
		} else if time.Now().After(deadline) {
			return false
		}
		runtime.Gosched()
		machine.Yield()
	}
}
