package check

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// A Claim is what another program has said of the roots. docs/certificates.md gives its meaning.
type Claim struct {
	Region    *Region `json:"region,omitempty"` // of the roots that the entries are; nil for the plane
	Partial   bool    `json:"partial,omitempty"`
	Distinct  bool    `json:"distinct,omitempty"`
	Isolating bool    `json:"isolating,omitempty"`
	Tolerance string  `json:"tolerance,omitempty"`
	Entries   []Entry `json:"entries"`
}

// An Entry is a point or, if Within is set, an enclosure with that centre.
type Entry struct {
	Re     string `json:"re"`
	Im     string `json:"im"`
	Within Region `json:"within,omitzero"`
	Open   string `json:"open,omitempty"` // which of the sides l, r, b and t are left out
	Count  int64  `json:"count,omitempty"`
	Mark   string `json:"mark,omitempty"` // "real" or "nonreal"
}

// matchText gives each entry its discs among the roots, and places the roots that lie on edges.
type matchText struct {
	Entries []struct {
		Roots []int
		Reach string // for a point, the radius of a disc with no other root
	}
	Edges []struct {
		Roots            []int
		Re, Im           string // one part for a line, both for a point
		Factor, Cofactor []termText
	}
}

// An area is a region, less the open sides of its box. Only one without an outer distance has any.
type area struct {
	*region
	open string
}

func (d disc) area() area {
	return area{region: &region{re: span{&d.re, &d.re}, im: span{&d.im, &d.im}, inner: ratio(0, 1), outer: d.radius}}
}

func (a area) side(k int) *fraction {
	return [...]*fraction{a.re.low, a.re.high, a.im.low, a.im.high}[k]
}
func (a area) isOpen(k int) bool { return strings.Contains(a.open, "lrbt"[k:k+1]) }

// box returns a closed box around a, which is flat if a is real.
func (a area) box() area {
	var s [4]*fraction
	for k := range s {
		if a.real && k >= 2 {
			s[k] = new(ratio(0, 1))
		} else if x := a.side(k); x != nil {
			s[k] = new(x.add(a.outer.mul(ratio(int64(k%2*2-1), 1))))
		}
	}
	return area{region: &region{re: span{s[0], s[1]}, im: span{s[2], s[3]}, inner: ratio(0, 1), outer: ratio(0, 1)}}
}

// beyond returns how far, along each axis, side k^flip of b lies beyond side k of a: with flip 0 that
// is the greatest distance from a's box of a point of b's, and with flip 1 the least. It also tells
// whether an open side is reached, and whether a side of b that is compared is at infinity.
func (a area) beyond(b area, flip int) (by [2]fraction, open, infinite bool) {
	by = [2]fraction{ratio(0, 1), ratio(0, 1)}
	for k := range 4 {
		x, y := a.side(k), b.side(k^flip)
		if infinite = infinite || x != nil && y == nil; x != nil && y != nil {
			if d := y.sub(*x).mul(ratio(int64(k%2*2-1), 1)); d.sign() >= 0 {
				open = open || a.isOpen(k) || b.isOpen(k^flip)
				by[k/2] = slices.MaxFunc([]fraction{by[k/2], d}, fraction.cmp)
			}
		}
	}
	return by, open, infinite
}

// meets reports false only if a and b are disjoint. At the very distance at which
// they would touch, the nearest points lie on the sides that face each other.
func (a area) meets(b area) bool {
	gap, open, _ := a.beyond(b, 1)
	return nearer(gap[0], gap[1], a.outer.add(b.outer)) || !open && within(gap[0], gap[1], a.outer.add(b.outer))
}

func (a area) isOffAxis() bool { return a.im.distance(ratio(0, 1)).sign() > 0 }

// holds and avoids report whether a closed box b lies in a, or has no point in it.
func (a area) holds(b area) bool {
	far, open, infinite := a.beyond(b, 0)
	gap, _, _ := a.beyond(b, 1)
	return !open && !infinite && within(far[0], far[1], a.outer) && !nearer(gap[0], gap[1], a.inner) && (!a.real || b.im.isZero())
}

func (a area) avoids(b area) bool {
	far, _, _ := a.beyond(b, 0)
	return !a.meets(b) || nearer(far[0], far[1], a.inner) || a.real && b.isOffAxis()
}

// verifyEntries proves the file's claim from the discs that its kind has proved.
//
// Every root in the file's region lies in one of those disjoint discs. So an area within the
// region has just the roots of the discs that it holds, if it avoids all others. A point is
// nearest to its root if a disc around it has no other. The entries then match the roots one
// to one if they use no disc beyond its count, and use up each that the claim's region may meet.
func (c *checker) verifyEntries() {
	cl, given := c.file.Claim, c.options.Claim
	c.since(2, cl != nil, `"claim"`)
	expect((cl == nil) == (c.file.Match == nil) && (cl == nil || c.proved.Total != nil && c.file.Kind != "matrix"), `"claim" needs "match", and discs for the roots of a polynomial`)
	if given != nil {
		c.require(cl != nil && slices.Equal(cl.Entries, given.Entries) && (cl.Isolating || !given.Isolating) &&
			(given.Tolerance == "" || cl.Tolerance != "" && c.number(cl.Tolerance).cmp(c.number(given.Tolerance)) <= 0), "same-claim", "it is not about the claim given")
	}
	if cl == nil {
		return
	}
	if given != nil && !cl.Isolating {
		cl.Distinct = given.Distinct
	}
	expect(len(c.file.Match.Entries) == len(cl.Entries), `"match" and "claim" differ in their number of entries`)
	spots, known, asked := c.spots(), area{region: c.region(cmp.Or(c.file.Region, &Region{}))}, area{region: c.region(cmp.Or(cl.Region, &Region{}))}
	tolerance := c.number(orZero(cl.Tolerance))
	used, shapes, names := make([]int64, len(spots)), slices.Clone(spots), map[int]int{} // the spots, then the zones of these entries
	own := map[[2]int]bool{}
	for i, e := range cl.Entries {
		w, re, im, isPoint := c.file.Match.Entries[i], c.number(e.Re), c.number(e.Im), e.Within == Region{}
		zone := area{c.region(&e.Within), e.Open}
		if isPoint {
			zone = disc{re, im, tolerance}.area()
			if !cl.Isolating {
				zone.outer = c.number(w.Reach)
			}
		}
		exclusive, lone := isPoint || cl.Isolating || e.Count > 0, isPoint || cl.Isolating || e.Count == 0
		expect(!slices.Contains([]*fraction{zone.re.low, zone.re.high, zone.im.low, zone.im.high}, nil) && (e.Open == "" || !isPoint && zone.outer.sign() == 0) &&
			strings.Trim(e.Open, "lrbt") == "" && e.Count >= 0 && slices.Contains([]string{"", "real", "nonreal"}, e.Mark) &&
			(len(w.Roots) == 1 || !lone), "entries[%d] or its match breaks the rules of the format", i)
		var total int64
		for _, k := range w.Roots {
			expect(k >= 0 && k < len(spots) && !own[[2]int{i, k}], "entries[%d] names a disc twice, or none", i)
			spot, share := spots[k], c.file.Roots[k].Count
			c.require(zone.holds(spot), "entry-holds", "entries[%d] is not shown to hold roots[%d]", i, k)
			c.require(asked.holds(spot), "entry-inside", "the root of entries[%d] is not shown to lie in the claim's region", i)
			c.require(cl.Tolerance == "" || disc{re, im, tolerance}.area().holds(spot), "entry-near", "entries[%d] is not shown to be within the tolerance", i)
			c.require((e.Mark != "real" || spot.im.isZero()) && (e.Mark != "nonreal" || spot.isOffAxis()), "entry-mark", "the mark of entries[%d] is not shown", i)
			c.require(c.single || share == 1 || !isPoint && !cl.Isolating && (e.Count > 0 || !cl.Distinct), "entry-single", "roots[%d] may be several distinct roots", k)
			if e.Count == 0 && !cl.Distinct || e.Count > 0 && isPoint && !cl.Isolating {
				share = min(max(e.Count, 1), maxDegree+1)
			}
			own[[2]int{i, k}], total, used[k] = true, total+share, min(used[k]+share, maxDegree+1)
		}
		c.require(e.Count == 0 || e.Count == total, "entry-count", "entries[%d] claims %d roots and has %d", i, e.Count, total)
		if exclusive {
			c.require(known.holds(zone.box()), "entry-covered", "entries[%d] reaches beyond the region whose roots are known", i)
			names[len(shapes)], shapes = i, append(shapes, zone)
		}
	}
	for k, r := range c.file.Roots {
		c.require(used[k] <= r.Count, "entries-own", "the entries use roots[%d] more often than its count", k)
		c.require(used[k] >= r.Count || cl.Partial || asked.avoids(spots[k]), "entries-all", "the entries leave out a root of roots[%d]", k)
	}
	c.require(cl.Partial || known.holds(asked.box()), "claim-covered", "the claim is about more than the region whose roots are known")
	sweep(c, shapes, len(shapes), func(k, j int) {
		if i, isZone := names[j]; isZone && k < len(spots) {
			c.require(own[[2]int{i, k}] || shapes[j].avoids(spots[k]), "entry-alone", "entries[%d] may have another root", i)
		} else if isZone && cl.Isolating {
			c.require(!shapes[j].meets(shapes[k]), "entries-disjoint", "entries[%d] meets another", i)
		}
	})
	c.stateEntries(cl)
}

func (a area) shadow() span {
	b := a.box()
	return span{new(slant(*b.re.low, *b.im.low)), new(slant(*b.re.high, *b.im.high))}
}

// spots returns a box around the roots of each disc. It is flat where they lie on the real axis or on an edge.
//
// A disc with one distinct root has it at any zero of p that it holds. On a line z(t), let a real g divide
// p(z(t)). If g changes sign along a segment, that has such a zero. The segment is as long as the disc's
// radius, and lies in the disc if its middle is within half the radius of the centre.
func (c *checker) spots() []area {
	discs, spots := c.readClaim().discs, make([]area, len(c.file.Roots))
	for k, d := range discs {
		a := d.area()
		a.real = c.file.Roots[k].Real
		spots[k] = a.box()
	}
	zero, one := ratio(0, 1), ratio(1, 1)
	input := sync.OnceValue(func() polynomial { return c.polynomial(decodeInput(c.file.Input, `"input"`).Terms) })
	for _, e := range c.file.Match.Edges {
		re, im := c.number(orZero(e.Re)), c.number(orZero(e.Im))
		step := map[bool][2]fraction{true: {one, zero}, false: {zero, one}}[e.Re == ""]
		p, g := input(), polynomial(nil)
		if e.Re != "" && e.Im != "" {
			c.require(len(c.along(p, re, im, zero, zero)) == 0, "edge-zero", "a point of an edge is no root")
		} else {
			g = c.polynomial(e.Factor)
			h, q := c.polynomial(e.Cofactor), c.along(p, re, im, step[0], step[1])
			c.charge(4, len(g), len(h), productCost(g.bits(), h.bits()))
			c.require(g.isReal() && len(c.sumOfProducts(g, h, q, polynomial{{0, ballOf(-1)}})) == 0, "edge-factor", "the factor on an edge is not real, or is no factor")
		}
		for _, k := range e.Roots {
			expect(k >= 0 && k < len(discs) && (c.single || c.file.Roots[k].Count == 1), "an edge names no disc with one distinct root")
			d, half := discs[k], discs[k].radius.mul(ratio(1, 2))
			on := d.contains(disc{re, im, zero})
			if g != nil {
				t := d.re.mul(step[0]).add(d.im.mul(step[1]))
				ends := c.sumOfProducts(c.along(g, t.sub(half), zero, zero, zero), c.along(g, t.add(half), zero, zero, zero), nil, nil)
				on = d.contains(disc{re.add(t.mul(step[0])), im.add(t.mul(step[1])), half}) && (len(ends) == 0 || ends[0].coefficient.re.Sign() < 0)
			}
			c.require(on, "on-edge", "the root in roots[%d] is not shown to lie on its edge", k)
			if e.Re != "" {
				spots[k].re = span{&re, &re}
			}
			if e.Im != "" {
				spots[k].im = span{&im, &im}
			}
		}
	}
	return spots
}

// along returns Dⁿ·f(x + iy + (u + iv)·t) for integers u and v, where D is the product of the denominators of x and y.
func (c *checker) along(f polynomial, x, y, u, v fraction) polynomial {
	den := times(x.den, y.den)
	z := polynomial{{0, ballOfInt(times(x.num, y.den), times(y.num, x.den))}, {1, ballOfInt(times(u.num, den), times(v.num, den))}}
	terms, bits := 1+min(f.degree(), 1<<30)*int64(max(u.sign(), v.sign())), int64(f.bits())+min(f.degree(), 1<<30)*int64(max(z.bits(), den.BitLen())+1)
	limit(bits <= 1<<30 && terms*bits <= 1<<33, "the polynomial on an edge is too long")
	c.charge(16, int(f.degree())+1, int(terms), productCost(int(bits), max(z.bits(), den.BitLen(), f.bits()/int(terms))))
	return c.substitute(f, f.degree(), z, den)
}

func (c *checker) stateEntries(cl *Claim) {
	roots := map[bool]string{true: "distinct roots", false: "roots, with multiplicity,"}[cl.Distinct]
	match := map[bool]string{true: "some of the", false: "all the"}[cl.Partial]
	if region := cmp.Or(cl.Region, &Region{}); cl.Isolating && cl.Distinct || !slices.ContainsFunc(cl.Entries, func(e Entry) bool { return e.Count > 0 }) {
		c.state("The entries of the claim, which number %d, match %s %s in %s one to one.", len(cl.Entries), match, roots, region)
	} else { // an entry with a count may have several distinct roots, or share one
		c.state("The entries of the claim, which number %d, share out %s roots, with multiplicity, in %s.", len(cl.Entries), match, region)
		c.state("Each has as many as its count or, without a count, %s.", map[bool]string{true: "one root with all its multiplicity", false: "one"}[cl.Distinct])
	}
	c.state("An enclosure holds its roots, a point is nearer to its root than to any other, and all counts and marks are right.")
	if cl.Tolerance != "" {
		c.state("The centre of each is within %s of its roots.", abridged(cl.Tolerance))
	}
	if cl.Isolating {
		c.state("They are pairwise disjoint, and each holds exactly one distinct root.")
	}
	c.proved.Claim = cl
}
