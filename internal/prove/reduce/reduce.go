// Package reduce takes a polynomial apart by exact steps, before any root is sought.
//
// [Quickly] takes the steps that cost next to nothing, whatever the form of the input.
// [Piece.Factors] writes a piece out and decomposes it, which at a high degree costs more
// than finding the roots: the plan says when that is worth while.
package reduce

import (
	"context"
	"slices"

	"github.com/weyl/weyl/poly"
)

// A Piece is a factor of positive degree.
type Piece struct {
	Poly         poly.Oracle
	Multiplicity int
	// Simple tells that Poly is square-free. If it is an *Exact, it is x or is not 0 at 0.
	Simple bool
}

// A Product is a polynomial, up to a constant, as the product of the powers of its pieces.
type Product struct {
	Pieces []Piece
	// Coprime tells that no two pieces have a common root.
	Coprime bool
}

var variable = poly.FromInt64s(0, 1)

// IsZeroRoot reports whether the piece is x.
func (p Piece) IsZeroRoot() bool { return p.Poly == poly.Oracle(variable) }

// Degrees returns the sum of the degrees of the pieces, which bounds the number of distinct roots.
func (r Product) Degrees() (sum int) {
	for _, piece := range r.Pieces {
		sum += piece.Poly.Degree()
	}
	return sum
}

// Quickly splits off the root 0 of coefficients, the factors that a program is written
// with, and the common factor of the far-apart blocks of a sparse polynomial.
func Quickly(ctx context.Context, p poly.Oracle) (Product, error) {
	written := []Piece{{Poly: p, Multiplicity: 1}}
	if program, ok := p.(*poly.Program); ok {
		written = writtenFactors(program)
	}
	var r Product
	zeros := 0
	for _, piece := range written {
		exact, ok := piece.Poly.(*poly.Exact)
		if !ok {
			r.add(piece)
			continue
		}
		zeros += exact.Terms()[0].Power * piece.Multiplicity
		parts, err := splitLacunary(ctx, withoutZeros(exact))
		if err != nil {
			return r, err
		}
		for _, part := range parts {
			r.add(Piece{Poly: part, Multiplicity: piece.Multiplicity})
		}
	}
	_, isExact := p.(*poly.Exact)
	r.Coprime = len(r.Pieces) == 0 || len(r.Pieces) == 1 && (isExact || zeros == 0)
	r.add(Piece{variable, zeros, true})
	return r, nil
}

// add leaves out a piece that has no roots.
func (r *Product) add(piece Piece) {
	if piece.Multiplicity > 0 && piece.Poly.Degree() > 0 {
		r.Pieces = append(r.Pieces, piece)
	}
}

func withoutZeros(p *poly.Exact) *poly.Exact {
	if p.Terms()[0].Power == 0 {
		return p
	}
	return lowered(p.Terms())
}

// Factors returns the piece as a product of simple, coprime pieces with coefficients, of
// which each is real or has no real root. The piece must be a poly.Expander. Past a limit
// on size, the error wraps poly.ErrTooLarge.
func (p Piece) Factors(ctx context.Context) (Product, error) {
	expander, _ := p.Poly.(poly.Expander)
	exact, err := expander.Expand(ctx)
	if err != nil {
		return Product{}, err
	}
	factors, err := withoutZeros(exact).SquareFree(ctx)
	r := Product{Coprime: true}
	for k := 0; k < len(factors) && err == nil; k++ {
		var parts []*poly.Exact
		parts, err = splitReal(ctx, factors[k].Poly)
		for _, part := range parts {
			r.add(Piece{part, p.Multiplicity * factors[k].Multiplicity, true})
		}
	}
	r.add(Piece{variable, p.Multiplicity * exact.Terms()[0].Power, true})
	return r, err
}

// splitReal returns the greatest real factor of a square-free f, and the rest.
//
// A real root of f is one of its conjugate. The gcd of the two is its own conjugate, up
// to a constant, and so real once it is monic.
func splitReal(ctx context.Context, f *poly.Exact) ([]*poly.Exact, error) {
	if f.IsReal() {
		return []*poly.Exact{f}, nil
	}
	core, _, stride := f.Compress()
	g, err := poly.GCD(ctx, core, core.Conj())
	if err != nil || g.Degree() == 0 {
		return []*poly.Exact{f}, err
	}
	g = g.Scale(g.Coefficient(g.Degree()).Conj()).Primitive()
	rest, _, err := core.QuoRem(ctx, g)
	if err != nil {
		return nil, err
	}
	return []*poly.Exact{spread(g, stride), spread(rest.Primitive(), stride)}, nil
}

// spread returns a multiple of q(x^stride).
func spread(q *poly.Exact, stride int) *poly.Exact {
	terms := slices.Clone(q.Terms())
	for i := range terms {
		terms[i].Power *= stride
	}
	return poly.FromTerms(terms, nil)
}

// Core returns the polynomial q with Poly = q(x^stride), for the greatest stride that is seen.
func (p Piece) Core() (q poly.Oracle, stride int) {
	if exact, ok := p.Poly.(*poly.Exact); ok && !p.IsZeroRoot() {
		q, _, stride := exact.Compress()
		return q, stride
	}
	return p.Poly, 1
}
