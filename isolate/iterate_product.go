package isolate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/weyl/weyl/poly"
)

// A writtenFactor is a factor that the last products of a program show.
type writtenFactor struct {
	poly.Oracle
	multiplicity int
}

// solveProduct solves a program that is written as a product with a repeated
// factor, one factor at a time. It reports false for any other program, and if
// the factors turn out to have multiple or common roots.
func (it *iteration) solveProduct(ctx context.Context, p *poly.Program) ([]Root, bool) {
	factors := writtenFactors(p)
	if !slices.ContainsFunc(factors, func(f writtenFactor) bool { return f.multiplicity > 1 }) {
		return nil, false
	}
	// The discs of a common root would be shrunk for ever.
	defer func(limit uint) { it.MaxBits = limit }(it.MaxBits)
	it.MaxBits = it.lastBits()
	for _, f := range factors {
		solver, err := it.begin(ctx, f.Oracle, f.multiplicity)
		if err != nil || solver.Crowd() > suspectCrowd || solver.Isolate(ctx, suspectBits) != nil {
			it.abandon()
			return nil, false
		}
	}
	roots, err := it.claim(ctx, false)
	if err != nil {
		it.abandon()
	}
	return roots, err == nil
}

// writtenFactors returns polynomials of positive degree whose product, with
// their multiplicities, is p up to a constant. It returns nil if it cannot.
func writtenFactors(p *poly.Program) []writtenFactor {
	const most = 64
	steps := p.Steps()
	var factors []writtenFactor
	owed := make([]int, len(steps)) // the power to which each step divides p
	owed[len(steps)-1] = 1
	for i, step := range slices.Backward(steps) {
		switch {
		case owed[i] == 0 || step.Op == poly.Constant:
			continue
		case owed[i] > MaxDegree || len(factors) > most || i == len(steps)-1 && step.Op != poly.Mul:
			return nil
		case step.Op == poly.Mul:
			owed[step.A] += owed[i]
			owed[step.B] += owed[i]
			continue
		}
		f, err := poly.Parse(programText(steps[:i+1]))
		if err != nil {
			return nil
		}
		same := func(g writtenFactor) bool {
			a, aExact := f.(*poly.Exact)
			b, bExact := g.Oracle.(*poly.Exact)
			return aExact && bExact && a.Equal(b)
		}
		if k := slices.IndexFunc(factors, same); k >= 0 {
			factors[k].multiplicity += owed[i]
		} else if f.Degree() > 0 {
			factors = append(factors, writtenFactor{f, owed[i]})
		}
	}
	return factors
}

// programText writes steps in the expression language.
func programText(steps []poly.Step) string {
	var text strings.Builder
	signs := map[poly.Op]string{poly.Add: "+", poly.Sub: "-", poly.Mul: "*"}
	for i, step := range steps {
		switch step.Op {
		case poly.Variable:
			fmt.Fprintf(&text, "t%d = x; ", i)
		case poly.Constant:
			fmt.Fprintf(&text, "t%d = %v; ", i, step.Value)
		default:
			fmt.Fprintf(&text, "t%d = t%d %s t%d; ", i, step.A, signs[step.Op], step.B)
		}
	}
	fmt.Fprintf(&text, "t%d", len(steps)-1)
	return text.String()
}
