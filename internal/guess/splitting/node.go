package splitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/weyl/weyl/internal/num/ballpoly"
	"github.com/weyl/weyl/internal/num/blockpoly"
	"github.com/weyl/weyl/internal/num/polygon"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
)

// coefficients is a polynomial with an exponent for each coefficient. Only the
// midpoints count.
type coefficients []mp.Complex

func (c coefficients) monic(prec int) coefficients {
	n := len(c) - 1
	m := c.geometric(c[n].Mid().Inv(uint(prec)), mp.FromInt64(1), prec)
	m[n] = mp.FromInt64(1)
	return m
}

// geometric returns factor·c(ratio·x).
func (c coefficients) geometric(factor, ratio mp.Complex, prec int) coefficients {
	z := make(coefficients, len(c))
	for j := range c {
		z[j] = c[j].Mul(factor, uint(prec)).Mid()
		factor = factor.Mul(ratio, uint(prec)).Mid()
	}
	return z
}

// block returns c(radius·x) in block floating point.
func (c coefficients) block(radius mp.Complex, prec int) blockpoly.Poly {
	return blockpoly.FromMidpoints(c.geometric(mp.FromInt64(1), radius, prec+32), prec)
}

// log2 approximates log₂|z| for the midpoint of z.
func log2(z mp.Complex) float64 { return z.Mid().AbsUpper().Log2() }

// exp2 approximates 2^x by a short number.
func exp2(x float64) mp.Complex { return mp.Complex{Re: polygon.Exp2(x).Float()}.Mid() }

// logSum returns log₂(2^a + 2^b).
func logSum(a, b float64) float64 {
	a, b = max(a, b), min(a, b)
	if math.IsInf(b, -1) {
		return a
	}
	return a + math.Log2(1+math.Exp2(b-a))
}

// A node is a factor that is still to be split, in powers of x - center.
//
// An error δ in it is measured as Σ|δ[j]|·reach^j, where reach is the caller's
// unit plus |center|. That bounds the caller's norm of δ in powers of x.
type node struct {
	c         coefficients
	sizes     sizes
	center    mp.Complex
	tolerance float64 // log₂ of the error allowed to each operation
	loss      float64 // bits for each degree that the parent's circle cost
}

func newNode(c coefficients, center mp.Complex, tolerance float64) *node {
	mids, s := make(coefficients, len(c)), make(sizes, len(c))
	for j, z := range c {
		mids[j], s[j] = z.Mid(), log2(z)
	}
	return &node{c: mids, sizes: s, center: center, tolerance: tolerance}
}

func (n *node) degree() int { return len(n.c) - 1 }

func (n *node) isReal() bool {
	return !slices.ContainsFunc(n.c, func(z mp.Complex) bool { return z.Im != nil && z.Im.Sign() != 0 })
}

// reach returns the logarithm of the reach of a node around center.
func (r *run) reach(center mp.Complex) float64 { return logSum(r.unit, log2(center)) }

// precision returns the bits with which n, dilated by 2^radius and in block
// floating point, keeps its tolerance at the reach.
func (n *node) precision(radius, reach float64) int {
	d := float64(n.degree())
	return max(minPrec, int(n.sizes.norm(radius)-n.tolerance+d*max(0, reach-radius)+math.Log2(d+1))+8)
}

// solve stores the roots of the monic n in roots.
func (r *run) solve(n *node, roots []mp.Complex) error {
	all := roots
	n, err := r.collapse(n)
	if err != nil {
		return err
	}
	for centerBits := 20; ; centerBits *= 4 {
		n, roots = r.deflate(n, roots)
		if n.degree() <= 2 {
			r.solveDirectly(n, roots)
			progress.Report(r.ctx, "splitting", int(r.solved.Add(int64(len(all)))), r.degree)
			return nil
		}
		// A short centre is cheap. Only a cluster asks again, and for more bits.
		reach := r.reach(n.center)
		centerBits = min(centerBits, n.precision(reach, reach)+32)
		moved, err := r.recenter(n, centerBits)
		if err != nil {
			return err
		}
		if moved == nil {
			break
		}
		n = moved
	}
	r.solved.Add(int64(len(all) - len(roots)))
	inner, outer, err := r.bisect(n)
	if err != nil {
		return err
	}
	k := inner.degree()
	var errs [2]error
	err = r.both(min(k, outer.degree())*forkBits/4,
		func() { errs[0] = r.solve(inner, roots[:k]) },
		func() { errs[1] = r.solve(outer, roots[k:]) })
	return cmp.Or(errs[0], errs[1], err)
}

// collapse returns the monic n around its centroid if it is a power of x there,
// within the tolerance, and otherwise n. So a multiple root comes out as one.
func (r *run) collapse(n *node) (*node, error) {
	d, reach := n.degree(), r.reach(n.center)
	if d < 2 || n.c[d-1].IsZero() {
		return n, nil
	}
	prec := n.precision(reach, reach) + 32
	centroid := n.centroid(prec)
	// The third coefficient alone rules out nearly every node.
	third := centroid.Mul(centroid, uint(prec)).Mul(mp.FromInt64(int64(d)*int64(d-1)/2), uint(prec))
	if log2(third.Sub(n.c[d-2], uint(prec)))+float64(d-2)*reach > n.tolerance {
		return n, nil
	}
	moved, err := r.move(n, centroid, prec)
	if err != nil || r.negligible(moved) < d {
		return n, err
	}
	return moved, nil
}

// negligible returns how many low coefficients of n are within the tolerance.
func (r *run) negligible(n *node) int {
	reach, sum := r.reach(n.center), math.Inf(-1)
	for m := range n.degree() {
		if sum = logSum(sum, n.sizes[m]+float64(m)*reach); sum > n.tolerance {
			return m
		}
	}
	return n.degree()
}

// deflate drops the negligible coefficients, which puts as many roots at the centre.
func (r *run) deflate(n *node, roots []mp.Complex) (*node, []mp.Complex) {
	m := r.negligible(n)
	for i := range m {
		roots[i] = n.center
	}
	return &node{n.c[m:], n.sizes[m:], n.center, n.tolerance - float64(m)*r.reach(n.center), n.loss}, roots[m:]
}

// solveDirectly solves a node of degree at most 2.
func (r *run) solveDirectly(n *node, roots []mp.Complex) {
	reach := r.reach(n.center)
	prec := uint(n.precision(reach, reach) + 8)
	switch n.degree() {
	case 1:
		roots[0] = n.c[0].Neg()
	case 2:
		half := n.c[1].Neg().Ldexp(-1)
		root := half.Mul(half, prec).Sub(n.c[0], prec).Mid().Sqrt(prec).Mid()
		roots[0], roots[1] = half.Add(root, prec), half.Sub(root, prec)
		// A root much smaller than the other has cancelled: their product gives it.
		if gap := log2(roots[0]) - log2(roots[1]); gap > 1 {
			roots[1] = n.c[0].Quo(roots[0].Mid(), prec)
		} else if gap < -1 {
			roots[0] = n.c[0].Quo(roots[1].Mid(), prec)
		}
	}
	for i := range roots {
		roots[i] = roots[i].Add(n.center, prec).Mid()
	}
}

// centroid returns the mean of the roots of the monic n.
func (n *node) centroid(prec int) mp.Complex {
	d := n.degree()
	return n.c[d-1].Quo(mp.FromInt64(int64(-d)), uint(prec)).Mid()
}

// recenter moves n to the centroid of its roots if that brings them nearer to
// the centre in geometric mean, and otherwise returns nil. Circles around a
// far centre would be badly conditioned.
func (r *run) recenter(n *node, centerBits int) (*node, error) {
	d := float64(n.degree())
	offset := n.centroid(centerBits)
	if log2(offset) < n.sizes[0]/d-2 {
		return nil, nil
	}
	value, prec := n.c[n.degree()], uint(minPrec+2*n.degree())
	for _, c := range slices.Backward(n.c[:n.degree()]) {
		value = value.Mul(offset, prec).Add(c, prec).Mid()
	}
	if log2(value) > n.sizes[0]-d/4 {
		return nil, nil
	}
	moved, err := r.move(n, offset, centerBits)
	if err != nil || moved.sizes[0] > n.sizes[0]-d/8 {
		return nil, err
	}
	return moved, nil
}

// move returns the monic n around its centre plus the leading bits of offset.
func (r *run) move(n *node, offset mp.Complex, offsetBits int) (*node, error) {
	step := blockpoly.FromMidpoints([]mp.Complex{offset}, offsetBits)
	offset = step.At(0)
	reach := r.reach(n.center.Add(offset, minPrec))
	prec := n.precision(float64(step.Top()), reach) + 2*n.degree() + 16
	if err := r.reserve(prec); err != nil {
		return nil, err
	}
	c, err := ballpoly.Shift(r.ctx, n.c, offset, uint(prec))
	if err != nil {
		return nil, err
	}
	moved := newNode(c, n.center.Add(offset, uint(prec+n.precision(reach, reach))).Mid(), n.tolerance)
	moved.loss = n.loss
	return moved, nil
}
