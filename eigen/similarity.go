package eigen

import (
	"cmp"
	"context"
	"slices"

	"github.com/weyl/weyl/internal/claim"
	"github.com/weyl/weyl/internal/nearby"
	"github.com/weyl/weyl/internal/region"
	"github.com/weyl/weyl/internal/similarity"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/precisiondoubling"
)

const (
	// boundaryBits is how much smaller than asked a disc is made to get it off the boundary of the region.
	boundaryBits = 128
	// boundaryCost is the time, in nanoseconds, that the exact determinant may then take to decide.
	boundaryCost = 5e9
)

// bySimilarity encloses all eigenvalues, and gives digits to those asked for.
func (s *solver) bySimilarity(ctx context.Context) (isolate.Result, error) {
	result := isolate.Result{Stats: isolate.Stats{Engine: "similarity"}}
	spectrum, err := similarity.New(ctx, s.p, cmp.Or(s.MaxBits, precisiondoubling.DefaultMax))
	if err == nil && s.goal.Digits > 0 {
		err = spectrum.SettleZero(ctx)
	}
	if err != nil {
		return result, err
	}
	all, err := s.enclosures(spectrum)
	if err != nil {
		return result, err
	}
	result.Roots, err = s.inRegion(ctx, all, spectrum)
	result.Degree, result.Stats.Bits = len(all), spectrum.Bits
	return result, err
}

// enclosures marks the eigenvalues that are known to be real, and those that are not asked for.
func (s *solver) enclosures(spectrum *similarity.Spectrum) ([]claim.Enclosure, error) {
	all := make([]claim.Enclosure, len(spectrum.Balls))
	for i, ball := range spectrum.Balls {
		onAxis := ball.Imag().ContainsZero()
		if onAxis && !s.goal.RealInput && !ball.Rad.IsZero() {
			return nil, errNeedsAlgebra
		}
		outside := region.Locate(s.Region, ball, false) == region.Outside &&
			(!s.goal.RealInput || region.Locate(s.Region, ball.Conj(), false) == region.Outside)
		all[i] = claim.Enclosure{Ball: ball, Count: 1, Real: onAxis && ball.Rad.IsZero(), Bystander: outside || s.Real && !onAxis}
	}
	return all, nil
}

// inRegion prints the eigenvalues in the region, with discs that are small enough to tell.
func (s *solver) inRegion(ctx context.Context, all []claim.Enclosure, spectrum *similarity.Spectrum) ([]isolate.Root, error) {
	var failure error
	limits := precisiondoubling.Options{Start: 8, Max: boundaryBits}
	roots, _, err := precisiondoubling.Run(context.WithoutCancel(ctx), limits, func(bits uint) ([]isolate.Root, bool, error) {
		var found, roots []isolate.Root
		found, failure = claim.Roots(ctx, all, s.goal, spectrum.Refine)
		index := nearby.New(spectrum.Balls)
		for _, r := range s.keepReal(found) {
			position := region.LocateDisc(s.Region, r.Disc, r.Real)
			if r.Boundary = position == region.Crossing; position != region.Outside {
				roots = append(roots, r)
			}
			if ball := nearby.Ball(r.Disc); r.Boundary {
				for _, i := range append(index.Meeting(ball), index.Meeting(ball.Conj())...) {
					all[i].Ball, all[i].Limit = spectrum.Balls[i], ball.Rad.Ldexp(-int64(bits))
				}
			}
		}
		return roots, !slices.ContainsFunc(roots, func(r isolate.Root) bool { return r.Boundary }), failure
	})
	if err != nil && failure == nil && s.exactCost < boundaryCost {
		return nil, errNeedsAlgebra
	}
	return roots, failure
}
