package dense

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/weyl/weyl/internal/sys/parallel"
)

// ErrNoGuess reports that the QR iteration gave no eigenvalues.
var ErrNoGuess = errors.New("the QR iteration failed")

// Pairs are approximate eigenvalues, and eigenvectors of about unit length in columns.
// For a real matrix, a value above the axis is followed by its conjugate.
type Pairs struct {
	Values  []complex128
	Vectors Matrix
}

// Eigen guesses the eigenpairs of a square matrix with entries near 1, which it overwrites: the
// values by the QR iteration on its Hessenberg form, and the vectors by inverse iteration.
func Eigen(ctx context.Context, a Matrix) (p Pairs, err error) {
	if !a.isModerate() {
		return p, ErrNoGuess
	}
	q, err := hessenberg(ctx, a, false)
	if err != nil {
		return p, err
	}
	values := complexValues
	if a.IsReal() {
		values = realValues
	}
	if p.Values, err = values(ctx, a); err != nil {
		return p, err
	}
	columns, vectors, size := make([]Vector, len(p.Values)), make([]Vector, len(p.Values)), 0x1p-400
	for j := range columns {
		columns[j] = a.Column(j).Slice(0, min(j+2, len(columns)))
		size = max(size, columns[j].Norm())
	}
	err = parallel.For(ctx, len(vectors), 8, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			if value := p.Values[j]; !a.IsReal() || imag(value) >= 0 {
				vectors[j] = inverseIterate(columns, value, 0x1p-54*size, RandomVector(len(columns), a.IsReal() && imag(value) == 0, j))
			}
			if a.IsReal() && imag(p.Values[j]) > 0 {
				vectors[j+1] = vectors[j].Conj()
			}
		}
	})
	if err == nil {
		p.Vectors, err = Multiply(ctx, q, FromColumns(vectors))
	}
	return p, err
}

func (a Matrix) isModerate() bool { return a.data.Largest() < 0x1p400 }

// realValues returns the eigenvalues of a Hessenberg matrix. LAPACK cannot be
// interrupted, so if ctx ends first, it is left to finish in the background.
func realValues(ctx context.Context, a Matrix) ([]complex128, error) {
	n := a.Rows
	h, re, im, values := a.Clone(), make([]float64, n), make([]float64, n), make([]complex128, n)
	for i := 2; i < n; i++ {
		clear(h.Row(i).Re[:i-1])
	}
	return parallel.Abandonable(ctx, func() ([]complex128, error) {
		iterate := func(work []float64, size int) int {
			return gonum.Implementation{}.Dhseqr(lapack.EigenvaluesOnly, lapack.SchurNone, n, 0, n-1, h.data.Re, n, re, im, nil, 1, work, size)
		}
		work := []float64{0}
		iterate(work, -1)
		if work = make([]float64, max(n, int(work[0]))); iterate(work, len(work)) != 0 {
			return nil, ErrNoGuess
		}
		for i := range values {
			values[i] = complex(re[i], im[i])
		}
		return values, nil
	})
}

// inverseIterate overwrites b with a unit multiple of (H - shift)⁻¹b, given the columns of a Hessenberg H.
//
// Operations on columns, from the right and with pivoting, make the matrix triangular. Each
// finished column is used for the substitution at once. No pivot is taken below floor.
func inverseIterate(columns []Vector, shift complex128, floor float64, b Vector) Vector {
	n := len(columns)
	load := func(into Vector, j int) {
		copy(into.Re, columns[j].Re)
		clear(into.Im)
		copy(into.Im, columns[j].Im)
		into.Set(j, into.At(j)-shift)
	}
	pivot, next := NewVector(n, b.IsReal()), NewVector(n, b.IsReal())
	multipliers, swapped := make([]complex128, n), make([]bool, n)
	load(pivot, n-1)
	for k := n - 1; k >= 0; k-- {
		if k > 0 {
			load(next, k-1)
			if swapped[k] = Size(next.At(k)) > Size(pivot.At(k)); swapped[k] {
				pivot, next = next, pivot
			}
		}
		if Size(pivot.At(k)) < floor {
			pivot.Set(k, complex(floor, 0))
		}
		multipliers[k] = next.At(k) / pivot.At(k)
		if b.Set(k, b.At(k)/pivot.At(k)); Size(b.At(k)) > 0x1p100 {
			b.Scale(1 / Size(b.At(k)))
		}
		b.Add(-b.At(k), pivot.Slice(0, k))
		next.Add(-multipliers[k], pivot.Slice(0, k))
		pivot, next = next, pivot
	}
	for k := 1; k < n; k++ {
		before, here := b.At(k-1), b.At(k)-multipliers[k]*b.At(k-1)
		if swapped[k] {
			before, here = here, before
		}
		b.Set(k-1, before)
		b.Set(k, here)
	}
	b.Scale(1 / b.Norm())
	return b
}
