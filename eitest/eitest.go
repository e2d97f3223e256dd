package eitest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// Softness is the factor by which the disc of a "yes" is larger than that of a "no".
const Softness = 1.5

// Options adjust a test. The zero value is a good choice.
type Options struct {
	// MaxBits limits the working precision. The default is 65,536.
	MaxBits uint
	// Seed fixes the choices of a randomized test. Calls with one seed make the
	// same choices, so their failures are not independent.
	Seed uint64
	// Failure is the chance of a wrong answer that [AtLeast] and [InAnnulus] may
	// take. The default is 2^-20.
	Failure float64
}

// An Answer is the outcome of a soft test.
type Answer struct {
	// Yes tells that the roots asked for lie in the disc enlarged by [Softness].
	// Otherwise they do not lie in the disc itself.
	Yes bool
	// Failure bounds the chance that the answer is wrong, given the premise of
	// the test. It is 0 for a proved answer, and 1 if no bound is known.
	Failure float64
}

// A Test is a soft test with all but its disc filled in.
type Test func(ctx context.Context, disc mp.Complex) (Answer, error)

const (
	defaultMaxBits = 1 << 16
	defaultFailure = 0x1p-20
	// maxPoints bounds the points on one circle.
	maxPoints = 1 << 22
)

// open checks p and wraps it.
func (o Options) open(ctx context.Context, p poly.Oracle) (*blackbox.Box, error) {
	if opened, ok := p.(blackbox.Opened); ok {
		return opened.Box, nil
	}
	switch {
	case p == nil:
		return nil, errors.New("eitest: no polynomial")
	case p.Degree() < 0:
		return nil, fmt.Errorf("eitest: %w", poly.ErrZero)
	case !(o.Failure >= 0 && o.Failure < 1):
		return nil, fmt.Errorf("eitest: the chance of failure must lie between 0 and 1, not %v", o.Failure)
	}
	o.MaxBits = cmp.Or(o.MaxBits, defaultMaxBits)
	if err := blackbox.Audit(ctx, p, o.MaxBits); err != nil {
		return nil, err
	}
	return blackbox.New(ctx, p, o.MaxBits, new(progress.Meter))
}

// openOn checks the disc too.
func (o Options) openOn(ctx context.Context, p poly.Oracle, disc mp.Complex) (*blackbox.Box, error) {
	if err := checkDisc(disc); err != nil {
		return nil, err
	}
	return o.open(ctx, p)
}

func checkDisc(disc mp.Complex) error {
	if disc.Rad.IsZero() || disc.AbsUpper().IsInf() || math.Abs(disc.Rad.Log2()) > 1<<28 {
		return errors.New("eitest: a disc needs a finite centre and a positive, finite radius")
	}
	return nil
}

func checkIsolation(theta float64) error {
	if !(theta > 1) || math.IsInf(theta, 1) {
		return fmt.Errorf("eitest: the isolation must be finite and exceed 1, not %v", theta)
	}
	return nil
}

func checkRootCount(m int) error {
	if m < 1 {
		return fmt.Errorf("eitest: a number of roots must be positive, not %d", m)
	}
	return nil
}

func (o Options) random() *rand.Rand { return rand.New(rand.NewPCG(o.Seed, 1)) }

// magInt returns an upper bound on n.
func magInt(n int) mp.Mag { return mp.FromInt64(int64(n)).AbsUpper() }

// times returns disc with its radius multiplied by about the factor.
func times(disc mp.Complex, factor float64) mp.Complex {
	return disc.Mid().Widen(disc.Rad.Mul(mp.MagFloat64(factor)))
}

// exponent returns an n with d/(base^n - 1) ≤ bound, for base > 1, or an error if n is absurd.
func exponent(d int, base float64, bound mp.Mag) (int, error) {
	b := mp.MagFloat64(base)
	for n := max(1, (mp.MagPow2(0).Add(magInt(d).Quo(bound))).Log2()/math.Log2(base)); n <= maxPoints; n++ {
		if !bound.Less(tail(d, b, int(n))) {
			return int(n), nil
		}
	}
	return 0, fmt.Errorf("eitest: the test would need more than %d points on a circle", maxPoints)
}

// tail returns an upper bound on d/(base^n - 1).
func tail(d int, base mp.Mag, n int) mp.Mag {
	return magInt(d).Quo(base.PowLower(n).SubLower(mp.MagPow2(0)))
}
