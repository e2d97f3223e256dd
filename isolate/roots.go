package isolate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/certify"
	"github.com/weyl/weyl/internal/claim"
	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/internal/secular"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// MaxDegree is the greatest degree for which all the roots can be asked for.
const MaxDegree = 1 << 24

// ErrUndecided reports that the work stopped short: at a limit on time or
// precision, or because the input does not determine the answer. The error also
// wraps the cause, such as context.Canceled or precisiondoubling.ErrLimit.
var ErrUndecided = claim.ErrUndecided

// A Root is a disc with the number of roots in it.
type Root = certify.Root

// A Result is a set of disjoint discs, in order of real and then imaginary part.
//
// For an exact polynomial each disc holds one distinct root, Count is its
// multiplicity, and the discs stay disjoint when their radii are tripled. If it
// is also real, a disc is marked Real or misses the real axis. With ball
// coefficients a disc may hold a cluster, and the result is true of every
// polynomial in the balls.
type Result struct {
	Degree int
	Roots  []Root
	// Complete reports that every root asked for is in a disc of the accuracy
	// asked for. Otherwise the discs given still hold what they claim.
	Complete bool
	// Clusters reports that a disc with a Count above 1 may hold distinct roots.
	// An exact polynomial has it only with Options.Eps, or in an incomplete result.
	Clusters  bool
	Guarantee Guarantee
	// Failure bounds the chance that a Probable result is wrong, under a premise
	// that nothing checks: the search missed at most four roots near the region.
	Failure float64
	Stats   Stats
}

// Stats describe the work done. They may change from one release to the next.
type Stats struct {
	Engine      string
	Bits        uint  // the highest working precision
	Evaluations int64 // of the polynomial or a derivative, at one point
	Tests       int64 // exclusion and counting tests
}

// Roots finds and proves the roots of p. If it has to stop short, it returns
// what it has proved with an error that wraps ErrUndecided. The zero polynomial
// gives an error that wraps poly.ErrZero.
func Roots(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
	return guard(ctx, p, o, func(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
		r, err := dispatch(ctx, p, o)
		_, isExact := p.(poly.Expander)
		r.Clusters = (r.Clusters || !isExact || o.Eps != nil) && slices.ContainsFunc(r.Roots, func(r Root) bool { return r.Count > 1 })
		if err == nil && r.Clusters && isExact && o.Eps == nil {
			err = errUnfactored
		}
		return r, err
	})
}

// guard checks the arguments of a public call, runs it, and classifies its error.
func guard(ctx context.Context, p poly.Oracle, o Options, run func(context.Context, poly.Oracle, Options) (Result, error)) (r Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			r, err = Result{}, fmt.Errorf("internal error: %v", cause)
		}
	}()
	if err := o.validate(); err != nil {
		return Result{}, err
	}
	if p == nil || p.Degree() < 0 {
		return Result{}, fmt.Errorf("%w: every number is a root", poly.ErrZero)
	}
	r, err = run(parallel.WithJobs(ctx, o.Jobs), p, o)
	r.Degree, r.Complete = p.Degree(), err == nil
	return r, undecided(err)
}

// undecided marks an error as ErrUndecided if it is a limit and not bad input.
func undecided(err error) error {
	for _, limit := range []error{context.Canceled, context.DeadlineExceeded, precisiondoubling.ErrLimit, claim.ErrCoarse, secular.ErrStalled} {
		if errors.Is(err, limit) && !errors.Is(err, ErrUndecided) {
			return fmt.Errorf("%w: %w", ErrUndecided, err)
		}
	}
	return err
}

// dispatch hands the problem to its engine.
func dispatch(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
	switch {
	case o.Real:
		return realRoots(ctx, p, o)
	case !o.Region.IsPlane() || o.Method == Subdivision:
		return regionRoots(ctx, p, o)
	}
	return allRoots(ctx, p, o)
}

// allRoots finds the roots in the whole plane.
func allRoots(ctx context.Context, p poly.Oracle, o Options) (Result, error) {
	switch {
	case p.Degree() > MaxDegree:
		return Result{}, fmt.Errorf("degree %d is past the limit of %d for finding all roots: ask for those in a region", p.Degree(), MaxDegree)
	case o.Method == Splitting:
		return splittingRoots(ctx, p, o)
	case o.Method == Weierstrass || o.Method == Newton || iterationIsCheaper(p):
		return iterateRoots(ctx, p, o)
	}
	switch p := p.(type) {
	case *poly.Inexact:
		return inexactRoots(ctx, p, o)
	case poly.Expander:
		return secularRoots(ctx, p, o)
	}
	return iterateRoots(ctx, p, o)
}
