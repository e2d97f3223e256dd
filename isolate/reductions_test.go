package isolate_test

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func parsed(t *testing.T, s string) poly.Oracle {
	t.Helper()
	p, err := poly.Parse(s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func constant(t *testing.T, s string) mp.Gaussian {
	t.Helper()
	return parsed(t, s).(*poly.Exact).Coefficient(0)
}

func TestWrittenFactorsWithIrrationalConstants(t *testing.T) {
	for text, want := range map[string]struct {
		discs int
		real  isolate.Range
	}{
		"(x - pi)*(x^300 - 2)^2*hermite(40)":        {341, isolate.Range{Low: 41, High: 45}},
		"(x - sqrt(2))*(x^2 - 2)*(x^300 - x - 1)":   {302, isolate.Range{Low: 5, High: 5}},
		"(x - 1 - pi*1e-60)*(x^300 - 1)":            {300, isolate.Range{Low: 3, High: 3}},
		"x^2*(x - sqrt(3))*(x^300 - x - 1)*(x + 0)": {302, isolate.Range{Low: 6, High: 6}},
	} {
		p := parsed(t, text)
		all, err := isolate.Roots(t.Context(), p, isolate.Options{MaxBits: 1 << 14})
		if err != nil || len(all.Roots) != want.discs {
			t.Errorf("%s: %d discs, %v", text, len(all.Roots), err)
		}
		onAxis, err := isolate.Roots(t.Context(), p, isolate.Options{Real: true, MaxBits: 1 << 14})
		if err != nil || onAxis.Total != want.real {
			t.Errorf("%s: %v real roots, %v", text, onAxis.Total, err)
		}
	}
}

func TestFewDigitsBesideTheBoundary(t *testing.T) {
	for digits := 1; digits <= 6; digits++ {
		o := isolate.Options{Digits: digits, Method: isolate.Subdivision, Region: isolate.Interval(new(big.Rat), big.NewRat(1, 1))}
		if result, err := isolate.Roots(t.Context(), parsed(t, "x^130 - 1"), o); err != nil || result.Total != (isolate.Range{Low: 1, High: 1}) {
			t.Errorf("%d digits: %v roots, %v", digits, result.Total, err)
		}
	}
}

func TestShiftedAndScaled(t *testing.T) {
	for _, n := range []int{201, 301} { // the first is written out
		checkShiftedAndScaled(t, n)
	}
}

func checkShiftedAndScaled(t *testing.T, n int) {
	for _, c := range [][2]string{{"1e120", "0"}, {"1e-200", "0"}, {"1", "-1e20"}, {"1e40", "-1e40/3"}, {"-7e130", "1e160"}, {"1e30", "1e30*I"}} {
		a, b := constant(t, c[0]), constant(t, c[1])
		p := parsed(t, fmt.Sprintf("chebyshev(%d, (%s)*x + (%s))", n, c[0], c[1]))
		result, err := isolate.Roots(t.Context(), p, isolate.Options{Eps: new(big.Rat).Quo(big.NewRat(1, 1e18), new(big.Rat).Abs(a.Re))})
		if err != nil || len(result.Roots) != n || result.Stats.Evaluations > int64(40*n) {
			t.Fatalf("%v: %d roots after %d values, %v", c, len(result.Roots), result.Stats.Evaluations, err)
		}
		for k, r := range result.Roots {
			want := math.Cos(math.Pi*(float64(k)+0.5)/float64(n)) * -float64(a.Re.Sign())
			if got := r.Disc.Center().Mul(a).Add(b).Ball(64).Complex128(); cmplx.Abs(got-complex(want, 0)) > 1e-15 || r.Real != b.IsReal() {
				t.Fatalf("%v: root %d is at %v, want %v; real %t", c, k, got, want, r.Real)
			}
		}
		// The sines of the multiples of π/n that are at most 15/n are those from -4 to 4.
		in := isolate.Disc(b.Neg().Quo(a), new(big.Rat).Quo(big.NewRat(15, int64(n)), new(big.Rat).Abs(a.Re)))
		for _, method := range []isolate.Method{isolate.Auto, isolate.Subdivision} {
			if result, err := isolate.Roots(t.Context(), p, isolate.Options{Region: in, Method: method}); err != nil || result.Total != (isolate.Range{Low: 9, High: 9}) {
				t.Errorf("%v, %v: %v roots in the disc, %v", c, method, result.Total, err)
			}
		}
	}
}

func TestRepeatedFactorsOfPrograms(t *testing.T) {
	for _, c := range []struct {
		p, in  string
		counts map[int]int // the numbers of discs, by their counts
	}{
		{"(x+1)*mandelbrot(11)", "plane", map[int]int{1: 2046, 2: 1}},
		{"(x+1)^3*mandelbrot(11)^2", "plane", map[int]int{2: 2046, 5: 1}},
		{"(x+1+1e-200)*mandelbrot(11)", "plane", map[int]int{1: 2048}},
		{"mandelbrot(5)*mandelbrot(11)", "plane", map[int]int{1: 2016, 2: 31}},
		{"(x^2-2)^2*mandelbrot(10) + (x^2-2)^3", "plane", map[int]int{1: 1023, 2: 2}},
		{"(x^2-2)^2*mandelbrot(10) + (x^2-2)^3 + 1e-300", "plane", map[int]int{1: 1027}},
		{"(x+1)*mandelbrot(31)", "disc(-1, 1e-3)", map[int]int{2: 1}},
		{"chebyshev(600) - 1", "plane", map[int]int{1: 2, 2: 299}},
	} {
		in, _ := isolate.ParseRegion(c.in)
		result, err := isolate.Roots(t.Context(), parsed(t, c.p), isolate.Options{Region: in, Digits: 20})
		got := map[int]int{}
		for _, r := range result.Roots {
			got[r.Count]++
		}
		if err != nil || result.Clusters || !maps.Equal(got, c.counts) {
			t.Errorf("%s: got %v, want %v (error %v)", c.p, got, c.counts, err)
		}
	}
}

// T_n(x) = cos(π/4) at x = cos((8k ± 1)π/4n). The second degree is too great to expand.
func TestProgramsWithIrrationalConstants(t *testing.T) {
	for _, n := range []int{701, 6000} {
		result, err := isolate.Roots(t.Context(), parsed(t, fmt.Sprintf("chebyshev(%d) - sqrt(2)/2", n)), isolate.Options{})
		if err != nil || len(result.Roots) != n || result.Stats.Evaluations > int64(40*n) {
			t.Fatalf("degree %d: %d roots after %d values, %v", n, len(result.Roots), result.Stats.Evaluations, err)
		}
		for k, r := range result.Roots {
			j := n - 1 - k
			want := math.Cos(math.Pi * float64(4*j+1+2*(j%2)) / float64(4*n))
			if !r.Real || math.Abs(r.Disc.Re.Float64()-want) > 1e-15 {
				t.Fatalf("degree %d: root %d is %v, want %v", n, k, r.Disc, want)
			}
		}
	}
}

// Real roots take a few values each however ill-conditioned they are, and wherever they lie.
func TestRealRootedPolynomialsStartNearTheirRoots(t *testing.T) {
	const n = 150
	for _, shift := range []int64{0, -70, 1e12} {
		result, err := isolate.Roots(t.Context(), family.Wilkinson(n).Shift(mp.GaussianInt64(-shift, 0)), isolate.Options{})
		if err != nil || len(result.Roots) != n || result.Stats.Evaluations > 4*n {
			t.Fatalf("shift %d: %d roots after %d values, %v", shift, len(result.Roots), result.Stats.Evaluations, err)
		}
		for k, r := range result.Roots {
			if !r.Disc.Contains(mp.GaussianInt64(shift+int64(k)+1, 0)) {
				t.Fatalf("shift %d: root %d is %v", shift, k, r.Disc)
			}
		}
	}
}
