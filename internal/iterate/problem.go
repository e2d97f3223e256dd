package iterate

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/weyl/weyl/internal/dyadic"
	"github.com/weyl/weyl/internal/moroz"
	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/internal/secular"
	"github.com/weyl/weyl/internal/vector"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// A Problem is a polynomial, with whatever helps to solve it. Only the oracle is needed.
type Problem struct {
	Oracle poly.Oracle
	// Fast takes the points that it can from the oracle.
	Fast Evaluator
	// Starts returns a guess for each root.
	Starts func() []dyadic.Approx
	// Leading returns the leading coefficient as c·2^scale, to about prec bits.
	Leading func(prec uint) (c mp.Complex, scale int64)
}

// An Evaluator encloses a polynomial and its derivative at batches of short
// points. It is safe for concurrent use.
type Evaluator interface {
	// Takes reports whether it can work at this point with about prec bits.
	Takes(point vector.Point, prec uint) bool
	// Evaluate sets values[i] from points[i]. If ratios suffice, a value may be
	// scaled by any factor, and its radii may be mere estimates.
	Evaluate(ctx context.Context, points []vector.Point, prec uint, ratios bool, values []vector.Value) error
}

// fewTerms is the most terms that are evaluated one by one, whatever the degree.
const fewTerms = 100

// Describe returns the problem of a polynomial of positive degree, with the best
// evaluator and starting points for its kind.
func Describe(p poly.Oracle) Problem {
	problem := Problem{Oracle: p}
	switch p := p.(type) {
	case *poly.Program:
		problem.Leading = p.Leading
	case *poly.Inexact:
		return describeDense(p, p.Coefficients)
	case *poly.Exact:
		if len(p.Terms()) > fewTerms {
			return describeDense(p, p.Coefficients)
		}
		problem.Leading = func(prec uint) (mp.Complex, int64) { return p.Coefficient(p.Degree()).Ball(prec), 0 }
		logs := make([]float64, p.Degree()+1)
		for k := range logs {
			logs[k] = math.Inf(-1)
		}
		for _, t := range p.Terms() {
			logs[t.Power] = mp.MagInt(t.Re).Hypot(mp.MagInt(t.Im)).Log2()
		}
		if !withinDoubles(logs) {
			problem.Starts = func() []dyadic.Approx { return circles(logs) }
		}
	}
	if program, ok := vector.Compile(p); ok {
		problem.Fast = programEvaluator{program}
	}
	return problem
}

// withinDoubles reports whether Fujiwara's bound keeps all roots where a census
// finds them, given the logarithms of the coefficients.
func withinDoubles(logs []float64) bool {
	const reach = 300
	d := len(logs) - 1
	for k, log := range logs {
		if log > logs[d]+reach*float64(d-k) || log > logs[0]+reach*float64(k) {
			return false
		}
	}
	return true
}

// circles returns the starting points of the Newton polygon. Roots at 0 get theirs inside all others.
func circles(logs []float64) []dyadic.Approx {
	zeros := 0
	for math.IsInf(logs[zeros], -1) {
		zeros++
	}
	starts, least := secular.Circles(logs[zeros:], 0.7), int64(0)
	if len(starts) > 0 {
		least = starts[0].Exp
	}
	for k := range zeros {
		starts = append(starts, nudge(least-32, k, 0))
	}
	return starts
}

type programEvaluator struct{ *vector.Program }

func (programEvaluator) Takes(_ vector.Point, prec uint) bool { return prec <= 2*shortBits }

func (p programEvaluator) Evaluate(ctx context.Context, points []vector.Point, prec uint, _ bool, values []vector.Value) error {
	evaluate := p.Doubles
	if prec > shortBits {
		evaluate = p.DoubleDoubles
	}
	return parallel.For(ctx, len(points), 64*(1+2048/(1+p.Cost())), func(lo, hi int) { evaluate(points[lo:hi], values[lo:hi]) })
}

// A dense polynomial is evaluated by Moroz's piecewise approximation.
type dense struct {
	poly.Oracle
	pieces *moroz.Polynomial
}

func describeDense(p poly.Oracle, coefficients func(prec uint) []mp.Complex) Problem {
	d := p.Degree()
	logs, leading := make([]float64, d+1), mp.Complex{}
	first := true
	evaluator := dense{p, moroz.New(d, poly.IsReal(p), func(prec uint) []mp.Complex {
		balls := coefficients(prec)
		if first { // New calls this at once, and one conversion of a million coefficients is enough
			for k, c := range balls {
				logs[k] = c.AbsUpper().Log2()
			}
			first, leading = false, balls[d]
		}
		return balls
	})}
	return Problem{
		Oracle: evaluator,
		Fast:   evaluator,
		Starts: func() []dyadic.Approx { return circles(logs) },
		Leading: func(prec uint) (mp.Complex, int64) {
			if prec <= 64 {
				return leading, 0
			}
			return coefficients(prec)[d], 0
		},
	}
}

// piecewiseBits returns the precision to ask of Moroz's method in place of prec.
// It errs by a share of the sum of the terms, whereas floating point at prec
// bits errs that much in every step.
func piecewiseBits(prec uint) uint { return max(prec, 2*shortBits) - 42 }

func (p dense) Values(ctx context.Context, points []mp.Complex, prec uint) ([]poly.Value, error) {
	if piecewiseBits(prec) > moroz.MaxBits || p.Degree() <= fewTerms {
		return p.Oracle.Values(ctx, points, prec)
	}
	return p.pieces.Values(ctx, points, piecewiseBits(prec), true)
}

func (dense) Takes(point vector.Point, prec uint) bool {
	fits := func(z complex128) bool { return scaled(scaled(z, point.Exp), -point.Exp) == z }
	return piecewiseBits(prec) <= moroz.MaxBits && point.Rad == 0 && (point.Exp == 0 || fits(point.Hi) && fits(point.Lo))
}

func (p dense) Evaluate(ctx context.Context, points []vector.Point, prec uint, ratios bool, values []vector.Value) error {
	hi, lo := make([]complex128, len(points)), make([]complex128, len(points))
	for i, point := range points {
		hi[i], lo[i] = scaled(point.Hi, point.Exp), scaled(point.Lo, point.Exp)
	}
	if ratios && prec <= shortBits {
		return p.guess(ctx, hi, values)
	}
	balls := make([]moroz.Value, len(points))
	err := p.pieces.Enclose(ctx, hi, lo, piecewiseBits(prec), true, balls)
	for i, v := range balls {
		values[i] = vector.Value{P: vector.Ball(v.P), Derivative: vector.Ball(v.Derivative)}
	}
	return err
}

func scaled(z complex128, e int64) complex128 { return dyadic.Approx{M: z, Exp: e}.In(0) }

func (p dense) guess(ctx context.Context, points []complex128, values []vector.Value) error {
	guesses := make([]moroz.Guess, len(points))
	err := p.pieces.Guess(ctx, points, guesses)
	for i, g := range guesses {
		step := vector.Ball{Mid: g.Newton, Rad: g.Noise * math.Sqrt(dyadic.Norm(g.Newton))}
		if cmplx.IsNaN(step.Mid) || cmplx.IsInf(step.Mid) || !(step.Rad > 0) {
			step = vector.Ball{Rad: math.Inf(1)}
		}
		values[i] = vector.Value{P: step, Derivative: vector.Ball{Mid: 1}}
	}
	return err
}

// leadingCoefficient returns a ball around the leading coefficient that misses 0.
func (l *ladder) leadingCoefficient(ctx context.Context) (vector.Ball, error) {
	last := mp.MagInf()
	ball, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Max: l.maxBits}, func(prec uint) (c vector.Ball, done bool, err error) {
		if l.Leading != nil {
			c = vector.BallOf(l.Leading(prec))
		} else if c, err = l.interpolateLeading(ctx, prec); err != nil {
			return c, false, err
		}
		radius := mp.MagLdexp(c.Rad, c.Exp)
		stuck := !radius.Ldexp(1).Less(last) && !radius.IsInf() || prec >= maxUnboundedBits
		if last = radius; stuck && c.AbsLower().IsZero() {
			return c, false, fmt.Errorf("the leading coefficient may be 0: %w", ErrBlurred)
		}
		return c, stuck || accurate(c, 40), nil
	})
	return ball, err
}

// interpolateLeading returns the mean of ω·p(ω) over the roots of unity of
// order d+1. Every term but the leading one averages to 0.
func (l *ladder) interpolateLeading(ctx context.Context, prec uint) (vector.Ball, error) {
	points := make([]mp.Complex, l.Oracle.Degree()+1)
	err := parallel.For(ctx, len(points), 16, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			points[k] = mp.RootOfUnity(k, len(points), prec)
		}
	})
	if err != nil {
		return vector.Ball{}, err
	}
	values, err := l.ask(ctx, points, prec)
	if err != nil {
		return vector.Ball{}, err
	}
	var sum mp.Complex
	scale := values[0].Scale
	for k, v := range values {
		sum = sum.Add(v.P.Ldexp(int(v.Scale-scale)).Mul(points[k], prec), prec)
	}
	return vector.BallOf(sum.Quo(mp.FromInt64(int64(len(points))), prec), scale), nil
}
