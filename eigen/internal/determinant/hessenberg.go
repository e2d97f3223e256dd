package determinant

import (
	"context"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
)

// recurrence is the image for a matrix that is upper or lower Hessenberg as it stands.
func recurrence(ctx context.Context, r ring, p *matrix.Polynomial) []uint64 {
	below, above := p.Band()
	b := r.band(p.Order, below, above, p.Coefficients[0])
	at := b.at
	if below > 1 {
		at = func(row, column int) uint64 { return b.at(column, row) }
		above = below
	}
	return r.standard(r.characteristic(ctx, p.Order, above, at), p)
}

// similar is the image for any one matrix.
func similar(ctx context.Context, r ring, p *matrix.Polynomial) []uint64 {
	rows := square(p.Order, p.Order)
	for _, e := range p.Coefficients[0] {
		rows[e.Row][e.Column] = r.FromGaussian(e.Re, e.Im)
	}
	return r.standard(r.denseCharacteristic(ctx, rows), p)
}

// standard turns det(xI - A) into det(A - Denominator·x·I).
func (r ring) standard(q []uint64, p *matrix.Polynomial) []uint64 {
	factor, denominator := r.Pow(r.Neg(r.One), uint64(p.Order)), r.FromInt(p.Denominator)
	for k, c := range q {
		q[k], factor = r.Mul(c, factor), r.Mul(factor, denominator)
	}
	return q
}

// shifted is the image for a pencil A + xB of order n.
//
// If C = A + cB is invertible, then det(A + xB) = det C · det(I + (x-c)·C⁻¹B), which
// is a characteristic polynomial read backwards. If C is singular for n+1 values
// of c, the determinant is 0.
func shifted(ctx context.Context, r ring, p *matrix.Polynomial) []uint64 {
	n := p.Order
	q := make([]uint64, n+1)
	for k := 0; k <= n && ctx.Err() == nil; k++ {
		c := r.FromUint64(generic + uint64(k))
		rows := square(n, 2*n)
		for _, e := range p.Coefficients[0] {
			rows[e.Row][e.Column] = r.FromGaussian(e.Re, e.Im)
		}
		for _, e := range p.Coefficients[1] {
			row, b := rows[e.Row], r.FromGaussian(e.Re, e.Im)
			row[e.Column], row[n+e.Column] = r.Add(row[e.Column], r.Mul(c, b)), r.Neg(b)
		}
		if det := r.solve(ctx, rows); det != 0 {
			for i := range rows {
				rows[i] = rows[i][n:]
			}
			for _, coefficient := range r.denseCharacteristic(ctx, rows) {
				r.timesLinear(q, c)
				q[0] = r.Add(q[0], r.Mul(det, coefficient))
			}
			break
		}
	}
	return q
}

// generic is a number that is unlikely to be an eigenvalue.
const generic = 0x1e3779b97f4a7c15

func square(n, width int) [][]uint64 {
	return slices.Collect(slices.Chunk(make([]uint64, n*width), width))
}

// solve turns (C, B) into (*, C⁻¹B) by Gauss-Jordan elimination, and returns det C.
func (r ring) solve(ctx context.Context, rows [][]uint64) uint64 {
	det := r.One
	for k := range rows {
		pivot := k + slices.IndexFunc(rows[k:], func(row []uint64) bool { return row[k] != 0 })
		if pivot < k || ctx.Err() != nil {
			return 0
		}
		if pivot != k {
			rows[k], rows[pivot], det = rows[pivot], rows[k], r.Neg(det)
		}
		det = r.Mul(det, rows[k][k])
		r.Scale(rows[k][k:], r.Inv(rows[k][k]))
		for i, row := range rows {
			if i != k {
				r.SubScaled(row[k:], rows[k][k:], row[k])
			}
		}
	}
	return det
}

// denseCharacteristic returns det(xI - A). It overwrites A with a similar upper Hessenberg matrix.
func (r ring) denseCharacteristic(ctx context.Context, a [][]uint64) []uint64 {
	n := len(a)
	multipliers := make([]uint64, n)
	for k := 1; k < n-1 && ctx.Err() == nil; k++ {
		pivot := k + slices.IndexFunc(a[k:], func(row []uint64) bool { return row[k-1] != 0 })
		if pivot < k {
			continue
		}
		a[k], a[pivot] = a[pivot], a[k]
		for _, row := range a {
			row[k], row[pivot] = row[pivot], row[k]
		}
		inverse, end := r.Inv(a[k][k-1]), k+1
		for i := k + 1; i < n; i++ {
			if multipliers[i] = r.Mul(a[i][k-1], inverse); multipliers[i] != 0 {
				r.SubScaled(a[i][k-1:], a[k][k-1:], multipliers[i])
				end = i + 1
			}
		}
		for _, row := range a {
			row[k] = r.Add(row[k], r.Dot(multipliers[k+1:end], row[k+1:]))
		}
	}
	return r.characteristic(ctx, n, n-1, func(row, column int) uint64 { return a[row][column] })
}

// characteristic returns det(xI - H) for an upper Hessenberg H of order n with
// the given number of diagonals above the main one.
//
// Expansion along the last column gives the leading principal minors:
// p[k+1] = x·p[k] - Σ H[i][k]·H[i+1][i]···H[k][k-1]·p[i], over i ≤ k.
func (r ring) characteristic(ctx context.Context, n, above int, h func(row, column int) uint64) []uint64 {
	minors := make([][]uint64, n+1)
	minors[0] = []uint64{r.One}
	for k := 0; k < n && ctx.Err() == nil; k++ {
		var next []uint64
		if stale := k - above - 1; stale >= 0 {
			next, minors[stale] = minors[stale][:0], nil
		}
		next = append(append(next, 0), minors[k]...)
		chain := r.One
		for i := k; i >= max(0, k-above) && chain != 0; i-- {
			r.SubScaled(next, minors[i], r.Mul(h(i, k), chain))
			if i > 0 {
				chain = r.Mul(chain, h(i, i-1))
			}
		}
		minors[k+1] = next
	}
	return minors[n]
}
