package resolvent

import (
	"context"
	"math"

	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/mp"
)

// A majorant bounds determinants from above, in doubles. Its coefficients, taken
// as exact, have ‖|Aₖ|‖ ≤ 1 up to a rounding.
type majorant struct {
	form[complex128]
	fill *sparse.Pattern // of PP*, or nil for a band
	// No row of P or of the Cholesky factor L has more than terms+1 entries, and none of L + L* more than entries.
	terms, entries int
}

func newMajorant(f form[complex128], fill *sparse.Pattern) majorant {
	m := majorant{form: f, fill: fill}
	if fill == nil {
		m.terms, m.entries = m.bandwidth(), 2*m.bandwidth()+1
		return m
	}
	for k, row := range f.rows {
		m.terms, m.entries = max(m.terms, len(row), fill.Width), max(m.entries, len(fill.Left[k])+1+fill.Start[k+1]-fill.Start[k])
	}
	return m
}

// bandwidth returns that of PP*, on each side of the diagonal.
func (m majorant) bandwidth() int { return min(m.below+m.above, len(m.rows)-1) }

// margin returns κ such that [majorant.gram] has a backward error of at most
// κ·(B² + |shift|), where B ≥ 1/4 bounds the weighted sum of the ‖|Aₖ|‖.
//
// With ε = 2^-53, b terms and degree d, forming P changes PP* by at most 3(d+6)εB²,
// and forming that product adds 1.5(b+4)εB². Cholesky's method errs by at most
// 1.5(b+6)ε·√(KᵢᵢKⱼⱼ) in each of the entries of a row (Higham, Accuracy and
// Stability of Numerical Algorithms, Theorem 10.3, with complex products).
func (m majorant) margin(degree int) float64 {
	b := float64(m.terms)
	return (3*float64(degree+6) + 1.5*(b+4) + 1.5*(b+6)*float64(m.entries)) * 0x1.1p-53 // with room for the rounding of a shift
}

// gram bounds the determinant of a matrix close to PP* + shift·I, where P is the
// weighted sum of the coefficients. If Cholesky's method fails, the bounds are 0 and ∞.
func (m majorant) gram(ctx context.Context, weights []complex128, shift float64) (lower, upper mp.Mag) {
	if m.fill != nil {
		return m.sparseGram(ctx, weights, shift)
	}
	n, b := len(m.rows), m.bandwidth()
	// Rings of the last rows of P and of the factor L. Each starts at its first column in the band.
	width, mask := min(m.below+m.above+1, n), 1
	for mask < b {
		mask = 2*mask + 1
	}
	ps, ls := make([]complex128, min(mask+1, n)*width), make([]complex128, min(mask+1, n)*(b+1))
	reciprocals := make([]float64, mask+1)
	product := pivotProduct{fraction: 1}
	for i, terms := range m.rows {
		p, l := ps[i&mask*width:][:width], ls[i&mask*(b+1):][:b+1]
		start, first := max(0, i-m.below), max(0, i-b)
		clear(p)
		for _, t := range terms {
			p[t.column-start] += weights[t.power] * t.value
		}
		for j := first; j <= i; j++ {
			x := inner(ps[j&mask*width:][start-max(0, j-m.below):min(n, j+m.above+1)-max(0, j-m.below)], p) -
				inner(ls[j&mask*(b+1):][first-max(0, j-b):j-max(0, j-b)], l)
			if j < i {
				l[j-first] = complex(real(x)*reciprocals[j&mask], imag(x)*reciprocals[j&mask])
				continue
			}
			pivot := real(x) + shift
			if !product.take(pivot) || i%16 == 0 && ctx.Err() != nil {
				return mp.Mag{}, mp.MagInf()
			}
			reciprocals[i&mask] = 1 / math.Sqrt(pivot)
		}
	}
	return product.bounds()
}

// A pivotProduct is fraction·2^exp.
type pivotProduct struct {
	fraction float64
	exp      int64
}

// take multiplies by a pivot, and reports whether that is positive and of a moderate size.
func (p *pivotProduct) take(pivot float64) bool {
	if p.fraction *= pivot; p.fraction < 0x1p-500 || p.fraction > 0x1p500 {
		fraction, e := math.Frexp(p.fraction)
		p.fraction, p.exp = fraction, p.exp+int64(e)
	}
	return pivot > 0x1p-200 && pivot < 0x1p200
}

// bounds allows for 2^21 roundings.
func (p pivotProduct) bounds() (lower, upper mp.Mag) {
	return mp.MagLdexp(p.fraction*(1-0x1p-30), p.exp), mp.MagLdexp(p.fraction*(1+0x1p-30), p.exp)
}

// inner returns the sum of the conj(x[k])·y[k].
func inner(x, y []complex128) complex128 {
	var re, im float64
	for k, a := range x {
		b := y[k]
		re += real(a)*real(b) + imag(a)*imag(b)
		im += real(a)*imag(b) - imag(a)*real(b)
	}
	return complex(re, im)
}

// bound returns at least |det(P + δQ + G)| for all |δ| ≤ 1 and ‖G‖ ≤ reach. P and Q
// are the weighted sums of the coefficients, with moduli of weights that add up to
// at most 1 + 2^-20 for each. ‖Q‖ ≤ slope, and q is nil if that is 0.
//
// For any R, (R+G)(R+G)* ≤ (1 + 1/n)·(RR* + n·reach²·I) in Loewner's order, in which
// the determinant increases. With R = P + δQ, the last factor is at most
//
//	K(δ) = PP* + δQP* + conj(δ)PQ* + t·I,  for t ≥ slope² + n·reach².
//
// K is affine in δ, so log det K is concave where K is positive definite. Hence
// det K(δ) ≤ det K(0)²/det K(-δ), and det K(-δ) is no less than at one of the corners
// ±1±i of a square around the disc, where K ≥ RR* + (t - 2·slope²)·I.
func (m majorant) bound(ctx context.Context, p, q []complex128, slope, reach float64) mp.Mag {
	const room = 1 + 0x1p-20 // for the roundings of the shifts
	margin := m.margin(len(p) - 1)
	t := room * float64(len(m.rows)) * reach * reach
	if q == nil {
		_, upper := m.gram(ctx, p, t+2*margin*(1+t))
		return upper.Sqrt().Ldexp(1)
	}
	margin *= 2 * (6 + t + 3*slope*slope) // B < √6
	spare := t + slope*slope/8 + 3*margin
	_, centre := m.gram(ctx, p, room*(spare+2*slope*slope)+margin)
	least, corner := mp.MagInf(), make([]complex128, len(p))
	for _, delta := range []complex128{1 + 1i, 1 - 1i, -1 + 1i, -1 - 1i} {
		for k := range corner {
			corner[k] = p[k] + delta*q[k]
		}
		lower, _ := m.gram(ctx, corner, spare-margin)
		least = least.Min(lower)
	}
	return centre.Mul(centre).Quo(least).Sqrt().Ldexp(1)
}
