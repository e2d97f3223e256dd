package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/weyl/weyl/internal/guess/doubles"
	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/guess/iterate"
	"github.com/weyl/weyl/internal/guess/secular"
	"github.com/weyl/weyl/internal/guess/splitting"
	"github.com/weyl/weyl/internal/guess/subdivision"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/realaxis"
	"github.com/weyl/weyl/poly"
)

// An Engine is the name of one, as --stats prints it.
type Engine string

// The engines.
const (
	Linear          Engine = "linear"
	Doubles         Engine = "aberth (doubles)"
	Secular         Engine = "aberth (secular form)"
	Multipole       Engine = "aberth (multipole sums)"
	WeierstrassSums Engine = "weierstrass (multipole sums)"
	NewtonSums      Engine = "newton (multipole sums)"
	Splitter        Engine = "splitting"
	Axis            Engine = "bisection of the real axis"
	Squares         Engine = "subdivision"
	// Midpoint is no engine of its own: the midpoint of ball coefficients is planned and
	// solved as an exact polynomial, and package perturb widens its enclosures.
	Midpoint Engine = "midpoint"
)

// A row is all that the planner knows of an engine. It has one of two costs.
type row struct {
	name   Engine
	run    engine.Engine
	serves func(Shape, Question) bool
	// whole estimates the nanoseconds for all roots.
	whole func(Shape) float64
	// budget returns the number of roots that it can find in the given nanoseconds.
	budget func(s Shape, time float64) float64
	// isSure tells that with an unlimited budget it does not overrun.
	isSure bool
	// needsFactors tells that it takes only square-free coefficients.
	needsFactors bool
	// asWritten tells that it takes coefficients as they are, and overruns at a multiple root.
	asWritten bool
}

var rows = []row{
	{name: Linear, run: linear, whole: func(Shape) float64 { return 0 }, needsFactors: true,
		serves: func(s Shape, q Question) bool {
			return s.Form == Coefficients && s.Degree == s.Stride && q.Method == Auto
		}},
	{name: Secular, run: secular.Run, whole: secularCost, needsFactors: true,
		serves: func(s Shape, q Question) bool { return s.Form <= Steps && q.Method <= Aberth }},
	{name: Midpoint, whole: midpointCost,
		serves: func(s Shape, q Question) bool {
			return s.Form == Balls && (q.Method <= Aberth || q.Method == Splitting)
		}},
	{name: Multipole, run: iterate.Aberth.Run, whole: multipoleCost,
		serves: func(_ Shape, q Question) bool { return q.Method <= Aberth }},
	{name: WeierstrassSums, run: iterate.Weierstrass.Run, whole: multipoleCost,
		serves: func(_ Shape, q Question) bool { return q.Method == Weierstrass }},
	{name: NewtonSums, run: iterate.Newton.Run, whole: multipoleCost,
		serves: func(_ Shape, q Question) bool { return q.Method == Newton }},
	{name: Splitter, run: splitting.Run, whole: secularCost, needsFactors: true,
		serves: func(s Shape, q Question) bool { return s.Form <= Steps && q.Method == Splitting }},
	{name: Doubles, run: doubles.Run, budget: anyNumber, asWritten: true,
		serves: func(s Shape, q Question) bool {
			return s.Form == Coefficients && q.Method <= Aberth && s.Degree > s.Stride && s.Degree <= doublesDegree && s.Loss < doublesLoss
		}},
	{name: Axis, run: axis, budget: anyNumber, asWritten: true,
		serves: func(s Shape, q Question) bool {
			return q.Method == Auto && q.OnAxis && !q.Shared && s.IsReal && s.Degree > s.Stride && s.Degree <= realaxis.MaxDegree &&
				(s.Form == Coefficients || s.Form == Steps && secularCost(s) < multipoleCost(s))
		}},
	{name: Squares, run: subdivision.Run, budget: SubdivisionBudget, isSure: true,
		serves: func(_ Shape, q Question) bool { return q.Method == Subdivision || q.Method == Auto && q.Partial }},
}

// IsDirect reports whether doubles are likely to meet the goal for p as it stands, with no plan.
func IsDirect(p *poly.Exact, method Method, goal claim.Goal) bool {
	return method <= Aberth && goal.Bits() <= doublesBits && p.Degree() <= doublesDegree && len(p.Terms()) > 1 && (p.Degree() <= tryDegree || loss(p) < doublesLoss)
}

func anyNumber(Shape, float64) float64 { return engine.MaxRoots }

func (r row) step(s Shape, q Question) Step {
	step := Step{Engine: r.name, Evaluator: s.Evaluator}
	if r.needsFactors || r.asWritten || r.name == Midpoint {
		step.Evaluator = ""
	}
	step.Compressed = r.whole != nil && s.Stride > 1 && q.Method <= Aberth
	cheap := s.Form == Coefficients && s.Degree/s.Stride <= eagerFactorDegree && !r.asWritten
	step.Factored = !s.Simple && (r.needsFactors || cheap)
	return step
}

// Run runs the engine, which must not be Midpoint.
func (e Engine) Run(ctx context.Context, job engine.Job) (claim.Proof, error) {
	return rows[slices.IndexFunc(rows, func(r row) bool { return r.name == e })].run(ctx, job)
}

func linear(_ context.Context, job engine.Job) (claim.Proof, error) {
	p, _ := job.Poly.(*poly.Exact)
	return claim.Point(p.Coefficient(0).Quo(p.Coefficient(1)).Neg(), job.Limit(), job.Meter), nil
}

func axis(ctx context.Context, job engine.Job) (claim.Proof, error) {
	expander, _ := job.Poly.(poly.Expander)
	p, err := expander.Expand(ctx)
	if err != nil {
		return claim.Proof{}, err
	}
	proof, err := realaxis.Isolate(ctx, p, job.MaxBits, job.Meter)
	if errors.Is(err, realaxis.ErrIllConditioned) {
		err = engine.ErrOverrun
	}
	return proof, err
}
