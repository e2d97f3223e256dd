package check

import "slices"

// stepText is a step of a straight-line program: "x", a "constant" re + i·im,
// or "add", "sub" or "mul" of the earlier steps a and b.
type stepText struct {
	Op, Re, Im string
	A, B       int
}

// A program is the polynomial that its last step computes.
type program []step

var signs = map[string]*ball{"add": ballOf(1), "sub": ballOf(-1)} // only ever read

type step struct {
	op     string
	a, b   int
	re, im fraction
	degree int64 // as if nothing cancelled
	real   bool  // it depends on real constants alone
}

func (c *checker) program(texts []stepText) (p program) {
	expect(len(texts) > 0, "the input has no steps")
	for i, t := range texts {
		s := step{op: t.Op, a: t.A, b: t.B}
		switch t.Op {
		case "x":
			expect(t == stepText{Op: t.Op}, "step %d has stray fields", i)
		case "constant":
			expect(t.A == 0 && t.B == 0, "step %d has stray fields", i)
			s.re, s.im = c.number(t.Re), c.number(orZero(t.Im))
		case "add", "sub", "mul":
			expect(min(t.A, t.B) >= 0 && max(t.A, t.B) < i && t.Re+t.Im == "", "step %d needs two earlier steps and nothing else", i)
		default:
			expect(false, "step %d has the unknown operation %.40q", i, t.Op)
		}
		p.push(s)
	}
	return p
}

// push appends a step and returns its index.
func (p *program) push(s step) int {
	switch steps := *p; s.op {
	case "x":
		s.degree, s.real = 1, true
	case "constant":
		s.real = s.im.sign() == 0
	case "mul":
		s.degree, s.real = steps[s.a].degree+steps[s.b].degree, steps[s.a].real && steps[s.b].real
	default:
		s.degree, s.real = max(steps[s.a].degree, steps[s.b].degree), steps[s.a].real && steps[s.b].real
	}
	limit(s.degree <= maxDegree, "a degree above 2^61")
	*p = append(*p, s)
	return len(*p) - 1
}

// stepFactors reads a factorization of a program into powers of its own steps.
//
// The result is the product of step i to the power owed[i], at first for the
// last step alone. Going backwards keeps that true up to a non-zero constant:
// a listed factor pays what its step owes, and a product passes its debt on.
func (c *checker) stepFactors(in inputText, texts []factorText) (factors []factor) {
	p := c.program(in.Steps)
	paid, owed := make([]int64, len(p)), make([]int64, len(p))
	for _, t := range texts {
		expect(t.Step != nil && *t.Step >= 0 && *t.Step < len(p) && t.Terms == nil, "a factor of a program names a step and has no terms")
		expect(t.Multiplicity >= 1 && paid[*t.Step] == 0 && p[*t.Step].degree > 0, "step %d is constant, listed twice or has no multiplicity", *t.Step)
		limit(t.Multiplicity <= maxDegree, "a degree above 2^61")
		paid[*t.Step] = t.Multiplicity
		factors = append(factors, factor{p[:*t.Step+1], t.Multiplicity, t.Discs})
	}
	owed[len(p)-1] = 1
	for i, s := range slices.Backward(p) {
		if owed[i] != 0 && paid[i] == 0 && s.op == "mul" {
			owed[s.a] += owed[i]
			owed[s.b] += owed[i]
			limit(max(owed[s.a], owed[s.b]) <= maxDegree, "a degree above 2^61")
		} else {
			unit := paid[i] == 0 && s.op == "constant" && (s.re.sign() != 0 || s.im.sign() != 0)
			c.require(owed[i] == paid[i] || unit, "step-product", "the factors do not multiply to the program, at step %d", i)
		}
	}
	return factors
}

func (p program) degree() int64 { return p[len(p)-1].degree }
func (p program) isReal() bool  { return p[len(p)-1].real }

func (p program) products() (short, long int) { return 0, 3 * len(p) }

// values encloses p(z) and p'(z), by the sum and product rules.
func (p program) values(a *arithmetic, z *ball) (value, slope *ball) {
	limit(int64(len(p))*a.prec <= 1<<31, "a program is too long for its precision")
	v, d := make([]*ball, len(p)), make([]ball, len(p))
	for i, s := range p {
		switch s.op {
		case "x":
			v[i] = z
			d[i].re.SetInt64(1)
		case "constant":
			v[i] = ballAround(s.re, s.im, int(a.prec))
		case "mul":
			v[i] = a.mul(new(ball), v[s.a], v[s.b])
			a.mulAdd(&d[i], v[s.a], &d[s.b], a.mul(&d[i], &d[s.a], v[s.b]))
		default:
			v[i] = a.mulAdd(new(ball), v[s.b], signs[s.op], v[s.a])
			a.mulAdd(&d[i], &d[s.b], signs[s.op], &d[s.a])
		}
	}
	return v[len(p)-1], &d[len(p)-1]
}
