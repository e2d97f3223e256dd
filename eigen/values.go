package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/weyl/weyl/eigen/internal/hermitian"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

var (
	// ErrSingular reports a matrix polynomial whose determinant is identically 0.
	ErrSingular = errors.New("the matrix polynomial is singular: its determinant is 0 for every x")
	// ErrNotDefinite reports that the lowest or highest eigenvalues were asked of a problem
	// that is not proved to be a Hermitian matrix, or a Hermitian pencil with a definite second matrix.
	ErrNotDefinite = hermitian.ErrNotDefinite

	errInexact = errors.New("the entries must be exact: no irrational constant, and no limit on their digits")
)

// A Query says which eigenvalues to find, and whether with their vectors.
type Query struct {
	isolate.Options
	// Lowest or Highest, if positive, asks for so many eigenvalues with multiplicity, and any that share
	// a disc with the last. The Region of the result is then a half-line that holds just those.
	Lowest, Highest int
	// Vectors asks for a basis of the invariant subspace of each disc.
	Vectors bool
}

// A Result is what [Solve] has proved.
type Result struct {
	isolate.Result
	// Vectors has a basis for each of the Roots, with as many vectors as its Count. It is nil
	// unless they were asked for and all were found.
	Vectors [][]Vector
}

// Values finds and proves the eigenvalues of a problem. The result is what
// [isolate.Roots] promises for the determinant, whose degree is the number
// of finite eigenvalues. If it has to stop short, Values returns what it has
// proved, with an error that wraps [isolate.ErrUndecided].
//
// The method isolate.Auto picks the engines by cost. It stops short at a cluster that it would
// take minutes to prove one multiple eigenvalue. isolate.Subdivision works on the [Oracle],
// and the other methods on the [Determinant], however long that takes.
func Values(ctx context.Context, problem Problem, o isolate.Options) (isolate.Result, error) {
	result, err := Solve(ctx, problem, Query{Options: o})
	return result.Result, err
}

// Solve is [Values] for a query.
func Solve(ctx context.Context, problem Problem, q Query) (result Result, err error) {
	if q.Round && q.validate(ctx, problem) == nil {
		return roundedValues(ctx, problem, q)
	}
	err = answer(ctx, problem, q, func(ctx context.Context, s *solver) (settled bool, err error) {
		if result.Result, err = s.values(ctx); err == nil && q.Vectors {
			result.Vectors, err = s.vectors(ctx, result.Roots)
		}
		result.Result = s.stated(result.Result, err == nil)
		return result.Total.Low == result.Total.High, err
	})
	result.Complete = err == nil
	if !q.Vectors && q.Lowest+q.Highest == 0 {
		result.Result, err = settleValues(ctx, problem, q.Options, result.Result, err)
	}
	return result, err
}

// answer checks a query, and has a solver try it. If the entries include constants, it tries again at
// higher precisions while the discs are too wide, and twice more while the answer is not settled.
func answer(ctx context.Context, problem Problem, q Query, try func(context.Context, *solver) (settled bool, err error)) error {
	if err := q.validate(ctx, problem); err != nil {
		return err
	}
	ctx = parallel.WithJobs(ctx, q.Jobs)
	goal, maxBits := claim.NewGoal(q.Digits, q.Eps), cmp.Or(q.MaxBits, precisiondoubling.DefaultMax)
	hasConstants, digits := problem.matrices().inexactness()
	start := uint(max(goal.Bits(), float64(digits)*math.Log2(10))) + 64
	return claim.Undecided(parallel.Guard(func() error {
		for prec := min(start, maxBits); ; prec = min(2*prec, maxBits) {
			p, err := problem.at(ctx, prec)
			if err != nil {
				return err
			}
			q.AsDetermined = q.AsDetermined && digits > 0
			settled, err := try(ctx, newSolver(p, q, prec))
			again := errors.Is(err, claim.ErrCoarse) && prec < start*uint(2*p.Size()+8) || err == nil && !settled && prec < 4*start
			if !again || !hasConstants || digits > 0 || prec == maxBits {
				return err
			}
		}
	}))
}

func (q Query) validate(ctx context.Context, problem Problem) error {
	switch {
	case problem == nil:
		return errNoMatrix
	case q.Lowest < 0 || q.Highest < 0:
		return errors.New("the number of lowest or highest eigenvalues is negative")
	case q.Lowest > 0 && q.Highest > 0, q.Lowest+q.Highest > 0 && !q.Region.IsPlane():
		return errors.New("ask for the lowest eigenvalues, the highest, or those in a region: only one of these")
	}
	// Package isolate checks its options, on a polynomial without roots.
	q.Real, q.Squares = false, nil
	_, err := isolate.Roots(context.WithoutCancel(ctx), poly.FromInt64s(1), q.Options)
	return err
}

// guard runs a public call on the matrix polynomial of an exact problem, and keeps panics from the caller.
func guard[T any](problem Problem, run func(*matrix.Polynomial) (T, error)) (result T, err error) {
	if problem == nil {
		return result, errNoMatrix
	}
	if hasConstants, digits := problem.matrices().inexactness(); hasConstants || digits > 0 {
		return result, errInexact
	}
	err = parallel.Guard(func() error {
		p, err := problem.at(context.Background(), 0)
		if err == nil {
			result, err = run(p)
		}
		return err
	})
	return result, err
}

// A solver answers one query, at one precision of the entries.
type solver struct {
	Query
	p             *matrix.Polynomial
	isExact       bool
	goal          claim.Goal
	prec, maxBits uint
	pieces        []*piece
	// mayUseResolvent tells that an engine may hand the problem over to byResolvent.
	mayUseResolvent bool
	exactCost       float64 // of byDeterminant, in nanoseconds
}

func newSolver(p *matrix.Polynomial, q Query, prec uint) *solver {
	s := &solver{Query: q, p: p, isExact: p.IsExact(), goal: claim.NewGoal(q.Digits, q.Eps), prec: prec, maxBits: cmp.Or(q.MaxBits, precisiondoubling.DefaultMax)}
	s.pieces, s.exactCost = s.split(false), s.rootsCost(p.Size())
	for _, b := range s.pieces {
		s.exactCost += b.determinantCost()
	}
	return s
}

// errNeedsAlgebra reports a question that is left to the roots of the whole exact determinant.
var errNeedsAlgebra = errors.New("enclosures do not settle the eigenvalues")

// These are costs, in nanoseconds, of exact algebra.
const (
	// cheap is so little that it is preferred to anything, since it settles every question.
	cheap = 3e6
	// brief is spent on a question that an answer may leave open.
	brief = 5e9
	// patience is spent before an answer is left incomplete.
	patience = 120e9
)

// values reduces the problem to pieces, and has each enclosed by its cheapest engine. A method
// that was named, a problem that is tiny and what the pieces leave open take the problem whole.
func (s *solver) values(ctx context.Context) (result isolate.Result, err error) {
	err = errNeedsAlgebra
	switch {
	case s.Lowest+s.Highest > 0:
		if err := s.checkDefinite(ctx); err != nil {
			return result, err
		}
		return s.byPieces(ctx)
	case !s.isExact:
		return s.byPieces(ctx)
	case s.Method == isolate.Subdivision:
		result, err = s.byResolvent(ctx)
	case s.Method == isolate.Auto && s.exactCost > cheap:
		if result, err = s.byPieces(ctx); errors.Is(err, errPreferResolvent) {
			result, err = s.byResolvent(ctx)
		}
	}
	if errors.Is(err, errNeedsAlgebra) {
		return s.byDeterminant(ctx)
	}
	return result, err
}

func (s *solver) checkDefinite(ctx context.Context) (err error) {
	if !s.p.Standard || !s.p.IsHermitian() {
		_, err = hermitian.New(ctx, s.p, s.maxBits)
	}
	return err
}

// stated fills in the question, the degree and the total of what an engine has found.
func (s *solver) stated(r isolate.Result, complete bool) isolate.Result {
	if r.Real, r.Total = s.Real, (isolate.Range{}); s.Lowest+s.Highest == 0 {
		r.Region = s.Region
	}
	for _, root := range r.Roots {
		if r.Total.High += root.Count; !root.Undecided {
			r.Total.Low += root.Count
		}
	}
	switch {
	case complete:
		return r
	case s.p.Standard:
		r.Degree = s.p.Order
	case r.Degree <= 0:
		r.Degree, r.Total.High = -1, s.p.Size()
		return r
	}
	if r.Total.High = r.Degree; r.Region.IsPlane() && !s.Real {
		r.Total.Low = r.Degree
	}
	return r
}
