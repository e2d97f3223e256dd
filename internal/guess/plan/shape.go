package plan

import (
	"math"
	"math/bits"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/eval/vector"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/poly"
)

// A Form is the way in which a polynomial is known.
type Form uint8

// The forms.
const (
	Coefficients Form = iota // exact
	Steps                    // a program, or another exact form that can be written out
	Balls                    // coefficients with radii
	Values                   // a black box
)

// A Shape is all that the cost model knows of a polynomial.
type Shape struct {
	Form      Form
	Evaluator blackbox.Evaluator
	Degree    int
	Stride    int // it is a polynomial in x^Stride
	// Work is the number of ball operations in one value.
	Work float64
	// Loss guesses the bits that cancel in a value near a root.
	Loss           float64
	IsReal, Simple bool
}

// ShapeOf measures a piece.
func ShapeOf(piece reduce.Piece) Shape {
	d := piece.Poly.Degree()
	s := Shape{Form: Values, Evaluator: blackbox.EvaluatorFor(piece.Poly), Degree: d, Work: 3 * float64(d), IsReal: poly.IsReal(piece.Poly), Simple: piece.Simple}
	_, s.Stride = piece.Core()
	if steps, _ := vector.StepsOf(piece.Poly); steps != nil {
		s.Work = float64(len(steps))
	}
	switch p := piece.Poly.(type) {
	case *poly.Exact:
		s.Form, s.Work, s.Loss = Coefficients, float64(3*len(p.Terms())+bits.Len(uint(d))), loss(p)
	case *poly.Inexact:
		if s.Form = Balls; s.Evaluator != blackbox.Steps {
			balls := p.Coefficients(64)
			s.Loss = bulge(d+1, func(k int) (int, float64) { return k, balls[k].AbsUpper().Log2() })
		}
	case *poly.ShiftedSum:
		s.Form, s.Work = Steps, shiftedSumWork
	case poly.Expander:
		s.Form = Steps
	}
	return s
}

func loss(p *poly.Exact) float64 {
	terms := p.Terms()
	return bulge(len(terms), func(i int) (int, float64) {
		return terms[i].Power, float64(max(terms[i].Re.BitLen(), terms[i].Im.BitLen()))
	})
}

// bulge returns how far the logarithms of n terms rise above the line between the first
// and the last, which no change of scale alters. Terms cancel by about that much,
// if there are enough of them.
func bulge(n int, term func(i int) (power int, log float64)) (height float64) {
	last, high := term(n - 1)
	first, low, count := last, high, 0.0
	for i := range n {
		power, log := term(i)
		if math.IsInf(log, -1) {
			continue
		}
		if count++; count == 1 {
			first, low = power, log
		} else if rise := log - low - (high-low)*float64(power-first)/float64(last-first); rise > height {
			height = rise
		}
	}
	return min(height, lossPerTerm*count)
}
