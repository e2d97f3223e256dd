// Package hermitian encloses eigenvalues and eigenvectors of A - xB, for a Hermitian A
// and a positive definite B.
//
// The inertia of a sparse factorization proves how many eigenvalues lie in a window
// (window.go). Bisection, or for a dense problem the QR iteration, guesses them in
// families that stand apart from each other, and inverse iteration guesses a basis for
// each family (guide.go). Its exact residual proves that the family is there, and encloses
// the eigenvalues to second order. Corrections give more digits (family.go).
//
// All this is about the midpoints of the entries, scaled so that their parts are below 1.
// Norms are spectral norms.
package hermitian

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/weyl/weyl/eigen/internal/dense"
	"github.com/weyl/weyl/eigen/internal/exact"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/mp"
)

var (
	// ErrNotDefinite reports a problem that is not proved to be of this package's kind.
	ErrNotDefinite = errors.New("the problem is not known to be a Hermitian matrix, or a Hermitian pencil with a definite second matrix")
	// ErrUnresolved reports eigenvalues that a start in doubles does not lead to.
	ErrUnresolved = errors.New("a start in doubles does not resolve the eigenvalues")
)

// A Problem is a pencil that is proved Hermitian and definite.
type Problem struct {
	pencil   exact.Pencil
	order    int
	isReal   bool
	standard bool    // B is a multiple of I
	levels   []int64 // of the congruence that has brought the diagonal of B near 1, or nil
	least    float64 // positive, and at most the least eigenvalue of B
	bound    float64 // a power of 2, above the moduli of the eigenvalues
	// These bound the norms of what the entries may be off by, over least. That for B is at most 1/2.
	blurA, blurB mp.Mag
	maxBits      uint
	nested       bool // it is that of the Ritz values of a family, and has to part them

	sparse.Order
	doubles func() *sparse.Pencil
}

// New proves that p is a definite pencil. No eigenvector will be refined beyond maxBits.
func New(ctx context.Context, p *matrix.Polynomial, maxBits uint) (_ *Problem, err error) {
	if p.Degree() != 1 || !p.IsHermitian() {
		return nil, ErrNotDefinite
	}
	h := &Problem{order: p.Order, isReal: p.IsReal(), standard: p.Standard, maxBits: maxBits}
	sign := int64(-1)
	if !p.Standard {
		h.levels = make([]int64, p.Order)
		for i := range h.levels {
			e, found := p.Coefficients[1].At(i, i)
			if !found {
				return nil, ErrNotDefinite
			}
			h.levels[i], sign = -int64(e.Re.BitLen()/2), int64(e.Re.Sign())
		}
		p = p.Scaled(h.levels, h.levels)
	}
	h.pencil = exact.Pencil{A: exact.NewOperator(p.Order, p.Coefficients[0], -sign), B: exact.NewOperator(p.Order, p.Coefficients[1], sign)}
	if h.Order, err = sparse.Reorder(ctx, p.Order, p.Coefficients...); err != nil {
		return nil, err
	}
	h.doubles = sync.OnceValue(func() *sparse.Pencil { return h.round(h.pencil.A, h.pencil.B) })
	if h.least = h.leastOfB(ctx); h.least == 0 {
		return nil, errors.Join(ctx.Err(), ErrNotDefinite)
	}
	norm := func(o *exact.Operator, size func(matrix.Entry) mp.Mag) mp.Mag {
		return o.Entries.RowSum(size).Ldexp(o.Exp).Quo(mp.MagFloat64(h.least))
	}
	_, exp := norm(h.pencil.A, matrix.Entry.AbsUpper).Frexp()
	h.bound, h.blurA, h.blurB = math.Ldexp(1, int(exp)), norm(h.pencil.A, matrix.Entry.Radius), norm(h.pencil.B, matrix.Entry.Radius)
	if mp.MagPow2(-1).Less(h.blurB) {
		return nil, ErrNotDefinite
	}
	return h, nil
}

// leastOfB returns a positive β such that B - βI has no negative eigenvalue, or else 0.
func (p *Problem) leastOfB(ctx context.Context) float64 {
	if b := p.pencil.B; p.standard {
		return real(b.Near(b.Entries[0])) * (1 - 0x1p-50)
	}
	if !p.sparseFits() {
		return 0
	}
	factor := p.round(p.pencil.B, nil).NewFactor()
	for beta := 0.06; beta > 0x1p-52 && ctx.Err() == nil; beta /= 8 {
		if factor.At(ctx, beta); factor.Count == 0 {
			if negative, ok := factor.Inertia(ctx, beta); ok && negative == 0 {
				return beta
			}
		}
	}
	return 0
}

// round returns a - xb in doubles. A nil b is I.
func (p *Problem) round(a, b *exact.Operator) *sparse.Pencil {
	var entries []sparse.Entry
	index := make(map[[2]int]int, p.order)
	for i := range p.order {
		entries, index[[2]int{i, i}] = append(entries, sparse.Entry{Row: i, Column: i, B: 1}), i
	}
	for k := 0; b != nil && k < len(b.Entries); k++ {
		switch e := b.Entries[k]; {
		case e.Column == e.Row:
			entries[e.Row].B = b.Near(e)
		case e.Column < e.Row:
			index[[2]int{e.Row, e.Column}] = len(entries)
			entries = append(entries, sparse.Entry{Row: e.Row, Column: e.Column, B: b.Near(e)})
		}
	}
	for _, e := range a.Entries {
		if k, found := index[[2]int{e.Row, e.Column}]; found {
			entries[k].A = a.Near(e)
		} else if e.Column < e.Row {
			entries = append(entries, sparse.Entry{Row: e.Row, Column: e.Column, A: a.Near(e)})
		}
	}
	return sparse.NewPencil(entries, p.Position)
}

// blur bounds how far the k-th true eigenvalue is from the k-th of the midpoints, if that has the given modulus.
//
// The Rayleigh quotient q of any vector changes by at most (blurA + |q|·blurB)/(1 - blurB), so that
// it stays between two increasing functions of q. By Courant and Fischer, so does each eigenvalue.
func (p *Problem) blur(modulus mp.Mag) mp.Mag {
	return p.blurA.Add(modulus.Mul(p.blurB)).Quo(mp.MagPow2(0).SubLower(p.blurB))
}

// unscale returns a ball around the true eigenvalues for those of the scaled midpoints in z.
func (p *Problem) unscale(z mp.Complex) mp.Complex {
	return z.Widen(p.blur(z.AbsUpper())).Ldexp(int(p.pencil.Exp()))
}

const (
	// maxDense is the greatest order that is made tridiagonal, and maxFill the most entries of a sparse factor.
	maxDense = 1 << 13
	maxFill  = 1 << 26
)

func (p *Problem) complexity() float64 {
	if p.isReal {
		return 1
	}
	return 4
}

func (p *Problem) sparseFits() bool { return p.Fill*p.complexity() <= maxFill }

// sparseCost estimates in nanoseconds how long so many eigenvalues take by sparse factorizations.
func (p *Problem) sparseCost(count int) float64 {
	if !p.sparseFits() {
		return math.Inf(1)
	}
	n := float64(p.order)
	return float64(count+2) * p.complexity() * (4*p.Work*math.Sqrt(p.complexity()) + 150*p.Fill + 400*n)
}

// denseCost estimates how long all of them take by a tridiagonal form.
func (p *Problem) denseCost() float64 {
	n := float64(p.order)
	if n > maxDense {
		return math.Inf(1)
	}
	return p.complexity() * n * n * (n/2 + 200)
}

// Cost estimates in nanoseconds how long all the eigenvalues take, to so many bits. It is infinite past the limits.
func (p *Problem) Cost(bits float64) float64 {
	n, steps := float64(p.order), max(0, bits-64)/40
	return min(p.sparseCost(p.order), p.denseCost())*(1+steps/2) + n*n*steps*bits/4
}

// densely returns a guide that works on a tridiagonal form, and its eigenvalues.
func (p *Problem) densely(ctx context.Context) (*guide, []float64, error) {
	if err := machine.Afford("the tridiagonal form", 24*p.complexity()*float64(p.order)*float64(p.order)); err != nil {
		return nil, nil, err
	}
	factor, b := 1.0, dense.Matrix{}
	if p.standard {
		factor = 1 / real(p.pencil.B.Near(p.pencil.B.Entries[0]))
	} else {
		b = p.pencil.B.Dense(1, p.isReal)
	}
	t, err := dense.NewTridiagonal(ctx, p.pencil.A.Dense(factor, p.isReal), b)
	if err != nil {
		return nil, nil, errors.Join(err, ErrUnresolved)
	}
	var entries []sparse.Entry
	position := make([]int32, p.order)
	for i, d := range t.Diagonal {
		entries, position[i] = append(entries, sparse.Entry{Row: i, Column: i, A: complex(d, 0), B: 1}), int32(i)
		if t.Basis.Row(i).Scale(math.Sqrt(factor)); i > 0 {
			entries = append(entries, sparse.Entry{Row: i, Column: i - 1, A: complex(t.Beside[i-1], 0)})
		}
	}
	return &guide{sparse.NewPencil(entries, position), p.order, true, &t.Basis, sync.OnceValue(t.Basis.Adjoint)}, t.Values, nil
}
