package dyadic

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// A Complex is exactly (Re + Im·i)·2^Exp. Its parts are never nil and never
// modified, so values may share them.
type Complex struct {
	Re, Im *big.Int
	Exp    int64
}

// Zero returns 0.
func Zero() Complex { return Short{}.Long() }

// A Short is a [Complex] whose parts fit in machine words.
type Short struct{ Re, Im, Exp int64 }

// Unit returns 2^Exp, which may underflow or overflow.
func (z Short) Unit() float64 { return real(ldexp(1, z.Exp)) }

// Long returns the same number.
func (z Short) Long() Complex {
	parts := new(struct {
		re, im big.Int
		words  [2]big.Word
	})
	return Complex{parts.re.SetBits(parts.words[:0:1]).SetInt64(z.Re), parts.im.SetBits(parts.words[1:1:2]).SetInt64(z.Im), z.Exp}
}

// Round returns the nearest multiple of 2^exp, for exp ≥ a.Exp − 62.
func (a Approx) Round(exp int64) Complex { return a.RoundSum(Approx{}, exp).Long() }

// RoundSum returns a.Round(exp) + b.Round(exp), for a b that is no greater than a.
func (a Approx) RoundSum(b Approx, exp int64) Short {
	m, n := a.In(exp), b.In(exp)
	sum := func(x, y float64) int64 { return int64(math.RoundToEven(x)) + int64(math.RoundToEven(y)) }
	return Short{sum(real(m), real(n)), sum(imag(m), imag(n)), exp}
}

// Mid returns the midpoint of a ball with finite parts.
func Mid(z mp.Complex) Complex {
	sum := Zero()
	for i, x := range []*big.Float{z.Re, z.Im} {
		if x == nil || x.Sign() == 0 {
			continue
		}
		exp := x.MantExp(nil) - int(x.MinPrec())
		parts := [2]*big.Int{new(big.Int), new(big.Int)}
		new(big.Float).SetMantExp(x, -exp).Int(parts[i])
		sum = sum.Add(Complex{parts[0], parts[1], int64(exp)})
	}
	return sum
}

// IsZero reports whether z is 0.
func (z Complex) IsZero() bool { return z.Re.Sign() == 0 && z.Im.Sign() == 0 }

// TrailingZeros returns the number of bits at the end that are 0 in both parts, or 0 if z is.
func (z Complex) TrailingZeros() int64 {
	re, im := z.Re.TrailingZeroBits(), z.Im.TrailingZeroBits()
	if z.Re.Sign() == 0 || z.Im.Sign() == 0 {
		return int64(max(re, im))
	}
	return int64(min(re, im))
}

// Field returns the 64 bits of a magnitude from offset up. Bits outside it are 0.
func Field(words []big.Word, offset int64) uint64 {
	var x uint64
	for i := max(offset, 0) / bits.UintSize; i < int64(len(words)) && i*bits.UintSize < offset+64; i++ {
		if shift := i*bits.UintSize - offset; shift >= 0 {
			x |= uint64(words[i]) << shift
		} else {
			x |= uint64(words[i]) >> -shift
		}
	}
	return x
}

// SetField is the inverse of Field, for bits that are 0 so far.
func SetField(words []big.Word, offset int, x uint64) {
	for bit := uint(offset); x != 0; {
		words[bit/bits.UintSize] |= big.Word(x) << (bit % bits.UintSize)
		taken := bits.UintSize - bit%bits.UintSize
		x, bit = x>>taken, bit+taken
	}
}

// Approx returns z with a relative error below 2^-52, and exactly if its
// parts have at most 53 bits.
func (z Complex) Approx() Approx {
	shift := int64(max(z.Re.BitLen(), z.Im.BitLen()) - 63)
	top := func(x *big.Int) float64 { return float64(int64(x.Sign()) * int64(Field(x.Bits(), shift))) }
	return Scaled(complex(top(z.Re), top(z.Im)), z.Exp+shift)
}

// Ball returns the ball of the given radius around z.
func (z Complex) Ball(radius mp.Mag) mp.Complex {
	if -1<<30 < z.Exp && z.Exp < 1<<30 && max(z.Re.BitLen(), z.Im.BitLen()) < 1<<30 { // in range, and so exact
		parts := new([2]big.Float)
		re, im := parts[0].SetInt(z.Re), parts[1].SetInt(z.Im)
		return mp.Complex{Re: re.SetMantExp(re, int(z.Exp)), Im: im.SetMantExp(im, int(z.Exp)), Rad: radius}
	}
	return mp.FromInt(z.Re, z.Im).Ldexp(int(z.Exp)).Widen(radius)
}

// Floor returns z with each part rounded down to a multiple of 2^exp, and with
// that exponent. It is off by less than √2·2^exp.
func (z Complex) Floor(exp int64) Complex {
	switch {
	case exp > z.Exp:
		return Complex{new(big.Int).Rsh(z.Re, uint(exp-z.Exp)), new(big.Int).Rsh(z.Im, uint(exp-z.Exp)), exp}
	case exp < z.Exp:
		return Complex{new(big.Int).Lsh(z.Re, uint(z.Exp-exp)), new(big.Int).Lsh(z.Im, uint(z.Exp-exp)), exp}
	}
	return z
}

// Trim is like Floor, but leaves alone a z that has no bits to lose.
func (z Complex) Trim(exp int64) Complex { return z.Floor(max(exp, z.Exp)) }

// Add returns z+w.
func (z Complex) Add(w Complex) Complex {
	if z.IsZero() {
		return w
	}
	return z.combine(w, (*big.Int).Add)
}

// Sub returns z−w.
func (z Complex) Sub(w Complex) Complex { return z.combine(w, (*big.Int).Sub) }

func (z Complex) combine(w Complex, op func(z, x, y *big.Int) *big.Int) Complex {
	if w.IsZero() {
		return z
	}
	exp := min(z.Exp, w.Exp)
	z, w = z.Floor(exp), w.Floor(exp)
	return Complex{op(new(big.Int), z.Re, w.Re), op(new(big.Int), z.Im, w.Im), exp}
}

// Mul returns z·w.
func (z Complex) Mul(w Complex) Complex {
	re, im, t := bigint.Mul(new(big.Int), z.Re, w.Re), bigint.Mul(new(big.Int), z.Re, w.Im), new(big.Int)
	re.Sub(re, bigint.Mul(t, z.Im, w.Im))
	im.Add(im, bigint.Mul(t, z.Im, w.Re))
	return Complex{re, im, z.Exp + w.Exp}
}

// Quo returns z/w for a nonzero w, off by less than √2·2^exp.
func (z Complex) Quo(w Complex, exp int64) Complex {
	if w.Im.Sign() == 0 { // Euclid's quotient is off by less than 1, and so is a quotient of the floor
		return z.Floor(exp+w.Exp).div(w.Re, exp)
	}
	conj := Complex{w.Re, new(big.Int).Neg(w.Im), w.Exp}
	norm, t := bigint.Mul(new(big.Int), w.Re, w.Re), new(big.Int)
	norm.Add(norm, bigint.Mul(t, w.Im, w.Im))
	// Rounding down twice, by positive divisors, is rounding down once.
	return z.Mul(conj).Floor(exp+2*w.Exp).div(norm, exp)
}

// div returns Euclid's quotients of z.Re and z.Im by a nonzero d, with the exponent exp.
func (z Complex) div(d *big.Int, exp int64) Complex {
	divisor := bigint.NewDivisor(new(big.Int).SetBits(d.Bits()), max(z.Re.BitLen(), z.Im.BitLen())-d.BitLen())
	re, _ := divisor.DivMod(z.Re)
	im, _ := divisor.DivMod(z.Im)
	if d.Sign() < 0 {
		re.Neg(re)
		im.Neg(im)
	}
	return Complex{re, im, exp}
}

// A Point is an exact number together with its approximation.
type Point struct {
	Exact Complex
	Near  Approx
}

// Point returns z with its approximation.
func (z Complex) Point() Point { return Point{z, z.Approx()} }

// Minus returns p−q with a relative error below 2^-47.
//
// Let m be the larger exponent. The approximations have moduli below √2·2^m,
// so together they are off by less than 2^(m−50). They serve if the difference
// is at least 2^(m−2); otherwise the exact numbers are subtracted.
func (p *Point) Minus(q *Point) Approx {
	if q.Near.IsZero() {
		return p.Near
	}
	if d := p.Near.Add(q.Near.Neg()); !d.IsZero() && d.Exp >= max(p.Near.Exp, q.Near.Exp)-1 {
		return d
	}
	return p.Exact.Sub(q.Exact).Approx()
}
