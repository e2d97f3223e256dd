package resolvent

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/mp"
)

// maxFill limits the entries of a sparse factor.
const maxFill = 1 << 24

// A layout has orders of elimination with little fill: for M, and for MM*.
type layout struct {
	graphs [2]sparse.Graph
	orders [2]sparse.Order
	cost   float64 // of one evaluation, in nanoseconds
}

// newLayout returns one for p, or nil if its band is narrow or full. So it does if a diagonal entry is
// missing, since the elimination has no pivoting.
func newLayout(ctx context.Context, p *matrix.Polynomial) *layout {
	below, above := p.Band()
	if min(below, above) < 8 || p.Count()/p.Order > (below+above)/4 {
		return nil
	}
	l, columns, pairs := &layout{graphs: [2]sparse.Graph{make(sparse.Graph, p.Order), make(sparse.Graph, p.Order)}}, make([][]int, p.Order), 0
	for _, entries := range p.Coefficients {
		for _, e := range entries {
			if pairs += len(columns[e.Column]); pairs > maxFill {
				return nil
			}
			for _, row := range columns[e.Column] {
				l.graphs[1].Join(row, e.Row)
			}
			l.graphs[0].Join(e.Row, e.Column)
			columns[e.Column] = append(columns[e.Column], e.Row)
		}
	}
	for j, rows := range columns {
		if !slices.Contains(rows, j) {
			return nil
		}
	}
	for k, graph := range l.graphs {
		order, err := sparse.MinimumDegree(ctx, graph.Neighbors())
		if l.orders[k] = order; err != nil || order.Fill > maxFill {
			return nil
		}
	}
	l.cost = 60*l.orders[0].Work + 4*l.orders[1].Work + 150*(l.orders[0].Fill+float64(p.Order))
	return l
}

func (l *layout) fill(k int) *sparse.Pattern {
	return sparse.NewPattern(l.graphs[k], l.orders[k].Position)
}

// A sparseTier factors without pivoting.
type sparseTier[T number, A arithmetic[T]] struct {
	*tier[T, A]
	*sparse.Pattern
	columns [][]term[T] // the form, transposed
}

func transpose[T number | complex128](rows [][]term[T]) [][]term[T] {
	columns := make([][]term[T], len(rows))
	for i, row := range rows {
		for _, t := range row {
			columns[t.column] = append(columns[t.column], term[T]{i, t.power, t.value})
		}
	}
	return columns
}

// factor is [tier.factor] by the factors L and U of N + τN'. It finds row k of -L and column k of U together.
func (t *sparseTier[T, A]) factor(ctx context.Context, values, slopes []mp.Complex) (factorization, bool) {
	in, n, weights, product := t.in, len(t.rows), t.weigh(values, slopes), t.newProduct(len(values))
	zero := dual[T]{in.zero(), in.zero()}
	lower, upper, pivots := make([]dual[T], len(t.Below)), make([]dual[T], len(t.Below)), make([]dual[T], n)
	row, column, inverses, next := slices.Repeat([]dual[T]{zero}, n), slices.Repeat([]dual[T]{zero}, n), make([]T, n), slices.Clone(t.Start)
	update := func(x, l, u *dual[T]) {
		x.value, x.slope = in.mulAdd(x.value, l.value, u.value), in.mulAdd(in.mulAdd(x.slope, l.value, u.slope), l.slope, u.value)
	}
	load := func(into []dual[T], terms []term[T], end int) {
		for _, e := range terms {
			if j, weight := int(t.Position[e.column]), weights[e.power]; j < end {
				into[j] = dual[T]{in.mulAdd(into[j].value, weight.value, e.value), in.mulAdd(into[j].slope, weight.slope, e.value)}
			}
		}
	}
	for k, v := range t.Vertex {
		load(row, t.rows[v], k+1)
		load(column, t.columns[v], k)
		for _, j := range t.Left[k] {
			end := next[j]
			l, u := &lower[end], &upper[end]
			l.value, *u = in.mulAdd(zero.value, row[j].value, inverses[j]), column[j]
			l.slope = in.mulAdd(zero.value, in.mulAdd(row[j].slope, l.value, pivots[j].slope), inverses[j])
			for s := t.Start[j]; s < end; s++ {
				update(&row[t.Below[s]], l, &upper[s])
				update(&column[t.Below[s]], &lower[s], u)
			}
			update(&row[k], l, u)
			row[j], column[j], next[j] = zero, zero, end+1
		}
		if pivots[k], row[k] = row[k], zero; in.exponent(pivots[k].value) >= in.bits() || k%16 == 0 && ctx.Err() != nil {
			return factorization{}, false
		}
		inverses[k] = in.neg(product.take(&pivots[k]))
	}
	value, slope := t.backwardErrors(lower, upper, pivots)
	return product.factorization(value, slope), !value.IsInf() && !slope.IsInf()
}

// backwardErrors bounds E and E', but for the raising of pivots.
//
// An entry takes at most w = Width updates and one division, which err by u and 7u of the moduli that have
// come together in it. So |E| ≤ (w+7)u·(|N| + |L||U|), and |E'| ≤ (2w+8)u·(|N'| + |L'||U| + |L||U'|) since a slope takes
// two steps an update. Twice that covers the terms in u², underflow, and the roundings made here.
func (t *sparseTier[T, A]) backwardErrors(lower, upper, pivots []dual[T]) (value, slope mp.Mag) {
	moduli := func(xs []dual[T]) (values, slopes []float64) {
		bound := func(x T) float64 {
			if exp := t.in.exponent(x); exp < min(t.in.bits(), 400) {
				return math.Ldexp(1.5, max(exp, -400))
			}
			return math.Inf(1)
		}
		values, slopes = make([]float64, len(xs)), make([]float64, len(xs))
		for s, x := range xs {
			values[s], slopes[s] = bound(x.value), bound(x.slope)
		}
		return values, slopes
	}
	l, lSlope := moduli(lower)
	u, uSlope := moduli(upper)
	p, pSlope := moduli(pivots)
	ones := slices.Repeat([]float64{1}, len(p))
	norm := func(l, lDiagonal, u, uDiagonal []float64) mp.Mag { // ‖A‖² ≤ ‖A‖₁‖A‖∞
		return rowSum(t.Pattern, l, lDiagonal, u, uDiagonal).Mul(rowSum(t.Pattern, u, uDiagonal, l, lDiagonal)).Sqrt()
	}
	unit, one := mp.MagLdexp(float64(t.Width+7), 1-int64(t.in.bits())), mp.MagPow2(0)
	return one.Add(norm(l, ones, u, p)).Mul(unit), one.Add(norm(lSlope, ones, u, p)).Add(norm(l, ones, uSlope, pSlope)).Mul(unit).Ldexp(1)
}

// rowSum returns the greatest sum of a row of LU, for positive factors with the pattern and its transpose.
func rowSum(f *sparse.Pattern, l, lDiagonal, u, uDiagonal []float64) mp.Mag {
	sums := make([]float64, len(lDiagonal))
	for j, sum := range uDiagonal {
		for _, x := range u[f.Start[j]:f.Start[j+1]] {
			sum += x
		}
		sums[j] += lDiagonal[j] * sum
		for s := f.Start[j]; s < f.Start[j+1]; s++ {
			sums[f.Below[s]] += l[s] * sum
		}
	}
	return mp.MagFloat64(slices.Max(sums))
}

// sparseGram is [majorant.gram] on the pattern of the factor of PP*.
func (m majorant) sparseGram(ctx context.Context, weights []complex128, shift float64) (lower, upper mp.Mag) {
	n, product := len(m.rows), pivotProduct{fraction: 1}
	columns := make([][]term[complex128], n) // of P, in the rows so far, which are numbered as they are eliminated
	l, y, p := make([]complex128, len(m.fill.Below)), make([]complex128, n), make([]complex128, n)
	reciprocals, next := make([]float64, n), slices.Clone(m.fill.Start)
	for k, v := range m.fill.Vertex {
		for _, t := range m.rows[v] {
			p[t.column] += weights[t.power] * t.value
		}
		for _, t := range m.rows[v] {
			if x := p[t.column]; x != 0 {
				columns[t.column], p[t.column] = append(columns[t.column], term[complex128]{column: k, value: cmplx.Conj(x)}), 0
				for _, earlier := range columns[t.column] {
					y[earlier.column] += x * earlier.value
				}
			}
		}
		for _, j := range m.fill.Left[k] {
			x, start, end := complex(real(y[j])*reciprocals[j], imag(y[j])*reciprocals[j]), m.fill.Start[j], next[j]
			l[end], y[j], next[j] = cmplx.Conj(x), 0, end+1
			column := l[start : end+1]
			for s, i := range m.fill.Below[start : end+1] {
				y[i] -= x * column[s]
			}
		}
		pivot := real(y[k]) + shift
		if !product.take(pivot) || k%16 == 0 && ctx.Err() != nil {
			return mp.Mag{}, mp.MagInf()
		}
		reciprocals[k], y[k] = 1/math.Sqrt(pivot), 0
	}
	return product.bounds()
}
