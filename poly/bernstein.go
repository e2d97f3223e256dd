package poly

import (
	"cmp"
	"context"
	"math/big"

	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/mp"
)

// A Bernstein is the polynomial Σ c_k·C(n, k)·x^k·(1-x)^(n-k), evaluated in that
// basis. It is an [Expander].
type Bernstein struct {
	weighted Exact // c_k·C(n, k) stands at x^k
	n        int
	degree   int
}

// NewBernstein returns the polynomial with these n+1 coefficients in the
// Bernstein basis on [0, 1]. Its degree may be less than n.
func NewBernstein(coefficients []mp.Gaussian) *Bernstein {
	n, c := len(coefficients)-1, FromGaussians(coefficients)
	binomial, k := big.NewInt(1), 0
	lead := Term{0, intZero, intZero} // of x^n, up to its sign
	terms := c.mapTerms(func(t Term) Term {
		for ; k < t.Power; k++ {
			binomial.Mul(binomial, big.NewInt(int64(n-k))).Quo(binomial, big.NewInt(int64(k+1)))
		}
		t = t.times(binomial)
		lead = lead.plus(t.times(big.NewInt(int64(1 - k%2*2))))
		return t
	})
	b := &Bernstein{*newExact(terms, c.Denominator()), n, n}
	if lead.isZero() {
		b.degree = b.expand().Degree()
	}
	return b
}

// Degree returns the degree, or -1 for the zero polynomial.
func (b *Bernstein) Degree() int { return b.degree }

// IsReal reports whether all the coefficients are real.
func (b *Bernstein) IsReal() bool { return b.weighted.IsReal() }

// Values implements [Oracle] by Horner's rule on the homogeneous form in x and
// 1-x. On [0, 1] the basis is positive, so nothing cancels but the coefficients.
func (b *Bernstein) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	c := make([]wide.Ball, b.n+1)
	for k, ball := range b.weighted.Coefficients(prec) {
		c[k] = wide.New(ball, 0)
	}
	return valuesAt(ctx, points, 10*len(c), func(z mp.Complex) Value {
		var sum tangent
		x, power := wide.New(z, 0), tangent{p: wide.Int(1)} // (x-1)^(n-k)
		y := x.Sub(wide.Int(1), prec)
		for k := b.n; k >= 0 && ctx.Err() == nil; k-- {
			if sum = sum.timesPower(x, 1, prec); (b.n-k)%2 == 0 {
				sum = sum.add(power.times(c[k], prec), prec)
			} else {
				sum = sum.sub(power.times(c[k], prec), prec)
			}
			power = power.timesPower(y, 1, prec)
		}
		return sum.value()
	})
}

// Expand implements [Expander].
func (b *Bernstein) Expand(ctx context.Context) (*Exact, error) {
	if err := cmp.Or(checkDenseSize(b.n, float64(b.n+b.weighted.height()), byProducts), ctx.Err()); err != nil {
		return nil, err
	}
	return b.expand(), nil
}

// expand takes one Taylor shift: x^n·p(1/x) = Σ c_k·C(n, k)·(x-1)^(n-k).
func (b *Bernstein) expand() *Exact {
	return b.weighted.reverseAt(b.n).Shift(mp.GaussianInt64(-1, 0)).reverseAt(b.n)
}
