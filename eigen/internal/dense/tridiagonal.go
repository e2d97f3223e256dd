package dense

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"
)

// A Tridiagonal approximates a real symmetric matrix T = W*AW, where W*BW = I.
type Tridiagonal struct {
	Diagonal, Beside []float64
	Values           []float64 // the eigenvalues, ascending
	Basis            Matrix    // W
}

// NewTridiagonal reduces a Hermitian A and a positive definite B, which is I if it has no rows.
// It overwrites them.
func NewTridiagonal(ctx context.Context, a, b Matrix) (t Tridiagonal, err error) {
	if b.Rows > 0 {
		return reducePencil(ctx, a, b)
	}
	if !a.isModerate() {
		return t, ErrNoGuess
	}
	if t.Basis, err = hessenberg(ctx, a, true); err != nil {
		return t, err
	}
	n := a.Rows
	phases := slices.Repeat([]complex128{1}, n) // a diagonal similarity, which makes T real
	for i := range n {
		if t.Diagonal = append(t.Diagonal, real(a.At(i, i))); i > 0 {
			t.Beside, phases[i] = append(t.Beside, cmplx.Abs(a.At(i, i-1))), phase(phases[i-1]*a.At(i, i-1))
		}
	}
	for i := range n {
		row := t.Basis.Row(i)
		for j, p := range phases {
			row.Set(j, row.At(j)*p)
		}
	}
	if t.Values = slices.Clone(t.Diagonal); !(gonum.Implementation{}).Dsterf(n, t.Values, slices.Clone(t.Beside)) {
		return t, ErrNoGuess
	}
	return t, nil
}

// reducePencil reduces L⁻¹AL⁻*, where B = LL*.
func reducePencil(ctx context.Context, a, b Matrix) (t Tridiagonal, err error) {
	n := b.Rows
	for i := 0; i < n && ctx.Err() == nil; i++ {
		row := b.Row(i)
		for j := range i {
			row.Set(j, (row.At(j)-b.Row(j).Slice(0, j).Dot(row.Slice(0, j)))/b.At(j, j))
		}
		row.Set(i, complex(math.Sqrt(row.Re[i]-real(row.Slice(0, i).Dot(row.Slice(0, i)))), 0))
		row.Slice(i+1, n).Scale(0)
	}
	inverse, err := Inverse(ctx, b)
	adjoint := inverse.Adjoint()
	if err == nil {
		a, err = Multiply(ctx, a, adjoint)
	}
	if err == nil {
		a, err = Multiply(ctx, inverse, a)
	}
	if err == nil {
		t, err = NewTridiagonal(ctx, a, Matrix{})
	}
	if err == nil {
		t.Basis, err = Multiply(ctx, adjoint, t.Basis)
	}
	return t, err
}
