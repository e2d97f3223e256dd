// Package parallel spreads loops over the cores that a context allows.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

type jobsKey struct{}

// WithJobs returns a context under which loops use at most n goroutines.
// With n ≤ 0 it returns ctx.
func WithJobs(ctx context.Context, n int) context.Context {
	if n <= 0 {
		return ctx
	}
	return context.WithValue(ctx, jobsKey{}, n)
}

// Jobs returns the number of goroutines that a loop under ctx may use.
func Jobs(ctx context.Context) int {
	if n, ok := ctx.Value(jobsKey{}).(int); ok {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// For calls body on consecutive ranges of at most grain indices that together
// cover [0, n). The ranges do not depend on the number of jobs. For stops
// between ranges when ctx is done, and turns a panic of body into an error.
func For(ctx context.Context, n, grain int, body func(lo, hi int)) error {
	grain = max(grain, 1)
	l := loop{n: n, grain: grain, body: body}
	if n > grain {
		for range min(Jobs(ctx), (n+grain-1)/grain) - 1 {
			l.workers.Go(func() { l.drain(ctx) })
		}
	}
	l.drain(ctx)
	l.workers.Wait()
	if err := l.failure.Load(); err != nil {
		return *err
	}
	return ctx.Err()
}

type loop struct {
	n, grain int
	body     func(lo, hi int)
	next     atomic.Int64
	failure  atomic.Pointer[error]
	workers  sync.WaitGroup
}

func (l *loop) drain(ctx context.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			err := fmt.Errorf("internal error: %v", cause)
			l.failure.CompareAndSwap(nil, &err)
		}
	}()
	for ctx.Err() == nil && l.failure.Load() == nil {
		lo := int(l.next.Add(int64(l.grain))) - l.grain
		if lo >= l.n {
			return
		}
		l.body(lo, min(lo+l.grain, l.n))
	}
}
