package check

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func edgyPolynomial(r *rand.Rand, n int) polynomial {
	length := []int{2, 60, 116, 130, 400}[r.IntN(5)]
	p := polynomial{}
	for k := range int64(n) {
		z := ballOfInt(edgyInt(r, length), edgyInt(r, length))
		if length == 116 { // as large as the sums can get
			z.re.Sub(z.re.Lsh(big.NewInt(1), 116), big.NewInt(1))
			z.im.Neg(&z.re)
		}
		if z.bits() > 0 {
			p = append(p, term{k, z})
		}
	}
	return append(p, term{int64(n), ballOf(1)})
}

// The exact value at any point of the ball lies in the result, which is narrow if the ball is.
func TestFixedWidthHoldsTheExactValue(t *testing.T) {
	r := rand.New(rand.NewPCG(21, 22))
	c := newChecker(t.Context(), 0, Options{})
	for trial := range 600 {
		n, width := r.IntN(24), 1+r.IntN(12)
		z := ballOfInt(edgyInt(r, 70), edgyInt(r, 70))
		z.exp = []int64{0, 0, 1, -1, 90, -300}[r.IntN(6)] - int64(z.bits())
		if trial%200 == 0 {
			n, width, z = 1<<10+5, 1<<10, ballOfInt(big.NewInt(int64(1-trial/200)), big.NewInt(int64(trial/200%2)))
		} else if r.IntN(3) == 0 {
			z.radius = rounded(1, z.exp-r.Int64N(70), up)
		}
		p, a := edgyPolynomial(r, n), c.arithmetic(fixedBits)
		got := a.powers(z, width).value(a, c.blocks(p, width))

		x, y := edgePoint(r, z)
		u, v, _, den := disc{x, y, ratio(0, 1)}.overOneDenominator()
		re, im, scale := new(big.Int), new(big.Int), big.NewInt(1) // the value so far is (re + i·im)/scale
		for _, k := range slices.Backward(p.dense(p.degree())) {
			re, im, scale = new(big.Int).Sub(times(re, u), times(im, v)), new(big.Int).Add(times(re, v), times(im, u)), times(scale, den)
			re.Add(re, times(&k.re, scale))
			im.Add(im, times(&k.im, scale))
		}
		if !got.exact().contains(disc{fraction{re, scale}, fraction{im, scale}, ratio(0, 1)}) {
			t.Fatalf("trial %d: the value is outside its ball", trial)
		}
		if z.radius.isZero() && !boundOf(1).less(z.upper()) && !got.radius.less(rounded(1, int64(p.bits())-90, up)) {
			t.Fatalf("trial %d: a radius of 2^%d for coefficients of %d bits", trial, got.radius.exp+boundBits, p.bits())
		}
	}
}

func TestFixedWidthAllocatesNothingForATerm(t *testing.T) {
	c := newChecker(t.Context(), 0, Options{})
	a := c.arithmetic(fixedBits)
	p, blocks := a.powers(ballAround(ratio(3, 5), ratio(4, 5), fixedBits), 8), c.blocks(edgyPolynomial(rand.New(rand.NewPCG(1, 1)), 4000), 8)
	if n := testing.AllocsPerRun(3, func() { p.dot(blocks[0].parts) }); n > 0 {
		t.Errorf("a dot product makes %v allocations", n)
	}
	if n := testing.AllocsPerRun(3, func() { p.value(a, blocks) }); n > 16 {
		t.Errorf("%d blocks take %v allocations", len(blocks), n)
	}
}
