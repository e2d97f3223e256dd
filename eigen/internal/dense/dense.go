// Package dense multiplies and inverts real and complex matrices of doubles, and
// guesses their eigenvectors with LAPACK.
//
// The product has its own kernels, for AVX-512, for AVX2 and in portable Go,
// because gonum's is many times slower and has no complex form in split parts.
package dense

import (
	"math"
	"slices"
)

// A Matrix is real or complex, and stored by rows.
type Matrix struct {
	Rows, Columns int
	stride        int
	data          Vector
}

// New returns a matrix of zeros.
func New(rows, columns int, isReal bool) Matrix {
	return Matrix{rows, columns, columns, NewVector(rows*columns, isReal)}
}

// IsReal reports whether a has no imaginary part.
func (a Matrix) IsReal() bool { return a.data.IsReal() }

// At returns an entry.
func (a Matrix) At(i, j int) complex128 { return a.data.At(i*a.stride + j) }

// Set sets an entry, or its real part if a is real.
func (a Matrix) Set(i, j int, z complex128) { a.data.Set(i*a.stride+j, z) }

// Row returns row i, which shares memory with a.
func (a Matrix) Row(i int) Vector { return a.data.Slice(i*a.stride, i*a.stride+a.Columns) }

// Slice returns the columns from lo up to hi, which share memory with a.
func (a Matrix) Slice(lo, hi int) Matrix {
	return Matrix{a.Rows, hi - lo, a.stride, a.data.Slice(lo, len(a.data.Re))}
}

// Below returns the rows from first on, which share memory with a.
func (a Matrix) Below(first int) Matrix {
	return Matrix{a.Rows - first, a.Columns, a.stride, a.data.Slice(first*a.stride, len(a.data.Re))}
}

// Clone returns a copy of a.
func (a Matrix) Clone() Matrix { return Matrix{a.Rows, a.Columns, a.stride, a.data.Clone()} }

// Column returns a copy of column j.
func (a Matrix) Column(j int) Vector {
	x := NewVector(a.Rows, a.IsReal())
	for i := range x.Re {
		x.Re[i] = a.data.Re[i*a.stride+j]
	}
	for i := range x.Im {
		x.Im[i] = a.data.Im[i*a.stride+j]
	}
	return x
}

// FromRows returns the matrix with these rows, of which there is at least one.
func FromRows(rows []Vector) Matrix {
	a := New(len(rows), len(rows[0].Re), allReal(rows))
	for i, x := range rows {
		copy(a.Row(i).Re, x.Re)
		copy(a.Row(i).Im, x.Im)
	}
	return a
}

// FromColumns returns the matrix with these columns, of which there is at least one.
func FromColumns(columns []Vector) Matrix {
	a := New(len(columns[0].Re), len(columns), allReal(columns))
	for j, x := range columns {
		for i, v := range x.Re {
			a.data.Re[i*a.stride+j] = v
		}
		for i, v := range x.Im {
			a.data.Im[i*a.stride+j] = v
		}
	}
	return a
}

func allReal(xs []Vector) bool {
	return !slices.ContainsFunc(xs, func(x Vector) bool { return !x.IsReal() })
}

// Adjoint returns the conjugate transpose.
func (a Matrix) Adjoint() Matrix {
	columns := make([]Vector, a.Rows)
	for i := range columns {
		columns[i] = a.Row(i).Conj()
	}
	return FromColumns(columns)
}

// Size returns |Re z| + |Im z|, which is between |z| and √2·|z|, up to rounding.
func Size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
