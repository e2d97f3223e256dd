package poly

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/mp"
)

// A Program is a polynomial given by a straight-line program with exact
// constants. A value costs one pass over the steps, whatever the degree.
// [Parse] and [FromSteps] make programs. They are safe for concurrent use.
type Program struct {
	steps  []Step
	graph  graph
	degree int
	// leading is set where the terms of the highest formal degree cancel.
	leading *mp.Gaussian
	// leadingBits is otherwise a precision that tells their sum from 0.
	leadingBits uint
}

// A Step computes one polynomial from earlier ones.
type Step struct {
	Op    Op
	A, B  int         // for Add, Sub and Mul, the indices of earlier steps; A == B squares
	Value mp.Gaussian // for Constant
}

// An Op is the operation of a [Step].
type Op uint8

// The operations.
const (
	Variable Op = iota
	Constant
	Add
	Sub
	Mul
)

// FromSteps returns the polynomial of the last step. As with [Parse], it is a [*Program]
// if that is cheaper than the coefficients, and otherwise an [*Exact].
func FromSteps(steps []Step) (Expander, error) {
	g := make(graph, len(steps))
	for i, s := range steps {
		switch {
		case s.Op == Variable:
			g[i] = node{degree: 1, terms: []monomial{{1, mp.GaussianInt64(1, 0)}}}
		case s.Op == Constant && !s.Value.IsZero():
			g[i] = node{terms: []monomial{{0, copyGaussian(s.Value)}}}
		case s.Op == Constant:
		case s.Op > Mul || min(s.A, s.B) < 0 || max(s.A, s.B) >= i:
			return nil, fmt.Errorf("step %d is no operation on earlier steps", i)
		case s.Op == Mul && g[s.A].degree > maxProgramDegree-g[s.B].degree:
			return nil, fmt.Errorf("%w: step %d has a degree past 2^62", ErrTooLarge, i)
		case s.Op == Mul:
			g[i] = node{op: opMul, a: s.A, b: s.B, degree: g[s.A].degree + g[s.B].degree}
		default:
			g[i] = node{op: opAdd + graphOp(s.Op-Add), a: s.A, b: s.B, degree: max(g[s.A].degree, g[s.B].degree)}
		}
	}
	if len(g) == 0 {
		return nil, errors.New("a program needs a step")
	}
	p, err := g.cone(len(g) - 1).oracle(context.Background())
	exact, _ := p.(Expander)
	return exact, err
}

const maxProgramDegree = min(1<<62, math.MaxInt)

// Steps returns the program, whose last step is the result. The caller must not change it.
func (p *Program) Steps() []Step { return p.steps }

// Degree returns the degree, which is proved: the leading coefficient is not 0.
func (p *Program) Degree() int { return p.degree }

// IsReal reports whether every constant of the program is real.
func (p *Program) IsReal() bool {
	return !slices.ContainsFunc(p.steps, func(s Step) bool { return !s.Value.IsReal() })
}

// steps unrolls an exact graph. Sums of terms follow Horner's rule.
func (g graph) steps() []Step {
	steps := []Step{{Op: Variable}}
	emit := func(s Step) int {
		steps = append(steps, s)
		return len(steps) - 1
	}
	binary := func(op Op) func(a, b int) int {
		return func(a, b int) int { return emit(Step{Op: op, A: a, B: b}) }
	}
	add, mul := binary(Add), binary(Mul)
	powers := map[int]int{1: 0}
	var power func(n int) int
	power = func(n int) int {
		if _, ok := powers[n]; !ok && n%2 == 0 {
			powers[n] = mul(power(n/2), power(n/2))
		} else if !ok {
			powers[n] = mul(power(n-1), 0)
		}
		return powers[n]
	}
	one := mp.GaussianInt64(1, 0)
	constant := func(c mp.Gaussian) int { return emit(Step{Op: Constant, Value: c}) }
	horner := func(terms []monomial) int {
		if len(terms) == 0 {
			return constant(mp.Gaussian{})
		}
		top := terms[len(terms)-1]
		const monic = -1
		sum, at := monic, top.power
		if at == 0 || !top.c.Equal(one) {
			sum = constant(top.c)
		}
		lower := func(to int) {
			if sum == monic {
				sum = power(at - to)
			} else if at > to {
				sum = mul(sum, power(at-to))
			}
			at = to
		}
		for _, t := range slices.Backward(terms[:len(terms)-1]) {
			lower(t.power)
			sum = add(sum, constant(t.c))
		}
		lower(0)
		return sum
	}
	last := fold(g, ring[int]{terms: horner, add: add, sub: binary(Sub), mul: mul})
	return slices.Clip(steps[:last+1])
}

// Values encloses p and p' at each point, by forward differentiation in ball
// arithmetic. A value too large even for Scale is an infinite ball.
func (p *Program) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	return stepValues(ctx, p.steps, mp.Gaussian.Ball, points, prec)
}

func stepValues(ctx context.Context, steps []Step, ball func(mp.Gaussian, uint) mp.Complex, points []mp.Complex, prec uint) ([]Value, error) {
	constants := make([]tangent, len(steps))
	for i, s := range steps {
		if s.Op == Constant {
			constants[i].p = wide.New(ball(s.Value, prec), 0)
		}
	}
	return valuesAt(ctx, points, 3*len(steps), func(z mp.Complex) Value {
		r := slices.Clone(constants)
		for i := 0; i < len(r) && ctx.Err() == nil; i++ {
			if s := steps[i]; s.Op == Variable {
				r[i] = tangent{wide.New(z, 0), wide.Int(1)}
			} else if s.Op != Constant {
				r[i] = s.apply(r[s.A], r[s.B], prec)
			}
		}
		return r[len(r)-1].value()
	})
}

func (s Step) apply(a, b tangent, prec uint) tangent {
	switch {
	case s.Op == Add:
		return a.add(b, prec)
	case s.Op == Sub:
		return a.sub(b, prec)
	case s.A == s.B:
		half := a.p.Mul(a.derivative, prec)
		return tangent{a.p.Mul(a.p, prec), wide.New(half.Z.Ldexp(1), half.Scale)}
	}
	return tangent{a.p.Mul(b.p, prec), a.p.Mul(b.derivative, prec).Add(a.derivative.Mul(b.p, prec), prec)}
}
