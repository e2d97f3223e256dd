package check

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const maxDepth = 1 << 13

// coverText is a square, cut up by a quadtree, and the discs that hold its roots.
type coverText struct {
	Re, Im, Half, Tree string // Half is of a side
	Bits, Order        int    // for the whole square; each level of the tree adds a bit
	Direct             int    // the order of the models at fixed width, or 0 for none
	Discs              []isolatedText
}

// isolatedText is a disc with the same roots as the concentric disc of radius reach.
type isolatedText struct {
	discText
	Reach       string
	Bits, Order int
}

// A square has the centre (re + i·im)/den and the side 2·half/den.
type square struct{ re, im, half, den *big.Int }

// disc returns a disc that contains the square, as 23/16 > √2.
func (s square) disc() disc {
	return disc{fraction{s.re, s.den}, fraction{s.im, s.den}, fraction{s.half, s.den}.mul(ratio(23, 16))}
}

// quarter returns the lower left, lower right, upper left or upper right quarter, for k = 0 to 3.
func (s square) quarter(k int64) square {
	move := func(x *big.Int, bit int64) *big.Int {
		step := times(s.half, big.NewInt(2*bit-1))
		return step.Add(step, x).Add(step, x)
	}
	return square{move(s.re, k%2), move(s.im, k/2), s.half, new(big.Int).Lsh(s.den, 1)}
}

// coveredRoots encloses every root in the region or in a printed disc.
//
// Those roots are in the cover's square, which contains either the region and
// the printed discs, or all roots. The leaves of the tree fill the square, and
// each misses the region and the printed discs, or has no root, or lies in the
// reach of a witness disc. The reach holds no more roots than that disc, so no others.
func (c *checker) coveredRoots(cl claim, n counter, t *coverText) []enclosure {
	enclosures, reaches := make([]enclosure, len(t.Discs)), make([]disc, len(t.Discs))
	for i, d := range t.Discs {
		e := c.enclosure(d.discText)
		reach := disc{e.re, e.im, c.number(d.Reach)}
		expect(reach.radius.cmp(e.radius) > 0, "the reach of witness disc %d is not above its radius", i)
		n.charge(c, d.Bits, d.Order)
		n.charge(c, d.Bits, d.Order)
		enclosures[i], reaches[i] = e, reach
	}
	whole := c.disc(t.Re, t.Im, t.Half)
	n.charge(c, t.Bits, cmp.Or(t.Order, 1))
	c.readTree(cl, n, t, whole, reaches)
	c.requireDisjoint(enclosures)
	margin := whole.radius.sub(whole.re.abs().add(whole.im.abs()))
	c.require(cl.fitsSquare(whole) || n.bounded(c, margin, t.Bits), "covered", "the cover's square contains neither the region nor all roots")
	c.each(len(enclosures), func(i int) {
		d := t.Discs[i]
		inner, innerShown := n.count(c, enclosures[i].disc, d.Bits, d.Order)
		outer, outerShown := n.count(c, reaches[i], d.Bits, d.Order)
		c.require(innerShown && outerShown, "pellet", "the roots in witness disc %d or in its reach are not counted", i)
		c.require(inner.count == outer.count, "isolated", "the reach of witness disc %d holds other roots", i)
		inner.root = d.Root
		enclosures[i] = inner
	})
	return enclosures
}

// fitsSquare reports whether the region and the printed discs lie in the square around d.
func (cl claim) fitsSquare(d disc) bool {
	fits := func(a area) bool { return d.area().box().holds(a.box()) }
	return fits(area{region: cl.region}) && !slices.ContainsFunc(cl.discs, func(e disc) bool { return !fits(e.area()) })
}

// readTree reads the quadtree in preorder. Its words are "s" for a square split in four, "o" for one outside,
// "e" for an empty one, or the index of a witness disc. It puts off the tests of the empty ones.
func (c *checker) readTree(cl claim, n counter, t *coverText, whole disc, reaches []disc) {
	words, room := strings.Fields(t.Tree), int64(0)
	var visit func(s square, depth int, printed []disc) // printed includes every printed disc that meets s
	visit = func(s square, depth int, printed []disc) {
		expect(len(words) > 0, "the tree ends early")
		word, d, bits := words[0], s.disc(), 3*whole.bits()+cl.region.bits+depth
		words, room = words[1:], room+int64(bits)
		limit(depth <= maxDepth && room <= 1<<31, "the tree is too deep, or its squares are too long in all")
		c.charge(32, productCost(bits, bits))
		misses := func(e disc) bool { c.poll(); return !d.meets(e) }
		switch c.poll(); word {
		case "s":
			printed = slices.DeleteFunc(slices.Clone(printed), misses)
			for k := range int64(4) {
				visit(s.quarter(k), depth+1, printed)
			}
		case "o":
			c.require(cl.region.misses(d), "outside", "a square of the cover that is left out may meet the region")
			c.require(len(slices.DeleteFunc(slices.Clone(printed), misses)) == 0, "outside-discs", "a square of the cover that is left out may meet a printed disc")
		case "e":
			n.charge(c, t.Bits+depth, t.Order)
			c.later(func() {
				e, shown := n.count(c, d, t.Bits+depth, t.Order)
				c.require(shown && e.count == 0, "empty", "a square of the cover is not shown to be free of roots")
			})
		default:
			i, err := strconv.Atoi(word)
			expect(isDigits(word) && err == nil && i < len(reaches), "the tree has the word %.40q", word)
			c.require(reaches[i].contains(d), "in-reach", "a square of the cover is not in the reach of witness disc %d", i)
		}
	}
	re, im, half, den := whole.overOneDenominator()
	visit(square{re, im, half, den}, 0, cl.discs)
	expect(len(words) == 0, "the tree has words left over")
}
