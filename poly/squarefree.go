package poly

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/weyl/weyl/internal/num/modular"
)

// A Factor holds the roots of one multiplicity, each as a simple root of Poly.
type Factor struct {
	Poly         *Exact
	Multiplicity int
}

// SquareFree returns coprime square-free factors of positive degree, by strictly
// ascending multiplicity, such that p is a constant times ∏ Poly^Multiplicity.
// A square-free p is its own only factor. Otherwise the factors are scaled as by
// [GCD]. A nonzero constant has no factors.
//
// The error wraps [ErrZero] if p is 0, and [ErrTooLarge] if p = x^j·q(x^k) leaves
// a q of enormous degree.
func (p *Exact) SquareFree(ctx context.Context) ([]Factor, error) {
	if p.Degree() < 0 {
		return nil, fmt.Errorf("square-free decomposition of the %w", ErrZero)
	}
	// If q(0) ≠ 0, substituting x^k keeps the factors of q square-free and coprime.
	q, zeros, stride := p.Compress()
	factors, err := q.yun(ctx)
	if err != nil {
		return nil, err
	}
	if zeros <= 1 && p.Degree() > 0 && (factors == nil || len(factors) == 1 && factors[0].Multiplicity == 1) {
		return []Factor{{p, 1}}, nil
	}
	for i, f := range factors {
		terms := f.Poly.normalized().mapTerms(func(t Term) Term { return Term{t.Power * stride, t.Re, t.Im} })
		factors[i].Poly = &Exact{terms: terms}
	}
	if zeros > 0 {
		i, found := slices.BinarySearchFunc(factors, zeros, func(f Factor, m int) int { return cmp.Compare(f.Multiplicity, m) })
		if !found {
			factors = slices.Insert(factors, i, Factor{FromInt64s(1), zeros})
		}
		factors[i].Poly = factors[i].Poly.timesX(1)
	}
	return factors, nil
}

// Compress returns q with p = x^zeros·q(x^stride), where zeros and then stride
// are as great as possible. If p has fewer than two terms, stride is 1.
func (p *Exact) Compress() (q *Exact, zeros, stride int) {
	if len(p.terms) == 0 {
		return p, 0, 1
	}
	zeros = p.terms[0].Power
	for i := 1; i < len(p.terms) && stride != 1; i++ {
		for rest := p.terms[i].Power - zeros; rest != 0; {
			stride, rest = rest, stride%rest
		}
	}
	if stride = max(stride, 1); zeros == 0 && stride == 1 {
		return p, 0, 1
	}
	terms := p.mapTerms(func(t Term) Term { return Term{(t.Power - zeros) / stride, t.Re, t.Im} })
	return &Exact{terms, p.denominator}, zeros, stride
}

// yun is Yun's algorithm, after a test that usually makes it needless.
//
// For p = ∏ f_k^k, round m has b = ∏ f_k and d = Σ (k-m)·f_k'·b/f_k over k ≥ m,
// whose gcd is f_m.
func (p *Exact) yun(ctx context.Context) ([]Factor, error) {
	if err := checkDenseSize(p.Degree(), 64, byProducts); err != nil || p.Degree() == 0 {
		return nil, err
	}
	if proved, err := p.squareFreeModPrime(ctx); proved || err != nil {
		return []Factor{{p, 1}}, err
	}
	var factors []Factor
	b := p.Primitive()
	d := b.Derivative()
	for m := 0; b.Degree() > 0; m++ {
		common, err := commonDivisor(ctx, b, d)
		if err != nil {
			return nil, err
		}
		if m == 0 && 2*common.gcd.Degree() < common.cofactors[0].Degree() {
			return withFewRepeats(ctx, common.cofactors[0], common.gcd)
		}
		if m > 0 && common.gcd.Degree() > 0 {
			factors = append(factors, Factor{common.gcd, m})
		}
		b = common.cofactors[0]
		d = common.cofactors[1].Sub(b.Derivative())
	}
	return factors, nil
}

// withFewRepeats returns the f_k, given ∏ f_k and ∏ f_k^(k-1). The long f_1 is then a
// quotient, where as a gcd it would take a prime for each word of its coefficients.
func withFewRepeats(ctx context.Context, distinct, repeats *Exact) ([]Factor, error) {
	factors, err := repeats.yun(ctx)
	for i := 0; i < len(factors) && err == nil; i++ {
		factors[i].Multiplicity++
		distinct, _, err = distinct.QuoRem(ctx, factors[i].Poly)
	}
	if err != nil {
		return nil, err
	}
	return slices.Insert(factors, 0, Factor{distinct, 1}), nil
}

// squareFreeModPrime reports whether one prime proves p square-free.
//
// Modulo a prime that keeps the degree of p, a repeated factor keeps its own
// degree, and divides both p and p'.
func (p *Exact) squareFreeModPrime(ctx context.Context) (bool, error) {
	f := modular.Prime(0)
	image := p.residues(f, f.I)
	if image[p.Degree()] == 0 {
		return false, nil
	}
	derivative := make([]uint64, p.Degree())
	var power uint64
	for k, c := range image[1:] {
		power = f.Add(power, f.One)
		derivative[k] = f.Mul(c, power)
	}
	g, err := f.GCD(ctx, image, derivative)
	return len(g) == 1, err
}
