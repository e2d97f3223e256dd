package check

import "slices"

const maxArcs = 1 << 16

type ballsWitness struct {
	Bits, Arcs int
	Nodes      []pointText
	Discs      []discText
}

type pointText struct{ Re, Im string }

// An approximation is q = lead·∏(x - node), and how far it is from a family of polynomials.
type approximation struct {
	lead   bound   // at most |lead|
	minus  []*ball // the nodes, negated
	errors []bound // at least |p_k - q_k|, for every p of the family
}

// verifyBalls checks a claim about every polynomial with coefficients in given discs.
//
// Such a polynomial is x^v·p, where v is the lowest power listed. A witness
// disc of radius 0 stands for the v roots at 0. The others are disjoint and
// each holds a known number of roots of p; when the numbers add up to the
// degree, p has no other root. A real p with one root in a disc centred on the
// axis has the conjugate there too, so the root is real.
func (c *checker) verifyBalls() {
	in, cl := c.readInput(), c.readClaim()
	w := decode[ballsWitness](c.file.Witness, `"witness"`)
	expect(len(in.Terms) > 0, `kind "balls" needs terms`)
	low, degree := in.Terms[0].Power, in.Terms[len(in.Terms)-1].Power
	n, bits := len(w.Nodes), c.precision(w.Bits)
	expect(int64(n) == degree-low, "%d nodes for %d roots", n, degree-low)
	expect(w.Arcs >= 0 && len(w.Discs) <= n+1, "a negative number of arcs, or more discs than roots")
	limit(w.Arcs <= maxArcs && int64(n)*int64(bits) <= 1<<32, "too many arcs or bits")
	c.charge(n+4, n/2+4, productCost(bits, bits))
	c.charge(len(w.Discs), n+1, productCost(bits, 1)+2*w.Arcs*productCost(64, 1))

	coefficients := c.coefficients(in)
	lead := coefficients[degree]
	c.require(!within(lead.re, lead.im, lead.radius), "leading", "the leading coefficient may be 0")
	var zeros, others []enclosure
	for _, t := range w.Discs {
		if e := c.enclosure(t); e.radius.sign() > 0 {
			others = append(others, e)
		} else {
			expect(e.re.sign() == 0 && e.im.sign() == 0 && low > 0 && zeros == nil, "a witness disc of radius 0 stands once for the roots at 0")
			e.count, e.single, e.real = low, true, true
			zeros = append(zeros, e)
		}
	}
	c.requireDisjoint(others)
	q := c.approximate(coefficients, low, w.Nodes, bits)
	c.each(len(others), func(i int) {
		e := &others[i]
		count, shown := q.count(c, e.disc, bits, w.Arcs)
		c.require(shown, "rouche", "Rouché's inequality is not shown around a witness disc")
		e.count, e.single = count, count == 1
		e.real = in.Real && count == 1 && e.im.sign() == 0
	})
	all, total := slices.Concat(zeros, others), int64(0)
	for _, e := range all {
		total += e.count
	}
	c.require(total == degree, "all-counted", "the witness discs hold %d of %d roots", total, degree)
	c.state("p(x) is any %s polynomial with coefficients in the balls %s.", map[bool]string{true: "real", false: "complex"}[in.Real], in)
	c.account(cl, all)
}

// approximate expands q, whose leading coefficient is the centre of the
// family's, and compares it with the coefficients from power low on.
func (c *checker) approximate(coefficients map[int64]disc, low int64, nodes []pointText, bits int) approximation {
	a, n := c.arithmetic(bits), len(nodes)
	top := coefficients[low+int64(n)]
	expanded := []*ball{ballAround(top.re, top.im, bits)} // leading coefficient first
	q := approximation{lead: expanded[0].lower(), errors: make([]bound, n+1)}
	for _, node := range nodes {
		minus := ballAround(c.number(node.Re).neg(), c.number(node.Im).neg(), bits)
		q.minus, expanded = append(q.minus, minus), append(expanded, new(ball))
		for k := len(expanded) - 1; k > 0; k-- {
			a.mulAdd(expanded[k], expanded[k-1], minus, expanded[k])
		}
	}
	for k := range q.errors {
		difference := expanded[n-k]
		if d, listed := coefficients[low+int64(k)]; listed {
			a.mulAdd(difference, ballAround(d.re, d.im, bits), ballOf(-1), difference)
			q.errors[k] = d.radius.bound(up)
		}
		q.errors[k] = q.errors[k].add(difference.upper(), up)
	}
	return q
}

// count returns the number of roots that every p of the family has in d.
//
// By Rouché's theorem, if |p - q| < |q| on the circle, then p has no root on
// it and as many inside as q has nodes. The distance from a node to the circle
// bounds its factor of q. If that is too coarse, each half of the circle is cut
// into arcs: u(t) = ±(1 - t² + 2it)/(1 + t²) runs over them for -1 ≤ t ≤ 1 with
// |u'| ≤ 2, so an arc of half-width 1/arcs in t is within 2r/arcs of its middle.
func (q approximation) count(c *checker, d disc, bits, arcs int) (count int64, shown bool) {
	a, one, centre := c.arithmetic(bits), ballOf(1), ballAround(d.re, d.im, bits)
	inner, outer := d.radius.bound(down), d.radius.bound(up)
	offsets, gaps, least := make([]ball, len(q.minus)), make([]bound, len(q.minus)), q.lead
	for j, minus := range q.minus {
		offset := a.mulAdd(&offsets[j], centre, one, minus)
		if gaps[j] = inner.excess(offset.upper()); gaps[j].isZero() {
			gaps[j] = offset.lower().excess(outer)
		} else {
			count++
		}
		if gaps[j].isZero() {
			return count, false // the node is on neither side
		}
		least = least.mul(gaps[j], down)
	}
	if q.errorWithin(centre.upper().add(outer, up)).less(least) {
		return count, true
	}
	a, point := c.arithmetic(64), new(ball)
	for k := range int64(2 * arcs) {
		n := int64(arcs)
		m, sign := k/2*2+1-n, 1-k%2*2 // t = m/n
		arc := ballAround(d.radius.mul(ratio(sign*(n*n-m*m), n*n+m*m)), d.radius.mul(ratio(sign*2*m*n, n*n+m*m)), 64)
		arc.radius = arc.radius.add(d.radius.mul(ratio(2, n)).bound(up), up)
		least = q.lead
		for j := range offsets {
			least = least.mul(a.mulAdd(point, arc, one, &offsets[j]).lower().max(gaps[j]), down)
		}
		if !q.errorWithin(a.mulAdd(point, arc, one, centre).upper()).less(least) {
			return count, false
		}
	}
	return count, arcs > 0
}

// errorWithin bounds |p(x) - q(x)| for |x| ≤ r.
func (q approximation) errorWithin(r bound) (sum bound) {
	for _, e := range slices.Backward(q.errors) {
		sum = sum.mul(r, up).add(e, up)
	}
	return sum
}
