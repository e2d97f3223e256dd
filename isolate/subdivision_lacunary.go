package isolate

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// lacuna is the least gap between powers that ends a block of terms.
const lacuna = 256

// cheapFactors returns factors of p, a polynomial of high degree with p(0) ≠ 0,
// that cost little to find. They need be neither coprime nor square-free.
func cheapFactors(ctx context.Context, p *poly.Exact) (factors []poly.Factor, err error) {
	pieces, err := splitLacunary(ctx, p)
	for i := 0; i < len(pieces) && err == nil; i++ {
		parts := []poly.Factor{{Poly: pieces[i], Multiplicity: 1}}
		if compressed, _, _ := pieces[i].Compress(); compressed.Degree() <= maxFactoredDegree {
			parts, err = pieces[i].SquareFree(ctx)
		}
		factors = append(factors, parts...)
	}
	return factors, err
}

// splitLacunary writes p = Σ x^e·b(x), with short blocks b that lie far apart, as
// the product of their greatest common divisor and the rest. It returns p alone
// if there is no such divisor.
func splitLacunary(ctx context.Context, p *poly.Exact) ([]*poly.Exact, error) {
	var blocks []*poly.Exact
	var starts []int
	common := poly.FromInt64s()
	for terms := p.Terms(); len(terms) > 0; {
		n := 1
		for n < len(terms) && terms[n].Power-terms[n-1].Power < lacuna {
			n++
		}
		block := lowered(terms[:n])
		if block.Degree() > maxFactoredDegree {
			return []*poly.Exact{p}, nil
		}
		var err error
		if common, err = poly.GCD(ctx, common, block); err != nil || common.Degree() == 0 {
			return []*poly.Exact{p}, err
		}
		blocks, starts, terms = append(blocks, block), append(starts, terms[0].Power), terms[n:]
	}
	rest := poly.FromInt64s()
	for i, block := range blocks {
		quotient, _, err := block.QuoRem(ctx, common)
		if err != nil {
			return nil, err
		}
		rest = rest.Add(quotient.Mul(poly.Monomial(mp.GaussianInt64(1, 0), starts[i])))
	}
	return []*poly.Exact{common, rest}, nil
}

// lowered returns the sum of the terms, divided by the least power of x among them.
func lowered(terms []poly.Term) *poly.Exact {
	least := terms[0].Power
	terms = slices.Clone(terms)
	for i := range terms {
		terms[i].Power -= least
	}
	return poly.FromTerms(terms, big.NewInt(1))
}
