package splitting

import (
	"context"
	"math"
	"slices"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// A part is a square-free polynomial without the root 0. Its roots are found, and found
// more exactly, by factoring to a smaller and smaller residual.
type part struct {
	*poly.Exact
	job   engine.Job
	sizes sizes // of its numerator
	roots []claim.Enclosure
	loss  uint // the bits that lie between the residual and the roots
}

// Run is the engine. It takes a square-free *poly.Exact that is not 0 at 0.
func Run(ctx context.Context, job engine.Job) (claim.Proof, error) {
	q := newPart(job)
	balls, err := q.enclose(ctx, uint(job.Goal.Bits())+8, func([]mp.Complex) bool { return true })
	for _, ball := range balls {
		q.roots = append(q.roots, claim.Enclosure{Ball: ball, Count: 1})
	}
	return claim.Proof{Enclosures: slices.Clone(q.roots), Refine: q.refine}, err
}

// newPart estimates the loss. The residual is small against the norm, and the
// extreme roots depend on the extreme coefficients, which may be far below it.
// Polynomials like that also tend to cancel, by up to two bits for each degree.
func newPart(job engine.Job) *part {
	p, _ := job.Poly.(*poly.Exact)
	p = p.Primitive()
	s := newNode(p.Coefficients(minPrec), mp.Complex{}, 0).sizes
	spread := s.norm(s.meanRadius()) - s[0]
	loss := spread + min(2*spread, 2*float64(p.Degree())) + 16
	return &part{Exact: p, sizes: s, job: job, loss: uint(loss)}
}

// enclose doubles the accuracy of the factorization until it gives balls that
// hold one root each, and that accept takes.
func (q *part) enclose(ctx context.Context, bits uint, accept func([]mp.Complex) bool) ([]mp.Complex, error) {
	bits += 2*uint(math.Log2(float64(q.Degree()))) + 8
	balls, prec, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: bits + q.loss, Max: q.job.Limit()},
		func(prec uint) ([]mp.Complex, bool, error) {
			points, stats, err := Roots(ctx, q.Coefficients(prec+32), prec, q.sizes.meanRadius(), q.job.Limit())
			q.job.Meter.Tests.Add(stats.Circles)
			q.job.Meter.Evaluated(2*len(points), stats.Bits)
			if err != nil || slices.ContainsFunc(points, mp.Complex.IsZero) {
				return nil, false, err
			}
			balls, err := newton.Discs(ctx, q.Exact, q.queries(points, max(prec, bits+q.loss)-q.loss, prec))
			return balls, balls != nil && accept(balls), err
		})
	if err != nil {
		return nil, err
	}
	q.loss = max(q.loss+bits, prec) - bits
	return balls, nil
}

// queries rounds the points to pointBits, and asks for values to about prec bits of the norm.
func (q *part) queries(points []mp.Complex, pointBits, prec uint) []horner.Query {
	queries := make([]horner.Query, len(points))
	for i, z := range points {
		size := log2(z)
		queries[i] = horner.Query{Point: dyadic.Mid(z).Floor(int64(size) - int64(pointBits)), Tolerance: mp.MagPow2(int64(q.sizes.norm(size)) - int64(prec) - 8)}
	}
	return queries
}

// refine is the claim.Refiner of the roots. It factors again, until they have those radii.
func (q *part) refine(ctx context.Context, which []int, radius []mp.Mag) (_ []mp.Complex, err error) {
	bits := 0.0
	met := func() bool {
		all := true
		for k, i := range which {
			if ball := q.roots[i].Ball; radius[k].Less(ball.Rad) {
				bits, all = max(bits, ball.AbsUpper().Log2()-radius[k].Log2()), false
			}
		}
		return all
	}
	if !met() {
		_, err = q.enclose(ctx, uint(min(bits, float64(q.job.Limit()))), func(balls []mp.Complex) bool {
			newton.Tighten(q.roots, balls)
			return met()
		})
	}
	return claim.Balls(which, func(i int) mp.Complex { return q.roots[i].Ball }), err
}
