package dyadic

import (
	"math/big"

	"github.com/weyl/weyl/mp"
)

// Fraction returns the first convergent of the continued fraction of the midpoint of x that is
// about within its radius, or nil if that has a denominator above 2^bits.
func Fraction(x mp.Real, bits float64) *big.Rat {
	mid := x.Complex().Gaussian().Re
	num, den := new(big.Int).Set(mid.Num()), new(big.Int).Set(mid.Denom())
	p, q, pBefore, qBefore, term := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1), new(big.Int)
	for ; ; num, den = den, num {
		term.DivMod(num, den, num)
		p, pBefore = pBefore.Add(pBefore, new(big.Int).Mul(term, p)), p
		q, qBefore = qBefore.Add(qBefore, term.Mul(term, q)), q
		if size := mp.MagInt(q); size.Log2() > bits {
			return nil
		} else if !x.Rad.Mul(size).Mul(mp.MagInt(mid.Denom())).Less(mp.MagInt(num)) { // |mid - p/q| = num/(q·mid.Denom)
			return new(big.Rat).SetFrac(p, q)
		}
	}
}
