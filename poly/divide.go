package poly

import (
	"context"
	"fmt"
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
