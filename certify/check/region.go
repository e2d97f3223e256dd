package check

import (
	"cmp"
	"fmt"
	"slices"
)

// A Region is the set of points whose distance from a box is between Inner
// and Outer, both 0 by default, and which are real if Real is set. A side of
// the box that is omitted is at infinity. Discs, annuli, boxes, segments,
// strips and half-planes all have this form.
type Region struct {
	Left   string `json:"left,omitempty"`
	Right  string `json:"right,omitempty"`
	Bottom string `json:"bottom,omitempty"`
	Top    string `json:"top,omitempty"`
	Inner  string `json:"inner,omitempty"`
	Outer  string `json:"outer,omitempty"`
	Real   bool   `json:"real,omitempty"`
}

type region struct {
	re, im       span
	inner, outer fraction
	real         bool
	bits         int // of its longest number
}

// A span is a closed interval. A nil end is at infinity.
type span struct{ low, high *fraction }

type regionWitness struct {
	Factors   []factorText
	Symmetric []int
	Cover     *coverText
}

// verifyRoots checks a claim about the roots of exact terms or of a program: all
// of them for the kinds "exact" and "program", and for "region" those in a region.
func (c *checker) verifyRoots() {
	in, cl, kind := c.readInput(), c.readClaim(), c.file.Kind
	expect((kind == "region") == (cl.region != nil), `of the kinds "exact", "program" and "region", just the last has a region`)
	expect(kind == "region" || (kind == "program") == (len(in.Steps) > 0), "the input does not suit the kind %q", kind)
	w := decode[regionWitness](c.file.Witness, `"witness"`)
	if len(in.Steps) > 0 {
		c.state("p(x) is the result of the certificate's program of %d steps.", len(in.Steps))
	} else {
		c.state("p(x) = %s.", in)
	}
	c.account(cl, c.regionRoots(cl, w, c.factors(in, w.Factors)))
}

// regionRoots encloses the roots that the claim is about, in the way that the witness chooses.
func (c *checker) regionRoots(cl claim, w regionWitness, factors []factor) []enclosure {
	expect(cl.region != nil || w.Cover == nil && w.Symmetric == nil, "the witness needs a region")
	if w.Cover != nil {
		expect(w.Symmetric == nil, "a cover has no symmetric factors")
		return c.coveredRoots(cl, c.counter(factors, w.Cover.Direct), w.Cover)
	}
	all := c.allRoots(factors)
	for _, k := range w.Symmetric {
		expect(k >= 0 && k < len(factors), "there is no factor %d", k)
		c.markEdge(cl.region.edge(), factors[k], all[k])
	}
	return slices.Concat(all...)
}

func (c *checker) region(t *Region) *region {
	if t == nil {
		return nil
	}
	r := &region{real: t.Real}
	read := func(text string) *fraction {
		if text == "" {
			return nil
		}
		x := c.number(text)
		r.bits = max(r.bits, x.bits())
		return &x
	}
	r.re, r.im, r.inner, r.outer = span{read(t.Left), read(t.Right)}, span{read(t.Bottom), read(t.Top)}, *read(orZero(t.Inner)), *read(orZero(t.Outer))
	expect(!r.re.isEmpty() && !r.im.isEmpty(), "the region's box is empty")
	expect(r.inner.sign() >= 0 && r.inner.cmp(r.outer) <= 0, "the region needs 0 <= inner <= outer")
	return r
}

// isRound reports whether the region is a disc or an annulus around 0.
func (r *region) isRound() bool { return r.re.isZero() && r.im.isZero() && r.outer.sign() > 0 }

func isZero(end *fraction) bool { return end != nil && end.sign() == 0 }

func (s span) isEmpty() bool    { return s.low != nil && s.high != nil && s.low.cmp(*s.high) > 0 }
func (s span) isZero() bool     { return isZero(s.low) && isZero(s.high) }
func (s span) endsAtZero() bool { return isZero(s.low) || isZero(s.high) }

// surrounds reports whether all points within r of x lie strictly between the ends.
func (s span) surrounds(x, r fraction) bool {
	return (s.low == nil || s.low.cmp(x.sub(r)) < 0) && (s.high == nil || s.high.cmp(x.add(r)) > 0)
}

// distance returns the distance from x to the span.
func (s span) distance(x fraction) fraction {
	switch {
	case s.low != nil && x.cmp(*s.low) < 0:
		return s.low.sub(x)
	case s.high != nil && x.cmp(*s.high) > 0:
		return x.sub(*s.high)
	}
	return ratio(0, 1)
}

// farthest returns the greatest distance to the span from a point within r of x.
// A distance from a convex set is convex, so that point is an end.
func (s span) farthest(x, r fraction) fraction {
	return slices.MaxFunc([]fraction{s.distance(x.sub(r)), s.distance(x.add(r))}, fraction.cmp)
}

// nearer reports whether x² + y² < r², and r > 0.
func nearer(x, y, r fraction) bool {
	return r.sign() > 0 && x.mul(x).add(y.mul(y)).cmp(r.mul(r)) < 0
}

// misses reports whether d is shown to have no point in the region. Over d, the
// distance from the box differs from the centre's by at most the radius.
func (r *region) misses(d disc) bool {
	x, y := r.re.distance(d.re), r.im.distance(d.im)
	return r.real && !d.meetsAxis() || !within(x, y, r.outer.add(d.radius)) || nearer(x, y, r.inner.sub(d.radius))
}

// holds reports whether the roots of e are shown to lie in the region. They
// lie in its disc, so in the square around it, or on its diameter if they are real.
func (r *region) holds(e enclosure) bool {
	if e.onEdge {
		return e.real || !r.real
	}
	x, y := r.re.distance(e.re), r.im.distance(e.im)
	height, inHole := e.radius, nearer(x, y, r.inner.add(e.radius))
	if e.real {
		height, inHole = ratio(0, 1), nearer(span{high: &e.radius}.distance(x), y, r.inner)
	}
	return (e.real || !r.real) && (r.inner.sign() == 0 || !inHole) &&
		(within(x, y, r.outer.sub(e.radius)) || within(r.re.farthest(e.re, e.radius), r.im.farthest(e.im, height), r.outer))
}

// String describes a validated region for the statement.
func (t *Region) String() string {
	set := fmt.Sprintf("[%s, %s] + i*[%s, %s]", cmp.Or(t.Left, "-inf"), cmp.Or(t.Right, "inf"), cmp.Or(t.Bottom, "-inf"), cmp.Or(t.Top, "inf"))
	distance := "distance(x, " + set + ")"
	if t.Left != "" && t.Left == t.Right && t.Bottom != "" && t.Bottom == t.Top {
		distance = fmt.Sprintf("|x - (%s + %s*i)|", t.Left, t.Bottom)
	}
	condition := "x in " + set
	switch {
	case orZero(t.Inner) != "0":
		condition = fmt.Sprintf("%s <= %s <= %s", t.Inner, distance, t.Outer)
	case orZero(t.Outer) != "0":
		condition = fmt.Sprintf("%s <= %s", distance, t.Outer)
	case *t == Region{Real: true}:
		return "the real line"
	case *t == Region{}:
		return "the plane"
	}
	if t.Real {
		condition += ", x real"
	}
	return "{x: " + condition + "}"
}
