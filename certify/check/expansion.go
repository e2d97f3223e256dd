package check

import (
	"math/big"
	"math/bits"
	"slices"
)

const maxDirect = 32

// An expansion holds f and its first derivatives, in blocks of one width.
type expansion struct {
	width       int
	derivatives [][]block
	majorant    []block // the next derivative, with |re| + |im| for each coefficient
}

func (p polynomial) isDense() bool { return p.degree() < 16*int64(len(p)) }

// width is about the square root of the degree, which makes the work on balls least.
func (p polynomial) width() int { return min(1<<(bits.Len64(uint64(p.degree()))/2), 1<<10) }

// fixedCost estimates the work of one value of a dense p, and of the powers for it.
func (p polynomial) fixedCost(width int) int {
	return 4*len(p) + (width+int(p.degree())/width+4)*productCost(fixedBits, fixedBits)
}

func (c *checker) expand(f polynomial, order, width int) *expansion {
	e := &expansion{width: width}
	for range order + 1 {
		e.derivatives, f = append(e.derivatives, c.blocks(f, width)), f.derivative(1)
	}
	for _, t := range f {
		z := t.coefficient
		z.re.Add(z.re.Abs(&z.re), z.im.Abs(&z.im))
		z.im.SetInt64(0)
	}
	e.majorant = c.blocks(f, width)
	return e
}

// at encloses the derivatives at the centre of d.
func (e *expansion) at(a *arithmetic, d disc) (values []*ball) {
	p := a.powers(ballAround(d.re, d.im, fixedBits), e.width)
	for _, blocks := range e.derivatives {
		values = append(values, p.value(a, blocks))
	}
	return values
}

// model encloses f(centre + radius·t) for |t| ≤ 1.
//
// By Taylor's theorem, what follows the term of order m is at most r^(m+1)/(m+1)!
// times the greatest modulus of the next derivative on d, and so of its majorant.
func (e *expansion) model(a *arithmetic, d disc) model {
	terms, scale := e.at(a, d), ballOf(1)
	for j, t := range terms {
		a.mul(t, t, scale)
		a.mul(scale, scale, ballAround(d.radius.mul(ratio(1, int64(j+1))), ratio(0, 1), fixedBits))
	}
	far := d.re.bound(up).hypot(d.im.bound(up), up).add(d.radius.bound(up), up)
	rest := a.powers(&ball{re: *new(big.Int).SetUint64(far.man), exp: far.exp}, e.width).value(a, e.majorant)
	terms[0].radius = terms[0].radius.add(rest.upper().mul(scale.upper(), up), up)
	return newModel(terms...)
}

// directModels returns a function that gives, for a disc, a model with as many roots as f has there.
//
// Outside the unit circle the growth of x^n would spoil a model. There it takes x^n·f(1/x), which has the
// reciprocal roots. If s = |c|² - r² > 0, then 1/x maps the disc (c, r) onto the disc (conj(c)/s, r/s).
func (c *checker) directModels(f polynomial, order int) func(*arithmetic, disc) model {
	var reversed polynomial
	for _, t := range slices.Backward(f) {
		reversed = append(reversed, term{f.degree() - t.power, t.coefficient})
	}
	inner, outer := c.expand(f, order, f.width()), c.expand(reversed, order, f.width())
	return func(a *arithmetic, d disc) model {
		s := d.re.mul(d.re).add(d.im.mul(d.im)).sub(d.radius.mul(d.radius))
		if s.cmp(ratio(1, 1)) <= 0 {
			return inner.model(a, d)
		}
		inverse := fraction{s.den, s.num}
		return outer.model(a, disc{d.re.mul(inverse), d.im.neg().mul(inverse), d.radius.mul(inverse)})
	}
}
