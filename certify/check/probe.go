package check

import (
	"context"
	"math/big"
)

// A Probe tells a writer of certificates what the checker will accept in a
// cover. Verify makes no use of it. It is safe for concurrent use.
type Probe struct {
	counter counter
	region  *region
}

// NewProbe reads the input, the region and the witness's factors from a draft
// of a certificate of kind "region", without verifying anything.
func NewProbe(ctx context.Context, draft []byte) (*Probe, error) {
	var p Probe
	c := newChecker(ctx, len(draft), Options{})
	err := attempt(func() {
		c.readEnvelope(draft)
		expect(c.file.Region != nil, "the draft has no region")
		factors, _ := c.factors(c.readInput(), decode[regionWitness](c.file.Witness, `"witness"`).Factors)
		p = Probe{c.counter(factors), c.region(c.file.Region)}
	})
	if err != nil {
		return nil, err
	}
	return &p, nil
}

// Count returns the number of roots in a disc if Taylor models of the given
// precision and order show it, and otherwise -1.
func (p *Probe) Count(ctx context.Context, re, im, radius *big.Rat, bits, order int) (count int64, err error) {
	c := newChecker(ctx, 0, Options{})
	count = -1
	err = attempt(func() {
		p.counter.charge(c, bits, order)
		if e, shown := p.counter.count(c, discOfRats(re, im, radius), bits, order); shown {
			count = e.count
		}
	})
	return count, err
}

// Bounds reports whether the checker sees that all roots have a modulus below r.
func (p *Probe) Bounds(ctx context.Context, r *big.Rat, bits int) (shown bool, err error) {
	c := newChecker(ctx, 0, Options{})
	err = attempt(func() {
		p.counter.charge(c, bits, 1)
		shown = p.counter.bounded(c, fractionOfRat(r), bits)
	})
	return shown, err
}

// Misses reports whether the checker sees that a disc has no point in the region.
func (p *Probe) Misses(re, im, radius *big.Rat) bool {
	return p.region.misses(discOfRats(re, im, radius))
}

// Holds reports whether the checker sees that roots in a disc lie in the region.
// If onAxis, they and the centre are known to be real.
func (p *Probe) Holds(re, im, radius *big.Rat, onAxis bool) bool {
	return p.region.holds(enclosure{disc: discOfRats(re, im, radius), real: onAxis})
}

func fractionOfRat(x *big.Rat) fraction { return fraction{x.Num(), x.Denom()} }

func discOfRats(re, im, radius *big.Rat) disc {
	return disc{fractionOfRat(re), fractionOfRat(im), fractionOfRat(radius).abs()}
}
