package poly

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

// Limits on an expansion, in bits: of any one polynomial, and of all of them.
const (
	maxExpandedBits = 1 << 32
	maxExpandedWork = 1 << 36
)

var errExpandedSize = fmt.Errorf("%w: it is past the limit of 512 MiB", ErrTooLarge)

// exactOf puts ascending terms over one denominator. The result may share their integers.
func exactOf(monomials []monomial) (*Exact, error) {
	terms := make([]Term, len(monomials))
	if !slices.ContainsFunc(monomials, func(t monomial) bool { return t.c.Im != nil || !t.c.Re.IsInt() }) {
		for i, t := range monomials {
			terms[i] = Term{t.power, t.c.Re.Num(), intZero}
		}
		return newExact(terms, intOne), nil
	}
	parts := make([]text.Scalar, 2*len(monomials))
	for i, t := range monomials {
		parts[2*i], parts[2*i+1] = text.ScalarOf(t.c.Re), text.ScalarOf(t.c.Im)
	}
	nums, den, err := text.Integers(context.Background(), parts)
	if err != nil {
		return nil, err
	}
	for i, t := range monomials {
		terms[i] = Term{t.power, nums[2*i], nums[2*i+1]}
	}
	return newExact(terms, den), nil
}

// An extent is a guess at the size of an expansion, made without expanding.
type extent struct {
	degree, terms     float64
	norm, denominator float64 // log₂ of the 1-norm, and of the common denominator
	complex           bool
	work              float64 // in the result of estimate: the bits of all that is formed
}

func (e extent) bits() float64 { return e.terms * (max(e.norm+e.denominator, 0) + 512) }

func (e extent) plus(f extent) extent {
	norm := max(e.norm, f.norm) + math.Log2(1+math.Exp2(-math.Abs(e.norm-f.norm)))
	degree := max(e.degree, f.degree)
	return extent{degree: degree, terms: min(e.terms+f.terms, degree+1), norm: norm, denominator: max(e.denominator, f.denominator), complex: e.complex || f.complex}
}

func (e extent) times(f extent) extent {
	degree := e.degree + f.degree
	return extent{degree: degree, terms: min(e.terms*f.terms, degree+1), norm: e.norm + f.norm, denominator: e.denominator + f.denominator, complex: e.complex || f.complex}
}

func (e extent) toThe(n int) extent {
	k, terms := float64(n), 1.0
	few, many := min(k, e.terms-1), max(k, e.terms-1)
	for j := 1.0; j <= few && terms <= k*e.degree; j++ { // the multisets of n terms
		terms *= (many + j) / j
	}
	return extent{degree: k * e.degree, terms: min(terms, k*e.degree+1), norm: k * e.norm, denominator: k * e.denominator, complex: e.complex}
}

func extentOfTerms(terms []monomial) extent {
	e := extent{terms: float64(len(terms))}
	var norm mp.Mag
	for _, t := range terms {
		e.degree, e.complex = float64(t.power), e.complex || !t.c.IsReal()
		for _, part := range [...]*big.Rat{t.c.Re, t.c.Im} {
			if part != nil {
				den := mp.MagInt(part.Denom())
				norm, e.denominator = norm.Add(mp.MagInt(part.Num()).Quo(den)), max(e.denominator, den.Log2())
			}
		}
	}
	if !norm.IsZero() {
		e.norm = norm.Log2()
	}
	return e
}

func extentOf(p *Exact) extent {
	var norm mp.Mag
	for _, t := range p.Terms() {
		norm = norm.Add(mp.MagInt(t.Re)).Add(mp.MagInt(t.Im))
	}
	return extent{degree: float64(p.Degree()), terms: float64(len(p.Terms())), norm: max(norm.Log2(), 0), complex: !p.IsReal()}
}

// estimate guesses the extent of g. Its work is infinite if some part is too large.
func (g graph) estimate() extent {
	work := 0.0
	form := func(e extent) extent {
		if work += e.bits(); !(e.bits() <= maxExpandedBits) {
			work = math.Inf(1)
		}
		return e
	}
	add := func(a, b extent) extent { return form(a.plus(b)) }
	e := fold(g, ring[extent]{
		terms: extentOfTerms,
		add:   add,
		sub:   add,
		mul:   func(a, b extent) extent { return form(a.times(b)) },
		pow:   func(a extent, n int) extent { return form(a.toThe(n)) },
	})
	e.work = work
	return e
}

// check refuses to form a polynomial of this extent.
func (e extent) check() error {
	switch {
	case e.bits() > maxExpandedBits:
		return errExpandedSize
	case e.complex:
		return byProducts.afford(2 * e.bits())
	}
	return byProducts.afford(e.bits())
}

// expand multiplies out an exact graph.
func (g graph) expand(ctx context.Context) (*Exact, error) {
	var failure error
	// step forms a polynomial, unless it is too large or an earlier step has failed.
	step := func(size extent, form func() (*Exact, error)) (p *Exact) {
		if failure = cmp.Or(failure, ctx.Err(), size.check()); failure == nil {
			p, failure = form()
		}
		return cmp.Or(p, &Exact{})
	}
	p := fold(g.balanced(), ring[*Exact]{
		terms: func(terms []monomial) *Exact { return step(extent{}, func() (*Exact, error) { return exactOf(terms) }) },
		add:   func(a, b *Exact) *Exact { return step(extent{}, func() (*Exact, error) { return a.Add(b), nil }) },
		sub:   func(a, b *Exact) *Exact { return step(extent{}, func() (*Exact, error) { return a.Sub(b), nil }) },
		mul: func(a, b *Exact) *Exact {
			return step(extentOf(a).times(extentOf(b)), func() (*Exact, error) { return a.Mul(b), nil })
		},
	})
	if failure != nil {
		return nil, failure
	}
	return p, nil
}

// Expand returns the coefficients of p, or an error if they would fill more
// than 512 MiB, or take more memory to form than the process may use. When ctx ends
// it returns at once, and the product under way is left to finish in the background.
func (p *Program) Expand(ctx context.Context) (*Exact, error) {
	size := p.graph.balanced().estimate()
	if size.work > maxExpandedWork {
		return nil, errExpandedSize
	}
	if err := bySums.afford(size.bits()); err != nil { // the estimate may be high, so each product is checked too
		return nil, err
	}
	return parallel.Abandonable(ctx, func() (*Exact, error) { return p.graph.expand(ctx) })
}
