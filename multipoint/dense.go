package multipoint

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/weyl/weyl/internal/dyadic"
	"github.com/weyl/weyl/internal/horner"
	"github.com/weyl/weyl/internal/kirrinnis"
	"github.com/weyl/weyl/internal/majorant"
	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/internal/wide"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// dense runs Horner's and Kirrinnis's methods. Both want exact coefficients and
// points, so they get the midpoints, and the radii are added afterwards.
type dense struct {
	balls  *poly.Inexact
	exact  *poly.Exact // nil unless the polynomial is
	latest atomic.Pointer[midpoints]
}

// midpoints is the polynomial of the midpoints at one precision, or an exact one.
type midpoints struct {
	prec   uint
	sizes  majorant.Polygon
	bounds *majorant.Bounds

	// The coefficients of p and p' are these, over the denominator.
	terms       [2]func() []dyadic.Complex
	denominator *big.Int
	// Horner's rule takes them as integers, in units of 2^exponent. The rules are nil if those would be too long.
	rules    [2]func() *horner.Polynomial
	exponent int64
}

// guardBits covers the factor, up to the degree, by which p magnifies a relative error.
func guardBits(degree int) uint { return uint(bits.Len(uint(max(degree, 0)))) + 8 }

func (d *dense) midpoints(prec uint) *midpoints {
	if d.exact != nil {
		prec = 64
	}
	if m := d.latest.Load(); m != nil && m.prec == prec {
		return m
	}
	balls := d.balls.Coefficients(prec)
	sizes := make([]mp.Mag, len(balls))
	for k, c := range balls {
		if sizes[k] = c.AbsUpper(); d.exact != nil {
			balls[k].Rad = mp.Mag{}
		}
	}
	m := &midpoints{prec: prec, denominator: big.NewInt(1), bounds: majorant.New(balls, sizes, mp.Mag{})}
	m.sizes = majorant.NewPolygon(len(sizes), func(k int) mp.Mag { return sizes[k] })
	switch {
	case d.exact != nil:
		m.setExact(d.exact)
	case !m.sizes.Unbounded():
		m.setRounded(balls, d.balls.IsReal())
	}
	m.terms[1] = sync.OnceValue(func() []dyadic.Complex {
		terms := append([]dyadic.Complex(nil), m.terms[0]()[1:]...)
		for k := range terms {
			terms[k] = terms[k].Mul(dyadic.Complex{Re: big.NewInt(int64(k + 1)), Im: new(big.Int)})
		}
		return terms
	})
	m.rules[1] = sync.OnceValue(func() *horner.Polynomial { return m.rules[0]().Derivative(1) })
	d.latest.Store(m)
	return m
}

func (m *midpoints) setExact(p *poly.Exact) {
	m.denominator = p.Denominator()
	m.rules[0] = sync.OnceValue(func() *horner.Polynomial { return horner.New(p) })
	m.terms[0] = sync.OnceValue(func() []dyadic.Complex {
		terms := make([]dyadic.Complex, p.Degree()+1)
		for k := range terms {
			terms[k] = m.rules[0]().Coefficient(k)
		}
		return terms
	})
}

func (m *midpoints) setRounded(balls []mp.Complex, isReal bool) {
	const maxIntegerBits = 1 << 31
	terms, least, greatest := make([]dyadic.Complex, len(balls)), int64(math.MaxInt32), int64(math.MinInt32)
	for k, c := range balls {
		if isReal {
			c.Im = nil // a real number is no farther from the real part
		}
		if terms[k] = dyadic.Mid(c); !terms[k].IsZero() {
			least, greatest = min(least, terms[k].Exp), max(greatest, terms[k].Exp)
		}
	}
	m.terms[0], m.exponent = func() []dyadic.Complex { return terms }, least
	if terms[len(terms)-1].IsZero() || (greatest-least)*int64(len(terms)) > maxIntegerBits {
		return
	}
	m.rules[0] = sync.OnceValue(func() *horner.Polynomial {
		integers := make([]poly.Term, len(terms))
		for k, c := range terms {
			c = c.Floor(least)
			integers[k] = poly.Term{Power: k, Re: c.Re, Im: c.Im}
		}
		return horner.New(poly.FromTerms(integers, nil))
	})
}

// A pass is one evaluation of the midpoints.
type pass struct {
	*midpoints
	prec, maxBits uint
	points        []dyadic.Complex
	moduli, radii []mp.Mag
}

func (d *dense) values(ctx context.Context, method Method, points []mp.Complex, prec, maxBits uint, derivative bool) ([]poly.Value, error) {
	degree := d.balls.Degree()
	working := prec + guardBits(degree)
	p := pass{midpoints: d.midpoints(working), prec: prec, maxBits: maxBits}
	if p.sizes.Unbounded() || method == Horner && p.rules[0] == nil {
		return d.balls.Values(ctx, points, working)
	}
	if err := p.round(ctx, points, working); err != nil {
		return nil, err
	}
	plain, err := p.evaluate(ctx, method, 0)
	if err != nil {
		return nil, err
	}
	slopes := make([]wide.Ball, len(points))
	if derivative && degree > 0 {
		if slopes, err = p.evaluate(ctx, method, 1); err != nil {
			return nil, err
		}
	}
	values, denominator := make([]poly.Value, len(points)), wide.New(mp.FromInt(p.denominator, nil).Round(working), 0)
	complete := func(v wide.Ball, i int, derivative bool) wide.Ball {
		if p.denominator.BitLen() > 1 {
			v = v.Quo(denominator, working)
		}
		if d.balls.IsReal() && p.points[i].Im.Sign() == 0 {
			v.Z = v.Z.Real().Complex()
		}
		if -1<<24 < v.Scale && v.Scale < 1<<24 {
			v = wide.New(v.Z.Ldexp(int(v.Scale)), 0)
		}
		return v.Widen(p.bounds.Spread(p.moduli[i], p.radii[i], derivative))
	}
	return values, parallel.For(ctx, len(points), 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			v, value := &values[i], complete(plain[i], i, false)
			if *v = (poly.Value{P: value.Z, Derivative: mp.Complex{Rad: mp.MagInf()}, Scale: value.Scale}); derivative {
				v.P, v.Derivative, v.Scale = value.Align(complete(slopes[i], i, true))
			}
		}
	})
}

// round makes the points exact numbers of about the working length, and moves the difference into their radii.
func (p *pass) round(ctx context.Context, points []mp.Complex, working uint) error {
	n := len(points)
	p.points, p.moduli, p.radii = make([]dyadic.Complex, n), make([]mp.Mag, n), make([]mp.Mag, n)
	return parallel.For(ctx, n, 1024, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			z := points[i].Round(working)
			if p.points[i], p.radii[i] = dyadic.Zero(), z.Rad; z.Rad.IsInf() {
				continue
			}
			// A part too small to matter would only make the integers long.
			p.moduli[i] = z.Mid().AbsUpper()
			for _, part := range [...]**big.Float{&z.Re, &z.Im} {
				if size := mp.MagUpper(*part); size.Less(p.moduli[i].Ldexp(-int64(working))) {
					*part, p.radii[i] = nil, p.radii[i].Add(size)
				}
			}
			p.points[i] = dyadic.Mid(z)
		}
	})
}

// evaluate returns the numerator of p, for order 0, or of p'.
func (p *pass) evaluate(ctx context.Context, method Method, order int) ([]wide.Ball, error) {
	if method == Kirrinnis {
		return kirrinnis.Values(ctx, p.terms[order](), p.points, p.prec, p.maxBits)
	}
	rule, queries := p.rules[order](), make([]horner.Query, len(p.points))
	unit := mp.MagInt(p.denominator).Ldexp(-p.exponent - int64(p.prec) - 2)
	for i, x := range p.moduli {
		queries[i] = horner.Query{Point: p.points[i], Tolerance: unit}
		if !x.IsZero() {
			queries[i].Tolerance = p.sizes.Sum(x, order, rule.Degree()+order).Mul(unit).Quo(x.Pow(order))
		}
	}
	answers, err := rule.Evaluate(ctx, queries, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	values := make([]wide.Ball, len(answers))
	for i, a := range answers {
		scale := a.Mid.Exp
		a.Mid.Exp = 0
		values[i] = wide.New(a.Mid.Ball(a.Rad.Ldexp(-scale)), scale+p.exponent)
	}
	return values, nil
}
