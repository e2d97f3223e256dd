package dense

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/weyl/weyl/internal/sys/parallel"
)

// reflectionBlock is the number of reflections that are applied at a time.
const reflectionBlock = 32

// Multiply is [Product] on all cores.
func Multiply(ctx context.Context, a, b Matrix) (Matrix, error) {
	c := New(a.Rows, b.Columns, a.IsReal() && b.IsReal())
	return c, parallel.For(ctx, c.Columns, 2*Panel, func(lo, hi int) { c.Slice(lo, hi).AddProduct(1, a, b.Slice(lo, hi)) })
}

// hessenberg overwrites a with Q*AQ by Householder's reflections, and returns Q. What is
// left below the subdiagonal is noise, and if a is Hermitian, only its lower triangle is used.
func hessenberg(ctx context.Context, a Matrix, hermitian bool) (Matrix, error) {
	n := a.Rows
	var blocks [][]Vector
	for first := 0; first < n-2; first += reflectionBlock {
		r := reduction{a: a, hermitian: hermitian}
		var block []Vector
		for k := first; k < min(first+reflectionBlock, n-2); k++ {
			block = append(block, r.reflect(k))
		}
		if err := r.subtract(ctx, first); err != nil {
			return a, err
		}
		blocks = append(blocks, block)
	}
	return accumulate(ctx, New(n, n, a.IsReal()), blocks)
}

// A reduction is a, less the products of some columns and rows that have yet to be subtracted.
type reduction struct {
	a             Matrix
	hermitian     bool
	columns, rows []Vector
}

// subtract brings the columns from first on up to date.
func (r *reduction) subtract(ctx context.Context, first int) error {
	columns, rows := FromColumns(r.columns), FromRows(r.rows)
	return parallel.For(ctx, r.a.Rows-first, 4*Panel, func(lo, hi int) {
		top := 0
		if lo, hi = first+lo, first+hi; r.hermitian {
			top = lo
		}
		r.a.Below(top).Slice(lo, hi).AddProduct(-1, columns.Below(top), rows.Slice(lo, hi))
	})
}

// reflect clears column k by the similarity I - vv*, and returns v.
// That subtracts yv* + vw, where y = Av and w = v*A - (v*y)v*.
func (r *reduction) reflect(k int) Vector {
	n := r.a.Rows
	v := r.a.Column(k)
	for j, column := range r.columns {
		v.Add(-r.rows[j].At(k), column)
	}
	reflector(v, k+1)
	conj, y, w := v.Conj(), NewVector(n, v.IsReal()), NewVector(n, v.IsReal())
	conjTail, wTail := conj.Slice(k, n), w.Slice(k, n)
	for i := range n {
		if row := r.a.Row(i); !r.hermitian {
			y.Set(i, conjTail.Dot(row.Slice(k, n)))
			wTail.Add(conj.At(i), row.Slice(k, n))
		} else if i >= k { // for now, w is the conjugate of what the upper triangle adds to y
			y.Set(i, conj.Slice(k, i+1).Dot(row.Slice(k, i+1)))
			wTail.Add(conj.At(i), row.Slice(k, i))
		}
	}
	if r.hermitian {
		y.Add(1, w.Conj())
		w.Scale(0)
	}
	for j, column := range r.columns {
		row := r.rows[j].Slice(k, n)
		if y.Add(-conjTail.Dot(row), column); !r.hermitian {
			wTail.Add(-v.Dot(column), row)
		}
	}
	if r.hermitian {
		wTail.Add(1, y.Slice(k, n).Conj())
	}
	w.Add(-v.Dot(y), conj)
	r.columns, r.rows = append(r.columns, y, v), append(r.rows, conj, w)
	return v
}

// reflector turns x into a v such that I - vv* is unitary, keeps the components of x before first, and clears those after.
func reflector(x Vector, first int) {
	x.Slice(0, first).Scale(0)
	length, lead := x.Norm(), x.At(first)
	if !(length > 0x1p-400) {
		x.Scale(0)
		return
	}
	x.Set(first, lead+phase(lead)*complex(length, 0))
	x.Scale(1 / math.Sqrt(length*(length+cmplx.Abs(lead))))
}

// phase returns z/|z|, or 1 for 0.
func phase(z complex128) complex128 {
	if r := cmplx.Abs(z); r > 0x1p-1000 {
		return complex(real(z)/r, imag(z)/r)
	}
	return 1
}

// accumulate sets q, which is 0, to the product of the reflections. A block of them is I - PV*.
func accumulate(ctx context.Context, q Matrix, blocks [][]Vector) (Matrix, error) {
	n := q.Rows
	for i := range n {
		q.Set(i, i, 1)
	}
	for b := len(blocks) - 1; b >= 0; b-- {
		first := b * reflectionBlock
		var p, adjoint []Vector
		for _, v := range blocks[b] {
			v = v.Slice(first, n)
			column := v.Clone()
			for j, earlier := range p {
				column.Add(-blocks[b][j].Slice(first, n).Dot(v), earlier)
			}
			p, adjoint = append(p, column), append(adjoint, v.Conj())
		}
		corner := q.Below(first).Slice(first, n)
		left, right := FromColumns(p), FromRows(adjoint)
		err := parallel.For(ctx, n-first, 4*Panel, func(lo, hi int) { corner.Slice(lo, hi).AddProduct(-1, left, Product(right, corner.Slice(lo, hi))) })
		if err != nil {
			return q, err
		}
	}
	return q, nil
}
