package matrix

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// A Polynomial is M(x) = Σ x^k·Coefficients[k], a matrix polynomial over the
// Gaussian integers. It is Denominator times the one that the user gave. It has
// at least two coefficients, and if it has more, the last is not 0.
type Polynomial struct {
	Order        int
	Coefficients []Entries
	Denominator  *big.Int
	// Standard tells that it is A - Denominator·x·I, made from one matrix.
	Standard bool
}

// Characteristic returns m - xI, which shares the entries of m.
func Characteristic(m *Matrix) *Polynomial {
	lead := diagonal(0, m.Order, 0, new(big.Int).Neg(m.Denominator))
	return &Polynomial{m.Order, []Entries{m.Entries, lead}, m.Denominator, true}
}

// diagonal returns n equal entries in the rows from first on, shifted to the right.
func diagonal(first, n, shift int, value *big.Int) Entries {
	entries, zero := make(Entries, n), new(big.Int)
	for i := range entries {
		entries[i] = Entry{Row: first + i, Column: first + i + shift, Re: value, Im: zero}
	}
	return entries
}

// NewPolynomial returns Σ x^k·coefficients[k], for at least one coefficient.
func NewPolynomial(coefficients []*Matrix) (*Polynomial, error) {
	p := &Polynomial{Order: coefficients[0].Order, Denominator: big.NewInt(1)}
	if len(coefficients)-1 > MaxOrder/p.Order {
		return nil, fmt.Errorf("order %d times degree %d is past the limit of %d", p.Order, len(coefficients)-1, MaxOrder)
	}
	count := 0
	for k, m := range coefficients {
		if m.Order != p.Order {
			return nil, fmt.Errorf("the coefficient of x^%d has order %d, and the constant one has order %d", k, m.Order, p.Order)
		}
		p.Denominator = bigint.LCM(p.Denominator, m.Denominator)
		count += len(m.Entries)
	}
	if int64(count)*int64(p.Denominator.BitLen()) > text.MaxTotalBits {
		return nil, text.ErrTotalSize
	}
	for _, m := range coefficients {
		p.Coefficients = append(p.Coefficients, m.Entries.times(new(big.Int).Quo(p.Denominator, m.Denominator)))
	}
	for len(p.Coefficients) > 2 && len(p.Coefficients[p.Degree()]) == 0 {
		p.Coefficients = p.Coefficients[:p.Degree()]
	}
	if len(p.Coefficients) == 1 {
		p.Coefficients = append(p.Coefficients, nil)
	}
	return p, nil
}

// Negated returns -m.
func (m *Matrix) Negated() *Matrix {
	negated := *m
	negated.Entries, negated.Constants = m.Entries.times(big.NewInt(-1)), slices.Clone(m.Constants)
	for k, c := range m.Constants {
		negated.Constants[k].negated = !c.negated
	}
	return &negated
}

// Degree returns the index of the last coefficient.
func (p *Polynomial) Degree() int { return len(p.Coefficients) - 1 }

// Size bounds the number of eigenvalues.
func (p *Polynomial) Size() int { return p.Order * p.Degree() }

// IsReal reports whether every coefficient is real.
func (p *Polynomial) IsReal() bool {
	return !slices.ContainsFunc(p.Coefficients, func(s Entries) bool { return !s.IsReal() })
}

// IsHermitian reports whether every coefficient is Hermitian. The determinant is then a real polynomial.
func (p *Polynomial) IsHermitian() bool {
	return !slices.ContainsFunc(p.Coefficients, func(s Entries) bool { return !s.IsHermitian() })
}

// Band returns how many diagonals below and above the main one are in use.
func (p *Polynomial) Band() (below, above int) {
	for _, s := range p.Coefficients {
		for _, e := range s {
			below, above = max(below, e.Row-e.Column), max(above, e.Column-e.Row)
		}
	}
	return below, above
}

// Hadamard bounds |det Σ x^k·coefficients[k]| for |x| = 1, and so, by Cauchy's
// estimate, every coefficient of that determinant. By Hadamard's inequality it
// is at most the product of the Euclidean lengths of the rows.
func Hadamard(order int, coefficients ...Entries) mp.Mag {
	lengths := make([]mp.Mag, order)
	for _, s := range coefficients {
		var squares mp.Mag
		for i, e := range s {
			size := e.AbsUpper()
			squares = squares.Add(size.Mul(size))
			if i+1 == len(s) || s[i+1].Row != e.Row {
				lengths[e.Row], squares = lengths[e.Row].Add(squares.Sqrt()), mp.Mag{}
			}
		}
	}
	product := mp.MagPow2(0)
	for _, length := range lengths {
		product = product.Mul(length)
	}
	return product
}

// Linearized returns a pencil of order Size with the same determinant.
//
// It has the block rows (x·I, -I, 0, ...), (0, x·I, -I, ...), ... and last
// (A₀, A₁, ..., A_{d-1} + x·A_d). Adding x times each block column to the one before,
// from the right, leaves M(x) in the lower left corner and -I above the
// diagonal, and the signs of those blocks and of their permutation cancel.
func (p *Polynomial) Linearized() *Polynomial {
	n, d := p.Order, p.Degree()
	if d == 1 {
		return p
	}
	last := n * (d - 1)
	constant, linear := diagonal(0, last, n, big.NewInt(-1)), diagonal(0, last, 0, big.NewInt(1))
	for k, s := range p.Coefficients {
		for _, e := range s {
			if e.Row += last; k < d {
				e.Column += k * n
				constant = append(constant, e)
			} else {
				e.Column += last
				linear = append(linear, e)
			}
		}
	}
	slices.SortFunc(constant, byPlace)
	return &Polynomial{Order: n * d, Coefficients: []Entries{constant, linear}, Denominator: p.Denominator}
}
