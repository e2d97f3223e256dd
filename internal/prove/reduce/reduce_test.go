package reduce

import (
	"math/big"
	"slices"
	"testing"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func parse(t *testing.T, text string) poly.Expander {
	t.Helper()
	p, err := poly.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return p.(poly.Expander)
}

// monic multiplies out the pieces.
func monic(t *testing.T, pieces ...Piece) *poly.Exact {
	t.Helper()
	product := poly.FromInt64s(1)
	for _, piece := range pieces {
		exact, err := piece.Poly.(poly.Expander).Expand(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		product = product.Mul(exact.Pow(piece.Multiplicity))
	}
	return product.Monic()
}

func TestPiecesMultiplyToThePolynomial(t *testing.T) {
	for text, want := range map[string][2]int{ // the numbers of quick pieces and of factors
		"x^5 - x^3":                       {2, 2},
		"x^302 - x^300 + 3*x^2 - 3":       {2, 1},
		"x^302 - x^300 + 3*x^2 - 2":       {1, 1},
		"x^4 - (2 + I)*x^2 + 2*I":         {1, 2},
		"3*x^2*(x + 1)^5*mandelbrot(9)^2": {3, 3},
	} {
		whole := Piece{Poly: parse(t, text), Multiplicity: 1}
		quick, err := Quickly(t.Context(), whole.Poly)
		if err != nil {
			t.Fatal(err)
		}
		factors, err := whole.Factors(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i, product := range []Product{quick, factors} {
			if len(product.Pieces) != want[i] || !monic(t, product.Pieces...).Equal(monic(t, whole)) {
				t.Errorf("%s, step %d: %d pieces, want %d with that product", text, i, len(product.Pieces), want[i])
			}
		}
	}
}

func TestIrrationalProductsComeApart(t *testing.T) {
	for text, want := range map[string][][2]int{ // the degrees and multiplicities
		"(x - pi)*(x^300 - 2)^3":             {{1, 1}, {300, 3}},
		"sqrt(2)*x^2*((x^200 - pi)*3)^2":     {{1, 2}, {200, 2}},
		"y = x^150 - sqrt(3); y*(x + 1)*y^2": {{1, 1}, {150, 3}},
		"(x - pi)*mandelbrot(24)":            {{1, 1}, {1<<24 - 1, 1}},
		"(x - pi)*(x^300 - 2) + 1":           nil,
		"wilkinson(300, pi*x)":               nil,
	} {
		p, err := poly.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		product, err := Irrational(t.Context(), p)
		var got [][2]int
		for _, piece := range product.Pieces {
			got = append(got, [2]int{piece.Poly.Degree(), piece.Multiplicity})
		}
		slices.SortFunc(got, func(a, b [2]int) int { return a[0] - b[0] })
		if err != nil || !slices.Equal(got, want) || product.Coprime {
			t.Errorf("%s: got %v, coprime %v, error %v", text, got, product.Coprime, err)
		}
	}
}

func TestHasRootKnowsTheMultiplicity(t *testing.T) {
	third := mp.Gaussian{Re: big.NewRat(1, 3)}
	for text, multiplicity := range map[string]int{
		"9*x^2 - 6*x + 1": 2, "(3*x - 1)^3*mandelbrot(8)": 3, "(3*x - 1)*mandelbrot(8) + 2^-9000": 0,
	} {
		p := parse(t, text)
		if multiplicity > 0 && !HasRoot(t.Context(), p, third, multiplicity) || HasRoot(t.Context(), p, third, multiplicity+1) {
			t.Errorf("%s: 1/3 has multiplicity %d", text, multiplicity)
		}
	}
}
