package isolate

import (
	"context"
	"errors"
	"fmt"

	"github.com/weyl/weyl/internal/claim"
	"github.com/weyl/weyl/internal/perturb"
	"github.com/weyl/weyl/internal/secular"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// inexactRoots finds all roots of a polynomial with ball coefficients: those of
// its midpoint, and then how far the radii can move them.
func inexactRoots(ctx context.Context, p *poly.Inexact, o Options) (Result, error) {
	goal := o.goal(p.IsReal())
	goal.Clusters = true
	// A root of multiplicity m needs m times the bits of the goal. Far past
	// that, a coefficient is likely a disguised 0, which no precision shows.
	bits := uint(4*goal.Digits + 64)
	if !goal.Eps.IsZero() {
		bits += uint(max(0, -goal.Eps.Log2()))
	}
	limits := precisiondoubling.Options{Start: bits, Max: o.MaxBits}
	if o.MaxBits == 0 {
		limits.Max = min(1<<16+4*bits*uint(p.Degree()), precisiondoubling.DefaultMax)
	}
	var best Result
	var earlier *perturb.Family
	options := o.secular()
	_, _, err := precisiondoubling.Run(ctx, limits, func(prec uint) (struct{}, bool, error) {
		family := perturb.New(p.Coefficients(prec))
		if earlier != nil && !family.Tighter(earlier) {
			return struct{}{}, false, fmt.Errorf("%w: the coefficients are too uncertain", claim.ErrCoarse)
		}
		if earlier = family; !family.HasDegree() {
			return struct{}{}, false, nil
		}
		enclosures, s, err := encloseFamily(ctx, family, prec, options)
		best.Stats = Stats{Engine: secularStats(s).Engine, Bits: max(prec, s.Bits), Evaluations: best.Stats.Evaluations + s.Evaluations}
		if err != nil {
			return struct{}{}, false, err
		}
		options.Start = s.Roots
		roots, err := claim.Roots(ctx, enclosures, goal, nil)
		if roots != nil {
			best.Roots = roots
		}
		if errors.Is(err, claim.ErrCoarse) {
			return struct{}{}, false, nil
		}
		return struct{}{}, true, err
	})
	if err != nil && earlier != nil && !earlier.HasDegree() {
		err = fmt.Errorf("the leading coefficient may be 0: %w", err)
	}
	return best, err
}

// encloseFamily solves the midpoint polynomial to about prec bits, and widens its discs.
func encloseFamily(ctx context.Context, family *perturb.Family, prec uint, o secular.Options) ([]claim.Enclosure, *secular.Solution, error) {
	s, err := secular.Solve(ctx, family.Midpoint(), o)
	if err != nil {
		return nil, s, err
	}
	which, radius := make([]int, len(s.Roots)), make([]mp.Mag, len(s.Roots))
	for i, e := range s.Roots {
		which[i], radius[i] = i, e.Ball.AbsLower().Ldexp(-int64(prec))
	}
	if _, err := s.Refine(ctx, which, radius); err != nil {
		return nil, s, err
	}
	enclosures, err := family.Enclose(ctx, s.Roots)
	return enclosures, s, err
}
