package check

import (
	"math/big"
	"slices"
)

// A disc is closed, and exact. Its radius is not negative.
type disc struct{ re, im, radius fraction }

func (c *checker) disc(re, im, radius string) disc {
	d := disc{c.number(re), c.number(im), c.number(radius)}
	expect(d.radius.sign() >= 0, "the radius %.40q is negative", radius)
	return d
}

func (d disc) bits() int { return max(d.re.bits(), d.im.bits(), d.radius.bits()) }

// overOneDenominator returns the numerators of the centre and the radius over a common denominator.
func (d disc) overOneDenominator() (re, im, radius, den *big.Int) {
	over := func(x *big.Int, y, z fraction) *big.Int { return times(x, times(y.den, z.den)) }
	return over(d.re.num, d.im, d.radius), over(d.im.num, d.re, d.radius), over(d.radius.num, d.re, d.im), over(d.re.den, d.im, d.radius)
}

// within reports whether x² + y² ≤ r², and r ≥ 0.
func within(x, y, r fraction) bool {
	return r.sign() >= 0 && x.mul(x).add(y.mul(y)).cmp(r.mul(r)) <= 0
}

func (d disc) contains(e disc) bool {
	return within(d.re.sub(e.re), d.im.sub(e.im), d.radius.sub(e.radius))
}

func (d disc) meets(e disc) bool {
	return within(d.re.sub(e.re), d.im.sub(e.im), d.radius.add(e.radius))
}

func (d disc) meetsAxis() bool { return d.im.abs().cmp(d.radius) <= 0 }

// slant returns 73 times the shadow of a point on the line of 48 + 55i. Roots often line up along an axis, and seldom across that.
func slant(x, y fraction) fraction { return x.mul(ratio(48, 1)).add(y.mul(ratio(55, 1))) }

func (d disc) shadow() span {
	middle, half := slant(d.re, d.im), d.radius.mul(ratio(73, 1))
	return span{new(middle.sub(half)), new(middle.add(half))}
}

// sweep visits the pairs i < j, with i < first, of bounded shapes whose shadows overlap, as those of any two that meet do.
func sweep[S interface{ shadow() span }](c *checker, shapes []S, first int, visit func(i, j int)) {
	shadows, order := make([]span, len(shapes)), make([]int, len(shapes))
	c.each(len(shapes), func(k int) { shadows[k], order[k] = shapes[k].shadow(), k })
	slices.SortFunc(order, func(a, b int) int { c.poll(); return shadows[a].low.cmp(*shadows[b].low) })
	firsts := slices.DeleteFunc(slices.Clone(order), func(a int) bool { return a >= first }) // those still to come
	for k, a := range order {
		rest := firsts
		if a < first {
			rest, firsts = order[k+1:], firsts[1:]
		}
		for ; len(rest) > 0 && shadows[rest[0]].low.cmp(*shadows[a].high) <= 0; rest = rest[1:] {
			c.poll()
			visit(min(a, rest[0]), max(a, rest[0]))
		}
	}
}
