package check

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"
)

// A polynomial is a list of non-zero Gaussian-integer terms, in ascending order.
type polynomial []term

type term struct {
	power       int64
	coefficient *ball // exact, with exponent 0
}

func (c *checker) polynomial(terms []termText) polynomial {
	expect(len(terms) > 0, "a polynomial has no terms")
	expectAscending(terms)
	p := make(polynomial, len(terms))
	for i, t := range terms {
		c.poll()
		p[i] = term{t.Power, ballOfInt(integer(t.Re), integer(orZero(t.Im)))}
		expect(p[i].coefficient.bits() > 0 && t.Radius == "", "the term of power %d is zero or not exact", t.Power)
	}
	return p
}

func (p polynomial) degree() int64 { return p[len(p)-1].power }

func (p polynomial) isReal() bool {
	return !slices.ContainsFunc(p, func(t term) bool { return t.coefficient.im.Sign() != 0 })
}

// bits returns the length of the longest coefficient.
func (p polynomial) bits() (n int) {
	for _, t := range p {
		n = max(n, t.coefficient.bits())
	}
	return n
}

// dense returns the coefficients up to a degree that is at least that of p.
func (p polynomial) dense(degree int64) []*ball {
	all := slices.Repeat([]*ball{new(ball)}, int(degree+1))
	for _, t := range p {
		all[t.power] = t.coefficient
	}
	return all
}

// gap returns how far the power of term i is above the one before it, or above 0.
func (p polynomial) gap(i int) int64 {
	if i == 0 {
		return p[0].power
	}
	return p[i].power - p[i-1].power
}

// values encloses p(z) and p'(z) by Horner's rule, which takes v to v·z^g + a
// across a gap of g, and so v' to (v'·z + g·v)·z^(g-1).
func (p polynomial) values(a *arithmetic, z *ball) (value, slope *ball) {
	value, slope = a.mul(new(ball), p[len(p)-1].coefficient, ballOf(1)), new(ball)
	for i := len(p) - 1; i >= 0; i-- {
		next := &a.zero
		if i > 0 {
			next = p[i-1].coefficient
		}
		switch gap := p.gap(i); gap {
		case 0:
		case 1:
			a.mulAdd(slope, slope, z, value)
			a.mulAdd(value, value, z, next)
		default:
			power := a.pow(z, gap-1)
			a.mul(slope, a.mulAdd(slope, value, ballOf(gap), a.mul(slope, slope, z)), power)
			a.mulAdd(value, a.mul(value, value, power), z, next)
		}
	}
	return value, slope
}

// products counts the products that values makes by z, and the others.
func (p polynomial) products() (short, long int) {
	for i := range p {
		if gap := p.gap(i); gap > 1 {
			long += 2*bits.Len64(uint64(gap)) + 3
		}
	}
	return 2 * len(p), long
}

// derivative returns m·p'.
func (p polynomial) derivative(m int64) (d polynomial) {
	for _, t := range p {
		if t.power > 0 {
			k := times(big.NewInt(t.power), big.NewInt(m))
			d = append(d, term{t.power - 1, ballOfInt(times(k, &t.coefficient.re), times(k, &t.coefficient.im))})
		}
	}
	return d
}

// sumOfProducts returns p·q + r·s, exactly.
func (c *checker) sumOfProducts(p, q, r, s polynomial) (result polynomial) {
	sums, part := map[int64]*ball{}, new(big.Int)
	for _, pair := range [][2]polynomial{{p, q}, {r, s}} {
		for _, u := range pair[0] {
			for _, v := range pair[1] {
				c.poll()
				sum, x, y := sums[u.power+v.power], u.coefficient, v.coefficient
				if sum == nil {
					sum = new(ball)
					sums[u.power+v.power] = sum
				}
				sum.re.Add(&sum.re, part.Mul(&x.re, &y.re)).Sub(&sum.re, part.Mul(&x.im, &y.im))
				sum.im.Add(&sum.im, part.Mul(&x.re, &y.im)).Add(&sum.im, part.Mul(&x.im, &y.re))
			}
		}
	}
	for _, power := range slices.Sorted(maps.Keys(sums)) {
		if sums[power].bits() > 0 {
			result = append(result, term{power, sums[power]})
		}
	}
	return result
}

// substitute returns denⁿ·f(z/den) by Horner's rule, for an n that is at least the degree.
func (c *checker) substitute(f polynomial, n int64, z polynomial, den *big.Int) (sum polynomial) {
	for scale := big.NewInt(1); n >= 0; n, scale = n-1, times(scale, den) {
		var next polynomial
		if len(f) > 0 && f.degree() == n {
			next, f = polynomial{{0, f[len(f)-1].coefficient}}, f[:len(f)-1]
		}
		sum = c.sumOfProducts(sum, z, next, polynomial{{0, &ball{re: *scale}}})
	}
	return sum
}
