package isolate

import (
	"cmp"
	"context"
	"errors"

	"github.com/weyl/weyl/internal/claim"
	"github.com/weyl/weyl/internal/iterate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

const (
	// suspectBits is the precision at which roots that still coincide are
	// suspected of being multiple, and exact algebra is asked.
	suspectBits = 212
	// lastBits is where the attempt to tell roots apart ends if nothing can say
	// whether they differ, unless the options allow more.
	lastBits = 1 << 13
	// squareFreeDegree is the degree up to which exact algebra comes first.
	squareFreeDegree = 2000
)

// iterationIsCheaper reports whether iterateRoots is expected to beat the
// engines that work on the coefficients, whose time is quadratic in the degree.
func iterationIsCheaper(p poly.Oracle) bool {
	const large = 10_000
	switch p := p.(type) {
	case *poly.Program:
		return 8*len(p.Steps()) < p.Degree()
	case *poly.ShiftedSum, *poly.Inexact:
		return p.Degree() >= large
	case *poly.Exact:
		// The degree that counts as large grows with the precision that the terms may
		// cancel. Only the other engines profit from a polynomial in x^stride.
		q, _, stride := p.Compress()
		least, height := 600, 0
		if len(q.Terms()) > iterate.FewTerms {
			least = 1800
		}
		for _, t := range q.Terms() {
			height = max(height, t.Re.BitLen(), t.Im.BitLen())
		}
		return q.Degree()/max(stride, 1) >= min(least+12*height, large)
	}
	return false
}

// An iteration is the work on one polynomial, or on its square-free factors.
type iteration struct {
	Options
	goal    claim.Goal
	zeros   int
	factors []iterationFactor
	spent   Stats // by abandoned attempts
}

type iterationFactor struct {
	solver       *iterate.Solver
	multiplicity int
	first, end   int // its enclosures, among all
}

// iterateRoots finds all roots by an iteration on values.
func iterateRoots(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
	it := &iteration{Options: o, goal: o.goal(poly.IsReal(p))}
	failure := it.solve(ctx, p)
	var roots []Root
	if failure == nil || errors.Is(failure, iterate.ErrCluster) || errors.Is(failure, iterate.ErrBlurred) {
		var err error
		roots, err = it.claim(ctx)
		failure = cmp.Or(failure, err)
	}
	return Result{Roots: roots, Stats: it.stats()}, failure
}

func (it *iteration) solve(ctx context.Context, p poly.Oracle) error {
	expander, isExact := p.(poly.Expander)
	if !isExact {
		it.goal.Clusters = true
		return it.isolate(ctx, p, 1, it.lastBits())
	}
	exact, written := p.(*poly.Exact)
	switch {
	case written && p.Degree() <= squareFreeDegree:
		return it.solveFactors(ctx, exact, nil)
	case written:
		p, it.zeros = withoutZeros(exact)
	case mayVanishAtZero(ctx, p):
		if exact, err := expander.Expand(ctx); err == nil {
			return it.solve(ctx, exact)
		}
	}
	// If the d discs come out disjoint, they prove that no root is multiple.
	if err := it.isolate(ctx, p, 1, suspectBits); !errors.Is(err, iterate.ErrCluster) {
		return err
	}
	solver := it.factors[0].solver
	if exact, err := expander.Expand(ctx); err == nil {
		return it.solveFactors(ctx, exact, solver)
	} else if ctx.Err() != nil {
		return err
	}
	if it.Digits == 0 && it.Eps != nil {
		it.goal.Clusters = true
		solver.AllowClusters(it.goal.Radius)
	}
	return solver.Isolate(ctx, it.lastBits())
}

func (it *iteration) lastBits() uint {
	if it.MaxBits != 0 {
		return it.MaxBits
	}
	bits := uint(lastBits + 8*it.goal.Digits)
	if !it.goal.Eps.IsZero() {
		bits += uint(max(0, -2*it.goal.Eps.Log2()))
	}
	return bits
}

// mayVanishAtZero reports whether rounding hides if 0 is a root. No disc around
// such a root ever has a correct digit, so that takes exact algebra.
func mayVanishAtZero(ctx context.Context, p poly.Oracle) bool {
	values, err := p.Values(ctx, []mp.Complex{mp.FromInt64(0)}, 2*suspectBits)
	return err == nil && len(values) == 1 && values[0].P.ContainsZero() && !values[0].P.IsZero()
}

// withoutZeros returns p/x^zeros for the greatest such power.
func withoutZeros(p *poly.Exact) (q *poly.Exact, zeros int) {
	if zeros = p.Terms()[0].Power; zeros == 0 {
		return p, 0
	}
	return p.Reverse().Reverse(), zeros
}

// solveFactors solves the square-free factors of p. If p has no other, the solver begun on it, if any, goes on.
func (it *iteration) solveFactors(ctx context.Context, p *poly.Exact, begun *iterate.Solver) error {
	p, zeros := withoutZeros(p)
	var factors []poly.Factor
	if p.Degree() > 0 {
		var err error
		if factors, err = p.SquareFree(ctx); err != nil {
			return err
		}
	}
	if begun != nil && len(factors) == 1 && factors[0].Multiplicity == 1 && zeros <= max(it.zeros, 1) {
		return begun.Isolate(ctx, it.maxBits())
	}
	it.spent, it.factors, it.zeros = it.stats(), nil, zeros
	for k, f := range factors {
		if err := it.isolate(ctx, f.Poly, f.Multiplicity, it.maxBits()); err != nil {
			if k < len(factors)-1 { // the roots of the other factors might be anywhere
				it.spent, it.factors = it.stats(), nil
				it.zeros = 0
			}
			return err
		}
	}
	return nil
}

// isolate adds a factor and tells its roots apart with approximations of at most so many bits.
func (it *iteration) isolate(ctx context.Context, p poly.Oracle, multiplicity int, bits uint) error {
	if p.Degree() == 0 {
		return nil
	}
	options := iterate.Options{MaxBits: it.MaxBits}
	switch it.Method {
	case Weierstrass:
		options.Method = iterate.Weierstrass
	case Newton:
		options.Method = iterate.Newton
	default:
	}
	for _, r := range it.Start {
		if max(r.Count, 1) == multiplicity {
			options.Start = append(options.Start, r.Disc.Ball(64))
		}
	}
	problem, err := iterate.Describe(ctx, p)
	if err != nil {
		return err
	}
	solver := iterate.New(problem, options)
	if it.goal.Clusters {
		solver.AllowClusters(it.goal.Radius)
	}
	it.factors = append(it.factors, iterationFactor{solver: solver, multiplicity: multiplicity})
	return solver.Isolate(ctx, bits)
}

func (it *iteration) claim(ctx context.Context) ([]Root, error) {
	var all []claim.Enclosure
	for k := range it.factors {
		f := &it.factors[k]
		enclosures, err := f.solver.Enclosures(ctx)
		if err != nil {
			return nil, err
		}
		f.first, f.end, all = len(all), len(all)+len(enclosures), append(all, enclosures...)
		for i := f.first; i < f.end; i++ {
			all[i].Bystander = all[i].Count > 1 && !it.goal.Clusters
			all[i].Count *= f.multiplicity
		}
	}
	if it.zeros > 0 {
		all = append(all, claim.Enclosure{Ball: mp.FromInt64(0), Count: it.zeros, Real: true})
	}
	return claim.Roots(ctx, all, it.goal, it.refine)
}

// refine passes each request on to the solver of its factor.
func (it *iteration) refine(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
	balls := make([]mp.Complex, len(which)) // the root 0 stays as it is
	var failure error
	for _, f := range it.factors {
		var asked, own []int
		var targets []mp.Mag
		for k, i := range which {
			if f.first <= i && i < f.end {
				asked, own, targets = append(asked, k), append(own, i-f.first), append(targets, radius[k])
			}
		}
		refined, err := f.solver.Refine(ctx, own, targets)
		for n, k := range asked {
			balls[k] = refined[n]
		}
		failure = cmp.Or(failure, err)
	}
	return balls, failure
}

func (it *iteration) stats() Stats {
	stats := it.spent
	stats.Engine = cmp.Or(it.Method, Aberth).String() + " (multipole sums)"
	for _, f := range it.factors {
		stats.Bits = max(stats.Bits, f.solver.Bits())
		stats.Evaluations += f.solver.Evaluations()
	}
	return stats
}
