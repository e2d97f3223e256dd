package solve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// knownRoots returns short fractions at some scale. They may be symmetric, real, 0, or close
// to each other and to the axis.
func knownRoots(rng *rand.Rand) (roots []mp.Gaussian) {
	count, isReal := 1+rng.IntN(6), rng.IntN(3) > 0
	scale := mp.NewDecimal(big.NewInt(1), rng.Int64N(2)*(rng.Int64N(240)-120)/int64(count)).Rat()
	part := func(share float64) *big.Rat {
		x := big.NewRat(rng.Int64N(2001)-1000, []int64{1, 7, 64, 1000}[rng.IntN(4)])
		return x.Mul(x, scale).Mul(x, new(big.Rat).SetFloat64(share))
	}
	for len(roots) < count {
		z := mp.Gaussian{Re: part(1), Im: part([]float64{0, 0, 1, 1, 1, 0x1p-20, 0x1p-58}[rng.IntN(7)])}
		if len(roots) > 0 && rng.IntN(8) == 0 {
			z = roots[0].Add(mp.Gaussian{Re: part(1 / float64(uint64(1)<<rng.IntN(40)))})
		}
		if roots = append(roots, z); isReal && !z.IsReal() {
			roots = append(roots, z.Conj())
		}
	}
	return append(roots, make([]mp.Gaussian, max(rng.IntN(8)-5, 0))...)
}

func TestDirectAgainstKnownRootsAndThePipeline(t *testing.T) {
	rng, served := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range 3000 {
		known := knownRoots(rng)
		p, q := family.FromRoots(known...), Question{Goal: claim.NewGoal([]int{1, 3, 8, 16, 16, 17}[rng.IntN(6)], nil), Real: trial%4 == 1}
		if trial%7 == 0 {
			q.Goal = claim.NewGoal(0, mp.NewDecimal(big.NewInt(1), -rng.Int64N(18)).Rat())
		}
		if trial%5 == 0 {
			q.Region = region.New(region.Upper + region.Kind(rng.IntN(4)-2))
		}
		roots, _ := direct(t.Context(), p, q, new(Log))
		if roots == nil {
			continue
		}
		served++
		general, err := Near(t.Context(), p, q, new(Log))
		if err != nil || !slices.IsSortedFunc(roots, claim.Compare) {
			t.Fatalf("trial %d: %v, %v", trial, roots, err)
		}
		tripled := func(d mp.Disc) mp.Disc { d.Radius = d.Radius.Add(d.Radius).Add(d.Radius); return d }
		for i, r := range roots {
			held := slices.DeleteFunc(slices.Clone(known), func(z mp.Gaussian) bool { return !r.Disc.Contains(z) })
			if len(held) != r.Count || r.Real != held[0].IsReal() || p.IsReal() && r.Real != claim.MeetsAxis(r.Disc) {
				t.Fatalf("trial %d: %v holds %v", trial, r, held)
			}
			allowed := r.Disc.Radius.Mul(mp.NewDecimal(big.NewInt(1), int64(q.Goal.Digits))).Rat()
			if q.Goal.Digits > 0 && allowed.Mul(allowed, allowed).Cmp(r.Disc.Center().Norm()) > 0 || q.Goal.Digits == 0 && r.Disc.Radius.Rat().Cmp(region.Rat(q.Goal.Eps)) > 0 {
				t.Fatalf("trial %d: %v misses the goal %v", trial, r, q.Goal)
			}
			if slices.ContainsFunc(roots[:i], func(s claim.Root) bool { return !tripled(r.Disc).Disjoint(tripled(s.Disc)) }) {
				t.Fatalf("trial %d: %v is too near another of %v", trial, r, roots)
			}
			if !slices.ContainsFunc(general.Roots, func(s claim.Root) bool { return s.Disc.Contains(held[0]) && s.Count == r.Count && s.Real == r.Real }) && q.Region.IsPlane() {
				t.Fatalf("trial %d: the pipeline has no %v in %v", trial, r, general.Roots)
			}
		}
		for _, z := range known {
			isAsked := (!q.Real || z.IsReal()) && region.Locate(q.Region, z.Ball(4000), false) != region.Outside
			if isAsked && !slices.ContainsFunc(roots, func(r claim.Root) bool { return r.Disc.Contains(z) }) {
				t.Fatalf("trial %d: %v is in none of %v", trial, z, roots)
			}
		}
	}
	if served < 1000 {
		t.Errorf("only %d polynomials took the direct way", served)
	}
}

func TestDirectServesCancellationAndWideScales(t *testing.T) {
	for _, p := range []*poly.Exact{family.Wilkinson(12), family.Chebyshev(30), poly.FromInt64s(1, -1e18, 0, 1)} {
		if roots, _ := direct(t.Context(), p, Question{Goal: claim.NewGoal(0, nil)}, new(Log)); len(roots) != p.Degree() {
			t.Errorf("%v has the discs %v", p, roots)
		}
	}
}

func TestSmallPolynomialsAllocateLittle(t *testing.T) {
	p, q := family.Random(3, 30, 1), Question{Goal: claim.NewGoal(0, nil)}
	if n := testing.AllocsPerRun(10, func() { _, _ = Roots(t.Context(), p, q, new(Log)) }); n > 30 {
		t.Errorf("a cubic takes %g allocations", n)
	}
}
