package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/internal/format/expr"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/mp"
)

const (
	maxParsedDegree = math.MaxInt/2 + 1
	maxUnrolled     = 2_000_000 // operations that loops and shorthands may add
)

var (
	errZeroDivisor = errors.New("division by zero")
	errDegreeLimit = errors.New("the degree is past the limit of 2^62")
	errUnrolled    = fmt.Errorf("unrolled, this is past the limit of %d operations", maxUnrolled)
)

// A builder runs compiled code and builds a graph. It does arithmetic on single
// terms at once, and only collects the terms of a sum, so that a polynomial
// that is written out is read in linear time. It keeps its first error.
type builder struct {
	constants
	ctx      context.Context
	roots    map[string][]*irrational // of the polynomials of root(P, k), by their text
	code     expr.Code
	numbers  []*big.Rat // the literals met so far
	names    []partial
	stack    []partial
	graph    graph
	unrolled int
	offset   int32 // of the instruction being run
}

// A partial is the sum of some terms, in any order, and perhaps a node.
type partial struct {
	terms []monomial // owned by this partial
	node  int        // 1 + its index, or 0
	set   bool       // for a name: it has been assigned
}

// interpret runs code whose first names stand for the given numbers.
func interpret(ctx context.Context, src *text.Source, code expr.Code, given []Number) (*builder, error) {
	m := &builder{
		constants: newConstants(len(src.Text)),
		ctx:       ctx,
		roots:     map[string][]*irrational{},
		code:      code,
		numbers:   make([]*big.Rat, len(code.Numbers)),
		names:     make([]partial, code.Names),
	}
	for i, x := range given {
		m.names[i] = m.leaf(opNumber, &irrational{number: x})
		m.names[i].set = true
	}
	m.run(code.Instructions)
	if m.err == nil {
		m.graph = m.graph[:m.seal(m.pop())+1]
	}
	if m.err != nil {
		return nil, src.Errorf(int(m.offset), "%w", m.err)
	}
	return m, nil
}

func (m *builder) run(code []expr.Instruction) {
	for i := 0; i < len(code) && m.err == nil; i++ {
		in := code[i]
		m.offset = in.Offset
		switch in.Op {
		case expr.Store:
			m.names[in.Arg] = m.share(m.pop())
			m.names[in.Arg].set = true
		case expr.Repeat:
			body := code[i+1:][:in.Arg]
			count := m.natural(m.pop(), "the count of a loop")
			for m.unroll(count, len(body)+1); count > 0 && m.err == nil; count-- {
				m.run(body)
			}
			i += len(body)
		default:
			result := m.evaluate(in)
			m.stack = append(m.stack, result)
		}
	}
}

func (m *builder) evaluate(in expr.Instruction) partial {
	switch in.Op {
	case expr.Number:
		if m.numbers[in.Arg] == nil {
			m.numbers[in.Arg] = m.code.Numbers[in.Arg].Scalar().Rat()
		}
		return single(0, mp.Gaussian{Re: m.numbers[in.Arg]})
	case expr.Variable:
		return single(1, m.one)
	case expr.Imaginary:
		return single(0, mp.Gaussian{Im: m.one.Re})
	case expr.Pi:
		return m.leaf(opPi, &irrational{text: "pi", transcendental: true})
	case expr.Euler:
		return m.function(opExp, integer(1))
	case expr.Load:
		if !m.names[in.Arg].set {
			m.fail(errors.New("this name has no value yet"))
		}
		return m.names[in.Arg].clone()
	case expr.Neg:
		return m.difference(partial{}, m.pop())
	case expr.Raise:
		return m.power(m.pop(), int(in.Arg))
	case expr.Sqrt:
		return m.radical(m.pop(), 2)
	case expr.Exp, expr.Log, expr.Sin, expr.Cos:
		return m.function(opExp+graphOp(in.Op-expr.Exp), m.pop())
	case expr.Tan:
		angle := m.share(m.pop())
		return m.product(m.function(opSin, angle.clone()), m.inverse(m.function(opCos, angle)))
	}
	b, a := m.pop(), m.pop()
	switch in.Op {
	case expr.Add:
		return m.sum(a, b)
	case expr.Sub:
		return m.difference(a, b)
	case expr.Mul:
		return m.product(a, b)
	case expr.Quo:
		return m.product(a, m.inverse(b))
	case expr.Pow:
		return m.raise(a, b)
	case expr.Root:
		return m.root(a, m.natural(b, "the k of root(P, k)"))
	}
	return m.family(int(in.Arg), m.natural(a, "the index of a family"), m.share(b))
}

func (m *builder) pop() partial {
	top := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return top
}

func (m *builder) unroll(count, each int) {
	if count > (maxUnrolled-m.unrolled)/each {
		m.fail(errUnrolled)
		return
	}
	m.unrolled += count * each
}

func single(power int, c mp.Gaussian) partial {
	if c.IsZero() {
		return partial{}
	}
	return partial{terms: []monomial{{power, c}}}
}

func integer(n int64) partial { return single(0, mp.GaussianInt64(n, 0)) }

func (v partial) clone() partial { return partial{terms: slices.Clone(v.terms), node: v.node} }

// monomial returns the one term of a collected partial, if that is all there is.
func (v partial) monomial() (t monomial, ok bool) {
	if len(v.terms) == 1 {
		t = v.terms[0]
	}
	return t, v.node == 0 && len(v.terms) <= 1
}

// collect sorts the terms and adds like ones.
func (m *builder) collect(v partial) partial {
	if len(v.terms) < 2 {
		return v
	}
	slices.SortFunc(v.terms, func(s, t monomial) int { return cmp.Compare(s.power, t.power) })
	all := v.terms
	v.terms = all[:0]
	for _, t := range all {
		v.terms = m.appendTerm(v.terms, t)
	}
	return v
}

func (m *builder) appendTerm(terms []monomial, t monomial) []monomial {
	if last := len(terms) - 1; last >= 0 && terms[last].power == t.power {
		t.c, terms = m.plus(terms[last].c, t.c), terms[:last]
	}
	if t.c.IsZero() {
		return terms
	}
	if len(terms) == cap(terms) {
		terms = slices.Grow(terms, len(terms)) // append alone would copy a long sum five times over
	}
	return append(terms, t)
}

// share returns v as one term or one node, which is cheap to use many times.
func (m *builder) share(v partial) partial {
	v = m.collect(v)
	if _, ok := v.monomial(); ok {
		return v
	}
	return partial{node: 1 + m.seal(v)}
}

// seal returns the index of a node for v.
func (m *builder) seal(v partial) int {
	if v = m.collect(v); len(v.terms) == 0 && v.node != 0 {
		return v.node - 1
	}
	leaf := node{op: opTerms, terms: v.terms}
	if len(v.terms) > 0 {
		leaf.degree = v.terms[len(v.terms)-1].power
	}
	sealed := m.add(leaf)
	if v.node != 0 {
		sealed = m.binary(opAdd, v.node-1, sealed.node-1)
	}
	return sealed.node - 1
}

func (m *builder) add(n node) partial {
	m.graph = append(m.graph, n)
	return partial{node: len(m.graph)}
}

func (m *builder) binary(op graphOp, a, b int) partial {
	n := m.graph.binary(op, a, b)
	if op == opMul {
		n.degree = m.degreeSum(m.graph[a].degree, m.graph[b].degree)
	}
	return m.add(n)
}

func (m *builder) degreeSum(a, b int) int {
	if a > maxParsedDegree-b {
		m.fail(errDegreeLimit)
		return 0
	}
	return a + b
}

func (m *builder) sum(a, b partial) partial {
	switch {
	case a.node == 0:
		a.node = b.node
	case b.node != 0:
		a.node = m.binary(opAdd, a.node-1, b.node-1).node
	}
	if len(a.terms) < len(b.terms) {
		a.terms, b.terms = b.terms, a.terms
	}
	for _, t := range b.terms {
		a.terms = m.appendTerm(a.terms, t)
	}
	return a
}

func (m *builder) difference(a, b partial) partial {
	for i, t := range b.terms {
		b.terms[i].c = m.negative(t.c)
	}
	switch {
	case b.node == 0:
	case a.node == 0:
		b.node = m.binary(opMul, b.node-1, m.seal(integer(-1))).node
	default:
		a.node, b.node = m.binary(opSub, a.node-1, b.node-1).node, 0
	}
	return m.sum(a, b)
}

func (m *builder) product(a, b partial) partial {
	a, b = m.collect(a), m.collect(b)
	s, aSingle := a.monomial()
	t, bSingle := b.monomial()
	switch {
	case m.divides(a) || m.divides(b): // even 0 must keep the divisor, which may be 0 too
	case aSingle && s.c.IsZero(), bSingle && t.c.IsZero():
		return partial{}
	case aSingle && bSingle:
		a.terms[0] = monomial{m.degreeSum(s.power, t.power), m.times(s.c, t.c)}
		return a
	case aSingle && s.power == 0 && s.c.Equal(m.one):
		return b
	case bSingle && t.power == 0 && t.c.Equal(m.one):
		return a
	}
	return m.binary(opMul, m.seal(a), m.seal(b))
}

// divides reports whether v divides by the variable.
func (m *builder) divides(v partial) bool { return v.node != 0 && m.graph[v.node-1].rational }

// constant reports whether the collected v is an exact number.
func (v partial) constant() (mp.Gaussian, bool) {
	t, ok := v.monomial()
	return t.c, ok && t.power == 0
}

func (m *builder) inverse(v partial) partial {
	v = m.collect(v)
	switch c, exact := v.constant(); {
	case !exact:
		index := m.seal(v)
		n := m.graph[index]
		return m.add(node{op: opInv, a: index, degree: n.degree, inexact: n.inexact || n.degree == 0, rational: n.degree > 0, irrational: new(irrational)})
	case c.IsZero():
		m.fail(errZeroDivisor)
		return partial{}
	default:
		return single(0, m.reciprocal(c))
	}
}

// rational returns v if it is a rational number.
func (m *builder) rational(v partial) (*big.Rat, bool) {
	c, ok := m.collect(v).constant()
	re, _ := c.Parts()
	return re, ok && c.IsReal()
}

// natural returns v, or math.MaxInt if v is larger.
func (m *builder) natural(v partial, what string) int {
	r, ok := m.rational(v)
	switch {
	case !ok || !r.IsInt() || r.Sign() < 0:
		m.fail(errors.New(what + " must be a whole number, 0 or more"))
		return 0
	case r.Num().BitLen() >= bits.UintSize:
		return math.MaxInt
	}
	return int(r.Num().Int64())
}

func (m *builder) power(base partial, n int) partial {
	switch base = m.collect(base); {
	case n == 0:
		return m.sum(m.product(base, partial{}), single(0, m.one))
	case n == 1 || len(base.terms) == 0 && base.node == 0:
		return base
	}
	if t, ok := base.monomial(); ok {
		base.terms[0] = monomial{m.degreeTimes(t.power, n), m.toThe(t.c, n)}
		return base
	}
	index := m.seal(base)
	b := m.graph[index]
	if b.op == opRadical && n%b.b == 0 { // so that sqrt(2)^2 is exact
		if radicand := m.graph[b.a]; radicand.op == opTerms {
			return m.power(partial{terms: slices.Clone(radicand.terms)}, n/b.b)
		}
	}
	return m.add(node{op: opPow, a: index, b: n, degree: m.degreeTimes(b.degree, n), inexact: b.inexact, rational: b.rational})
}

func (m *builder) degreeTimes(degree, n int) int {
	if degree > maxParsedDegree/n {
		m.fail(errDegreeLimit)
		return 0
	}
	return degree * n
}
