// Package radical carries the roots of q over to those of q(x^k).
package radical

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

// Lift returns the proof for q(x^k), given one for all roots of q, of which none is 0.
// Enclosure i of q gives those from i·k on.
func Lift(ctx context.Context, q claim.Proof, k int) (claim.Proof, error) {
	l := &lift{q.Refine, k, make([]source, len(q.Enclosures)), make([]claim.Enclosure, k*len(q.Enclosures))}
	all := make([]int, len(l.sources))
	for i, e := range q.Enclosures {
		all[i], l.sources[i].ball = i, e.Ball
		for j := range k {
			l.roots[i*k+j].Count = e.Count
		}
	}
	if err := l.update(ctx, all, 64); err != nil {
		return claim.Proof{}, err
	}
	return claim.Proof{Enclosures: l.roots, Refine: l.refine}, nil
}

type lift struct {
	refineSources claim.Refiner
	k             int
	sources       []source
	roots         []claim.Enclosure
}

// A source is a root of q, and one k-th root of that.
type source struct{ ball, radical mp.Complex }

// update sets the balls that come from the given sources. Those of an exact one get about so many bits.
func (l *lift) update(ctx context.Context, which []int, exactBits float64) error {
	precision := func(y mp.Complex) uint {
		accuracy := exactBits
		if !y.Rad.IsZero() {
			accuracy = y.AbsUpper().Log2() - y.Rad.Log2()
		}
		return uint(max(accuracy, 0)) + 2*uint(bits.Len(uint(l.k))) + 9
	}
	var highest uint
	for _, i := range which {
		highest = max(highest, precision(l.sources[i].ball))
	}
	unity := rootsOfUnity(ctx, l.k, highest)
	return parallel.For(ctx, len(which), 1+1<<12/int(highest+1), func(lo, hi int) {
		for _, i := range which[lo:hi] {
			from := &l.sources[i]
			if from.radical.Re == nil {
				from.radical = guessRadical(dyadic.Mid(from.ball.Round(64)).Approx(), l.k)
			}
			prec := precision(from.ball)
			from.radical = radical(from.ball, from.radical, l.k, prec)
			for j := 0; j < l.k && ctx.Err() == nil; j++ {
				l.roots[i*l.k+j].Ball = from.radical.Mul(unity[j], prec)
			}
		}
	})
}

func (l *lift) refine(ctx context.Context, which []int, radius []mp.Mag) (balls []mp.Complex, err error) {
	var changed []int
	var targets []mp.Mag
	place, exactBits := map[int]int{}, 0.0
	for n, i := range which {
		from := i / l.k
		if _, ok := place[from]; !ok {
			place[from], changed, targets = len(changed), append(changed, from), append(targets, mp.MagInf())
		}
		// The same relative accuracy is k times what is needed.
		share := radius[n].Quo(l.roots[i].Ball.AbsUpper()).Ldexp(-3)
		targets[place[from]], exactBits = targets[place[from]].Min(share.Mul(l.sources[from].ball.AbsLower())), max(exactBits, min(-share.Log2(), 1<<30))
	}
	if l.refineSources != nil {
		balls, err = l.refineSources(ctx, changed, targets)
	}
	for n, ball := range balls {
		l.sources[changed[n]].ball = ball
	}
	err = cmp.Or(err, l.update(ctx, changed, exactBits))
	return claim.Balls(which, func(i int) mp.Complex { return l.roots[i].Ball }), err
}

// guessRadical returns about one k-th root of a nonzero y.
func guessRadical(y dyadic.Approx, k int) mp.Complex {
	whole, rest := y.Exp/int64(k), y.Exp%int64(k)
	modulus := math.Exp2((float64(rest) + math.Log2(cmplx.Abs(y.M))) / float64(k))
	return mp.FromComplex128(cmplx.Rect(modulus, cmplx.Phase(y.M)/float64(k))).Ldexp(int(whole))
}

// radical returns a ball that holds, for each point of y, the k-th root next to
// the guess. It is about as accurate as y, or prec bits.
//
// If y/u^k = 1 + t with |t| ≤ 1/2, that root is u·(1 + t)^(1/k). The binomial
// series has coefficients of modulus at most 1/2k after the second, so the root
// is within |u|·|t|²/(2k·(1 − |t|)) ≤ |u|·|t|²/k of u + u·t/k, Newton's step.
func radical(y, guess mp.Complex, k int, prec uint) mp.Complex {
	one, order := mp.FromInt64(1), mp.FromInt64(int64(k))
	for u := guess.Mid(); ; {
		t := y.Quo(u.Pow(k, prec), prec).Sub(one, prec)
		size := t.AbsUpper()
		if mp.MagPow2(-1).Less(size) {
			return u.Widen(mp.MagInf())
		}
		tail := u.AbsUpper().Mul(size).Mul(size).Quo(mp.MagFloat64(float64(k)))
		next := u.Add(u.Mul(t, prec).Quo(order, prec), prec)
		if !next.Rad.Less(tail) || tail.Less(u.AbsUpper().Ldexp(-int64(prec))) {
			return next.Widen(tail)
		}
		u = next.Mid()
	}
}

// rootsOfUnity returns balls around exp(2πij/k) for j from 0 to k − 1, unless ctx ends.
func rootsOfUnity(ctx context.Context, k int, prec uint) []mp.Complex {
	roots, step := make([]mp.Complex, k), mp.RootOfUnity(1, k, prec)
	for j := 0; j < k && ctx.Err() == nil; j++ {
		if 4*j%k == 0 { // exact
			roots[j] = mp.RootOfUnity(j, k, prec)
		} else {
			roots[j] = roots[j-1].Mul(step, prec)
		}
	}
	return roots
}

// Powers returns guesses for the roots of q, from guesses for those of q(x^k). Of the
// points that share a k-th power, it keeps the one in one sector.
func Powers(guesses []claim.Enclosure, k int) (powers []claim.Enclosure) {
	for _, e := range guesses {
		if !e.Ball.Mid().IsZero() && inFirstSector(e.Ball, k) {
			powers = append(powers, claim.Enclosure{Ball: e.Ball.Mid().Pow(k, 64), Count: e.Count})
		}
	}
	return powers
}

// inFirstSector reports whether z is in one fixed sector of angle 2π/k, whose
// edges are where roots are unlikely to be.
func inFirstSector(z mp.Complex, k int) bool {
	turns := cmplx.Phase(dyadic.Mid(z.Round(64)).Approx().M)/(2*math.Pi) + math.Phi/100
	return (turns-math.Floor(turns))*float64(k) < 1
}
