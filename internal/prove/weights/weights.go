// Package weights proves all roots of an exact polynomial from its secular form.
//
// For distinct nodes z_j and weights w_i = p(z_i)/(lead·∏(z_i − z_j)), the roots solve
// the secular equation 1 + Σ w_j/(x − z_j) = 0. A guesser places the nodes and may read
// the weights. Whatever it does, the bounds on the weights hold, and once they are small
// they prove a disc around each node.
package weights

import (
	"context"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/eval/kernel"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/mp"
)

const (
	// settledBits: a node rests once its weight is this far below its scale.
	settledBits = 48
	// valueBits is the accuracy of a weight, relative to the room around its node.
	valueBits = 62
	// provedBits is the accuracy at which isolation may stop early.
	provedBits = 57
)

// A Node is the current guess for one root.
type Node struct {
	origin *dyadic.Point
	delta  dyadic.Approx // exactly the point minus the origin
	point  dyadic.Point

	value    dyadic.Approx // of the polynomial, if known
	valueRad mp.Mag
	known    bool

	slope     dyadic.Approx // the leading coefficient times the product of the differences
	slopeErr  float64       // bounds the relative error of a quotient by slope
	gap       mp.Mag        // at most the distance to any other node
	weight    dyadic.Approx
	weightErr mp.Mag
	size      mp.Mag // at least the modulus of the exact weight
	active    bool
}

// Origin returns the exact point from which the node's offset counts.
func (n *Node) Origin() *dyadic.Point { return n.origin }

// Offset returns the node minus its origin.
func (n *Node) Offset() dyadic.Approx { return n.delta }

// Weight approximates the node's weight.
func (n *Node) Weight() dyadic.Approx { return n.weight }

// Slope approximates the leading coefficient times the differences from the other nodes.
func (n *Node) Slope() dyadic.Approx { return n.slope }

// IsActive reports whether doubles can still bring the node nearer to its root.
func (n *Node) IsActive() bool { return n.active }

// Zero is the origin of the nodes outside clusters.
var Zero = &dyadic.Point{Exact: dyadic.Zero()}

// A Form is the secular form of a polynomial that is not 0 at 0. It has a node for each root.
type Form struct {
	p     *horner.Taylor
	lead  dyadic.Approx
	nodes []Node
	round int
	// earlier, unless nil, gives values more cheaply than the coefficients.
	earlier  *interpolant
	limbTime float64
}

// New returns the form of p, whose nodes are yet to be placed.
func New(p *horner.Taylor) *Form {
	d := p.Polynomial().Degree()
	return &Form{p: p, lead: p.Polynomial().Coefficient(d).Approx(), nodes: make([]Node, d), limbTime: kernel.LimbTime()}
}

// Len returns the number of nodes.
func (s *Form) Len() int { return len(s.nodes) }

// Node returns node i, as the last call of Weigh left it.
func (s *Form) Node(i int) *Node { return &s.nodes[i] }

// Place moves node i to about origin + delta. The offset is rounded to one
// limb of the evaluation kernel.
func (s *Form) Place(i int, origin *dyadic.Point, delta dyadic.Approx) {
	n := &s.nodes[i]
	if origin != Zero && delta.Exp > origin.Near.Exp-8 {
		// So far out, the origin gains little and makes the point long.
		if delta = delta.Add(origin.Near); delta.IsZero() {
			delta = dyadic.Scaled(origin.Near.M, origin.Near.Exp-53)
		}
		origin = Zero
	}
	scale := delta.Exp
	if dyadic.Norm(delta.M) > 1-0x1p-40 {
		scale++
	}
	offset := delta.Round(scale - 52)
	if delta = offset.Approx(); origin != n.origin || delta != n.delta {
		n.origin, n.delta, n.point, n.known = origin, delta, origin.Exact.Add(offset).Point(), false
	}
}

// Mirrors reports whether node i is exactly the conjugate of the node before it, and the
// polynomial is real. Their values are then conjugate too, and cost one evaluation.
func (s *Form) Mirrors(i int) bool {
	return i%2 == 1 && s.p.Polynomial().IsReal() && s.nodes[i].origin == Zero && s.nodes[i-1].origin == Zero && s.nodes[i].delta == s.nodes[i-1].delta.Conj()
}

// scale is the length against which a node's weight counts as small.
func (n *Node) scale() mp.Mag {
	if n.origin.Near.IsZero() {
		return mp.MagPow2(n.delta.Exp - 1)
	}
	return mp.MagPow2(n.delta.Exp - 1).Max(n.gap.Min(mp.MagPow2(n.point.Near.Exp - 1)))
}

// Weigh brings every weight up to date, evaluating only where it must.
func (s *Form) Weigh(ctx context.Context) ([]*Frame, error) {
	s.round++
	var frames []*Frame
	for crowded := true; crowded; crowded = s.uncrowd(ctx) {
		frames = s.frames()
		if err := EachFrame(ctx, frames, s.multiply); err != nil {
			return nil, err
		}
	}
	queries, asked := make([]horner.Query, 0, len(s.nodes)), make([]*Node, 0, len(s.nodes))
	var images []int
	for i := range s.nodes {
		n := &s.nodes[i]
		tolerance := n.gap.Min(n.scale()).Ldexp(n.slope.Exp - valueBits)
		switch last := len(asked) - 1; {
		case n.known && !tolerance.Ldexp(3).Less(n.valueRad):
		case s.Mirrors(i) && last >= 0 && asked[last] == &s.nodes[i-1]:
			queries[last].Tolerance, images = queries[last].Tolerance.Min(tolerance), append(images, i)
		default:
			queries, asked = append(queries, horner.Query{Point: n.point.Exact, Tolerance: tolerance}), append(asked, n)
		}
	}
	if err := s.evaluate(ctx, frames, asked, queries); err != nil {
		return nil, err
	}
	for _, i := range images {
		n := &s.nodes[i]
		n.value, n.valueRad, n.known = s.nodes[i-1].value.Conj(), s.nodes[i-1].valueRad, true
	}
	for i := range s.nodes {
		n := &s.nodes[i]
		n.weight = n.value.Quo(n.slope)
		// The slope is off by a factor within 1 ± slopeErr, and slopeErr < 1.
		size := n.weight.Upper()
		n.weightErr = size.Mul(mp.MagFloat64(n.slopeErr)).Add(n.valueRad.Ldexp(1).Quo(n.slope.Lower()))
		n.size = size.Add(n.weightErr)
		n.active = n.scale().Ldexp(-settledBits).Less(n.size)
	}
	return frames, nil
}
