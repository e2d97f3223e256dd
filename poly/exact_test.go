package poly_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cockroachdb/apd/v3"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/num/modular"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

var unit = mp.GaussianInt64(1, 0)

func randomNumbers(rng *rand.Rand, n int) []mp.Gaussian {
	c, isReal, sparse, bits := make([]mp.Gaussian, n), rng.IntN(2) == 0, rng.IntN(3) == 0, 1+rng.IntN(90)
	for k := range c {
		if !sparse || rng.IntN(6) == 0 {
			c[k] = balltest.Gaussian(rng, bits, isReal)
		}
	}
	return c
}

func randomExact(rng *rand.Rand, length int) *poly.Exact {
	return poly.FromGaussians(randomNumbers(rng, rng.IntN(length+1)))
}

// rationalHorner evaluates p with nothing but the arithmetic of fractions.
func rationalHorner(p *poly.Exact, z mp.Gaussian) (sum mp.Gaussian) {
	for k := p.Degree(); k >= 0; k-- {
		sum = sum.Mul(z).Add(p.Coefficient(k))
	}
	return sum
}

func TestExactOperationsAgreeAtAPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		p, q := randomExact(rng, 40), randomExact(rng, 30)
		z, c := balltest.Gaussian(rng, 5, false).Add(mp.Gaussian{Re: big.NewRat(1, 7)}), balltest.Gaussian(rng, 5, i%4 < 2)
		if i%25 == 0 { // long enough for the shift by halves
			p, c = poly.FromGaussians(append(randomNumbers(rng, 70), unit)), c.Mul(mp.Gaussian{Re: new(big.Rat).SetFloat64(1e120)})
		}
		a, b := rationalHorner(p, z), rationalHorner(q, z)
		sign := mp.GaussianInt64(int64(1-p.Degree()&1*2), 0)
		for name, pair := range map[string][2]mp.Gaussian{
			"At":         {p.At(z), a},
			"Add":        {p.Add(q).At(z), a.Add(b)},
			"Sub":        {p.Sub(q).At(z), a.Sub(b)},
			"Mul":        {p.Mul(q).At(z), a.Mul(b)},
			"Pow":        {q.Pow(3).At(z), b.Mul(b).Mul(b)},
			"Scale":      {p.Scale(c).At(z), a.Mul(c)},
			"Conj":       {p.Conj().At(z.Conj()), a.Conj()},
			"Shift":      {p.Shift(c).At(z.Sub(c)), a},
			"Dilate":     {p.Dilate(c).At(z), p.At(z.Mul(c))},
			"Derivative": {q.Derivative().At(z), q.Shift(z).Coefficient(1)},
			"Graeffe":    {p.Graeffe().At(z.Mul(z)), a.Mul(p.At(z.Neg())).Mul(sign)},
			"Reverse":    {p.Reverse().At(unit.Quo(z)).Mul(poly.Monomial(unit, max(p.Degree(), 0)).At(z)), a},
		} {
			if !pair[0].Equal(pair[1]) {
				t.Fatalf("%s: p = %v, q = %v, c = %v", name, p, q, c)
			}
		}
		if !p.Add(q).Sub(q).Equal(p) || !p.Primitive().Monic().Equal(p.Monic()) {
			t.Fatalf("not canonical: %v", p)
		}
	}
}

func TestQuoRem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		want, q := randomExact(rng, 30), randomExact(rng, 30)
		rest := randomExact(rng, max(q.Degree(), 0))
		quo, rem, err := want.Mul(q).Add(rest).QuoRem(t.Context(), q)
		if q.Degree() < 0 && errors.Is(err, poly.ErrZero) {
			continue
		}
		if err != nil || !quo.Equal(want) || !rem.Equal(rest) {
			t.Fatalf("dividing by %v: %v, %v, %v", q, quo, rem, err)
		}
	}
}

func TestQuoRemOfIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	random := func(length int) *poly.Exact {
		c := make([]int64, length)
		for k := range c {
			c[k] = rng.Int64N(2) * (rng.Int64N(1<<40) - 1<<39)
		}
		c[length-1] = []int64{1, -1, 6, -35}[rng.IntN(4)]
		return poly.FromInt64s(c...)
	}
	for trial := range 150 {
		want, q := random(1+rng.IntN(120)), random(2+rng.IntN(60))
		rest := random(q.Degree())
		p := want.Mul(q).Add(rest)
		if trial%3 == 0 { // the last term of the quotient is a fraction
			half := poly.FromTerms([]poly.Term{{Re: big.NewInt(1)}}, big.NewInt(2))
			p, q, want = p.Add(want.Mul(q)).Add(q), q.Add(q), want.Add(half)
		}
		if quo, rem, err := p.QuoRem(t.Context(), q); err != nil || !quo.Equal(want) || !rem.Equal(rest) {
			t.Fatalf("dividing by %v: %v, %v, %v", q, quo, rem, err)
		}
	}
}

func TestSparsePolynomialsStaySparse(t *testing.T) {
	const n = 1 << 28
	p := family.Unity(n).Pow(2).Mul(poly.FromInt64s(0, 0, 1))
	factors, err := p.SquareFree(t.Context())
	if want := fmt.Sprintf("[{x^%d - x 2}]", n+1); err != nil || fmt.Sprint(factors) != want {
		t.Errorf("got %v, %v", factors, err)
	}
	if _, err := p.Add(poly.FromInt64s(1, 1)).SquareFree(t.Context()); !errors.Is(err, poly.ErrTooLarge) {
		t.Errorf("a dense gcd of enormous degree: %v", err)
	}
	// At x = 2^100 the values are 2^(100n) - 1 and n·2^(100n-100).
	values, err := family.Unity(n).Values(t.Context(), []mp.Complex{mp.FromInt64(1).Ldexp(100)}, 64)
	if err != nil {
		t.Fatal(err)
	}
	v := values[0]
	if math.Abs(v.P.AbsLower().Ldexp(v.Scale-100*n).Log2()) > 1e-9 || v.Derivative.AbsLower().Ldexp(v.Scale) != mp.MagLdexp(n, 100*n-100) {
		t.Errorf("got %v", v)
	}
}

func TestSquareFreeRecoversMultiplicities(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 150 {
		p, want, seen := poly.Monomial(mp.GaussianInt64(6, int64(i%3/2)), 0), map[int]*poly.Exact{}, map[string]bool{}
		for range rng.IntN(9) {
			root, m := balltest.Gaussian(rng, 1+i%80, i%2 == 0), 1+rng.IntN(1+i%5)
			if seen[root.String()] {
				continue
			}
			if seen[root.String()] = true; want[m] == nil {
				want[m] = poly.FromInt64s(1)
			}
			p, want[m] = p.Mul(family.FromRoots(root).Pow(m)), want[m].Mul(family.FromRoots(root))
		}
		factors, err := p.SquareFree(t.Context())
		if err != nil || len(factors) != len(want) {
			t.Fatalf("%v: got %v, %v", p, factors, err)
		}
		for k, f := range factors {
			if !f.Poly.Monic().Equal(want[f.Multiplicity]) || k > 0 && factors[k-1].Multiplicity >= f.Multiplicity {
				t.Fatalf("%v: got %v", p, factors)
			}
		}
	}
}

func TestGCDSurvivesUnluckyPrimes(t *testing.T) {
	prime := func(n int) int64 { return int64(modular.Prime(n).Modulus()) }
	line := poly.FromInt64s
	falselyStable := line(prime(0)).Mul(line(prime(1))).Add(line(3, 1))
	for _, g := range []*poly.Exact{line(1), line(1, prime(0)), line(5, 7), falselyStable} {
		for n := range 3 {
			got, err := poly.GCD(t.Context(), g.Mul(line(1, 1)), g.Mul(line(1+prime(n), 1)))
			if err != nil || !got.Equal(g) {
				t.Errorf("prime %d: got %v, %v, want %v", n, got, err, g)
			}
		}
	}
	// Modulo the first prime the square vanishes from sight.
	if factors, err := line(1, prime(0)).Pow(2).Mul(line(1, 1)).SquareFree(t.Context()); err != nil || len(factors) != 2 {
		t.Errorf("got %v, %v", factors, err)
	}
}

func TestExactErrors(t *testing.T) {
	if _, err := new(poly.Exact).SquareFree(t.Context()); !errors.Is(err, poly.ErrZero) {
		t.Errorf("zero: %v", err)
	}
	if _, err := poly.FromFloat64s([]float64{1, math.NaN()}); err == nil {
		t.Error("NaN is a coefficient")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := family.Random(20000, 8, 1).SquareFree(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkSquareFree(b *testing.B) {
	run := func(name string, p *poly.Exact) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := p.SquareFree(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	for _, n := range []int{10, 1600, 3200, 25600, 100000} {
		run(fmt.Sprint(n), family.Random(n, 30, 1))
	}
	run("repeated", family.Mandelbrot(8).Pow(2).Mul(family.Wilkinson(100)))
}

func BenchmarkExact(b *testing.B) {
	p, q := family.Random(1000, 64, 1), family.Random(1000, 64, 2)
	product := p.Mul(q)
	for name, op := range map[string]func(){
		"Mul":    func() { p.Mul(q) },
		"Shift":  func() { p.Shift(mp.GaussianInt64(3, 0)) },
		"QuoRem": func() { _, _, _ = product.QuoRem(b.Context(), q) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				op()
			}
		})
	}
}

func TestFromDecimals(t *testing.T) {
	p, err := poly.FromDecimals([]*apd.Decimal{apd.New(-1, -1), nil, apd.New(25, 2)})
	want := poly.FromRats([]*big.Rat{big.NewRat(-1, 10), new(big.Rat), big.NewRat(2500, 1)})
	if err != nil || p.String() != want.String() {
		t.Errorf("got %v, %v; want %v", p, err, want)
	}
	for _, bad := range []*apd.Decimal{{Form: apd.NaN}, {Form: apd.Infinite}, apd.New(1, apd.MaxExponent+1)} {
		if _, err := poly.FromDecimals([]*apd.Decimal{bad}); err == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
}
