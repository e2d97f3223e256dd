package plan

import (
	"math"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/guess/engine"
)

// The costs are nanoseconds on two cores with AVX-512; only their ratios matter. Each is
// the figure of that name, as the median of three runs, from
//
//	go test ./internal/guess/plan -run '^$' -bench Calibration
const (
	// secularPair is the time of the secular engine over the squared degree, on random coefficients.
	secularPair = 7
	// perturbPair is what widening the midpoint's enclosures adds to that.
	perturbPair = 99
	// liftedRoot is the time that a root of q(x^k) takes, given those of q.
	liftedRoot = 1500
	// multipoleRoot is the time of the multipole engine for each root of a trinomial.
	multipoleRoot = 4200
	// multipoleStep is what each ball operation of a value adds to that, up to FewTerms terms.
	multipoleStep = 10
	// multipoleDense is what Moroz's method adds to it, on random coefficients.
	multipoleDense = 8400
	// multipoleLoss is what each bit that cancels adds to it, over the factor of slowdown.
	multipoleLoss = 114
	// ownStep is the time of a ball operation in big.Float, times the values that a root takes.
	ownStep = 4900
	// searchedRoot is the time of a root found by subdivision, and searchedStep is
	// what each ball operation of a value adds to that.
	searchedRoot, searchedStep = 200_000, 7300
	// zoomedStep is the time that a multiple root takes the multipole engine, for each ball operation.
	zoomedStep = 10_000
)

// These are thresholds and shapes of the model, with what decided each.
const (
	// boundaryRoots: the winding number of a small region costs as much as finding this many roots in it.
	boundaryRoots = 8
	// Up to eagerFactorDegree, showing a polynomial square-free costs under a tenth of
	// solving it. Above, algebra waits for a suspicion.
	eagerFactorDegree = 2000
	// Up to RegionFactorDegree, a program is written out to tell a multiple root in a region
	// from a cluster. Above, that takes minutes where the search took milliseconds.
	RegionFactorDegree = 1 << 12
	// Above DivisorDegree, a repeated factor is guessed from its roots before the polynomial is
	// written out. Below, either takes milliseconds.
	DivisorDegree = 500
	// Up to doublesDegree, the iteration on coefficients beats the vector kernels of the secular
	// engine. From a Loss of doublesLoss on, doubles seldom tell the roots apart.
	doublesDegree, doublesLoss = 100, 24
	// Up to tryDegree, a vain try in doubles costs under a fifth of the next engine, and Loss often
	// comes from roots of very different sizes, which do not cancel.
	tryDegree = 10
	// Up to doublesBits, which are 17 digits, the centres that doubles prove need no refining.
	doublesBits = 57
	// From multipoleDegree on, the secular engine's quadratic rounds lose at any conditioning.
	multipoleDegree = 10_000
	// Up to GraeffeDegree, and from the relative width GraeffeWidth on, Graeffe's method gives root
	// radii sooner than finding the roots does.
	GraeffeDegree = 64
	GraeffeWidth  = 1e-3
	// realShare: conjugate nodes share their values and sums, but not their products.
	realShare = 0.6
	// lossPerTerm: n terms cancel by at most about this many bits each, as in Wilkinson's polynomial.
	lossPerTerm = 8
	// writtenLoss guesses the bits that cancel, for each degree, in the coefficients of a
	// program. For Chebyshev's and Mandelbrot's polynomials it is from 0.6 to 0.8.
	writtenLoss = 0.7
	// A program of more than longProgram steps, and of an eighth as many as its degree, is taken for
	// a list of coefficients in disguise. Recurrences and powers have far fewer.
	longProgram = 200
	// shiftedSumWork guesses the ball operations in a value of a poly.ShiftedSum.
	shiftedSumWork = 100
)

// Cancellation guesses the bits that the coefficients need beyond those asked of the roots. Fewer
// give the roots of another polynomial, at more cost. With real roots it is 2 to 3 times Loss.
func Cancellation(s Shape) float64 { return 3 * s.Loss }

// slowdown is the factor by which cancellation slows either iteration: it takes a round
// for every 50 bits or so, and the values grow longer too.
func slowdown(loss float64) float64 { return 1 + loss/64 + (loss/256)*(loss/256) }

func secularCost(s Shape) float64 {
	d := float64(s.Degree)
	if s.Form == Steps || s.Form == Balls && s.Evaluator == blackbox.Steps {
		s.Loss = writtenLoss * d
	}
	if s.IsReal {
		return realShare * secularPair * d * d * slowdown(s.Loss)
	}
	return secularPair * d * d * slowdown(s.Loss)
}

func midpointCost(s Shape) float64 {
	return secularCost(s) + perturbPair*float64(s.Degree)*float64(s.Degree)
}

func multipoleCost(s Shape) float64 {
	values := multipoleStep * s.Work
	switch {
	case s.Evaluator == blackbox.Coefficients:
		values = multipoleDense
	case s.Evaluator == blackbox.Own:
		values = ownStep * s.Work
	case s.Form == Steps && s.Work > longProgram && 8*s.Work >= float64(s.Degree):
		// So long a program is hardly more than its coefficients, and may cancel as they do.
		return 2 * secularCost(s)
	}
	if s.Evaluator == blackbox.Steps { // among few terms, about as few roots cancel
		return (multipoleRoot+values)*float64(s.Degree) + multipoleLoss*s.Loss*slowdown(s.Loss)*min(s.Work, float64(s.Degree))
	}
	perRoot := multipoleRoot + values + multipoleLoss*s.Loss
	if s.Form != Steps {
		perRoot = min(perRoot, secularPair*multipoleDegree)
	}
	return perRoot * float64(s.Degree) * slowdown(s.Loss)
}

// SubdivisionBudget returns the number of roots in a region that subdivision finds in the given nanoseconds.
func SubdivisionBudget(s Shape, time float64) float64 {
	if s.Form == Values || s.Degree > engine.MaxRoots {
		return math.Inf(1)
	}
	return time/(searchedRoot+searchedStep*s.Work*(1+s.Loss/2048)) - boundaryRoots
}

// CountsMultiples reports whether a program's multiple roots, of which it has so many, are
// cheaper to enclose from its own values than from those of its square-free factors.
func CountsMultiples(program, factors []Shape, multiple int) bool {
	var time float64
	for _, s := range program {
		if s.Form == Steps && s.Evaluator == blackbox.Steps {
			time += Cost(s) + zoomedStep*s.Work*float64(multiple)
		}
	}
	if time == 0 {
		return false
	}
	for _, s := range factors {
		// They start from the roots that the program has given, and need two rounds.
		time -= Cost(s) / slowdown(s.Loss) * (1 + s.Loss/512)
	}
	return time < 0
}
