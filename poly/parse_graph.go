package poly

import (
	"maps"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// A graph is a parsed expression with its loops unrolled and its exact
// constants folded. Operands precede their uses; the last node is the result.
type graph []node

type node struct {
	op       graphOp
	inexact  bool
	rational bool       // it divides by the variable
	a, b     int        // operands, except that b is the exponent of opPow and the index of opRadical
	degree   int        // an upper bound: it ignores cancellation
	terms    []monomial // of opTerms: ascending, distinct and non-zero

	irrational *irrational // from opPi to opInv
}

// binary returns the node of a sum, a difference or a product.
func (g graph) binary(op graphOp, a, b int) node {
	x, y := g[a], g[b]
	n := node{op: op, a: a, b: b, degree: max(x.degree, y.degree), inexact: x.inexact || y.inexact, rational: x.rational || y.rational}
	if op == opMul {
		n.degree = x.degree + y.degree
	}
	return n
}

type monomial struct {
	power int
	c     mp.Gaussian
}

type graphOp uint8

const (
	opTerms graphOp = iota
	opPi
	opNumber  // root(P, k), or a number that the caller has named
	opTurn    // the cosine of a rational multiple of π
	opRadical // of a constant, as are the next four
	opExp
	opLog
	opSin
	opCos
	opInv // of a constant, once the graph is reduced
	opPow // with b ≥ 2
	opAdd
	opSub
	opMul
)

// A ring gives the nodes of a graph a meaning: coefficients, sizes, steps.
type ring[T any] struct {
	terms         func([]monomial) T
	add, sub, mul func(a, b T) T
	pow           func(a T, n int) T  // nil means by squaring
	irrational    func(n node, a T) T // for inexact and rational graphs only
}

// fold evaluates g in r. It skips dead nodes, drops each value after its last
// use, and regroups long sums and products as balanced trees, which keeps the
// cost of an expansion near that of its last product.
func fold[T any](g graph, r ring[T]) T {
	if r.pow == nil {
		r.pow = func(a T, n int) T { return bigint.Power(a, uint64(n), r.mul) }
	}
	uses := g.uses()
	chains := make([][]operand[T], len(g)) // the operands of a sum or product not yet formed
	release := func(i int) {
		if uses[i]--; uses[i] == 0 {
			chains[i] = nil
		}
	}
	take := func(i int) T {
		value := r.combine(g[i].op, chains[i])
		if len(chains[i]) > 1 {
			chains[i] = []operand[T]{{value: value}}
		}
		release(i)
		return value
	}
	for i, n := range g {
		if uses[i] == 0 {
			continue
		}
		var value T
		switch n.op {
		case opTerms:
			value = r.terms(n.terms)
		case opPi, opNumber, opTurn:
			value = r.irrational(n, value)
		case opRadical, opExp, opLog, opSin, opCos, opInv:
			value = r.irrational(n, take(n.a))
		case opPow:
			value = r.pow(take(n.a), n.b)
		default:
			if left := g[n.a].op; uses[n.a] == 1 && left >= opAdd && (left == opMul) == (n.op == opMul) {
				chains[i] = chains[n.a]
				release(n.a)
			} else {
				chains[i] = append(chains[i], operand[T]{value: take(n.a)})
			}
			value = take(n.b)
		}
		chains[i] = append(chains[i], operand[T]{value, n.op == opSub})
	}
	return take(len(g) - 1)
}

type operand[T any] struct {
	value      T
	subtracted bool
}

// combine returns the product or the signed sum of xs, the sum negated if xs[0] is subtracted.
func (r ring[T]) combine(op graphOp, xs []operand[T]) T {
	if len(xs) == 1 {
		return xs[0].value
	}
	half := (len(xs) + 1) / 2
	a, b := r.combine(op, xs[:half]), r.combine(op, xs[half:])
	switch {
	case op == opMul:
		return r.mul(a, b)
	case xs[0].subtracted == xs[half].subtracted:
		return r.add(a, b)
	}
	return r.sub(a, b)
}

// uses counts how often each node is an operand of a live one.
func (g graph) uses() []int {
	uses := make([]int, len(g))
	uses[len(g)-1] = 1
	for i := len(g) - 1; i >= 0; i-- {
		for _, operand := range g[i].operands() {
			uses[operand] += min(uses[i], 1)
		}
	}
	return uses
}

// cone returns the nodes that the given one depends on, with that one last.
func (g graph) cone(root int) graph {
	place := map[int]int{}
	for todo := []int{root}; len(todo) > 0; todo = todo[1:] {
		if _, seen := place[todo[0]]; !seen {
			place[todo[0]], todo = 0, append(todo, g[todo[0]].operands()...)
		}
	}
	var cone graph
	for _, i := range slices.Sorted(maps.Keys(place)) {
		n := g[i]
		if n.a = place[n.a]; n.op >= opAdd {
			n.b = place[n.b]
		}
		place[i], cone = len(cone), append(cone, n)
	}
	return cone
}

func (n node) operands() []int {
	switch {
	case n.op >= opAdd:
		return []int{n.a, n.b}
	case n.op >= opRadical:
		return []int{n.a}
	}
	return nil
}
