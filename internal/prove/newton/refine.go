package newton

import (
	"context"
	"math"
	"slices"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// A Root is a proved enclosure of one simple root.
type Root struct {
	Center    dyadic.Complex
	Radius    mp.Mag
	Clearance mp.Mag // at most the distance from the root to any other
	// Hint is the stepper's own note on the root. It guides the precision only.
	Hint int64
}

// Ball returns the enclosure.
func (r Root) Ball() mp.Complex { return r.Center.Ball(r.Radius) }

// A Step asks for N at a point within Reach of a root, to about 2^Goal.
type Step struct {
	*Root
	From  dyadic.Complex
	Reach mp.Mag
	Goal  int64
}

// A Stepper encloses N = p/p′ for each step. It may update their hints.
type Stepper func(ctx context.Context, steps []Step) ([]horner.Value, error)

// A Request asks for the radius of a root to come down to Target.
type Request struct {
	*Root
	Target mp.Mag
}

// Refine meets the requests, which are for different roots of a polynomial of the given
// degree, by Newton's iteration. A root whose radius stops halving is left at that. The
// roots hold after an error too.
func Refine(ctx context.Context, stepper Stepper, degree int, requests []Request, maxBits uint) error {
	// The steps that gain few bits go first, so that all roots take the long ones together.
	_, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 128, Max: maxBits}, func(bits uint) (struct{}, bool, error) {
		for {
			requests = slices.DeleteFunc(requests, func(r Request) bool { return !r.Target.Less(r.Radius) || r.Clearance.IsZero() })
			var steps []Step
			var due []*Request
			for i, r := range requests {
				if step := plan(r, degree); step.gain() <= float64(bits) {
					steps, due = append(steps, step), append(due, &requests[i])
				}
			}
			if len(steps) == 0 {
				return struct{}{}, len(requests) == 0, nil
			}
			values, err := stepper(ctx, steps)
			if err == nil {
				err = parallel.For(ctx, len(steps), steps[0].grain(), func(lo, hi int) {
					for i := lo; i < hi; i++ {
						if !steps[i].take(values[i], degree) {
							due[i].Target = mp.MagInf()
						}
					}
				})
			}
			if err != nil {
				return struct{}{}, false, err
			}
		}
	})
	return err
}

func (s Step) gain() float64 { return s.Radius.Log2() - float64(s.Goal) }

// grain is the number of steps like s that are worth a core's while.
func (s Step) grain() int { return 1 + int(1<<14/max(64, s.gain())) }

// plan works back from the target, halving the bits, so that only the last
// step is taken at full length, and from a point no longer than it needs.
func plan(r Request, degree int) Step {
	have, goal := r.Radius.Log2(), max(r.Target.Log2()-2, -1<<60)
	basin := min(r.Clearance.Log2(), max(have, r.Center.Approx().Log2())+64) - math.Log2(float64(degree)) // a step takes e to e²/basin
	need := (goal + basin) / 2
	for have <= basin-2 && need < have-1 { // need tends to basin - 2
		goal, need = need-2, (need-2+basin)/2
	}
	if have > basin-2 { // nothing can be foreseen
		goal, need = max(goal, have-64), have-8
	}
	grid := int64(math.Floor(min(need, basin-4))) - 3
	return Step{r.Root, r.Center.Trim(grid), r.Radius.Add(mp.MagPow2(grid + 1)), int64(math.Floor(goal))}
}

// take shrinks the disc of the root by [Error], and reports whether that halved it.
func (s Step) take(n horner.Value, degree int) bool {
	before := s.Radius
	radius := Error(n.Mid.Approx().Upper().Add(n.Rad), Beyond(s.Clearance.SubLower(s.Reach), degree)).Add(n.Rad)
	if radius.Less(before) {
		s.Center, s.Radius = s.From.Sub(n.Mid), radius
	}
	return radius.Ldexp(1).Less(before)
}

// Proof returns the proof of all the roots of a polynomial, which refines them by the stepper.
func Proof(stepper Stepper, roots []Root, maxBits uint) claim.Proof {
	enclosures := make([]claim.Enclosure, len(roots))
	for i, r := range roots {
		enclosures[i] = claim.Enclosure{Ball: r.Ball(), Count: 1}
	}
	return claim.Proof{Enclosures: enclosures, Refine: Refiner(stepper, len(roots), roots, maxBits)}
}

// Refiner returns the claim.Refiner of roots that correspond to the enclosures.
func Refiner(stepper Stepper, degree int, roots []Root, maxBits uint) claim.Refiner {
	return func(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
		requests := make([]Request, len(which))
		for k, i := range which {
			requests[k] = Request{&roots[i], radius[k]}
		}
		err := Refine(ctx, stepper, degree, requests, maxBits)
		return claim.Balls(which, func(i int) mp.Complex { return roots[i].Ball() }), err
	}
}
