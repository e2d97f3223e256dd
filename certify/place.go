package certify

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/weyl/weyl/internal/prove/edge"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A chart holds proved discs, and tells on which side of an edge their roots lie.
type chart struct {
	p        poly.Oracle
	roots    []Root
	clusters bool
	balls    []mp.Complex
	index    *nearby.Index
	prec     uint
	// earlier has wider discs, with which algebra can prove that a root is on an edge. Either may be nil.
	earlier *chart
	algebra *edge.Judge

	mu     sync.Mutex
	points map[int]mp.Gaussian    // the roots that are proved to be these points
	lines  map[int][]region.Curve // or to lie on these curves
}

func newChart(p poly.Oracle, roots []Root, clusters bool) *chart {
	c := &chart{p: p, roots: roots, clusters: clusters, prec: 64, points: map[int]mp.Gaussian{}, lines: map[int][]region.Curve{}}
	for i, r := range roots {
		roots[i].Real = r.Real || r.Disc.Radius.Sign() == 0 && r.Disc.Im.Sign() == 0
		c.balls, c.prec = append(c.balls, nearby.Ball(r.Disc)), max(c.prec, nearby.Precision(r.Disc))
	}
	c.index = nearby.New(c.balls)
	return c
}

// isCluster reports whether disc i may hold distinct roots.
func (c *chart) isCluster(i int) bool {
	return c.clusters && c.roots[i].Count > 1 && c.roots[i].Disc.Radius.Sign() > 0
}

// side places the roots of disc i in a region. On an open side they are outside.
func (c *chart) side(ctx context.Context, i int, r Region, open [4]bool) region.Side {
	shape, exact := region.Exact(r)
	if exact && region.KindOf(r) == region.Disc { // balls settle most of these far sooner than fractions
		if _, far := nearby.Distance(c.ball(mp.Gaussian{Re: shape.Re0, Im: shape.Im0}), c.balls[i]); far.Less(mp.RealRat(shape.Radius, 64).AbsLower()) {
			return region.Interior
		}
	}
	side := region.SideOf(r, c.roots[i].Disc, c.roots[i].Real)
	if !exact || side == region.Interior || side == region.Exterior || side == region.Boundary && open == [4]bool{} {
		return side
	}
	sign := c.signs(ctx, i, shape)
	side = region.SideBySigns(r, shape, sign)
	for k, x := range sides(shape) {
		if open[k] {
			if position, known := sign([]region.Curve{{Re: x}, {Im: x}}[k/2]); known && position == 0 {
				return region.Exterior
			}
		}
	}
	return side
}

// realSide is Interior if the roots of disc i are real, and Exterior if none is.
func (c *chart) realSide(ctx context.Context, i int) region.Side {
	return c.side(ctx, i, realLine, [4]bool{})
}

var realLine = region.Rectangle(nil, nil, new(big.Rat), new(big.Rat))

// signs returns the function that tells on which side of a curve of the shape the roots of disc i lie.
func (c *chart) signs(ctx context.Context, i int, s region.Shape) func(region.Curve) (sign int, known bool) {
	root := c.roots[i]
	point := sync.OnceValues(func() (mp.Gaussian, bool) { return c.pin(ctx, i, s) })
	return func(curve region.Curve) (int, bool) {
		if root.Real && curve.Re == nil {
			return -curve.Im.Sign(), true
		}
		if sign := curve.Sign(root.Disc); sign != 0 || root.Disc.Radius.Sign() == 0 {
			return sign, true
		}
		if z, ok := point(); ok {
			return curve.SignAt(z), true
		}
		return 0, c.isOn(ctx, i, curve)
	}
}

// pin finds the one distinct root of disc i among the ends and corners of a shape, and the outermost points of its circles.
func (c *chart) pin(ctx context.Context, i int, s region.Shape) (mp.Gaussian, bool) {
	hole := s
	hole.Radius = s.Hole
	outer, inner := sides(s), sides(hole)
	for _, re := range slices.Compact([]*big.Rat{outer[0], inner[0], s.Re0, s.Re1, inner[1], outer[1]}) {
		for _, im := range slices.Compact([]*big.Rat{outer[2], inner[2], s.Im0, s.Im1, inner[3], outer[3], new(big.Rat)}) {
			z := mp.Gaussian{Re: re, Im: im}
			if re != nil && im != nil && !c.isCluster(i) && c.roots[i].Disc.Contains(z) && isRoot(ctx, c.p, z, c.prec) {
				c.mu.Lock()
				defer c.mu.Unlock()
				c.points[i] = z
				return z, true
			}
		}
	}
	return mp.Gaussian{}, false
}

// isRoot reports true only if p(z) = 0. Unless p has coefficients, the exact value at a point that is
// no root can be vast, so a ball at well beyond the given precision goes first.
func isRoot(ctx context.Context, p poly.Oracle, z mp.Gaussian, prec uint) bool {
	if _, exact := p.(*poly.Exact); !exact {
		prec = 4*prec + 1024
		if values, err := p.Values(ctx, []mp.Complex{z.Ball(prec)}, prec); err != nil || len(values) != 1 || !values[0].P.ContainsZero() {
			return false
		}
	}
	return reduce.HasRoot(ctx, p, z, 1)
}

// isOn reports true only if disc i has one distinct root, which lies on the curve.
//
// That root lies in one of the earlier discs if the later disc does, and the two have the same roots if their counts agree.
func (c *chart) isOn(ctx context.Context, i int, curve region.Curve) bool {
	if c.algebra == nil || c.isCluster(i) {
		return false
	}
	part := c.roots[i]
	on := slices.ContainsFunc(c.earlier.index.Meeting(c.balls[i]), func(k int) bool {
		whole := c.earlier.roots[k]
		return whole.Count == part.Count && region.Round(whole.Disc.Center(), whole.Disc.Radius.Rat()).Locate(part.Disc.Center(), part.Disc.Radius.Rat(), false) == region.Inside &&
			c.algebra.IsOn(ctx, curve, whole, part.Disc)
	})
	if on {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.lines[i] = append(c.lines[i], curve)
	}
	return on
}

// nearest returns the roots that may be nearest to z, comparing the close ones at full precision.
func (c *chart) nearest(z mp.Complex) []int {
	roots := c.index.Nearest(z)
	if len(roots) < 2 {
		return roots
	}
	distances := map[int]mp.Real{}
	for _, i := range roots {
		distances[i] = z.Sub(c.balls[i], c.prec).Abs(c.prec)
	}
	least := distances[slices.MinFunc(roots, func(i, j int) int { return distances[i].Mid.Cmp(distances[j].Mid) })]
	return slices.DeleteFunc(roots, func(i int) bool { return distances[i].Sub(least, c.prec).Sign() > 0 })
}

// ball carries z to a precision beyond that of any disc, and exactly if it is a binary fraction.
func (c *chart) ball(z mp.Gaussian) mp.Complex {
	re, im := z.Parts()
	return z.Ball(max(c.prec, uint(max(re.Num().BitLen(), im.Num().BitLen()))))
}

// cover returns a disc that holds a bounded shape.
func cover(s region.Shape) mp.Complex { return s.Cover(0.75) }

// meet reports whether two enclosures without holes have a common point. At the very distance
// at which they would touch, the nearest points lie on the sides that face each other.
func meet(a, b Entry) bool {
	s, t := a.shape(), b.shape()
	own, other := [...]*big.Rat{s.Re0, s.Re1, s.Im0, s.Im1}, [...]*big.Rat{t.Re0, t.Re1, t.Im0, t.Im1}
	square, open := new(big.Rat), false
	for k, x := range own {
		if gap := new(big.Rat).Sub(other[k^1], x); gap.Sign() != -outward(k) {
			square.Add(square, gap.Mul(gap, gap))
			open = open || a.Open[k] || b.Open[k^1]
		}
	}
	reach := new(big.Rat).Add(s.Radius, t.Radius)
	order := square.Cmp(reach.Mul(reach, reach))
	return order < 0 || order == 0 && !open
}
