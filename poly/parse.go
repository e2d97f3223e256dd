package poly

import (
	"context"

	"github.com/weyl/weyl/internal/expr"
	"github.com/weyl/weyl/internal/text"
)

// Parse reads a polynomial in one variable of any name.
//
// An expression has + - * / ^ **, parentheses, implied products such as 2x,
// i or I, pi and sqrt. Decimals are exact: 0.1 is 1/10. An equation stands for
// the difference of its sides. Assignments and loops make recurrences,
//
//	p = 1; repeat 20 { p = x*p^2 + 1 }; p
//
// and mandelbrot, chebyshev, chebyshevu, legendre, hermite, laguerre and
// wilkinson, each of one integer, are shorthands. What SymPy, Mathematica,
// Maple, PARI, Sage and LaTeX print is read as well.
//
// The result is an [*Inexact] if a coefficient involves pi or an irrational
// square root, a [*Program] if that is cheaper than the coefficients, and
// otherwise an [*Exact]. An error gives the line and column of its cause.
func Parse(s string) (Oracle, error) {
	src := text.FromString("", s)
	if len(s) > text.MaxBytes {
		return nil, src.Errorf(-1, "the expression is past the limit of 1 GiB")
	}
	code, err := expr.Compile(src)
	if err != nil {
		return nil, err
	}
	g, err := interpret(src, code)
	if err != nil {
		return nil, err
	}
	p, err := g.oracle()
	if err != nil {
		return nil, src.Errorf(-1, "%w", err)
	}
	return p, nil
}

const (
	// Up to this degree the coefficients are always worth having.
	smallDegree = 256
	// Parse takes no context, so it expands only what takes about a second.
	promptWork = 1 << 29
)

// oracle chooses the form of the polynomial.
func (g graph) oracle() (Oracle, error) {
	switch last := g[len(g)-1]; {
	case last.inexact:
		return g.inexact()
	case last.op == opTerms:
		return exactOf(last.terms)
	}
	size := g.estimate()
	prompt := size.work <= promptWork
	if prompt && (size.degree <= smallDegree || g.hasSmallRepeatedFactors()) {
		return g.expand(context.Background())
	}
	steps := g.steps()
	if prompt && size.terms <= 4*float64(len(steps)) {
		return g.expand(context.Background())
	}
	p, err := newProgram(g, steps)
	if err != nil && prompt {
		return g.expand(context.Background())
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// hasSmallRepeatedFactors reports whether the polynomial is written as a product
// with a power in it, and its factors without their powers have a small degree.
func (g graph) hasSmallRepeatedFactors() bool {
	seen, repeated, distinct := map[int]bool{}, false, 0
	for todo := []int{len(g) - 1}; len(todo) > 0 && distinct <= smallDegree; todo = todo[1:] {
		switch n := g[todo[0]]; {
		case n.degree == 0:
		case seen[todo[0]]:
			repeated = true
		case n.op == opPow:
			repeated, todo = true, append(todo, n.a)
		case n.op == opMul:
			todo = append(todo, n.a, n.b)
		default:
			distinct += n.degree
		}
		seen[todo[0]] = true
	}
	return repeated && distinct <= smallDegree
}
