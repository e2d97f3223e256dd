package poly

import (
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// mapTerms returns the terms of p, each changed by f.
func (p *Exact) mapTerms(f func(Term) Term) []Term {
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = f(t)
	}
	return terms
}

// denseTerms returns the numerator of p over x^low, which shares its integers with p.
func (p *Exact) denseTerms(low int) bigint.Poly {
	d := bigint.Poly{Re: slices.Repeat([]*big.Int{intZero}, p.Degree()+1-low)}
	if !p.IsReal() {
		d.Im = slices.Clone(d.Re)
	}
	for _, t := range p.terms {
		d.Re[t.Power-low] = t.Re
		if d.Im != nil {
			d.Im[t.Power-low] = t.Im
		}
	}
	return d
}

// fromDense returns d·x^low/denominator, and takes over the integers.
func fromDense(d bigint.Poly, low int, denominator *big.Int) *Exact {
	terms := make([]Term, len(d.Re))
	for k, re := range d.Re {
		terms[k] = Term{low + k, re, intZero}
		if d.Im != nil {
			terms[k].Im = d.Im[k]
		}
	}
	return newExact(terms, denominator)
}

// height returns the length in bits of the longest numerator.
func (p *Exact) height() int {
	longest := 0
	for _, t := range p.terms {
		longest = max(longest, termBits(t))
	}
	return longest
}

// Neg returns -p.
func (p *Exact) Neg() *Exact {
	minusOne := big.NewInt(-1)
	return &Exact{p.mapTerms(func(t Term) Term { return t.times(minusOne) }), p.denominator}
}

// Conj returns p with its coefficients conjugated.
func (p *Exact) Conj() *Exact { return &Exact{p.mapTerms(Term.conj), p.denominator} }

// Add returns p+q.
func (p *Exact) Add(q *Exact) *Exact {
	denominator := bigint.LCM(p.Denominator(), q.Denominator())
	u, v := new(big.Int).Quo(denominator, p.Denominator()), new(big.Int).Quo(denominator, q.Denominator())
	a, b := p.terms, q.terms
	sum := make([]Term, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Power < b[0].Power:
			sum, a = append(sum, a[0].times(u)), a[1:]
		case len(a) == 0 || b[0].Power < a[0].Power:
			sum, b = append(sum, b[0].times(v)), b[1:]
		default:
			sum, a, b = append(sum, a[0].times(u).plus(b[0].times(v))), a[1:], b[1:]
		}
	}
	return newExact(sum, denominator)
}

// Sub returns p-q.
func (p *Exact) Sub(q *Exact) *Exact { return p.Add(q.Neg()) }

// Scale returns c·p.
func (p *Exact) Scale(c mp.Gaussian) *Exact { return p.Mul(Monomial(c, 0)) }

// Mul returns p·q: term by term if they are sparse, and by Kronecker's
// substitution if they are dense. The degrees must have a sum that fits an int.
func (p *Exact) Mul(q *Exact) *Exact {
	if len(p.terms) < len(q.terms) {
		p, q = q, p
	}
	if len(q.terms) == 0 {
		return &Exact{}
	}
	if p.Degree()+q.Degree() < 0 {
		panic("poly: degree overflows an int")
	}
	denominator := bigint.Mul(new(big.Int), p.Denominator(), q.Denominator())
	if len(q.terms) == 1 {
		return newExact(p.mapTerms(q.terms[0].mul), denominator)
	}
	pLow, qLow := p.terms[0].Power, q.terms[0].Power
	if span := p.Degree() - pLow + q.Degree() - qLow; span/len(p.terms) >= 2*len(q.terms) {
		products := make([]Term, 0, len(p.terms)*len(q.terms))
		for _, t := range q.terms {
			products = append(products, p.mapTerms(t.mul)...)
		}
		return newExact(collectTerms(products), denominator)
	}
	a := p.denseTerms(pLow)
	b := a
	if p != q {
		b = q.denseTerms(qLow)
	}
	return fromDense(a.Mul(b), pLow+qLow, denominator)
}

// Pow returns p^n. Any p^0 is 1. It panics if n is negative.
func (p *Exact) Pow(n int) *Exact {
	if n < 0 {
		panic("poly: negative power")
	}
	if n == 0 {
		return FromInt64s(1)
	}
	return bigint.Power(p, uint64(n), (*Exact).Mul)
}

// Derivative returns p'.
func (p *Exact) Derivative() *Exact {
	return newExact(p.mapTerms(func(t Term) Term {
		return Term{t.Power - 1, t.Re, t.Im}.times(big.NewInt(int64(t.Power)))
	}), p.Denominator())
}

// Reverse returns x^d·p(1/x), where d is the degree of p. Its roots are the
// reciprocals of the nonzero roots of p.
func (p *Exact) Reverse() *Exact { return p.reverseAt(p.Degree()) }

// reverseAt returns x^n·p(1/x) for n at least the degree.
func (p *Exact) reverseAt(n int) *Exact {
	terms := p.mapTerms(func(t Term) Term { return Term{n - t.Power, t.Re, t.Im} })
	slices.Reverse(terms)
	return &Exact{terms, p.denominator}
}

// Primitive returns the rational multiple of p whose coefficients have integer
// parts with no common factor. The first nonzero part of its leading
// coefficient is positive.
func (p *Exact) Primitive() *Exact {
	if len(p.terms) == 0 {
		return p
	}
	content, lead := contentOf(p.terms, intZero), p.terms[len(p.terms)-1]
	if lead.Re.Sign() < 0 || lead.Re.Sign() == 0 && lead.Im.Sign() < 0 {
		content = new(big.Int).Neg(content)
	}
	if bigint.IsOne(content) {
		return &Exact{terms: p.terms}
	}
	return &Exact{terms: p.mapTerms(func(t Term) Term { return t.over(content) })}
}

// pow returns t^n.
func (t Term) pow(n int) Term {
	if n == 0 {
		return Term{0, intOne, intZero}
	}
	return bigint.Power(t, uint64(n), Term.mul)
}

// homogenize returns the terms of v^d·p(u·x/v)·Denominator, for a constant u and p ≠ 0.
func (p *Exact) homogenize(u Term, v *big.Int) []Term {
	terms := slices.Clone(p.terms)
	up, previous := u.pow(0), 0
	for i, t := range terms {
		up, previous = up.mul(u.pow(t.Power-previous)), t.Power
		terms[i] = t.mul(up)
	}
	down := intOne
	for i, t := range slices.Backward(terms) {
		down, previous = bigint.Mul(new(big.Int), down, bigint.Pow(v, uint64(previous-t.Power))), t.Power
		terms[i] = t.times(down)
	}
	return terms
}

// denominatorTimes returns Denominator·v^d, for p ≠ 0.
func (p *Exact) denominatorTimes(v *big.Int) *big.Int {
	power := bigint.Pow(v, uint64(p.Degree()))
	return bigint.Mul(power, power, p.Denominator())
}

// Dilate returns p(c·x).
func (p *Exact) Dilate(c mp.Gaussian) *Exact {
	if len(p.terms) == 0 {
		return p
	}
	v := commonDenominator(c)
	return newExact(p.homogenize(termOver(0, c, v), v), p.denominatorTimes(v))
}

// Shift returns the Taylor shift p(x+c), which is dense even if p is sparse.
func (p *Exact) Shift(c mp.Gaussian) *Exact {
	if p.Degree() < 1 || c.IsZero() {
		return p
	}
	// For c = u/v, the polynomial q(y) = v^d·p(y/v) is integral, and p(x+c) = q(v·x+u)/v^d.
	v := commonDenominator(c)
	u := termOver(0, c, v)
	q := &Exact{terms: p.homogenize(u.pow(0), v)}
	q = fromDense(q.denseTerms(0).Shift(u.Re, u.Im), 0, intOne)
	return newExact(q.homogenize(Term{0, v, intZero}, intOne), p.denominatorTimes(v))
}

// At returns p(z).
func (p *Exact) At(z mp.Gaussian) mp.Gaussian {
	if len(p.terms) == 0 {
		return mp.GaussianInt64(0, 0)
	}
	v := commonDenominator(z)
	u := termOver(0, z, v)
	return homogeneousSum(p.terms, u, v).mul(u.pow(p.terms[0].Power)).gaussian(p.denominatorTimes(v))
}

// homogeneousSum returns Σ c_k·u^(k-first)·v^(last-k) over the terms c_k·x^k, by
// halves so that the products are balanced.
func homogeneousSum(terms []Term, u Term, v *big.Int) Term {
	if len(terms) == 1 {
		return terms[0]
	}
	low, high := terms[:len(terms)/2], terms[len(terms)/2:]
	a := homogeneousSum(low, u, v).times(bigint.Pow(v, uint64(high[len(high)-1].Power-low[len(low)-1].Power)))
	return a.plus(homogeneousSum(high, u, v).mul(u.pow(high[0].Power - low[0].Power)))
}

// Graeffe returns the polynomial q with q(x²) = (-1)^d·p(x)·p(-x). Its roots are
// the squares of those of p, and it is monic if p is.
func (p *Exact) Graeffe() *Exact {
	var halves [2]Exact // p·Denominator = halves[0](x²) + x·halves[1](x²)
	for _, t := range p.terms {
		half := &halves[t.Power&1]
		half.terms = append(half.terms, Term{t.Power / 2, t.Re, t.Im})
	}
	q := halves[0].Pow(2).Sub(halves[1].Pow(2).Mul(FromInt64s(0, 1)))
	if p.Degree()&1 == 1 {
		q = q.Neg()
	}
	return newExact(q.terms, bigint.Pow(p.Denominator(), 2))
}
