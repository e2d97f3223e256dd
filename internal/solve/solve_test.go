package solve

import (
	"math/big"
	"slices"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/guess/plan"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// TestSidesOfRootsAtTheEdge has a double root on the unit circle, and a root a hair from it on each side.
func TestSidesOfRootsAtTheEdge(t *testing.T) {
	hair := mp.FromInt64(1).Ldexp(-200).Gaussian()
	on := mp.GaussianInt64(3, 4).Quo(mp.GaussianInt64(5, 0))
	inside, outside := mp.GaussianInt64(1, 0).Sub(hair), mp.GaussianInt64(-1, 0).Sub(hair)
	for _, method := range []plan.Method{plan.Auto, plan.Subdivision} {
		q := Question{Region: region.New(region.Disc, mp.Gaussian{}, mp.GaussianInt64(1, 0)), Goal: claim.NewGoal(5, nil), Method: method}
		s, err := Roots(t.Context(), family.FromRoots(on, on, inside, outside), q, new(Log))
		if err != nil || len(s.Roots) != 2 || [3]int{s.Inside, s.On, s.Outside} != [3]int{1, 2, 1} {
			t.Fatalf("method %v: %+v, %v", method, s, err)
		}
		if !s.Roots[0].Disc.Contains(on) || !s.Roots[0].Boundary || !s.Roots[1].Disc.Contains(inside) || s.Roots[1].Boundary {
			t.Errorf("method %v: %+v", method, s.Roots)
		}
	}
}

// Under an absolute tolerance a tiny root starts from the centre 0, and a step from there needs its own digits.
func TestTinyRootAtTheEdge(t *testing.T) {
	for exponent := 200; exponent <= 300; exponent += 10 {
		tiny := mp.FromInt64(1).Ldexp(-exponent).Gaussian().Quo(mp.GaussianInt64(7, 0))
		q := Question{Region: region.New(region.Interval, tiny.Neg(), tiny), Goal: claim.NewGoal(0, big.NewRat(2, 1e12))}
		s, err := Roots(t.Context(), family.FromRoots(tiny.Neg(), mp.GaussianInt64(1, 0)), q, new(Log))
		if err != nil || s.Low != 1 || s.High != 1 {
			t.Errorf("2^-%d/7: %+v, %v", exponent, s, err)
		}
	}
}

// TestMultipleRealRootsBesideAComplexFactor has two double real roots in a real program that
// is never written out: once they are found by a divisor, and once after a change of variable.
func TestMultipleRealRootsBesideAComplexFactor(t *testing.T) {
	for _, text := range []string{
		"(x - I)*((x^2 - 2)^2*((x + 1/3)^600 + 3) + (x^2 - 2)^3)",
		"y = x - 10^9; (x - I)*((y^2 - 2)^2*((y + 1/3)^300 + 3) + (y^2 - 2)^3)",
	} {
		p, err := poly.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		s, err := Roots(t.Context(), p, Question{Goal: claim.NewGoal(16, nil)}, new(Log))
		marked := slices.DeleteFunc(s.Roots, func(r claim.Root) bool { return !r.Real })
		if err != nil || len(marked) != 2 || marked[0].Count != 2 || marked[1].Count != 2 {
			t.Errorf("%s: the real roots are %v, %v", text, marked, err)
		}
	}
}

// TestRootSharedWithAShiftedFactor has the root y = −1 in both factors. The other roots of
// the first are within 10^-29 of it in relative terms, and must not be taken for its twins.
func TestRootSharedWithAShiftedFactor(t *testing.T) {
	p, err := poly.Parse("y = x - 10^30; p = 1; repeat 11 { p = y*p^2 + 1 }; p*(y + 1)")
	if err != nil {
		t.Fatal(err)
	}
	log := new(Log)
	s, err := Roots(t.Context(), p, Question{Goal: claim.NewGoal(2, nil), MaxBits: 1 << 12}, log)
	shared := mp.Gaussian{Re: new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil))}.Sub(mp.GaussianInt64(1, 0))
	k := slices.IndexFunc(s.Roots, func(r claim.Root) bool { return r.Count == 2 })
	if err != nil || len(s.Roots) != 2047 || k < 0 || !s.Roots[k].Disc.Contains(shared) {
		t.Errorf("%d discs, %v; plans %q", len(s.Roots), err, log.Plans)
	}
}
