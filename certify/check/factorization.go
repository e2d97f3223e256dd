package check

import (
	"math/big"
	"slices"
)

type factorizationWitness struct {
	Factors  [][][]string // [re, im] of each coefficient, constant term first
	Residual string
	Bits     int
	Order    []int // the factors as the leaves of the product tree
	Center   *pointText
	Circles  []circleText
}

// circleText says how to count the roots inside a circle: those of the input,
// of the factor just inside the circle, and of the factor just outside.
type circleText struct {
	Radius              string
	Input, Inner, Outer liftsText
}

type liftsText struct{ Lifts, Bits int }

// A quotient is a set of polynomials of at most some degree, over a positive denominator.
type quotient struct {
	normBall
	degree int64
	den    *big.Int
}

// verifyFactorization checks a bound on ‖p - ∏ factors‖₁/‖p‖₁ and, if there are
// circles, that they separate the roots of the factors.
func (c *checker) verifyFactorization() {
	in, w := c.readInput(), decode[factorizationWitness](c.file.Witness, `"witness"`)
	expect(len(in.Terms) > 0 && len(c.file.Roots) == 0 && c.file.Region == nil, `kind "factorization" needs terms, and has no roots or region`)
	expect(len(w.Factors) > 0, "there are no factors")
	p, factors, degree := c.quotient(in.Terms), make([]quotient, len(w.Factors)), int64(0)
	p.den = times(p.den, in.denominator())
	for i, f := range w.Factors {
		factors[i] = c.factor(f)
		degree += factors[i].degree
	}
	expect(degree == p.degree, "the degrees of the factors add up to %d, not %d", degree, p.degree)

	c.requireResidual(p, factors, w)
	if p.radius.isZero() {
		c.state("p(x) = %s.", in)
	} else {
		c.state("p(x) is any polynomial with coefficients in the balls %s.", in)
	}
	c.state("The product of the certificate's %d factors differs from p by at most %s times p, in the 1-norm of the coefficients.",
		len(factors), abridged(w.Residual))
	if w.Center != nil || w.Circles != nil {
		c.requireSeparated(p, factors, w)
	}
}

func (c *checker) factor(coefficients [][]string) quotient {
	expect(len(coefficients) > 0, "a factor has no coefficients")
	terms := make([]termText, len(coefficients))
	for k, pair := range coefficients {
		expect(len(pair) == 2 && pair[1] != "", "a coefficient is not a pair of numbers")
		terms[k] = termText{Power: int64(k), Re: pair[0], Im: pair[1]}
	}
	f := c.quotient(terms)
	expect(len(f.centre) > 0 && f.centre.degree() == f.degree, "the leading coefficient of a factor is 0")
	return f
}

// quotient puts terms over their largest denominator, which the others must
// divide. That is so if all are decimal or all are dyadic.
func (c *checker) quotient(terms []termText) quotient {
	q := quotient{degree: terms[len(terms)-1].Power, den: big.NewInt(1)}
	discs := make([]disc, len(terms))
	for i, t := range terms {
		discs[i] = c.disc(t.Re, orZero(t.Im), orZero(t.Radius))
		q.den = slices.MaxFunc([]*big.Int{q.den, discs[i].re.den, discs[i].im.den}, (*big.Int).Cmp)
	}
	limit(c.expansion.Add(int64(len(terms))*int64(q.den.BitLen())) <= 1<<27+64*c.size, "its denominators are too large in all")
	numerator := func(x fraction) *big.Int {
		c.poll()
		n, remainder := new(big.Int).QuoRem(q.den, x.den, new(big.Int))
		expect(remainder.Sign() == 0, "the coefficients of a polynomial have unrelated denominators")
		return n.Mul(n, x.num)
	}
	for i, d := range discs {
		if z := ballOfInt(numerator(d.re), numerator(d.im)); z.bits() > 0 {
			q.centre = append(q.centre, term{terms[i].Power, z})
		}
		q.radius = q.radius.add(d.radius.bound(up).mul(boundOfInt(q.den, 0, up), up), up)
	}
	return q
}

// requireResidual multiplies the factors and compares. If p = P/D and their
// product is F/S, the residual is ‖S·P - D·F‖₁/‖S·P‖₁.
func (c *checker) requireResidual(p quotient, factors []quotient, w factorizationWitness) {
	bits, claimed, n := c.precision(w.Bits), c.number(w.Residual), int(p.degree)+len(factors)
	expect(claimed.sign() >= 0, "the residual is negative")
	expect(len(w.Order) == len(factors), "the order does not list every factor once")
	for i, j := range slices.Sorted(slices.Values(w.Order)) {
		expect(i == j, "the order does not list every factor once")
	}
	wide := bits + p.centre.bits() + p.den.BitLen() + 64 // enough to find a residual of 0
	limit(int64(n)*int64(bits) <= 1<<32, "too many bits")
	c.charge(n, n/4+8, productCost(bits, bits))
	c.charge(4*n, productCost(wide, wide))

	a, s := c.arithmetic(wide), ballOf(1)
	level := make([]normBall, len(factors))
	for i, j := range w.Order {
		level[i] = factors[j].truncated(bits)
		a.mul(s, s, ballOfInt(factors[j].den, new(big.Int)))
	}
	for len(level) > 1 {
		next := make([]normBall, (len(level)+1)/2)
		c.each(len(next), func(i int) {
			if next[i] = level[2*i]; 2*i+1 < len(level) {
				x, y := level[2*i], level[2*i+1]
				next[i] = normBall{c.sumOfProducts(x.centre, y.centre, nil, nil), productRadius(x, y), x.exp + y.exp}.truncated(bits)
			}
		})
		level = next
	}

	f, minusD := level[0], ballOfInt(new(big.Int).Neg(p.den), new(big.Int))
	minusD.exp = f.exp
	distance := p.radius.mul(s.upper(), up).add(f.radius.mul(minusD.upper(), up), up)
	scaled, difference := p.centre.dense(p.degree), new(ball)
	for k, z := range f.centre.dense(p.degree) {
		a.mulAdd(difference, z, minusD, a.mul(difference, scaled[k], s))
		distance = distance.add(difference.upper(), up)
	}
	allowed := claimed.bound(down).mul(p.centre.norm(down).excess(p.radius), down).mul(s.lower(), down)
	c.require(!allowed.less(distance), "residual", "the product of the factors is not shown to be within %s of the input", abridged(w.Residual))
}

// requireSeparated checks that factor i has its roots strictly between circles
// i-1 and i, and that p has as many there. The circles are concentric and ascend.
func (c *checker) requireSeparated(p quotient, factors []quotient, w factorizationWitness) {
	expect(w.Center != nil && len(w.Circles) > 0 && len(w.Circles) == len(factors)-1, "circles need a centre, and one factor more than there are of them")
	inside, previous := int64(0), ratio(0, 1)
	for i, t := range w.Circles {
		d, inner, outer := c.disc(w.Center.Re, w.Center.Im, t.Radius), factors[i], factors[i+1]
		expect(d.radius.cmp(previous) > 0, "the radii of the circles are not positive and ascending")
		inside, previous = inside+inner.degree, d.radius
		c.require(c.hasInside(p, d, inside, t.Input), "input-count", "the input is not shown to have %d roots inside circle %d", inside, i)
		c.require(c.hasInside(inner, d, inner.degree, t.Inner), "inner-factor", "factor %d is not shown to have all its roots inside circle %d", i, i)
		c.require(c.hasInside(outer, d, 0, t.Outer), "outer-factor", "factor %d is not shown to have all its roots outside circle %d", i+1, i)
		c.state("The circle of radius %s around %s + %s*i has no root of p on it and %d inside. The first %d of the factors have all their roots strictly inside, the others strictly outside.",
			abridged(t.Radius), abridged(w.Center.Re), abridged(w.Center.Im), inside, i+1)
	}
}

// hasInside reports whether it can show that every polynomial of q has k roots
// inside the circle of d and none on it.
//
// Squaring the roots moves none across, on to or off the unit circle. And if
// term k of a polynomial outweighs all the rest there, then by Rouché's theorem
// it has no root on that circle and k inside, as x^k has.
func (c *checker) hasInside(q quotient, d disc, k int64, t liftsText) bool {
	bits, n := c.precision(t.Bits), int(q.degree)+1
	expect(t.Lifts >= 0 && t.Lifts <= bits, "%d lifts at %d bits", t.Lifts, bits)
	limit(int64(n)*int64(bits) <= 1<<32, "too many bits")
	c.charge(t.Lifts, n, n/2+1, productCost(bits, bits))
	b := c.onUnitCircle(q, d).truncated(bits)
	for range t.Lifts {
		b = c.graeffe(b).truncated(bits)
	}
	m := newModel(b.centre.dense(q.degree)...)
	return m.sizeWithout(int(k)).add(b.radius, up).less(m.terms[k].lower())
}

// onUnitCircle returns a multiple of q(centre + radius·x).
//
// If centre + radius·x = L/m, with L over the Gaussian integers, the multiple is
// Σ q[k]·L^k·m^(n-k). So an error in q grows by at most max(‖L‖₁, m)^n.
func (c *checker) onUnitCircle(q quotient, d disc) normBall {
	re, im, radius, den := d.overOneDenominator()
	line := polynomial{{0, ballOfInt(re, im)}, {1, ballOfInt(radius, new(big.Int))}}
	n, step := q.degree+1, max(line.bits(), den.BitLen())+2
	size := n*int64(step) + int64(q.centre.bits())
	limit(size <= 1<<30 && n*size <= 1<<34, "a circle has too many digits for the degree")
	c.charge(int(n), int(n)+2, productCost(int(size), step))
	c.charge(int(n), productCost(int(size), q.centre.bits()))

	growth := line.norm(up).max(boundOfInt(den, 0, up)).pow(q.degree, up)
	return normBall{centre: c.substitute(q.centre, q.degree, line, den), radius: q.radius.mul(growth, up)}
}
