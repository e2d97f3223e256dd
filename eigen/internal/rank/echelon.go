// Package rank proves, modulo primes, that eigenvalues of an integer matrix are exactly
// equal: by a kernel for a rational one, and by a minimal polynomial for the others.
package rank

import (
	"context"
	"math/bits"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/num/modular"
)

// A row is the rest of one whose first entry is 1.
type row struct {
	columns []int32
	values  []uint64
}

// An echelon is a sparse matrix in row echelon form, modulo a prime.
type echelon struct {
	*modular.Field
	rows []*row // by their first column
	free []int  // the columns that no row starts in
	work float64
}

// eliminate reduces the rows in their order. It returns nil past a number of products.
func eliminate(ctx context.Context, f *modular.Field, rows []matrix.Entries, most float64) *echelon {
	n := len(rows)
	e := &echelon{Field: f, rows: make([]*row, n)}
	values, touched := make([]uint64, n), make([]uint64, n/64+1)
	for _, entries := range rows {
		for _, x := range entries {
			values[x.Column] = f.FromGaussian(x.Re, x.Im)
			touched[x.Column/64] |= 1 << (x.Column % 64)
		}
		e.reduce(values, touched)
		if e.work += float64(len(touched) + 20*len(entries)); e.work > most || ctx.Err() != nil {
			return nil
		}
	}
	for j, r := range e.rows {
		if r == nil {
			e.free = append(e.free, j)
		}
	}
	return e
}

// reduce clears a row from the left as far as it can, and keeps what is left. It leaves its arguments 0.
func (e *echelon) reduce(values, touched []uint64) {
	var rest *row
	var inverse uint64
	field := *e.Field
	for word := range touched {
		for touched[word] != 0 {
			j := 64*word + bits.TrailingZeros64(touched[word])
			value := values[j]
			values[j], touched[word] = 0, touched[word]&(touched[word]-1)
			switch pivot := e.rows[j]; {
			case value == 0:
			case rest != nil:
				rest.columns, rest.values = append(rest.columns, int32(j)), append(rest.values, field.Mul(value, inverse))
			case pivot == nil:
				rest, inverse = new(row), e.Inv(value)
				e.rows[j] = rest
			default:
				for t, k := range pivot.columns {
					if values[k] == 0 {
						touched[k>>6] |= 1 << (k & 63)
					}
					values[k] = field.Sub(values[k], field.Mul(value, pivot.values[t]))
				}
				e.work += float64(len(pivot.columns))
			}
		}
	}
}

// solve returns the vector of the kernel that has 1 in one free column and 0 in the others.
func (e *echelon) solve(free int) []uint64 {
	x := make([]uint64, len(e.rows))
	x[free] = e.One
	for j := free - 1; j >= 0; j-- {
		if r := e.rows[j]; r != nil {
			for t, k := range r.columns {
				if x[k] != 0 {
					x[j] = e.Sub(x[j], e.Mul(r.values[t], x[k]))
				}
			}
		}
	}
	return x
}
