// Package divisor guesses an exact factor of a polynomial from a few of its roots.
package divisor

import (
	"context"
	"slices"

	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// mostBits bounds the precision of the roots, and so the length of the factor's coefficients.
const mostBits = 1 << 13

// Guess returns the polynomial whose roots are those of p near the given points, where p has
// the given multiplicity, if its coefficients look like short fractions. Otherwise it returns nil.
// Each point must be within its radius of the root, and far nearer to it than to any other.
func Guess(ctx context.Context, p poly.Oracle, multiplicity int, near []mp.Complex) *poly.Exact {
	points, m := slices.Clone(near), mp.FromInt64(int64(multiplicity))
	limits := precisiondoubling.Options{Start: 128, Max: uint(min(mostBits, 512+64*len(points)))}
	g, _, _ := precisiondoubling.Run(ctx, limits, func(prec uint) (*poly.Exact, bool, error) {
		// Schröder's step z − m·p/p′ doubles the correct bits, if the roots are equal.
		for range 2 {
			for i, z := range points {
				points[i] = z.Mid()
			}
			values, err := p.Values(ctx, points, prec*uint(multiplicity+1))
			if err != nil {
				return nil, false, err
			}
			for i, v := range values {
				if step := v.P.Quo(v.Derivative, prec).Mul(m, prec); !v.P.ContainsZero() && !step.Rad.IsInf() {
					points[i] = points[i].Sub(step, prec).Mid()
				}
				if !near[i].Widen(near[i].Rad).Overlaps(points[i].Widen(points[i].AbsUpper().Ldexp(4 - int64(prec)))) {
					return nil, true, nil
				}
			}
		}
		g := product(points, prec)
		return g, g != nil, nil
	})
	return g
}

// product returns ∏(x − z), if each coefficient is near a fraction that is short for the precision.
func product(points []mp.Complex, prec uint) *poly.Exact {
	balls := []mp.Complex{mp.FromInt64(1)}
	for _, z := range points {
		z = z.Widen(z.AbsUpper().Max(mp.MagPow2(0)).Ldexp(16 - int64(prec)))
		balls = ballpoly.Mul(balls, []mp.Complex{z.Neg(), mp.FromInt64(1)}, prec)
	}
	coefficients := make([]mp.Gaussian, len(balls))
	for k, c := range balls {
		bits := -c.Rad.Log2()/2 - 13 // chance is unlikely to put so short a fraction in the ball
		coefficients[k] = mp.Gaussian{Re: dyadic.Fraction(c.Real(), bits), Im: dyadic.Fraction(c.Imag(), bits)}
		if coefficients[k].Re == nil || coefficients[k].Im == nil {
			return nil
		}
	}
	return poly.FromGaussians(coefficients).Primitive()
}
