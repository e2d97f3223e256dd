package factor

import (
	"bytes"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/polygon"
	"github.com/weyl/weyl/mp"
)

// round returns the midpoint of z with each part rounded to a decimal place, for
// an error below 2^tolerance.
func round(z mp.Complex, tolerance float64) Coefficient {
	if z.Mid().IsZero() {
		return Coefficient{}
	}
	d := z.Mid().Widen(polygon.Exp2(tolerance).Ldexp(1)).Disc()
	return Coefficient{shortest(d.Re), shortest(d.Im)}
}

// roundRelative is like round, for a relative error below 2^-bits.
func roundRelative(z mp.Complex, bits float64) Coefficient {
	return round(z, z.Mid().AbsUpper().Log2()-bits)
}

// shortest returns d without zeros at the end of its coefficient.
func shortest(d mp.Decimal) mp.Decimal {
	n, place := d.Parts()
	digits := bigint.AppendDigits(nil, n)
	return d.Quantize(place+int64(len(digits)-len(bytes.TrimRight(digits, "0"))), apd.RoundDown)
}

// integers returns Gaussian integers with f = ints·10^exponent, for an exponent of at most 0.
func (f Factor) integers() (ints bigint.Poly, exponent int64) {
	isReal := true
	for _, c := range f {
		isReal = isReal && c.Im.Sign() == 0
		for _, part := range [...]mp.Decimal{c.Re, c.Im} {
			if _, e := part.Parts(); part.Sign() != 0 {
				exponent = min(exponent, e)
			}
		}
	}
	set := func(z *big.Int, part mp.Decimal) {
		if n, e := part.Parts(); part.Sign() != 0 {
			bigint.Mul(z, n, bigint.Pow10(uint64(e-exponent)))
		}
	}
	ints = bigint.NewPoly(len(f), isReal)
	for j, c := range f {
		if set(ints.Re[j], c.Re); !isReal {
			set(ints.Im[j], c.Im)
		}
	}
	return ints, exponent
}
