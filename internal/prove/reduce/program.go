package reduce

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// mostFactors bounds the factors into which a program is taken apart.
const mostFactors = 64

// writtenFactors returns the factors that the last products of a program show: pieces
// whose product is p up to a constant. It returns p alone if there are too many.
func writtenFactors(p *poly.Program) []Piece {
	steps, whole := p.Steps(), []Piece{{Poly: p, Multiplicity: 1}}
	if steps[len(steps)-1].Op != poly.Mul {
		return whole
	}
	var sums []int
	owed := make([]int, len(steps)) // the power to which each step divides p
	owed[len(steps)-1] = 1
	for i, step := range slices.Backward(steps) {
		switch {
		case owed[i] == 0 || step.Op == poly.Constant:
		case owed[i] > p.Degree() || len(sums) == mostFactors:
			return whole
		case step.Op == poly.Mul:
			owed[step.A] += owed[i]
			owed[step.B] += owed[i]
		default:
			sums = append(sums, i)
		}
	}
	var pieces []Piece
	for _, i := range sums {
		f, err := poly.FromSteps(steps[:i+1])
		if err != nil {
			return whole
		}
		same := func(g Piece) bool {
			a, aExact := f.(*poly.Exact)
			b, bExact := g.Poly.(*poly.Exact)
			return aExact && bExact && a.Equal(b)
		}
		if k := slices.IndexFunc(pieces, same); k >= 0 {
			pieces[k].Multiplicity += owed[i]
		} else if f.Degree() > 0 {
			pieces = append(pieces, Piece{Poly: f, Multiplicity: owed[i]})
		}
	}
	return pieces
}

// longestRemainder bounds the bits of the numbers in a remainder.
const longestRemainder = 1 << 20

// remainder runs a program modulo a polynomial. It fails with poly.ErrTooLarge if the numbers grow long.
func remainder(ctx context.Context, steps []poly.Step, modulus *poly.Exact) (_ *poly.Exact, err error) {
	values := make([]*poly.Exact, len(steps))
	for i, step := range steps {
		switch step.Op {
		case poly.Variable:
			values[i] = variable
		case poly.Constant:
			values[i] = poly.Monomial(step.Value, 0)
		default:
			values[i] = apply(step.Op, values[step.A], values[step.B])
		}
		if _, values[i], err = values[i].QuoRem(ctx, modulus); err != nil {
			return nil, err
		}
		isLong := func(t poly.Term) bool { return max(t.Re.BitLen(), t.Im.BitLen()) > longestRemainder }
		if values[i].Denominator().BitLen() > longestRemainder || slices.ContainsFunc(values[i].Terms(), isLong) {
			return nil, poly.ErrTooLarge
		}
	}
	return values[len(values)-1], nil
}

// stepsOf returns a program for the numerator of p, by Horner's rule with squarings across the gaps.
func stepsOf(p *poly.Exact) []poly.Step {
	steps := []poly.Step{{Op: poly.Variable}, {Op: poly.Constant}}
	emit := func(s poly.Step) int {
		steps = append(steps, s)
		return len(steps) - 1
	}
	squares, sum := []int{0}, 1
	for i, t := range slices.Backward(p.Terms()) {
		c := emit(poly.Step{Op: poly.Constant, Value: mp.Gaussian{Re: new(big.Rat).SetInt(t.Re), Im: new(big.Rat).SetInt(t.Im)}})
		if i > 0 {
			t.Power -= p.Terms()[i-1].Power
		}
		for len(squares) < bits.Len(uint(t.Power)) {
			last := squares[len(squares)-1]
			squares = append(squares, emit(poly.Step{Op: poly.Mul, A: last, B: last}))
		}
		sum = emit(poly.Step{Op: poly.Add, A: sum, B: c})
		for gap := uint(t.Power); gap != 0; gap &= gap - 1 {
			sum = emit(poly.Step{Op: poly.Mul, A: sum, B: squares[bits.TrailingZeros(gap)]})
		}
	}
	return steps
}

func apply(op poly.Op, a, b *poly.Exact) *poly.Exact {
	switch op {
	case poly.Add:
		return a.Add(b)
	case poly.Sub:
		return a.Sub(b)
	}
	return a.Mul(b)
}
