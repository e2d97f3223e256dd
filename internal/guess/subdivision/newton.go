package subdivision

import (
	"context"
	"errors"
	"math/big"
	"math/cmplx"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/prove/area"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/mp"
)

// maxSmallCluster is the most roots that are taken from power sums at once.
const maxSmallCluster = 4

// separate finds the few roots of c from their power sums, and polishes each by
// Newton's iteration. It returns all of them or none.
func (s *search) separate(ctx context.Context, c cluster) ([]area.Root, error) {
	circle, sums, err := s.powerSums(ctx, c, c.count, 6*c.count)
	if errors.Is(err, blackbox.ErrBlurred) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	guesses := smallRoots(newtonIdentities(sums))
	var roots []area.Root
	for i, z := range guesses {
		room := 1 - cmplx.Abs(z)
		for j, w := range guesses {
			if j != i {
				room = min(room, cmplx.Abs(z-w)/3)
			}
		}
		if !(room > 0x1p-10) {
			return nil, nil
		}
		ball, ok, err := s.newton(ctx, blackbox.Offset(circle, circle.Rad, z).Widen(circle.Rad.Mul(mp.MagFloat64(room))))
		if !ok {
			return nil, err
		}
		roots = append(roots, area.Root{Ball: ball, Count: 1})
	}
	return roots, nil
}

// newtonIdentities returns the monic polynomial, leading term first, whose roots
// have the power sums sums[1:].
func newtonIdentities(sums []complex128) []complex128 {
	f := []complex128{1}
	for k := 1; k < len(sums); k++ {
		var total complex128
		for j, a := range f {
			total -= a * sums[k-j]
		}
		f = append(f, total/complex(float64(k), 0))
	}
	return f
}

// smallRoots guesses the roots of a monic polynomial of tiny degree, leading term
// first, by Weierstrass's iteration.
func smallRoots(f []complex128) []complex128 {
	roots := make([]complex128, len(f)-1)
	for i := range roots {
		roots[i] = cmplx.Rect(0.5, 0.4+1.7*float64(i))
	}
	for range 16 * len(roots) {
		for i, z := range roots {
			var value complex128
			for _, a := range f {
				value = value*z + a
			}
			for j, w := range roots {
				if j != i {
					value /= z - w
				}
			}
			roots[i] -= value
		}
	}
	return roots
}

// newton iterates from the centre of a disc with one root, at a precision that follows the
// accuracy. It reports true with a ball that has its halo in the disc, and meets the target as
// far as the oracle's accuracy allows. It gives up when the steps stop shrinking.
//
// The last point is not evaluated, as the prover will: the ball is wide enough for its
// bound, at the error that the last step should have left.
func (s *search) newton(ctx context.Context, within mp.Complex) (mp.Complex, bool, error) {
	target := func(ball mp.Complex) mp.Mag { return s.target(ball).Min(within.Rad.Ldexp(-7)) }
	z, last, spread := within.Mid(), within.Rad.Ldexp(1), s.DegreeUpper().Mul(mp.MagFloat64(3))
	if !s.Derivative {
		spread = spread.Ldexp(2)
	}
	for want := target(z.Widen(last.Ldexp(-8))); ; {
		// The error now is about last²/r, and this step can square it again.
		accuracy := last.Mul(last.Quo(within.Rad).Pow(3).Min(mp.MagPow2(-24))).Max(want.QuoLower(spread).Ldexp(-2))
		step, err := s.NewtonStep(ctx, z, accuracy, accuracy, last)
		if err != nil && !errors.Is(err, blackbox.ErrBlurred) {
			return z, false, err
		}
		size, gap := step.AbsUpper(), within.Rad.SubLower(z.Sub(within.Mid(), 32).AbsUpper())
		z = flush(z.Sub(step.Mid(), blackbox.Resolution(z.Widen(size), accuracy)+32), accuracy.Ldexp(-32))
		ball := z.Widen(newton.Error(size.Add(accuracy), newton.Beyond(gap, s.Degree)).Add(accuracy.Max(step.Rad)).Mul(spread))
		switch fits, blurred := within.Contains(area.Halo(ball)), err != nil && !step.Rad.Ldexp(2).Less(size); {
		case !target(ball).Less(ball.Rad) || blurred && fits:
			return ball, fits, nil
		case blurred:
			return z, false, err
		case !size.Ldexp(1).Less(last) && accuracy.Less(size) || !within.Contains(z):
			return z, false, nil
		}
		last = size.Max(accuracy.Ldexp(-16))
		want = target(z.Widen(last.Mul(spread).Min(ball.Rad).Min(want)))
		if !s.want(ball).Less(ball.Rad) { // only the boundary is in the way, and a smaller ball may miss that
			want = want.Min(target(ball))
		}
	}
}

// flush returns the midpoint of z with its negligible parts set to 0. Exact
// arithmetic on a part of 2^-(2^30) would take a gigabit.
func flush(z mp.Complex, negligible mp.Mag) mp.Complex {
	z = z.Mid()
	for _, part := range []**big.Float{&z.Re, &z.Im} {
		if mp.MagUpper(*part).Less(negligible) {
			*part = new(big.Float)
		}
	}
	return z
}
