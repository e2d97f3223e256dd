package poly

import (
	"errors"
	"math"
	"math/big"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// constants does exact arithmetic on a budget. Each operation is priced before
// it is done, in about nanoseconds, so that 9^9^9 is refused at once while the
// allowance for a long input grows with its length. After the first error the
// operations return their first argument.
type constants struct {
	one    mp.Gaussian
	budget float64
	err    error
}

var errConstantSize = errors.New("the numbers grow past the limit on exact arithmetic in an expression")

func newConstants(inputBytes int) constants {
	return constants{one: mp.Gaussian{Re: big.NewRat(1, 1)}, budget: 6e8 + 1000*float64(inputBytes)}
}

func (c *constants) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *constants) afford(price float64) bool {
	if c.budget -= price; c.budget < 0 {
		c.fail(errConstantSize)
	}
	return c.err == nil
}

// words returns the length of z's numerators and denominators.
func words(z mp.Gaussian) (num, den float64) {
	for _, part := range [...]*big.Rat{z.Re, z.Im} {
		if part != nil {
			num += float64(part.Num().BitLen()) / 64
			if !part.IsInt() {
				den += float64(part.Denom().BitLen()) / 64
			}
		}
	}
	return num, den
}

// Fractions cost most, because big.Rat reduces them by a quadratic gcd.
func (c *constants) plus(a, b mp.Gaussian) mp.Gaussian {
	an, ad := words(a)
	bn, bd := words(b)
	if !c.afford(4*(an+bn) + 5*(ad+bd)*max(an+bd, bn+ad)) {
		return a
	}
	return a.Add(b)
}

func (c *constants) times(a, b mp.Gaussian) mp.Gaussian {
	switch {
	case a == c.one:
		return b
	case b == c.one:
		return a
	}
	an, ad := words(a)
	bn, bd := words(b)
	price := productPrice(an, bn) + productPrice(ad, bd) + 5*(an+bn)*(ad+bd)
	if !a.IsReal() && !b.IsReal() {
		price *= 2
	}
	if !c.afford(price) {
		return a
	}
	return a.Mul(b)
}

func productPrice(m, n float64) float64 { return 8 * max(m, n) * math.Sqrt(1+min(m, n)) }

func (c *constants) negative(a mp.Gaussian) mp.Gaussian {
	if num, den := words(a); !c.afford(100 + 4*(num+den)) {
		return a
	}
	return a.Neg()
}

func (c *constants) reciprocal(a mp.Gaussian) mp.Gaussian {
	num, den := words(a)
	switch {
	case a.IsReal() && c.afford(4*(num+den)):
		return mp.Gaussian{Re: new(big.Rat).Inv(a.Re)}
	case c.afford(16 * (num + den) * (num + den)):
		return c.one.Quo(a)
	}
	return a
}

// toThe returns a^n for a ≠ 0 and n ≥ 1.
func (c *constants) toThe(a mp.Gaussian, n int) mp.Gaussian {
	switch {
	case a == c.one:
		return a
	case !a.IsReal():
		return bigint.Power(a, uint64(n), c.times)
	}
	num, den := a.Re.Num(), a.Re.Denom()
	size := float64(n) * (mp.MagInt(num).Log2() + mp.MagInt(den).Log2()) / 64
	if !c.afford(size * min(size, 1000)) {
		return a
	}
	return mp.Gaussian{Re: reduced(bigint.Pow(num, uint64(n)), bigint.Pow(den, uint64(n)))}
}

// reduced returns num/den for coprime arguments, with no gcd.
func reduced(num, den *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(num)
	r.Denom().Set(den)
	return r
}

// rationalRoot returns the principal nth root of a, if a is the nth power of a positive
// rational, or minus the square of one.
func (c *constants) rationalRoot(a mp.Gaussian, n int) (mp.Gaussian, bool) {
	num, den := words(a)
	if a.IsZero() || !a.IsReal() || a.Re.Sign() < 0 && n > 2 || !c.afford(40*productPrice(num+den, num+den)) {
		return a, a.IsZero()
	}
	top, bottom := integerRoot(new(big.Int).Abs(a.Re.Num()), n), integerRoot(a.Re.Denom(), n)
	switch {
	case top == nil || bottom == nil:
		return a, false
	case a.Re.Sign() < 0:
		return mp.Gaussian{Im: reduced(top, bottom)}, true
	}
	return mp.Gaussian{Re: reduced(top, bottom)}, true
}

// integerRoot returns the nth root of a positive x if it is an integer, and otherwise nil.
func integerRoot(x *big.Int, n int) *big.Int {
	root := intOne
	if x.BitLen() > n {
		root = nearestInt(mp.FromInt(x, nil).Root(n, uint(x.BitLen()/n+16)).Re)
	}
	if bigint.Pow(root, uint64(n)).Cmp(x) != 0 {
		return nil
	}
	return root
}
