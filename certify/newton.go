package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/taylor"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/multipoint"
	"github.com/weyl/weyl/poly"
)

// A factor of the polynomial is hoped to have simple roots only.
type factor struct {
	reduce.Piece
	*taylor.Modeler
	values *multipoint.Evaluator
}

// A seed is a point on its way to a root of a factor. However it moves, that is
// within radius of z: see [newton.Radius].
type seed struct {
	*factor
	z        mp.Complex // exact
	radius   mp.Mag
	goal     claim.Goal
	bracket  *bracket // nil for Newton's iteration alone
	step     mp.Mag   // the length of the last move
	patience int      // how many more moves it may make that are no sign of convergence
	entry    int      // that it came from
}

func (f *factor) seed(z mp.Complex, goal claim.Goal, entry int) *seed {
	const patience = 6
	return &seed{factor: f, z: z.Mid(), radius: mp.MagInf(), goal: goal, step: mp.MagInf(), patience: patience, entry: entry}
}

// target returns the radius at which s stops. It leaves a halo inside the bracket.
func (s *seed) target() mp.Mag {
	target := s.goal.Radius(s.z).Ldexp(-1)
	if s.bracket != nil {
		target = target.Min(s.bracket.room(s.z).Ldexp(-6))
	}
	return target
}

func (s *seed) hasArrived() bool { return !s.radius.IsInf() && !s.target().Less(s.radius) }

// polish moves the seeds of f until each has arrived or has given up. The precision
// doubles for those whose values are lost in rounding, as long as that helps.
func (f *factor) polish(ctx context.Context, seeds []*seed, bits uint) error {
	if seeds = slices.Clone(seeds); bits <= 3*shortBits && blackbox.EvaluatorFor(f.Poly) == blackbox.Steps {
		bits = shortBits
	}
	_, err := blackbox.Sharpen(ctx, f.Box, bits, func(prec uint) (_ struct{}, ok bool, noise mp.Mag, err error) {
		moving := seeds
		for seeds = nil; len(moving) > 0; {
			points, outcomes := make([]mp.Complex, len(moving)), make([]outcome, len(moving))
			for i, s := range moving {
				points[i] = s.z
			}
			values, err := f.at(ctx, points, prec)
			if err == nil {
				err = parallel.For(ctx, len(moving), 64, func(lo, hi int) {
					for i := lo; i < hi; i++ {
						outcomes[i] = moving[i].advance(values[i], prec)
					}
				})
			}
			if err != nil {
				return struct{}{}, false, noise, err
			}
			var next []*seed
			for i, s := range moving {
				switch outcomes[i] {
				case moved:
					next = append(next, s)
				case blurred:
					seeds, noise = append(seeds, s), noise.Max(blackbox.Noise(values[i:i+1]))
				}
			}
			moving = next
		}
		return struct{}{}, len(seeds) == 0, noise, nil
	})
	return unlessLimit(err)
}

// shortBits is the precision up to which a program runs in double-doubles.
const shortBits = 64

func (f *factor) at(ctx context.Context, points []mp.Complex, prec uint) ([]poly.Value, error) {
	if prec <= shortBits {
		return f.Values(ctx, points, prec)
	}
	f.Evaluated(len(points), prec)
	return f.values.Values(ctx, points, prec)
}

// An outcome says what a value did to a seed.
type outcome int

const (
	stopped outcome = iota
	moved
	blurred
)

// hasBits reports whether about so many bits of z are known.
func hasBits(z mp.Complex, bits int64) bool { return z.Rad.Ldexp(bits).Less(z.AbsLower()) }

// advance takes the value at s.z, and then Newton's step or, in a bracket where that is slow, a cut.
func (s *seed) advance(v poly.Value, prec uint) outcome {
	n := v.P.Quo(v.Derivative, prec)
	step := n.AbsUpper()
	s.radius = newton.Radius(step, s.Degree)
	switch flat := !hasBits(v.Derivative, 8); {
	case s.hasArrived():
		return stopped
	case !hasBits(v.P, 8), flat && s.bracket == nil && !hasBits(v.P, 64):
		return blurred
	case flat:
		step = mp.MagInf()
	}
	next := s.z
	if !step.IsInf() {
		// The next point needs the bits that the step gains, and no more than the target asks.
		have := blackbox.Resolution(s.z, step)
		bits := max(have, min(2*have+16, blackbox.Resolution(s.z, s.target().Quo(s.DegreeUpper())))) + 32
		next = s.z.Sub(n.Mid(), bits).Mid()
	}
	converges := step.Ldexp(2).Less(s.step)
	if s.bracket != nil {
		s.bracket.narrow(s.z, v.P.Real().Sign())
		if next = next.Real().Complex(); !converges || !s.bracket.holds(next) {
			next, converges = s.bracket.cut(), false
			step = s.bracket.width()
		}
	}
	// Only the root 0 has a target that runs away from it.
	if !converges || next.AbsUpper().Ldexp(1).Less(step) {
		s.patience--
	}
	if s.patience < 0 || step.IsInf() {
		return stopped
	}
	s.z, s.step, s.radius = next, step, mp.MagInf()
	return moved
}

// A bracket is the interval from lo to hi, within that from a to b, over which a real factor changes sign.
type bracket struct {
	a, b, lo, hi *big.Rat
	sign         int   // just above lo
	gallop       int64 // by how many bits the next cut nears an end that has not moved
}

func (f *factor) bracketed(a, b *big.Rat, sign int, goal claim.Goal, entry int) *seed {
	const patience = 256
	k := &bracket{a, b, a, b, sign, 1}
	s := f.seed(k.cut(), goal, entry)
	s.bracket, s.patience = k, patience
	return s
}

func distance(x, y *big.Rat) mp.Mag { return mp.RealRat(new(big.Rat).Sub(x, y), 64).AbsLower() }

func (k *bracket) width() mp.Mag { return distance(k.lo, k.hi) }

// room returns the distance from z to the nearer of the first ends.
func (k *bracket) room(z mp.Complex) mp.Mag {
	x := z.Gaussian().Re
	return distance(x, k.a).Min(distance(x, k.b))
}

func (k *bracket) holds(z mp.Complex) bool {
	x := z.Gaussian().Re
	return k.lo.Cmp(x) < 0 && x.Cmp(k.hi) < 0
}

func (k *bracket) narrow(z mp.Complex, sign int) {
	if sign == k.sign {
		k.lo = z.Gaussian().Re
	} else {
		k.hi = z.Gaussian().Re
	}
}

// cut returns a short point between lo and hi. Isolators put their ends very near to roots, and
// very far from them, so it bisects the logarithm of the distance from the nearer of a and b.
func (k *bracket) cut() mp.Complex {
	end, near, far, direction := k.a, distance(k.a, k.lo), distance(k.a, k.hi), 1
	if distance(k.b, k.lo).Less(far) {
		end, near, far, direction = k.b, distance(k.b, k.hi), distance(k.b, k.lo), -1
	}
	var x *big.Rat
	margin := k.width()
	if near.Ldexp(2).Less(far) {
		if margin = near.Mul(far).Sqrt(); near.IsZero() {
			margin, k.gallop = far.Ldexp(-k.gallop), min(2*k.gallop, 1<<16)
		}
		x, _ = margin.Float().Rat(nil)
		x.Add(end, x.Mul(x, big.NewRat(int64(direction), 1)))
	} else {
		x = new(big.Rat).Add(k.lo, k.hi)
		x.Mul(x, big.NewRat(1, 2))
	}
	z := mp.Gaussian{Re: x}
	return z.Ball(blackbox.Resolution(z.Ball(64), margin) + 16).Mid()
}
