package check

import "math/big"

// An edge is a curve that lies wholly in the region: the circle of a positive
// radius around 0 or, if the radius is 0, the imaginary axis. No disc around a
// root on it lies in the region, so such roots need an argument of their own.
type edge struct{ radius fraction }

func (r *region) edge() edge {
	if r.isRound() {
		return edge{r.outer}
	}
	hasAxis := r.im == span{} && r.inner.sign() == 0 && r.re.distance(ratio(0, 1)).sign() == 0
	expect(hasAxis, "symmetric factors need a region that is round about 0 or holds the imaginary axis")
	return edge{ratio(0, 1)}
}

// reflect returns a polynomial whose roots, 0 apart, are the mirror images of
// f's: conj f(-conj x) for the axis, and x^n·conj f(R²/conj x) for the circle.
func (g edge) reflect(c *checker, f polynomial) polynomial {
	image := make(polynomial, len(f))
	for i, t := range f {
		c.poll()
		power, scale := t.power, big.NewInt(1-t.power%2*2)
		if g.radius.sign() > 0 {
			power = f.degree() - t.power
			scale.Exp(g.radius.num, big.NewInt(2*t.power), nil).Mul(scale, new(big.Int).Exp(g.radius.den, big.NewInt(2*power), nil))
		}
		re, im := times(scale, &t.coefficient.re), times(scale, &t.coefficient.im)
		image[i] = term{power, ballOfInt(re, im.Neg(im))}
	}
	return image
}

// crosses reports whether d meets the edge, and is small beside a circle.
func (g edge) crosses(d disc) bool {
	if g.radius.sign() == 0 {
		return d.re.abs().cmp(d.radius) <= 0
	}
	return within(d.re, d.im, g.radius.add(d.radius)) && !nearer(d.re, d.im, g.radius.sub(d.radius)) &&
		d.radius.mul(ratio(8, 1)).cmp(g.radius) <= 0
}

// markEdge marks the enclosures of a symmetric factor whose root is on the edge.
//
// Let f be its own mirror image, and let a disc of radius r that crosses the edge
// hold a root of f. The root is within 2r of the edge, so its image, a root too,
// is within 5r of it. If the disc of radius 8r holds no other root of f, the
// root is its own image, and lies on the edge.
func (c *checker) markEdge(g edge, factor factor, own []enclosure) {
	f, isTerms := factor.function.(polynomial)
	expect(isTerms, "a symmetric factor needs terms")
	bits := int64(len(own))*2*int64(g.radius.bits()-1) + int64(f.bits())
	limit(bits*int64(len(f)) <= 1<<30, "the mirror image of a factor is too long")
	c.charge(2, len(f), len(f), productCost(int(bits), f.bits()))
	c.charge(8, len(f), productCost(int(bits), int(bits)))
	wide := make([]disc, len(own))
	for i, e := range own {
		c.poll()
		own[i].onEdge, wide[i] = g.crosses(e.disc), disc{e.re, e.im, e.radius.mul(ratio(8, 1))}
	}
	c.later(func() {
		image := g.reflect(c, f)
		// As in requireProduct, f·image' = f'·image makes them proportional.
		c.require(len(c.sumOfProducts(f, image.derivative(1), f.derivative(-1), image)) == 0, "symmetric", "a factor is not its own mirror image")
		sweep(c, wide, len(wide), func(i, j int) {
			c.require(!wide[i].meets(wide[j]), "edge-isolated", "discs %d and %d of a factor are too close to show symmetry", i, j)
		})
	})
}
