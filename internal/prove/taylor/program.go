package taylor

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/eval/vector"
	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A program is a straight-line program whose constants are balls.
type program struct {
	steps     []poly.Step // the A of a constant is its index
	constants func(prec uint) []mp.Complex
	rounded   sync.Map // from a precision to the constants, as []term
}

// compile returns the program of p, or nil if its structure is unknown.
func compile(p poly.Oracle) *program {
	if written, ball := vector.StepsOf(p); written != nil {
		var values []mp.Gaussian
		steps := slices.Clone(written)
		for i, s := range steps {
			if s.Op == poly.Constant {
				steps[i].A, values = len(values), append(values, s.Value)
			}
		}
		return &program{steps: steps, constants: func(prec uint) []mp.Complex {
			balls := make([]mp.Complex, len(values))
			for i, v := range values {
				balls[i] = ball(v, prec)
			}
			return balls
		}}
	}
	switch p := p.(type) {
	case *poly.Exact:
		terms := p.Terms()
		steps := hornerSteps(len(terms), func(i int) int { return terms[i].Power })
		return &program{steps: steps, constants: func(prec uint) []mp.Complex {
			balls, denominator := make([]mp.Complex, len(terms)), mp.FromInt(p.Denominator(), nil)
			for i, t := range terms {
				balls[i] = mp.FromInt(t.Re, t.Im).Quo(denominator, prec)
			}
			return balls
		}}
	case *poly.Inexact:
		return &program{steps: hornerSteps(p.Degree()+1, func(i int) int { return i }), constants: p.Coefficients}
	}
	return nil
}

// hornerSteps returns the steps for Σ constant[i]·x^exponent(i), over n ascending exponents.
func hornerSteps(n int, exponent func(i int) int) []poly.Step {
	steps := []poly.Step{{Op: poly.Variable}}
	emit := func(op poly.Op, a, b int) int {
		steps = append(steps, poly.Step{Op: op, A: a, B: b})
		return len(steps) - 1
	}
	powers := map[int]int{1: 0}
	var monomial func(k int) int
	monomial = func(k int) int {
		if _, ok := powers[k]; !ok {
			powers[k] = emit(poly.Mul, monomial(k/2), monomial(k-k/2))
		}
		return powers[k]
	}
	sum := emit(poly.Constant, n-1, 0)
	for i := n - 2; i >= 0; i-- {
		sum = emit(poly.Add, emit(poly.Mul, sum, monomial(exponent(i+1)-exponent(i))), emit(poly.Constant, i, 0))
	}
	if exponent(0) > 0 {
		emit(poly.Mul, sum, monomial(exponent(0)))
	}
	return steps
}

// A term encloses the result v of one step on a disc.
//
// Only its value at the centre needs the full precision, which grows as the disc
// shrinks. The change v - v(centre) is a series in doubles, and stays accurate
// relative to its own size unless it cancels. The bounds on |v| are crude but
// survive where v varies by thousands of orders of magnitude.
type term struct {
	center    wide.Ball
	constant  series // center, in doubles
	change    series
	low, high mp.Mag
}

// newTerm tightens the bounds on the modulus and the series against each other.
func newTerm(center wide.Ball, change series, low, high mp.Mag) term {
	t := term{center: center, constant: constant(center.Z, center.Scale), change: change}
	reach, size := change.bound(), t.constant.bound()
	t.low, t.high = low.Max(center.AbsLower().SubLower(reach)), high.Min(size.Add(reach))
	if limit := t.high.Add(size); limit.Ldexp(4).Less(reach) {
		t.change = bounded(limit)
	}
	return t
}

func (t term) add(u term, sign float64, prec uint) term {
	combine := wide.Ball.Add
	if sign < 0 {
		combine = wide.Ball.Sub
	}
	low := t.low.SubLower(u.high).Max(u.low.SubLower(t.high))
	return newTerm(combine(t.center, u.center, prec), t.change.add(u.change, sign), low, t.high.Add(u.high))
}

// mul uses (a+δ)(b+ε) - ab = a·ε + (b+ε)·δ.
func (t term) mul(u term, prec uint) term {
	change := t.constant.mul(u.change).add(u.whole().mul(t.change), 1)
	return newTerm(t.center.Mul(u.center, prec), change, t.low.MulLower(u.low), t.high.Mul(u.high))
}

func (t term) whole() series { return t.constant.add(t.change, 1) }

func (p *program) constantTerms(prec uint) []term {
	if terms, ok := p.rounded.Load(prec); ok {
		return terms.([]term)
	}
	balls := p.constants(prec)
	terms := make([]term, len(balls))
	for i, z := range balls {
		terms[i] = newTerm(wide.New(z, 0), series{}, mp.Mag{}, mp.MagInf())
	}
	p.rounded.Store(prec, terms)
	return terms
}

// run returns the last term of p on disc.
func (p *program) run(ctx context.Context, disc mp.Complex, prec uint) (term, error) {
	constants, terms := p.constantTerms(prec), make([]term, len(p.steps))
	for i, s := range p.steps {
		switch s.Op {
		case poly.Variable:
			f, e := disc.Rad.Frexp()
			change := newSeries([]complex128{0, complex(f, 0)}, 0, 0, e, 1)
			terms[i] = newTerm(wide.New(disc.Mid(), 0), change, disc.AbsLower(), disc.AbsUpper())
		case poly.Constant:
			terms[i] = constants[s.A]
		case poly.Add:
			terms[i] = terms[s.A].add(terms[s.B], 1, prec)
		case poly.Sub:
			terms[i] = terms[s.A].add(terms[s.B], -1, prec)
		case poly.Mul:
			terms[i] = terms[s.A].mul(terms[s.B], prec)
		}
		if err := ctx.Err(); err != nil {
			return term{}, err
		}
	}
	return terms[len(terms)-1], nil
}

// errCancellation reports a model that rounding in doubles has spoilt.
var errCancellation = errors.New("cancellation in a Taylor model")

// expand builds a model by running the program on series.
func (m *Modeler) expand(ctx context.Context, disc mp.Complex) (*Model, error) {
	var noise mp.Mag
	t, err := blackbox.Sharpen(ctx, m.Box, blackbox.Resolution(disc, disc.Rad)+56, func(prec uint) (term, bool, mp.Mag, error) {
		m.Evaluated(1, prec)
		t, err := m.program.run(ctx, disc, prec)
		noise = t.center.Z.Rad.Ldexp(t.center.Scale)
		return t, !t.whole().bound().Less(noise.Ldexp(46)) && !noise.IsInf() || t.change.isUnknown(), noise, err
	})
	model := &Model{disc, t.whole(), !t.low.IsZero()}
	switch {
	case err != nil:
		return blurred(model, noise, err)
	case !model.IsAccurate(usefulError) && !model.series.isTruncated():
		return nil, errCancellation
	}
	return model, nil
}

// blurred lets a model stand that is as good as the oracle allows, unless its
// values on the whole disc are lost in the oracle's noise.
func blurred(model *Model, noise mp.Mag, err error) (*Model, error) {
	if errors.Is(err, blackbox.ErrBlurred) && (model.rootFree || noise.Less(mp.MagLdexp(model.series.norm, model.series.exp)) ||
		model.series.isTruncated()) {
		return model, nil
	}
	return nil, err
}
