package dense

import (
	"context"
	"math"
	"math/cmplx"
)

// A rotation takes (x, y) to (cx + sy, cy - conj(s)·x).
type rotation struct {
	c float64
	s complex128
}

// newRotation returns one that takes y to 0.
func newRotation(x, y complex128) rotation {
	length := math.Hypot(cmplx.Abs(x), cmplx.Abs(y))
	if length < 0x1p-1000 {
		return rotation{c: 1}
	}
	return rotation{cmplx.Abs(x) / length, phase(x) * complex(real(y)/length, -imag(y)/length)}
}

func (r rotation) apply(x, y complex128) (complex128, complex128) {
	sr, si := real(r.s), imag(r.s)
	return complex(r.c*real(x)+sr*real(y)-si*imag(y), r.c*imag(x)+sr*imag(y)+si*real(y)),
		complex(r.c*real(y)-sr*real(x)-si*imag(x), r.c*imag(y)-sr*imag(x)+si*real(x))
}

// complexValues returns the eigenvalues of a Hessenberg matrix by the QR iteration
// with Wilkinson's shift, which gonum has only for real matrices.
func complexValues(ctx context.Context, a Matrix) ([]complex128, error) {
	n := a.Rows
	h, values := make([][]complex128, n), make([]complex128, n)
	for i := range h {
		h[i] = make([]complex128, n)
		for j := max(0, i-1); j < n; j++ {
			h[i][j] = a.At(i, j)
		}
	}
	for last, sweeps := n-1, 0; last >= 0 && ctx.Err() == nil; sweeps++ {
		first := last
		for first > 0 && Size(h[first][first-1]) > 0x1p-53*(Size(h[first][first])+Size(h[first-1][first-1]))+0x1p-500 {
			first--
		}
		switch {
		case first == last:
			values[last], last, sweeps = h[last][last], last-1, 0
		case sweeps > 300:
			return nil, ErrNoGuess
		case sweeps%10 == 9: // the shifts may have fallen into a cycle
			sweep(h, first, last+1, h[last][last]+cmplx.Rect(0.75*Size(h[last][last-1]), float64(sweeps)))
		default:
			half, product := (h[last-1][last-1]-h[last][last])/2, h[last][last-1]*h[last-1][last]
			root, shift := cmplx.Sqrt(half*half+product), h[last][last]
			if Size(half+root) < Size(half-root) {
				root = -root
			}
			if half+root != 0 {
				shift -= product / (half + root)
			}
			sweep(h, first, last+1, shift)
		}
	}
	return values, ctx.Err()
}

// sweep replaces the rows and columns from lo up to hi, which are QR + shift, by RQ + shift.
func sweep(h [][]complex128, lo, hi int, shift complex128) {
	rotations := make([]rotation, hi)
	h[lo][lo] -= shift
	for k := lo; k < hi-1; k++ {
		h[k+1][k+1] -= shift
		r, upper, lower := newRotation(h[k][k], h[k+1][k]), h[k][k:hi], h[k+1][k:hi]
		for j, x := range upper {
			upper[j], lower[j] = r.apply(x, lower[j])
		}
		lower[0], rotations[k] = 0, rotation{r.c, cmplx.Conj(r.s)}
	}
	const rows = 8 // at a time, since the rotations of one row wait for each other
	for top := lo; top < hi; top += rows {
		for k := max(lo, top-1); k < hi-1; k++ {
			r := rotations[k]
			for _, row := range h[top:min(top+rows, k+2)] {
				row[k], row[k+1] = r.apply(row[k], row[k+1])
			}
		}
	}
	for k := lo; k < hi; k++ {
		h[k][k] += shift
	}
}
