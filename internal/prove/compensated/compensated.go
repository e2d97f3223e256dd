// Package compensated proves all roots of a small, well-conditioned polynomial in doubles.
// Horner's rule with its rounding errors added back is as good as one in twice the precision.
package compensated

import (
	"math"
	"math/big"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/poly"
)

const (
	// Bits is the precision that the proof amounts to.
	Bits = 106
	// MaxDegree keeps the factors (1 + u)^n of the bounds below 1.01.
	MaxDegree = 1 << 20
	// Every size in a proof is between 1/huge and huge, so that squares stay normal.
	huge = 0x1p500
	u    = 0x1p-53
)

// A Polynomial is the numerator of an exact one without its root 0, constant term first.
type Polynomial []Coefficient

// A Coefficient is within 6u²·Size of High + Low, and |Low| ≤ 3u·Size.
type Coefficient struct {
	High, Low complex128
	Size      float64 // the modulus, up to rounding
}

// New returns nil if p is out of range.
func New(p *poly.Exact) Polynomial {
	if p.Degree() > MaxDegree {
		return nil
	}
	zeros := p.Terms()[0].Power
	q := make(Polynomial, p.Degree()-zeros+1)
	for _, t := range p.Terms() {
		if max(t.Re.BitLen(), t.Im.BitLen()) > 400 {
			return nil
		}
		re, reLow := split(t.Re)
		im, imLow := split(t.Im)
		q[t.Power-zeros] = Coefficient{complex(re, im), complex(reLow, imLow), math.Sqrt(re*re + im*im)}
	}
	return q
}

// split returns the leading 53 bits of n, and the next 53.
func split(n *big.Int) (high, low float64) {
	shift := n.BitLen() - 53
	if shift <= 0 {
		return float64(n.Int64()), 0
	}
	unit := math.Ldexp(float64(n.Sign()), shift)
	return unit * float64(dyadic.Field(n.Bits(), int64(shift))), unit * u * float64(dyadic.Field(n.Bits(), int64(shift-53))&(1<<53-1))
}

// dot returns a·b + c·d + e, rounded, and about the error of that.
func dot(a, b, c, d, e float64) (sum, rest float64) {
	x, first := dyadic.TwoProduct(a, b)
	y, second := dyadic.TwoProduct(c, d)
	x, third := dyadic.TwoSum(x, y)
	sum, rest = dyadic.TwoSum(x, e)
	return sum, (first + second) + (third + rest)
}

// step returns N = p/p′ at z, a bound on its error, and about p′. The bound may be NaN.
//
// Let M = Σ|a_k||z|^k and n = d + 1. The exact errors of a step of Horner's rule, with the low
// part of its coefficient, have moduli that sum to under 12u times that step's share of M,
// and so to 12n·u·M at z. Summing and evaluating them loses under 4(n + 1)·u of that, fused or
// not, and with the coefficients' own error the value is within 128n²u²·M + 2u·|p|. A term of
// p′ goes through under n products and n sums, which with the low parts costs under 8n·u·M′.
// The first and last coefficients are integers other than 0, so M ≥ max(1, |z|)^d, and the
// room left in these constants covers underflow and the rounding of the bounds themselves.
// For balls P ± a and D ± b, the quotient is within (a + b·|P/D|)/(|D| − b) of P/D.
func (p Polynomial) step(z complex128) (step complex128, bound, slopeSize float64) {
	var value, slope, errors complex128
	var majorant, steepness float64
	x, y, modulus := real(z), imag(z), math.Sqrt(dyadic.Norm(z))
	for k := len(p) - 1; k >= 0; k-- {
		re, reRest := dot(real(value), x, -imag(value), y, real(p[k].High))
		im, imRest := dot(real(value), y, imag(value), x, imag(p[k].High))
		value, slope, errors = complex(re, im), slope*z+value, errors*z+(complex(reRest, imRest)+p[k].Low)
		majorant, steepness = majorant*modulus+p[k].Size, steepness*modulus+majorant
	}
	n, norm := float64(len(p)), dyadic.Norm(slope)
	slopeSize, slopeError := math.Sqrt(norm), 8*n*u*steepness+1/huge
	if !(max(majorant, steepness, modulus, 1/modulus) < huge && slopeSize > 4*slopeError) {
		return 0, math.NaN(), 0
	}
	step = (value + errors) * complex(real(slope)/norm, -imag(slope)/norm)
	length := math.Abs(real(step)) + math.Abs(imag(step))
	return step, (128*n*n*u*u*majorant+slopeError*length)/(slopeSize/2) + 16*u*length + 1/huge, slopeSize
}

// centerBits is the length of a centre, which then fits an int64.
const centerBits = 62

// Prove takes as many points as the degree, and returns a root near each, or nil.
//
// Let g be the distance from a point to the nearest other, and L ≥ |N|. The disc of radius d·L
// holds a root (newton.Radius), and if that radius is at most g/4 at each point, the discs are
// disjoint and hold one each. The other roots are then at least 3g/4 from the point, and g/2
// from its own. In newton.Error, L·S ≤ L·(d − 1)/(3g/4) < 1/3, so the root is within 2d·L²/g of z − N.
// Squared distances are off by under 8u, L by 2u, and 2d·L²/g by 3u more, all of which gap leaves room for.
func (p Polynomial) Prove(points []complex128) []claim.Lone {
	if len(points) != len(p)-1 {
		return nil
	}
	d, roots := float64(len(points)), make([]claim.Lone, len(points))
	for i, z := range points {
		step, bound, slope := p.step(z)
		nearest := huge
		for j, w := range points {
			if j != i {
				nearest = min(nearest, dyadic.Norm(z-w))
			}
		}
		gap, length := math.Sqrt(nearest)*(1-0x1p-40), math.Abs(real(step))+math.Abs(imag(step))+bound
		if !(nearest > 1/huge && 4*d*length <= gap && 4*length <= math.Sqrt(dyadic.Norm(z))) {
			return nil
		}
		point := dyadic.Scaled(z, 0)
		center := point.RoundSum(dyadic.Scaled(-step, 0), point.Exp-centerBits)
		// The two roundings move the centre by at most √2 units. The rest of two covers an underflow here.
		radius := (2*d*length*(length/gap) + bound + 2*center.Unit()) * (1 + 8*u)
		roots[i] = claim.Lone{Center: center, Radius: radius, Clearance: gap / 2, Slope: slope}
	}
	return roots
}
