// Package doubles is the engine for small, well-conditioned polynomials: the Ehrlich–Aberth
// iteration on the coefficients, in complex128. Package compensated proves the discs.
package doubles

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/guess/secular"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/compensated"
	"github.com/weyl/weyl/internal/prove/newton"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// maxSweeps is far more than simple roots take.
const maxSweeps = 40

// Run is the engine. It takes a *poly.Exact that is not 0 at 0, and overruns unless doubles show all its roots to be simple.
func Run(_ context.Context, job engine.Job) (claim.Proof, error) {
	all := Roots(job)
	if all == nil {
		return claim.Proof{}, engine.ErrOverrun
	}
	roots := make([]newton.Root, len(all))
	for i, x := range all {
		roots[i] = newton.Root{Center: x.Center.Long(), Radius: mp.MagFloat64(x.Radius), Clearance: mp.MagFloat64(x.Clearance), Hint: int64(math.Ilogb(x.Slope)) + 1}
	}
	exact, _ := job.Poly.(*poly.Exact)
	limit, meter := job.Limit(), job.Meter
	taylor := sync.OnceValue(func() *horner.Taylor { return horner.NewTaylor(exact, limit, meter) })
	return newton.Proof(func(ctx context.Context, steps []newton.Step) ([]horner.Value, error) {
		return newton.ByHorner(taylor())(ctx, steps)
	}, roots, limit), nil
}

// Roots returns the roots other than 0 as they are proved in doubles, or nil.
func Roots(job engine.Job) []claim.Lone {
	exact, _ := job.Poly.(*poly.Exact)
	p := compensated.New(exact)
	if p == nil || job.Limit() < compensated.Bits {
		return nil
	}
	points := start(p, job)
	job.Meter.Evaluated(iterate(p, points)+len(points), compensated.Bits)
	roots := p.Prove(points)
	// Where terms cancel, noise has stopped the points early. The centres are better ones.
	if slices.ContainsFunc(roots, func(x claim.Lone) bool { return x.Radius > 4*x.Center.Unit() }) {
		for i, x := range roots {
			points[i] = complex(float64(x.Center.Re)*x.Center.Unit(), float64(x.Center.Im)*x.Center.Unit())
		}
		job.Meter.Evaluated(len(points), compensated.Bits)
		if finer := p.Prove(points); finer != nil {
			return finer
		}
	}
	return roots
}

// start returns the job's guesses, turned off the axis, or else points on the circles of the Newton polygon.
func start(p compensated.Polynomial, job engine.Job) []complex128 {
	guesses := job.Points()
	if len(guesses) != len(p)-1 {
		logs := make([]float64, len(p))
		for k, c := range p {
			logs[k] = math.Log2(c.Size)
		}
		guesses = secular.Circles(logs, job.Angle())
	}
	points := make([]complex128, len(guesses))
	for i, z := range guesses {
		points[i] = z.In(0) * (1 + 0x1p-40i)
	}
	return points
}

// iterate moves each point until its step is tiny or its value is noise, and returns the number of steps.
func iterate(p compensated.Polynomial, points []complex128) (steps int) {
	done := make([]bool, len(points))
	for sweep := 0; sweep < maxSweeps && slices.Contains(done, false); sweep++ {
		for i, z := range points {
			if done[i] {
				continue
			}
			var value, slope, pull complex128
			modulus, majorant, nearest := math.Sqrt(dyadic.Norm(z)), 0.0, math.Inf(1)
			for k := len(p) - 1; k >= 0; k-- {
				value, slope, majorant = value*z+p[k].High, slope*z+value, majorant*modulus+p[k].Size
			}
			for j, w := range points {
				if j != i {
					if pull += inverse(z - w); dyadic.Norm(z-w) < nearest {
						nearest = dyadic.Norm(z - w)
					}
				}
			}
			step := value * inverse(slope-value*pull)
			// The convergence is cubic, and the proof takes one more step.
			points[i], done[i] = z-step, dyadic.Norm(step) < 0x1p-36*min(nearest, modulus*modulus) || !(dyadic.Norm(value) > 0x1p-104*majorant*majorant)
			steps++
		}
	}
	return steps
}

func inverse(z complex128) complex128 {
	r := 1 / dyadic.Norm(z)
	return complex(real(z)*r, -imag(z)*r)
}
