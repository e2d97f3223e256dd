package poly

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/mp"
)

// A ballProgram is a straight-line program with irrational constants.
type ballProgram struct {
	steps []Step
	// constants has the irrational ones, by the real part of the Gaussian that holds their place.
	constants map[*big.Rat]Oracle
	degree    int // 0 if the highest terms may cancel
	isReal    bool
	writtenProduct
}

// ballProgram returns the program of an inexact graph, or nil if its coefficients are about as cheap.
func (g graph) ballProgram(ctx context.Context) *ballProgram {
	degree := g[len(g)-1].degree
	if degree <= smallDegree || len(g) > degree/8 {
		return nil
	}
	marked, places := slices.Clone(g), map[*big.Rat]int{}
	for i, n := range g {
		if n.inexact && n.degree == 0 {
			mark := new(big.Rat)
			marked[i], places[mark] = node{terms: []monomial{{0, mp.Gaussian{Re: mark}}}}, i
		}
	}
	p := &ballProgram{steps: marked.steps(), constants: map[*big.Rat]Oracle{}, isReal: true}
	if len(p.steps) > degree/8 {
		return nil
	}
	for _, s := range p.steps {
		if i, ok := places[s.Value.Re]; ok {
			c, err := g.cone(i).inexact(ctx)
			if err != nil {
				return nil
			}
			p.constants[s.Value.Re], p.isReal = c, p.isReal && IsReal(c)
		}
		p.isReal = p.isReal && s.Value.IsReal()
	}
	if !marked.formalLeading(256, p.ball).Z.ContainsZero() {
		p.degree = degree
	}
	return p
}

func (p *ballProgram) ball(c mp.Gaussian, prec uint) mp.Complex {
	if irrational, ok := p.constants[c.Re].(*Inexact); ok {
		return irrational.Coefficients(prec)[0]
	}
	return c.Ball(prec) // a mark is 0, as is a constant that is no Inexact
}

func (p *ballProgram) Degree() int  { return p.degree }
func (p *ballProgram) IsReal() bool { return p.isReal }

func (p *ballProgram) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	return stepValues(ctx, p.steps, p.ball, points, prec)
}

func (p *ballProgram) BallSteps() ([]Step, func(mp.Gaussian, uint) mp.Complex) {
	return p.steps, p.ball
}

// BallSteps returns a program for p, if [Parse] has found one that is far cheaper than the
// coefficients, and otherwise no steps. The Value of a constant step only names it: the
// function gives its ball at a precision.
func (p *Inexact) BallSteps() (steps []Step, constant func(value mp.Gaussian, prec uint) mp.Complex) {
	if p.program == nil {
		return nil, nil
	}
	return p.program.BallSteps()
}
