package mp

import "math/big"

// A Gaussian is the exact number Re + Im·i. Nil parts mean 0. Results never
// hold nil, but may share parts with their operands, so a part must never be
// modified.
type Gaussian struct {
	Re, Im *big.Rat
}

// GaussianInt64 returns re + im·i.
func GaussianInt64(re, im int64) Gaussian {
	return Gaussian{new(big.Rat).SetInt64(re), new(big.Rat).SetInt64(im)}
}

// Parts returns the real and imaginary parts of g, neither of them nil.
func (g Gaussian) Parts() (re, im *big.Rat) {
	if g.Re == nil {
		g.Re = new(big.Rat)
	}
	if g.Im == nil {
		g.Im = new(big.Rat)
	}
	return g.Re, g.Im
}

// IsZero reports whether g is 0.
func (g Gaussian) IsZero() bool { return g.IsReal() && (g.Re == nil || g.Re.Sign() == 0) }

// IsReal reports whether the imaginary part of g is 0.
func (g Gaussian) IsReal() bool { return g.Im == nil || g.Im.Sign() == 0 }

// Equal reports whether g and h are the same number.
func (g Gaussian) Equal(h Gaussian) bool {
	a, b := g.Parts()
	c, d := h.Parts()
	return a.Cmp(c) == 0 && b.Cmp(d) == 0
}

// Neg returns -g.
func (g Gaussian) Neg() Gaussian {
	a, b := g.Parts()
	return Gaussian{new(big.Rat).Neg(a), new(big.Rat).Neg(b)}
}

// Conj returns the conjugate of g.
func (g Gaussian) Conj() Gaussian {
	a, b := g.Parts()
	return Gaussian{a, new(big.Rat).Neg(b)}
}

// Add returns g+h.
func (g Gaussian) Add(h Gaussian) Gaussian {
	a, b := g.Parts()
	c, d := h.Parts()
	return Gaussian{new(big.Rat).Add(a, c), new(big.Rat).Add(b, d)}
}

// Sub returns g-h.
func (g Gaussian) Sub(h Gaussian) Gaussian {
	a, b := g.Parts()
	c, d := h.Parts()
	return Gaussian{new(big.Rat).Sub(a, c), new(big.Rat).Sub(b, d)}
}

// Mul returns g·h.
func (g Gaussian) Mul(h Gaussian) Gaussian {
	a, b := g.Parts()
	c, d := h.Parts()
	re, im := new(big.Rat).Mul(a, c), new(big.Rat).Mul(b, c)
	if d.Sign() != 0 {
		var t big.Rat
		re.Sub(re, t.Mul(b, d))
		im.Add(im, t.Mul(a, d))
	}
	return Gaussian{re, im}
}

// Norm returns the squared modulus of g.
func (g Gaussian) Norm() *big.Rat {
	a, b := g.Parts()
	n := new(big.Rat).Mul(a, a)
	return n.Add(n, new(big.Rat).Mul(b, b))
}

// Quo returns g/h. Like [big.Rat.Quo], it panics if h is 0.
func (g Gaussian) Quo(h Gaussian) Gaussian {
	divisor, _ := h.Parts()
	if !h.IsReal() {
		g, divisor = g.Mul(h.Conj()), h.Norm()
	}
	a, b := g.Parts()
	return Gaussian{new(big.Rat).Quo(a, divisor), new(big.Rat).Quo(b, divisor)}
}

// Ball returns a ball around g.
func (g Gaussian) Ball(prec uint) Complex { return FromParts(RealRat(g.Re, prec), RealRat(g.Im, prec)) }

// String returns g as an expression, such as "3", "-I" or "1/2+3/4*I".
func (g Gaussian) String() string {
	a, b := g.Parts()
	if b.Sign() == 0 {
		return a.RatString()
	}
	im := b.RatString() + "*I"
	switch im {
	case "1*I":
		im = "I"
	case "-1*I":
		im = "-I"
	}
	switch {
	case a.Sign() == 0:
		return im
	case b.Sign() > 0:
		return a.RatString() + "+" + im
	}
	return a.RatString() + im
}

// Gaussian returns the midpoint of z exactly. Its size grows with the
// exponents of the parts. An infinite part gives 0.
func (z Complex) Gaussian() Gaussian {
	re, im := new(big.Rat), new(big.Rat)
	orZero(z.Re).Rat(re)
	orZero(z.Im).Rat(im)
	return Gaussian{re, im}
}
