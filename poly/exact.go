package poly

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/mp"
)

// An Exact is a polynomial with Gaussian rational coefficients. Only its
// nonzero terms take space. It is immutable, and the zero value is 0.
type Exact struct {
	// The powers ascend and no term is 0. The denominator is positive, has no
	// factor in common with all the terms, and is nil when it is 1.
	terms       []Term
	denominator *big.Int
}

// A Term is (Re + Im·i)·x^Power. In the terms of an [Exact] neither part is nil,
// and neither may be modified.
type Term struct {
	Power  int
	Re, Im *big.Int
}

// intZero and intOne are shared by many polynomials. Nothing may write to them.
var intZero, intOne = new(big.Int), big.NewInt(1)

func (t Term) isZero() bool { return t.Re.Sign() == 0 && t.Im.Sign() == 0 }

// mapParts applies op(·, n) to both parts, for an op that leaves 0 alone.
func (t Term) mapParts(op func(z, x, y *big.Int) *big.Int, n *big.Int) Term {
	if bigint.IsOne(n) {
		return t
	}
	t.Re = op(new(big.Int), t.Re, n)
	if t.Im.Sign() != 0 {
		t.Im = op(new(big.Int), t.Im, n)
	}
	return t
}

func (t Term) times(n *big.Int) Term { return t.mapParts(bigint.Mul, n) }
func (t Term) over(n *big.Int) Term  { return t.mapParts((*big.Int).Quo, n) }

// plus adds the coefficient of u to that of t.
func (t Term) plus(u Term) Term {
	t.Re = new(big.Int).Add(t.Re, u.Re)
	if u.Im.Sign() != 0 {
		t.Im = new(big.Int).Add(t.Im, u.Im)
	}
	return t
}

func (t Term) conj() Term { return Term{t.Power, t.Re, new(big.Int).Neg(t.Im)} }

func (t Term) mul(u Term) Term {
	product := t.times(u.Re)
	if u.Im.Sign() != 0 {
		product = product.plus(Term{Re: new(big.Int).Neg(t.Im), Im: t.Re}.times(u.Im))
	}
	product.Power = t.Power + u.Power
	return product
}

// termOver returns g·denominator as a term, for a multiple of both denominators of g.
func termOver(power int, g mp.Gaussian, denominator *big.Int) Term {
	numerator := func(q *big.Rat) *big.Int {
		if q == nil || q.Sign() == 0 {
			return intZero
		}
		n := new(big.Int).Quo(denominator, q.Denom())
		return bigint.Mul(n, n, q.Num())
	}
	return Term{power, numerator(g.Re), numerator(g.Im)}
}

func commonDenominator(numbers ...mp.Gaussian) *big.Int {
	common := intOne
	for _, g := range numbers {
		for _, q := range [...]*big.Rat{g.Re, g.Im} {
			if q != nil && !q.IsInt() {
				common = bigint.LCM(common, q.Denom())
			}
		}
	}
	return new(big.Int).Set(common)
}

// contentOf returns the greatest common divisor of g and the parts of all the terms.
func contentOf(terms []Term, g *big.Int) *big.Int {
	// The two ends come first: in a product of linear factors one of them has little in common with g.
	for _, group := range [...][]Term{terms[:1], terms[len(terms)-1:], terms} {
		for _, t := range group {
			for _, part := range [...]*big.Int{t.Re, t.Im} {
				if bigint.IsOne(g) {
					return g
				}
				if part.Sign() != 0 {
					g = new(big.Int).GCD(nil, nil, g, part)
				}
			}
		}
	}
	return g
}

// newExact takes over terms with ascending powers, and a positive denominator.
func newExact(terms []Term, denominator *big.Int) *Exact {
	terms = slices.DeleteFunc(terms, Term.isZero)
	if len(terms) == 0 {
		return &Exact{}
	}
	if g := contentOf(terms, denominator); !bigint.IsOne(g) {
		for i, t := range terms {
			terms[i] = t.over(g)
		}
		denominator = new(big.Int).Quo(denominator, g)
	}
	if bigint.IsOne(denominator) {
		denominator = nil
	}
	return &Exact{slices.Clip(terms), denominator}
}

// collectTerms sorts terms and adds those of equal power, in place.
func collectTerms(terms []Term) []Term {
	slices.SortFunc(terms, func(t, u Term) int { return cmp.Compare(t.Power, u.Power) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Power == t.Power {
			merged[last] = merged[last].plus(t)
		} else {
			merged = append(merged, t)
		}
	}
	return merged
}

func copyInt(x *big.Int) *big.Int {
	if x == nil || x.Sign() == 0 {
		return intZero
	}
	return new(big.Int).Set(x)
}

// FromTerms returns the sum of the terms, in any order, over the denominator.
// A nil part is 0 and a nil denominator 1. It panics if a power is negative or
// the denominator is 0.
func FromTerms(terms []Term, denominator *big.Int) *Exact {
	if denominator == nil {
		denominator = intOne
	}
	if denominator.Sign() == 0 {
		panic("poly: zero denominator")
	}
	own, sign := make([]Term, len(terms)), big.NewInt(int64(denominator.Sign()))
	for i, t := range terms {
		if t.Power < 0 {
			panic("poly: negative power")
		}
		own[i] = Term{t.Power, copyInt(t.Re), copyInt(t.Im)}.times(sign)
	}
	return newExact(collectTerms(own), new(big.Int).Abs(denominator))
}

// FromInts returns the polynomial with these coefficients, constant term first. A nil is 0.
func FromInts(coefficients []*big.Int) *Exact {
	terms := make([]Term, len(coefficients))
	for k, c := range coefficients {
		terms[k] = Term{k, copyInt(c), intZero}
	}
	return newExact(terms, intOne)
}

// FromInt64s returns the polynomial with these coefficients, constant term first.
func FromInt64s(coefficients ...int64) *Exact {
	terms := make([]Term, len(coefficients))
	for k, c := range coefficients {
		terms[k] = Term{k, big.NewInt(c), intZero}
	}
	return newExact(terms, intOne)
}

// FromRats returns the polynomial with these coefficients, constant term first. A nil is 0.
func FromRats(coefficients []*big.Rat) *Exact {
	numbers := make([]mp.Gaussian, len(coefficients))
	for k, c := range coefficients {
		numbers[k].Re = c
	}
	return FromGaussians(numbers)
}

// FromGaussians returns the polynomial with these coefficients, constant term first.
func FromGaussians(coefficients []mp.Gaussian) *Exact {
	terms, denominator := make([]Term, len(coefficients)), commonDenominator(coefficients...)
	for k, c := range coefficients {
		terms[k] = termOver(k, c, denominator)
	}
	// No prime divides the least common denominator and every numerator.
	p := newExact(terms, intOne)
	if !bigint.IsOne(denominator) {
		p.denominator = denominator
	}
	return p
}

// FromDecimals returns the polynomial with exactly these coefficients, constant term
// first. A nil is 0, and an infinity or NaN an error.
func FromDecimals(coefficients []*apd.Decimal) (*Exact, error) {
	numbers := make([]*big.Rat, len(coefficients))
	for k, c := range coefficients {
		d, err := mp.DecimalFromAPD(c)
		if _, exponent := d.Parts(); err == nil && max(exponent, -exponent) > apd.MaxExponent {
			err = fmt.Errorf("the exponent %d is beyond the range of apd", exponent)
		}
		if err != nil {
			return nil, fmt.Errorf("the coefficient of x^%d: %w", k, err)
		}
		numbers[k] = d.Rat()
	}
	return FromRats(numbers), nil
}

// FromFloat64s returns the polynomial with exactly these coefficients, constant
// term first. An infinity or NaN is an error.
func FromFloat64s(coefficients []float64) (*Exact, error) {
	numbers := make([]complex128, len(coefficients))
	for k, c := range coefficients {
		numbers[k] = complex(c, 0)
	}
	return FromComplex128s(numbers)
}

// FromComplex128s returns the polynomial with exactly these coefficients,
// constant term first. An infinity or NaN is an error.
func FromComplex128s(coefficients []complex128) (*Exact, error) {
	numbers := make([]mp.Gaussian, len(coefficients))
	for k, c := range coefficients {
		re, im := new(big.Rat).SetFloat64(real(c)), new(big.Rat).SetFloat64(imag(c))
		if re == nil || im == nil {
			return nil, fmt.Errorf("the coefficient of x^%d is not finite", k)
		}
		numbers[k] = mp.Gaussian{Re: re, Im: im}
	}
	return FromGaussians(numbers), nil
}

// Monomial returns c·x^power. It panics if power is negative.
func Monomial(c mp.Gaussian, power int) *Exact {
	denominator := commonDenominator(c)
	return FromTerms([]Term{termOver(power, c, denominator)}, denominator)
}

// Degree returns the degree of p, or -1 if p is 0.
func (p *Exact) Degree() int {
	if len(p.terms) == 0 {
		return -1
	}
	return p.terms[len(p.terms)-1].Power
}

// Terms returns the nonzero terms of p·Denominator, by ascending power. They must not be modified.
func (p *Exact) Terms() []Term { return p.terms }

// Denominator returns the least positive integer that clears the denominators
// of p. It must not be modified.
func (p *Exact) Denominator() *big.Int {
	if p.denominator == nil {
		return intOne
	}
	return p.denominator
}

// Coefficient returns the coefficient of x^k.
func (p *Exact) Coefficient(k int) mp.Gaussian {
	i, found := slices.BinarySearchFunc(p.terms, k, func(t Term, k int) int { return cmp.Compare(t.Power, k) })
	if !found {
		return mp.GaussianInt64(0, 0)
	}
	return p.terms[i].gaussian(p.Denominator())
}

func (t Term) gaussian(denominator *big.Int) mp.Gaussian {
	return mp.Gaussian{Re: new(big.Rat).SetFrac(t.Re, denominator), Im: new(big.Rat).SetFrac(t.Im, denominator)}
}

// termBalls returns a ball around the coefficient of each term.
func (p *Exact) termBalls(prec uint) []mp.Complex {
	balls, denominator := make([]mp.Complex, len(p.terms)), mp.FromInt(p.Denominator(), nil).Round(2*prec+64)
	for i, t := range p.terms {
		if p.denominator == nil {
			balls[i] = mp.FromInt(t.Re, t.Im).Round(prec)
		} else {
			balls[i] = mp.FromInt(t.Re, t.Im).Quo(denominator, prec)
		}
	}
	return balls
}

// Coefficients returns balls around all Degree+1 coefficients, constant term first.
func (p *Exact) Coefficients(prec uint) []mp.Complex {
	balls := slices.Repeat([]mp.Complex{mp.FromInt(nil, nil)}, p.Degree()+1)
	for i, c := range p.termBalls(prec) {
		balls[p.terms[i].Power] = c
	}
	return balls
}

// IsReal reports whether all the coefficients are real.
func (p *Exact) IsReal() bool {
	return !slices.ContainsFunc(p.terms, func(t Term) bool { return t.Im.Sign() != 0 })
}

// Equal reports whether p and q are the same polynomial.
func (p *Exact) Equal(q *Exact) bool {
	return p.Denominator().Cmp(q.Denominator()) == 0 && slices.EqualFunc(p.terms, q.terms, func(t, u Term) bool {
		return t.Power == u.Power && t.Re.Cmp(u.Re) == 0 && t.Im.Cmp(u.Im) == 0
	})
}

// Expand returns p, which makes it an [Expander].
func (p *Exact) Expand(context.Context) (*Exact, error) { return p, nil }

// Values implements [Oracle] by Horner's rule. Gaps between the terms are
// crossed by squaring, so a sparse polynomial costs little at any degree.
func (p *Exact) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	return hornerValues(ctx, p.termBalls(prec), func(i int) int { return p.terms[i].Power }, points, prec)
}

// hornerValues evaluates Σ coefficients[i]·x^power(i), for ascending powers.
func hornerValues(ctx context.Context, coefficients []mp.Complex, power func(int) int, points []mp.Complex, prec uint) ([]Value, error) {
	return valuesAt(ctx, points, 4*len(coefficients), func(z mp.Complex) Value {
		var sum tangent
		x := wide.New(z, 0)
		for i := len(coefficients) - 1; i >= 0 && ctx.Err() == nil; i-- {
			gap := power(i)
			if i > 0 {
				gap -= power(i - 1)
			}
			sum.p = sum.p.Add(wide.New(coefficients[i], 0), prec)
			sum = sum.timesPower(x, gap, prec)
		}
		return sum.value()
	})
}

// String returns p as an expression in x, such as "x^3 - 1/2*x + (1+2*I)".
func (p *Exact) String() string {
	if len(p.terms) == 0 {
		return "0"
	}
	var b strings.Builder
	for _, t := range slices.Backward(p.terms) {
		var text string
		if p.denominator == nil && t.Im.Sign() == 0 {
			text = t.Re.String()
		} else {
			text = t.gaussian(p.Denominator()).String()
		}
		if t.Re.Sign() != 0 && t.Im.Sign() != 0 {
			text = "(" + text + ")"
		}
		text, negative := strings.CutPrefix(text, "-")
		switch {
		case negative && b.Len() == 0:
			b.WriteString("-")
		case negative:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch {
		case t.Power == 0:
			b.WriteString(text)
		case text == "1":
			b.WriteString("x")
		default:
			b.WriteString(text + "*x")
		}
		if t.Power > 1 {
			b.WriteString("^" + strconv.Itoa(t.Power))
		}
	}
	return b.String()
}
