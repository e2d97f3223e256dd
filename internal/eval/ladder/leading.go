package ladder

import (
	"context"
	"fmt"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/eval/vector"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// LeadingCoefficient returns a ball around the leading coefficient that misses 0.
func (l *Ladder) LeadingCoefficient(ctx context.Context) (vector.Ball, error) {
	last := mp.MagInf()
	ball, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Max: l.MaxBits}, func(prec uint) (c vector.Ball, done bool, err error) {
		if l.leading != nil {
			c = vector.BallOf(l.leading(prec))
		} else if c, err = l.interpolateLeading(ctx, prec); err != nil {
			return c, false, err
		}
		radius := mp.MagLdexp(c.Rad, c.Exp)
		stuck := !radius.Ldexp(1).Less(last) && !radius.IsInf() || prec >= blackbox.MaxUnboundedBits
		if last = radius; stuck && c.AbsLower().IsZero() {
			return c, false, fmt.Errorf("the leading coefficient may be 0: %w", blackbox.ErrBlurred)
		}
		return c, stuck || Accurate(c, 40), nil
	})
	return ball, err
}

// interpolateLeading returns the mean of ω·p(ω) over the roots of unity of
// order d+1. Every term but the leading one averages to 0.
func (l *Ladder) interpolateLeading(ctx context.Context, prec uint) (vector.Ball, error) {
	points := blackbox.Polygon(mp.FromInt64(1), l.Oracle.Degree()+1, prec)
	values, err := l.ask(ctx, points, prec)
	if err != nil {
		return vector.Ball{}, err
	}
	var sum mp.Complex
	scale := values[0].Scale
	for k, v := range values {
		sum = sum.Add(v.P.Ldexp(int(v.Scale-scale)).Mul(points[k], prec), prec)
	}
	return vector.BallOf(sum.Quo(mp.FromInt64(int64(len(points))), prec), scale), nil
}
