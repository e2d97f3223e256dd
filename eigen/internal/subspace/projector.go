package subspace

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A Projector finds invariant subspaces of a pencil from its determinant, whatever their Jordan structure.
// It takes n³ operations on balls, at a precision that grows with n.
//
// It works on a matrix C with the same subspaces: -A/B if B is a multiple of I, and otherwise (A + cB)⁻¹B,
// whose eigenvalues are 1/(c - λ), and 0 for the infinite λ.
type Projector struct {
	Prec           uint
	rows           [][]term     // of C
	shift          *mp.Complex  // c
	characteristic []mp.Complex // of C, times a constant
	krylov         [][][]mp.Complex
}

type term struct {
	column int
	value  mp.Complex
}

func ball(e matrix.Entry) mp.Complex { return mp.FromInt(e.Re, e.Im).Widen(e.Radius()) }

// NewProjector prepares for a pencil A + xB with the given determinant.
func NewProjector(ctx context.Context, p *matrix.Polynomial, det *poly.Inexact, prec uint) (*Projector, error) {
	n := p.Order
	r := &Projector{Prec: prec, rows: make([][]term, n), characteristic: det.Coefficients(prec)}
	if p.Standard {
		for _, e := range p.Coefficients[0] {
			r.rows[e.Row] = append(r.rows[e.Row], term{e.Column, ball(e).Quo(mp.FromInt(p.Denominator, nil), prec)})
		}
		return r, nil
	}
	// The shift is of the size of the eigenvalues, and differs from one precision to the next.
	odd := big.NewRat(1<<20+int64(prec)*648055%(1<<20)|1, 1<<20)
	c := mp.Gaussian{Re: odd}.Ball(64).Ldexp(p.Coefficients[0].Bits() - p.Coefficients[1].Bits())
	reversed := det.Shift(c.Gaussian()).Dilate(mp.GaussianInt64(-1, 0)).Coefficients(prec)
	slices.Reverse(reversed)
	r.shift, r.characteristic = &c, append(zeros(n+1-len(reversed)), reversed...)
	augmented := make([][]mp.Complex, n)
	for i := range augmented {
		augmented[i] = zeros(2 * n)
	}
	for _, e := range p.Coefficients[0] {
		augmented[e.Row][e.Column] = ball(e)
	}
	for _, e := range p.Coefficients[1] {
		row := augmented[e.Row]
		row[e.Column], row[n+e.Column] = row[e.Column].Add(c.Mul(ball(e), prec), prec), ball(e)
	}
	widest, err := Normalize(ctx, augmented, n, prec) // (S, B) becomes (I, S⁻¹B)
	for i, row := range augmented {
		for j, z := range row[n:] {
			if widest.IsInf() { // S may be singular
				z = z.Widen(widest)
			}
			r.rows[i] = append(r.rows[i], term{j, z})
		}
	}
	return r, err
}

func zeros(n int) []mp.Complex { return slices.Repeat([]mp.Complex{mp.FromInt64(0)}, n) }

// Span returns balls around as many vectors as there are eigenvalues in the list, in their invariant subspace.
// The list has each with its full multiplicity. The vectors are likely to be independent.
//
// Let the characteristic polynomial of C be fq, where f has the listed roots. By Cayley and
// Hamilton, f(C)q(C)v = 0 for any v, and the kernel of f(C) is the invariant subspace.
func (r *Projector) Span(ctx context.Context, eigenvalues []mp.Complex) ([][]mp.Complex, error) {
	q := slices.Clone(r.characteristic)
	for _, root := range eigenvalues {
		if r.shift != nil {
			root = r.shift.Sub(root, r.Prec).Inv(r.Prec)
		}
		for k := len(q) - 2; k > 0; k-- {
			q[k] = q[k].Add(q[k+1].Mul(root, r.Prec), r.Prec)
		}
		q = q[1:]
	}
	span := make([][]mp.Complex, len(eigenvalues))
	r.krylov = append(r.krylov, make([][][]mp.Complex, max(0, len(span)-len(r.krylov)))...)
	return span, parallel.Each(ctx, len(span), func(t int) error {
		span[t] = zeros(len(r.rows))
		for k := 0; k < len(q) && ctx.Err() == nil; k++ {
			for i, z := range r.power(t, k) {
				span[t][i] = span[t][i].Add(z.Mul(q[k], r.Prec), r.Prec)
			}
		}
		return ctx.Err()
	})
}

// power returns C^k times the t-th of some random vectors, once the power before has been asked for.
func (r *Projector) power(t, k int) []mp.Complex {
	if k < len(r.krylov[t]) {
		return r.krylov[t][k]
	}
	next, random := zeros(len(r.rows)), rand.NewPCG(uint64(t), uint64(r.Prec))
	for i, row := range r.rows {
		if k == 0 {
			next[i], row = mp.FromInt64(int64(random.Uint64())>>40), nil
		}
		for _, e := range row {
			next[i] = next[i].Add(e.value.Mul(r.krylov[t][k-1][e.column], r.Prec), r.Prec)
		}
	}
	r.krylov[t] = append(r.krylov[t], next)
	return next
}
