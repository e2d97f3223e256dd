package secular

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/eval/horner"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/weights"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// A cluster is m nodes within about 2^exp of a centre. Compression moves the
// centre by Newton's iteration on the (m−1)-th derivative, which has a simple
// root amid m close roots, until the Taylor coefficients show how far apart
// those are. The nodes then start again from the local Newton polygon.
type cluster struct {
	nodes  []int
	center dyadic.Complex
	exp    int64
	top    float64 // about the logarithm of the m-th Taylor coefficient
	ring   float64 // the logarithm of the product of the nodes' distances from the centre
	taylor []horner.Value
}

// A stage says what a cluster needs next.
type stage int

const (
	stepping   stage = iota // needs another step at this precision
	unresolved              // needs more precision
	finished
)

// maxNewtonPasses steps at one precision show that a group is no cluster.
const maxNewtonPasses = 8

// compress finds clusters and notes new places for their nodes.
func (s *solver) compress(ctx context.Context, frames []*weights.Frame) error {
	open := s.findClusters(ctx, frames)
	if len(open) == 0 {
		return nil
	}
	for _, c := range open {
		for _, i := range c.nodes {
			s.next[i].origin = nil
		}
	}
	open, err := s.screen(ctx, open)
	if err != nil {
		return err
	}
	_, _, err = precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 12, Max: s.Limit()}, func(bits uint) (struct{}, bool, error) {
		working := open
		open = nil
		for pass := 0; pass < maxNewtonPasses && len(working) > 0; pass++ {
			if err := s.expand(ctx, working, int64(bits)); err != nil {
				return struct{}{}, false, err
			}
			working = slices.DeleteFunc(working, func(c *cluster) bool {
				state := s.advance(c, int64(bits))
				if state == unresolved {
					open = append(open, c)
				}
				return state != stepping
			})
		}
		return struct{}{}, len(open) == 0, nil
	})
	return err
}

// screen keeps the clusters whose roots are, in geometric mean, several times
// nearer to the centre than the nodes. That takes one value, and not m.
func (s *solver) screen(ctx context.Context, clusters []*cluster) ([]*cluster, error) {
	queries := make([]horner.Query, len(clusters))
	for i, c := range clusters {
		// A round of creeping gains some 50 bits in this product, and for a large
		// cluster compression costs as much as 30 rounds.
		m := float64(len(c.nodes))
		bits := max(c.ring, m*float64(c.exp-64)) - m*max(2.5, min(m/4, 8, 1500/m))
		queries[i] = horner.Query{Point: c.center, Tolerance: mp.MagPow2(int64(c.top + bits))}
	}
	values, err := s.p.Evaluate(ctx, 0, queries)
	var kept []*cluster
	for i, v := range values {
		if v.Mid.Approx().Lower().Less(queries[i].Tolerance) {
			kept = append(kept, clusters[i])
		}
	}
	return kept, err
}

// expand computes Taylor coefficients that resolve 2^-bits of each cluster's radius.
func (s *solver) expand(ctx context.Context, clusters []*cluster, bits int64) error {
	orders := 0
	for _, c := range clusters {
		c.taylor, orders = make([]horner.Value, len(c.nodes)+1), max(orders, len(c.nodes)+1)
	}
	return parallel.Uneven(ctx, orders, func(int) bool { return len(clusters) > orders }, func(ctx context.Context, k int) error {
		asked := slices.DeleteFunc(slices.Clone(clusters), func(c *cluster) bool { return len(c.nodes) < k })
		queries := make([]horner.Query, len(asked))
		for i, c := range asked {
			tolerance := int64(len(c.nodes)-k) * (c.exp - bits)
			if k == len(c.nodes) {
				tolerance = -bits
			}
			queries[i] = horner.Query{Point: c.center, Tolerance: mp.MagPow2(int64(c.top) + tolerance - 4)}
		}
		values, err := s.p.Evaluate(ctx, k, queries)
		for i, v := range values {
			asked[i].taylor[k] = v
		}
		return err
	})
}

// advance takes one Newton step for a cluster, or restarts its nodes, or gives up.
func (s *solver) advance(c *cluster, bits int64) stage {
	m := len(c.nodes)
	logs := make([]float64, m+1)
	for k, v := range c.taylor {
		logs[k] = v.Mid.Approx().Upper().Add(v.Rad).Log2()
	}
	expected := c.top
	if c.top = logs[m]; c.taylor[m].Mid.IsZero() {
		return finished
	} else if c.top < expected-3 {
		return stepping // the tolerances were too loose
	}
	spread, resolution := math.Inf(-1), c.exp-bits
	for k := range m - 1 {
		spread = max(spread, (logs[k]-logs[m])/float64(m-k))
	}
	count := dyadic.Complex{Re: big.NewInt(int64(m)), Im: new(big.Int)}
	step := c.taylor[m-1].Mid.Quo(c.taylor[m].Mid.Mul(count), resolution-4)
	length := step.Approx().Log2()
	switch {
	case length > float64(c.exp):
		return finished
	case spread > float64(resolution+2) && length < spread-math.Log2(float64(4*m)):
		if spread < float64(c.exp-3) {
			s.restart(c, logs, resolution)
		}
		return finished
	}
	if c.center = c.center.Sub(step); length > float64(c.exp-bits/2) {
		return stepping
	}
	return unresolved
}

// restart puts the nodes of a cluster on the circles of its Newton polygon.
func (s *solver) restart(c *cluster, logs []float64, resolution int64) {
	for k := range logs { // a coefficient that is exactly 0 would leave no circle
		logs[k] = max(logs[k], c.top+float64(int64(len(c.nodes)-k)*(resolution-8)))
	}
	points := Circles(logs, s.Angle()+float64(s.round))
	origin := weights.Zero
	if center := c.center.Trim(points[0].Exp - 12); !center.IsZero() {
		point := center.Point()
		origin = &point
	}
	for k, i := range c.nodes {
		s.next[i] = move{origin, points[k]}
	}
}
