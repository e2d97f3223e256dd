package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/num/finder"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// Limits on the expansion of an expression with irrational constants.
const (
	maxInexactDegree   = 10_000_000
	maxInexactProducts = 2_000_000 // of balls, beyond those that are written out
	kroneckerProducts  = 32        // that each term of a product of dense polynomials counts for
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

// algebraBits is the precision from which a ball that holds 0 is worth an exact test.
const algebraBits = 128

// inexact expands a graph with irrational constants. Past the limits it returns only a program.
//
// The degree is that of the highest term that is not exactly 0, once its ball excludes 0.
// If a ball at either end holds 0 and the constants are algebraic, they decide.
func (g graph) inexact(ctx context.Context) (Oracle, error) {
	program := g.ballProgram(ctx)
	needed := program == nil || program.degree == 0
	products := g.ballProducts(needed)
	if regrouped := g.balanced(); regrouped.ballProducts(needed) < products {
		g, products = regrouped, regrouped.ballProducts(needed)
	}
	if degree := g[len(g)-1].degree; degree > maxInexactDegree || products > float64(maxInexactProducts+4*len(g)) {
		if program != nil && program.degree > 0 {
			program.writtenProduct = g.factors(ctx, program.degree)
			return program, nil
		}
		return nil, fmt.Errorf("with irrational constants the polynomial must be expanded, and that is past the limit of degree %d or of %d products",
			maxInexactDegree, maxInexactProducts)
	}
	limits := precisiondoubling.Options{Start: 64, Max: uint(min(maxDecidingBits, max(256, 1e8/products)))}
	p, enough, err := precisiondoubling.Run(ctx, limits, func(prec uint) (ballPoly, bool, error) {
		p, doubtful, err := g.settled(ctx, prec)
		return p, !doubtful && p.finite() && (!p.endMayBeZero() || prec >= algebraBits && (g.isAlgebraic() || !p.leadMayBeZero())), err
	})
	if err != nil && !errors.Is(err, precisiondoubling.ErrLimit) {
		return nil, err
	}
	if !p.finite() {
		return nil, errors.New("a divisor or the argument of a logarithm cannot be told from 0, or a number is too large")
	}
	var zeros []int
	reason := "simplify it"
	if p.endMayBeZero() && g.isAlgebraic() {
		var exact uint
		switch zeros, exact, err = g.zeros(ctx); {
		case errors.Is(err, ErrTooLarge):
			exact, reason = limits.Max, err.Error()
		case err != nil:
			return nil, err
		}
		enough = max(enough, exact)
		p.terms = g.principal(enough).without(zeros).terms
	}
	switch {
	case len(p.terms) == 0:
		return FromInt64s(), nil
	case p.leadMayBeZero():
		return nil, fmt.Errorf("the coefficient of power %d cannot be told from 0, so the degree is unknown: %s", p.terms[len(p.terms)-1].power, reason)
	}
	degree := p.terms[len(p.terms)-1].power
	result := NewInexact(degree, p.real, func(prec uint) []mp.Complex { return g.principal(prec + enough).without(zeros).dense(degree) })
	if result.program, result.writtenProduct = program, g.factors(ctx, degree); g.isAlgebraic() {
		result.algebraic = g
	}
	return result, nil
}

// settled is principal, but at algebraBits or more it first decides the operands that are
// in doubt. Below that it only reports that there are some.
func (g graph) settled(ctx context.Context, prec uint) (p ballPoly, doubtful bool, err error) {
	p = g.balls(prec, func(n node, a mp.Complex, isReal bool) (mp.Complex, bool) {
		switch {
		case err != nil || !n.isDoubtful(a, isReal):
		case prec < algebraBits:
			doubtful = true
		default:
			n.irrational.operand, err = g.cone(n.a).decide(ctx, n.op != opInv)
			if n.irrational.operand == isZero && n.op != opRadical {
				err = map[graphOp]error{opInv: errZeroDivisor, opLog: errLogOfZero}[n.op]
			}
		}
		return n.value(a, isReal, prec)
	})
	return p, doubtful, err
}

// decide finds out whether a constant is 0 and, if asked, whether it is negative.
func (g graph) decide(ctx context.Context, negative bool) (found fact, err error) {
	if !g.isAlgebraic() {
		return nothing, nil
	}
	defer func() {
		if errors.Is(err, ErrTooLarge) || errors.Is(err, precisiondoubling.ErrLimit) {
			err = nil
		}
	}()
	zeros, enough, err := g.zeros(ctx)
	if err != nil {
		return nothing, err
	}
	c := g.principal(enough).without(zeros)
	if len(c.terms) == 0 {
		return isZero, nil
	}
	if z := c.terms[0].c; !negative || c.real || z.Re.Sign() > 0 || !z.Imag().ContainsZero() {
		return nothing, nil
	}
	linear, err := g.linear().inexact(ctx)
	if err != nil || finder.Distinct == nil {
		return nothing, err
	}
	roots, err := distinctRoots(ctx, linear)
	if err == nil && roots[0].IsReal() {
		return isNegative, nil
	}
	return nothing, err
}

func (p ballPoly) leadMayBeZero() bool {
	return len(p.terms) > 0 && p.terms[len(p.terms)-1].c.ContainsZero()
}
func (p ballPoly) endMayBeZero() bool {
	return p.leadMayBeZero() || len(p.terms) > 0 && p.terms[0].c.ContainsZero()
}

// without drops the terms with the given powers, which ascend.
func (p ballPoly) without(powers []int) ballPoly {
	p.terms = slices.DeleteFunc(p.terms, func(t ballTerm) bool {
		_, found := slices.BinarySearch(powers, t.power)
		return found
	})
	return p
}

// dense returns the coefficients up to a degree.
func (p ballPoly) dense(degree int) []mp.Complex {
	coefficients := slices.Repeat([]mp.Complex{mp.FromInt64(0)}, degree+1)
	for _, t := range p.terms {
		if t.power <= degree {
			coefficients[t.power] = t.c
		}
	}
	return coefficients
}

func (p ballPoly) finite() bool {
	return !slices.ContainsFunc(p.terms, func(t ballTerm) bool { return t.c.Rad.IsInf() })
}

// ballProducts estimates the operations on balls that an expansion takes. Unless that is
// needed, dense products count term by term: a short program is better solved from its values.
func (g graph) ballProducts(needed bool) float64 {
	type size struct {
		extent
		full bool // it has no gaps, unless terms cancel
	}
	count := 1.0
	add := func(a, b size) size {
		count += (a.terms + b.terms) / 64
		return size{a.plus(b.extent), a.full && a.degree >= b.degree || b.full && b.degree >= a.degree || a.terms == 1 && b.terms == 1 && a.degree+b.degree == 1}
	}
	fold(g, ring[size]{
		terms: func(terms []monomial) size {
			e := extentOfTerms(terms)
			return size{e, e.terms > e.degree}
		},
		add: add,
		sub: add,
		mul: func(a, b size) size {
			if needed && a.full && b.full {
				count += min(a.terms*b.terms, kroneckerProducts*(a.terms+b.terms))
			} else {
				count += a.terms * b.terms
			}
			return size{a.times(b.extent), a.full && b.full}
		},
		irrational: func(n node, _ size) size {
			if count++; n.op >= opExp && n.op < opInv || n.op == opRadical && n.b > 2 {
				count += 50
			}
			return size{extent{terms: 1}, true}
		},
	})
	return count
}

// principal encloses the polynomial meant.
func (g graph) principal(prec uint) ballPoly {
	return g.balls(prec, func(n node, a mp.Complex, isReal bool) (mp.Complex, bool) { return n.value(a, isReal, prec) })
}

// balls expands g, with the given values of its irrational nodes. A value comes with
// whether it is proved real, as does the operand that it is made from.
func (g graph) balls(prec uint, value func(n node, a mp.Complex, isReal bool) (mp.Complex, bool)) ballPoly {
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
		mul: func(a, b ballPoly) ballPoly { return a.mul(b, prec) },
		irrational: func(n node, a ballPoly) ballPoly {
			c, isReal := value(n, a.dense(0)[0], a.real)
			return collectBalls([]ballTerm{{0, c}}, isReal, prec)
		},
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
	if stride := p.stride(); stride > 0 && stride == q.stride() {
		for k, c := range ballpoly.Mul(p.balls(), q.balls(), prec) {
			terms = append(terms, ballTerm{p.terms[0].power + q.terms[0].power + k*stride, c})
		}
		return collectBalls(terms, p.real && q.real, prec)
	}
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

// stride returns the step between the powers, if they are many and evenly spaced, or else 0.
// A product of two such has no gaps either, so Kronecker's substitution loses no exact zero.
func (p ballPoly) stride() int {
	const many = 16
	if len(p.terms) < many {
		return 0
	}
	stride := p.terms[1].power - p.terms[0].power
	for i, t := range p.terms {
		if t.power != p.terms[0].power+i*stride {
			return 0
		}
	}
	return stride
}

func (p ballPoly) balls() []mp.Complex {
	balls := make([]mp.Complex, len(p.terms))
	for i, t := range p.terms {
		balls[i] = t.c
	}
	return balls
}
