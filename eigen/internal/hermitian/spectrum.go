package hermitian

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
)

// A Spectrum holds the eigenvalues in some windows.
type Spectrum struct {
	*Problem
	// Balls has one with a real centre for each eigenvalue, with multiplicity and in ascending order of the eigenvalues.
	Balls []mp.Complex

	scaled   []mp.Complex // the same for the scaled midpoints
	owners   []*family    // of each ball
	windows  []window
	families []*family
	guide    *guide
}

// A Target returns the radius that is wanted of the eigenvalues in a ball. One of 0 asks for nothing.
type Target func(mp.Complex) mp.Mag

// All encloses all the eigenvalues.
func (p *Problem) All(ctx context.Context, target Target) (*Spectrum, error) {
	return p.find(ctx, func() ([]window, error) { return []window{p.whole()}, nil }, target)
}

// In encloses the eigenvalues in a region, and perhaps others.
func (p *Problem) In(ctx context.Context, r region.Region, target Target) (*Spectrum, error) {
	return p.find(ctx, func() ([]window, error) {
		return p.windows(ctx, p.segments(r), func(side region.Side) bool { return side != region.Exterior })
	}, target)
}

// End encloses the k lowest eigenvalues, or the highest, and perhaps the next ones.
func (p *Problem) End(ctx context.Context, k int, highest bool, target Target) (*Spectrum, error) {
	return p.find(ctx, func() ([]window, error) { return p.end(ctx, k, highest) }, target)
}

// Count encloses the eigenvalues near the boundary of a region, and counts all the others by their side of it.
//
// The windows cover the segments of unknown side. So what lies between two windows is in one segment.
func (p *Problem) Count(ctx context.Context, r region.Region) (s *Spectrum, others [region.Exterior + 1]int, err error) {
	segments := p.segments(r)
	s, err = p.find(ctx, func() ([]window, error) {
		return p.windows(ctx, segments, func(side region.Side) bool { return side == region.Unknown })
	}, func(mp.Complex) mp.Mag { return mp.Mag{} })
	if err != nil {
		return nil, others, err
	}
	from, counted := -p.bound, 0
	for _, w := range append(slices.Clone(s.windows), window{below: p.order}) {
		if w.below > counted {
			others[segments[slices.IndexFunc(segments, func(s segment) bool { return s.hi > from })].side] += w.below - counted
		}
		from, counted = w.high, w.below+w.count
	}
	return s, others, nil
}

// find encloses the eigenvalues in the chosen windows. If that would cost more, or fails, it encloses all by a tridiagonal form.
func (p *Problem) find(ctx context.Context, choose func() ([]window, error), target Target) (*Spectrum, error) {
	err := ErrUnresolved
	if p.sparseCost(0) < p.denseCost() {
		s := &Spectrum{Problem: p, guide: &guide{Pencil: p.doubles(), order: p.order, isReal: p.isReal}}
		progress.Report(ctx, "counting", 0, 0)
		if s.windows, err = choose(); err == nil {
			err = s.slice(ctx, target)
		}
		if !errors.Is(err, ErrUnresolved) {
			return s, err
		}
	}
	if math.IsInf(p.denseCost(), 1) {
		return nil, err
	}
	progress.Report(ctx, "tridiagonal form", 0, 0)
	guide, values, err := p.densely(ctx)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	s := &Spectrum{Problem: p, guide: guide, windows: []window{p.whole()}, families: group(around(values, p.bound), p.whole())}
	return s, s.prove(ctx, target)
}

func (s *Spectrum) slice(ctx context.Context, target Target) error {
	count := 0
	for _, w := range s.windows {
		count += w.count
	}
	if s.sparseCost(count) > s.denseCost() {
		return ErrUnresolved
	}
	for _, w := range s.windows {
		intervals, err := s.guide.slice(ctx, w)
		if err != nil {
			return err
		}
		s.families = append(s.families, group(intervals, w)...)
	}
	return s.prove(ctx, target)
}

// prove isolates every family.
//
// The cells of a window are disjoint and lie in it, and their counts add up to its own. So if each holds
// at least its count, each holds just that. Until then, no ball is valid.
func (s *Spectrum) prove(ctx context.Context, target Target) error {
	rest := s.families
	for _, w := range s.windows {
		for from, left := w.low, w.count; left != 0; rest = rest[1:] {
			if left < 0 || len(rest) == 0 || !(from <= rest[0].low && rest[0].high <= w.high) {
				return ErrUnresolved
			}
			f := rest[0]
			f.first, from, left = len(s.owners), f.high, left-f.count
			s.owners = append(s.owners, slices.Repeat([]*family{f}, f.count)...)
		}
	}
	if len(rest) > 0 || s.nested && len(s.families) == 1 {
		return ErrUnresolved
	}
	s.Balls, s.scaled = make([]mp.Complex, len(s.owners)), slices.Repeat([]mp.Complex{{Rad: mp.MagInf()}}, len(s.owners))
	return s.each(ctx, s.families, func(t *trial) (bool, error) {
		radius := target(s.unscale(t.centre.Ball(t.spread.Add(t.secondOrder()))))
		return s.narrow(ctx, t, cmp.Or(radius, mp.MagInf()))
	})
}

// each converges families, in batches that are worth a dense product.
func (s *Spectrum) each(ctx context.Context, families []*family, done func(*trial) (bool, error)) error {
	size := 1
	if s.guide.basis != nil {
		size = 48
	}
	var finished atomic.Int64
	return parallel.Try(ctx, len(families), size, func(ctx context.Context, lo, hi int) error {
		defer func() { progress.Report(ctx, "enclosing", int(finished.Add(int64(hi-lo))), len(families)) }()
		return s.converge(ctx, families[lo:hi], done)
	})
}

// narrow records the balls of a trial, and reports whether they have the given radius, or all that the blur allows.
func (s *Spectrum) narrow(ctx context.Context, t *trial, radius mp.Mag) (bool, error) {
	centre, second := t.centre.Ball(mp.Mag{}), t.secondOrder()
	blur := s.blur(centre.AbsUpper())
	radius = radius.Ldexp(-s.pencil.Exp()).MulLower(mp.MagFloat64(0.99)).SubLower(blur).Max(blur.Ldexp(-6))
	record := func(j int, ball mp.Complex) {
		if i := t.first + j; ball.Rad.Less(s.scaled[i].Rad) {
			s.scaled[i], s.Balls[i] = ball, s.unscale(ball)
		}
	}
	whole := centre.Widen(t.spread.Add(second))
	for j := range t.count {
		record(j, whole)
	}
	if !radius.Less(whole.Rad) || t.count == 1 || radius.Less(second.Add(t.noise).Ldexp(3)) {
		return !radius.Less(whole.Rad), nil
	}
	inner, err := s.ritz(ctx, t, radius.Ldexp(-1))
	if err != nil {
		return false, err
	}
	for j, ball := range inner.Balls {
		record(j, centre.Add(ball, uint(max(0, centre.AbsUpper().Add(ball.AbsUpper()).Log2()-radius.Log2()))+64).Widen(second))
	}
	return true, nil
}

// Proof returns the balls. Refining them fails with ErrUnresolved if the corrections converge too slowly.
func (s *Spectrum) Proof() claim.Proof {
	proof := claim.Proof{Refine: s.refine, Margin: mp.MagInf()}
	for _, ball := range s.Balls {
		proof.Enclosures = append(proof.Enclosures, claim.Enclosure{Ball: ball, Count: 1, Real: true})
	}
	if len(s.Balls) < s.order {
		proof.Knows = s.knows
	}
	for _, w := range s.windows {
		proof.Margin = proof.Margin.Min(mp.MagLdexp(w.margin, s.pencil.Exp()))
	}
	return proof
}

func (s *Spectrum) refine(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
	var families []*family
	targets := map[*family]mp.Mag{}
	for k, i := range which {
		if f := s.owners[i]; radius[k].Less(s.Balls[i].Rad) {
			if _, listed := targets[f]; !listed {
				families, targets[f] = append(families, f), radius[k]
			}
			targets[f] = targets[f].Min(radius[k])
		}
	}
	err := s.each(ctx, families, func(t *trial) (bool, error) { return s.narrow(ctx, t, targets[t.family]) })
	return claim.Balls(which, func(i int) mp.Complex { return s.Balls[i] }), err
}

// knows reports whether the balls account for every eigenvalue in z. They do if no eigenvalue outside a window can have been blurred into z.
func (s *Spectrum) knows(z mp.Complex) bool {
	z = z.Ldexp(-int(s.pencil.Exp()))
	x := z.Real().Widen(s.blur(mp.MagFloat64(s.bound)))
	beyond := func(end float64) int { return x.Sub(mp.FromComplex128(complex(end, 0)).Real(), 128).Sign() }
	return !z.Imag().ContainsZero() || slices.ContainsFunc(s.windows, func(w window) bool {
		return (w.below == 0 || beyond(w.low) > 0) && (w.below+w.count == s.order || beyond(w.high) < 0)
	})
}

// IsDense reports whether the guesses came from a tridiagonal form.
func (s *Spectrum) IsDense() bool { return s.guide.basis != nil }

// Bits returns the greatest accuracy of an eigenvector so far.
func (s *Spectrum) Bits() (bits uint) {
	for _, f := range s.families {
		bits = max(bits, f.bits)
	}
	return bits
}
