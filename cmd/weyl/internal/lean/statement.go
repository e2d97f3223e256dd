package lean

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/poly"
)

// maxDegree is what Lean's kernel checks within its default stack, and in minutes.
const maxDegree = 256

// A statement is all that Roots.lean says: the claim, the sign that follows
// from it, and the witness.
type statement struct {
	P *poly.Exact
	// Q is the square-free part of P, or nil if P is square-free.
	Q         *poly.Exact
	Low, High *big.Rat // the region; nil at infinity

	Intervals []theorem.Interval
	Covers    bool // every root in the region is in an interval
	Disjoint  bool
	InRegion  bool // there is a region, and the intervals' roots are in it
	Sign      *sign

	Factors   []poly.Factor // primitive
	Stretches []stretch
}

// A stretch is a piece of the line, with the cell of the root in it, if any.
type stretch struct {
	piece
	Cell         *theorem.Interval
	multiplicity int
}

// A sign is that of P on the region, where the numerator of P is Square²·Rest.
type sign struct {
	Positive, Strict bool
	Square, Rest     *poly.Exact
	Pieces           []piece
}

const useCoq = "--to coq exports it as it is"

func newStatement(ctx context.Context, claim *theorem.Claim) (*statement, error) {
	p, err := claim.Expand(ctx)
	switch {
	case err != nil:
		return nil, err
	case claim.Matrix != nil:
		return nil, &theorem.UnsupportedError{Reason: "it is about a matrix, and core Lean has none", Nearest: useCoq}
	case !p.IsReal():
		return nil, &theorem.UnsupportedError{Reason: "its coefficients are not real", Nearest: useCoq}
	case p.Degree() > maxDegree:
		return nil, &theorem.UnsupportedError{Reason: fmt.Sprintf("its degree is %d, and Lean's limit is %d", p.Degree(), maxDegree), Nearest: useCoq}
	}
	if claim, err = onLine(claim, p.Degree()); err != nil {
		return nil, err
	}
	s := &statement{P: p, Low: claim.Region.Left, High: claim.Region.Right, Covers: !claim.Partial}
	if err := s.isolate(ctx, claim); err != nil {
		return nil, err
	}
	if err := s.stateIntervals(claim); err != nil {
		return nil, err
	}
	if s.Covers {
		err = s.stateSign(ctx)
	}
	return s, err
}

// onLine returns the claim as one about an interval of the real line.
func onLine(claim *theorem.Claim, degree int) (*theorem.Claim, error) {
	c := *claim
	// Where the entries are real, a claim about the roots is one about the real roots.
	if c.Region.IsPlane() && c.Count == nil {
		c.Region.Real = true
		for _, e := range c.Entries {
			degree -= e.Count
		}
		if degree > 0 && !c.Partial {
			return nil, theorem.Falsef("a root lies in no entry")
		}
	}
	if line, ok := c.OnLine(); ok {
		return line, nil
	}
	reason := "it speaks of numbers that are not real, and core Lean has none"
	if _, ok := (&theorem.Claim{Region: claim.Region}).OnLine(); !ok && claim.Region.IsReal() {
		reason = "its region is no interval with rational ends"
	}
	return nil, &theorem.UnsupportedError{Reason: reason, Nearest: "ask for --real or --in 'interval(A,B)' for Lean; " + useCoq}
}

// isolate finds the witness for the roots on the whole line.
func (s *statement) isolate(ctx context.Context, claim *theorem.Claim) (err error) {
	if s.Factors, err = s.P.SquareFree(ctx); err != nil {
		return err
	}
	q := poly.FromInt64s(1)
	for i := range s.Factors {
		s.Factors[i].Poly = s.Factors[i].Poly.Primitive()
		q = q.Mul(s.Factors[i].Poly)
	}
	if q.Degree() < s.P.Degree() {
		s.Q = q
	} else {
		q = numerator(s.P)
	}
	pieces, err := cut(ctx, q, nil, nil, 1)
	if err != nil {
		return err
	}
	marks := slices.DeleteFunc([]*big.Rat{s.Low, s.High}, func(x *big.Rat) bool { return x == nil })
	for _, e := range claim.Entries {
		marks = append(marks, e.Shape.(theorem.Interval).Low, e.Shape.(theorem.Interval).High)
	}
	for _, p := range pieces {
		next := stretch{piece: p}
		if p.Changes > 0 {
			next.Cell = new(p.cell(q, marks))
			i := slices.IndexFunc(s.Factors, func(f poly.Factor) bool {
				return theorem.SignAt(f.Poly, next.Cell.Low)*theorem.SignAt(f.Poly, next.Cell.High) <= 0
			})
			next.multiplicity = s.Factors[i].Multiplicity
		}
		s.Stretches = append(s.Stretches, next)
	}
	return ctx.Err()
}

// roots returns the stretches whose root passes a test. No end of the claim
// lies within a cell, so any point of the cell stands for its root.
func (s *statement) roots(test func(x *big.Rat) bool) (roots []stretch, count int) {
	for _, r := range s.Stretches {
		if r.Cell != nil && test(r.Cell.Low) {
			roots, count = append(roots, r), count+r.multiplicity
		}
	}
	return roots, count
}

func (s *statement) inInterior(x *big.Rat) bool { return isBetween(s.Low, x, s.High) }

func (s *statement) inRegion(x *big.Rat) bool {
	return (s.Low == nil || s.Low.Cmp(x) <= 0) && (s.High == nil || x.Cmp(s.High) <= 0)
}

// stateIntervals checks the claim against the roots. A count with no entries is
// stated by the cells of the roots that it counts.
func (s *statement) stateIntervals(claim *theorem.Claim) (err error) {
	inRegion, closed := s.roots(s.inRegion)
	_, inside := s.roots(s.inInterior)
	count := theorem.Count{Inside: inside, On: closed - inside, Outside: s.P.Degree() - closed}
	if err := claim.CheckCount(count); err != nil {
		return err
	}
	if s.Disjoint, err = claim.Separated(); err != nil {
		return err
	}
	s.InRegion = s.Low != nil || s.High != nil
	if claim.Count != nil && len(claim.Entries) == 0 {
		for _, r := range inRegion {
			s.Intervals = append(s.Intervals, *r.Cell)
		}
		s.Covers = true
	}
	for i, e := range claim.Entries {
		interval := e.Shape.(theorem.Interval)
		s.Intervals = append(s.Intervals, interval)
		switch roots, count := s.roots(interval.Holds); {
		case count != e.Count && e.Own == nil:
			return theorem.Falsef("entry %d holds %d roots, not %d", i+1, count, e.Count)
		case len(roots) != 1:
			return &theorem.UnsupportedError{
				Reason:  fmt.Sprintf("entry %d holds %d distinct roots, and Lean's theorem needs one in each", i+1, len(roots)),
				Nearest: "ask for --digits in place of --eps for Lean, or give one interval for each root; " + useCoq,
			}
		case s.inRegion(roots[0].Cell.Low):
		case e.Boundary || e.Own != nil:
			s.InRegion = false
		default:
			return theorem.Falsef("entry %d holds a root outside the region", i+1)
		}
	}
	missed, _ := s.roots(func(x *big.Rat) bool {
		return s.inRegion(x) && !slices.ContainsFunc(s.Intervals, func(i theorem.Interval) bool { return i.Holds(x) })
	})
	if s.Covers && len(missed) > 0 {
		return theorem.Falsef("a root lies in no entry")
	}
	return nil
}

// stateSign states the sign of P on the region, unless it changes there.
func (s *statement) stateSign(ctx context.Context) error {
	inside, _ := s.roots(s.inInterior)
	if slices.ContainsFunc(inside, func(r stretch) bool { return r.multiplicity%2 == 1 }) {
		return nil
	}
	square := poly.FromInt64s(1)
	for _, f := range s.Factors {
		square = square.Mul(f.Poly.Pow(f.Multiplicity / 2))
	}
	rest, _, err := numerator(s.P).QuoRem(ctx, square.Pow(2))
	if err != nil {
		return err
	}
	_, count := s.roots(s.inRegion)
	s.Sign = &sign{Strict: count == 0, Square: square, Rest: rest}
	if s.Low != nil && s.High != nil && s.Low.Cmp(s.High) == 0 {
		s.Sign.Positive = theorem.SignAt(rest, s.Low) >= 0
	} else {
		if s.Sign.Pieces, err = cut(ctx, rest, s.Low, s.High, 0); err != nil {
			return err
		}
		s.Sign.Positive = s.Sign.Pieces[0].Sign > 0
	}
	return nil
}

// numerator returns p times its denominator.
func numerator(p *poly.Exact) *poly.Exact { return poly.FromTerms(p.Terms(), nil) }

// theorems returns the names of the theorems, in their order.
func (s *statement) theorems() (names []string) {
	if len(s.Intervals) > 0 || s.Sign == nil {
		if s.Q != nil {
			names = append(names, "same_roots")
		}
		if s.Covers {
			names = append(names, "roots_covered")
		}
		names = append(names, "at_most_one_root", "sign_change")
		if s.Disjoint {
			names = append(names, "intervals_disjoint")
		}
		if s.InRegion {
			names = append(names, "roots_in_region")
		}
	}
	if s.Sign != nil {
		names = append(names, "sign_of_p")
	}
	return names
}
