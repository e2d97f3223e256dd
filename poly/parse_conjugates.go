package poly

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// The algebra on algebraic coefficients is done with balls too.
//
// Give each radical of an expression any of its values, and each root(P, k) any root of P;
// and let 1/0 be 0. The polynomials that result are the conjugates. The polynomial meant is
// one of them, and every automorphism over Q(i) permutes them. Times a common denominator
// their coefficients are algebraic integers, so any product over them that no automorphism
// changes is a Gaussian integer. That gives two tools:
//
//   - The conjugates of a coefficient that are not 0 multiply to at least 1 in size. So
//     none of them lies between 0 and a bound that rough balls give.
//   - The conjugates of full degree multiply to the norm, an exact multiple of the
//     polynomial meant, which is read off balls of radius below 1/2.
//
// Nothing here needs a minimal polynomial. Relations that go unseen only add conjugates.

// Limits on the algebra.
const (
	// MaxConjugates is the most conjugates that the algebraic numbers of an expression may have
	// together, if equalities among them are to be decided. It bounds the degree of their field.
	MaxConjugates = 1024
	// MaxNormDegree is the greatest degree of an [Inexact.Norm].
	MaxNormDegree = 1 << 14

	maxAlgebraBits = 1 << 20
	maxAlgebraWork = 2e7 // in operations on short balls
)

var (
	errConjugates  = fmt.Errorf("%w: the algebraic numbers have more than %d conjugates", ErrTooLarge, MaxConjugates)
	errAlgebraWork = fmt.Errorf("%w: the algebraic numbers are too long or too many", ErrTooLarge)
)

// conjugates are those of a graph whose constants are algebraic.
type conjugates struct {
	graph      graph
	generators []generator
	generator  map[*irrational]int
	choices    [][]int                   // for each conjugate, which value each generator takes
	divisors   map[*irrational]*divisors // shared with the conjugates of parts of the graph

	denominator *big.Int // makes every coefficient an algebraic integer
	least       mp.Mag   // a coefficient of a conjugate is 0 or at least this
}

// A generator is a radical, a cosine or a root, however often it is written.
type generator struct {
	order int      // the number of its values
	roots []Number // they, for a root
	lead  *big.Int // makes a root an algebraic integer
}

// divisors tell of the conjugates of an operand of opInv.
type divisors struct {
	least    mp.Mag   // each is 0 or at least this
	multiple *big.Int // makes the reciprocals of the others algebraic integers
}

func newConjugates(ctx context.Context, g graph, known map[*irrational]*divisors) (*conjugates, error) {
	c := &conjugates{graph: g.cone(len(g) - 1), generator: map[*irrational]int{}, divisors: known}
	for _, step := range []func(context.Context) error{c.enumerate, c.boundDivisors, c.clearDenominators, c.boundBelow} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// enumerate finds the generators, and the choices of their values.
//
// The radicals of rationals are tied: as √6 = √2·√3, an automorphism can only turn the roots
// of each prime, and that turns every radical by its share of the prime. The choices are
// the group that these turns generate. Any other generator turns on its own.
func (c *conjugates) enumerate(ctx context.Context) error {
	ids, known := make([]int, len(c.graph)), map[string]int{} // equal subexpressions have one id
	var causes []string
	turns := map[string]map[int]int{} // for each cause, by how much each generator turns
	for i, n := range c.graph {
		key := n.key(ids)
		first, seen := known[key]
		if !seen {
			known[key], first = i, i
		}
		switch ids[i] = first; {
		case n.op != opRadical && n.op != opNumber && n.op != opTurn:
		case seen:
			c.generator[n.irrational] = c.generator[c.graph[first].irrational]
		default:
			g, shares, err := c.newGenerator(ctx, n, key)
			if err != nil {
				return err
			}
			for _, s := range shares {
				if turns[s.cause] == nil {
					causes, turns[s.cause] = append(causes, s.cause), map[int]int{}
				}
				turns[s.cause][len(c.generators)] += s.turn
			}
			if c.generator[n.irrational], c.generators = len(c.generators), append(c.generators, g); len(c.generators) > 4*MaxConjugates {
				return errAlgebraWork
			}
		}
	}
	c.choices = [][]int{make([]int, len(c.generators))}
	seen := map[string]bool{fmt.Sprint(c.choices[0]): true}
	for _, cause := range causes {
		for i := 0; i < len(c.choices); i++ {
			next := slices.Clone(c.choices[i])
			for j, turn := range turns[cause] {
				order := c.generators[j].order
				next[j] = (next[j] + turn%order + order) % order
			}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key], c.choices = true, append(c.choices, next)
			}
			if len(c.choices) > MaxConjugates {
				return errConjugates
			}
		}
	}
	return nil
}

// key is equal for nodes that are written alike, given the ids of the nodes before.
func (n node) key(ids []int) string {
	switch {
	case n.op == opNumber:
		return fmt.Sprintf("%p", n.irrational)
	case n.op == opPi || n.op == opTurn:
		return n.irrational.text
	case n.op == opTerms && n.degree == 0 && len(n.terms) == 1:
		re, im := n.terms[0].c.Parts()
		return fmt.Sprintf("%x/%x %x/%x", re.Num(), re.Denom(), im.Num(), im.Denom())
	case n.op == opTerms:
		return fmt.Sprintf("terms %p", n.terms)
	case n.op >= opAdd:
		return fmt.Sprint("op ", n.op, ids[n.a], ids[n.b])
	}
	return fmt.Sprint("op ", n.op, ids[n.a], n.b)
}

// A share says how many steps a generator takes through its values for one cause.
type share struct {
	cause string
	turn  int
}

func (c *conjugates) newGenerator(ctx context.Context, n node, key string) (generator, []share, error) {
	alone := []share{{key, 1}}
	switch n.op {
	case opTurn: // the real part of a power of −1
		return generator{order: int(n.irrational.turn.Denom().Int64())}, []share{{"-1", int(n.irrational.turn.Num().Int64())}}, nil
	case opRadical:
		if r := c.rationalRadicand(n); r != nil {
			shares := append(primeShares(r.Num(), 1), primeShares(r.Denom(), -1)...)
			if r.Sign() < 0 && n.b > 2 {
				shares = append(shares, share{"-1", 1})
			}
			return generator{order: n.b}, shares, nil
		}
		return generator{order: n.b}, alone, nil
	}
	p, err := n.irrational.number.Polynomial(ctx)
	if err != nil {
		return generator{}, nil, err
	}
	if p.Degree() > MaxConjugates {
		return generator{}, nil, errConjugates
	}
	roots, err := distinctRoots(ctx, p)
	return generator{len(roots), roots, integerMultiple(p.Primitive().lead())}, alone, err
}

// rationalRadicand returns the operand of a radical if that is a rational number, and otherwise nil.
func (c *conjugates) rationalRadicand(n node) *big.Rat {
	if terms := c.graph[n.a].terms; len(terms) == 1 && terms[0].c.IsReal() {
		return terms[0].c.Re
	}
	return nil
}

// primeShares writes |n| as a product of powers, whose bases are primes as far as that is cheap.
func primeShares(n *big.Int, sign int) (shares []share) {
	const tried, longest = 1000, 1024
	n = new(big.Int).Abs(n)
	for d := int64(2); d < tried && !bigint.IsOne(n) && n.BitLen() <= longest; {
		if quo, rem := new(big.Int).QuoRem(n, big.NewInt(d), new(big.Int)); rem.Sign() == 0 {
			n, shares = quo, append(shares, share{big.NewInt(d).Text(16), sign})
		} else {
			d++
		}
	}
	if !bigint.IsOne(n) {
		shares = append(shares, share{n.Text(16), sign})
	}
	return shares
}

// integerMultiple returns a positive integer that the Gaussian integer t ≠ 0 divides.
func integerMultiple(t Term) *big.Int {
	if t.Im.Sign() == 0 {
		return new(big.Int).Abs(t.Re)
	}
	return t.mul(t.conj()).Re
}

// boundDivisors studies the operand of each opInv.
//
// If a ≠ 0 is a root of a polynomial over the Gaussian integers, its lowest term over a is
// an algebraic integer. The square-free factors of the norm of x − a keep that term short.
func (c *conjugates) boundDivisors(ctx context.Context) error {
	const most = 1 << 10
	for _, n := range c.graph {
		if n.op != opInv || c.divisors[n.irrational] != nil {
			continue
		}
		if len(c.divisors) == most {
			return errAlgebraWork
		}
		operand, err := newConjugates(ctx, c.graph[:n.a+1].linear(), c.divisors)
		if err != nil {
			return err
		}
		norm, err := operand.norm(ctx, 1)
		if err != nil {
			return err
		}
		factors, err := norm.SquareFree(ctx)
		if err != nil {
			return err
		}
		d := &divisors{operand.least, intOne}
		for _, f := range factors {
			d.multiple = bigint.LCM(d.multiple, integerMultiple(f.Poly.Primitive().terms[0]))
		}
		c.divisors[n.irrational] = d
	}
	return nil
}

// linear returns the graph of x − c, for that of a constant c.
func (g graph) linear() graph {
	x := node{op: opTerms, degree: 1, terms: []monomial{{1, mp.GaussianInt64(1, 0)}}}
	return append(slices.Clip(g), x, node{op: opSub, a: len(g), b: len(g) - 1, degree: 1, inexact: true})
}

// clearDenominators finds the denominator. If d·a is an algebraic integer, so is d times a root of a.
func (c *conjugates) clearDenominators(context.Context) (err error) {
	short := func(op func(a, b *big.Int) *big.Int) func(a, b *big.Int) *big.Int {
		return func(a, b *big.Int) *big.Int {
			if err != nil || max(a.BitLen(), b.BitLen()) > maxAlgebraBits {
				err = errAlgebraWork
				return intOne
			}
			return op(a, b)
		}
	}
	lcm := short(bigint.LCM)
	c.denominator = fold(c.graph, ring[*big.Int]{
		terms: func(terms []monomial) *big.Int {
			d := intOne
			for _, t := range terms {
				d = lcm(d, commonDenominator(t.c))
			}
			return d
		},
		add: lcm,
		sub: lcm,
		mul: short(func(a, b *big.Int) *big.Int { return bigint.Mul(new(big.Int), a, b) }),
		irrational: func(n node, a *big.Int) *big.Int {
			switch n.op {
			case opInv:
				return c.divisors[n.irrational].multiple
			case opNumber:
				return c.generators[c.generator[n.irrational]].lead
			case opTurn:
				return big.NewInt(2)
			}
			return a
		},
	})
	return err
}

// boundBelow finds least: an algebraic integer other than 0 is at least the reciprocal of
// the product of its other conjugates that exceed 1.
func (c *conjugates) boundBelow(ctx context.Context) error {
	all, err := atSomePrecision(ctx, 64, func(prec uint) ([]ballPoly, bool, error) {
		all, err := c.balls(ctx, prec)
		return all, !slices.ContainsFunc(all, func(p ballPoly) bool { return !p.finite() }), err
	})
	denominator := mp.MagInt(c.denominator)
	product := denominator
	for _, p := range all {
		greatest := mp.MagPow2(0)
		for _, t := range p.terms {
			greatest = greatest.Max(t.c.AbsUpper().Mul(denominator))
		}
		product = product.Mul(greatest)
	}
	if c.least = mp.MagPow2(0).QuoLower(product); err == nil && product.Log2() > maxAlgebraBits {
		return errAlgebraWork
	}
	return err
}

func atSomePrecision[T any](ctx context.Context, start uint, try func(prec uint) (T, bool, error)) (T, error) {
	value, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: start, Max: math.MaxInt32}, try)
	return value, err
}

// afford refuses to expand the graph so many times at a precision.
func (c *conjugates) afford(times int, prec uint) error {
	if prec > 4*maxAlgebraBits || float64(times)*c.graph.ballProducts(true)*(1+math.Pow(float64(prec)/1024, 1.5)) > maxAlgebraWork {
		return errAlgebraWork
	}
	return nil
}

// balls encloses each conjugate. Their order may change with the precision.
func (c *conjugates) balls(ctx context.Context, prec uint) ([]ballPoly, error) {
	if err := c.afford(len(c.choices), prec); err != nil {
		return nil, err
	}
	all, known := make([]ballPoly, len(c.choices)), new(knownBalls)
	return all, parallel.Each(ctx, len(all), func(k int) error {
		all[k] = c.graph.balls(prec, func(n node, a mp.Complex, _ bool) (mp.Complex, bool) {
			switch {
			case n.op != opInv:
				return c.valueOf(ctx, n, a, c.choices[k], known, prec), false
			case a.AbsUpper().Less(c.divisors[n.irrational].least):
				return mp.FromInt64(0), false
			}
			return a.Inv(prec), false
		})
		return ctx.Err()
	})
}

// knownBalls are the values that conjugates share, at one precision.
type knownBalls struct{ sync.Map }

func (k *knownBalls) get(key string, compute func() mp.Complex) mp.Complex {
	once, _ := k.LoadOrStore(key, sync.OnceValue(compute))
	return once.(func() mp.Complex)()
}

// valueOf returns the chosen value of a generator, given its operand.
//
// Choice 0 of a radical is the principal one if the operand is rational, and otherwise any
// that is easy to enclose. It is found once for each value that the choices before can give
// the operand, so that it is the same wherever the radical is written.
func (c *conjugates) valueOf(ctx context.Context, n node, a mp.Complex, choices []int, known *knownBalls, prec uint) mp.Complex {
	j := c.generator[n.irrational]
	switch n.op {
	case opTurn:
		return known.get(fmt.Sprint("cosine ", j, choices[j]), func() mp.Complex { return cosineOf(n.irrational.turn, choices[j], prec) })
	case opNumber:
		return known.get(fmt.Sprint("root ", j, choices[j]), func() mp.Complex { return ballOf(ctx, c.generators[j].roots[choices[j]], prec) })
	}
	before := choices[:j]
	if c.rationalRadicand(n) != nil {
		before = nil
	}
	first := known.get(fmt.Sprint("radical ", j, before), func() mp.Complex {
		if a.Re.Sign() < 0 {
			return rootOfNegative(a, n.b, prec)
		}
		return a.Root(n.b, prec)
	})
	return first.Mul(known.get(fmt.Sprint("turn ", n.b, choices[j]), func() mp.Complex { return mp.RootOfUnity(choices[j], n.b, prec) }), prec)
}

// norm returns the product of the conjugates, each times the denominator and cut off above
// the given degree, that have this degree.
func (c *conjugates) norm(ctx context.Context, degree int) (*Exact, error) {
	if degree > MaxNormDegree/len(c.choices) {
		return nil, fmt.Errorf("%w: the degree times the %d conjugates of the algebraic numbers is above %d", ErrTooLarge, len(c.choices), MaxNormDegree)
	}
	bits := -c.least.Log2() + float64(len(c.choices))*math.Log2(float64(degree+1))
	return atSomePrecision(ctx, uint(bits)+64, func(prec uint) (*Exact, bool, error) {
		if err := checkDenseSize(degree*len(c.choices), 64*float64(prec), byProducts); err != nil {
			return nil, false, err
		}
		all, err := c.balls(ctx, prec)
		if err != nil {
			return nil, false, err
		}
		factors, scale := [][]mp.Complex{{mp.FromInt64(1)}}, []mp.Complex{mp.FromInt(c.denominator, nil)}
		for _, p := range all {
			switch f := p.dense(degree); {
			case !p.finite() || f[degree].ContainsZero() && !f[degree].AbsUpper().Less(c.least):
				return nil, false, nil
			case !f[degree].ContainsZero():
				factors = append(factors, ballpoly.Mul(f, scale, prec))
			}
		}
		for ; len(factors) > 1 && ctx.Err() == nil; factors = factors[2:] {
			factors = append(factors, ballpoly.Mul(factors[0], factors[1], prec))
		}
		norm, ok := integersIn(factors[0])
		return norm, ok, ctx.Err()
	})
}

// integersIn returns the polynomial over the Gaussian integers that is known to lie in
// the balls, if they are small enough to tell.
func integersIn(balls []mp.Complex) (*Exact, bool) {
	terms := make([]Term, len(balls))
	for k, c := range balls {
		if !c.Rad.Less(mp.MagPow2(-2)) {
			return nil, false
		}
		terms[k] = Term{k, nearestInt(c.Re), nearestInt(c.Im)}
	}
	return newExact(terms, intOne), true
}

// nearestInt rounds x to an integer: half of ⌊2|x|⌋, rounded up.
func nearestInt(x *big.Float) *big.Int {
	n, _ := new(big.Float).SetMantExp(x, 1).Int(nil)
	return n.Add(n, big.NewInt(int64(n.Sign()))).Quo(n, big.NewInt(2))
}

// zeros returns the powers whose coefficients in an algebraic graph are 0 though their
// balls are not, and a precision at which the other balls exclude 0.
func (g graph) zeros(ctx context.Context) (powers []int, enough uint, err error) {
	c, err := newConjugates(ctx, g, map[*irrational]*divisors{})
	if err != nil {
		return nil, 0, err
	}
	return precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 256, Max: math.MaxInt32}, func(prec uint) (powers []int, ok bool, err error) {
		if c.afford(1, prec) != nil || float64(prec) > maxDecidingBits-16*c.least.Log2() { // a ball on a branch cut never shrinks
			return nil, false, errAlgebraWork
		}
		for _, t := range c.graph.principal(prec).terms {
			if t.c.AbsUpper().Less(c.least) {
				powers = append(powers, t.power)
			} else if t.c.ContainsZero() {
				return nil, false, nil
			}
		}
		return powers, true, nil
	})
}
