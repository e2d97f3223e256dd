// Package subspace works on bases of invariant subspaces in ball arithmetic.
package subspace

import (
	"context"
	"maps"
	"slices"

	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

// Normalize overwrites balls around k vectors with balls around the basis of their span that has the
// identity matrix in k of the first n rows, by Gauss-Jordan elimination. A pivot is the first component that is all but
// the largest. It returns the greatest radius, which is finite only if the vectors are proved independent in those rows.
func Normalize(ctx context.Context, vectors [][]mp.Complex, n int, prec uint) (widest mp.Mag, err error) {
	pivots := make(map[int][]mp.Complex, len(vectors))
	for j, v := range vectors {
		var largest mp.Mag
		row := 0
		for i, z := range v[:n] {
			if size := z.AbsLower(); largest.Less(size) {
				largest, row = size.Mul(mp.MagFloat64(1+0x1p-20)), i
			}
		}
		if largest.IsZero() {
			return mp.MagInf(), nil
		}
		inverse := v[row].Inv(prec)
		for i, z := range v {
			v[i] = z.Mul(inverse, prec)
		}
		v[row], pivots[row] = mp.FromInt64(1), v
		err := parallel.Each(ctx, len(vectors), func(k int) error {
			w := vectors[k]
			if factor := w[row]; k != j && !factor.IsZero() {
				for i, z := range v {
					if !z.IsZero() {
						w[i] = w[i].Sub(z.Mul(factor, prec), prec)
					}
				}
				w[row] = mp.FromInt64(0)
			}
			return nil
		})
		if err != nil {
			return mp.MagInf(), err
		}
	}
	for j, row := range slices.Sorted(maps.Keys(pivots)) {
		vectors[j] = pivots[row]
		for _, z := range vectors[j] {
			widest = widest.Max(z.Rad)
		}
	}
	return widest, nil
}
