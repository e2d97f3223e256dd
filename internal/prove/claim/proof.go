package claim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// A Proof is what an engine has shown about the roots of one polynomial.
type Proof struct {
	Enclosures []Enclosure
	Refine     Refiner // may be nil
	// Knows reports whether the enclosures account for every root in a ball. It is nil
	// if their Limits say all: they account for every root, or for every real one.
	Knows func(mp.Complex) bool
	// Margin is a distance from the region within which Knows holds.
	Margin mp.Mag
	// Failure bounds the chance that all this is wrong. It is 0 for a theorem.
	Failure float64
}

// Point returns the proof of one simple root that is known exactly. Only 0 is shown
// without a radius: the decimals of another point may be far too many.
func Point(z mp.Gaussian, maxBits uint, meter *progress.Meter) Proof {
	ball := func(prec uint) mp.Complex {
		meter.Evaluated(0, prec)
		b := z.Ball(prec)
		return b.Widen(b.AbsUpper().Ldexp(-int64(prec)))
	}
	if z.IsZero() {
		return Proof{Enclosures: []Enclosure{{Ball: mp.FromInt64(0), Count: 1, Real: true}}}
	}
	first := ball(min(80, maxBits))
	return Proof{
		Enclosures: []Enclosure{{Ball: first, Count: 1, Real: z.IsReal()}},
		Refine: func(_ context.Context, _ []int, radius []mp.Mag) ([]mp.Complex, error) {
			bits := max(first.AbsUpper().Log2()-radius[0].Log2(), 0) + 16
			if !(bits <= float64(maxBits)) {
				return []mp.Complex{ball(maxBits)}, fmt.Errorf("%w at %d bits", precisiondoubling.ErrLimit, maxBits)
			}
			return []mp.Complex{ball(uint(bits))}, nil
		},
	}
}

// Join returns the proof for a product, from those of its factors.
func Join(factors []Proof) Proof {
	if len(factors) == 1 {
		return factors[0]
	}
	product := Proof{Margin: mp.MagInf()}
	owner := []int{0} // factor k has the enclosures from owner[k] to owner[k+1]
	for _, f := range factors {
		product.Enclosures, product.Failure = append(product.Enclosures, f.Enclosures...), product.Failure+f.Failure
		if owner = append(owner, len(product.Enclosures)); f.Knows != nil {
			product.Margin = product.Margin.Min(f.Margin)
			product.Knows = func(z mp.Complex) bool {
				return !slices.ContainsFunc(factors, func(f Proof) bool { return f.Knows != nil && !f.Knows(z) })
			}
		}
	}
	product.Refine = func(ctx context.Context, which []int, radius []mp.Mag) (balls []mp.Complex, err error) {
		balls = make([]mp.Complex, len(which))
		for k, f := range factors {
			var asked, own []int
			var targets []mp.Mag
			for n, i := range which {
				if owner[k] <= i && i < owner[k+1] {
					balls[n] = f.Enclosures[i-owner[k]].Ball
					asked, own, targets = append(asked, n), append(own, i-owner[k]), append(targets, radius[n])
				}
			}
			if len(asked) > 0 && f.Refine != nil && err == nil {
				var refined []mp.Complex
				refined, err = f.Refine(ctx, own, targets)
				for n, ball := range refined {
					balls[asked[n]] = ball
				}
			}
		}
		return balls, err
	}
	return product
}

// Total returns the number of roots that p accounts for.
func (p Proof) Total() (n int) {
	for _, e := range p.Enclosures {
		n += e.Count
	}
	return n
}

// Sharpen refines some enclosures to about so many bits, or all of them if which is nil.
func (p Proof) Sharpen(ctx context.Context, which []int, bits uint) error {
	if which == nil {
		for i := range p.Enclosures {
			which = append(which, i)
		}
	}
	radius := make([]mp.Mag, len(which))
	for k, i := range which {
		radius[k] = p.Enclosures[i].Ball.AbsUpper().Ldexp(-int64(bits))
	}
	return p.Narrow(ctx, which, radius)
}

// Narrow refines those of some enclosures that are wider than the given radii.
func (p Proof) Narrow(ctx context.Context, which []int, radius []mp.Mag) error {
	var wide []int
	var wanted []mp.Mag
	for k, i := range which {
		if radius[k].Less(p.Enclosures[i].Ball.Rad) {
			wide, wanted = append(wide, i), append(wanted, radius[k])
		}
	}
	if p.Refine == nil || wide == nil {
		return nil
	}
	balls, err := p.Refine(ctx, wide, wanted)
	for k, ball := range balls {
		p.Enclosures[wide[k]].Ball = ball
	}
	return err
}

// Discs returns the printed form of the roots that may lie in a region, or on the real
// axis within it, and perhaps of others. With an error, they may be too few or too wide.
//
// A disc of [Roots] holds the roots of its own enclosures and of no other. If the proof
// knows every root in the disc, it holds no more.
func (p Proof) Discs(ctx context.Context, goal Goal, in region.Region, onlyReal bool) ([]Root, error) {
	all := p.Enclosures
	if p.Knows != nil || onlyReal || !in.IsPlane() {
		all = slices.Clone(all)
		err := parallel.For(context.WithoutCancel(ctx), len(all), grain, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				e := &all[i]
				e.Bystander = e.Bystander || onlyReal && !e.Ball.Imag().ContainsZero() || goal.misses(in, e.Ball)
				if p.Knows != nil && !e.Bystander {
					e.Limit = p.room(*e, goal)
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	roots, err := Roots(ctx, all, goal, p.Refine)
	return slices.DeleteFunc(roots, func(r Root) bool {
		// Balls that would not shrink may have been merged into one that is too large.
		unknown := p.Knows != nil && r.Disc.Radius.Sign() > 0 && !p.Knows(nearby.Ball(r.Disc))
		if unknown && (err == nil || errors.Is(err, ErrWide)) && region.LocateDisc(in, r.Disc, r.Real) != region.Outside {
			err = ErrCoarse
		}
		return unknown
	}), err
}

// misses reports whether a ball lies outside a region, and so does any mirror image that is printed with it.
func (g Goal) misses(in region.Region, z mp.Complex) bool {
	return region.Locate(in, z, false) == region.Outside && (!g.RealInput || region.Locate(in, z.Conj(), false) == region.Outside)
}

// room returns a radius at which e can be shown without leaving what p knows.
func (p Proof) room(e Enclosure, goal Goal) mp.Mag {
	least := p.Margin.Ldexp(-3)
	if least.IsZero() || !e.Limit.IsZero() && e.Limit.Less(least) {
		least = e.Limit
	}
	if e.Ball.Rad.IsZero() || least.IsZero() {
		return least
	}
	for roomy := goal.Radius(e.Ball); least.Less(roomy) && !roomy.IsInf(); roomy = roomy.Ldexp(-4) {
		if p.Knows(e.Ball.Widen(roomy.Ldexp(2))) {
			return roomy
		}
	}
	return least
}
