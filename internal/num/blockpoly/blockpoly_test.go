package blockpoly_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/num/blockpoly"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func exact(p blockpoly.Poly) *poly.Exact {
	c := make([]mp.Gaussian, p.Len())
	for j := range c {
		c[j] = p.At(j).Gaussian()
	}
	return poly.FromGaussians(c)
}

func distance(p, q *poly.Exact) (sum mp.Mag) {
	for _, c := range p.Sub(q).Coefficients(64) {
		sum = sum.AddLower(c.AbsLower())
	}
	return sum
}

func TestBallsHoldTheExactResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	third := mp.Gaussian{Re: big.NewRat(1, 3)}
	for seed := range uint64(200) {
		prec := 2 + random.IntN(200)
		p := family.RandomComplex(2*random.IntN(20), 1+random.IntN(150), seed).Dilate(third)
		q := family.Random(random.IntN(40), 1+random.IntN(150), seed)
		a, b := blockpoly.FromBalls(p.Coefficients(uint(2+random.IntN(200))), prec), blockpoly.FromBalls(q.Coefficients(300), prec)
		for name, c := range map[string]struct {
			ball  blockpoly.Ball
			truth *poly.Exact
		}{"input": {a, p}, "product": {a.Mul(b, prec), p.Mul(q)}, "Graeffe": {a.Graeffe(prec), p.Graeffe()}} {
			if d := distance(exact(c.ball.Mid), c.truth); c.ball.Rad.Less(d) {
				t.Fatalf("seed %d: the %s is off by %v, radius %v", seed, name, d, c.ball.Rad)
			}
		}
	}
}

func TestPellet(t *testing.T) {
	b := blockpoly.FromBalls(poly.FromInt64s(1, 10, -2).Coefficients(64), 64)
	if k, ok := b.Pellet(); k != 1 || !ok {
		t.Errorf("count %d, %v", k, ok)
	}
	b.Rad = mp.MagFloat64(9) // it now holds -8 + 10x - 2x², which has a root at 1
	if _, ok := b.Pellet(); ok {
		t.Error("the radius is ignored")
	}
}

func TestApproximations(t *testing.T) {
	const prec, n = 300, 40
	roots := family.RandomRoots(n, 8, 1)
	sums := make([]mp.Complex, n+1)
	for i := range roots {
		z, _ := roots[i].Ball(8).Mid().Frexp()
		roots[i] = z.Gaussian()
		for l := range sums {
			sums[l] = sums[l].Add(z.Pow(l, 2*prec), 2*prec)
		}
	}
	p := family.FromRoots(roots...).Monic()
	near := func(name string, got blockpoly.Poly, err error, want *poly.Exact) {
		if d := distance(exact(got), want); err != nil || !d.Less(mp.MagPow2(-prec/2)) {
			t.Errorf("%s is off by %v: %v", name, d, err)
		}
	}
	reversed, err := blockpoly.FromPowerSums(t.Context(), blockpoly.FromMidpoints(sums, prec), n, prec)
	near("FromPowerSums", reversed.Reverse(), err, p)
	reciprocal, err := reversed.Reciprocal(t.Context(), n, prec)
	near("Reciprocal", reciprocal.Mul(reversed).Slice(0, n), err, poly.FromInt64s(1))
}
