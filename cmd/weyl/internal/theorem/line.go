package theorem

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// OnLine returns the claim as one about real numbers alone: its region is the
// real line or an interval of it, and its entries are intervals. It reports
// false if the claim says more than that can, or has no such rational form.
func (c *Claim) OnLine() (*Claim, bool) {
	line := *c
	line.Region, line.Entries = Region{Real: true}, slices.Clone(c.Entries)
	r := c.Region
	switch {
	case r.IsPlane() && c.Partial && c.Count == nil:
	case !r.IsReal(), !isZero(r.Inner), r.Bottom != nil && r.Bottom.Sign() > 0, r.Top != nil && r.Top.Sign() < 0:
		return nil, false
	default:
		margin := cmp.Or(r.Outer, new(big.Rat))
		if r.Left != nil {
			line.Region.Left = sub(r.Left, margin)
		}
		if r.Right != nil {
			line.Region.Right = add(r.Right, margin)
		}
	}
	for i, e := range c.Entries {
		if _, ok := e.Shape.(Interval); ok {
			continue
		}
		h := e.Shape.hull()
		if !e.Real || h.Bottom.Sign() > 0 || h.Top.Sign() < 0 || !r.IsReal() {
			return nil, false
		}
		line.Entries[i].Shape = Interval{sub(h.Left, h.margin), add(h.Right, h.margin), h.leftOpen, h.rightOpen}
	}
	return &line, true
}

// Between returns a short binary fraction strictly between low and high. A nil
// end is infinite.
func Between(low, high *big.Rat) *big.Rat {
	switch {
	case (low == nil || low.Sign() < 0) && (high == nil || high.Sign() > 0):
		return new(big.Rat)
	case high == nil:
		return PowerOfTwo(max(0, Log2(low)+1))
	case low == nil:
		x := PowerOfTwo(max(0, Log2(high)+1))
		return x.Neg(x)
	}
	for k := Log2(sub(high, low)) + 1; ; k-- {
		step := PowerOfTwo(k)
		x := new(big.Rat).Quo(low, step)
		steps := new(big.Int).Div(x.Num(), x.Denom())
		if x.Add(x.Mul(x.SetInt(steps), step), step); x.Cmp(high) < 0 {
			return x
		}
	}
}

// NonRoot returns a short number between low and high that is no root of the real f.
func NonRoot(f *poly.Exact, low, high *big.Rat) *big.Rat {
	for {
		if low = Between(low, high); SignAt(f, low) != 0 {
			return low
		}
	}
}

// SignAt returns the sign of the real f at x.
func SignAt(f *poly.Exact, x *big.Rat) int { return f.At(mp.Gaussian{Re: x}).Re.Sign() }

// Log2 returns a k with 2^(k-1) < |x| < 2^(k+1), or -1 for 0.
func Log2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// PowerOfTwo returns 2^k.
func PowerOfTwo(k int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(k, -k))))
	if k < 0 {
		x.Inv(x)
	}
	return x
}
