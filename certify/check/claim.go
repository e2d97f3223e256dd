package check

import (
	"cmp"
	"slices"
)

// An enclosure is a disc with roots in it, as a kind has proved.
type enclosure struct {
	disc
	root   *int  // the printed disc said to contain it, or nil if the claim leaves it out
	count  int64 // how many roots it stands for, with multiplicity
	single bool  // they are one point
	real   bool  // they are real
	onEdge bool  // they lie on the region's edge
}

// discText is the part that all witness discs share.
type discText struct {
	Root           *int
	Re, Im, Radius string
}

func (c *checker) enclosure(t discText) enclosure {
	expect(t.Root == nil || *t.Root >= 0 && *t.Root < len(c.file.Roots), "a witness disc names no entry of roots")
	return enclosure{disc: c.disc(t.Re, t.Im, t.Radius), root: t.Root}
}

// A claim is what a certificate says about the roots.
type claim struct {
	discs  []disc
	region *region // nil for the whole plane
}

func (c *checker) readClaim() claim {
	cl := claim{discs: make([]disc, len(c.file.Roots)), region: c.region(c.file.Region)}
	for i, r := range c.file.Roots {
		cl.discs[i] = c.disc(r.Re, r.Im, r.Radius)
		expect(r.Count >= 1, "roots[%d] has a count of %d", i, r.Count)
		expect(!r.Real || cl.discs[i].im.sign() == 0, "roots[%d] is marked real and is not centred on the axis", i)
		expect(!r.Boundary || cl.region != nil, "roots[%d] is on the boundary of no region", i)
	}
	return cl
}

// requireDisjoint checks that no root can be counted by two of the enclosures.
func (c *checker) requireDisjoint(e []enclosure) {
	sweep(c, e, len(e), func(i, j int) {
		c.require(!e[i].meets(e[j].disc), "witness-disjoint", "witness discs %d and %d meet", i, j)
	})
}

// account proves the claim, and states it.
//
// Hypothesis: no root is counted by two enclosures, and every root in the
// region or in a printed disc is counted by one. If each enclosure lies in one
// of the disjoint printed discs, or misses them all and the region, then a
// printed disc holds just the roots of its enclosures, and the region no others.
func (c *checker) account(cl claim, enclosures []enclosure) {
	for _, e := range enclosures {
		bits := cmp.Or(cl.region, new(region)).bits + e.bits()
		if e.root != nil {
			bits += cl.discs[*e.root].bits()
		}
		c.charge(16, productCost(bits, bits))
	}
	c.each(len(enclosures), func(k int) { c.place(cl, enclosures[k]) })
	discs, counts := slices.Clone(cl.discs), make([]int64, len(cl.discs))
	c.single = true
	for _, e := range enclosures {
		if e.root == nil {
			discs = append(discs, e.disc)
			continue
		}
		c.single = c.single && e.single && counts[*e.root] == 0
		counts[*e.root] = min(counts[*e.root]+e.count, maxDegree+1)
	}
	sweep(c, discs, len(cl.discs), func(i, j int) {
		apart := !discs[i].meets(discs[j])
		c.require(apart || j >= len(cl.discs), "roots-disjoint", "roots[%d] and roots[%d] meet", i, j)
		c.require(apart || j < len(cl.discs), "omitted-apart", "roots[%d] meets a root that the claim leaves out", i)
	})
	for i, r := range c.file.Roots {
		limit(counts[i] <= maxDegree, "a count above 2^61")
		c.require(r.Count == counts[i], "count", "roots[%d] claims %d roots, and the witness shows %d", i, r.Count, counts[i])
	}
	c.stateCount(cl, enclosures)
	c.stateDiscs(cl)
	if c.file.Tally != nil {
		c.requireTally(*c.file.Tally, cl.region, enclosures)
	}
	if c.file.Radii != nil {
		c.requireRadii(*c.file.Radii, enclosures)
	}
}

// place checks one enclosure against the printed disc that it names, and the region.
func (c *checker) place(cl claim, e enclosure) {
	if e.root == nil {
		c.require(cl.region != nil && cl.region.misses(e.disc), "omitted-outside", "the claim leaves out a root that may lie in the region")
		return
	}
	i := *e.root
	r := c.file.Roots[i]
	c.require(cl.discs[i].contains(e.disc), "contained", "roots[%d] does not contain its witness disc", i)
	c.require(e.real || !r.Real, "real", "roots[%d] is not shown to be real", i)
	c.require(cl.region == nil || r.Boundary || cl.region.holds(e), "inside", "roots[%d] is not shown to lie in the region", i)
}

// stateCount states the number of roots in the region, as far as the enclosures show it.
func (c *checker) stateCount(cl claim, enclosures []enclosure) {
	var inside, open int64
	for _, e := range enclosures {
		switch c.poll(); {
		case e.root == nil:
		case !c.file.Roots[*e.root].Boundary || cl.region.holds(e):
			inside += e.count
		case !cl.region.misses(e.disc):
			open += e.count
		}
		limit(inside+open <= maxDegree, "a count above 2^61")
	}
	c.proved.Total = &Total{inside, inside + open}
	switch {
	case cl.region == nil:
		c.state("Its roots number %d, with multiplicity.", inside)
	case open == 0:
		c.state("Its roots in %s number exactly %d, with multiplicity.", c.file.Region, inside)
	default:
		c.state("Its roots in %s number from %d to %d, with multiplicity; those marked boundary may lie outside.", c.file.Region, inside, inside+open)
	}
}

func (c *checker) stateDiscs(cl claim) {
	if len(cl.discs) == 0 {
		return
	}
	reals, nearAxis := int64(0), false
	for i, r := range c.file.Roots {
		if r.Real {
			reals += r.Count
		} else {
			nearAxis = nearAxis || cl.discs[i].meetsAxis()
		}
	}
	c.state("Each lies in one of the closed discs listed, which number %d and are pairwise disjoint.", len(cl.discs))
	if c.single {
		c.state("Each disc holds exactly one distinct root, whose multiplicity is the disc's count.")
	} else {
		c.state("Each disc holds exactly as many roots as its count, with multiplicity.")
	}
	switch {
	case !nearAxis:
		c.state("The real roots in the discs are those marked real: %d, with multiplicity.", reals)
	case reals > 0:
		c.state("The roots marked real are real.")
	}
}
