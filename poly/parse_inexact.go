package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// Limits on an expression with pi or square roots, which is always expanded.
const (
	maxInexactDegree   = 10_000_000
	maxInexactProducts = 2_000_000 // of balls, beyond those that are written out
	maxDecidingBits    = 1 << 14   // to tell a leading coefficient or a divisor from 0
)

// A ballPoly holds the polynomial meant: its terms ascend, and an absent one is exactly 0.
type ballPoly struct {
	terms []ballTerm
	real  bool // the polynomial meant is proved real
}

type ballTerm struct {
	power int
	c     mp.Complex
}

// inexact expands a graph with irrational constants.
//
// The degree is that of the highest term that is not exactly 0, once its ball
// excludes 0.
func (g graph) inexact() (Oracle, error) {
	products := g.ballProducts()
	if degree := g[len(g)-1].degree; degree > maxInexactDegree || products > float64(maxInexactProducts+4*len(g)) {
		return nil, fmt.Errorf("with pi or a square root the polynomial must be expanded, and that is past the limit of degree %d or of %d products",
			maxInexactDegree, maxInexactProducts)
	}
	limits := precisiondoubling.Options{Start: 64, Max: uint(min(maxDecidingBits, max(256, 1e8/products)))}
	p, enough, err := precisiondoubling.Run(context.Background(), limits, func(prec uint) (ballPoly, bool, error) {
		p := g.balls(prec)
		return p, p.finite() && (len(p.terms) == 0 || !p.terms[len(p.terms)-1].c.ContainsZero()), nil
	})
	switch {
	case !p.finite():
		return nil, errors.New("a divisor cannot be told from 0, or a number is too large")
	case err != nil:
		return nil, fmt.Errorf("the coefficient of power %d cannot be told from 0, so the degree is unknown: simplify it", p.terms[len(p.terms)-1].power)
	case len(p.terms) == 0:
		return FromInt64s(), nil
	}
	degree := p.terms[len(p.terms)-1].power
	return NewInexact(degree, p.real, func(prec uint) []mp.Complex {
		coefficients := slices.Repeat([]mp.Complex{mp.FromInt64(0)}, degree+1)
		for _, t := range g.balls(prec + enough).terms {
			if t.power <= degree {
				coefficients[t.power] = t.c
			}
		}
		return coefficients
	}), nil
}

func (p ballPoly) finite() bool {
	return !slices.ContainsFunc(p.terms, func(t ballTerm) bool { return t.c.Rad.IsInf() })
}

// ballProducts bounds the operations on balls that an expansion takes.
func (g graph) ballProducts() float64 {
	count := 1.0
	add := func(a, b extent) extent {
		count += (a.terms + b.terms) / 64
		return a.plus(b)
	}
	fold(g, ring[extent]{
		terms: extentOfTerms,
		add:   add,
		sub:   add,
		mul: func(a, b extent) extent {
			count += a.terms * b.terms
			return a.times(b)
		},
		irrational: func(graphOp, extent) extent {
			count++
			return extent{terms: 1}
		},
	})
	return count
}

func (g graph) balls(prec uint) ballPoly {
	return fold(g, ring[ballPoly]{
		terms: func(terms []monomial) ballPoly {
			p := ballPoly{make([]ballTerm, len(terms)), true}
			for i, t := range terms {
				p.terms[i], p.real = ballTerm{t.power, t.c.Ball(prec)}, p.real && t.c.IsReal()
			}
			return p
		},
		add: func(a, b ballPoly) ballPoly {
			return collectBalls(slices.Concat(a.terms, b.terms), a.real && b.real, prec)
		},
		sub: func(a, b ballPoly) ballPoly {
			terms := slices.Clone(a.terms)
			for _, t := range b.terms {
				terms = append(terms, ballTerm{t.power, t.c.Neg()})
			}
			return collectBalls(terms, a.real && b.real, prec)
		},
		mul:        func(a, b ballPoly) ballPoly { return a.mul(b, prec) },
		irrational: func(op graphOp, a ballPoly) ballPoly { return a.irrational(op, prec) },
	})
}

func collectBalls(all []ballTerm, isReal bool, prec uint) ballPoly {
	slices.SortStableFunc(all, func(s, t ballTerm) int { return cmp.Compare(s.power, t.power) })
	terms := all[:0]
	for _, t := range all {
		if last := len(terms) - 1; last >= 0 && terms[last].power == t.power {
			t.c, terms = terms[last].c.Add(t.c, prec), terms[:last]
		}
		if !t.c.IsZero() {
			terms = append(terms, t)
		}
	}
	return ballPoly{terms, isReal}
}

func (p ballPoly) mul(q ballPoly, prec uint) ballPoly {
	var terms []ballTerm
	place := map[int]int{}
	for _, s := range p.terms {
		for _, t := range q.terms {
			power, c := s.power+t.power, s.c.Mul(t.c, prec)
			if i, ok := place[power]; ok {
				terms[i].c = terms[i].c.Add(c, prec)
			} else {
				place[power], terms = len(terms), append(terms, ballTerm{power, c})
			}
		}
	}
	return collectBalls(terms, p.real && q.real, prec)
}

// irrational returns π, or the inverse or principal square root of the constant p.
func (p ballPoly) irrational(op graphOp, prec uint) ballPoly {
	c, isReal := mp.FromInt64(0), p.real
	if len(p.terms) > 0 {
		c = p.terms[0].c
	}
	switch sign := c.Real().Sign(); {
	case op == opPi:
		c, isReal = mp.Pi(prec).Complex(), true
	case op == opInv:
		c = c.Inv(prec)
	case isReal && sign < 0: // on the branch cut, which a complex ball would straddle
		c, isReal = c.Neg().Sqrt(prec).MulI(), false
	default:
		c, isReal = c.Sqrt(prec), isReal && (sign > 0 || c.IsZero())
	}
	return collectBalls([]ballTerm{{0, c}}, isReal, prec)
}
