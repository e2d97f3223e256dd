package realaxis

import (
	"cmp"
	"context"
	"slices"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/multipoint"
	"github.com/weyl/weyl/precisiondoubling"
)

// A bracket holds a simple real root in its ball. Within room of the root there
// is no other, and on the axis the derivative of p(x)/x^peak is at least slope in modulus.
type bracket struct {
	ball  mp.Complex
	room  mp.Mag
	peak  int
	slope mp.Mag
}

// stepsAtOnePrecision is enough for Newton's iteration to use up a precision.
const stepsAtOnePrecision = 5

// spareBits beyond what is asked let the last printed digit be the nearest one.
const spareBits = 8

// Past 2^-newtonBits of the room, the error of Newton's step is known from its length, even
// at the greatest degree. That saves a value at the new point, which is twice as long.
const newtonBits = 80

// sparseRatio is the degree per term from which powering beats rectangular splitting.
const sparseRatio = 1024

// refine is the claim.Refiner of the roots.
func (s *solution) refine(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
	near, degree := slices.Clone(radius), s.numerator.Degree()
	var far []int // places in which
	for k, i := range which {
		if i < len(s.brackets) && degree/sparseRatio < len(s.numerator.Terms()) && radius[k].Less(s.brackets[i].room.Ldexp(-newtonBits)) {
			near[k], far = s.brackets[i].room.Ldexp(-newtonBits), append(far, k)
		}
	}
	err := s.narrow(ctx, which, near)
	if err == nil && far != nil {
		requests := make([]newton.Request, len(far))
		for n, k := range far {
			ball, b := s.roots[which[k]].Ball, s.brackets[which[k]]
			_, slope := b.slope.Mul(ball.AbsUpper().Pow(b.peak)).Frexp()
			requests[n] = newton.Request{Root: &newton.Root{Center: dyadic.Mid(ball), Radius: ball.Rad, Clearance: b.room, Hint: slope}, Target: radius[k]}
		}
		err = newton.Refine(ctx, newton.ByHorner(horner.NewTaylor(s.numerator, cmp.Or(s.maxBits, precisiondoubling.DefaultMax), s.meter)), degree, slices.Clone(requests), s.maxBits)
		for n, k := range far {
			s.roots[which[k]].Ball = requests[n].Ball()
		}
	}
	return claim.Balls(which, func(i int) mp.Complex { return s.roots[i].Ball }), cmp.Or(ctx.Err(), err)
}

// narrow takes Newton's steps, and bounds the error by the value after each.
func (s *solution) narrow(ctx context.Context, which []int, radius []mp.Mag) error {
	var open []int // places in which
	for k, i := range which {
		if i < len(s.brackets) && radius[k].Less(s.roots[i].Ball.Rad) {
			open = append(open, k)
		}
	}
	if s.values == nil {
		values, err := multipoint.New(ctx, s.numerator, multipoint.Options{})
		if err != nil {
			return err
		}
		s.values = values
	}
	_, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 128, Max: s.maxBits}, func(prec uint) (struct{}, bool, error) {
		working := slices.Clone(open)
		for step := 0; step < stepsAtOnePrecision && len(working) > 0; step++ {
			points := make([]mp.Complex, len(working))
			for n, k := range working {
				points[n] = s.roots[which[k]].Ball.Mid()
			}
			values, err := s.values.Values(ctx, points, prec)
			if err != nil {
				return struct{}{}, false, err
			}
			s.meter.Evaluated(len(points), prec)
			var improved []int
			for n, k := range working {
				root, v := &s.roots[which[k]].Ball, values[n]
				next := points[n].Sub(v.P.Mid().Quo(v.Derivative.Mid(), prec), prec).Real().Complex()
				if s.brackets[which[k]].step(root, v.P.AbsUpper().Ldexp(v.Scale), next, radius[k].Ldexp(-spareBits)) && !v.P.ContainsZero() {
					improved = append(improved, k)
				}
			}
			working = improved
		}
		open = slices.DeleteFunc(open, func(k int) bool { return !radius[k].Less(s.roots[which[k]].Ball.Rad) })
		return struct{}{}, len(open) == 0, nil
	})
	return err
}

// step tightens the ball by a bound on |p| at its centre x. If that does not
// reach the target it moves the centre to next, and reports true.
//
// By the mean value theorem the root is within |p(x)/x^peak|/slope of x.
func (b *bracket) step(ball *mp.Complex, size mp.Mag, next mp.Complex, target mp.Mag) bool {
	if ball.Rad.Less(b.room) {
		ball.Rad = ball.Rad.Min(size.Quo(ball.Mid().AbsLower().PowLower(b.peak)).Quo(b.slope))
	}
	moved := next.Mid().Sub(ball.Mid(), 32).AbsUpper().Add(ball.Rad)
	if !target.Less(ball.Rad) || !moved.Less(b.room) || next.Rad.IsInf() {
		return false
	}
	*ball = next.Mid().Widen(moved)
	return true
}
