package poly

import (
	"context"
	"slices"

	"github.com/weyl/weyl/internal/num/written"
)

// mostFactors bounds the factors into which an expression with irrational constants is taken apart.
const mostFactors = 64

// writtenProduct embeds a [written.Product] under a name that is not exported.
type writtenProduct = written.Product

// factors returns those that the last products of g show, given its proved degree.
// It returns nil if that is small, if g is its only factor, or if they are many or cannot be formed.
func (g graph) factors(ctx context.Context, degree int) (all written.Product) {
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
			all, degree = append(all, written.Power{Base: base, Exponent: owed[i]}), degree-owed[i]*base.Degree()
		}
	}
	if degree != 0 {
		return nil
	}
	return all
}
