package poly_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/poly"
)

// randomChain returns a long instance of Horner's rule, from Y = K·x^6 + 1 with K = 2, and its value by the ring operations.
func randomChain(rng *rand.Rand) (text string, want *poly.Exact) {
	operand := func() (string, *poly.Exact) {
		a, b := rng.Int64N(7)-3, rng.Int64N(3)
		return fmt.Sprintf("(%d*K + %d*x + 1)", a, b), poly.FromInt64s(2*a+1, b)
	}
	start := poly.FromInt64s(1, 0, 0, 0, 0, 0, 2)
	text, want = "Y", start
	for range 30 + rng.IntN(50) {
		factorText, factor := operand()
		addendText, addend := operand()
		switch want = want.Mul(factor); rng.IntN(40) {
		case 0: // this breaks the chain
			text, want = fmt.Sprintf("(%s - %s*%s)", addendText, text, factorText), addend.Sub(want)
		case 1, 2, 3, 4, 5, 6, 7, 8:
			text, want = fmt.Sprintf("(%s + %s*%s)", addendText, factorText, text), want.Add(addend)
		case 9, 10, 11, 12, 13, 14, 15, 16:
			text, want = fmt.Sprintf("(%s*%s + %s)", text, factorText, addendText), want.Add(addend)
		default:
			text, want = fmt.Sprintf("(%s*%s - %s*%[2]s)", text, factorText, addendText), want.Sub(addend.Mul(factor))
		}
	}
	return "Y = K*x^6 + 1; " + text + " + x*Y", want.Add(start.Mul(poly.FromInt64s(0, 1)))
}

// randomPowers returns a long sum of powers, most of them of one base, and its value.
func randomPowers(rng *rand.Rand) (text string, want *poly.Exact) {
	texts, bases := []string{"(x - K)", "(x + K)", "(x - 3)", "Y"}, []*poly.Exact{poly.FromInt64s(-2, 1), poly.FromInt64s(2, 1), poly.FromInt64s(-3, 1), poly.FromInt64s(1, 2)}
	usual := rng.IntN(len(bases))
	text, want = fmt.Sprintf("Y = K*x + 1; -K*%s^70", texts[usual]), bases[usual].Pow(70).Mul(poly.FromInt64s(-2))
	for range 30 + rng.IntN(50) {
		base, power, c, sign := []int{usual, usual, usual, rng.IntN(len(bases))}[rng.IntN(4)], rng.IntN(60), 1+rng.Int64N(3), rng.Int64N(2)
		text += fmt.Sprintf([]string{" %c %d*%s^%d", " %c %[3]s^%[4]d*%[2]d"}[rng.IntN(2)], "+-"[sign], c, texts[base], power)
		want = want.Add(bases[base].Pow(power).Mul(poly.FromInt64s(c * (1 - 2*sign))))
	}
	return text, want
}

func TestLongChainsAndSumsKeepTheirValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for trial := range 120 {
		generate := randomChain
		if trial%2 == 1 {
			generate = randomPowers
		}
		text, want := generate(rng)
		exact, err := poly.Parse("K = 2; " + text)
		if err != nil {
			t.Fatal(err)
		}
		expander, _ := exact.(poly.Expander)
		if got, err := expander.Expand(t.Context()); err != nil || !got.Equal(want) {
			t.Fatalf("%s is %v, %v", text, got, err)
		}
		blurred, err := poly.Parse("K = 2*pi/pi; " + text)
		balls, ok := blurred.(*poly.Inexact)
		if err != nil || !ok || balls.Degree() != want.Degree() {
			t.Fatalf("with π, %s gives %T, %v", text, blurred, err)
		}
		for k, ball := range balls.Coefficients(400) {
			if gap := ball.Sub(want.Coefficient(k).Ball(1000), 1000); !gap.ContainsZero() || gap.Rad.Log2() > -100 {
				t.Fatalf("with π, %s has the coefficient %v of power %d", text, ball, k)
			}
		}
	}
}

func TestPowersOfUnlikeConstantsStayApart(t *testing.T) {
	bases := map[string]float64{"pi": math.Pi, "sqrt(2)": math.Sqrt2, "sqrt(3)": math.Sqrt(3), "exp(1)": math.E}
	for usual, u := range bases {
		for other, v := range bases {
			text, want := "0", 0.0
			for k := 2; k < 40; k++ {
				text += fmt.Sprintf(" + (x + %s/2)^%d + (x + %s/2)^%d", usual, k+1, other, k)
				want += math.Pow(u/2, float64(k+1)) + math.Pow(v/2, float64(k))
			}
			p, err := poly.Parse(text)
			balls, ok := p.(*poly.Inexact)
			if !ok {
				t.Fatalf("%s and %s: %T, %v", usual, other, p, err)
			}
			if got, _ := balls.Coefficients(64)[0].Re.Float64(); math.Abs(got/want-1) > 1e-12 {
				t.Errorf("%s and %s: the constant term is %v, not %v", usual, other, got, want)
			}
		}
	}
}
