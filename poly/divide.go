package poly

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sort"

	"github.com/weyl/weyl/internal/num/bigint"
)

// QuoRem returns the quotient and the remainder of p by q. The error wraps
// [ErrZero] if q is 0.
func (p *Exact) QuoRem(ctx context.Context, q *Exact) (quo, rem *Exact, err error) {
	if q.Degree() < 0 {
		return nil, nil, fmt.Errorf("division by the %w", ErrZero)
	}
	if quo, err = quotient(ctx, p, q, q.leadInverse()); err != nil {
		return nil, nil, err
	}
	return quo, p.Sub(quo.Mul(q)), nil
}

// quotient divides by halves. A quotient of n coefficients depends only on the
// leading n of p and of q, so all the work is in balanced products, and no number
// is longer than the answer needs.
func quotient(ctx context.Context, p, q, leadInverse *Exact) (*Exact, error) {
	n := p.Degree() - q.Degree() + 1
	if n <= 0 {
		return &Exact{}, ctx.Err()
	}
	if n == 1 || len(q.terms) == 1 {
		return p.timesX(-q.Degree()).Mul(leadInverse), ctx.Err()
	}
	if unused := q.Degree() + 1 - n; unused > 0 {
		p, q = p.timesX(-unused), q.timesX(-unused)
	}
	if quo := integerQuotient(p, q); quo != nil {
		return quo, ctx.Err()
	}
	high, err := quotient(ctx, p.timesX(-n/2), q, leadInverse)
	if err != nil {
		return nil, err
	}
	high = high.timesX(n / 2)
	low, err := quotient(ctx, p.Sub(high.Mul(q)), q, leadInverse)
	if err != nil {
		return nil, err
	}
	return high.Add(low), nil
}

// schoolbookLength is the length of a quotient up to which long division is faster than division by halves.
const schoolbookLength = 48

// integerQuotient is long division. It returns nil unless the quotient and the coefficients of q are short,
// and p, q and the quotient have real integers for coefficients, as when q is a primitive factor of p.
func integerQuotient(p, q *Exact) *Exact {
	m := q.Degree()
	if p.Degree()-m >= schoolbookLength || p.denominator != nil || q.denominator != nil || !p.IsReal() || !q.IsReal() || q.height() > bigint.FFTBits {
		return nil
	}
	quo, rest := make([]big.Int, p.Degree()-m+1), new(big.Int)
	for _, t := range p.timesX(-m).terms {
		quo[t.Power].Set(t.Re)
	}
	var terms []Term
	for k := len(quo) - 1; k >= 0; k-- {
		if quo[k].QuoRem(&quo[k], q.lead().Re, rest); rest.Sign() != 0 {
			return nil
		}
		for _, t := range q.terms[:len(q.terms)-1] {
			if j := k + t.Power - m; j >= 0 {
				quo[j].Sub(&quo[j], bigint.Mul(rest, &quo[k], t.Re))
			}
		}
		terms = append(terms, Term{k, &quo[k], intZero})
	}
	slices.Reverse(terms)
	return newExact(terms, intOne)
}

// timesX returns p·x^k without its negative powers.
func (p *Exact) timesX(k int) *Exact {
	kept := p.terms[sort.Search(len(p.terms), func(i int) bool { return p.terms[i].Power+k >= 0 }):]
	terms := (&Exact{terms: kept}).mapTerms(func(t Term) Term { return Term{t.Power + k, t.Re, t.Im} })
	if len(terms) == len(p.terms) {
		return &Exact{terms, p.denominator}
	}
	return newExact(terms, p.Denominator())
}

// lead returns the numerator of the leading coefficient of p ≠ 0, as a constant term.
func (p *Exact) lead() Term {
	t := p.terms[len(p.terms)-1]
	return Term{0, t.Re, t.Im}
}

// leadInverse returns the reciprocal of the leading coefficient of p ≠ 0, as a constant.
func (p *Exact) leadInverse() *Exact {
	c := p.lead()
	if c.Im.Sign() == 0 {
		return FromTerms([]Term{{Re: p.Denominator()}}, c.Re)
	}
	return newExact([]Term{c.conj().times(p.Denominator())}, c.mul(c.conj()).Re)
}

// Monic returns p divided by its leading coefficient, or 0 if p is 0.
func (p *Exact) Monic() *Exact {
	if p.Degree() < 0 || p.lead().Im.Sign() == 0 && p.denominator == nil && bigint.IsOne(p.lead().Re) {
		return p
	}
	return p.Mul(p.leadInverse())
}
