package eitest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// RandomCount draws a circle of 2^0.2 to 2^0.4 times the radius of the disc, and
// returns it with the number of roots in it. The count is wrong with a chance of
// at most 1/γ, for γ ≥ 1.
//
// The premise is that the disc enlarged by √2 holds at most m roots. They bar at most
// 1/γ of the radii from being θ-isolated, for θ = 2^(1/(10mγ)), and on the other
// circles [CauchyCount] is right. The cost is about 10·m·γ·log₂(8d) evaluations.
func RandomCount(ctx context.Context, p poly.Oracle, disc mp.Complex, m int, gamma float64, o Options) (count int, circle mp.Complex, err error) {
	box, err := o.openOn(ctx, p, disc)
	if err = errors.Join(err, checkRootCount(m)); err != nil {
		return 0, circle, err
	}
	if !(gamma >= 1) {
		return 0, circle, fmt.Errorf("eitest: γ must be at least 1, not %v", gamma)
	}
	return counter{box, m, gamma, o.random()}.count(ctx, disc)
}

// A counter makes independent random counts.
type counter struct {
	box    *blackbox.Box
	m      int
	gamma  float64
	random *rand.Rand
}

func (c counter) count(ctx context.Context, disc mp.Complex) (int, mp.Complex, error) {
	// The factor 10.1, for 10, covers the rounding of θ and of the radius.
	theta := math.Exp2(1 / (10.1 * float64(c.m) * c.gamma))
	circle := times(disc, math.Exp2(0.2+0.2*c.random.Float64()))
	n, _, err := cauchyCount(ctx, c.box, circle, theta)
	return n, circle, err
}

// AtLeast tells whether there are at least l roots: the l-test. The premise is that
// of [RandomCount], which it repeats O(log(1/Failure)) times.
//
// For l = 1 a "yes" is proved, since a Cauchy sum is small if no root is near or in
// its circle, and one is enough. For other l the majority decides.
func AtLeast(ctx context.Context, p poly.Oracle, disc mp.Complex, l, m int, o Options) (Answer, error) {
	box, err := o.openOn(ctx, p, disc)
	if err = errors.Join(err, checkRootCount(l), checkRootCount(m)); err != nil {
		return Answer{}, err
	}
	if l > min(m, box.Degree) {
		return Answer{}, nil
	}
	c := counter{box, m, majorityGamma, o.random()}
	trial := func() (bool, error) {
		n, _, err := c.count(ctx, disc)
		return n >= l, err
	}
	if l > 1 {
		return majority(trial, o.failure())
	}
	c.gamma = 2
	chance := 1.0
	for ; chance > o.failure(); chance /= c.gamma {
		if yes, err := trial(); yes || err != nil {
			return Answer{Yes: yes}, err
		}
	}
	return Answer{Failure: chance}, nil
}

// InAnnulus tells whether a root lies in the disc but no nearer to its centre than
// inner. A "yes" is about the annulus widened by [Softness] on both sides. The test
// takes the difference of two random counts; its premise is that of [RandomCount],
// and its cost four times that of [AtLeast].
func InAnnulus(ctx context.Context, p poly.Oracle, disc mp.Complex, inner mp.Mag, m int, o Options) (Answer, error) {
	box, err := o.openOn(ctx, p, disc)
	if err = errors.Join(err, checkRootCount(m)); err != nil {
		return Answer{}, err
	}
	hole := times(disc.Mid().Widen(inner), math.Sqrt2/2)
	if checkDisc(hole) != nil || disc.Rad.Less(inner) {
		return Answer{}, errors.New("eitest: the inner radius must be positive and at most the outer")
	}
	c := counter{box, m, 2 * majorityGamma, o.random()}
	return majority(func() (bool, error) {
		within, _, err := c.count(ctx, disc)
		if err != nil {
			return false, err
		}
		below, _, err := c.count(ctx, hole)
		return within > below, err
	}, o.failure())
}

// majorityGamma is the inverse of the chance that one vote of a majority is wrong.
const majorityGamma = 16

// majority takes v votes, of which half or more are wrong with a chance of at most
// 2^v·γ^(-v/2) = 2^-v. It stops when the outcome is settled.
func majority(vote func() (bool, error), failure float64) (Answer, error) {
	v := int(math.Ceil(-math.Log2(failure))) | 1
	yes, no := 0, 0
	for 2*max(yes, no) < v {
		switch ok, err := vote(); {
		case err != nil:
			return Answer{}, err
		case ok:
			yes++
		default:
			no++
		}
	}
	return Answer{yes > no, math.Ldexp(1, -v)}, nil
}

func (o Options) failure() float64 { return cmp.Or(o.Failure, defaultFailure) }
