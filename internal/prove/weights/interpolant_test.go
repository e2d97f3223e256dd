package weights

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
)

// The values at the nodes are exact, or off by their whole radius. The points are roots, where all cancels, and others.
func TestInterpolantHoldsTheExactValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	exactly := func(x float64) mp.Gaussian { return mp.FromComplex128(complex(x, 0)).Gaussian() }
	for trial := range 200 {
		n, spread := 1+r.IntN(24), 1+trial%2*90
		in, roots, points := &interpolant{exp: r.Int64N(41) - 20}, []mp.Gaussian(nil), []float64(nil)
		inUnits := func(x float64) mp.Gaussian { return exactly(math.Ldexp(x, int(in.exp))) }
		for range n {
			x := math.Ldexp(math.Copysign(1+r.Float64(), r.NormFloat64()), r.IntN(spread)-spread/2)
			in.at, points = append(in.at, x*(1+0.01*r.NormFloat64())), append(points, x, x*(1+0x1p-50), x*1.5)
			roots = append(roots, inUnits(x))
		}
		lead := horner.New(family.FromRoots(roots...)).Coefficient(n)
		at := func(x float64) mp.Gaussian {
			value := lead.Ball(mp.Mag{}).Gaussian()
			for _, root := range roots {
				value = value.Mul(inUnits(x).Sub(root))
			}
			return value
		}
		for _, z := range in.at {
			value := at(z).Ball(1 << 13)
			off := value.Mid().Ldexp(-[]int{200, 80, 30}[trial%3])
			in.values = append(in.values, horner.Value{Mid: dyadic.Mid(value.Add(off, 1<<14)), Rad: off.AbsUpper()})
		}
		for i := range n {
			in.w = append(in.w, in.weigh(i, lead))
		}
		served := 0
		for _, x := range points {
			value, radius, ok := in.value(x, lead.Approx(), mp.MagInf())
			if ok && !balltest.Holds(mp.FromComplex128(value.M).Ldexp(int(value.Exp)).Widen(radius), at(x)) {
				t.Fatalf("trial %d: %v ± %v misses %v", trial, value, radius, at(x).Ball(64))
			} else if ok {
				served++
			}
		}
		if _, _, ok := in.value(in.at[0], lead.Approx(), mp.MagInf()); ok || served < n {
			t.Fatalf("trial %d: %d points are served, and a node: %v", trial, served, ok)
		}
	}
}

// After one round near the roots of Wilkinson's polynomial, the next needs no coefficients, and proves the roots.
func TestSecondRoundIsInterpolated(t *testing.T) {
	const n = 800
	meter := new(progress.Meter)
	s := New(horner.NewTaylor(family.Wilkinson(n), 1<<14, meter))
	s.limbTime = 10 // so that it pays on any processor
	for _, miss := range []float64{0.1, 1e-12} {
		for i := range n {
			s.Place(i, Zero, dyadic.Scaled(complex(float64(i+1)+miss*math.Sin(float64(i+1)), 0), 0))
		}
		if _, err := s.Weigh(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	proved := s.Prove()
	if len(proved) != n || meter.Evaluations.Load() > n+n/4 {
		t.Fatalf("%d roots after %d evaluations", len(proved), meter.Evaluations.Load())
	}
	for i, r := range proved {
		if !balltest.Holds(r.Ball(), mp.GaussianInt64(int64(i+1), 0)) {
			t.Fatalf("%v misses %d", r.Ball(), i+1)
		}
	}
}
