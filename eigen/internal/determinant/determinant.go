// Package determinant finds the exact determinant of a matrix polynomial, from
// its images modulo enough primes to fix every coefficient.
//
// An image comes from the Hessenberg form of a dense matrix or pencil
// (hessenberg.go), or from the values of a banded one at many points (band.go).
package determinant

import (
	"context"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/modular"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/poly"
)

const (
	// maxWords limits the residues that one image, and all images together, take.
	maxWords = 1 << 27
	// primeBits is a lower bound on the length of the primes, while they are fewer than maxPrimes.
	primeBits = 61
	maxPrimes = 1 << 20
)

// A Plan is the cheapest way to the determinant of one matrix polynomial.
type Plan struct {
	p      *matrix.Polynomial
	image  func(context.Context, ring, *matrix.Polynomial) []uint64
	primes int
	signs  int     // 1, or 2 if i has to be mapped to both square roots of -1
	words  float64 // the memory of an image

	// Bits estimates the length of the coefficients.
	Bits float64
	// Cost estimates the time in nanoseconds.
	Cost float64
}

// NewPlan chooses the method for p.
func NewPlan(p *matrix.Polynomial) *Plan {
	below, above := p.Band()
	n, size, width := float64(p.Order), float64(p.Size()), float64(below+above+1)
	plan := &Plan{p: p, signs: 2, Bits: max(0, matrix.Hadamard(p.Order, p.Coefficients...).Log2())}
	if p.IsReal() {
		plan.signs = 1
	}
	plan.image, plan.words = interpolated, n*width*float64(p.Degree()+1)
	steps := size * (plan.words + n*(width+8)*float64(2*below+2) + 3*size)
	switch dense := size * size * size; {
	case p.Standard && min(below, above) <= 1:
		plan.image, steps = recurrence, n*n*(width+1)/2
	case p.Standard && dense < steps:
		plan.image, steps, plan.words = similar, dense, n*n
	case size > 0 && 3*dense < steps:
		plan.p, plan.image, steps, plan.words = p.Linearized(), shifted, 3*dense, 2*size*size
	}
	// The product of the primes exceeds twice the bound; a bit is to spare for Log2.
	primes := min((plan.Bits+2)/primeBits+1, maxPrimes)
	plan.primes = int(primes)
	plan.Cost = float64(plan.signs) * primes * (steps + 3*size*primes + 3*plan.words*(1+plan.Bits/n/64))
	return plan
}

// Err reports a determinant that is past the limits on memory.
func (plan *Plan) Err() error {
	if plan.words > maxWords || plan.primes >= maxPrimes || float64(plan.signs*plan.primes)*float64(plan.p.Size()) > maxWords {
		return fmt.Errorf("%w: the determinant has degree up to %d and coefficients of up to %.0f bits", poly.ErrTooLarge, plan.p.Size(), plan.Bits)
	}
	return nil
}

// Determinant returns det M(x), which has Gaussian-integer coefficients.
//
// No coefficient exceeds Hadamard's bound, so each is the number of least size
// with its residues modulo primes whose product is more than twice that.
func (plan *Plan) Determinant(ctx context.Context) (*poly.Exact, error) {
	if err := plan.Err(); err != nil {
		return nil, err
	}
	images := make([][]uint64, plan.primes*plan.signs)
	var done atomic.Int64
	err := parallel.Each(ctx, len(images), func(k int) error {
		f := modular.Prime(k / plan.signs)
		if k%plan.signs == 1 {
			f = f.Conj()
		}
		images[k] = plan.image(ctx, ring{f}, plan.p)
		progress.Report(ctx, "determinant", int(done.Add(1)), len(images))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return plan.lift(ctx, images)
}

// lift joins the images by the Chinese remainder theorem.
func (plan *Plan) lift(ctx context.Context, images [][]uint64) (*poly.Exact, error) {
	n := plan.p.Size() + 1
	parts, product := bigint.Zeros(plan.signs*n), big.NewInt(1)
	for k := range plan.primes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f, residues := modular.Prime(k), images[k*plan.signs]
		if plan.signs == 2 {
			f.Parts(residues, images[2*k+1])
			residues = append(residues, images[2*k+1]...)
		}
		f.Lift(parts, product, residues)
	}
	terms := make([]poly.Term, n)
	for j := range terms {
		if terms[j] = (poly.Term{Power: j, Re: parts[j]}); plan.signs == 2 {
			terms[j].Im = parts[n+j]
		}
	}
	return poly.FromTerms(terms, nil), nil
}

// A ring is a prime field and the image of i in it.
//
// The functions that find an image of the determinant return its Size+1
// coefficients, constant term first, or anything once the context is done.
type ring struct{ *modular.Field }

// timesLinear multiplies the polynomial q, whose last coefficient is 0, by x - c.
func (r ring) timesLinear(q []uint64, c uint64) {
	var previous uint64
	for i, v := range q {
		q[i], previous = r.Sub(previous, r.Mul(c, v)), v
	}
}
