package inclusion

import (
	"context"

	"github.com/weyl/weyl/internal/eval/ladder"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
)

// A refiner has the enclosures, and the approximations behind those that come before the clusters.
type refiner struct {
	*Discs
	enclosures []claim.Enclosure
	anchors    []int32
}

// batchSize is the most roots that are refined together, unless the evaluator needs all.
const batchSize = 1 << 16

// refine is the claim.Refiner of the enclosures. Clusters stay as they are.
//
// All other roots are at least the gap from an anchor, and so at least the gap less
// its distance from its own root from that.
func (s refiner) refine(ctx context.Context, which []int, radius []mp.Mag) (_ []mp.Complex, err error) {
	size := batchSize
	if s.points.Dense {
		size = len(which)
	}
	for lo := 0; lo < len(which) && err == nil; lo += size {
		progress.Report(ctx, "refining", lo, len(which))
		batch := which[lo:min(lo+size, len(which))]
		roots, requests := make([]newton.Root, len(batch)), make([]newton.Request, 0, len(batch))
		for k, i := range batch {
			if ball := s.enclosures[i].Ball; i < len(s.anchors) && radius[lo+k].Less(ball.Rad) {
				anchor := s.anchors[i]
				clearance := s.gap[anchor].SubLower(ball.Sub(s.points.At[anchor].Ball(), 64).AbsUpper())
				roots[k] = newton.Root{Center: dyadic.Mid(ball), Radius: ball.Rad, Clearance: clearance, Hint: max(int64(s.points.Precision[anchor])-2*ladder.ShortBits, 12)}
				requests = append(requests, newton.Request{Root: &roots[k], Target: radius[lo+k]})
			}
		}
		err = newton.Refine(ctx, Stepper(s.points.Ladder), len(s.points.At), requests, s.points.MaxBits)
		for k, i := range batch {
			if roots[k].Center.Re != nil {
				s.enclosures[i].Ball = roots[k].Ball()
			}
		}
	}
	return claim.Balls(which, func(i int) mp.Complex { return s.enclosures[i].Ball }), err
}
