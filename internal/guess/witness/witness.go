// Package witness finds what the checker needs to confirm a printed answer.
//
// It starts from the polynomial and the printed discs alone, so it serves every
// engine. Nothing here is trusted: each certificate goes through the checker
// before it is returned.
package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// ErrNotFound reports that the search for a witness gave up.
var ErrNotFound = errors.New("no certificate was found for this answer")

// A Claim is a complete answer: discs that hold all roots in a region, or all its real roots.
type Claim struct {
	Roots  []claim.Root
	Region region.Region
	Real   bool

	// The certificate also proves these, if they are not nil.
	Tally *check.Tally
	Radii *check.Radii
	// Points are places where a root, if there is one, must be shown exactly.
	Points []mp.Gaussian
}

// A Solver finds roots.
type Solver interface {
	// Roots returns disjoint discs of the given relative accuracy around all roots of p in a region.
	Roots(ctx context.Context, p poly.Oracle, in region.Region, digits int) ([]claim.Root, error)
	// Proof encloses all roots of p. The guesses only save time.
	Proof(ctx context.Context, p poly.Oracle, guesses []claim.Root) (claim.Proof, error)
}

// A search is the state that the kinds of witness share.
type search struct {
	solver   Solver
	claimed  Claim
	roots    []claim.Root  // those claimed, but marked Boundary unless their discs lie in the region
	points   []mp.Gaussian // the roots that need a linear factor
	balls    []mp.Complex  // around the roots' discs
	index    *nearby.Index
	shape    region.Shape
	onlyReal bool
	whole    bool // the claim is about every root in the plane
	accuracy uint // the bits that the most accurate printed disc needs
}

// Write returns a verified certificate of the claim about p.
func Write(ctx context.Context, p poly.Oracle, c Claim, solver Solver) ([]byte, error) {
	if p.Degree() < 0 {
		return nil, poly.ErrZero
	}
	if balls, ok := p.(*poly.Inexact); ok && balls.IsAlgebraic() {
		c.Roots = asBalls(c.Roots, balls.IsReal())
	}
	s := newSearch(c, solver)
	for _, z := range c.Points {
		if len(s.index.Meeting(z.Ball(s.accuracy))) > 0 && reduce.HasRoot(ctx, p, z, 1) {
			s.points = append(s.points, z)
		}
	}
	switch p := p.(type) {
	case *poly.Inexact:
		return s.ballsCertificate(ctx, p)
	case *poly.Program:
		return s.programCertificate(ctx, p)
	case poly.Expander:
		q, err := p.Expand(ctx)
		if err != nil {
			return nil, err
		}
		return s.exactCertificate(ctx, q)
	}
	return nil, certificate.ErrBlackBox
}

// asBalls keeps the real marks that hold for every polynomial near one with algebraic coefficients.
func asBalls(roots []claim.Root, isReal bool) []claim.Root {
	roots = slices.Clone(roots)
	for i, r := range roots {
		roots[i].Real = r.Real && (isReal && r.Count == 1 || r.Disc.Radius.Sign() == 0)
	}
	return roots
}

func newSearch(c Claim, solver Solver) *search {
	s := &search{solver: solver, claimed: c, roots: slices.Clone(c.Roots), onlyReal: c.Real, accuracy: 96}
	s.shape, _ = region.Exact(c.Region)
	s.whole = c.Region.IsPlane() && !c.Real
	for i, r := range s.roots {
		s.balls = append(s.balls, nearby.Ball(r.Disc))
		s.accuracy = max(s.accuracy, nearby.Precision(r.Disc))
		if r.Disc.Radius.Sign() == 0 && !s.balls[i].Rad.IsZero() { // printed exactly, and no binary fraction
			s.points = append(s.points, r.Disc.Center())
		}
		s.roots[i].Boundary = !s.whole && (r.Boundary || c.Real && !r.Real ||
			s.shape.Locate(r.Disc.Center(), r.Disc.Radius.Rat(), r.Real) != region.Inside)
	}
	s.index = nearby.New(s.balls)
	return s
}

// file puts a certificate together. A claim about part of the plane has the kind "region", unless it is about balls.
func file[W any](s *search, kind string, in certificate.Input, witness W) certificate.File[certificate.Input, W] {
	f := certificate.File[certificate.Input, W]{Kind: kind, Input: in, Tally: s.claimed.Tally, Radii: s.claimed.Radii, Witness: witness}
	if f.Tally != nil || f.Radii != nil {
		f.Version = 2
	}
	for _, r := range s.roots {
		d := disc.Text(r.Disc)
		f.Roots = append(f.Roots, check.Root{Re: d.Re, Im: d.Im, Radius: d.Radius, Count: int64(r.Count), Real: r.Real, Boundary: r.Boundary})
	}
	if !s.whole || kind == "region" || f.Tally != nil {
		f.Region = certificate.RegionOf(s.shape, s.onlyReal)
		if kind != "balls" {
			f.Kind = "region"
		}
	}
	return f
}

// A Frame is the part of a certificate that states a claim, for a witness that is found elsewhere.
type Frame struct {
	Region *certificate.Region
	Roots  []check.Root
	// Accuracy is the number of bits that the most accurate printed disc needs.
	Accuracy uint
	s        *search
}

// NewFrame states c.
func NewFrame(c Claim) Frame {
	s := newSearch(c, nil)
	f := file(s, "", certificate.Input{}, 0)
	return Frame{f.Region, f.Roots, s.accuracy, s}
}

// PointIn returns a printed disc of radius 0 that lies in d.
func (f Frame) PointIn(d mp.Disc) (point mp.Disc, found bool) {
	for _, i := range f.s.index.Meeting(nearby.Ball(d)) {
		if point = f.s.roots[i].Disc; point.Radius.Sign() == 0 && d.Contains(point.Center()) {
			return point, true
		}
	}
	return point, false
}

// Place returns the printed disc that contains d, or nil if d misses all of them and the region. It fails if d is too wide to tell.
func (f Frame) Place(d mp.Disc) (root *int, ok bool) {
	z := nearby.Ball(d)
	for _, i := range f.s.index.Meeting(z) {
		if d.Radius.Sign() == 0 && f.s.roots[i].Disc.Contains(d.Center()) {
			return &i, true
		}
	}
	return f.s.place(z)
}

// A placed disc is one of a witness. It names the printed disc that it lies in, if any.
type placed struct {
	Root *int `json:"root,omitempty"`
	disc.Of[string]
}

func binaryDisc(root *int, z mp.Complex) placed { return placed{root, certificate.Binary(z)} }
func decimalDisc(root *int, d mp.Disc) placed   { return placed{root, disc.Text(d)} }

// place returns the printed disc that contains z, or nil if z misses all of
// them and the region. It fails if z is too wide to tell.
func (s *search) place(z mp.Complex) (root *int, ok bool) {
	meeting := s.index.Meeting(z)
	for _, i := range meeting {
		if inside(z, s.roots[i].Disc) {
			return &i, true
		}
	}
	if s.whole || len(meeting) > 0 {
		return nil, false
	}
	return nil, s.misses(z)
}

// misses reports whether z has no point in the region.
func (s *search) misses(z mp.Complex) bool {
	return s.onlyReal && !z.Imag().ContainsZero() || s.shape.LocateBall(z, false) == region.Outside
}

// inside reports whether z is seen to lie in d.
func inside(z mp.Complex, d mp.Disc) bool {
	_, far := nearby.Distance(z, mp.Disc{Re: d.Re, Im: d.Im}.Ball(nearby.Precision(d)))
	return !d.Radius.Ball(64).AbsLower().Less(far)
}

// gaveUp reports whether err says that one way to a witness failed, so that another may be tried.
func gaveUp(err error) bool {
	return errors.Is(err, ErrNotFound) || errors.Is(err, poly.ErrTooLarge) || errors.Is(err, check.ErrTooLarge)
}

// notFound words the checker's rejection of a draft as a failure of the search.
func notFound(err error) error {
	if rejection, ok := errors.AsType[*check.Rejection](err); ok {
		return fmt.Errorf("%w: %s", ErrNotFound, rejection.Detail)
	}
	return err
}

// rejectedFor reports whether err is the checker's rejection for the condition.
func rejectedFor(err error, condition string) bool {
	rejection, ok := errors.AsType[*check.Rejection](err)
	return ok && rejection.Condition == condition
}
