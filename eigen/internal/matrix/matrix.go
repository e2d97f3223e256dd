// Package matrix holds exact square matrices and matrix polynomials over Q(i),
// and reads them from Matrix Market files and tables.
package matrix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// MaxOrder is the greatest number of rows.
const MaxOrder = 1 << 20

// An Entry is a Gaussian integer and its place, counted from 0. Its parts are
// never nil, may be shared, and must not be modified.
type Entry struct {
	Row, Column int
	Re, Im      *big.Int
	Blur        *Blur // nil if the entry is exact
}

// Entries are the non-zero entries of a matrix, in order of row and then column.
type Entries []Entry

// A Matrix is Entries/Denominator, with a positive denominator. It is immutable.
type Matrix struct {
	Order       int
	Entries     Entries
	Denominator *big.Int
	// Constants stand where there is no entry, and Digits, if positive, are all that is known of each number: see [Matrix.At].
	Constants []Constant
	Digits    int
}

// New makes a matrix. It sorts the entries, adds those in one place and drops the
// zeros, within the slice.
func New(order int, entries []Entry, denominator *big.Int) *Matrix {
	slices.SortFunc(entries, byPlace)
	sums := entries[:0]
	for _, e := range entries {
		if last := len(sums) - 1; last >= 0 && byPlace(sums[last], e) == 0 {
			e.Re, e.Im, sums = new(big.Int).Add(sums[last].Re, e.Re), new(big.Int).Add(sums[last].Im, e.Im), sums[:last]
		}
		if e.Re.Sign() != 0 || e.Im.Sign() != 0 || e.Blur != nil {
			sums = append(sums, e)
		}
	}
	return &Matrix{Order: order, Entries: sums, Denominator: denominator}
}

func byPlace(a, b Entry) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) }

// CheckShape returns an error unless a matrix of this shape has eigenvalues and is within the limit.
func CheckShape(rows, columns int) error {
	switch {
	case rows != columns:
		return fmt.Errorf("the matrix is %d by %d, not square", rows, columns)
	case rows < 1:
		return errors.New("the matrix is empty")
	case rows > MaxOrder:
		return fmt.Errorf("order %d is past the limit of %d", rows, MaxOrder)
	}
	return nil
}

// A Builder collects rational entries. The zero value is ready to use.
type Builder struct {
	entries   []Entry
	parts     []text.Scalar // two for each entry
	constants []Constant
}

// Add records an entry.
func (b *Builder) Add(row, column int, re, im text.Scalar) {
	if !re.IsZero() || !im.IsZero() {
		b.entries, b.parts = append(b.entries, Entry{Row: row, Column: column}), append(b.parts, re, im)
	}
}

// Grow makes room for n more entries.
func (b *Builder) Grow(n int) {
	b.entries, b.parts = slices.Grow(b.entries, n), slices.Grow(b.parts, 2*n)
}

// Matrix puts the entries over one denominator, adds those in one place and drops the zeros.
func (b *Builder) Matrix(ctx context.Context, order int) (*Matrix, error) {
	numerators, denominator, err := text.Integers(ctx, b.parts)
	if err != nil {
		return nil, err
	}
	for i := range b.entries {
		b.entries[i].Re, b.entries[i].Im = numerators[2*i], numerators[2*i+1]
	}
	m := New(order, b.entries, denominator)
	m.Constants = b.constants
	return m, nil
}

// AbsUpper bounds the modulus of e.
func (e Entry) AbsUpper() mp.Mag {
	if e.Im.Sign() == 0 {
		return mp.MagInt(e.Re)
	}
	return mp.MagInt(e.Re).Hypot(mp.MagInt(e.Im))
}

// IsReal reports whether every entry is real.
func (s Entries) IsReal() bool {
	return !slices.ContainsFunc(s, func(e Entry) bool { return e.Im.Sign() != 0 || e.Blur != nil && !e.Blur.IsReal })
}

// IsHermitian reports whether the matrix is known to equal its conjugate transpose.
// The mirror images of the entries of a column stand in order in a row.
func (s Entries) IsHermitian() bool {
	if len(s) == 0 {
		return true
	}
	next := make([]int, s[len(s)-1].Row+1)
	for k, e := range slices.Backward(s) {
		next[e.Row] = k
	}
	return !slices.ContainsFunc(s, func(e Entry) bool {
		if e.Column >= len(next) || next[e.Column] == len(s) {
			return true
		}
		mirror := s[next[e.Column]]
		next[e.Column]++
		return mirror.Row != e.Column || mirror.Column != e.Row || !e.Blur.mirrors(mirror.Blur) ||
			e.Re.Cmp(mirror.Re) != 0 || e.Im.CmpAbs(mirror.Im) != 0 || e.Im.Sign() != -mirror.Im.Sign()
	})
}

// At returns the entry in a place, and false if it is 0.
func (s Entries) At(row, column int) (Entry, bool) {
	i, found := slices.BinarySearchFunc(s, Entry{Row: row, Column: column}, byPlace)
	if !found {
		return Entry{}, false
	}
	return s[i], true
}

// Bits returns the length of the longest part of an entry.
func (s Entries) Bits() int {
	n := 0
	for _, e := range s {
		n = max(n, e.Re.BitLen(), e.Im.BitLen())
	}
	return n
}

// RowSum returns the greatest sum of the sizes in a row, which bounds the norm of a Hermitian matrix.
func (s Entries) RowSum(size func(Entry) mp.Mag) (greatest mp.Mag) {
	var sum mp.Mag
	for k, e := range s {
		if sum = sum.Add(size(e)); k+1 == len(s) || s[k+1].Row != e.Row {
			greatest, sum = greatest.Max(sum), mp.Mag{}
		}
	}
	return greatest
}

// times returns the entries multiplied by a non-zero integer.
func (s Entries) times(factor *big.Int) Entries {
	if bigint.IsOne(factor) {
		return s
	}
	product := slices.Clone(s)
	for i, e := range product {
		if e.Re.Sign() != 0 {
			product[i].Re = new(big.Int).Mul(e.Re, factor)
		}
		if e.Im.Sign() != 0 {
			product[i].Im = new(big.Int).Mul(e.Im, factor)
		}
		product[i].Blur = e.Blur.times(mp.MagInt(factor))
	}
	return product
}
