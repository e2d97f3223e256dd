package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/internal/guess/plan"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/perturb"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// aroundMidpoint encloses all roots of a polynomial with ball coefficients: those of its
// midpoint, and then how far the radii can move them. It doubles the precision until the
// claim holds or the radii stop shrinking.
func (s *solver) aroundMidpoint(ctx context.Context, piece reduce.Piece) (proof claim.Proof, err error) {
	p, _ := piece.Poly.(*poly.Inexact)
	goal, question := s.Goal, s.Question
	goal.Clusters = true
	// A root of multiplicity m needs m times the bits of the goal. Far past
	// that, a coefficient is likely a disguised 0, which no precision shows.
	bits, cancelled := uint(1.2*goal.Bits())+64, uint(plan.Cancellation(plan.ShapeOf(piece)))
	limits := precisiondoubling.Options{Start: bits + cancelled, Max: cmp.Or(s.MaxBits, min(1<<16+4*bits*uint(p.Degree()), precisiondoubling.DefaultMax))}
	var earlier *perturb.Family
	rough := false // the midpoint's own roots were too wide, as large ones are for a radius
	if s.log.degree == p.Degree() {
		s.log.degree = 0 // so that the log names the engine of the midpoint
	}
	_, _, err = precisiondoubling.Run(ctx, limits, func(prec uint) (struct{}, bool, error) {
		family := perturb.New(p.Coefficients(prec))
		if earlier != nil && !rough && !family.Tighter(earlier) {
			return struct{}{}, false, fmt.Errorf("%w: the coefficients are too uncertain", claim.ErrCoarse)
		}
		if earlier = family; !family.HasDegree() {
			return struct{}{}, false, nil
		}
		s.log.Evaluated(0, prec)
		// The bits that cancel are for the coefficients alone.
		roots, err := Balls(ctx, family.Midpoint(), question, min(prec, max(prec, limits.Start)-cancelled), s.log)
		if err != nil {
			return struct{}{}, false, err
		}
		question.Start = roots
		rough = slices.ContainsFunc(roots, func(e claim.Enclosure) bool { return goal.Radius(e.Ball).Less(e.Ball.Rad.Ldexp(32)) })
		if roots, err = family.Enclose(ctx, roots); err != nil {
			return struct{}{}, false, err
		}
		proof.Enclosures = roots
		if _, err = s.claim(ctx, found{Proof: proof, clusters: true}); errors.Is(err, claim.ErrCoarse) {
			return struct{}{}, false, nil
		}
		return struct{}{}, true, err
	})
	return proof, err
}
