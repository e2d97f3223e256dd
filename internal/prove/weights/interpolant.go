package weights

import (
	"context"
	"math"
	"slices"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

const (
	// An interpolant is made where the bits of a value times kernel.LimbTime pass interpolantCost. In a profile of
	// Wilkinson's polynomial it breaks even at 2,500. Real roots take about 2 bits a degree, so a low degree never gains.
	interpolantCost, interpolantDegree = 3600, 768
	// spareBits is the accuracy that values get beyond their own use, for an interpolant's.
	spareBits = 24

	u = 0x1p-53
)

// An interpolant gives a real polynomial from its values at the real nodes of an earlier round, as
//
//	p(x) = lead·∏(x − z_j)·(1 + Σ w_j/(x − z_j)).
//
// If those were near the roots, little cancels there, however much does among the coefficients. So
// double-doubles do, and a value costs d steps and not d times the length of the cancellation.
type interpolant struct {
	origin *dyadic.Point
	exp    int64     // of the unit
	at     []float64 // the offsets, within 2^±(FrameBits+1) units
	values []horner.Value
	w      []weight // once they are needed
}

// A weight is within err of high + low, in units, and |low| ≤ u·|high|.
type weight struct{ high, low, err float64 }

// newInterpolant returns one without values, or nil unless the nodes and the polynomial are real and in one frame.
func (s *Form) newInterpolant(frames []*Frame) *interpolant {
	if len(frames) > 1 || !s.p.Polynomial().IsReal() || frames[0].Origin.Exact.Im.Sign() != 0 {
		return nil
	}
	in := &interpolant{origin: frames[0].Origin, exp: frames[0].Exp}
	for i := range s.nodes {
		x, ok := in.offset(&s.nodes[i])
		if in.at = append(in.at, x); !ok {
			return nil
		}
	}
	return in
}

// offset returns that of a real node, exactly. Two that differ are then from 2^-105 to 2^52 apart.
func (in *interpolant) offset(n *Node) (x float64, ok bool) {
	e := n.delta.Exp - in.exp
	return real(n.delta.In(in.exp)), n.origin == in.origin && imag(n.delta.M) == 0 && max(e, -e) <= FrameBits
}

// rescale keeps a product between 2^-400 and 2^400, after any factor that offsets can make. It returns the factor and the exponent to add.
func rescale(product float64) (factor float64, exp int64) {
	switch size := math.Abs(product); {
	case size > 0x1p400:
		return 0x1p-400, 400
	case size < 0x1p-400:
		return 0x1p400, -400
	}
	return 1, 0
}

// weigh returns w_i = p(z_i)/(lead·∏(z_i − z_j)).
//
// A difference d + δ is exact, with |δ| ≤ u·|d|. After k factors the product is h + l with |l| ≤ 2.1k·u·|h|. The next step
// drops l·δ, and rounds four numbers of at most 2.1(k+1)·u times the new h. Over n steps that is off by less than 8n²u²·|h|.
func (in *interpolant) weigh(i int, lead dyadic.Complex) weight {
	const prec = 128
	h, l, exp, n := 1.0, 0.0, int64(0), float64(len(in.at))
	for j, z := range in.at {
		if j != i {
			d, delta := dyadic.TwoSum(in.at[i], -z)
			product, rest := dyadic.TwoProduct(h, d)
			h, l = product, rest+(h*delta+l*d)
			if factor, e := rescale(h); e != 0 {
				h, l, exp = h*factor, l*factor, exp+e
			}
		}
	}
	number := func(x float64) mp.Complex { return mp.FromComplex128(complex(x, 0)) }
	product := number(h).Add(number(l), prec).Widen(mp.MagFloat64(8 * n * n * u * u * math.Abs(h)))
	v, length := in.values[i], lead.Approx().Exp
	shift := exp + int64(len(in.at))*in.exp + length
	v.Mid.Exp, lead.Exp = v.Mid.Exp-shift, lead.Exp-length
	w := v.Mid.Ball(v.Rad.Ldexp(-shift)).Quo(product.Mul(lead.Ball(mp.Mag{}), prec), prec)
	if !w.AbsUpper().Less(mp.MagPow2(400)) {
		return weight{err: math.Inf(1)}
	}
	high, _ := w.Re.Float64()
	low, _ := w.Sub(number(high), prec).Re.Float64()
	high, low = dyadic.TwoSum(high, low)
	return weight{high, low, w.Sub(number(high).Add(number(low), prec), prec).AbsUpper().Float64()}
}

// value returns p(x), and reports whether its radius meets the tolerance but for 2^-50·(n+8) of the value itself.
//
// With q ≈ high/d, a term is q + (high − q·d + low − q·δ)/(d + δ). That numerator is made of three parts of at most 4.1u·|high| in
// all, so the term is off by under 40u²·|q|, and by the weight's error over d. Let A = 1 + Σ|q|. What the sum loses, with the second
// parts of the terms, adds up to at most (n+5)·u·A, and summing it loses (n+2)·u of that. The factor 2 covers the 40u², underflow, and the
// rounding of the bounds. The product outside loses 2u a factor.
func (in *interpolant) value(x float64, lead dyadic.Approx, tolerance mp.Mag) (value dyadic.Approx, radius mp.Mag, ok bool) {
	sum, lost, size, blur, product, exp, n := 1.0, 0.0, 1.0, 0.0, 1.0, int64(len(in.at))*in.exp, float64(len(in.at)+8)
	for j, w := range in.w {
		d, delta := dyadic.TwoSum(x, -in.at[j])
		inverse := 1 / d
		q := float64(w.high * inverse)
		next, rest := dyadic.TwoSum(sum, q)
		sum, lost = next, lost+(rest+(math.FMA(-q, d, w.high)+(w.low-q*delta))*inverse)
		size, blur, product = size+math.Abs(q), blur+w.err*math.Abs(inverse), product*d
		if factor, e := rescale(product); e != 0 {
			product, exp = product*factor, exp+e
		}
	}
	if blur = 2 * (blur + n*n*u*u*size); !(blur < 1) { // also for the NaN or infinity of a point at a node, or of a weight out of range
		return value, radius, false
	}
	outside := dyadic.Scaled(complex(product, 0), exp).Mul(lead)
	value, radius = outside.Mul(dyadic.Scaled(complex(sum+lost, 0), 0)), outside.Upper().Mul(mp.MagFloat64(blur))
	return value, radius.Add(value.Upper().Mul(mp.MagFloat64(8 * n * u))), radius.Less(tolerance)
}

// interpolate answers the queries that it can from an earlier round, and returns the others.
func (s *Form) interpolate(ctx context.Context, asked []*Node, queries []horner.Query) ([]*Node, []horner.Query, error) {
	in := s.earlier
	if in == nil || in.w == nil && 2*len(asked) < len(s.nodes) {
		return asked, queries, nil
	}
	if in.w == nil {
		in.w = make([]weight, len(in.at))
		lead := s.p.Polynomial().Coefficient(len(in.at))
		if err := parallel.Each(ctx, len(in.w), func(i int) error { in.w[i] = in.weigh(i, lead); return nil }); err != nil {
			s.earlier = nil
			return nil, nil, err
		}
	}
	err := parallel.Each(ctx, len(asked), func(i int) error {
		n := asked[i]
		if x, ok := in.offset(n); ok {
			if value, radius, ok := in.value(x, s.lead, queries[i].Tolerance); ok {
				n.value, n.valueRad, n.known, asked[i] = value, radius, true, nil
			}
		}
		return nil
	})
	open := 0
	for i, n := range asked {
		if n != nil {
			asked[open], queries[open], open = n, queries[i], open+1
		}
	}
	return asked[:open], queries[:open], err
}

// evaluate finds the values at some nodes. Those of a whole round are kept for an interpolant, if they were costly.
func (s *Form) evaluate(ctx context.Context, frames []*Frame, asked []*Node, queries []horner.Query) error {
	asked, queries, err := s.interpolate(ctx, asked, queries)
	if err != nil {
		return err
	}
	var in *interpolant
	if len(asked) == len(s.nodes) && len(asked) >= interpolantDegree {
		in = s.newInterpolant(frames)
	}
	var values []horner.Value
	if in != nil {
		sharper := slices.Clone(queries)
		for i, q := range queries {
			sharper[i].Tolerance = q.Tolerance.Ldexp(-spareBits)
		}
		values, err = s.p.Evaluate(ctx, 0, sharper)
	}
	if values == nil { // also if the spare bits passed the limit
		in = nil
		values, err = s.p.Evaluate(ctx, 0, queries)
	}
	if err != nil {
		return err
	}
	var bits uint
	for i, n := range asked {
		n.value, n.valueRad, n.known, bits = values[i].Mid.Approx(), values[i].Rad, true, bits+values[i].Bits
	}
	if in != nil && float64(bits)*s.limbTime >= interpolantCost*float64(len(asked)) {
		in.values, s.earlier = values, in
	}
	return nil
}
