package realaxis

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// TestBallsHoldKnownRoots refines too. The slope is nearly exact, so a root then lies near the rim of its ball.
func TestBallsHoldKnownRoots(t *testing.T) {
	var roots []mp.Gaussian
	for _, q := range [][2]int64{{-1000, 7}, {-1, 3}, {1, 30001}, {9, 7}, {9001, 7000}} {
		roots = append(roots, mp.Gaussian{Re: big.NewRat(q[0], q[1])})
	}
	p := family.FromRoots(roots...).Mul(poly.Monomial(mp.GaussianInt64(1, 0), 40).Add(poly.FromInt64s(3)))
	proof, err := Isolate(t.Context(), p, 1<<12, new(progress.Meter))
	if err != nil || len(proof.Enclosures) != len(roots) {
		t.Fatalf("%d roots, %v", len(proof.Enclosures), err)
	}
	for _, bits := range []uint{0, 50, 60, 300} {
		if err := proof.Sharpen(t.Context(), nil, bits); err != nil {
			t.Fatal(err)
		}
		for _, z := range roots {
			holds := func(e claim.Enclosure) bool { return balltest.Holds(e.Ball, z) }
			near := func(e claim.Enclosure) bool {
				return !holds(e) && balltest.Holds(e.Ball.Mid().Widen(e.Limit.Ldexp(3)), z)
			}
			if !slices.ContainsFunc(proof.Enclosures, holds) || slices.ContainsFunc(proof.Enclosures, near) {
				t.Errorf("%d bits: %v is in no ball, or within the room of another", bits, z)
			}
		}
	}
}

// TestModelHoldsOnItsRim compares with exact values, from cells where rounding is the error to those where the tail is.
func TestModelHoldsOnItsRim(t *testing.T) {
	one := mp.GaussianInt64(1, 0)
	for _, p := range []*poly.Exact{poly.Monomial(one, 60).Sub(poly.FromInt64s(3)), poly.Monomial(mp.GaussianInt64(3, 0), 60).Sub(poly.FromInt64s(1)), family.Random(30, 10, 1)} {
		q, _ := newSearch(p)
		for _, h := range []float64{0x1p-20, 0x1p-8, 0x1p-5, 0x1p-4} {
			m := q.expand(dyadic.Scaled(1, 0), h)
			for _, s := range []float64{-1, 1} {
				x := mp.FromComplex128(complex(1+h*s, 0))
				exact := p.At(x.Gaussian()).Quo(poly.Monomial(one, m.peak).At(x.Gaussian())).Ball(200).Ldexp(-int(m.exp))
				if !mp.FromComplex128(complex(m.at(s), 0)).Widen(mp.MagFloat64(m.noise + m.tail)).Contains(exact) {
					t.Errorf("%v, h = %v: %v ± %v misses %v", p, h, m.at(s), m.noise+m.tail, exact)
				}
			}
		}
	}
}

func TestADoubleRootIsLeftToOthers(t *testing.T) {
	if _, err := Isolate(t.Context(), poly.FromInt64s(1, -6, 9), 1<<12, new(progress.Meter)); !errors.Is(err, ErrIllConditioned) {
		t.Error(err)
	}
}

// For 3x^n - 1 around 1, the model cuts off the series of (1 + hs)^-n, whose terms have one sign at s = -1.
// The bound on them is doubled to cover its own rounding, so half of it must hold them.
func TestTheTailIsNearlyTight(t *testing.T) {
	const n, h, prec = 1 << 14, 0x1p-18, 512
	q, _ := newSearch(poly.Monomial(mp.GaussianInt64(3, 0), n).Sub(poly.FromInt64s(1)))
	m, step, term := q.expand(dyadic.Scaled(1, 0), h), mp.FromComplex128(h), mp.FromInt64(1)
	rest := term.Sub(step, prec).Pow(n, prec).Inv(prec)
	for j := range int64(order) {
		rest, term = rest.Sub(term, prec), term.Mul(step, prec).Mul(mp.FromInt64(n+j), prec).Quo(mp.FromInt64(j+1), prec)
	}
	if exact := rest.AbsUpper().Ldexp(-m.exp).Float64(); m.peak != n || !(exact <= m.tail/2 && m.tail/2 <= 1.1*exact) {
		t.Errorf("the terms left out add up to %v, and the tail is %v", exact, m.tail)
	}
}
