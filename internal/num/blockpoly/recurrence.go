package blockpoly

import (
	"context"
	"math/big"

	"github.com/weyl/weyl/internal/num/bigint"
)

// Reciprocal approximates the first n coefficients of the series 1/p, for a p
// whose constant term is 1, to within about 2^-prec before magnification.
func (p Poly) Reciprocal(ctx context.Context, n, prec int) (Poly, error) {
	return p.recur(ctx, n, prec, func(int) int64 { return -1 })
}

// FromPowerSums approximates ∏(1 - z·x) over k numbers z, given the sum of
// their l-th powers as coefficient l of s, for l from 1 to k. It solves
// Newton's identities, j·c[j] = -Σ s[l]·c[j-l].
func FromPowerSums(ctx context.Context, s Poly, k, prec int) (Poly, error) {
	return s.recur(ctx, k+1, prec, func(j int) int64 { return -int64(j) })
}

// recurrenceLeaf is the length from which a recurrence is solved by halves.
const recurrenceLeaf = 16

// recur solves c[0] = 1, divisor(j)·c[j] = Σ p[l]·c[j-l] over l from 1 to j, for
// j < n. Each solved half reaches the next through a single product.
func (p Poly) recur(ctx context.Context, n, prec int, divisor func(j int) int64) (Poly, error) {
	a := p.Slice(0, n).Quantize(-prec).ints
	c := bigint.NewPoly(n, p.IsReal()) // c[j] holds its partial sum, in units of 2^(-2·prec), until it is solved
	c.Re[0].Lsh(big.NewInt(1), uint(prec))
	var solve func(lo, hi int)
	solve = func(lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		if hi-lo > recurrenceLeaf {
			mid := (lo + hi) / 2
			solve(lo, mid)
			c.Slice(mid, hi).Add(c.Slice(lo, mid).Mul(a.Slice(0, hi-lo)).Slice(mid-lo, hi-lo))
			solve(mid, hi)
			return
		}
		var m bigint.Multiplier
		for j := lo; j < hi; j++ {
			m.Re, m.Im = c.Re[j], Poly{ints: c}.im(j)
			if j > 0 {
				d := big.NewInt(divisor(j))
				m.Re.Quo(m.Re.Rsh(m.Re, uint(prec)), d)
				if c.Im != nil {
					m.Im.Quo(m.Im.Rsh(m.Im, uint(prec)), d)
				}
			}
			for i := j + 1; i < hi; i++ {
				m.AddTo(c, i, a, i-j)
			}
		}
	}
	solve(0, n)
	return Poly{c, -prec}, ctx.Err()
}
