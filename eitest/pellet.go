package eitest

import (
	"context"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/prove/taylor"
	"github.com/weyl/weyl/internal/prove/winding"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// maxCoefficients is the greatest degree at which all coefficients are shifted and squared.
const maxCoefficients = 1 << 16

// Pellet returns the number of roots in the disc and true, with proof, or false if
// it cannot tell. That happens when a root is within about 10% of the circle.
//
// If one term a·y^k of p(c + r·y) exceeds the sum of the moduli of the others at
// |y| = 1, the disc holds k roots. Graeffe's root squaring widens the gap.
//
// The test first runs on a Taylor model, a few terms in doubles with a proved
// remainder. For a program that costs one pass over its steps, whatever the
// degree; other oracles are interpolated. A model cannot tell where |p| varies by
// more than about 2^40 over the disc. Then, if p has coefficients and degree at
// most 65,536, the test runs on all of them in multiprecision.
func Pellet(ctx context.Context, p poly.Oracle, disc mp.Complex, o Options) (count int, ok bool, err error) {
	box, err := o.openOn(ctx, p, disc)
	if err != nil {
		return 0, false, err
	}
	count, verdict, _, err := taylor.NewModeler(box).Pellet(ctx, nil, disc)
	dense, isDense := p.(coefficients)
	if err != nil || verdict != taylor.Noisy || !isDense || box.Degree > maxCoefficients {
		return count, err == nil && verdict == taylor.Counted, err
	}
	count, err = blackbox.Sharpen(ctx, box, blackbox.Resolution(disc, disc.Rad)+64, func(prec uint) (int, bool, mp.Mag, error) {
		a, err := ballpoly.Shift(ctx, dense.Coefficients(prec), disc.Mid(), prec)
		if err != nil {
			return 0, false, mp.Mag{}, err
		}
		return pelletGraeffe(ctx, ballpoly.Dilate(a, blackbox.Number(disc.Rad), prec), prec)
	})
	return max(count, 0), err == nil && count >= 0, err
}

// coefficients is what [poly.Exact] and [poly.Inexact] have in common.
type coefficients interface {
	Coefficients(prec uint) []mp.Complex
}

// pelletGraeffe returns the number of roots of a in the unit disc, or -1 if one is
// near the circle. It is not done if the coefficients are too inaccurate to tell.
func pelletGraeffe(ctx context.Context, a []mp.Complex, prec uint) (count int, done bool, noise mp.Mag, err error) {
	noise = ballpoly.Radius(a)
	// These steps turn a gap of 10% into a factor of d² or more.
	for steps := bits.Len(uint(bits.Len(uint(len(a))))) + 4; ctx.Err() == nil; steps-- {
		k, largest := 0, mp.Mag{}
		for j, z := range a {
			if size := z.AbsLower(); largest.Less(size) {
				k, largest = j, size
			}
		}
		switch {
		case dominates(upperBounds(a), largest, k, mp.MagPow2(0)):
			return k, true, noise, nil
		case !ballpoly.Radius(a).Ldexp(3).Less(largest):
			return 0, false, noise, nil
		case steps == 0:
			return -1, true, noise, nil
		}
		a = graeffe(a, prec)
	}
	return 0, false, noise, ctx.Err()
}

// graeffe squares the roots of a, after a scaling that keeps the exponents near 0.
func graeffe(a []mp.Complex, prec uint) []mp.Complex {
	_, e := slices.MaxFunc(upperBounds(a), mp.Mag.Cmp).Frexp()
	scaled := make([]mp.Complex, len(a))
	for k, z := range a {
		scaled[k] = z.Ldexp(int(-e))
	}
	return ballpoly.Graeffe(scaled, prec)
}

func upperBounds(a []mp.Complex) []mp.Mag {
	sizes := make([]mp.Mag, len(a))
	for k, z := range a {
		sizes[k] = z.AbsUpper()
	}
	return sizes
}

// dominates reports whether lower·r^k > Σ upper[j]·r^j, over j ≠ k. By Pellet's
// theorem there are then k roots of modulus below r, and none of modulus r.
func dominates(upper []mp.Mag, lower mp.Mag, k int, r mp.Mag) bool {
	var before, after mp.Mag
	for _, size := range upper[:k] {
		before = before.Add(size).Quo(r)
	}
	for j := len(upper) - 1; j > k; j-- {
		after = after.Add(upper[j]).Mul(r)
	}
	return before.Add(after).Less(lower)
}

// Count returns the number of roots in the disc, with proof, by the argument
// principle on Taylor models along the circle. It fails if a root is within about
// 2^-100 radii of the circle.
//
// The cost grows with the number of roots near the circle. Beyond that it is
// logarithmic in the degree for a program or a sparse polynomial. For another
// oracle it follows the variation of log p along the circle.
func Count(ctx context.Context, p poly.Oracle, disc mp.Complex, o Options) (int, error) {
	box, err := o.openOn(ctx, p, disc)
	if err != nil {
		return 0, err
	}
	count, _, err := winding.InDisc(ctx, taylor.NewModeler(box), disc, winding.Options{Finest: disc.Rad.Ldexp(-100)})
	return count, err
}
