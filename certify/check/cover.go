package check

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const maxDepth = 1 << 13

// coverText is a square, cut up by a quadtree, and the discs that hold its roots.
type coverText struct {
	Re    string         `json:"re"`
	Im    string         `json:"im"`
	Half  string         `json:"half"` // of a side
	Tree  string         `json:"tree"`
	Bits  int            `json:"bits"` // for the whole square; each level of the tree adds one
	Order int            `json:"order"`
	Discs []isolatedText `json:"discs"`
}

// isolatedText is a disc with the same roots as the concentric disc of radius reach.
type isolatedText struct {
	discText
	Reach string `json:"reach"`
	Bits  int    `json:"bits"`
	Order int    `json:"order"`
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
func (c *checker) coveredRoots(cl claim, n counter, requireProduct func(), t *coverText) []enclosure {
	w := walk{c: c, counter: n, cover: t, region: cl.region, words: strings.Fields(t.Tree)}
	enclosures := make([]enclosure, len(t.Discs))
	for i, d := range t.Discs {
		e := c.enclosure(d.discText)
		reach := disc{e.re, e.im, c.number(d.Reach)}
		expect(reach.radius.cmp(e.radius) > 0, "the reach of witness disc %d is not above its radius", i)
		n.charge(c, d.Bits, d.Order)
		n.charge(c, d.Bits, d.Order)
		enclosures[i], w.reaches = e, append(w.reaches, reach)
	}
	whole := c.disc(t.Re, t.Im, t.Half)
	n.charge(c, t.Bits, t.Order)
	w.chargeTree(3*whole.bits() + cl.bits)
	requireProduct()
	c.requireDisjoint(enclosures)
	margin := whole.radius.sub(whole.re.abs().add(whole.im.abs()))
	c.require(cl.fitsSquare(whole) || n.bounded(c, margin, t.Bits), "covered", "the cover's square contains neither the region nor all roots")

	re, im, half := whole.re, whole.im, whole.radius
	w.visit(square{
		times(re.num, times(im.den, half.den)), times(im.num, times(re.den, half.den)),
		times(half.num, times(re.den, im.den)), times(re.den, times(im.den, half.den)),
	}, 0, cl.discs)
	c.each(len(w.empty), func(i int) {
		e, shown := n.count(c, w.empty[i].disc(), t.Bits+w.depths[i], t.Order)
		c.require(shown && e.count == 0, "empty", "a square of the cover is not shown to be free of roots")
	})
	c.each(len(enclosures), func(i int) {
		d := t.Discs[i]
		inner, innerShown := n.count(c, enclosures[i].disc, d.Bits, d.Order)
		outer, outerShown := n.count(c, w.reaches[i], d.Bits, d.Order)
		c.require(innerShown && outerShown, "pellet", "the roots in witness disc %d or in its reach are not counted", i)
		c.require(inner.count == outer.count, "isolated", "the reach of witness disc %d holds other roots", i)
		inner.root = d.Root
		enclosures[i] = inner
	})
	return enclosures
}

// fitsSquare reports whether the region and the printed discs lie in the square around d.
func (cl claim) fitsSquare(d disc) bool {
	near := func(x *fraction, r, centre fraction) bool {
		return x != nil && x.sub(centre).abs().add(r).cmp(d.radius) <= 0
	}
	r := cl.region
	return near(r.re.low, r.outer, d.re) && near(r.re.high, r.outer, d.re) &&
		near(r.im.low, r.outer, d.im) && near(r.im.high, r.outer, d.im) &&
		!slices.ContainsFunc(cl.discs, func(e disc) bool { return !near(&e.re, e.radius, d.re) || !near(&e.im, e.radius, d.im) })
}

// A walk reads a quadtree in preorder. Its words are "s" for a square split in
// four, "o" for one outside, "e" for an empty one, or the index of a witness disc.
type walk struct {
	c       *checker
	counter counter
	cover   *coverText
	region  *region
	reaches []disc
	words   []string // not yet visited
	empty   []square // not yet shown to be so
	depths  []int    // of the empty squares
}

// chargeTree checks that the words form one tree, and charges for it.
// The whole square and the region have numbers of so many bits.
func (w *walk) chargeTree(bits int) {
	var room int64
	open := []int{1} // at each depth, the squares still to come
	for _, word := range w.words {
		expect(len(open) > 0, "the tree has words left over")
		depth := len(open) - 1
		limit(depth <= maxDepth, "the tree is too deep")
		room += int64(bits + depth)
		limit(room <= 1<<31, "the squares of the tree are too long in all")
		w.c.charge(32, productCost(bits+depth, bits+depth))
		open[depth]--
		switch word {
		case "s":
			open = append(open, 4)
		case "e":
			w.counter.charge(w.c, w.cover.Bits+depth, w.cover.Order)
		}
		for len(open) > 0 && open[len(open)-1] == 0 {
			open = open[:len(open)-1]
		}
	}
	expect(len(open) == 0, "the tree ends early")
}

// visit reads the subtree of s. Printed includes every printed disc that meets s.
func (w *walk) visit(s square, depth int, printed []disc) {
	word, d := w.words[0], s.disc()
	w.words = w.words[1:]
	meets := func(e disc) bool { w.c.poll(); return d.meets(e) }
	switch w.c.poll(); word {
	case "s":
		printed = slices.DeleteFunc(slices.Clone(printed), func(e disc) bool { return !meets(e) })
		for k := range int64(4) {
			w.visit(s.quarter(k), depth+1, printed)
		}
	case "o":
		w.c.require(w.region.misses(d), "outside", "a square of the cover that is left out may meet the region")
		w.c.require(!slices.ContainsFunc(printed, meets), "outside-discs", "a square of the cover that is left out may meet a printed disc")
	case "e":
		w.empty, w.depths = append(w.empty, s), append(w.depths, depth)
	default:
		i, err := strconv.Atoi(word)
		expect(isDigits(word) && err == nil && i < len(w.reaches), "the tree has the word %.40q", word)
		w.c.require(w.reaches[i].contains(d), "in-reach", "a square of the cover is not in the reach of witness disc %d", i)
	}
}
