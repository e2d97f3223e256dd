package horner

import (
	"context"
	"sync"

	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/poly"
)

// A Taylor evaluates the Taylor coefficients of a polynomial, and counts the work.
type Taylor struct {
	p       *Polynomial
	growing sync.Mutex
	orders  []*Polynomial // as far as they were needed
	maxBits uint
	meter   *progress.Meter
}

// NewTaylor prepares the numerator of a nonzero p, for at most so many bits.
func NewTaylor(p *poly.Exact, maxBits uint, meter *progress.Meter) *Taylor {
	prepared := New(p)
	return &Taylor{p: prepared, orders: []*Polynomial{prepared}, maxBits: maxBits, meter: meter}
}

// Polynomial returns the coefficient of order 0.
func (t *Taylor) Polynomial() *Polynomial { return t.p }

func (t *Taylor) order(n int) *Polynomial {
	t.growing.Lock()
	defer t.growing.Unlock()
	for k := len(t.orders); k <= n; k++ {
		t.orders = append(t.orders, t.orders[k-1].Derivative(k))
	}
	return t.orders[n]
}

// Evaluate answers queries about the derivative of the given order, over its factorial.
func (t *Taylor) Evaluate(ctx context.Context, order int, queries []Query) ([]Value, error) {
	values, err := t.order(order).Evaluate(ctx, queries, t.maxBits)
	var bits uint
	for _, v := range values {
		bits = max(bits, v.Bits)
	}
	t.meter.Evaluated(len(values), bits)
	return values, err
}
