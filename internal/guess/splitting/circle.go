package splitting

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

const (
	// minPrec is the least working precision.
	minPrec = 64
	// jitter keeps a circle off a root whose modulus is exactly the mean.
	jitter = 0.7 / (1 << 26)
	// offsetBits is the length of a trial centre.
	offsetBits = 12
	// wideGap is a gap between root radii, in bits, that leaves a choice of circles.
	wideGap = 16
)

// A search looks for a splitting circle of one node.
//
// It prefers balanced degrees, which keep the recursion shallow, and real
// centres, which keep real factors real. A circle through the middle of well
// spread roots costs a few bits for each degree. So while the precision is
// below that, noise only means that it must be doubled. Above it, noise means a
// cluster on the circle, and the search becomes thorough: it tries every
// centre and takes any split.
type search struct {
	*run
	node     *node
	moved    map[int]*node // by the number of the offset
	prec     int
	thorough bool
	best     *circle
	starved  bool // a circle was noisy, and the search is not yet thorough
}

// bisect splits the monic n into two factors of positive degree.
func (r *run) bisect(n *node) (inner, outer *node, err error) {
	s := search{run: r, node: n, moved: map[int]*node{}}
	start := (minPrec + int(2.5*n.loss*float64(n.degree())) + 31) &^ 31
	_, _, err = precisiondoubling.Run(r.ctx, precisiondoubling.Options{Start: uint(start), Max: r.maxBits},
		func(prec uint) (none struct{}, ok bool, err error) {
			c, err := s.find(int(prec))
			if c == nil {
				return none, false, err
			}
			f, g, err := r.split(c)
			if f != nil {
				inner, outer = r.children(c, f, g)
			}
			return none, f != nil, err
		})
	return inner, outer, err
}

// children makes nodes of the factors. An error in one is multiplied by the other.
func (r *run) children(c *circle, f, g coefficients) (inner, outer *node) {
	n := c.node
	reach := r.reach(n.center)
	inner, outer = newNode(f, n.center, n.tolerance), newNode(g, n.center, n.tolerance)
	inner.tolerance -= outer.sizes.norm(reach)
	outer.tolerance -= inner.sizes.norm(reach)
	inner.loss = min(float64(c.loss)/float64(n.degree()), 3)
	outer.loss = inner.loss
	return inner, outer
}

// balance returns the lesser degree of the two factors.
func (c *circle) balance() int {
	if c == nil || c.verdict != separated {
		return 0
	}
	return min(c.inside, c.node.degree()-c.inside)
}

func (s *search) done() bool { return s.starved || s.best.balance() >= max(1, s.node.degree()/5) }

// find returns a separated circle, or nil if it needs more than prec bits.
func (s *search) find(prec int) (*circle, error) {
	s.prec, s.thorough = prec, prec >= minPrec+6*s.node.degree()
	s.best, s.starved = nil, false
	if err := s.around(s.node); err != nil {
		return nil, err
	}
	for i, offset := range s.offsets() {
		if s.done() {
			break
		}
		if s.moved[i] == nil {
			moved, err := s.move(s.node, offset, offsetBits)
			if err != nil {
				return nil, err
			}
			s.moved[i] = moved
		}
		if err := s.around(s.moved[i]); err != nil {
			return nil, err
		}
	}
	if s.starved || s.best == nil {
		return nil, nil
	}
	return s.cheapen(s.best)
}

// offsets returns the other centres to try. The last four are Schönhage's: seen
// from one of them, the moduli of the roots differ by a constant factor, so
// there is an annulus of relative width 1/n between them.
func (s *search) offsets() []mp.Complex {
	if s.done() {
		return nil
	}
	near, far := exp2(s.node.sizes.meanRadius()-1), exp2(s.node.sizes.outerRadius()+1)
	if s.node.isReal() && !s.thorough {
		return []mp.Complex{near, near.Neg()}
	}
	return []mp.Complex{near, near.Neg(), near.MulI(), far, far.MulI(), far.Neg(), far.MulI().Neg()}
}

// around tries circles around the centre of n: first at the geometric mean of
// the root radii, then wherever the lifts of the last circle show a gap.
func (s *search) around(n *node) error {
	radius := n.sizes.meanRadius() + jitter
	if math.IsInf(radius, 0) {
		return nil
	}
	var c *circle
	for range 3 {
		var err error
		if c, err = s.consider(n, radius); err != nil || s.done() {
			return err
		}
		v, ok := c.middleGap()
		if !ok {
			break
		}
		radius = v.radius()
	}
	if v, ok := c.widestGap(); ok && s.thorough {
		_, err := s.consider(n, v.radius())
		return err
	}
	return nil
}

// consider tries a circle and keeps it if it is the best so far.
func (s *search) consider(n *node, radius float64) (*circle, error) {
	c, err := s.try(n, radius, s.prec, s.maxLifts())
	if err != nil {
		return nil, err
	}
	if c.balance() > s.best.balance() {
		s.best = c
	}
	s.starved = c.verdict == noisy && !s.thorough
	return c, nil
}

// maxLifts is enough to see past a root at the distance of the jitter.
func (s *search) maxLifts() int { return 32 + bits.Len(uint(s.prec)) }

// radius returns a radius in the gap. It is off centre, where symmetry often puts a root.
func (v vertex) radius() float64 { return v.inner + 0.47*v.gap() }

// middleGap returns a gap that is wide and has about as many roots on each
// side, from the last lift that still sees the middle root.
func (c *circle) middleGap() (vertex, bool) {
	n := c.node.degree()
	score := func(v vertex) float64 { return v.gap() * math.Pow(float64(min(v.count, n-v.count)), 3) }
	for level := len(c.lifts) - 1; level > 0; level-- {
		if v := c.radii(level); len(v) > 0 && v[0].count <= (n+1)/2 && n/2 <= v[len(v)-1].count {
			return bestVertex(v, score)
		}
	}
	return bestVertex(c.node.sizes.vertices(), score)
}

// widestGap returns the widest gap in the last lift that shows any.
func (c *circle) widestGap() (vertex, bool) {
	for level := len(c.lifts) - 1; level > 0; level-- {
		if v := c.radii(level); len(v) > 0 {
			return bestVertex(v, vertex.gap)
		}
	}
	return bestVertex(c.node.sizes.vertices(), vertex.gap)
}

func bestVertex(vertices []vertex, score func(vertex) float64) (best vertex, ok bool) {
	if len(vertices) == 0 {
		return best, false
	}
	return slices.MaxFunc(vertices, func(v, w vertex) int { return cmp.Compare(score(v), score(w)) }), true
}

// cheapen moves a circle in a wide gap towards the reach, where the tolerance
// asks for the fewest bits.
func (s *search) cheapen(c *circle) (*circle, error) {
	for _, v := range c.node.sizes.vertices() {
		if v.count != c.inside || v.gap() < wideGap {
			continue
		}
		radius := min(max(s.reach(c.node.center), v.inner+wideGap/4), v.outer-wideGap/4)
		if other, err := s.try(c.node, radius, s.prec, s.maxLifts()); err != nil || other.balance() == c.balance() {
			return other, err
		}
	}
	return c, nil
}
