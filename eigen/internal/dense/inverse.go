package dense

import (
	"context"

	"github.com/weyl/weyl/internal/sys/parallel"
)

// Inverse approximates the inverse of a square matrix by Gauss-Jordan elimination
// with partial pivoting, a panel of columns at a time. For a singular matrix the
// entries are huge or not finite.
func Inverse(ctx context.Context, a Matrix) (Matrix, error) {
	a = a.Clone()
	n := a.Rows
	pivots := make([]int, n)
	for first := 0; first < n; first += Panel {
		end := min(first+Panel, n)
		panel := a.Slice(first, end)
		for k := first; k < end; k++ {
			pivots[k] = k
			for i := k + 1; i < n; i++ {
				if Size(a.At(i, k)) > Size(a.At(pivots[k], k)) {
					pivots[k] = i
				}
			}
			for j := range n {
				a.swap(k, j, pivots[k], j)
			}
			panel.eliminate(k, k-first)
		}
		// The panel now holds the columns in which these steps differ from the identity.
		err := parallel.For(ctx, n, Panel, func(lo, hi int) {
			if lo == first {
				return
			}
			rest, moved := a.Slice(lo, hi), New(end-first, hi-lo, a.IsReal())
			for i := first; i < end; i++ {
				for j := range hi - lo {
					moved.Set(i-first, j, rest.At(i, j))
					rest.Set(i, j, 0)
				}
			}
			rest.AddProduct(1, panel, moved)
		})
		if err != nil {
			return a, err
		}
	}
	for i := range n {
		for k := n - 1; k >= 0; k-- {
			a.swap(i, k, i, pivots[k])
		}
	}
	return a, nil
}

func (a Matrix) swap(i, j, k, l int) {
	z := a.At(i, j)
	a.Set(i, j, a.At(k, l))
	a.Set(k, l, z)
}

// eliminate clears a column of a panel by the given row, and leaves the multipliers in its place.
func (a Matrix) eliminate(row, column int) {
	top, inverse := a.Row(row), 1/a.At(row, column)
	top.Set(column, 1)
	for j := range a.Columns {
		top.Set(j, top.At(j)*inverse)
	}
	for i := range a.Rows {
		if multiplier := a.At(i, column); i != row {
			a.Set(i, column, 0)
			a.Row(i).Add(-multiplier, top)
		}
	}
}
