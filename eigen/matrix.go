package eigen

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/mp"
)

// MaxOrder is the greatest order of a matrix, and the greatest product of the
// order and the degree of a matrix polynomial.
const MaxOrder = matrix.MaxOrder

// A Matrix is a square matrix of exact complex rationals, or if it was read, of constants
// such as sqrt(2) or of measurements too. It stores only the entries that are not 0.
// It is immutable, and shares nothing with the
// arguments that it was made from.
type Matrix struct{ m *matrix.Matrix }

// An Entry is a number and its place in a matrix, counted from 0.
type Entry struct {
	Row, Column int
	Value       mp.Gaussian
}

var errNoMatrix = errors.New("no matrix")

// Order returns the number of rows.
func (m *Matrix) Order() int {
	if m == nil || m.m == nil {
		return 0
	}
	return m.m.Order
}

// FromMatrix returns exactly the numbers of a. A banded a is read in time
// proportional to its band. A NaN or an infinity is an error.
func FromMatrix(a mat.Matrix) (*Matrix, error) {
	if a == nil {
		return nil, errNoMatrix
	}
	rows, columns := a.Dims()
	below, above := rows, columns
	if banded, ok := a.(mat.Banded); ok {
		below, above = banded.Bandwidth()
	}
	return fromFloats(rows, columns, below, above, func(i, j int) complex128 { return complex(a.At(i, j), 0) })
}

// FromCMatrix returns exactly the numbers of a. A NaN or an infinity is an error.
func FromCMatrix(a mat.CMatrix) (*Matrix, error) {
	if a == nil {
		return nil, errNoMatrix
	}
	rows, columns := a.Dims()
	return fromFloats(rows, columns, rows, columns, a.At)
}

func fromFloats(rows, columns, below, above int, at func(i, j int) complex128) (*Matrix, error) {
	if err := matrix.CheckShape(rows, columns); err != nil {
		return nil, err
	}
	var b matrix.Builder
	for i := range rows {
		for j := max(0, i-below); j < min(columns, i+above+1); j++ {
			z := at(i, j)
			if cmplx.IsNaN(z) || cmplx.IsInf(z) {
				return nil, fmt.Errorf("entry (%d, %d) is not a finite number", i, j)
			}
			b.Add(i, j, double(real(z)), double(imag(z)))
		}
	}
	return build(&b, rows)
}

// double writes a finite x as an odd number times a power of 2.
func double(x float64) text.Scalar {
	if x == 0 {
		return text.Scalar{}
	}
	fraction, e := math.Frexp(x)
	m := int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(m))
	return text.Scalar{Num: big.NewInt(m >> zeros), Two: int32(e - 53 + zeros)}
}

// FromInt64s returns the matrix with these rows.
func FromInt64s(rows [][]int64) (*Matrix, error) {
	return fromRows(rows, func(n int64) (re, im text.Scalar) { return text.Scalar{Num: big.NewInt(n)}, im })
}

// FromRats returns the matrix with these rows. A nil is 0.
func FromRats(rows [][]*big.Rat) (*Matrix, error) {
	return fromRows(rows, func(x *big.Rat) (re, im text.Scalar) { return scalar(x), im })
}

// FromGaussians returns the matrix with these rows.
func FromGaussians(rows [][]mp.Gaussian) (*Matrix, error) {
	return fromRows(rows, func(g mp.Gaussian) (re, im text.Scalar) { return scalar(g.Re), scalar(g.Im) })
}

func fromRows[T int64 | *big.Rat | mp.Gaussian](rows [][]T, parts func(T) (re, im text.Scalar)) (*Matrix, error) {
	var b matrix.Builder
	for i, row := range rows {
		if len(row) != len(rows) {
			return nil, fmt.Errorf("the matrix is not square: it has %d rows, and row %d has length %d", len(rows), i, len(row))
		}
		for j, x := range row {
			re, im := parts(x)
			b.Add(i, j, re, im)
		}
	}
	return build(&b, len(rows))
}

// FromEntries returns the matrix of the given order that has these entries, and
// 0 elsewhere. Two entries in one place are an error.
func FromEntries(order int, entries []Entry) (*Matrix, error) {
	var b matrix.Builder
	seen := make(map[[2]int]bool, len(entries))
	for _, e := range entries {
		switch place := [2]int{e.Row, e.Column}; {
		case min(e.Row, e.Column) < 0 || max(e.Row, e.Column) >= order:
			return nil, fmt.Errorf("entry (%d, %d) is outside a matrix of order %d", e.Row, e.Column, order)
		case seen[place]:
			return nil, fmt.Errorf("entry (%d, %d) is given twice", e.Row, e.Column)
		default:
			seen[place] = true
		}
		b.Add(e.Row, e.Column, scalar(e.Value.Re), scalar(e.Value.Im))
	}
	return build(&b, order)
}

// scalar copies x.
func scalar(x *big.Rat) (s text.Scalar) {
	if x != nil {
		if s.Num = new(big.Int).Set(x.Num()); !x.IsInt() {
			s.Den = x.Denom()
		}
	}
	return s
}

func build(b *matrix.Builder, order int) (*Matrix, error) {
	if err := matrix.CheckShape(order, order); err != nil {
		return nil, err
	}
	return wrap(b.Matrix(context.Background(), order))
}

func wrap(m *matrix.Matrix, err error) (*Matrix, error) {
	if err != nil {
		return nil, err
	}
	return &Matrix{m}, nil
}

// Read reads a Matrix Market file, NumPy's .npy, or rows of numbers as a spreadsheet,
// NumPy, MATLAB, R or PARI writes them, compressed by gzip or not. Entries are exact
// as written: 0.1 is 1/10. An error in the text tells its line and column, after the
// name if that is not empty.
func Read(ctx context.Context, name string, r io.Reader) (*Matrix, error) {
	return ReadWith(ctx, name, r, ReadOptions{})
}

// ReadOptions change how [ReadWith] reads. The zero value reads as [Read] does.
type ReadOptions struct {
	// Float64 makes each decimal stand for the nearest double.
	Float64 bool
	// Digits, if positive, are all that is trusted of each entry a: it stands for any number within |a|·10^-Digits.
	// Zeros stay exact, real entries real, and a Hermitian matrix Hermitian.
	Digits int
	// Note, unless it is nil, is told the reading that was taken wherever another is likely.
	Note func(string)
}

// ReadWith is [Read] with options.
func ReadWith(ctx context.Context, name string, r io.Reader, o ReadOptions) (*Matrix, error) {
	source, err := text.Read(name, r)
	if err != nil {
		return nil, err
	}
	source.Float64 = o.Float64
	m, err := wrap(matrix.Read(ctx, source))
	if err != nil {
		return nil, err
	}
	m.m.Digits = max(o.Digits, 0)
	if o.Note == nil {
		return m, nil
	}
	for _, note := range source.Notes {
		o.Note(note)
	}
	if o.Digits > 0 && m.Order() > 1 {
		// A constant that has no value here is reported when the matrix is solved.
		if at, err := m.m.At(ctx, 64); err == nil && at.Entries.IsHermitian() {
			o.Note("the matrix is symmetric or Hermitian, and its errors are taken to be so too")
		}
	}
	return m, nil
}

// A Problem is a [*Matrix] or a [Polynomial].
type Problem interface {
	// at returns the problem with its constants at a precision.
	at(ctx context.Context, prec uint) (*matrix.Polynomial, error)
	// matrices returns those that it was made from.
	matrices() Polynomial
}

func (m *Matrix) at(ctx context.Context, prec uint) (*matrix.Polynomial, error) {
	if m.Order() == 0 {
		return nil, errNoMatrix
	}
	a, err := m.m.At(ctx, prec)
	if err != nil {
		return nil, err
	}
	return matrix.Characteristic(a), nil
}

func (m *Matrix) matrices() Polynomial { return Polynomial{m} }

// A Polynomial is the matrix polynomial M(x) = A₀ + xA₁ + x²A₂ + …, constant term
// first. Its eigenvalues are the roots of det M(x). If the last coefficient is
// singular they are fewer than order times degree: infinite ones are not reported.
type Polynomial []*Matrix

// Pencil returns a - x·b, whose eigenvalues are those of av = λbv.
func Pencil(a, b *Matrix) Polynomial {
	if b.Order() > 0 {
		b = &Matrix{b.m.Negated()}
	}
	return Polynomial{a, b}
}

func (p Polynomial) matrices() Polynomial { return p }

// inexactness tells whether there are constants, and the most digits that the entries are limited to, or 0.
func (p Polynomial) inexactness() (hasConstants bool, digits int) {
	for _, m := range p {
		if m.Order() > 0 {
			hasConstants, digits = hasConstants || len(m.m.Constants) > 0, max(digits, m.m.Digits)
		}
	}
	return hasConstants, digits
}

func (p Polynomial) at(ctx context.Context, prec uint) (_ *matrix.Polynomial, err error) {
	if len(p) == 0 {
		return nil, errNoMatrix
	}
	coefficients := make([]*matrix.Matrix, len(p))
	for k, m := range p {
		if m.Order() == 0 {
			return nil, fmt.Errorf("%w for x^%d", errNoMatrix, k)
		}
		if coefficients[k], err = m.m.At(ctx, prec); err != nil {
			return nil, err
		}
	}
	return matrix.NewPolynomial(coefficients)
}
