package poly

import (
	"cmp"
	"slices"

	"github.com/weyl/weyl/mp"
)

// leastLinks is the length from which a chain is worth regrouping.
const leastLinks = 32

// A link of a chain takes a value v to v·factor + addend, or v·factor − addend.
type link struct {
	factor, addend int
	op             graphOp
}

// balanced returns the same polynomial, with each long chain of Horner's rule and each long sum of powers
// of one base regrouped by halves. As they stand, writing them out takes a pass over the coefficients for each term.
func (g graph) balanced() graph {
	b := balancer{graph: slices.Clip(g), uses: g.uses(), inChain: make([]bool, len(g)), inSum: make([]bool, len(g))}
	replaced := map[int]int{}
	for i, n := range slices.Backward(g) {
		if b.uses[i] > 0 && (n.op == opAdd || n.op == opSub) && (b.chain(i) || b.powerSum(i)) {
			replaced[i] = len(b.graph) - 1
		}
	}
	if len(replaced) == 0 {
		return g
	}
	return b.sorted(len(g)-1, replaced)
}

// A balancer appends regrouped nodes to a graph.
type balancer struct {
	graph
	uses           []int
	inChain, inSum []bool // the node is part of a longer one, which has been looked at
}

// chain appends the value of node i, if that ends a long chain.
func (b *balancer) chain(i int) bool {
	var links []link
	for !b.inChain[i] && (links == nil || b.uses[i] == 1) {
		l, from, ok := b.linkAt(i, b.uses)
		if !ok {
			break
		}
		links, b.inChain[i], i = append(links, l), true, from
	}
	if len(links) < leastLinks {
		return false
	}
	slices.Reverse(links)
	b.follow(i, b.joined(links))
	return true
}

// A summand is ± factor·base^power, or ± factor if the power is 0. A factor of -1 stands for 1.
type summand struct {
	factor, base, power int
	op                  graphOp
}

// summands returns those of the sum at node i.
func (b *balancer) summands(i int) (all []summand) {
	add := func(i int, op graphOp) {
		s, n := summand{factor: i, op: op}, b.graph[i]
		switch {
		case n.op == opPow:
			s = summand{-1, n.a, n.b, op}
		case n.op == opMul && b.graph[n.b].op == opPow:
			s = summand{n.a, b.graph[n.b].a, b.graph[n.b].b, op}
		case n.op == opMul && b.graph[n.a].op == opPow:
			s = summand{n.b, b.graph[n.a].a, b.graph[n.a].b, op}
		}
		all = append(all, s)
	}
	for n := b.graph[i]; (n.op == opAdd || n.op == opSub) && !b.inSum[i] && (all == nil || b.uses[i] == 1); n = b.graph[i] {
		add(n.b, n.op)
		b.inSum[i], i = true, n.a
	}
	add(i, opAdd)
	return all
}

// powerSum appends the value of node i, if that is a sum with many powers of one base.
func (b *balancer) powerSum(i int) bool {
	all := b.summands(i)
	top := slices.MaxFunc(all, func(s, t summand) int { return cmp.Compare(s.power, t.power) })
	isOther := func(s summand) bool { return s.power == 0 || !b.same(s.base, top.base, 4) }
	powers := slices.DeleteFunc(slices.Clone(all), isOther)
	if len(powers) <= leastLinks {
		return false
	}
	slices.SortFunc(powers, func(s, t summand) int { return cmp.Compare(t.power, s.power) })
	zero, one := b.append(node{}), b.append(node{terms: []monomial{{0, mp.GaussianInt64(1, 0)}}})
	factor := func(s summand) int {
		if s.factor < 0 {
			return one
		}
		return s.factor
	}
	power := func(base, n int) int {
		if x := b.graph[base]; n > 1 {
			return b.append(node{op: opPow, a: base, b: n, degree: n * x.degree, inexact: x.inexact, rational: x.rational})
		}
		return [...]int{one, base}[n]
	}
	var links []link
	for k, s := range powers[1:] {
		links = append(links, link{power(top.base, powers[k].power-s.power), factor(s), s.op})
	}
	sum := b.follow(b.join(powers[0].op, zero, factor(powers[0])), b.joined(links))
	sum = b.join(opMul, sum, power(top.base, powers[len(powers)-1].power))
	for _, s := range all {
		if isOther(s) {
			sum = b.join(s.op, sum, b.join(opMul, factor(s), power(s.base, s.power)))
		}
	}
	return true
}

// same reports whether two nodes are seen to be equal within so many levels.
func (g graph) same(i, j, levels int) bool {
	switch m, n := g[i], g[j]; {
	case i == j || m.op != n.op:
		return i == j
	case m.op == opTerms:
		return slices.EqualFunc(m.terms, n.terms, func(s, t monomial) bool { return s.power == t.power && s.c.Equal(t.c) })
	case m.op >= opAdd:
		return levels > 0 && g.same(m.a, n.a, levels-1) && g.same(m.b, n.b, levels-1)
	default:
		return m.op == opPi
	}
}

// sorted returns the nodes that the root needs once some are replaced, each after its operands.
func (g graph) sorted(root int, replaced map[int]int) (out graph) {
	place := make([]int, len(g)) // plus 1
	for todo := []int{root}; len(todo) > 0; {
		i := todo[len(todo)-1]
		n, waiting := g[cmp.Or(replaced[i], i)], len(todo)
		for _, operand := range slices.Backward(n.operands()) {
			if place[operand] == 0 {
				todo = append(todo, operand)
			}
		}
		if len(todo) > waiting {
			continue
		}
		if todo = todo[:waiting-1]; place[i] == 0 {
			if n.a = max(place[n.a]-1, 0); n.op >= opAdd {
				n.b = place[n.b] - 1
			}
			place[i] = out.append(n) + 1
		}
	}
	return out
}

func (g *graph) append(n node) int {
	*g = append(*g, n)
	return len(*g) - 1
}

// linkAt reads node i as a link from an earlier node, if nothing else uses its product.
func (g graph) linkAt(i int, uses []int) (l link, from int, ok bool) {
	n := g[i]
	if n.op == opAdd && g[n.a].degree < g[n.b].degree {
		n.a, n.b = n.b, n.a
	}
	if n.op != opAdd && n.op != opSub || g[n.a].op != opMul || uses[n.a] > 1 {
		return l, 0, false
	}
	product := g[n.a]
	if g[product.a].degree < g[product.b].degree {
		product.a, product.b = product.b, product.a
	}
	// A factor of higher degree may have gaps, and then its long products cost more than the chain.
	return link{product.b, n.b, n.op}, product.a, g[product.b].degree <= 2
}

// join appends a sum, a difference or a product, and returns its index.
func (g *graph) join(op graphOp, a, b int) int { return g.append(g.binary(op, a, b)) }

// follow appends the value of a link at a node.
func (g *graph) follow(value int, l link) int {
	return g.join(l.op, g.join(opMul, value, l.factor), l.addend)
}

// joined returns one link that does what the given ones do in turn:
// (v·f ± a)·h ± b is v·(f·h) ± (a·h ± b), where the last sign is + if the two on the left are alike.
func (g *graph) joined(links []link) link {
	if len(links) == 1 {
		return links[0]
	}
	first, second := g.joined(links[:len(links)/2]), g.joined(links[len(links)/2:])
	if second.op == first.op {
		second.op = opAdd
	} else {
		second.op = opSub
	}
	return link{g.join(opMul, first.factor, second.factor), g.follow(first.addend, second), first.op}
}
