package multipoint

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

var methods = []Method{Auto, Horner, Kirrinnis, Moroz}

func prepared(t testing.TB, p poly.Oracle, o Options) *Evaluator {
	t.Helper()
	e, err := New(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func parsed(t *testing.T, s string) poly.Oracle {
	t.Helper()
	p, err := poly.Parse(s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func rational(a, b int64) mp.Gaussian { return mp.Gaussian{Re: big.NewRat(a, b)} }

// onCircle returns a random point of modulus exactly 1.
func onCircle(rng *rand.Rand) mp.Gaussian {
	z := mp.GaussianInt64(rng.Int64N(101)-50, rng.Int64N(50)+1)
	return z.Quo(z.Conj())
}

// testPoints lie inside, on and outside the unit circle, and some repeat.
func testPoints(rng *rand.Rand) []mp.Gaussian {
	points := []mp.Gaussian{{}, rational(1, 1), rational(1, 1), rational(-1, 1), rational(1, 3), rational(7, 1), mp.GaussianInt64(0, 1)}
	for _, modulus := range [][2]int64{{1, 1}, {1, 1}, {1, 1}, {99, 100}, {101, 100}, {2, 3}, {5, 2}, {1, 1000}, {1000, 1}} {
		points = append(points, onCircle(rng).Mul(rational(modulus[0], modulus[1])))
	}
	return points
}

func testPolynomials() map[string]*poly.Exact {
	return map[string]*poly.Exact{
		"zero":        poly.FromInt64s(),
		"constant":    poly.FromGaussians([]mp.Gaussian{rational(2, 7)}),
		"linear":      poly.FromInt64s(-1, 3),
		"random":      family.Random(120, 30, 1),
		"complex":     family.RandomComplex(45, 200, 2),
		"wilkinson":   family.Wilkinson(20),
		"exponential": family.Exponential(40),
		"unity":       family.Unity(64),
		"monomial":    poly.Monomial(mp.GaussianInt64(1, -2), 9),
	}
}

func TestEveryMethodGivesTheDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, p := range testPolynomials() {
		points, digits := testPoints(rng), 1+rng.IntN(60)
		scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(100), big.NewInt(int64(digits)), nil))
		for _, method := range methods {
			r, err := prepared(t, p, Options{Method: method}).Evaluate(t.Context(), points, digits)
			if err != nil || r.Wide != 0 || method != Auto && !reflect.DeepEqual(r.Methods, []Method{method}) {
				t.Fatalf("%s by %v: %+v, %v", name, method, r, err)
			}
			for i, d := range r.Values {
				radius := d.Radius.Rat()
				if !d.Contains(p.At(points[i])) || radius.Mul(radius, radius).Mul(radius, scale).Cmp(d.Center().Norm()) > 0 {
					t.Errorf("%s by %v at %v, to %d digits: got %v", name, method, points[i], digits, d)
				}
			}
		}
	}
}

func TestBallsHoldEveryChoice(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 30 {
		balls, choice := make([]mp.Complex, 1+rng.IntN(14)), []mp.Gaussian{}
		for k := range balls {
			balls[k] = balltest.Ball(rng, 1+trial*trial/8)
			choice = append(choice, balltest.Point(rng, balls[k]))
		}
		points := []mp.Complex{{}, {Rad: mp.MagPow2(-3)}, mp.RootOfUnity(1, 7, 90)}
		for range 8 {
			points = append(points, balltest.Ball(rng, 3))
		}
		p, prec := poly.FromGaussians(choice), uint(1+rng.IntN(200))
		oracle := [...]poly.Oracle{p, poly.FromBalls(balls)}[trial%2]
		for _, method := range methods[1:] {
			values, err := prepared(t, oracle, Options{Method: method}).Values(t.Context(), points, prec)
			if err != nil {
				t.Fatal(err)
			}
			for i, v := range values {
				z := balltest.Point(rng, points[i])
				if v.Scale != 0 || v.P.Rad.IsInf() || !balltest.Holds(v.P, p.At(z)) || !balltest.Holds(v.Derivative, p.Derivative().At(z)) {
					t.Fatalf("trial %d by %v at %v: got %v", trial, method, points[i], v)
				}
			}
		}
	}
}

// Exact points leave only the methods' own errors in the radii. Huddled points are the worst case for the trees.
func TestOwnErrorsOnManyPoints(t *testing.T) {
	const prec = 120
	rng, p := rand.New(rand.NewPCG(3, 3)), family.RandomComplex(200, 20, 3)
	for _, huddled := range []bool{false, true} {
		points := make([]mp.Complex, 130)
		for i := range points {
			if points[i] = onCircle(rng).Ball(prec).Mid(); huddled {
				points[i] = rational(5000-rng.Int64N(100), 5001).Ball(prec).Mid()
			}
		}
		want, err := p.Values(t.Context(), points, 4*prec)
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range methods[1:] {
			got, err := prepared(t, p, Options{Method: method}).Balls(t.Context(), points, prec)
			if err != nil {
				t.Fatal(err)
			}
			for i, v := range got {
				if !v.Contains(want[i].P) || !v.Rad.Less(mp.MagPow2(30-prec)) {
					t.Fatalf("%v at %v: got %v, want %v", method, points[i], v, want[i].P)
				}
			}
		}
	}
}

func TestOtherKindsOfPolynomial(t *testing.T) {
	decimal := func(s string) mp.Decimal {
		digits, exponent, _ := strings.Cut(s, "e")
		d, _ := mp.ParseDecimal(digits)
		e, _ := strconv.ParseInt(exponent, 10, 64)
		return d.Mul(mp.NewDecimal(big.NewInt(1), e))
	}
	tests := []struct {
		p, want, tolerance string
		z                  mp.Gaussian
		methods            []Method
	}{
		{"x^2 - sqrt(2)", "2.585786437626904951198", "3e-16", rational(2, 1), methods},
		{"sqrt(2)*x - sqrt(8)", "0", "1e-16", rational(2, 1), methods},
		{"mandelbrot(3)", "26", "26e-16", rational(1, 1), methods},
		{"x^1000000000 - x^3", "0", "0", rational(1, 1), methods[:2]},
		{"x^1000000000", "1e2000000000", "1e1999999984", rational(100, 1), methods[:2]},
		{"x^1000000000", "1e-2000000000", "1e-2000000016", rational(1, 100), methods[:2]},
	}
	for _, test := range tests {
		want, tolerance := decimal(test.want), decimal(test.tolerance)
		for _, method := range test.methods {
			r, err := prepared(t, parsed(t, test.p), Options{Method: method}).Evaluate(t.Context(), []mp.Gaussian{test.z}, 0)
			if err != nil {
				t.Fatalf("%s by %v: %v", test.p, method, err)
			}
			d := r.Values[0]
			if miss := d.Re.Sub(want); miss.Cmp(d.Radius) > 0 || miss.Neg().Cmp(d.Radius) > 0 || d.Radius.Cmp(tolerance) > 0 || d.Im.Sign() != 0 {
				t.Errorf("%s by %v: got %v, want %s", test.p, method, d, test.want)
			}
		}
	}
}

func TestExtremePointsNeedNoExtraBits(t *testing.T) {
	p, far := family.Random(300, 20, 5), mp.Gaussian{Re: new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(3), 1e5))}
	points := []mp.Gaussian{far, rational(1, 1).Quo(far), {}}
	want, err := p.Values(t.Context(), []mp.Complex{points[0].Ball(200), points[1].Ball(200), {}}, 200)
	for _, method := range methods {
		r, failure := prepared(t, p, Options{Method: method, MaxBits: 400}).Evaluate(t.Context(), points, 0)
		if err = errors.Join(err, failure); err != nil {
			t.Fatalf("%v: %v", method, err)
		}
		for i, d := range r.Values {
			if !d.Ball(200).Contains(want[i].P.Ldexp(int(want[i].Scale))) {
				t.Errorf("%v: got %v, want %v", method, d, want[i])
			}
		}
	}
}

// Sharing lanes, these values would need a window of 18,000 bits.
func TestHornerKeepsValuesOfUnlikeSizeApart(t *testing.T) {
	points := []mp.Complex{mp.FromComplex128(1.001), mp.FromComplex128(1.9)}
	values, err := prepared(t, family.Random(20_000, 8, 1), Options{Method: Horner}).Balls(t.Context(), points, 64)
	if err != nil || values[1].Re.MinPrec() > 1000 {
		t.Errorf("%v, %v", values, err)
	}
}

func TestIsRoot(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for trial := range 200 {
		z, w := balltest.Gaussian(rng, 1+trial%9, trial%4 == 0), balltest.Gaussian(rng, 1+trial%3, false)
		p := family.FromRoots(z).Mul(poly.Monomial(rational(1, 1), trial%7).Add(poly.FromInt64s(int64(trial % 2))))
		if !p.HasRoot(t.Context(), z) || p.HasRoot(t.Context(), w) != p.At(w).IsZero() {
			t.Errorf("%v at %v or %v", p, z, w)
		}
	}
}

func TestUncertainCoefficientsGiveWideDiscs(t *testing.T) {
	p := poly.FromBalls([]mp.Complex{mp.FromInt64(1).Widen(mp.MagPow2(-10)), mp.FromInt64(1)})
	for _, method := range methods {
		r, err := prepared(t, p, Options{Method: method}).Evaluate(t.Context(), []mp.Gaussian{rational(1, 1), rational(1<<60, 1)}, 0)
		if err != nil || r.Wide != 1 || !r.Values[0].Contains(rational(2049, 1024)) || r.Values[0].Contains(rational(201, 100)) {
			t.Errorf("%v: %+v, %v", method, r, err)
		}
	}
}

func TestLimitsKeepWhatWasProved(t *testing.T) {
	p, points := family.FromRoots(rational(1, 1)).Pow(60), []mp.Gaussian{rational(-1, 1), rational(1001, 1000)}
	r, err := prepared(t, p, Options{MaxBits: 200}).Evaluate(t.Context(), points, 0)
	if !errors.Is(err, precisiondoubling.ErrLimit) || r.Wide != 1 || !r.Values[0].Contains(p.At(points[0])) || !r.Values[1].Contains(p.At(points[1])) {
		t.Errorf("MaxBits: %+v, %v", r, err)
	}
	if _, err = prepared(t, p, Options{Method: Moroz}).Evaluate(t.Context(), points, 3000); !errors.Is(err, precisiondoubling.ErrLimit) {
		t.Errorf("Moroz's limit: %v", err)
	}
	if r, err = prepared(t, parsed(t, "mandelbrot(60)"), Options{}).Evaluate(t.Context(), []mp.Gaussian{rational(1e5, 1)}, 0); !errors.Is(err, precisiondoubling.ErrLimit) || r.Values[0] != nil {
		t.Errorf("past the exponents: %+v, %v", r, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err = prepared(t, p, Options{}).Evaluate(ctx, points, 0); !errors.Is(err, context.Canceled) || r.Wide != 2 || r.Values[0] != nil {
		t.Errorf("cancelled: %+v, %v", r, err)
	}
}

func TestNewRefuses(t *testing.T) {
	for _, test := range []struct {
		p poly.Oracle
		o Options
	}{
		{nil, Options{}},
		{(*poly.Exact)(nil), Options{}},
		{family.Unity(3), Options{Method: 9}},
		{family.Unity(3), Options{Jobs: -1}},
		{parsed(t, "mandelbrot(30)"), Options{Method: Moroz}},
		{prepared(t, family.Unity(3), Options{}), Options{Method: Kirrinnis}},
	} {
		if _, err := New(t.Context(), test.p, test.o); err == nil {
			t.Errorf("no error for a %T with %+v", test.p, test.o)
		}
	}
}

func TestAutoFollowsTheSize(t *testing.T) {
	for _, test := range []struct {
		degree, bits, points int
		prec                 uint
		want                 Method
	}{
		{10, 10, 10_000, 64, Horner}, {20_000, 10, 4, 64, Horner}, {20_000, 10, 20_000, 64, Moroz},
		{1024, 30, 1024, 25_000, Horner}, {1024, 25_000, 1024, 25_000, Kirrinnis},
	} {
		points := make([]mp.Complex, test.points)
		z := onCircle(rand.New(rand.NewPCG(4, 4))).Ball(test.prec)
		for i := range points {
			points[i] = z
		}
		if got, err := prepared(t, family.Random(test.degree, test.bits, 1), Options{}).choose(t.Context(), points, test.prec); got != test.want {
			t.Errorf("%+v: got %v, %v", test, got, err)
		}
	}
}
