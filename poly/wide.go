package poly

import (
	"math/big"
	"math/bits"

	"github.com/weyl/weyl/mp"
)

// A wide is the ball z·2^scale. It reaches the exponents of x^(2^40), which a
// big.Float does not. The scale stays 0 until the exponents of z grow large.
type wide struct {
	z     mp.Complex
	scale int64
}

const (
	wideExponent = 1 << 24 // z is rescaled beyond this, far from overflow
	maxWideScale = 1 << 60
)

// newWide returns z·2^scale. Past maxWideScale it gives up, with an infinite radius.
func newWide(z mp.Complex, scale int64) wide {
	if scale > maxWideScale || scale < -maxWideScale {
		return wide{z: unknownBall()}
	}
	_, e := z.Rad.Frexp()
	if e > wideExponent || e < -wideExponent || isExtreme(z.Re) || isExtreme(z.Im) {
		z, e = z.Frexp()
		scale += e
	}
	return wide{z, scale}
}

func isExtreme(x *big.Float) bool {
	if x == nil {
		return false
	}
	e := x.MantExp(nil)
	return e > wideExponent || e < -wideExponent
}

func unknownBall() mp.Complex { return mp.Complex{}.Widen(mp.MagInf()) }

// align returns both balls at one scale, that of the larger.
func (a wide) align(b wide) (x, y mp.Complex, scale int64) {
	switch {
	case a.scale == b.scale || b.z.IsZero() || b.z.Rad.IsInf():
		return a.z, b.z, a.scale
	case a.z.IsZero() || a.z.Rad.IsInf():
		return a.z, b.z, b.scale
	case a.scale > b.scale:
		return a.z, b.z.Ldexp(int(b.scale - a.scale)), a.scale
	}
	return a.z.Ldexp(int(a.scale - b.scale)), b.z, b.scale
}

func (a wide) add(b wide, prec uint) wide {
	x, y, scale := a.align(b)
	return newWide(x.Add(y, prec), scale)
}

func (a wide) sub(b wide, prec uint) wide {
	x, y, scale := a.align(b)
	return newWide(x.Sub(y, prec), scale)
}

func (a wide) mul(b wide, prec uint) wide { return newWide(a.z.Mul(b.z, prec), a.scale+b.scale) }
func (a wide) quo(b wide, prec uint) wide { return newWide(a.z.Quo(b.z, prec), a.scale-b.scale) }

// pow returns a^n for n ≥ 0.
func (a wide) pow(n int, prec uint) wide {
	if n == 0 {
		return wideInt(1)
	}
	length := bits.Len(uint(n))
	prec += uint(length)
	power := a
	for i := length - 2; i >= 0; i-- {
		power = power.mul(power, prec)
		if n>>i&1 == 1 {
			power = power.mul(a, prec)
		}
	}
	return power
}

func wideInt(n int) wide { return wide{z: mp.FromInt64(int64(n))} }

// A tangent holds the value of a function and of its derivative.
type tangent struct {
	p, derivative wide
}

func tangentOf(v Value) tangent {
	return tangent{newWide(v.P, v.Scale), newWide(v.Derivative, v.Scale)}
}

func (t tangent) value() Value {
	p, derivative, scale := t.p.align(t.derivative)
	return Value{p.Widen(mp.Mag{}), derivative.Widen(mp.Mag{}), scale}
}

func (t tangent) add(u tangent, prec uint) tangent {
	return tangent{t.p.add(u.p, prec), t.derivative.add(u.derivative, prec)}
}

func (t tangent) sub(u tangent, prec uint) tangent {
	return tangent{t.p.sub(u.p, prec), t.derivative.sub(u.derivative, prec)}
}

// times multiplies by a constant.
func (t tangent) times(c wide, prec uint) tangent {
	return tangent{t.p.mul(c, prec), t.derivative.mul(c, prec)}
}

// timesPower multiplies by the nth power of x, a function with derivative 1.
func (t tangent) timesPower(x wide, n int, prec uint) tangent {
	switch n {
	case 0:
		return t
	case 1:
		return tangent{t.p.mul(x, prec), t.derivative.mul(x, prec).add(t.p, prec)}
	}
	derivative := t.derivative.mul(x, prec).add(t.p.mul(wideInt(n), prec), prec)
	return tangent{t.p.mul(x, prec), derivative}.times(x.pow(n-1, prec), prec)
}
