package poly

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/weyl/weyl/mp"
)

// An Inexact is a polynomial with ball coefficients. It stands for every
// polynomial whose coefficients lie in the balls. The radii may shrink as the
// precision grows, as for √2, or stay, as for measured data. It is immutable.
type Inexact struct {
	degree       int
	isReal       bool
	coefficients func(prec uint) []mp.Complex
	latest       atomic.Pointer[ballsAt]
	algebraic    graph        // nil unless the coefficients are known as algebraic numbers
	program      *ballProgram // may be nil
	writtenProduct
}

type ballsAt struct {
	prec  uint
	balls []mp.Complex
}

// NewInexact returns the polynomial whose degree+1 coefficients, constant term
// first, the function encloses at any precision. The function must be safe for
// concurrent use. With isReal, only the real polynomials in the balls are meant.
func NewInexact(degree int, isReal bool, coefficients func(prec uint) []mp.Complex) *Inexact {
	return &Inexact{degree: max(degree, -1), isReal: isReal, coefficients: coefficients}
}

// FromBalls returns the polynomial with these coefficients, constant term
// first, without the leading ones that are exactly 0. A ball of positive radius
// holds numbers that are not real: use [FromRealBalls] to rule them out.
func FromBalls(coefficients []mp.Complex) *Inexact {
	balls, isReal := make([]mp.Complex, len(coefficients)), true
	for k, c := range coefficients {
		balls[k] = c.Widen(mp.Mag{})
		isReal = isReal && c.Imag().AbsUpper().IsZero()
	}
	for len(balls) > 0 && balls[len(balls)-1].IsZero() {
		balls = balls[:len(balls)-1]
	}
	return NewInexact(len(balls)-1, isReal, func(uint) []mp.Complex { return balls })
}

// FromRealBalls is like [FromBalls] for a polynomial with real coefficients.
func FromRealBalls(coefficients []mp.Real) *Inexact {
	balls := make([]mp.Complex, len(coefficients))
	for k, c := range coefficients {
		balls[k] = c.Complex()
	}
	p := FromBalls(balls)
	p.isReal = true
	return p
}

// Inexact returns p with ball coefficients, which shrink as the precision grows.
func (p *Exact) Inexact() *Inexact { return NewInexact(p.Degree(), p.IsReal(), p.Coefficients) }

// Degree returns the index of the last coefficient. That is the degree of every
// polynomial meant only if the last ball excludes 0.
func (p *Inexact) Degree() int { return p.degree }

// IsReal reports whether every polynomial meant is real.
func (p *Inexact) IsReal() bool { return p.isReal }

// IsAlgebraic reports whether p is one polynomial whose coefficients are known exactly,
// as algebraic numbers. [Parse] returns such; the operations on an Inexact do not.
func (p *Inexact) IsAlgebraic() bool { return p.algebraic != nil }

// Norm returns a multiple of p, other than 0, with Gaussian integer coefficients: the
// product of its conjugates. It is an error unless p is algebraic. Past [MaxConjugates],
// [MaxNormDegree] or a limit on the length of the numbers, the error wraps [ErrTooLarge].
func (p *Inexact) Norm(ctx context.Context) (*Exact, error) {
	if p.algebraic == nil {
		return nil, errors.New("the coefficients are not known as algebraic numbers")
	}
	c, err := newConjugates(ctx, p.algebraic, map[*irrational]*divisors{})
	if err != nil {
		return nil, err
	}
	return c.norm(ctx, p.degree)
}

// Coefficients returns the Degree+1 balls, constant term first, in a new slice.
// If the function given to [NewInexact] returns another number of balls, all the
// radii are infinite.
func (p *Inexact) Coefficients(prec uint) []mp.Complex {
	c := p.latest.Load()
	if c == nil || c.prec != prec {
		c = &ballsAt{prec: prec}
		if p.coefficients != nil {
			c.balls = p.coefficients(prec)
		}
		if len(c.balls) != p.degree+1 {
			c.balls = slices.Repeat([]mp.Complex{unknownBall()}, p.degree+1)
		}
		p.latest.Store(c)
	}
	return slices.Clone(c.balls)
}

// Values implements [Oracle] by Horner's rule, or by the program of [Inexact.BallSteps].
func (p *Inexact) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	if p.program != nil {
		return p.program.Values(ctx, points, prec)
	}
	return hornerValues(ctx, p.Coefficients(prec), func(k int) int { return k }, points, prec)
}
