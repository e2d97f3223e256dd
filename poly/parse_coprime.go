package poly

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/modular"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

var (
	errHugeFraction = errors.New("the numerator and the denominator may have a common factor, and are too large to reduce: give the reduced numerator")
	errBallFraction = errors.New("with irrational constants, a common factor of the numerator and the denominator can be neither removed nor ruled out: give the reduced numerator")
)

// withoutFactor divides p by its monic gcd with q^exponent, for p and q that are each
// an *Exact or a *Program. It returns p itself if the gcd is 1, and q expanded if it had to be.
func withoutFactor(ctx context.Context, p, q Oracle, exponent int) (_, _ Oracle, err error) {
	a, aDense := p.(*Exact)
	b, bDense := q.(*Exact)
	if p.Degree() == 0 || q.Degree() == 0 {
		return p, q, nil
	}
	if !aDense || !bDense || !isDivisible(a) || !isDivisible(b) {
		if coprimeModulo(ctx, p, q) || coprimeModulo(ctx, q, p) {
			return p, q, nil
		}
		if a, err = divisible(ctx, p); err == nil {
			b, err = divisible(ctx, q)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	// Only the roots of the first gcd matter after it, and their powers are tried by doubling.
	for base, step := b, 1; exponent > 0 && a.Degree() > 0; exponent, step = exponent-step, min(2*step, exponent-step) {
		d, err := commonDivisor(ctx, a, base.Pow(step))
		if err != nil || d.gcd.Degree() == 0 {
			return p, b, err
		}
		if a = d.cofactors[0].Scale(d.gcd.Coefficient(d.gcd.Degree())); base == b {
			base = d.gcd
		}
		p = a
	}
	return p, b, nil
}

// isDivisible reports whether a quotient of p, which is dense, is likely to fit in memory.
func isDivisible(p *Exact) bool {
	return float64(p.Degree())*float64(p.height()+512) <= maxExpandedBits/4
}

func divisible(ctx context.Context, p Oracle) (exact *Exact, err error) {
	if program, ok := p.(*Program); ok && program.graph.estimate().work > patientWork {
		return nil, errHugeFraction
	}
	if exact, err = p.(Expander).Expand(ctx); err == nil && !isDivisible(exact) {
		err = errHugeFraction
	}
	return exact, err
}

// coprimeModulo tries to prove that p, of any size, and a small q have no common root.
//
// Take a prime that divides no denominator, nor the leading coefficient of q. By
// Gauss's lemma a monic common factor has an image modulo that prime, of the same
// degree, which divides the images of q and of p's remainder by q.
func coprimeModulo(ctx context.Context, p, q Oracle) bool {
	const maxDegree, primes = 1 << 12, 3
	if q.Degree() > maxDegree {
		return false
	}
	small, err := divisible(ctx, q)
	for n := 0; n < primes && err == nil; n++ {
		r := residueRing{Field: modular.Prime(n), ctx: ctx}
		if r.modulus = small.residues(r.Field, r.I); r.modulus[small.Degree()] == 0 {
			continue
		}
		if rem := r.image(p); !r.failed {
			if gcd, err := r.GCD(ctx, r.modulus, slices.Clone(rem)); err == nil && len(gcd) == 1 {
				return true
			}
		}
	}
	return false
}

// A residueRing is the polynomials modulo a prime and a polynomial.
type residueRing struct {
	*modular.Field
	ctx     context.Context
	modulus []uint64
	failed  bool // the prime divides a denominator, or the context has ended
}

func (r *residueRing) subProduct(a, b, c []uint64) []uint64 {
	if r.failed = r.failed || r.ctx.Err() != nil; r.failed {
		return nil
	}
	return r.SubProductMod(a, b, c, r.modulus)
}

func (r *residueRing) image(p Oracle) []uint64 {
	one, minusOne := []uint64{r.One}, []uint64{r.Sub(0, r.One)}
	add := func(a, b []uint64) []uint64 { return r.subProduct(a, b, minusOne) }
	mul := func(a, b []uint64) []uint64 { return r.subProduct(nil, r.subProduct(nil, a, one), b) }
	horner := func(p *Exact) (sum []uint64) {
		denominator := r.FromInt(p.Denominator())
		r.failed = r.failed || denominator == 0
		for i, t := range slices.Backward(p.terms) {
			sum = add(sum, []uint64{t.residue(r.Field, r.I)})
			if i > 0 {
				t.Power -= p.terms[i-1].Power
			}
			if t.Power > 0 {
				sum = mul(sum, bigint.Power([]uint64{0, r.One}, uint64(t.Power), mul))
			}
		}
		return mul(sum, []uint64{r.Inv(denominator)})
	}
	program, ok := p.(*Program)
	if !ok {
		return horner(p.(*Exact))
	}
	return fold(program.graph, ring[[]uint64]{
		terms: func(terms []monomial) []uint64 {
			p, err := exactOf(terms)
			if r.failed = r.failed || err != nil; r.failed {
				return nil
			}
			return horner(p)
		},
		add: add,
		sub: func(a, b []uint64) []uint64 { return r.subProduct(a, b, one) },
		mul: mul,
	})
}

// requireCoprimeBalls proves that p and q, of which one has ball coefficients, have no common root.
//
// Euclid's algorithm in ball arithmetic encloses the exact remainders as long as no
// leading ball holds 0, and a constant that is not 0 ends it with a proof. A
// coefficient that happens to cancel stops it, so it is tried again with a point
// that is no root moved to infinity, which keeps common roots common.
func requireCoprimeBalls(ctx context.Context, p, q Oracle) error {
	const maxWork = 1e8 // in products of balls times their bits
	if p.Degree() == 0 || q.Degree() == 0 {
		return nil
	}
	bits := min(maxDecidingBits, maxWork/(float64(p.Degree())*float64(q.Degree())))
	if bits < 64 {
		return errHugeFraction
	}
	var plain, moved [2]*Inexact
	for i, p := range [...]Oracle{p, q} {
		if plain[i], _ = p.(*Inexact); plain[i] == nil {
			exact, err := divisible(ctx, p)
			if err != nil {
				return err
			}
			plain[i] = exact.Inexact()
		}
		moved[i] = plain[i].Shift(mp.Gaussian{Re: big.NewRat(89, 257), Im: big.NewRat(55, 263)}).Reverse()
	}
	_, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 64, Max: uint(bits)}, func(prec uint) (struct{}, bool, error) {
		return struct{}{}, endsInConstant(plain, prec) || max(p.Degree(), q.Degree()) <= smallDegree && endsInConstant(moved, prec), nil
	})
	if errors.Is(err, precisiondoubling.ErrLimit) {
		return errBallFraction
	}
	return err
}

func endsInConstant(pair [2]*Inexact, prec uint) bool {
	a, b := pair[0].Coefficients(prec), pair[1].Coefficients(prec)
	if a[len(a)-1].ContainsZero() {
		return false
	}
	for len(b) > 0 && !b[len(b)-1].ContainsZero() {
		if len(b) == 1 {
			return true
		}
		for ; len(a) >= len(b); a = a[:len(a)-1] {
			quotient, window := a[len(a)-1].Quo(b[len(b)-1], prec), a[len(a)-len(b):]
			for k, c := range b[:len(b)-1] {
				window[k] = window[k].Sub(quotient.Mul(c, prec), prec)
			}
		}
		for len(a) > 0 && a[len(a)-1].IsZero() {
			a = a[:len(a)-1]
		}
		a, b = b, a
	}
	return false
}
