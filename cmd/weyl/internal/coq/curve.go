package coq

import (
	"context"
	"math/big"

	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A curve is the line or circle on which a gauge has a value, as in Curves.v.
type curve struct {
	gauge  gauge
	center mp.Gaussian // of a circle
	level  *big.Rat
}

type gauge int

const (
	abscissa gauge = iota
	ordinate
	distance
)

func (c curve) equal(d curve) bool {
	return c.gauge == d.gauge && c.level.Cmp(d.level) == 0 && c.center.Equal(d.center)
}

// compare returns the sign of the gauge of z less t.
func (c curve) compare(z mp.Gaussian, t *big.Rat) int {
	if c.gauge == distance && t.Sign() < 0 {
		return 1
	}
	return c.at(t).SignAt(z)
}

// at returns the line or circle on which the gauge of c is t.
func (c curve) at(t *big.Rat) region.Curve {
	re, im := c.center.Parts()
	return [...]region.Curve{abscissa: {Re: t}, ordinate: {Im: t}, distance: {Re: re, Im: im, Radius: t}}[c.gauge]
}

// bits returns the length of the curve's longest number.
func (c curve) bits() int {
	re, im := c.center.Parts()
	longest := 0
	for _, x := range []*big.Rat{re, im, c.level} {
		longest = max(longest, x.Num().BitLen(), x.Denom().BitLen())
	}
	return longest
}

// rootsOn returns a factor of the square-free f with roots that may be on the
// curve. It is linear, or else it is symmetric in the curve and has all such roots.
func (c curve) rootsOn(ctx context.Context, f *poly.Exact) (*poly.Exact, error) {
	// The end of an interval, or a disc of radius 0.
	point := c.center.Add(mp.Gaussian{Re: c.level})
	if c.gauge != ordinate && f.At(point).IsZero() {
		return poly.FromGaussians([]mp.Gaussian{point.Neg(), mp.GaussianInt64(1, 0)}), nil
	}
	if c.gauge == distance && c.level.Sign() == 0 {
		return poly.FromInt64s(1), nil
	}
	image, err := c.at(c.level).Mirror(ctx, f)
	if err != nil {
		return nil, err
	}
	return poly.GCD(ctx, f, image)
}
