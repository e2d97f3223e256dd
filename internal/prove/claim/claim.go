// Package claim turns the binary enclosures that an engine has proved into the
// claim that is printed: decimal discs that meet the goal, keep their distance
// from each other and from the real axis, and stand in order.
package claim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// ErrCoarse reports enclosures that cannot be made as small as the goal asks.
var ErrCoarse = errors.New("the roots are not determined to the accuracy asked")

// ErrWide is ErrCoarse when no root is left out, and the only fault is that a disc is too wide.
var ErrWide = fmt.Errorf("%w", ErrCoarse)

// An Enclosure accounts for Count roots, which lie in Ball. Each root of the
// polynomial is accounted for by one enclosure, though it may lie in others.
// Unless the goal allows clusters, the Count roots are equal.
type Enclosure struct {
	Ball  mp.Complex
	Count int
	Real  bool // they are known to be real
	// Bystander leaves it out of print: it is refined only to make room. If the
	// roots are symmetric, the one above the axis decides for a pair.
	Bystander bool
	// Limit, if not 0, bounds the radius at which the ball is shown, for when
	// roots that no enclosure accounts for may lie farther out.
	Limit mp.Mag
}

// A Goal says what the printed discs must be like.
type Goal struct {
	Digits    int    // if positive, radius ≤ 10^-Digits·|centre|
	Eps       mp.Mag // if not 0, radius ≤ Eps
	RealInput bool   // the roots are symmetric in the real axis
	Clusters  bool   // a disc may hold distinct roots, and is not tripled
}

// Radius returns a radius that meets the goal for the roots in a ball. It is 0
// if there is none until the ball is moved off 0.
func (g Goal) Radius(ball mp.Complex) mp.Mag { return g.radius(ball.AbsLower(), g.fraction()) }

func (g Goal) fraction() mp.Mag { return mp.MagPow2(0).QuoLower(mp.MagFloat64(10).Pow(g.Digits)) }

// radius is for a root x with |x| ≥ size. It leaves room for the decimal disc, which has at most
// twice the radius r. With r ≤ 0.4·10^-N·|x| ≤ 0.04·|x| its centre has modulus at least 0.92·|x|.
func (g Goal) radius(size, fraction mp.Mag) mp.Mag {
	r := mp.MagInf()
	if g.Digits > 0 {
		if size.IsZero() && g.Clusters {
			size = mp.MagPow2(0)
		}
		r = size.MulLower(fraction).MulLower(mp.MagFloat64(0.4))
	}
	if !g.Eps.IsZero() {
		r = r.Min(g.Eps.Ldexp(-1))
	}
	return r
}

// Bits returns about the number of bits that the goal asks of a root of modulus 1.
func (g Goal) Bits() float64 {
	bits := float64(g.Digits) * math.Log2(10)
	if !g.Eps.IsZero() {
		bits = max(bits, -g.Eps.Log2())
	}
	return bits
}

// NewGoal returns the goal of so many digits, or of a radius if eps is not nil, or of both.
func NewGoal(digits int, eps *big.Rat) Goal {
	if eps == nil {
		return Goal{Digits: cmp.Or(digits, DefaultDigits)}
	}
	return Goal{Digits: digits, Eps: mp.MagIntLower(eps.Num()).QuoLower(mp.MagInt(eps.Denom()))}
}

// DefaultDigits is the accuracy when none is asked for.
const DefaultDigits = 16

// A Refiner returns new balls, of at most the given radii, for the enclosures
// with the given indices. With an error it may return nil, or balls that are
// valid but larger.
type Refiner func(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error)

// An entry is an enclosure on its way to print.
type entry struct {
	Enclosure
	index   int
	goal    mp.Mag     // the radius that meets the goal
	limit   mp.Mag     // on the radius, from earlier collisions
	want    mp.Mag     // the radius to print
	shown   mp.Complex // holds the roots if the claim is right, and becomes the disc
	onAxis  bool       // shown is symmetric in the axis
	hidden  bool       // it is not printed itself
	stuck   bool       // its ball shrinks no further
	collide bool
}

type builder struct {
	Goal
	tenths  mp.Mag // at most 10^-Digits
	refine  Refiner
	entries []*entry
	columns [][]*entry // the entries, in groups that are in order of real part
	crowds  [][]*entry // groups that may collide
	failure error
}

// Roots returns the printed form of all, which accounts for every root of the
// polynomial (or of a set that the discs do not leave). The refiner may be nil.
// With an error, the roots returned are true, but may be too few or too wide.
//
// Discs that are pairwise disjoint and account for every root hold exactly their
// own roots. If the roots are symmetric, a ball that meets the axis is widened to
// one centred on it; holding one distinct root and the conjugate of each of its
// roots, it holds a real one. The discs below the axis are the mirror images of
// those above, so only these need the digits.
func Roots(ctx context.Context, all []Enclosure, goal Goal, refine Refiner) ([]Root, error) {
	b := builder{Goal: goal, tenths: goal.fraction(), refine: refine, entries: make([]*entry, len(all))}
	entries, zero := make([]entry, len(all)), new(big.Float)
	for i, e := range all {
		e.Ball.Re, e.Ball.Im = cmp.Or(e.Ball.Re, zero), cmp.Or(e.Ball.Im, zero)
		entries[i] = entry{Enclosure: e, index: i, limit: mp.MagInf(), stuck: refine == nil}
		if !e.Limit.IsZero() {
			entries[i].limit = e.Limit
		}
		b.entries[i] = &entries[i]
	}
	work := context.WithoutCancel(ctx)
	if len(all) > quickRoots {
		work = ctx
	}
	if err := b.each(work, func(e *entry) { b.setBall(e, e.Ball) }); err != nil {
		return nil, err
	}
	// The precision is the number of bits by which balls shrink when they
	// are too wide to tell how far apart their roots are.
	_, _, err := precisiondoubling.Run(work, precisiondoubling.Options{Start: 16, Max: 1 << 30}, func(bits uint) (struct{}, bool, error) {
		for {
			b.meetGoal(ctx, bits)
			if err := b.separate(work); err != nil {
				return struct{}{}, false, err
			}
			if result := b.resolve(bits); result != again {
				return struct{}{}, result == settled, nil
			}
		}
	})
	if err != nil {
		return nil, errors.Join(b.failure, err)
	}
	return b.print(work)
}

// quickRoots is the number of roots that still get printed after a cancellation.
const quickRoots = 20000

// setBall gives e a ball, and the radius that meets the goal for it.
func (b *builder) setBall(e *entry, ball mp.Complex) {
	e.Ball, e.goal = ball, b.radius(ball.AbsLower(), b.tenths)
}

// each calls body for every entry.
func (b *builder) each(ctx context.Context, body func(*entry)) error {
	return parallel.For(ctx, len(b.entries), grain, func(lo, hi int) {
		for _, e := range b.entries[lo:hi] {
			body(e)
		}
	})
}

// grain is the number of entries worth a core's while.
const grain = 1 << 9

// meetGoal refines the balls that are wider than they are to be printed.
func (b *builder) meetGoal(ctx context.Context, bits uint) {
	var which []int
	var radius []mp.Mag
	var asked []*entry
	for _, e := range b.entries {
		e.want = e.goal.Min(e.limit)
		if e.want.Less(e.Ball.Rad) && b.hidden(e) {
			e.want = e.want.Max(e.Ball.Rad.Min(e.limit))
		}
		if e.want.IsZero() {
			e.want = e.Ball.Rad.Ldexp(-int64(bits))
		}
		if !e.stuck && e.want.Less(b.projected(e)) {
			target := e.want
			if b.Clusters {
				target = target.Ldexp(-2)
			}
			which, radius, asked = append(which, e.index), append(radius, target), append(asked, e)
		}
	}
	if len(which) == 0 {
		return
	}
	balls, err := b.refine(ctx, which, radius)
	for k, ball := range balls {
		if e := asked[k]; ball.Rad.Less(e.Ball.Rad) {
			b.setBall(e, ball)
			e.want = e.want.Min(e.goal)
		}
		asked[k].stuck = radius[k].Less(asked[k].Ball.Rad)
	}
	if err != nil {
		b.failure = err
		for _, e := range b.entries {
			e.stuck = true
		}
	}
}

// spread is how many radii from its centre a printed disc, tripled if the goal
// says so, reaches: its radius is at most doubled, and its centre moved by one.
func (b *builder) spread() mp.Mag {
	if b.Clusters {
		return mp.MagFloat64(3)
	}
	return mp.MagFloat64(7)
}

// touches reports whether e is to be centred on the real axis.
func (b *builder) touches(e *entry) bool {
	reach := e.Ball.Rad
	if b.Clusters {
		reach = reach.Mul(b.spread())
	}
	return e.Real || b.RealInput && !reach.Less(mp.MagLower(e.Ball.Im))
}

// hidden reports whether e is a bystander, or gets printed as a mirror image.
func (b *builder) hidden(e *entry) bool {
	return e.Bystander || b.RealInput && e.Ball.Im.Sign() < 0 && !b.touches(e)
}

// projected returns the least radius at which e can be shown. A ball that meets
// the axis lies within twice its radius of its projection, and so within the
// spread; once the root is known to be real, the radius itself is enough.
func (b *builder) projected(e *entry) mp.Mag {
	if b.Clusters && !e.Real && b.touches(e) {
		return e.Ball.Rad.Add(mp.MagUpper(e.Ball.Im))
	}
	return e.Ball.Rad
}

// show decides the ball that e is printed as.
func (b *builder) show(e *entry) {
	e.shown, e.onAxis, e.hidden = e.Ball, b.touches(e), b.hidden(e)
	if e.shown.Rad = b.projected(e); !e.shown.Rad.IsZero() && !e.want.IsInf() {
		e.shown.Rad = e.shown.Rad.Max(e.want)
	}
	if e.onAxis {
		e.shown.Im = new(big.Float)
	}
	e.collide = b.nearAxis(e)
}

// nearAxis reports whether e may collide with its own mirror image.
func (b *builder) nearAxis(e *entry) bool {
	return b.RealInput && !e.onAxis && !e.hidden && !e.shown.Rad.Mul(b.spread()).Less(mp.MagLower(e.shown.Im))
}

// An outcome says what a pass over the entries leaves to do.
type outcome int

const (
	settled outcome = iota
	again           // another pass, with limits that the centres suggest
	deeper          // another pass, at a higher precision
)

// resolve lowers the limits of the entries that collide, or merges them.
func (b *builder) resolve(bits uint) outcome {
	result := settled
	shrink := func(e *entry, limit mp.Mag, then outcome) {
		if !e.shown.Rad.IsZero() && (!e.stuck || b.projected(e).Less(e.shown.Rad)) {
			e.limit, result = e.limit.Min(limit).Min(e.shown.Rad.Ldexp(-2)), max(result, then)
		}
	}
	for _, crowd := range b.crowds {
		var extent, blur mp.Mag
		for _, e := range crowd {
			extent, blur = extent.Max(e.Ball.Sub(crowd[0].Ball, 32).AbsLower()), blur.Max(e.Ball.Rad)
		}
		for _, e := range crowd {
			if blur.Less(extent) {
				shrink(e, extent.Quo(mp.MagFloat64(float64(10*len(crowd)))), again)
			} else {
				shrink(e, blur.Ldexp(-int64(bits)), deeper)
			}
		}
	}
	for _, e := range b.entries {
		if b.nearAxis(e) {
			shrink(e, mp.MagLower(e.Ball.Im).Ldexp(-4), again)
		}
		if !e.hidden && e.goal.Less(e.shown.Rad) { // the ball may hold 0
			shrink(e, mp.MagInf(), deeper)
		}
	}
	if result == settled && b.Clusters && b.merge() {
		return again
	}
	return result
}

// print converts the entries that stand clear of the others.
func (b *builder) print(ctx context.Context) ([]Root, error) {
	var wide error
	total, whole := 0, true
	printed := make([][]Root, len(b.columns))
	for _, e := range b.entries {
		total, whole = total+e.Count, whole && !e.Bystander
		if e.collide {
			b.failure = cmp.Or(b.failure, ErrCoarse)
		} else if !e.hidden && e.goal.Less(e.shown.Rad) {
			wide = ErrWide
		}
	}
	b.failure = cmp.Or(b.failure, wide)
	err := parallel.For(ctx, len(b.columns), 1+1<<12/(16+b.Digits), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			printed[k] = b.printColumn(b.columns[k])
		}
	})
	if err != nil {
		return nil, err
	}
	roots := slices.Concat(printed...)
	for _, r := range roots {
		total -= r.Count
	}
	if total != 0 && whole && b.failure == nil {
		return nil, errors.New("internal error: the roots of a real polynomial are not symmetric")
	}
	return roots, b.failure
}

func (b *builder) printColumn(column []*entry) []Root {
	roots := make([]Root, 0, len(column))
	for _, e := range column {
		if e.collide || e.hidden {
			continue
		}
		r := Root{Disc: e.shown.Disc(), Count: e.Count, Real: e.Real || e.onAxis && (e.Count == 1 || !b.Clusters)}
		roots = appendRoot(roots, r, b.RealInput && !e.onAxis)
	}
	slices.SortFunc(roots, Compare)
	return roots
}

// appendRoot appends r, after its mirror image if it is one of a pair.
func appendRoot(roots []Root, r Root, isPair bool) []Root {
	if isPair {
		roots = append(roots, r)
		roots[len(roots)-1].Disc.Im = r.Disc.Im.Neg()
	}
	return append(roots, r)
}
