package area

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/prove/taylor"
	"github.com/weyl/weyl/internal/prove/winding"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// A Root is a ball and a number of roots.
type Root struct {
	Ball  mp.Complex
	Count int
}

// Count adds up the counts.
func Count(roots []Root) (n int) {
	for _, r := range roots {
		n += r.Count
	}
	return n
}

// Halo returns z with 16 times the radius: room for any rounding of z for print.
func Halo(z mp.Complex) mp.Complex { return z.Mid().Widen(z.Rad.Ldexp(4)) }

// ErrShortfall reports roots that no search has found.
var ErrShortfall = fmt.Errorf("some roots could not be isolated: %w", precisiondoubling.ErrLimit)

// Roots returns the balls that are proved so far.
func (a *Area) Roots() []Root { return slices.Clone(a.roots) }

// Prove takes the guesses that it can prove. It returns nil once it has all the roots,
// and ErrShortfall if more guesses may help.
func (a *Area) Prove(ctx context.Context, guesses []Root) error {
	proved, err := a.filter(ctx, a.Distinct(guesses), a.holds)
	switch a.roots = a.Distinct(append(proved, a.roots...)); {
	case a.Missing() < 0:
		a.roots, a.complete = nil, false
		return errors.New("the oracle contradicts itself: it has more roots than its values allow")
	case a.gamble == nil:
		a.complete = a.Missing() == 0
	case err == nil:
		a.complete, err = a.hasAllProbably(ctx)
	}
	if a.complete {
		return nil
	}
	return cmp.Or(err, ErrShortfall)
}

// grace is how long a step of a proof goes on after a search was interrupted. There are two,
// and the command has a second to stop in.
const grace = 150 * time.Millisecond

// filter returns the roots that pass a test before the grace is over, and the first error of the others.
func (a *Area) filter(ctx context.Context, roots []Root, test func(context.Context, Root) (bool, error)) (kept []Root, err error) {
	work, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	passed := make([]bool, len(roots))
	err = parallel.Each(work, len(roots), func(i int) error {
		ok, err := test(work, roots[i])
		passed[i] = ok && err == nil
		return err
	})
	for i, r := range roots {
		if passed[i] {
			kept = append(kept, r)
		}
	}
	return kept, cmp.Or(ctx.Err(), err)
}

// holds reports true only if the ball of r holds at least its count. A gamble checks its clusters later.
//
// Let the ball have centre z and radius dδ. With a derivative, |p/p′| ≤ δ puts a root in it: see
// newton.Radius. Without, let s be the step of the secant through z and z+δ. If |s| ≤ δ/4, then
// |p(z+δ)/p(z)| ≥ 3. With no root within dδ that ratio would be below (1 + 1/d)^d < 3.
func (a *Area) holds(ctx context.Context, r Root) (bool, error) {
	switch {
	case r.Count > 1 && a.gamble != nil:
		return true, nil
	case r.Count > 1:
		n, err := a.countIn(ctx, r.Ball)
		return n >= r.Count, err
	}
	delta := r.Ball.Rad.QuoLower(a.m.DegreeUpper())
	limit := delta
	if !a.m.Derivative {
		limit = delta.Ldexp(-2)
	}
	step, err := a.m.NewtonStep(ctx, r.Ball.Mid(), delta, limit.Ldexp(-2), limit)
	if (err == nil || errors.Is(err, blackbox.ErrBlurred)) && step.AbsUpper().Less(limit) {
		return true, nil
	}
	return false, err
}

// countIn counts by Pellet's test, or else by a winding number.
func (a *Area) countIn(ctx context.Context, disc mp.Complex) (int, error) {
	n, _, err := winding.InDisc(ctx, a.m, disc, winding.Options{Finest: disc.Rad.Ldexp(-24)})
	return n, err
}

// Distinct returns roots of positive count and radius whose halos are disjoint and lie in the area.
func (a *Area) Distinct(roots []Root) []Root {
	return distinct(slices.DeleteFunc(slices.Clone(roots), func(r Root) bool {
		return r.Count < 1 || r.Ball.Rad.IsZero() || a.shape.LocateBall(Halo(r.Ball), false) != region.Inside
	}), Halo)
}

// distinct drops roots until the extents of the other balls are disjoint. Of two
// that meet it keeps the one with the greater count.
func distinct(roots []Root, extent func(ball mp.Complex) mp.Complex) []Root {
	extents := make([]claim.Enclosure, len(roots))
	for i, r := range roots {
		extents[i].Ball = extent(r.Ball)
	}
	crowds, err := claim.Crowds(context.Background(), extents)
	if err != nil {
		panic(err) // as it has done on another goroutine
	}
	for _, crowd := range crowds {
		slices.SortStableFunc(crowd, func(i, j int) int { return roots[j].Count - roots[i].Count })
		for k, i := range crowd {
			if slices.ContainsFunc(crowd[:k], func(j int) bool { return roots[j].Count > 0 && extents[j].Ball.Overlaps(extents[i].Ball) }) {
				roots[i].Count = 0
			}
		}
	}
	return slices.DeleteFunc(roots, func(r Root) bool { return r.Count == 0 })
}

// A Search offers guesses to [Area.Prove], for the area of a disc. Target returns the radius that is wanted of a ball near z.
type Search func(ctx context.Context, a *Area, disc mp.Complex, target func(z mp.Complex) mp.Mag) error

// Refine returns smaller balls for the roots of r, whose ball must hold at most r.Count.
// Their halos are disjoint and lie in that ball: a cluster may come apart.
func Refine(ctx context.Context, m *taylor.Modeler, r Root, search Search, target func(z mp.Complex) mp.Mag) ([]Root, error) {
	a := &Area{m: m, shape: region.Of(r.Ball), total: r.Count}
	if err := search(ctx, a, r.Ball, target); !a.complete {
		return nil, cmp.Or(err, ErrShortfall)
	}
	return a.roots, nil
}

// Proof returns what is proved, and refines it by the given search. Short of all the roots,
// it keeps those whose halos it can count, and knows no other place.
func (a *Area) Proof(ctx context.Context, search Search) (p claim.Proof) {
	roots, isReal := a.Roots(), poly.IsReal(a.m.Oracle)
	switch {
	case a.gamble != nil:
		p.Failure = a.gamble.failure
		roots = slices.DeleteFunc(roots, func(r Root) bool { return !a.complete || !a.knows(Halo(r.Ball)) })
	case !a.complete:
		roots, _ = a.filter(ctx, roots, func(ctx context.Context, r Root) (bool, error) {
			n, err := a.countIn(ctx, Halo(r.Ball))
			return n == r.Count, err
		})
	}
	if isReal {
		roots = withConjugates(roots)
	}
	halos := make([]mp.Complex, len(roots))
	for i, r := range roots {
		halos[i] = Halo(r.Ball)
		p.Enclosures = append(p.Enclosures, claim.Enclosure{Ball: r.Ball, Count: r.Count, Limit: r.Ball.Rad.Ldexp(2)})
	}
	index := sync.OnceValue(func() *nearby.Index { return nearby.New(halos) })
	p.Knows = func(z mp.Complex) bool {
		return slices.ContainsFunc(index().Meeting(z), func(i int) bool { return halos[i].Contains(z) })
	}
	if a.complete {
		p.Margin, p.Knows = a.margin, func(z mp.Complex) bool { return a.knows(z) || isReal && a.knows(z.Conj()) }
	}
	p.Refine = func(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
		err := parallel.Each(ctx, len(which), func(k int) error {
			finer, err := Refine(ctx, a.m, roots[which[k]], search, func(mp.Complex) mp.Mag { return radius[k] })
			if len(finer) == 1 {
				roots[which[k]] = finer[0]
			}
			return err
		})
		return claim.Balls(which, func(i int) mp.Complex { return roots[i].Ball }), err
	}
	return p
}

func (a *Area) knows(z mp.Complex) bool {
	return a.margin.IsInf() || a.reach.LocateBall(z, false) == region.Inside
}

// withConjugates closes the roots of a real polynomial under conjugation.
//
// A halo holds only the roots of its ball. So a ball that meets its mirror image
// holds the conjugates of its roots, and of two balls that meet, the
// one with the greater count holds the roots of both.
func withConjugates(found []Root) (all []Root) {
	var upper []Root
	for _, r := range found {
		switch {
		case r.Ball.Overlaps(r.Ball.Conj()):
			all = append(all, r)
		case r.Ball.Im.Sign() < 0:
			upper = append(upper, Root{r.Ball.Conj(), r.Count})
		default:
			upper = append(upper, r)
		}
	}
	for _, r := range distinct(upper, func(z mp.Complex) mp.Complex { return z }) {
		all = append(all, r, Root{r.Ball.Conj(), r.Count})
	}
	return all
}
