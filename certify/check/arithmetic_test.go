package check

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func (x fraction) rat() *big.Rat { return new(big.Rat).SetFrac(x.num, x.den) }

// ratOfText reads a number with the standard library, which would take a leading 0 in a quotient for octal.
func ratOfText(text string) (*big.Rat, bool) {
	if num, den, ok := strings.Cut(text, "/"); ok {
		a, okA := new(big.Int).SetString(num, 10)
		b, okB := new(big.Int).SetString(den, 10)
		return new(big.Rat).SetFrac(a, b), okA && okB
	}
	return new(big.Rat).SetString(text)
}

func (x bound) exact() fraction { return scaled(new(big.Int).SetUint64(x.man), 2, x.exp) }

func (z *ball) exact() disc {
	return disc{scaled(&z.re, 2, z.exp), scaled(&z.im, 2, z.exp), z.radius.exact()}
}

// edgyInt returns an integer of up to n bits, often with long runs of ones or zeros.
func edgyInt(r *rand.Rand, n int) *big.Int {
	x := new(big.Int)
	for range r.IntN(5) {
		step := new(big.Int).Lsh(new(big.Int).SetUint64(r.Uint64()>>r.IntN(64)|1), uint(r.IntN(n)))
		if r.IntN(2) == 0 {
			step.Lsh(big.NewInt(1), uint(r.IntN(n)))
		}
		if r.IntN(2) == 0 {
			step.Neg(step)
		}
		x.Add(x, step)
	}
	return x
}

func edgyBound(r *rand.Rand) bound {
	return boundOfInt(edgyInt(r, 40), int64(r.IntN(160)-120), direction(r.IntN(2)))
}

func TestBoundsRoundTheRightWay(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 6000 {
		// between checks low ≤ want ≤ high, and that the two are close.
		between := func(op string, low, want, high fraction) {
			if low.cmp(want) > 0 || want.cmp(high) > 0 || high.cmp(low.mul(ratio(1<<24+1, 1<<24))) > 0 {
				t.Fatalf("%s: %v, %v, %v", op, low.rat(), want.rat(), high.rat())
			}
		}
		x, y := edgyBound(r), edgyBound(r)
		a, b := x.exact(), y.exact()
		square := func(x bound) fraction { return x.exact().mul(x.exact()) }
		between("add", x.add(y, down).exact(), a.add(b), x.add(y, up).exact())
		between("mul", x.mul(y, down).exact(), a.mul(b), x.mul(y, up).exact())
		between("pow", x.pow(3, down).exact(), a.mul(a).mul(a), x.pow(3, up).exact())
		between("hypot", square(x.hypot(y, down)), a.mul(a).add(b.mul(b)), square(x.hypot(y, up)))
		if !y.isZero() {
			between("quo", x.quo(y, down).exact().mul(b), a, x.quo(y, up).exact().mul(b))
		}
		if x.less(y) != (a.cmp(b) < 0) || !x.excess(y).isZero() && x.excess(y).exact().cmp(a.sub(b)) > 0 {
			t.Fatalf("less or excess of %v and %v", x, y)
		}
		q := fraction{edgyInt(r, 200), new(big.Int).Add(big.NewInt(1), new(big.Int).Abs(edgyInt(r, 200)))}
		between("fraction", q.bound(down).exact(), q.abs(), q.bound(up).exact())
	}
}

// edgePoint returns the centre of z or a point on its circle.
func edgePoint(r *rand.Rand, z *ball) (re, im fraction) {
	d, u := z.exact(), [][2]int64{{0, 0}, {5, 0}, {-5, 0}, {0, 5}, {0, -5}, {3, 4}, {-4, 3}, {-3, -4}, {4, -3}}[r.IntN(9)]
	return d.re.add(d.radius.mul(ratio(u[0], 5))), d.im.add(d.radius.mul(ratio(u[1], 5)))
}

func TestBallsHoldTheExactResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	c := newChecker(t.Context(), 0, Options{})
	for range 6000 {
		var balls [3]*ball
		for i := range balls {
			balls[i] = ballOfInt(edgyInt(r, 150), edgyInt(r, 150))
			if balls[i].exp = int64(r.IntN(300) - 200); r.IntN(2) == 0 {
				balls[i].radius = edgyBound(r)
			}
		}
		x, y, w, z := balls[0], balls[r.IntN(2)], balls[r.IntN(3)], balls[r.IntN(3)]
		xRe, xIm := edgePoint(r, x)
		yRe, yIm := edgePoint(r, y)
		wRe, wIm := edgePoint(r, w)
		want := disc{xRe.mul(yRe).sub(xIm.mul(yIm)).add(wRe), xRe.mul(yIm).add(xIm.mul(yRe)).add(wIm), ratio(0, 1)}
		prec := 2 + r.IntN(200)
		c.arithmetic(prec).mulAdd(z, x, y, w)
		if !z.exact().contains(want) || !within(want.re, want.im, z.upper().exact()) || nearer(want.re, want.im, z.lower().exact()) {
			t.Fatalf("x·y + w at %d bits misses the exact result", prec)
		}
		if z.bits() > prec+2 || !ballAround(want.re, want.im, prec).exact().contains(want) {
			t.Fatalf("at %d bits: a centre of %d bits, or a bad conversion", prec, z.bits())
		}
	}
}

func TestOverlapAgreesWithAllPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	c := newChecker(t.Context(), 0, Options{Jobs: 1})
	for range 2000 {
		discs := make([]disc, r.IntN(9))
		first, want := r.IntN(len(discs)+1), false
		for j := range discs {
			discs[j] = disc{ratio(r.Int64N(24), 1), ratio(r.Int64N(24), 1), ratio(r.Int64N(8), 2)}
			for i := range min(j, first) {
				want = want || discs[i].meets(discs[j])
			}
		}
		got := false
		sweep(c, discs, first, func(i, j int) {
			if got = got || discs[i].meets(discs[j]); i >= min(first, j) {
				t.Fatalf("visited %d and %d, with %d first", i, j, first)
			}
		})
		if got != want {
			t.Fatalf("got %v for %v", got, discs)
		}
	}
}

// A product of linear factors is expanded, so that the models meet cancellation.
func TestTaylorModelsNeverMiscount(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	c := newChecker(t.Context(), 0, Options{Jobs: 1})
	c.file.Version = version
	shown := map[[2]int64]int{}
	for range 3000 {
		p := polynomial{{0, ballOf(1)}}
		var roots []disc
		for range 1 + r.IntN(6) {
			re, im := r.Int64N(17)-8, (r.Int64N(9)-4)*r.Int64N(2)
			linear := polynomial{{0, ballOfInt(big.NewInt(-re), big.NewInt(-im))}, {1, ballOf(4)}}
			p, roots = c.sumOfProducts(p, linear, nil, nil), append(roots, disc{ratio(re, 4), ratio(im, 4), ratio(0, 1)})
		}
		direct, order := 0, 1+r.IntN(6)
		if r.IntN(2) == 0 {
			direct, order = order, 0
		}
		n := c.counter([]factor{{function: p, multiplicity: 1}}, direct)
		d := disc{roots[0].re.add(ratio(r.Int64N(5)-2, 16)), roots[0].im, ratio(1+r.Int64N(3), 1<<r.IntN(7))}
		e, ok := n.count(c, d, 8+r.IntN(40), order)
		outer := ratio(1+r.Int64N(40), 8)
		bounded := n.bounded(c, outer, 8+r.IntN(40))
		var want int64
		for _, root := range roots {
			if d.contains(root) {
				want++
				if ok && e.real && root.im.sign() != 0 {
					t.Fatalf("%v is not real", root)
				}
			}
			if bounded && !nearer(root.re, root.im, outer) {
				t.Fatalf("%v is not within %v", root, outer)
			}
		}
		if ok && e.count != want {
			t.Fatalf("counted %d of %v in %v", e.count, roots, d)
		}
		if ok {
			shown[[2]int64{int64(min(direct, 1)), want}]++
		}
	}
	for k := range int64(6) {
		if shown[[2]int64{k % 2, k / 2}] == 0 {
			t.Errorf("too few discs were counted: %v", shown)
		}
	}
}
