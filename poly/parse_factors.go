package poly

import (
	"context"
	"iter"
	"slices"
)

// mostFactors bounds the factors into which an expression with irrational constants is taken apart.
const mostFactors = 64

// A power is a factor of positive degree, and how often it is taken.
type power struct {
	base     Oracle
	exponent int
}

// written is the factors of an expression.
type written []power

// WrittenFactors yields factors with their exponents, whose product is the polynomial up to a constant,
// if [Parse] has seen that it is written so and its degree is large. Otherwise it yields nothing.
func (w written) WrittenFactors() iter.Seq2[Oracle, int] {
	return func(yield func(Oracle, int) bool) {
		for _, f := range w {
			if !yield(f.base, f.exponent) {
				return
			}
		}
	}
}

// factors returns those that the last products of g show, given its proved degree.
// It returns nil if g is its only one, or they are many or cannot be formed.
func (g graph) factors(ctx context.Context, degree int) (all written) {
	if degree <= smallDegree {
		return nil
	}
	var bases []int
	owed := make([]int, len(g)) // the exponent with which each node divides g
	owed[len(g)-1] = 1
	for i, n := range slices.Backward(g) {
		switch {
		case owed[i] == 0 || n.degree == 0:
		case n.op == opPow:
			owed[n.a] += owed[i] * n.b
		case n.op == opMul:
			owed[n.a] += owed[i]
			owed[n.b] += owed[i]
		case len(bases) == mostFactors:
			return nil
		default:
			bases = append(bases, i)
		}
	}
	if len(bases) == 1 && owed[bases[0]] == 1 {
		return nil
	}
	for _, i := range bases {
		base, err := g.cone(i).oracle(ctx)
		if err != nil {
			return nil
		}
		if base.Degree() > 0 {
			all, degree = append(all, power{base, owed[i]}), degree-owed[i]*base.Degree()
		}
	}
	if degree != 0 {
		return nil
	}
	return all
}
