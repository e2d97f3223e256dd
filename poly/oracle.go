package poly

import (
	"context"
	"errors"
	"fmt"

	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

// An Oracle is a polynomial known through its degree and its values. It must be
// safe for concurrent use.
type Oracle interface {
	// Degree returns the exact degree, or -1 for the zero polynomial.
	Degree() int
	// Values encloses the polynomial and its derivative on each ball, working
	// with about prec bits. An enclosure holds for every point of its ball.
	Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error)
}

// A Value encloses p = P·2^Scale and p' = Derivative·2^Scale. The scale carries
// exponents that a big.Float cannot. An oracle that knows no derivative gives
// it an infinite radius.
type Value struct {
	P, Derivative mp.Complex
	Scale         int64
}

// An Expander is an oracle that can produce its exact coefficients.
type Expander interface {
	Oracle
	// Expand returns the coefficients, or an error that wraps [ErrTooLarge].
	Expand(ctx context.Context) (*Exact, error)
}

var (
	// ErrTooLarge reports that the coefficients of a polynomial are too many or too long to write out.
	ErrTooLarge = errors.New("polynomial too large to expand")
	// ErrZero reports the zero polynomial where it has no meaning, as a divisor for example.
	ErrZero = errors.New("zero polynomial")
)

// IsReal reports whether p is known to have real coefficients. An oracle says
// so through a method IsReal() bool.
func IsReal(p Oracle) bool {
	r, ok := p.(interface{ IsReal() bool })
	return ok && r.IsReal()
}

// Limits on a dense polynomial made from a shorter description.
const (
	maxDenseDegree = 1 << 24
	maxDenseBits   = 1 << 33
)

// A footprint is the peak of memory while a polynomial is made, over the size of the result.
type footprint float64

// The greatest resident sizes with GOGC=30, for results of 30 to 150 MB: the
// transforms of a long product take 10 to 14 times its size.
const (
	bySums     footprint = 3
	byProducts footprint = 14
)

// afford refuses a polynomial of so many bits if making it would not fit in memory.
func (f footprint) afford(bits float64) error {
	if err := machine.Afford("writing out the coefficients", float64(f)*bits/8); err != nil {
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return nil
}

// checkDenseSize refuses a dense polynomial whose coefficients have about the given length.
func checkDenseSize(degree int, coefficientBits float64, f footprint) error {
	if degree > maxDenseDegree || float64(degree)*coefficientBits > maxDenseBits {
		return fmt.Errorf("%w: degree %d, with coefficients of about %.0f bits", ErrTooLarge, degree, coefficientBits)
	}
	return f.afford(float64(degree) * coefficientBits)
}

// valuesAt calls value on each point, in parallel. The argument steps estimates
// the ball operations in one call. A long call should return early, with any
// value, once ctx is done.
func valuesAt(ctx context.Context, points []mp.Complex, steps int, value func(mp.Complex) Value) ([]Value, error) {
	const stepsPerChunk = 512
	values := make([]Value, len(points))
	err := parallel.For(ctx, len(points), 1+stepsPerChunk/(steps+1), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			values[i] = value(points[i])
		}
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}
