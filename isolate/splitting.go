package isolate

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/weyl/weyl/internal/claim"
	"github.com/weyl/weyl/internal/splitting"
	"github.com/weyl/weyl/poly"
)

// splittingRoots finds all roots by factoring, with Schönhage's method.
func splittingRoots(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
	expander, ok := p.(poly.Expander)
	if !ok {
		return Result{}, errors.New("the splitting method needs exact coefficients")
	}
	exact, err := expander.Expand(ctx)
	if err != nil {
		return Result{}, err
	}
	goal := o.goal(exact.IsReal())
	bits := float64(goal.Digits) * math.Log2(10)
	if !goal.Eps.IsZero() {
		bits = max(bits, -goal.Eps.Log2())
	}
	s, failure := splitting.Isolate(ctx, exact, uint(bits)+8, o.MaxBits)
	roots, err := claim.Roots(ctx, s.Roots, goal, s.Refine)
	return Result{Roots: roots, Stats: splittingStats(s)}, cmp.Or(failure, err)
}

func splittingStats(s *splitting.Solution) Stats {
	return Stats{Engine: "splitting", Bits: s.Stats.Bits, Evaluations: s.Evaluations, Tests: s.Stats.Circles}
}
