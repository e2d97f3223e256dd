package eitest

import (
	"context"
	"fmt"
	"slices"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/num/polygon"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// RootRadii returns disjoint annuli around center that hold all roots, in ascending
// order, each with High ≤ (1+rel)·Low. The result is proved, and no root is found
// on the way. The polynomial must have coefficients or be a [poly.Expander], of
// degree at most 65,536.
//
// Each sharp corner of the Newton polygon gives a root-free annulus by Pellet's
// theorem. Between two of them lie k roots, with moduli within a factor of 32^k,
// and n Graeffe steps take the 2^n-th root of that factor. So the cost is at most
// log₂(4d/rel) polynomial products. Each doubles the exponents, which must stay
// below 2^31: a rel under about 10^-6 often fails with [precisiondoubling.ErrLimit].
func RootRadii(ctx context.Context, p poly.Oracle, center mp.Gaussian, rel float64, o Options) ([]Annulus, error) {
	box, err := o.open(ctx, p)
	switch {
	case err != nil:
		return nil, err
	case !(rel > 0):
		return nil, fmt.Errorf("eitest: the relative width must be positive, not %v", rel)
	case box.Degree > maxCoefficients:
		return nil, fmt.Errorf("eitest: %w: degree %d", poly.ErrTooLarge, box.Degree)
	}
	shifted, err := shift(ctx, p, center)
	if err != nil {
		return nil, err
	}
	return blackbox.Sharpen(ctx, box, 0, func(prec uint) ([]Annulus, bool, mp.Mag, error) {
		a, err := shifted(prec)
		if err != nil {
			return nil, false, mp.Mag{}, err
		}
		zeros := 0
		for zeros < box.Degree && a[zeros].IsZero() {
			zeros++
		}
		annuli, ok, err := graeffeRadii(ctx, a[zeros:], rel, prec)
		if ok && zeros > 0 {
			annuli = append([]Annulus{{Count: zeros}}, annuli...)
		}
		// Exact coefficients have no radius, but their squares are rounded.
		return annuli, ok, ballpoly.Radius(a).Add(a[box.Degree].AbsUpper().Ldexp(-int64(prec))), err
	})
}

// shift returns the coefficients of p(center + x), to any precision.
func shift(ctx context.Context, p poly.Oracle, center mp.Gaussian) (func(prec uint) ([]mp.Complex, error), error) {
	switch p := p.(type) {
	case poly.Expander:
		exact, err := p.Expand(ctx)
		if err != nil {
			return nil, err
		}
		if !center.IsZero() {
			exact = exact.Shift(center)
		}
		return func(prec uint) ([]mp.Complex, error) { return exact.Coefficients(prec), nil }, nil
	case coefficients:
		return func(prec uint) ([]mp.Complex, error) {
			if center.IsZero() {
				return p.Coefficients(prec), nil
			}
			return ballpoly.Shift(ctx, p.Coefficients(prec), center.Ball(prec), prec)
		}, nil
	}
	return nil, fmt.Errorf("eitest: all root radii need coefficients, which a %T does not have", p)
}

var errExponents = fmt.Errorf("eitest: root squaring overflows before the annuli are that thin: %w", precisiondoubling.ErrLimit)

// graeffeRadii squares the roots of a until its annuli are thin enough. It reports
// false if the precision gives out first.
func graeffeRadii(ctx context.Context, a []mp.Complex, rel float64, prec uint) ([]Annulus, bool, error) {
	ratio := mp.MagPow2(0).AddLower(mp.MagFloat64(rel))
	isWide := func(ring Annulus) bool { return ring.Low.MulLower(ratio).Less(ring.High) }
	for steps := 0; ctx.Err() == nil; steps++ {
		upper := upperBounds(a)
		gaps, accurate := findGaps(a, upper)
		if !accurate {
			return nil, false, nil
		}
		if annuli := between(gaps, steps); !slices.ContainsFunc(annuli, isWide) {
			for _, g := range gaps {
				if !g.isProved(upper, a[g.count].AbsLower()) {
					return nil, false, nil
				}
			}
			return annuli, true, nil
		}
		if span(upper) > 1<<28 || steps > 40 {
			return nil, false, errExponents
		}
		a = graeffe(a, prec)
	}
	return nil, false, ctx.Err()
}

// A gap is an annulus without roots, around count of them. The first has no inner
// radius, and the last no outer one.
type gap struct {
	inner, outer mp.Mag
	count        int
}

func (g gap) isProved(upper []mp.Mag, lower mp.Mag) bool {
	return (g.count == 0 || dominates(upper, lower, g.count, g.inner)) &&
		(g.count == len(upper)-1 || dominates(upper, lower, g.count, g.outer))
}

// findGaps guesses the gaps from the corners of the Newton polygon. At a factor of
// 4 from the radii that its edges stand for, the other terms add up to at most 2/3
// of a corner's. It reports false if a corner is too inaccurate for that to help.
func findGaps(a []mp.Complex, upper []mp.Mag) (gaps []gap, accurate bool) {
	logs := make([]float64, len(upper))
	for k, size := range upper {
		if logs[k] = size.Log2(); size.IsInf() || size.IsZero() && (k == 0 || k == len(a)-1) {
			return nil, false
		}
	}
	hull := polygon.New(logs, 0)
	for i, corner := range hull {
		k := corner.Power
		if upper[k].Less(a[k].Rad.Ldexp(4)) {
			return nil, false
		}
		g := gap{outer: mp.MagInf(), count: k}
		if i > 0 {
			g.inner = polygon.Exp2(hull.Radius(i-1) + 2)
		}
		if i+1 < len(hull) {
			g.outer = polygon.Exp2(hull.Radius(i) - 2)
		}
		if g.inner.Ldexp(1).Less(g.outer) {
			gaps = append(gaps, g)
		}
	}
	return gaps, true
}

// between returns the annuli between the gaps, with the given number of squarings undone.
func between(gaps []gap, steps int) []Annulus {
	var annuli []Annulus
	for i, g := range gaps[1:] {
		ring := Annulus{gaps[i].outer, g.inner, g.count - gaps[i].count}
		for range steps {
			ring.Low, ring.High = ring.Low.SqrtLower(), ring.High.Sqrt()
		}
		annuli = append(annuli, ring)
	}
	return annuli
}

// span returns the bits between the largest coefficient and the smaller of the outermost.
func span(upper []mp.Mag) float64 {
	return slices.MaxFunc(upper, mp.Mag.Cmp).Log2() - upper[0].Min(upper[len(upper)-1]).Log2()
}
