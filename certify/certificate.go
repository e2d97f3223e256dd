package certify

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/internal/guess/witness"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/solve"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// ErrNoCertificate reports that no witness was found for a claim. That does not make
// the claim false. It is the same value as isolate.ErrNoCertificate.
var ErrNoCertificate = witness.ErrNotFound

// Certificate returns a JSON certificate that holds a claim about p, and has passed the
// independent checker. For a false claim the error wraps [ErrMismatch].
//
// The polynomial must be a [poly.Inexact], a [poly.Program] or a [poly.Expander]. There is no
// certificate if the claim needs a multiple root of a poly.Inexact to be one root, or rests on a root that is on a circle
// and is none of its four outermost points.
func Certificate(ctx context.Context, p poly.Oracle, c Claim, o Options) (data []byte, err error) {
	err = run(ctx, p, c, o, func(ctx context.Context, t *trial) error {
		// The checker sees squares where the match saw discs, and may need them narrower.
		var rejection *check.Rejection
		data, _, err = precisiondoubling.Run(ctx, precisiondoubling.Options{Start: uint(t.digits), Max: uint(8 * t.digits)}, func(digits uint) ([]byte, bool, error) {
			m, err := t.bySolving(ctx, int(digits))
			if err == nil {
				err = m.faults()
			}
			if err != nil {
				return nil, false, err
			}
			data, err := m.certificate(ctx, c.ForChecker())
			if errors.As(err, &rejection) {
				return nil, false, nil
			}
			return data, true, err
		})
		if rejection != nil && errors.Is(err, precisiondoubling.ErrLimit) {
			return fmt.Errorf("%w: %s", ErrNoCertificate, rejection.Detail)
		}
		return err
	})
	return data, err
}

// ForChecker returns a valid claim as a certificate holds it. As check.Options.Claim,
// it makes the checker reject a certificate about other entries.
func (c Claim) ForChecker() *check.Claim {
	written := &check.Claim{Partial: c.Partial, Distinct: c.Distinct || c.Isolating, Isolating: c.Isolating, Entries: make([]check.Entry, len(c.Entries))}
	if shape, _ := region.Exact(c.Region); c.Real || !c.Region.IsPlane() {
		written.Region = certificate.RegionOf(shape, c.Real)
	}
	if c.Tolerance != nil {
		written.Tolerance = disc.Shortest(c.Tolerance)
	}
	for i, e := range c.Entries {
		re, im := e.Center.Parts()
		w := check.Entry{Re: disc.Shortest(re), Im: disc.Shortest(im), Within: *certificate.RegionOf(e.shape(), false), Count: int64(e.Count)}
		for k, open := range e.Open {
			if open {
				w.Open += "lrbt"[k : k+1]
			}
		}
		if e.Real {
			w.Mark = "real"
		} else if e.NotReal {
			w.Mark = "nonreal"
		}
		written.Entries[i] = w
	}
	return written
}

// certificate has the discs of m certified, and adds the claim and its match.
func (m *matching) certificate(ctx context.Context, claimed *check.Claim) ([]byte, error) {
	p, roots := m.trial.p, slices.Clone(m.roots)
	expander, exact := p.(poly.Expander)
	if m.clusters = m.clusters || !exact; m.restsOnCluster() {
		return nil, fmt.Errorf("%w: the checker cannot tell a multiple root of these coefficients from a cluster", ErrNoCertificate)
	}
	edges, err := m.edges(ctx, roots)
	switch {
	case err != nil || len(edges) == 0:
	case exact:
		p, err = expander.Expand(ctx)
	default:
		err = fmt.Errorf("%w: the checker cannot place a root of these coefficients on an edge", ErrNoCertificate)
	}
	if err != nil {
		return nil, err
	}
	match := certificate.Match{Entries: make([]certificate.Matched, len(m.Entries)), Edges: edges}
	for i, e := range m.Entries {
		if match.Entries[i].Roots = m.verdicts[i].Roots; e.isPoint() {
			match.Entries[i].Reach = m.reach(e.Center, roots[m.verdicts[i].Roots[0]].Disc)
		}
	}
	solver := solve.ForWitness{Seed: m.Seed, MaxBits: m.MaxBits}
	data, err := witness.Write(ctx, p, witness.Claim{Roots: roots, Region: m.domain, Real: m.onlyReal}, solver)
	if err != nil {
		return nil, err
	}
	return certificate.WithClaim(ctx, data, claimed, match)
}

// reach returns a radius at which a disc around z holds the square around d.
func (m *matching) reach(z mp.Gaussian, d mp.Disc) string {
	if d.Radius.Sign() == 0 && d.Center().Equal(z) {
		return "0"
	}
	// The distance has the digits of the discs, because another root may be hardly farther.
	ball := nearby.Ball(d)
	far := m.ball(z).Sub(ball.Widen(ball.Rad), m.prec).Abs(m.prec)
	bound := far.Complex().Mid().Gaussian().Re
	return certificate.Dyadic(new(big.Float).SetMode(big.ToPositiveInf).SetPrec(nearby.Precision(far.Complex().Disc()) - 80).SetRat(bound.Add(bound, region.Rat(far.Rad))))
}

// edges returns the witnesses for the roots that lie exactly on edges, and fits their discs to them.
// A binary fraction needs none: its disc shrinks to the point.
func (m *matching) edges(ctx context.Context, roots []Root) (edges []certificate.Edge, err error) {
	for _, i := range slices.Sorted(maps.Keys(m.points)) {
		re, im := m.points[i].Parts()
		if z := m.ball(m.points[i]); z.Rad.IsZero() {
			roots[i].Disc, roots[i].Real = z.Disc(), im.Sign() == 0
		} else {
			edges = append(edges, certificate.Edge{Roots: []int{i}, Re: re.RatString(), Im: im.RatString()})
		}
	}
	places := map[string]int{}
	for _, i := range slices.Sorted(maps.Keys(m.lines)) {
		if _, isPoint := m.points[i]; isPoint {
			continue
		}
		roots[i].Disc.Radius = roots[i].Disc.Radius.Add(roots[i].Disc.Radius)
		for _, line := range slices.SortedFunc(slices.Values(m.lines[i]), func(a, b region.Curve) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) }) {
			k, known := places[fmt.Sprint(line)]
			if !known {
				edge, err := edgeOf(ctx, m.trial.p, line)
				if err != nil {
					return nil, err
				}
				k, places[fmt.Sprint(line)], edges = len(edges), len(edges), append(edges, edge)
			}
			edges[k].Roots = slices.Compact(append(edges[k].Roots, i))
		}
	}
	return edges, nil
}

// edgeOf splits p along a line into a square-free real factor, which has the roots on the line, and the rest.
func edgeOf(ctx context.Context, oracle poly.Oracle, line region.Curve) (edge certificate.Edge, err error) {
	expander, exact := oracle.(poly.Expander)
	if !exact || line.Radius != nil {
		return edge, fmt.Errorf("%w: the checker cannot show that a root lies exactly on a circle", ErrNoCertificate)
	}
	p, err := expander.Expand(ctx)
	if err != nil {
		return edge, err
	}
	offset, step := line.Im, mp.GaussianInt64(1, 0)
	if line.Re != nil {
		offset, step, edge.Re = line.Re, mp.GaussianInt64(0, 1), line.Re.RatString()
	} else {
		edge.Im = line.Im.RatString()
	}
	scale := new(big.Int).Exp(offset.Denom(), big.NewInt(int64(p.Degree())), nil)
	q := poly.FromTerms(p.Terms(), nil).Shift(mp.Gaussian{Re: line.Re, Im: line.Im}).Dilate(step).Scale(mp.Gaussian{Re: new(big.Rat).SetInt(scale)})
	g, err := poly.GCD(ctx, q, q.Conj())
	if err != nil {
		return edge, err
	}
	parts, err := g.Monic().SquareFree(ctx)
	if err != nil {
		return edge, err
	}
	g = poly.FromInt64s(1)
	for _, part := range parts {
		g = g.Mul(part.Poly.Monic().Primitive())
	}
	h, _, err := q.QuoRem(ctx, g)
	if err == nil {
		edge.Factor, edge.Cofactor = certificate.Terms(g), certificate.Terms(h)
	}
	return edge, err
}
