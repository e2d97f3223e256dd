package factor

import (
	"context"
	"errors"
	"fmt"

	"github.com/weyl/weyl/internal/guess/splitting"
	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

const (
	maxDegree = 1 << 17
	// maxSize limits the degree times the bits, which is the size of the answer.
	maxSize = 1 << 28
)

// A problem is a polynomial to factor, by its coefficients.
type problem struct {
	Options
	ctx     context.Context
	degree  int
	exact   *poly.Exact   // nil for ball coefficients
	inexact *poly.Inexact // p in either case
	extra   uint          // the bits that its coefficients lose
	finest  uint          // the greatest precision at which they were taken
	norm    mp.Mag        // a lower bound on ‖p‖₁
	stats   Stats
}

func newProblem(ctx context.Context, p poly.Oracle, o Options) (*problem, error) {
	if p == nil {
		return nil, errors.New("no polynomial given")
	}
	q := &problem{Options: o, ctx: ctx, degree: p.Degree()}
	switch {
	case q.degree < 0:
		return nil, poly.ErrZero
	case q.degree > maxDegree:
		return nil, fmt.Errorf("%w: degree %d, and the limit for factoring is %d", poly.ErrTooLarge, q.degree, maxDegree)
	case o.Bits > maxSize/uint(q.degree+1):
		return nil, fmt.Errorf("%w: %d bits, and the limit for factoring degree %d is %d",
			poly.ErrTooLarge, o.Bits, q.degree, maxSize/(q.degree+1))
	}
	switch p := p.(type) {
	case *poly.Inexact:
		q.inexact = p
	case poly.Expander:
		exact, err := p.Expand(ctx)
		if err != nil {
			return nil, err
		}
		q.exact, q.inexact = exact, exact.Inexact()
	default:
		return nil, errors.New("factoring needs the coefficients of the polynomial, not only its values")
	}
	return q, q.measure()
}

// measure finds the norm of p, and a precision at which the radii of the
// coefficients use at most half of the residual allowed.
func (q *problem) measure() error {
	start := q.Bits + 64
	_, prec, err := precisiondoubling.Run(q.ctx, precisiondoubling.Options{Start: start, Max: 8*start + 1<<14},
		func(prec uint) (none struct{}, ok bool, err error) {
			balls := q.coefficients(prec)
			q.norm = mp.Mag{}
			for _, c := range balls {
				q.norm = q.norm.AddLower(c.AbsLower())
			}
			return none, !balls[q.degree].ContainsZero() && ballpoly.Radius(balls).Ldexp(int64(q.Bits)+1).Less(q.norm), nil
		})
	if errors.Is(err, precisiondoubling.ErrLimit) {
		return fmt.Errorf("the coefficients are %w, 2^-%d, or the leading one may be 0", ErrInaccurate, q.Bits)
	}
	q.extra = prec - q.Bits
	return err
}

// coefficients returns balls around the coefficients, to prec bits if they are known so well.
func (q *problem) coefficients(prec uint) []mp.Complex {
	q.finest = max(q.finest, prec+q.extra)
	return q.inexact.Coefficients(prec + q.extra)
}

// center returns an exact polynomial and a bound on its distance from p in the 1-norm.
func (q *problem) center(prec uint) (*poly.Exact, mp.Mag) {
	if q.exact != nil {
		return q.exact, mp.Mag{}
	}
	balls := q.coefficients(prec)
	return midpoints(balls), ballpoly.Radius(balls)
}

func midpoints(balls []mp.Complex) *poly.Exact {
	c := make([]mp.Gaussian, len(balls))
	for j, z := range balls {
		c[j] = z.Gaussian()
	}
	return poly.FromGaussians(c)
}

// norm approximates log₂‖p‖₁.
func norm(p *poly.Exact) float64 {
	var sum mp.Mag
	for _, t := range p.Terms() {
		sum = sum.Add(mp.MagInt(t.Re).Hypot(mp.MagInt(t.Im)))
	}
	return sum.Log2() - mp.MagInt(p.Denominator()).Log2()
}

// record adds the work of the splitting engine to the statistics.
func (q *problem) record(s splitting.Stats) {
	q.stats = Stats{Splitting, max(q.stats.Bits, s.Bits), q.stats.Splits + s.Splits, q.stats.Circles + s.Circles}
}

const (
	// guardBits is how much more accurate than the goal a first attempt is.
	guardBits = 4
	// exactBits is how much more is computed than printed, so that a number
	// such as 1.5 comes out exact.
	exactBits = 8
)

// solve doubles the accuracy of guess until it gives factors and they are proved.
func (q *problem) solve(guess func(bits uint) ([]Factor, error), prove func([]Factor, uint) (Result, bool, error)) (Result, error) {
	result, _, err := precisiondoubling.Run(q.ctx, precisiondoubling.Options{Start: q.Bits + guardBits, Max: q.MaxBits},
		func(bits uint) (Result, bool, error) {
			factors, err := guess(bits)
			if factors == nil {
				return Result{}, false, err
			}
			return prove(factors, bits)
		})
	return result, err
}
