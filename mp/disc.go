package mp

import (
	"math"
	"math/big"

	"github.com/weyl/weyl/internal/num/bigint"
)

// A Disc is a closed disc with a decimal centre and radius. It prints without
// rounding, so what is proved of a Disc is true of its text.
type Disc struct {
	Re, Im, Radius Decimal
}

// String returns the disc as "1.5 - 0.25i ± 2e-19". It leaves out an imaginary
// part or a radius that is 0.
func (d Disc) String() string {
	buf := d.Re.append(make([]byte, 0, 64))
	switch d.Im.Sign() {
	case 1:
		buf = append(d.Im.append(append(buf, " + "...)), 'i')
	case -1:
		buf = append(d.Im.Neg().append(append(buf, " - "...)), 'i')
	}
	if d.Radius.Sign() != 0 {
		buf = d.Radius.append(append(buf, " ± "...))
	}
	return string(buf)
}

// Center returns the centre of d.
func (d Disc) Center() Gaussian { return Gaussian{d.Re.Rat(), d.Im.Rat()} }

// Ball returns a ball that holds d.
func (d Disc) Ball(prec uint) Complex {
	return FromParts(d.Re.Ball(prec), d.Im.Ball(prec)).Widen(d.Radius.Ball(64).AbsUpper())
}

// Contains reports exactly whether g lies in d.
func (d Disc) Contains(g Gaussian) bool {
	offset, radius := Disc{Re: d.Re, Im: d.Im}.Ball(128).Sub(g.Ball(128), 64), d.Radius.Ball(64)
	switch {
	case radius.AbsUpper().Less(offset.AbsLower()):
		return false
	case offset.AbsUpper().Less(radius.AbsLower()):
		return true
	}
	return d.Center().Sub(g).Norm().Cmp(d.Radius.Mul(d.Radius).Rat()) <= 0
}

// Disjoint reports exactly whether d and e have no point in common.
func (d Disc) Disjoint(e Disc) bool {
	if !d.Ball(64).Overlaps(e.Ball(64)) {
		return true
	}
	x, y := d.Re.Sub(e.Re), d.Im.Sub(e.Im)
	distance := x.Mul(x).Add(y.Mul(y))
	if r := d.Radius; distance.Cmp(r.Mul(r)) <= 0 {
		return false
	}
	if r := e.Radius; distance.Cmp(r.Mul(r)) <= 0 {
		return false
	}
	reach := d.Radius.Add(e.Radius)
	return distance.Cmp(reach.Mul(reach)) > 0
}

// Disc returns a decimal disc that holds z. Its radius has one or two digits
// and is at most twice that of z, and its centre has no digit beyond the last
// of the radius. A part that is 0 stays 0, and a ball of radius 0 is converted
// exactly.
//
// No Disc holds a ball of infinite radius: the result then has the radius
// 10^(2^40), which [Disc.Ball] turns back into an infinite one.
func (z Complex) Disc() Disc {
	const extreme = 1 << 40
	z = z.Widen(Mag{})
	if z.Rad.IsInf() || z.Rad.exp > extreme || z.Re.IsInf() || z.Im.IsInf() {
		return Disc{Radius: Decimal{big.NewInt(1), extreme}}
	}
	if z.Rad.IsZero() {
		return Disc{Re: exactDecimal(z.Re), Im: exactDecimal(z.Im)}
	}
	// The unit 10^e is between 1/20 and 1/2 of the radius. Rounding the centre
	// to it costs under 0.71 units, and rounding the radius up under 1.
	r := z.Rad.Max(MagPow2(-extreme))
	e := int64(math.Floor((r.Log2() - 1) * (math.Ln2 / math.Ln10)))
	perUnit := MagFloat64(10).Pow(int(-e))
	re, reError := nearestDecimal(z.Re, e, perUnit)
	im, imError := nearestDecimal(z.Im, e, perUnit)
	units := r.Mul(perUnit).Add(reError.Hypot(imError)).Float64()
	if units > 1<<53 {
		return anyComplex().Disc()
	}
	return Disc{re, im, Decimal{big.NewInt(int64(math.Ceil(units))), e}}
}

// exactDecimal converts a finite x: m/2^k = m·5^k/10^k.
func exactDecimal(x *big.Float) Decimal {
	m, e := oddMantissa(x)
	if e >= 0 {
		return ownDecimal(m.Lsh(m, uint(e)), 0)
	}
	return ownDecimal(bigint.Mul(m, m, bigint.Pow(big.NewInt(5), uint64(-e))), e)
}

// nearestDecimal rounds x to a multiple of 10^e, and bounds the error in those
// units. perUnit is a close upper bound on 10^-e.
func nearestDecimal(x *big.Float, e int64, perUnit Mag) (Decimal, Mag) {
	if x.Sign() == 0 {
		return Decimal{}, Mag{}
	}
	size := MagPow2(exponent(x))
	units := size.Mul(perUnit)
	switch {
	case units.exp < 0:
		return Decimal{}, units
	case e <= min(0, exponent(x)-int64(x.MinPrec())):
		return exactDecimal(x), Mag{}
	}
	// y = 2x·5^-e·2^-e is less than 2^(units.exp+1), so rounding it costs less than 2^-12.
	prec := uint(units.exp) + 16
	five := powerOfFive(-e, prec)
	t := scratch.Get().(*[3]big.Float)
	defer scratch.Put(t)
	y := reset(&t[0], prec).Mul(x, five.Mid)
	if y.IsInf() || y.Sign() == 0 {
		return Decimal{}, MagInf()
	}
	n, _ := y.SetMantExp(y, int(1-e)).Int(nil)
	// The integer nearest to |y|/2 is ⌈⌊|y|⌋/2⌉, and Rsh rounds toward -Inf.
	if n.Sign() > 0 {
		n.Neg(n.Rsh(n.Neg(n), 1))
	} else {
		n.Rsh(n, 1)
	}
	return ownDecimal(n, e), MagFloat64(0.5 + 0x1p-12).Add(size.Mul(five.Rad).Ldexp(-e))
}
