package moroz

import (
	"context"
	"math"

	"github.com/weyl/weyl/internal/dyadic"
	"github.com/weyl/weyl/internal/fixed"
	"github.com/weyl/weyl/mp"
)

// Work estimates what Values would have to do, counted in complex products of one
// limb by another. It plans the rings of the points, but gives up and returns +Inf
// once the work exceeds limit.
func (p *Polynomial) Work(ctx context.Context, points []mp.Complex, prec uint, limit float64) (float64, error) {
	const (
		coefficientWork = 3000
		pointWork       = 6000
		ringWork        = 1e6
		stride          = 4096 // rings with fewer points than 1/stride of all may be missed
	)
	if prec > MaxBits {
		return math.Inf(1), nil
	}
	if err := p.lock(ctx); err != nil {
		return 0, err
	}
	defer p.unlock()
	t, seen := p.tier(prec), map[*ring[series]]bool{}
	product := float64(t.limbs*(t.limbs+3) + 12)
	work := float64(len(points)) * (pointWork + t.budget.bits*0.75*product)
	if t.sizes == nil {
		work += float64(p.degree) * coefficientWork
	}
	for i := 0; i < len(points) && work <= limit; i += 1 + len(points)/stride {
		var z dyadic.Approx
		if hasFiniteParts(points[i]) {
			z = leadingBits(points[i])
		}
		if z.IsZero() {
			continue
		}
		r := t.ring(z.M, z.Exp)
		if r.series != nil || seen[r] {
			continue
		}
		seen[r] = true
		entries := float64(t.tableFor(&r.plan) * fixed.Lanes)
		folding := float64(r.hi-r.lo) * float64(r.terms+30) * float64(2*t.limbs+2)
		work += ringWork + folding + entries*(3+math.Log2(float64(r.sectors))/2)*product
	}
	if work > limit {
		return math.Inf(1), nil
	}
	return work, nil
}
