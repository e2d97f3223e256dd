// Package blockpoly is block floating-point arithmetic on complex polynomials:
// Gaussian integer coefficients under one shared exponent. Its errors are small
// against the norm of a polynomial, not against each coefficient, which is the
// measure that factorization uses. A Ball adds a rigorous bound on them.
package blockpoly

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// A Poly is a polynomial over the Gaussian integers times 2^exp. It is
// immutable, and results may share integers with their operands. Only Round,
// Quantize, the recurrences and the conversions from balls are inexact.
type Poly struct {
	ints bigint.Poly
	exp  int
}

// zero pads polynomials. It is never written to.
var zero big.Int

// New returns ints·2^exp. It keeps ints, which must not change afterwards.
func New(ints bigint.Poly, exp int) Poly { return Poly{ints, exp} }

// One returns the constant 1.
func One() Poly { return Poly{ints: bigint.Poly{Re: []*big.Int{big.NewInt(1)}}} }

// FromMidpoints truncates the finite midpoints of c to a multiple of the power of two
// that leaves prec bits of the largest part.
func FromMidpoints(c []mp.Complex, prec int) Poly {
	p, _ := Tilt(c, 0, prec)
	return p
}

// Tilt is FromMidpoints for c(x/2^slope), and reports whether nothing was cut off.
func Tilt(c []mp.Complex, slope, prec int) (p Poly, exact bool) {
	top, isReal := math.MinInt, true
	for j, z := range c {
		if e := Log(z); !math.IsInf(e, -1) {
			top, isReal = max(top, int(e)-slope*j), isReal && (z.Im == nil || z.Im.Sign() == 0)
		}
	}
	p, exact = Poly{bigint.NewPoly(len(c), isReal), -prec}, true
	if top > math.MinInt {
		p.exp += top
	}
	var scaled big.Float
	for j, z := range c {
		for part, x := range [...]*big.Float{z.Re, z.Im} {
			if x != nil && x.Sign() != 0 {
				length := x.MantExp(&scaled) - slope*j - p.exp
				scaled.SetMantExp(&scaled, max(length, 0)).Int([...][]*big.Int{p.ints.Re, p.ints.Im}[part][j])
				exact = exact && int(x.MinPrec()) <= length
			}
		}
	}
	return p, exact
}

// Log returns the least integer e such that both parts of the midpoint of z are below 2^e, or -Inf for 0.
func Log(z mp.Complex) float64 {
	e := math.Inf(-1)
	for _, x := range [...]*big.Float{z.Re, z.Im} {
		if x != nil && x.Sign() != 0 {
			e = max(e, float64(x.MantExp(nil)))
		}
	}
	return e
}

// Len returns the number of coefficients, leading zeros included.
func (p Poly) Len() int { return len(p.ints.Re) }

// IsReal reports whether p is stored without imaginary parts.
func (p Poly) IsReal() bool { return p.ints.Im == nil }

// Real returns the real part of p.
func (p Poly) Real() Poly { return Poly{bigint.Poly{Re: p.ints.Re}, p.exp} }

// At returns coefficient j.
func (p Poly) At(j int) mp.Complex {
	return mp.FromInt(p.ints.Re[j], p.im(j)).Ldexp(p.exp)
}

// Coefficients returns all the coefficients.
func (p Poly) Coefficients() []mp.Complex {
	c := make([]mp.Complex, p.Len())
	for j := range c {
		c[j] = p.At(j)
	}
	return c
}

func (p Poly) im(j int) *big.Int {
	if p.IsReal() {
		return &zero
	}
	return p.ints.Im[j]
}

// AbsUpper returns an upper bound on the modulus of coefficient j.
func (p Poly) AbsUpper(j int) mp.Mag {
	return mp.MagInt(p.ints.Re[j]).Hypot(mp.MagInt(p.im(j))).Ldexp(int64(p.exp))
}

// AbsLower returns a lower bound on the modulus of coefficient j.
func (p Poly) AbsLower(j int) mp.Mag {
	return mp.MagIntLower(p.ints.Re[j]).HypotLower(mp.MagIntLower(p.im(j))).Ldexp(int64(p.exp))
}

// Norm returns an upper bound on the sum of the moduli of the coefficients.
func (p Poly) Norm() (sum mp.Mag) {
	for j := range p.Len() {
		sum = sum.Add(p.AbsUpper(j))
	}
	return sum
}

// BitLen returns the length of the longer integer in coefficient j.
func (p Poly) BitLen(j int) int { return max(p.ints.Re[j].BitLen(), p.im(j).BitLen()) }

// Prec returns the length of the longest integer in p.
func (p Poly) Prec() (n int) {
	for j := range p.Len() {
		n = max(n, p.BitLen(j))
	}
	return n
}

// Top returns an e such that all parts of all coefficients are below 2^e: the
// least one, unless p is 0.
func (p Poly) Top() int { return p.exp + p.Prec() }

// Ldexp returns p·2^e.
func (p Poly) Ldexp(e int) Poly { return Poly{p.ints, p.exp + e} }

// each applies f to the real parts and to the imaginary parts.
func (p Poly) each(f func([]*big.Int) []*big.Int) Poly {
	q := Poly{bigint.Poly{Re: f(p.ints.Re)}, p.exp}
	if !p.IsReal() {
		q.ints.Im = f(p.ints.Im)
	}
	return q
}

// Pick returns the n coefficients from first on, step apart. Those that lie
// outside p are 0.
func (p Poly) Pick(first, step, n int) Poly {
	return p.each(func(x []*big.Int) []*big.Int {
		z := make([]*big.Int, n)
		for i := range z {
			z[i] = &zero
			if j := first + i*step; 0 <= j && j < len(x) {
				z[i] = x[j]
			}
		}
		return z
	})
}

// Slice returns the coefficients from lo up to hi, which may lie outside p.
func (p Poly) Slice(lo, hi int) Poly { return p.Pick(lo, 1, hi-lo) }

// Reverse returns the coefficients in the opposite order.
func (p Poly) Reverse() Poly { return p.Pick(p.Len()-1, -1, p.Len()) }

// Parts returns the polynomials with p(x) = even(x²) + x·odd(x²).
func (p Poly) Parts() (even, odd Poly) {
	n := p.Len()
	return p.Pick(0, 2, (n+1)/2), p.Pick(1, 2, max(1, n/2))
}

// Spread returns p(x²).
func (p Poly) Spread() Poly {
	return p.each(func(x []*big.Int) []*big.Int {
		z := slices.Repeat([]*big.Int{&zero}, 2*len(x)-1)
		for j := range x {
			z[2*j] = x[j]
		}
		return z
	})
}

// Trim removes the zero coefficients at both ends of a nonzero p, and returns
// how many there were at the low end.
func (p Poly) Trim() (Poly, int) {
	lo, hi := 0, p.Len()
	for hi > 1 && p.BitLen(hi-1) == 0 {
		hi--
	}
	for lo < hi-1 && p.BitLen(lo) == 0 {
		lo++
	}
	return Poly{p.ints.Slice(lo, hi), p.exp}, lo
}

// Quantize returns p with the exponent exp, truncating each part towards 0.
func (p Poly) Quantize(exp int) Poly {
	if exp == p.exp {
		return p
	}
	q := p.each(func(x []*big.Int) []*big.Int { return shifted(x, p.exp-exp) })
	q.exp = exp
	return q
}

// Round truncates p so that no integer is longer than prec bits.
func (p Poly) Round(prec int) Poly { return p.Quantize(max(p.exp, p.Top()-prec)) }

// shifted returns the x[j]·2^s, truncated towards 0, in one allocation.
func shifted(x []*big.Int, s int) []*big.Int {
	size := func(v *big.Int) int {
		if v.Sign() == 0 {
			return 0
		}
		return max(0, len(v.Bits())+s/bits.UintSize+2)
	}
	total := 0
	for _, v := range x {
		total += size(v)
	}
	z, block := bigint.Zeros(len(x)), make([]big.Word, total)
	var modulus big.Int
	for j, v := range x {
		n := size(v)
		z[j].SetBits(block[:0:n])
		block = block[n:]
		if modulus.SetBits(v.Bits()); s >= 0 {
			z[j].Lsh(&modulus, uint(s))
		} else {
			z[j].Rsh(&modulus, uint(-s))
		}
		if v.Sign() < 0 {
			z[j].Neg(z[j])
		}
	}
	return z
}

// Add returns p+q.
func (p Poly) Add(q Poly) Poly { return p.combine(q, bigint.Poly.Add) }

// Sub returns p-q.
func (p Poly) Sub(q Poly) Poly { return p.combine(q, bigint.Poly.Sub) }

func (p Poly) combine(q Poly, accumulate func(z, x bigint.Poly)) Poly {
	exp := min(p.exp, q.exp)
	z := p.Slice(0, max(p.Len(), q.Len())).each(func(x []*big.Int) []*big.Int { return shifted(x, p.exp-exp) })
	if z.IsReal() && !q.IsReal() {
		z.ints.Im = bigint.Zeros(z.Len())
	}
	accumulate(z.ints, q.Quantize(exp).ints)
	return Poly{z.ints, exp}
}

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly { return Poly{p.ints.Mul(q.ints), p.exp + q.exp} }

// Graeffe returns the q with q(x²) = p(x)·p(-x), whose roots are the squares of those of p.
func (p Poly) Graeffe() Poly {
	even, odd := p.Parts()
	n := p.Len()
	return even.Mul(even).Sub(odd.Mul(odd).Slice(-1, n-1))
}

// Euler returns x·p'(x).
func (p Poly) Euler() Poly {
	return p.each(func(x []*big.Int) []*big.Int {
		z := bigint.Zeros(len(x))
		for j := range x {
			z[j].Mul(x[j], z[j].SetInt64(int64(j)))
		}
		return z
	})
}
