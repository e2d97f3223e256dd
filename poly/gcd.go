package poly

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/modular"
)

// GCD returns the greatest common divisor of a and b, as the least multiple of
// the monic one that has Gaussian integer coefficients. The GCD of 0 and 0 is 0.
// The work is dense, so an enormous degree gives an error that wraps [ErrTooLarge].
func GCD(ctx context.Context, a, b *Exact) (*Exact, error) {
	if a.Degree() < 0 && b.Degree() < 0 {
		return a, nil
	}
	d, err := commonDivisor(ctx, a, b)
	return d.gcd, err
}

// A divisor is the greatest common divisor of two polynomials, with their quotients by it.
type divisor struct {
	gcd       *Exact
	cofactors [2]*Exact
}

// normalized returns the least multiple of p.Monic with integer parts.
func (p *Exact) normalized() *Exact {
	if p.lead().Im.Sign() == 0 {
		return p.Primitive()
	}
	return p.Monic().Primitive()
}

// commonDivisor is Brown's modular algorithm, for a and b not both 0.
//
// Modulo a prime that keeps the degree of a, the true gcd keeps its degree too
// and divides the modular one. So a polynomial that divides a and b exactly, and
// has the degree of one modular gcd, is the true gcd.
func commonDivisor(ctx context.Context, a, b *Exact) (divisor, error) {
	switch {
	case a.Degree() < 0:
		return divideBoth(ctx, a, b, b.normalized())
	case b.Degree() < 0:
		return divideBoth(ctx, a, b, a.normalized())
	}
	if err := checkDenseSize(max(a.Degree(), b.Degree()), 64, byProducts); err != nil {
		return divisor{}, err
	}
	// By Gauss's lemma, lead times the monic gcd has integer parts.
	lead, isReal := a.lead(), a.IsReal() && b.IsReal()
	if isReal {
		lead.Re = new(big.Int).GCD(nil, nil, lead.Re, b.lead().Re)
	}
	// The primes come in batches that grow, so that long numbers go down and up their trees.
	var lucky []*modular.Field
	var images [][]uint64 // the real parts, then any imaginary ones
	for used, least := 0, math.MaxInt; ; {
		// One prime settles most cases. Otherwise the answer is at least as long as lead.
		batch := make([]*modular.Field, max(1+used/2, min(used, 1)*(termBits(lead)/61+2-used)))
		for i := range batch {
			batch[i], used = modular.Prime(used), used+1
		}
		err := eachImage(ctx, modular.NewTree(batch), a, b, lead, isReal, func(f *modular.Field, image []uint64, degree int) {
			if 0 <= degree && degree < least {
				least, lucky, images = degree, nil, nil
			}
			if degree == least {
				lucky, images = append(lucky, f), append(images, image)
			}
		})
		switch {
		case err != nil:
			return divisor{}, err
		case least == 0:
			return divisor{FromInt64s(1), [2]*Exact{a, b}}, nil
		case 62*len(lucky) < termBits(lead):
			continue
		}
		tree := modular.NewTree(lucky)
		parts := tree.Combine(images)
		if slices.ContainsFunc(parts, func(n *big.Int) bool { return n.BitLen()+settledBits > tree.Product.BitLen() }) {
			continue
		}
		candidate := bigint.Poly{Re: parts[:least+1]}
		if !isReal {
			candidate.Im = parts[least+1:]
		}
		if d, err := divideBoth(ctx, a, b, fromDense(candidate, 0, intOne).normalized()); err != nil || d.gcd != nil {
			return d, err
		}
	}
}

// settledBits: parts so much shorter than their modulus are unlikely to be so by chance.
const settledBits = 24

// eachImage visits the result of gcdResidues for each prime of a tree.
func eachImage(ctx context.Context, t *modular.Tree, a, b *Exact, lead Term, isReal bool, visit func(*modular.Field, []uint64, int)) error {
	if t.Halves == nil || max(a.height(), b.height()) < modular.ShortBits {
		for _, f := range t.Fields {
			image, degree, err := gcdResidues(ctx, f, a, b, lead, isReal)
			if err != nil {
				return err
			}
			visit(f, image, degree)
		}
		return nil
	}
	for _, half := range t.Halves {
		// Terms that vanish stay, so that the degree does.
		reduce := func(u Term) Term { return Term{u.Power, half.Reduce(u.Re), half.Reduce(u.Im)} }
		if err := eachImage(ctx, half, &Exact{terms: a.mapTerms(reduce)}, &Exact{terms: b.mapTerms(reduce)}, reduce(lead), isReal, visit); err != nil {
			return err
		}
	}
	return nil
}

// divideBoth returns the zero divisor unless g divides a and b.
func divideBoth(ctx context.Context, a, b, g *Exact) (divisor, error) {
	d := divisor{gcd: g}
	for i, p := range [...]*Exact{a, b} {
		quo, rem, err := p.QuoRem(ctx, g)
		if err != nil || rem.Degree() >= 0 {
			return divisor{}, err
		}
		d.cofactors[i] = quo
	}
	return d, nil
}

// gcdResidues returns the parts of the modular gcd with the given leading
// coefficient, and its degree, which is -1 if the prime is of no use.
//
// There are two ways to send i into the field, to ±f.I. The images u and v of
// re + im·i give re = (u+v)/2 and im = (u-v)/2i.
func gcdResidues(ctx context.Context, f *modular.Field, a, b *Exact, lead Term, isReal bool) ([]uint64, int, error) {
	u, err := gcdImage(ctx, f, f.I, a, b, lead)
	if err != nil || isReal || len(u) <= 1 {
		return u, len(u) - 1, err
	}
	v, err := gcdImage(ctx, f, f.Sub(0, f.I), a, b, lead)
	if err != nil || len(v) != len(u) {
		return nil, -1, err
	}
	f.Parts(u, v)
	return append(u, v...), len(u) - 1, nil
}

// gcdImage returns nil if the prime lowers the degree of a.
func gcdImage(ctx context.Context, f *modular.Field, i uint64, a, b *Exact, lead Term) ([]uint64, error) {
	if a.lead().residue(f, i) == 0 {
		return nil, ctx.Err()
	}
	g, err := f.GCD(ctx, a.residues(f, i), b.residues(f, i))
	if err != nil {
		return nil, err
	}
	scale := f.Mul(lead.residue(f, i), f.Inv(g[len(g)-1]))
	for k := range g {
		g[k] = f.Mul(g[k], scale)
	}
	return g, ctx.Err()
}

// residue maps the coefficient of t into a field in which i² = -1.
func (t Term) residue(f *modular.Field, i uint64) uint64 {
	if t.Im.Sign() == 0 {
		return f.FromInt(t.Re)
	}
	return f.Add(f.FromInt(t.Re), f.Mul(f.FromInt(t.Im), i))
}

func (p *Exact) residues(f *modular.Field, i uint64) []uint64 {
	image := make([]uint64, p.Degree()+1)
	for _, t := range p.terms {
		image[t.Power] = t.residue(f, i)
	}
	return image
}
