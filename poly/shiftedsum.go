package poly

import (
	"context"
	"fmt"
	"math/big"

	"github.com/weyl/weyl/mp"
)

// A ShiftedTerm is Coefficient·(x - Center)^Power.
type ShiftedTerm struct {
	Coefficient, Center mp.Gaussian
	Power               int
}

// A ShiftedSum is a sum of shifted monomials. A value costs O(log Power) products
// a term. It is an [Expander].
type ShiftedSum struct {
	groups []shiftedGroup
	degree int
}

// A shiftedGroup is sparse(x - center).
type shiftedGroup struct {
	sparse *Exact
	center mp.Gaussian
}

// NewShiftedSum returns the sum of the terms. A negative power is an error.
func NewShiftedSum(terms []ShiftedTerm) (*ShiftedSum, error) {
	s, index := &ShiftedSum{degree: -1}, map[string]int{}
	for _, t := range terms {
		if t.Power < 0 {
			return nil, fmt.Errorf("shifted monomial with the negative power %d", t.Power)
		}
		key := t.Center.String()
		i, seen := index[key]
		if !seen {
			i, index[key] = len(s.groups), len(s.groups)
			s.groups = append(s.groups, shiftedGroup{&Exact{}, copyGaussian(t.Center)})
		}
		s.groups[i].sparse = s.groups[i].sparse.Add(Monomial(t.Coefficient, t.Power))
	}
	for _, g := range s.groups {
		s.degree = max(s.degree, g.sparse.Degree())
	}
	// Leading terms with distinct centres may cancel, but only for a number of
	// steps that the number of terms bounds, whatever the powers.
	for s.degree >= 0 && s.coefficient(s.degree).IsZero() {
		s.degree--
	}
	return s, nil
}

// coefficient returns that of x^k, and is fast when k is near the greatest power.
func (s *ShiftedSum) coefficient(k int) mp.Gaussian {
	var sum mp.Gaussian
	for _, g := range s.groups {
		var terms []Term // of the kth derivative over k!
		for _, t := range g.sparse.terms {
			if t.Power >= k {
				terms = append(terms, Term{t.Power - k, t.Re, t.Im}.times(new(big.Int).Binomial(int64(t.Power), int64(k))))
			}
		}
		sum = sum.Add(newExact(terms, g.sparse.Denominator()).At(g.center.Neg()))
	}
	return sum
}

// Degree returns the exact degree, or -1 for the zero polynomial.
func (s *ShiftedSum) Degree() int { return s.degree }

// IsReal reports whether each term has its conjugate among the terms, which
// proves the sum real.
func (s *ShiftedSum) IsReal() bool {
	at := make(map[string]*Exact, len(s.groups))
	for _, g := range s.groups {
		at[g.center.String()] = g.sparse
	}
	for _, g := range s.groups {
		if mirror := at[g.center.Conj().String()]; g.sparse.Degree() >= 0 && (mirror == nil || !mirror.Equal(g.sparse.Conj())) {
			return false
		}
	}
	return true
}

// Values implements [Oracle].
func (s *ShiftedSum) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	values := make([]Value, len(points))
	for i := range values {
		values[i] = tangent{}.value()
	}
	for _, g := range s.groups {
		parts, err := g.sparse.Values(ctx, mapPoints(points, g.center.Neg(), mp.GaussianInt64(1, 0), prec), prec)
		if err != nil {
			return nil, err
		}
		for i, v := range parts {
			values[i] = tangentOf(values[i]).add(tangentOf(v), prec).value()
		}
	}
	return values, nil
}

// Expand implements [Expander].
func (s *ShiftedSum) Expand(ctx context.Context) (*Exact, error) {
	sum := &Exact{}
	for _, g := range s.groups {
		shifted, err := g.sparse.compose(ctx, g.center.Neg(), mp.GaussianInt64(1, 0))
		if err != nil {
			return nil, err
		}
		sum = sum.Add(shifted)
	}
	return sum, nil
}
