package coq

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// longNumeral is the length past which a numeral of the statement is written
// in the type bigQ and converted. Coq 8.16 reads a numeral of type Q in
// quadratic time, seconds for a thousand digits, and one of type bigQ at once.
const longNumeral = 200

// numeral returns x as an argument of type Q: a decimal if it has one, or else
// a fraction.
func numeral(x *big.Rat) string {
	decimal, isDecimal := disc.DecimalOf(x)
	if !isDecimal {
		text := fraction(x)
		if len(text) > longNumeral {
			return "(BigQ.to_Q " + text + ")"
		}
		return text
	}
	digits, exponent := decimal.Parts()
	text := decimal.String()
	switch {
	case len(text) > longNumeral && x.IsInt():
		return "(BigQ.to_Q " + fraction(x) + ")"
	case len(text) > longNumeral:
		return fmt.Sprintf("(BigQ.to_Q %s * 1e%d)", fraction(new(big.Rat).SetInt(digits)), exponent)
	case x.Sign() < 0:
		return "(" + text + ")"
	}
	return text
}

// fraction returns x as an argument of type Q or bigQ.
func fraction(x *big.Rat) string {
	if x.IsInt() && x.Sign() >= 0 {
		return x.RatString()
	}
	return "(" + strings.Replace(x.RatString(), "/", " # ", 1) + ")"
}

// gaussian returns z as a term of the library's type gaussian.
func gaussian(z mp.Gaussian) string {
	re, im := z.Parts()
	return "G " + fraction(re) + " " + fraction(im)
}

// denominator returns the least common denominator of the numbers' parts.
func denominator(numbers ...mp.Gaussian) *big.Rat {
	return new(big.Rat).SetInt(poly.FromGaussians(numbers).Denominator())
}

// point returns a root's ball as a term of the library's type point.
func point(r *root) string {
	d := denominator(r.Center)
	return fmt.Sprintf("Point (%s) %s %s %d", gaussian(r.Center.Mul(mp.Gaussian{Re: d})), fraction(d), fraction(r.Radius), r.Bits)
}

// scalar returns z as the statement writes it.
func scalar(z mp.Gaussian) string {
	re, im := z.Parts()
	if z.IsReal() {
		return "rational " + numeral(re)
	}
	return "complex " + numeral(re) + " " + numeral(im)
}

// scalarSyntax returns z as a term of the library's type scalar.
func scalarSyntax(z mp.Gaussian) string {
	text := scalar(z)
	return strings.ToUpper(text[:1]) + text[1:]
}

// polynomial returns the sum of the terms, highest power first, in the forms
// that Expression.v recognizes.
func polynomial(p *poly.Exact) string {
	var text strings.Builder
	for _, t := range slices.Backward(p.Terms()) {
		a, sign := p.Coefficient(t.Power), "+ "
		if a.IsReal() && t.Re.Sign() < 0 {
			sign, a = "- ", a.Neg()
		}
		switch {
		case text.Len() > 0:
			text.WriteString("\n  " + sign + monomial(a, t.Power))
		case sign == "- ":
			text.WriteString("- (" + monomial(a, t.Power) + ")")
		default:
			text.WriteString(monomial(a, t.Power))
		}
	}
	return text.String()
}

func monomial(a mp.Gaussian, exponent int) string {
	power := "'X"
	if exponent > 1 {
		power += "^" + strconv.Itoa(exponent)
	}
	switch {
	case exponent == 0:
		return "(" + scalar(a) + ")%:P"
	case a.Equal(mp.GaussianInt64(1, 0)):
		return power
	}
	return scalar(a) + " *: " + power
}
