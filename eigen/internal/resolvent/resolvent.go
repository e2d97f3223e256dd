// Package resolvent evaluates p = det M(x) and p' = p·trace(M⁻¹M') for a matrix
// polynomial, without the coefficients of p. A band of fixed width costs O(n) a point.
//
// Elimination in ball arithmetic would lose bits in proportion to n. So it runs in
// plain floating point (eliminate.go), and its result is exact for a slightly
// different matrix. Cauchy's estimate turns that backward error into a radius,
// given a bound on the determinants of all matrices nearby. That bound comes from
// a Cholesky factorization in doubles (majorant.go), which also bounds p on wide
// discs. One dense matrix is made Hessenberg first (hessenberg.go), and a wide band with
// few entries is factored in an order of minimum degree (sparse.go).
//
// Norms are spectral norms, and |A| is the matrix of the moduli of the entries of A.
package resolvent

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

const (
	// maxWindow limits the numbers that one evaluation holds at a time.
	maxWindow = 1 << 22
	// shortBits is the greatest precision that double-doubles serve.
	shortBits = 128
)

// An Oracle is a poly.Oracle for det M(x).
type Oracle struct {
	blackbox.Sound
	scaled
	degree   int
	isReal   bool
	bound    mp.Mag          // on the moduli of the eigenvalues
	reduce   bool            // whether it is made Hessenberg
	fill     *sparse.Pattern // of its factors, or nil for a band
	majorant majorant

	turn  chan struct{} // held while a tier is built
	tiers sync.Map      // of factorers, by precision
}

type factorer interface {
	bits() int
	factor(ctx context.Context, values, slopes []mp.Complex) (factorization, bool)
}

// Cost estimates the nanoseconds of one evaluation in double-doubles. It is
// infinite past the limit on memory.
func Cost(ctx context.Context, p *matrix.Polynomial) float64 {
	if l := newLayout(ctx, p); l != nil {
		return min(l.cost, bandCost(p))
	}
	return bandCost(p)
}

func bandCost(p *matrix.Polynomial) float64 {
	below, above := p.Band()
	n, width := float64(p.Order), float64(min(below+above+1, p.Order))
	rows := float64(min(below, above))
	if width*width > maxWindow {
		return math.Inf(1)
	}
	if reducible(p) {
		rows = 1
	}
	return n * (150 + 20*width*float64(p.Degree()) + 30*rows*width + width*width)
}

func reducible(p *matrix.Polynomial) bool {
	below, above := p.Band()
	return p.Standard && int64(min(below, above)-1)*int64(below+above) > 4*int64(p.Order)
}

// New returns the oracle for p, whose determinant has the given degree.
func New(ctx context.Context, p *matrix.Polynomial, degree int) (*Oracle, error) {
	o := &Oracle{degree: degree, isReal: p.IsReal() || p.IsHermitian(), turn: make(chan struct{}, 1)}
	var gram *sparse.Pattern
	switch l := newLayout(ctx, p); {
	case l != nil && l.cost < bandCost(p):
		o.fill, gram = l.fill(0), l.fill(1)
	case math.IsInf(bandCost(p), 1):
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w: the matrix fills in too much to eliminate", poly.ErrTooLarge))
	default:
		o.reduce = reducible(p)
	}
	o.scaled = scale(p, o.fill == nil)
	o.majorant = newMajorant(convert(o.exact, func(x dyadic.Complex) complex128 { return x.Approx().In(0) }), gram)
	if o.bound = mp.MagInf(); p.Standard {
		o.bound = o.norms[0].Ldexp(o.exps[0]).Quo(mp.MagIntLower(p.Denominator))
	}
	return o, nil
}

// Bound returns a bound on the moduli of the eigenvalues, which is infinite unless there is one matrix.
func (o *Oracle) Bound() mp.Mag { return o.bound }

// Degree returns the degree of the determinant.
func (o *Oracle) Degree() int { return o.degree }

// IsReal reports whether the determinant is known to be a real polynomial.
func (o *Oracle) IsReal() bool { return o.isReal }

// Values encloses the determinant and its derivative. On a ball that is not
// tiny, it only bounds the modulus of the determinant.
func (o *Oracle) Values(ctx context.Context, points []mp.Complex, prec uint) ([]poly.Value, error) {
	prec = max(prec, shortBits)
	t, err := o.tier(ctx, prec)
	if err != nil {
		return nil, err
	}
	values := make([]poly.Value, len(points))
	err = parallel.Each(ctx, len(points), func(i int) error {
		values[i] = o.value(ctx, t, points[i], prec+32)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return values, ctx.Err()
}

func (o *Oracle) tier(ctx context.Context, prec uint) (t factorer, err error) {
	if _, ok := o.tiers.Load(prec); !ok {
		select {
		case o.turn <- struct{}{}:
			defer func() { <-o.turn }()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	if known, ok := o.tiers.Load(prec); ok {
		return known.(factorer), nil
	}
	if short := (doubleDoubles{}); prec <= shortBits {
		t, err = newTier(ctx, o, short, convert(o.exact, func(x dyadic.Complex) doubleDouble { return short.round(x.Ball(mp.Mag{})) }))
	} else {
		t, err = newTier(ctx, o, longNumbers(prec), o.exact)
	}
	if err == nil {
		o.tiers.Store(prec, t)
	}
	return t, err
}

func newTier[T number, A arithmetic[T]](ctx context.Context, o *Oracle, in A, coefficients form[T]) (factorer, error) {
	t := &tier[T, A]{in, coefficients, mp.MagPow2(1 - int64(in.bits()))}
	switch {
	case o.reduce:
		return t, t.hessenberg(ctx)
	case o.fill != nil:
		return &sparseTier[T, A]{t, o.fill, transpose(t.rows)}, nil
	}
	return t, nil
}

func unknown() mp.Complex { return mp.FromInt64(0).Widen(mp.MagInf()) }

// value encloses p and p' on the ball z.
//
// Scaled, M is some N and M' some N' of norms at most 1, and the elimination is exact
// for N + E and N' + E'. Let |det(N + G)| ≤ U whenever ‖G‖ ≤ ρ. The polynomial
//
//	h(s, τ) = det(N + sE + τ(N' + sE'))
//
// is then at most U for τ = 0 and |s| ≤ ρ/‖E‖, and also for |τ| ≤ ρ/3 and |s| ≤ 1/q,
// where q = max(3‖E‖/ρ, ‖E'‖). If q ≤ 1/2, Cauchy's estimate shows that going from s = 0
// to s = 1 changes h by at most 2U‖E‖/ρ, and ∂h/∂τ by at most 6Uq/ρ, at τ = 0.
func (o *Oracle) value(ctx context.Context, t factorer, z mp.Complex, prec uint) poly.Value {
	v := poly.Value{P: unknown(), Derivative: unknown()}
	if z.Rad.IsInf() {
		return v
	}
	values, slopes := o.weights(z, prec)
	n := len(o.exact.rows)
	v.Scale = int64(n) * values.exp
	rho := mp.MagFloat64(math.Sqrt(o.majorant.margin(len(o.norms)-1) / float64(n)))
	if rho.Ldexp(-4).Less(values.blur) {
		v.P = mp.FromInt64(0).Widen(o.modulus(ctx, z, values.exp))
		return v
	}
	f, ok := t.factor(ctx, values.weights, slopes.weights)
	ratio := f.error.Add(values.blur).Quo(rho)
	if !ok || mp.MagPow2(-1).Less(ratio) {
		return v
	}
	near, blur := values.doubles()
	bound := o.majorant.bound(ctx, near, nil, 0, rho.Add(blur).Float64()).Ldexp(-f.exp)
	v.P, v.Scale = f.det.Widen(bound.Mul(ratio).Ldexp(1)), v.Scale+f.exp

	// Slopes grow as the inverse of the distance to an eigenvalue. If that has spoilt
	// them, the derivative comes from N + ηN', with η counted as an error.
	g, eta := f, mp.MagPow2(-int64(t.bits()/2+8))
	if eta.Quo(rho).Ldexp(8).Less(f.slope) {
		for k, w := range slopes.weights {
			values.weights[k] = values.weights[k].Add(w.Mid().Mul(blackbox.Number(eta), prec), prec)
		}
		g, ok = t.factor(ctx, values.weights, slopes.weights)
		ratio = g.error.Add(values.blur).Add(eta.Ldexp(1)).Quo(rho)
	}
	if q := ratio.Mul(mp.MagFloat64(3)).Max(g.slope.Add(slopes.blur)); ok && q.Less(mp.MagPow2(-1)) {
		v.Derivative = g.det.Mul(g.trace, prec).Ldexp(int(g.exp - f.exp)).Widen(bound.Mul(q).Mul(mp.MagFloat64(6)).Quo(rho))
		v.Derivative = v.Derivative.Ldexp(int(slopes.exp - values.exp))
	}
	return v
}

// modulus bounds |det(M/2^exp)| on the ball z, where 2^exp is the scale of M on all of it.
func (o *Oracle) modulus(ctx context.Context, z mp.Complex, exp int64) mp.Mag {
	centre, tangent := o.powers(z.Mid(), 64)
	for k := range tangent {
		tangent[k] = tangent[k].Mul(blackbox.Number(z.Rad), 64)
	}
	slope, rest := o.norm(tangent).Ldexp(-exp), o.curvature(z).Ldexp(-exp)
	p, pBlur := weigh(centre, exp).doubles()
	q, qBlur := weigh(tangent, exp).doubles()
	return o.majorant.bound(ctx, p, q, slope.Add(qBlur).Float64(), rest.Add(pBlur).Add(qBlur).Float64())
}
