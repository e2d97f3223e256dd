// Package solve is the pipeline from a polynomial to a statement about its roots:
//
//	reduce → plan → run an engine, which ends in a prover → claim
//
// Each stage returns a value, and none calls an earlier one. When an engine hands over,
// or the enclosures leave a doubt that algebra can settle, this package asks again.
package solve

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/guess/plan"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/solve/number"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/poly"
)

// A Question says which roots to find, how well, and by what means.
type Question struct {
	Region region.Region
	Real   bool
	Goal   claim.Goal
	// AsDetermined accepts discs that the radii of the input leave wider than the goal.
	AsDetermined bool

	Method  plan.Method
	Test    engine.Test
	Start   []claim.Enclosure // guesses, each with its multiplicity
	Squares func(engine.Square)
	Seed    uint64
	MaxBits uint
}

// A Log tells what was done.
type Log struct {
	progress.Meter
	Engine string   // that solved the largest piece
	Plans  []string // for each piece, in the order in which they were made
	degree int      // of that piece
}

type solver struct {
	Question
	p   poly.Oracle
	log *Log
	// After a change of variable, within stands for the region, and shared tells that
	// the polynomial is one of several pieces.
	within *region.Shape
	shared bool
	// beyondDoubles is the degree of a piece on which doubles have failed already.
	beyondDoubles int
	// guesses are what engines have reached, for the polynomials that they worked on.
	guesses map[poly.Oracle][]claim.Enclosure
	once    sync.Once
	numbers *number.Source // see source
}

// Roots states what it can prove of the roots asked for, also with an error. The
// polynomial must have passed blackbox.Audit.
func Roots(ctx context.Context, p poly.Oracle, q Question, log *Log) (claim.Statement, error) {
	roots, beyondDoubles := direct(ctx, p, q, log)
	if roots != nil && q.Region.IsPlane() {
		return claim.Whole(roots, p.Degree()), nil
	}
	s, found, failure := &solver{Question: q, p: p, log: log, beyondDoubles: beyondDoubles}, Discs{Roots: roots}, error(nil)
	if roots == nil {
		found, failure = s.discs(ctx)
	}
	placed, err := s.place(ctx, found, failure == nil)
	statement := claim.Subject{Degree: p.Degree(), IsReal: poly.IsReal(p), Region: q.Region, OnlyReal: q.Real}.State(placed, failure == nil, found.Clusters)
	statement.Failure = found.Failure
	return statement, cmp.Or(failure, err)
}

// Near is like Roots, but does not look at the boundary: there may be roots from just outside.
func Near(ctx context.Context, p poly.Oracle, q Question, log *Log) (Discs, error) {
	return (&solver{Question: q, p: p, log: log}).discs(ctx)
}

// Balls encloses each distinct root of an exact p to about so many bits.
func Balls(ctx context.Context, p *poly.Exact, q Question, bits uint, log *Log) ([]claim.Enclosure, error) {
	q.Region, q.Real, q.Goal = region.Region{}, false, claim.Goal{Digits: int(bits) * 3 / 10}
	f, err := Proof(ctx, p, q, log)
	if err == nil {
		err = f.Sharpen(ctx, nil, bits)
	}
	return f.Enclosures, err
}

// Proof encloses all the roots of p, in a proof that can refine them.
func Proof(ctx context.Context, p poly.Oracle, q Question, log *Log) (claim.Proof, error) {
	f, err := (&solver{Question: q, p: p, log: log}).enclose(ctx)
	return f.Proof, err
}

// Discs are disjoint, and hold the roots asked for and perhaps others.
type Discs struct {
	Roots    []claim.Root
	Clusters bool    // a disc may hold distinct roots
	Failure  float64 // see claim.Proof
}

func (s *solver) discs(ctx context.Context) (Discs, error) {
	f, failure := s.enclose(ctx)
	roots, err := s.claim(ctx, f)
	if s.AsDetermined && !s.isExact() && errors.Is(err, claim.ErrWide) && (failure == nil || errors.Is(failure, claim.ErrCoarse) && f.Total() == s.p.Degree()) {
		failure, err = nil, nil
	}
	discs, err := Discs{roots, f.clusters, f.Failure}, cmp.Or(failure, err)
	if err == nil && !s.isExact() && number.IsExact(s.p) {
		return s.separate(ctx, discs)
	}
	return discs, err
}

func (s *solver) claim(ctx context.Context, f found) ([]claim.Root, error) {
	goal := s.Goal
	goal.RealInput, goal.Clusters = poly.IsReal(s.p), f.clusters
	return f.Discs(ctx, goal, s.Region, s.Real)
}

func (s *solver) isExact() bool {
	_, ok := s.p.(poly.Expander)
	return ok
}

// found is the proof for the whole polynomial.
type found struct {
	claim.Proof
	// clusters tells that an enclosure may be of distinct roots, or two of the same.
	clusters bool
	// mayBeReal tells that a root of an exact polynomial is neither marked real nor off the axis.
	mayBeReal bool
	// searched tells that a subdivision has found some of the enclosures.
	searched bool
}

// enclose runs the engines on the pieces that cost nothing to find. If that leaves a
// doubt about an exact polynomial, it pays for the algebra, and runs them again.
func (s *solver) enclose(ctx context.Context) (found, error) {
	product, err := reduce.Quickly(ctx, s.p)
	if err != nil {
		return found{}, err
	}
	if !s.isExact() {
		if f, ok := s.byWrittenFactors(ctx); ok {
			return f, nil
		}
		return s.run(ctx, product, engine.Clusters, 0)
	}
	f, err := s.run(ctx, product, engine.Suspect, 0)
	_, handedOver := errors.AsType[*engine.HandoverError](err)
	if !handedOver && (err != nil || !f.clusters && !f.mayBeReal) {
		return f, err
	}
	factors, err := s.factors(ctx, f)
	switch {
	case err == nil:
		return s.runFactored(ctx, product, factors, f)
	case !errors.Is(err, poly.ErrTooLarge):
		return f, err
	case !handedOver && (f.searched || !f.clusters):
		return f, nil
	case s.Goal.Digits == 0: // with a radius alone, roots may share a disc
		return s.run(ctx, product, engine.Clusters, 0)
	}
	return s.run(ctx, product, engine.Insist, 0)
}

// factors decomposes the polynomial, unless that is out of proportion to the search that found f.
func (s *solver) factors(ctx context.Context, f found) (reduce.Product, error) {
	if _, written := s.p.(*poly.Exact); !written && s.p.Degree() > plan.RegionFactorDegree && (f.searched || f.mayBeReal && !f.clusters) {
		return reduce.Product{}, poly.ErrTooLarge
	}
	return reduce.Piece{Poly: s.p, Multiplicity: 1}.Factors(ctx)
}

// runFactored runs the engines again, now that the square-free factors are known. The
// written pieces still serve if they can, since their values may be far cheaper.
func (s *solver) runFactored(ctx context.Context, written, factors reduce.Product, first found) (found, error) {
	multiple := written.Degrees() - factors.Degrees()
	switch {
	case first.mayBeReal || first.searched:
	case multiple == 0:
		written.Coprime = true
		return s.run(ctx, written, engine.None, 0)
	case len(s.guesses) > 0 && s.Region.IsPlane() && !s.Real && plan.CountsMultiples(shapes(written), shapes(factors), multiple):
		if f, err := s.run(ctx, written, engine.Clusters, factors.Degrees()); err == nil && !f.clusters {
			return f, nil
		}
	}
	return s.run(ctx, factors, engine.None, 0)
}

func shapes(product reduce.Product) (all []plan.Shape) {
	for _, piece := range product.Pieces {
		all = append(all, plan.ShapeOf(piece))
	}
	return all
}
