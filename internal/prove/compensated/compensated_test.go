package compensated

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/mp"
)

// The roots are thirds of binary fractions, up to the ends of the range, and the points are near them or not so near.
func TestDiscsHoldTheRoots(t *testing.T) {
	rng, proved := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range uint64(600) {
		roots := family.RandomRoots(1+rng.IntN(12), 1+rng.IntN(20), trial)
		shift, points := mp.GaussianInt64(rng.Int64N(3)*rng.Int64N(30), 0), make([]complex128, len(roots))
		scale := mp.FromInt64(1).Ldexp(int(trial%3/2) * (rng.IntN(800) - 400) / len(roots)).Gaussian()
		for i := range roots {
			roots[i] = roots[i].Add(shift).Mul(mp.Gaussian{Re: big.NewRat(1, 3)}).Mul(scale)
			points[i] = roots[i].Ball(64).Complex128() * complex(1, rng.NormFloat64()/float64(uint64(1)<<(4+trial%60)))
		}
		p := family.FromRoots(roots...)
		q := New(p)
		if q == nil {
			continue
		}
		for _, z := range points {
			exact := mp.FromComplex128(z).Gaussian()
			if step, bound, _ := q.step(z); bound < huge &&
				!balltest.Holds(mp.FromComplex128(step).Widen(mp.MagFloat64(bound)), p.At(exact).Quo(p.Derivative().At(exact))) {
				t.Fatalf("trial %d: the step at %v is not within %g of %v", trial, z, bound, step)
			}
		}
		for i, r := range q.Prove(points) {
			ball := r.Center.Long().Ball(mp.MagFloat64(r.Radius))
			if proved++; !balltest.Holds(ball, roots[i]) {
				t.Fatalf("trial %d: %v is not in %v", trial, roots[i], ball)
			}
			for j, other := range roots {
				if clearance := new(big.Rat).SetFloat64(r.Clearance); j != i && other.Sub(roots[i]).Norm().Cmp(clearance.Mul(clearance, clearance)) < 0 {
					t.Fatalf("trial %d: %v is within %g of %v", trial, other, r.Clearance, roots[i])
				}
			}
		}
	}
	if proved < 1000 {
		t.Errorf("only %d roots were proved", proved)
	}
}

func TestTwoPointsAtOneRootProveNothing(t *testing.T) {
	q := New(family.Wilkinson(2))
	if q.Prove([]complex128{1, 2}) == nil || q.Prove([]complex128{1, 1 + 1e-9}) != nil || q.Prove([]complex128{1}) != nil {
		t.Error("only one point for each root is a proof")
	}
}
