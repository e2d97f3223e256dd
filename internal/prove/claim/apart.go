package claim

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
)

// A Lone is a proved enclosure of one simple root, in machine numbers. The modulus of its
// centre is between 2^-600 and 2^600.
type Lone struct {
	Center    dyadic.Short
	Radius    float64 // positive
	Clearance float64 // at most the distance from the root to any other but 0
	Slope     float64 // about |p′| there, as a hint for refining it
}

// roundings is the relative error that seven operations on doubles stay under.
const roundings = 0x1p-50

// Apart is [Proof.Discs] for an exact polynomial with the given roots and so many more at 0.
// It takes each root by itself, and returns nil if one needs refining, has too little
// room, or may be a real root of a complex polynomial.
//
// Let a root be shown at a radius r ≥ Radius, and let 16r be less than its distance from any
// other. Its disc holds it and has a radius of at most 2r, so when tripled it lies within 8r
// of the root. Two such discs are disjoint. If the roots are symmetric, so are their
// distances: a root within 3r of the axis is its own conjugate, and no farther from the
// projection of Center than from Center. The disc of any other misses the axis, and its
// mirror image serves for the conjugate.
func Apart(all []Lone, zeros int, goal Goal, in region.Region, onlyReal bool) []Root {
	roots, fraction := make([]Root, 0, len(all)+min(zeros, 1)), goal.fraction()
	if zeros > 0 && !goal.misses(in, mp.Complex{}) {
		roots = append(roots, Root{Count: zeros, Real: true})
	}
	for _, x := range all {
		near, unit := complex(float64(x.Center.Re), float64(x.Center.Im)), x.Center.Unit()
		onAxis := math.Abs(imag(near))*unit <= x.Radius // rounding is monotonic, so otherwise the ball misses it
		if !onAxis && (onlyReal || goal.RealInput && x.Center.Im < 0) {
			continue
		}
		size := max(math.Sqrt(dyadic.Norm(near))*unit*(1-roundings)-x.Radius, 0)
		shown := goal.radius(mp.MagFloat64(size), fraction).Float64Lower()
		if shown < x.Radius || 16*shown >= x.Clearance || zeros > 0 && 16*shown >= size || onAxis && !goal.RealInput {
			return nil
		}
		if !in.IsPlane() && goal.misses(in, x.Center.Long().Ball(mp.MagFloat64(x.Radius))) {
			continue
		}
		if onAxis {
			x.Center.Im = 0
		}
		roots = appendRoot(roots, Root{Disc: shortDisc(x.Center, shown), Count: 1, Real: onAxis}, goal.RealInput && !onAxis)
	}
	slices.SortFunc(roots, Compare)
	return roots
}

// fives are the powers of five that fit in a word.
var fives = func() (powers [28]uint64) {
	for k, p := 0, uint64(1); k < len(powers); k, p = k+1, 5*p {
		powers[k] = p
	}
	return powers
}()

// shortDisc is [mp.Complex.Disc] for a positive radius, in words where they suffice.
//
// The unit 10^-k is between 1/20 and 1/2 of the radius. Each part of the centre moves by
// at most half a unit, and with that added the radius is rounded up.
func shortDisc(center dyadic.Short, radius float64) mp.Disc {
	k := int64(math.Ceil(-math.Log10(radius / 2)))
	if shift := -center.Exp - k; 0 <= k && k < int64(len(fives)) && shift > 0 {
		re, reError := nearest(center.Re, fives[k], uint(shift))
		im, imError := nearest(center.Im, fives[k], uint(shift))
		if slip := math.Sqrt(reError*reError + imError*imError); slip < 1 {
			units := func(n int64) mp.Decimal { return mp.NewDecimal(big.NewInt(n), -k) }
			return mp.Disc{Re: units(re), Im: units(im), Radius: units(int64(math.Ceil((radius*math.Pow10(int(k)) + slip) * (1 + roundings))))}
		}
	}
	return center.Long().Ball(mp.MagFloat64(radius)).Disc()
}

// nearest rounds x·odd/2^shift to an integer, for a positive shift, and bounds the error.
// The bound is infinite if the integer is too long.
func nearest(x int64, odd uint64, shift uint) (n int64, slip float64) {
	high, low := bits.Mul64(uint64(max(x, -x)), odd)
	s := shift - 1
	twice := high<<(64-s) | high>>(s-64) | low>>s // a count that wraps around shifts everything out
	switch {
	case high>>s != 0 || twice == math.MaxUint64:
		slip = math.Inf(1)
	case x != 0 && uint(bits.TrailingZeros64(uint64(x))) < shift:
		slip = 0.5
	}
	if n = int64((twice + 1) / 2); x < 0 {
		n = -n
	}
	return n, slip
}
