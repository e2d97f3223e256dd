package multipoint

import (
	"context"
	"math"

	"github.com/weyl/weyl/internal/eval/fixed"
	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/eval/kernel"
	"github.com/weyl/weyl/internal/eval/midpoint"
	"github.com/weyl/weyl/mp"
)

// Each method has a formula for its work. A speed is the nanoseconds of one core for
// a unit of that work, as BenchmarkCalibration reports them.
type speeds struct{ kirrinnis, moroz float64 }

func calibrated() speeds {
	switch fixed.Instructions {
	case fixed.IFMA:
		return speeds{kirrinnis: 3.8, moroz: 0.18}
	case fixed.AVX2:
		return speeds{kirrinnis: 3.8, moroz: 0.45}
	}
	return speeds{kirrinnis: 11, moroz: 1.1}
}

// A task is the size of a pass.
type task struct {
	terms, points   float64
	bits, pointBits uint
}

func newTask(degree int, points []mp.Complex, prec uint) task {
	working := prec + midpoint.GuardBits(degree)
	return task{float64(degree + 1), float64(len(points)), working, min(midpoint.PointBits(points), working)}
}

func (t task) limbs() float64 { return float64(t.bits)/kernel.LimbBits + 1 }

// hornerTime is in nanoseconds, for coefficients of the given mean length.
func (t task) hornerTime(coefficientBits float64) float64 {
	return horner.Job{Terms: int(t.terms), Points: int(t.points), Precision: float64(t.bits), Point: float64(t.pointBits), Numerator: coefficientBits}.Time()
}

// kirrinnisWork counts the bits that go through each level of the trees.
func (t task) kirrinnisWork() float64 {
	size := min(t.points, t.terms/2+1)
	return (t.terms + t.points*math.Log2(size+1)) * (t.limbs() + 4) * kernel.LimbBits * math.Log2(size*t.limbs()+2)
}

// choose returns the method for a pass.
func (e *Evaluator) choose(ctx context.Context, points []mp.Complex, prec uint) (Method, error) {
	const planning = 1e6 // nanoseconds: below this it does not pay to plan Moroz's cover
	switch {
	case e.options.Method != Auto:
		return e.options.Method, nil
	case e.midpoints == nil:
		return Horner, nil
	}
	t, speed := newTask(e.Degree(), points, prec), calibrated()
	best, least := Horner, t.hornerTime(min(e.coefficientBits, float64(t.bits)))
	// The trees may need guard bits by the degree. Unless those are few beside the
	// precision, their time cannot be foreseen.
	if time := t.kirrinnisWork() * speed.kirrinnis; time < least && float64(prec) > min(t.terms, t.points) {
		best, least = Kirrinnis, time
	}
	if least < planning {
		return best, nil
	}
	work, err := e.pieces().Work(ctx, points, prec, least/speed.moroz)
	if work*speed.moroz < least {
		best = Moroz
	}
	return best, err
}
