package check

import (
	"math/big"
	"strings"
	"sync"
)

// A function is a polynomial that can be evaluated.
type function interface {
	degree() int64 // at least the true degree
	isReal() bool  // true only if every coefficient is real
	values(a *arithmetic, z *ball) (value, slope *ball)
	products() (short, long int)
}

// A factor is a function, its exponent in the input, and a disc for each of its roots.
type factor struct {
	function
	multiplicity int64
	discs        []newtonText
}

type factorText struct {
	Multiplicity int64
	Terms        []termText // for terms; omitted for the input's own
	Step         *int       // for a program
	Discs        []newtonText
}

type newtonText struct {
	discText
	Bits int
}

// factors reads a factorization of the input, and puts off its check.
func (c *checker) factors(in inputText, texts []factorText) (factors []factor) {
	if len(in.Steps) > 0 {
		return c.stepFactors(in, texts)
	}
	p := c.polynomial(in.Terms)
	in.denominator()
	expect(!in.Real, `exact terms have no field "real"`)
	if len(texts) == 1 && texts[0].Terms == nil {
		expect(texts[0].Multiplicity == 1 && texts[0].Step == nil, "the input as its own factor has multiplicity 1 and no step")
		return []factor{{p, 1, texts[0].Discs}}
	}
	var degree int64
	terms, bits := int64(1), 128 // bounds for the product of the factors so far
	for _, t := range texts {
		f := c.polynomial(t.Terms)
		expect(t.Multiplicity >= 1 && t.Step == nil, "a factor of terms has a positive multiplicity and no step")
		degree += f.degree()
		limit(t.Multiplicity <= maxDegree && degree <= maxDegree, "a degree above 2^61")
		c.charge(3, int(terms), len(f), productCost(bits, f.bits()))
		terms, bits = min(terms*int64(len(f)), degree+1), bits+f.bits()+32
		limit(terms <= 1<<24 && terms*int64(bits) <= 1<<33, "the product of its factors is too long")
		factors = append(factors, factor{f, t.Multiplicity, t.Discs})
	}
	limit(min(terms*int64(len(p)), degree+p.degree()) <= 1<<24, "the product of its factors is too long")
	c.charge(2, int(terms), len(p), productCost(bits, p.bits()))
	c.later(func() { c.requireProduct(p, factors) })
	return factors
}

// requireProduct checks that p is a constant times the product of the f^m.
//
// Two non-zero polynomials are proportional exactly if their logarithmic
// derivatives agree. So with N/D = Σ m·f'/f, the test is p·N - p'·D = 0, which
// needs no power of any f.
func (c *checker) requireProduct(p polynomial, factors []factor) {
	var num polynomial
	den := polynomial{{0, ballOf(1)}}
	for _, factor := range factors {
		f := factor.function.(polynomial)
		num, den = c.sumOfProducts(num, f, den, f.derivative(factor.multiplicity)), c.sumOfProducts(den, f, nil, nil)
	}
	c.require(len(c.sumOfProducts(p, num, p.derivative(-1), den)) == 0, "product", "the factors do not multiply to the input")
}

// allRoots returns for each factor the enclosures of its roots, which the tests that it puts off prove.
//
// If f has degree at most n, and each of n disjoint discs holds a root of f,
// then each holds exactly one, which is simple, and f has no others. If f is
// real and such a disc is centred on the axis, it also holds the conjugate of
// its root, which is therefore real.
func (c *checker) allRoots(factors []factor) (all [][]enclosure) {
	for k, f := range factors {
		c.require(int64(len(f.discs)) == f.degree(), "disc-for-each-root", "factor %d has degree %d and %d discs", k, f.degree(), len(f.discs))
		own, isReal, newtonTest, seen := make([]enclosure, len(f.discs)), f.isReal(), c.newtonTests(f.function), map[discText]bool{}
		c.later(func() { c.requireDisjoint(own) })
		for i, t := range f.discs {
			e := c.enclosure(t.discText)
			e.count, e.single, e.real = f.multiplicity, true, e.im.sign() == 0 && (isReal || e.radius.sign() == 0)
			// The test of a real f has one outcome for a disc and its mirror image.
			bits, upper := c.precision(t.Bits), discText{nil, t.Re, strings.TrimPrefix(t.Im, "-"), t.Radius}
			if !isReal || !seen[upper] {
				passes := newtonTest(e.disc, bits)
				c.later(func() { c.require(passes(), "newton", "disc %d of factor %d is not shown to hold a root", i, k) })
			}
			own[i], seen[upper] = e, true
		}
		all = append(all, own)
	}
	return all
}

// newtonTests returns a function that charges for a test that a disc holds a root of f, and returns the test.
//
// A long, dense f is first tried at fixed width: in wide blocks, which are the
// quickest, and then in narrow ones, which allow for steeper coefficients.
func (c *checker) newtonTests(f function) func(d disc, bits int) func() bool {
	const narrow = 8
	p, isTerms := f.(polynomial)
	short, long := f.products()
	reference := func(d disc, bits int) func() bool {
		c.charge(short, productCost(bits, d.re.bits()+d.im.bits()))
		c.charge(long+2, productCost(bits, bits))
		if isTerms && p.degree() == 1 {
			return func() bool { return d.contains(p.linearRoot()) }
		}
		return func() bool {
			value, slope := f.values(c.arithmetic(bits), ballAround(d.re, d.im, bits))
			return holdsRoot(d, f.degree(), value, slope)
		}
	}
	if len(p) < 4*narrow || !p.isDense() {
		return reference
	}
	fixed := func(width int) func(disc) bool {
		e := sync.OnceValue(func() *expansion { return c.expand(p, 1, width) })
		return func(d disc) bool {
			values := e().at(c.arithmetic(fixedBits), d)
			return holdsRoot(d, p.degree(), values[0], values[1])
		}
	}
	inWide, inNarrow := fixed(p.width()), fixed(narrow)
	return func(d disc, bits int) func() bool {
		if bits > fixedBits {
			return reference(d, bits)
		}
		c.charge(2, p.fixedCost(p.width()))
		again := func() bool { c.charge(2, p.fixedCost(narrow)); return inNarrow(d) }
		return func() bool { return inWide(d) || again() || reference(d, bits)() }
	}
}

// holdsRoot reports whether d is shown to hold a root of f, of degree at most n, by f and f' at its centre z.
//
// Unless f(z) = 0, f'(z)/f(z) is a sum of at most n terms 1/(z - root). So if
// f'(z) ≠ 0 and n·|f(z)| ≤ r·|f'(z)|, some root is within r of z.
func holdsRoot(d disc, n int64, value, slope *ball) bool {
	step, reach := value.upper().mul(boundOf(uint64(n)), up), slope.lower().mul(d.radius.bound(down), down)
	return !slope.lower().isZero() && !reach.less(step)
}

// linearRoot returns the root -b/a = -b·conj(a)/|a|² of ax + b, as a disc of radius 0.
func (p polynomial) linearRoot() disc {
	a, b := p.dense(1)[1], p.dense(1)[0]
	norm := new(big.Int).Add(times(&a.re, &a.re), times(&a.im, &a.im))
	re := new(big.Int).Add(times(&b.re, &a.re), times(&b.im, &a.im))
	im := new(big.Int).Sub(times(&b.im, &a.re), times(&b.re, &a.im))
	return disc{fraction{re, norm}.neg(), fraction{im, norm}.neg(), ratio(0, 1)}
}
