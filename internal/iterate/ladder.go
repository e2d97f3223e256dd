package iterate

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/internal/vector"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// A ladder evaluates each point in the cheapest arithmetic that is good enough for it.
type ladder struct {
	Problem
	bits        uint // the precision of the points that are moving
	maxBits     uint
	evaluations atomic.Int64
	highest     atomic.Uint64 // precision used
}

// A probe is a point to evaluate at. If it seems to lie exactly on a multiple
// root, where no precision gives a correct bit, it is moved by its last bit.
type probe struct {
	at   place
	bits uint // the precision to try first, and afterwards the one that served

	noise int64 // of the last value that was refused
}

// A judge says whether the value at probes[k] will do. If blurred, more
// precision does not help, and the answer is ignored. Judges run concurrently.
type judge func(k int, v vector.Value, blurred bool) bool

const (
	// batchSize bounds the memory of one evaluation.
	batchSize = 1 << 16
	// maxUnboundedBits is the precision up to which an infinite radius is blamed on rounding.
	maxUnboundedBits = 1 << 16
)

// evaluate offers values at doubling precisions until the judge takes them. If
// ratios suffice, the values may be unproved, and scaled by any common factor.
func (l *ladder) evaluate(ctx context.Context, probes []probe, ratios bool, take judge) error {
	for lo := 0; lo < len(probes); lo += batchSize {
		pending := make([]int, min(batchSize, len(probes)-lo))
		for k := range pending {
			pending[k], probes[lo+k].noise = lo+k, everything
		}
		limits := precisiondoubling.Options{Start: shortBits, Max: l.maxBits}
		_, _, err := precisiondoubling.Run(ctx, limits, func(prec uint) (_ struct{}, done bool, err error) {
			pending, err = l.climb(ctx, probes, pending, prec, ratios, take)
			return struct{}{}, len(pending) == 0, err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// climb tries one precision on the pending probes that are due, and returns those still pending.
func (l *ladder) climb(ctx context.Context, probes []probe, pending []int, prec uint, ratios bool, take judge) ([]int, error) {
	var later []int
	due := pending[:0]
	for _, k := range pending {
		if probes[k].bits <= prec || prec == l.maxBits {
			due = append(due, k)
		} else {
			later = append(later, k)
		}
	}
	if len(due) == 0 {
		return later, nil
	}
	values, err := l.values(ctx, len(due), func(n int) place { return probes[due[n]].at }, prec, ratios)
	if err != nil {
		return nil, err
	}
	taken := make([]bool, len(due))
	err = parallel.For(ctx, len(due), 2048, func(lo, hi int) {
		for n := lo; n < hi; n++ {
			p, now := &probes[due[n]], noise(values[n].P)
			blurred := prec >= 4*shortBits && now > p.noise-2 && (now < everything || prec >= maxUnboundedBits)
			taken[n], p.noise = take(due[n], values[n], blurred) || blurred, now
			if !blurred {
				p.bits = prec
			}
			if !taken[n] && prec >= 8*l.bits && !accurate(values[n].P, 1) && !accurate(values[n].Derivative, 1) {
				p.at = p.at.moved(nudge(p.at.approx().Exp+1-int64(l.bits), due[n], int(prec)), l.bits)
			}
		}
	})
	for n, k := range due {
		if !taken[n] {
			later = append(later, k)
		}
	}
	return later, err
}

// values evaluates at count places with a working precision of prec bits.
func (l *ladder) values(ctx context.Context, count int, at func(int) place, prec uint, ratios bool) ([]vector.Value, error) {
	values := make([]vector.Value, count)
	points, fast := make([]vector.Point, 0, count), make([]int, 0, count)
	var balls []mp.Complex
	var slow []int
	for n := range count {
		if l.Fast != nil {
			if point := at(n).point(); l.Fast.Takes(point, prec) {
				points, fast = append(points, point), append(fast, n)
				continue
			}
		}
		balls, slow = append(balls, at(n).ball()), append(slow, n)
	}
	if len(fast) > 0 {
		l.count(len(fast), prec)
		if err := l.Fast.Evaluate(ctx, points, prec, ratios, values[:len(fast)]); err != nil {
			return nil, err
		}
		for i := len(fast) - 1; i >= 0 && fast[i] != i; i-- {
			values[fast[i]] = values[i]
		}
	}
	if len(slow) > 0 {
		long, err := l.longValues(ctx, balls, prec)
		if err != nil {
			return nil, err
		}
		for i, v := range long {
			values[slow[i]] = vector.Value{P: vector.BallOf(v.P, v.Scale), Derivative: vector.BallOf(v.Derivative, v.Scale)}
		}
	}
	return values, nil
}

func (l *ladder) count(evaluations int, prec uint) {
	l.evaluations.Add(int64(evaluations))
	for old := l.highest.Load(); old < uint64(prec) && !l.highest.CompareAndSwap(old, uint64(prec)); {
		old = l.highest.Load()
	}
}

func (l *ladder) ask(ctx context.Context, points []mp.Complex, prec uint) ([]poly.Value, error) {
	l.count(len(points), prec)
	values, err := l.Oracle.Values(ctx, points, prec)
	if err == nil && len(values) != len(points) {
		err = fmt.Errorf("the oracle returned %d values for %d points", len(values), len(points))
	}
	return values, err
}

// longValues asks the oracle at exact points, and supplies the derivative if it knows none.
//
// Let |p - c| ≤ M on the disc D(z, ρ). By Cauchy's estimate the k-th Taylor
// coefficient at z is at most M/ρ^k, so for h = tρ with t ≤ 1/2 the quotient
// (p(z+h) - p(z-h))/2h is within (M/ρ)·t²/(1-t²) ≤ 2t²M/ρ of p'(z).
func (l *ladder) longValues(ctx context.Context, points []mp.Complex, prec uint) ([]poly.Value, error) {
	values, err := l.ask(ctx, points, prec)
	if err != nil {
		return nil, err
	}
	var lacking []int
	var around []mp.Complex
	gap := int64(prec/2 + 1) // t = 2^-gap, and ρ is about t·|z|
	logStep := func(z mp.Complex) int64 { _, e := z.Frexp(); return e - 2*gap }
	for i, z := range points {
		if values[i].Derivative.Rad.IsInf() && !values[i].P.Rad.IsInf() {
			h := mp.FromInt64(1).Ldexp(int(logStep(z)))
			lacking = append(lacking, i)
			around = append(around, z.Add(h, 2*prec), z.Sub(h, 2*prec), z.Widen(mp.MagPow2(logStep(z)+gap)))
		}
	}
	if lacking == nil {
		return values, nil
	}
	samples, err := l.ask(ctx, around, 2*prec)
	if err != nil {
		return nil, err
	}
	for n, i := range lacking {
		scaled := func(k int) mp.Complex { return samples[3*n+k].P.Ldexp(int(samples[3*n+k].Scale - values[i].Scale)) }
		step := logStep(points[i])
		slope := scaled(0).Sub(scaled(1), prec).Ldexp(int(-step - 1))
		values[i].Derivative = slope.Widen(scaled(2).Rad.Ldexp(1 - 3*gap - step))
	}
	return values, nil
}
