package secular

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/weyl/weyl/internal/eval/kernel"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/weights"
)

const (
	maxSweeps = 100
	// Every swerveSweeps sweeps the steps are turned a little, or guesses that
	// are symmetric about a line would stay so for ever.
	swerveSweeps = 12
	// A ring of guesses creeps toward roots inside it by a third of its spacing a sweep. So a step
	// within steadiness of the one before is taken stride times. Up to 4, the ring stays even.
	steadiness, stride = 0.4, 2.5
	// weightBits keeps the squares of the terms from overflowing.
	weightBits = 200
	// nudge moves a guess that has no usable step.
	nudge = 1 + 0x1p-20i
)

// An equation is constant + Σ Weight/(x − Node) = 0 in the units of a frame,
// over the active nodes. A node at rest is a root, and cancels.
type equation struct {
	constant complex128
	poles    []kernel.Pole // those to be solved for come first
	steps    []complex128  // the last of each of those, before any stride
}

// equation returns the secular equation for the members of f that are to move.
func (s *solver) equation(f *weights.Frame, moving []int) equation {
	v := s.View(f)
	constant := dyadic.Scaled(1, 0)
	for k, j := range v.Far {
		if s.Node(j).IsActive() {
			constant = constant.Add(s.Node(j).Weight().Quo(v.Offsets[k]).Neg())
		}
	}
	order, listed := append(make([]int, 0, s.Len()), moving...), make([]bool, s.Len())
	for _, i := range moving {
		listed[i] = true
	}
	shift := max(0, constant.Exp-weightBits)
	for j := range s.Len() {
		if n := s.Node(j); n.IsActive() && v.At[j] != weights.Beyond {
			if shift = max(shift, n.Weight().Exp-f.Exp-weightBits); !listed[j] {
				order = append(order, j)
			}
		}
	}
	e := equation{constant.In(shift), make([]kernel.Pole, len(order)), make([]complex128, len(moving))}
	for k, j := range order {
		e.poles[k] = kernel.Pole{Node: v.At[j], Weight: s.Node(j).Weight().In(f.Exp + shift), Guess: v.At[j]}
	}
	return e
}

// iterate runs the Ehrlich–Aberth iteration for the active members of f until
// doubles can do no better, and notes where they are to go.
func (s *solver) iterate(ctx context.Context, f *weights.Frame) error {
	var moving []int
	for _, i := range f.Members {
		if s.Node(i).IsActive() && s.next[i].origin == nil {
			moving = append(moving, i)
		}
	}
	if len(moving) == 0 {
		return nil
	}
	e := s.equation(f, moving)
	// Of two conjugate nodes only the first moves by itself, as long as it stays clear of the axis.
	live, next, done, leads := make([]int, 0, len(moving)), make([]complex128, len(moving)), make([]bool, len(moving)), make([]bool, len(moving))
	for k, i := range moving {
		if k > 0 && moving[k-1] == i-1 && s.Mirrors(i) {
			leads[k-1] = true
		} else {
			live = append(live, k)
		}
	}
	var swerve bool
	sweep := func(lo, hi int) {
		var targets kernel.Targets
		var sums kernel.Sums
		for ; lo < hi; lo += kernel.Lanes {
			for lane := range kernel.Lanes {
				k := live[min(lo+lane, hi-1)]
				targets.Set(lane, e.poles[k].Guess, k)
			}
			kernel.SecularSums(&sums, &targets, e.poles)
			for lane, k := range live[lo:min(lo+kernel.Lanes, hi)] {
				next[k], done[k] = e.step(k, &sums, lane, swerve)
			}
		}
	}
	for count := 1; count <= maxSweeps && len(live) > 0; count++ {
		swerve = count%swerveSweeps == 0
		if err := weights.InLanes(ctx, len(live), len(e.poles), sweep); err != nil {
			return err
		}
		kept, freed := live[:0], []int(nil)
		for _, k := range live {
			step := next[k] - e.poles[k].Guess
			if e.poles[k].Guess = next[k]; leads[k] {
				e.poles[k+1].Guess = cmplx.Conj(next[k])
				if height := imag(next[k]); height*height < dyadic.Norm(step)/16 || height*(height-imag(step)) <= 0 {
					e.poles[k+1].Guess += step * (0.2 + 0.1i)
					leads[k], freed = false, append(freed, k+1)
				}
			}
			if !done[k] {
				kept = append(kept, k)
			}
		}
		live = append(kept, freed...)
	}
	for k, i := range moving {
		n := s.Node(i)
		s.next[i] = move{f.Origin, dyadic.Scaled(e.poles[k].Guess, f.Exp)}
		if e.poles[k].Guess == e.poles[k].Node*nudge && n.Weight().Exp > n.Offset().Exp+weights.FrameBits {
			// The first step left the range of doubles. Weierstrass's needs none.
			s.next[i].offset = n.Offset().Add(n.Weight().Neg())
		}
	}
	return nil
}

// step returns the next guess for pole k, and whether it is the last.
//
// The polynomial is a multiple of ∏(x − z_j)·f(x), over j ≠ k, where
// f = w_k + (x − z_k)·(constant + A) has no pole at z_k.
func (e *equation) step(k int, sums *kernel.Sums, lane int, swerve bool) (complex128, bool) {
	value, slope, pull, squares := sums.Lane(lane)
	p := &e.poles[k]
	x, h := p.Guess, p.Guess-p.Node
	f := p.Weight + h*(e.constant+value)
	noise := 0x1p-100 * (dyadic.Norm(p.Weight) + dyadic.Norm(h)*(dyadic.Norm(e.constant)+squares))
	if dyadic.Norm(f) < noise {
		return x, true
	}
	d := e.constant + value - h*slope + f*pull
	inverse := 1 / dyadic.Norm(d)
	step := f * complex(real(d)*inverse, -imag(d)*inverse)
	last := e.steps[k]
	if e.steps[k] = step; dyadic.Norm(step-last) < steadiness*steadiness*dyadic.Norm(step) {
		step *= stride
	}
	if swerve {
		step *= cmplx.Rect(1, 0.3*math.Sin(float64(k)+1))
	}
	x -= step
	switch size := dyadic.Norm(x); {
	case !(size < 0x1p400): // a coincidence of guesses, or a flat spot
		return p.Guess * nudge, true
	case size < 0x1p-106*dyadic.Norm(p.Guess): // all digits cancelled
		return p.Guess * 0x1p-53, true
	default:
		return x, dyadic.Norm(step) < 0x1p-104*size || size < 0x1p-240 || size > 0x1p240
	}
}
