package solve

import (
	"context"
	"slices"

	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/reduce"
)

// byWrittenFactors solves the factors of an expression with irrational constants one by one.
//
// It reports false unless their roots lie well apart, since no algebra is at hand to tell whether close
// ones are equal. And it claims no more than the ball coefficients of the product could, which are all that
// a certificate has: it marks no root real, and gives none but 0 as a point.
func (s *solver) byWrittenFactors(ctx context.Context) (found, bool) {
	product, err := reduce.Irrational(ctx, s.p)
	if err != nil || product.Pieces == nil {
		return found{}, false
	}
	f, err := (&solver{Question: s.Question, p: s.p, log: s.log, shared: true}).run(ctx, product, engine.Clusters, 0)
	apart, widened := err == nil, slices.Clone(f.Enclosures)
	for i, e := range f.Enclosures {
		f.Enclosures[i].Real, widened[i].Ball.Rad = e.Ball.IsZero(), e.Ball.Rad.Ldexp(3)
		apart = apart && (e.Ball.IsZero() || !e.Ball.Rad.IsZero())
	}
	if crowds, err := claim.Crowds(ctx, widened); apart && err == nil && len(crowds) == 0 {
		return f, true
	}
	s.log.degree = 0
	return found{}, false
}
