package plan

import (
	"slices"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/prove/area"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

var (
	all    = Question{}
	disc   = Question{Partial: true}
	onAxis = Question{Partial: true, OnAxis: true}
)

// brief writes a plan with + for a step on the factors, ^ for one in a power of x, and ? for a budget.
func brief(p Plan) string {
	names := map[Engine]string{
		Linear: "linear", Doubles: "doubles", Secular: "secular", Multipole: "multipole", WeierstrassSums: "weierstrass", NewtonSums: "newton",
		Splitter: "splitting", Axis: "axis", Squares: "squares", Midpoint: "midpoint",
	}
	var steps []string
	for _, step := range p {
		name := names[step.Engine]
		for i, marked := range []bool{step.Factored, step.Compressed, step.Budget > 0 && step.Budget < area.Unlimited} {
			if marked {
				name += "+^?"[i : i+1]
			}
		}
		steps = append(steps, name)
	}
	return strings.Join(steps, " ")
}

func TestPlans(t *testing.T) {
	parse := func(s string) poly.Oracle {
		p, err := poly.Parse(s)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	written := func(s string) *poly.Exact {
		p, err := parse(s).(poly.Expander).Expand(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	box := poly.FromFunc(1000, true, nil)
	for _, c := range []struct {
		kind     string
		p        poly.Oracle
		question Question
		want     string
	}{
		{"linear", parse("3x - 1"), all, "linear+"},
		{"binomial", parse("x^100000 - 2"), all, "linear+^"},
		{"small", parse("x^5 - x - 1"), all, "doubles? secular+"},
		{"small, ill-conditioned", family.Wilkinson(60), all, "secular+"},
		{"even", parse("x^10 - x^2 - 1"), all, "doubles? secular+^"},
		{"dense", family.Random(500, 20, 1), all, "secular+"},
		{"dense, large", family.Random(5000, 20, 1), all, "multipole"},
		{"dense, large, scaled", family.Random(4000, 20, 1).Dilate(mp.GaussianInt64(1000, 0)), all, "multipole"},
		{"ill-conditioned", written("chebyshev(3001) - 1/2"), all, "secular+"},
		{"sparse", parse("x^1500 - x - 1"), all, "multipole+"},
		{"sparse, large", parse("x^100000 - x - 1"), all, "multipole"},
		{"sparse, in a power", parse("x^100000 - x^10 - 1"), all, "multipole^"},
		{"sparse, huge coefficient", parse("x^5001 + 1e10000*x^100 + 1"), all, "multipole"},
		{"short program", parse("mandelbrot(12)"), all, "multipole"},
		{"another basis", poly.NewChebyshev(slices.Repeat([]mp.Gaussian{mp.GaussianInt64(1, 0)}, 50)), all, "secular+"},
		{"balls", parse("x^5 - pi*x - 1"), all, "midpoint"},
		{"balls, large", parse("x^9999 - pi*x - 1"), all, "multipole"},
		{"black box", box, all, "multipole"},

		{"small, in a region", parse("x^5 - x - 1"), disc, "doubles? secular+ squares+"},
		{"dense, in a region", family.Random(5000, 20, 1), disc, "multipole squares"},
		{"ill-conditioned, in a region", written("chebyshev(3001) - 1/2"), disc, "squares? secular+ squares"},
		{"binomial, in a region", parse("x^100000 - 2"), disc, "squares+? linear+^ squares+"},
		{"sparse, in a region", parse("x^100000 - x - 1"), disc, "squares? multipole squares"},
		{"program, in a region", parse("mandelbrot(20)"), disc, "squares? multipole squares"},
		{"huge program, in a region", parse("mandelbrot(30)"), disc, "squares"},
		{"black box, in a region", box, disc, "squares"},

		{"dense, real", family.Random(500, 20, 1), onAxis, "axis? secular+ squares+"},
		{"sparse, real", parse("x^100000 - x - 1"), onAxis, "axis? squares? multipole squares"},
		{"complex, real", parse("x^5 - I*x - 1"), onAxis, "doubles? secular+ squares+"},
		{"program, real", parse("mandelbrot(20)"), onAxis, "squares? multipole squares"},
		{"one of several, real", parse("x^5 - x - 1"), Question{Partial: true, OnAxis: true, Shared: true}, "doubles? secular+ squares+"},

		{"by Aberth", parse("x^100000 - x - 1"), Question{Method: Aberth, Partial: true}, "multipole"},
		{"by Weierstrass", parse("x^10 - x^2 - 1"), Question{Method: Weierstrass}, "weierstrass+"},
		{"by Newton", parse("mandelbrot(12)"), Question{Method: Newton}, "newton"},
		{"by subdivision", parse("x^5 - x - 1"), Question{Method: Subdivision}, "squares+"},
		{"by splitting", parse("mandelbrot(12)"), Question{Method: Splitting}, "splitting+"},
		{"balls, by splitting", parse("x^5 - pi*x - 1"), Question{Method: Splitting}, "midpoint"},
		{"black box, by splitting", box, Question{Method: Splitting}, ""},
	} {
		if got := brief(For(ShapeOf(reduce.Piece{Poly: c.p, Multiplicity: 1}), c.question)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.kind, got, c.want)
		}
	}
}

func TestAWrittenShiftCancels(t *testing.T) {
	// The root near 10^9 + 100 draws the mean of the roots aside.
	p, err := poly.Parse("y = x - 10^9; y^1000 - 100*y^999 - 1")
	if err != nil {
		t.Fatal(err)
	}
	if change, ok := ChangeFor(t.Context(), p); !ok || !change.Center.Equal(mp.GaussianInt64(1e9, 0)) {
		t.Errorf("the change is %v, %v", change, ok)
	}
}
