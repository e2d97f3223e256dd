package resolvent

import (
	"math"
	"math/big"
	"sync"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/mp"
)

// An arithmetic is complex floating point with a unit roundoff u = 2^-bits. Besides
// the errors stated, an operation may lose u³ to underflow.
type arithmetic[T number] interface {
	bits() int
	zero() T
	// round errs by at most u·|z|, for the midpoint of z.
	round(z mp.Complex) T
	// ball is exact, or has an infinite radius after an overflow.
	ball(x T) mp.Complex
	// mulAdd returns c + a·b, and errs by at most u·(|c| + |a·b|).
	mulAdd(c, a, b T) T
	// inverse has a relative error of at most 5u, for u ≤ |x| ≤ 1/u.
	inverse(x T) T
	neg(x T) T
	conj(x T) T
	// ldexp returns x·2^e, for |e| ≤ 2·bits.
	ldexp(x T, e int) T
	// exponent returns e with 0.49·2^e ≤ |x| ≤ 1.5·2^e, or zeroExponent for 0.
	// For |x| < u³ only the upper bound holds. After an overflow, e exceeds bits.
	exponent(x T) int
}

type number interface{ doubleDouble | dyadic.Complex }

const zeroExponent = math.MinInt32 / 4

// A doubleDouble is a complex number whose parts are sums of two doubles, with |lo| ≤ 2^-53·|hi|.
type doubleDouble struct{ re, reLo, im, imLo float64 }

type doubleDoubles struct{}

func (doubleDoubles) bits() int          { return 100 }
func (doubleDoubles) zero() doubleDouble { return doubleDouble{} }

func (doubleDoubles) round(z mp.Complex) (x doubleDouble) {
	hi := z.Complex128()
	lo := z.Mid().Sub(mp.FromComplex128(hi), 64).Complex128()
	x.re, x.reLo = dyadic.TwoSum(real(hi), real(lo))
	x.im, x.imLo = dyadic.TwoSum(imag(hi), imag(lo))
	return x
}

func (doubleDoubles) ball(x doubleDouble) mp.Complex {
	const span = 2200 // bits from the greatest double to the least
	return mp.FromComplex128(complex(x.re, x.im)).Add(mp.FromComplex128(complex(x.reLo, x.imLo)), span)
}

// mulAdd forms each part as an exact sum of a leading double and low terms, but
// for the products of two low parts. With S the sum of the moduli of its three
// terms and ε = 2^-53, the low terms add up to at most 5εS and pass through at most
// five roundings each. So a part errs by less than 27ε²S, and √2·27ε² < 2^-100.
func (doubleDoubles) mulAdd(c, a, b doubleDouble) (z doubleDouble) {
	p, q := float64(a.re*b.re), float64(-a.im*b.im)
	low := (math.FMA(a.re, b.re, -p) + math.FMA(-a.im, b.im, -q)) + ((a.re*b.reLo + a.reLo*b.re) - (a.im*b.imLo + a.imLo*b.im))
	sum, first := dyadic.TwoSum(p, q)
	sum, second := dyadic.TwoSum(sum, c.re)
	z.re, z.reLo = dyadic.TwoSum(sum, low+((first+second)+c.reLo))

	p, q = float64(a.re*b.im), float64(a.im*b.re)
	low = (math.FMA(a.re, b.im, -p) + math.FMA(a.im, b.re, -q)) + ((a.re*b.imLo + a.reLo*b.im) + (a.im*b.reLo + a.imLo*b.re))
	sum, first = dyadic.TwoSum(p, q)
	sum, second = dyadic.TwoSum(sum, c.im)
	z.im, z.imLo = dyadic.TwoSum(sum, low+((first+second)+c.imLo))
	return z
}

// inverse is one step of Newton's method from a y with |1 - xy| < 2^-50. The step
// leaves u, the residual errs by 2u, and the last sum by u, to first order.
func (d doubleDoubles) inverse(x doubleDouble) doubleDouble {
	scale := 1 / (x.re*x.re + x.im*x.im)
	y := doubleDouble{re: x.re * scale, im: -x.im * scale}
	return d.mulAdd(y, y, d.mulAdd(doubleDouble{re: 1}, d.neg(x), y))
}

func (doubleDoubles) neg(x doubleDouble) doubleDouble {
	return doubleDouble{-x.re, -x.reLo, -x.im, -x.imLo}
}

func (doubleDoubles) conj(x doubleDouble) doubleDouble {
	return doubleDouble{x.re, x.reLo, -x.im, -x.imLo}
}

func (doubleDoubles) ldexp(x doubleDouble, e int) doubleDouble {
	f := math.Ldexp(1, e)
	return doubleDouble{f * x.re, f * x.reLo, f * x.im, f * x.imLo}
}

func (doubleDoubles) exponent(x doubleDouble) int {
	larger := max(math.Float64bits(x.re)<<1, math.Float64bits(x.im)<<1)
	if larger == 0 {
		return zeroExponent
	}
	return int(larger>>53) - 1022
}

// longNumbers is the arithmetic of the given number of bits. It computes exactly, and then cuts.
type longNumbers int

func (p longNumbers) bits() int { return int(p) }

var nought big.Int

func (longNumbers) zero() dyadic.Complex { return dyadic.Complex{Re: &nought, Im: &nought} }

// cut returns a copy of x that errs by less than √2·2^(e-p-2) < u·|x|, or by less than u³.
func (p longNumbers) cut(x dyadic.Complex) dyadic.Complex {
	floor := -3*int(p) - 2
	e := p.exponent(x)
	if e <= floor {
		return p.zero()
	}
	exp, parts := max(int64(max(e-int(p)-2, floor)), x.Exp), new([2]big.Int)
	return dyadic.Complex{Re: parts[0].Rsh(x.Re, uint(exp-x.Exp)), Im: parts[1].Rsh(x.Im, uint(exp-x.Exp)), Exp: exp}
}

func (p longNumbers) round(z mp.Complex) dyadic.Complex { return p.cut(dyadic.Mid(z)) }

func (longNumbers) ball(x dyadic.Complex) mp.Complex { return x.Ball(mp.Mag{}) }

func (p longNumbers) mulAdd(c, a, b dyadic.Complex) dyadic.Complex {
	if a.IsZero() || b.IsZero() {
		return c
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	s.re.Sub(s.re.Mul(a.Re, b.Re), s.term.Mul(a.Im, b.Im))
	s.im.Add(s.im.Mul(a.Re, b.Im), s.term.Mul(a.Im, b.Re))
	sum := dyadic.Complex{Re: &s.re, Im: &s.im, Exp: a.Exp + b.Exp}
	if !c.IsZero() {
		raise, lift := uint(max(sum.Exp-c.Exp, 0)), uint(max(c.Exp-sum.Exp, 0))
		s.re.Lsh(&s.re, raise).Add(&s.re, s.term.Lsh(c.Re, lift))
		s.im.Lsh(&s.im, raise).Add(&s.im, s.term.Lsh(c.Im, lift))
		sum.Exp = min(sum.Exp, c.Exp)
	}
	return p.cut(sum)
}

// A scratch holds the exact result of a mulAdd.
type scratch struct{ re, im, term big.Int }

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (p longNumbers) inverse(x dyadic.Complex) dyadic.Complex {
	return dyadic.Complex{Re: big.NewInt(1), Im: new(big.Int)}.Quo(x, int64(-p.exponent(x)-int(p)-2))
}

func (longNumbers) neg(x dyadic.Complex) dyadic.Complex {
	return dyadic.Complex{Re: new(big.Int).Neg(x.Re), Im: new(big.Int).Neg(x.Im), Exp: x.Exp}
}

func (longNumbers) conj(x dyadic.Complex) dyadic.Complex {
	return dyadic.Complex{Re: x.Re, Im: new(big.Int).Neg(x.Im), Exp: x.Exp}
}

func (longNumbers) ldexp(x dyadic.Complex, e int) dyadic.Complex {
	x.Exp += int64(e)
	return x
}

func (longNumbers) exponent(x dyadic.Complex) int {
	if x.IsZero() {
		return zeroExponent
	}
	return int(x.Exp) + max(x.Re.BitLen(), x.Im.BitLen())
}
