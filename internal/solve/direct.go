package solve

import (
	"context"
	"strconv"

	"github.com/weyl/weyl/internal/guess/doubles"
	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/guess/plan"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/poly"
)

// direct returns the discs of a small polynomial, or nil unless doubles give them at once. There
// the reductions, the plan and a proof that can be refined would cost several times the roots.
// If doubles do not even tell the roots apart, beyondDoubles is the number of those other than 0.
func direct(ctx context.Context, oracle poly.Oracle, q Question, log *Log) (roots []claim.Root, beyondDoubles int) {
	p, isWritten := oracle.(*poly.Exact)
	if !isWritten || ctx.Err() != nil || !plan.IsDirect(p, q.Method, q.Goal) {
		return nil, 0
	}
	zeros, start := p.Terms()[0].Power, (&solver{Question: q}).start(reduce.Piece{Poly: p, Multiplicity: 1})
	all := doubles.Roots(engine.Job{Poly: p, Start: start, Seed: q.Seed, MaxBits: q.MaxBits, Meter: &log.Meter})
	if all == nil {
		return nil, p.Degree() - zeros
	}
	q.Goal.RealInput = p.IsReal()
	if roots = claim.Apart(all, zeros, q.Goal, q.Region, q.Real); roots != nil {
		log.Engine, log.Plans = string(plan.Doubles), append(log.Plans, "degree "+strconv.Itoa(len(all))+": "+string(plan.Doubles))
	}
	return roots, 0
}
