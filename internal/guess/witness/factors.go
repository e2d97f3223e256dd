package witness

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// maxAllRoots is the greatest degree at which a claim about a region is proved by finding all roots.
const maxAllRoots = 1 << 19

// maxForEdge is the greatest degree at which a program is expanded to place roots on the edge.
const maxForEdge = 1 << 11

// OfFactors is the witness of a claim about exact terms or a program.
type OfFactors struct {
	Factors   []factor `json:"factors,omitzero"`
	Symmetric []int    `json:"symmetric,omitempty"`
	Cover     *cover   `json:"cover,omitempty"`
}

type factor struct {
	Multiplicity int                `json:"multiplicity"`
	Terms        []certificate.Term `json:"terms,omitempty"`
	Step         *int               `json:"step,omitempty"`
	Discs        []newtonDisc       `json:"discs,omitempty"`
}

func (s *search) exactCertificate(ctx context.Context, p *poly.Exact) ([]byte, error) {
	return s.cheaperOf(p.Degree(),
		func(effort int) ([]byte, error) { return s.exactCover(ctx, p, effort) },
		func() ([]byte, error) { return s.exactRoots(ctx, p) })
}

func (s *search) programCertificate(ctx context.Context, p *poly.Program) ([]byte, error) {
	covered := func(effort int) ([]byte, error) {
		return s.coverCertificate(ctx, p, certificate.Program(p), stepFactors(p), effort, 0)
	}
	data, err := s.cheaperOf(p.Degree(), covered, func() ([]byte, error) { return s.programRoots(ctx, p) })
	if s.whole && gaveUp(err) { // a huge power of something small
		return covered(fullEffort)
	}
	return data, err
}

// cheaperOf tries the two ways to a witness in the order of their likely cost.
// A cover takes some hundred evaluations for each root in the region.
func (s *search) cheaperOf(degree int, covered func(effort int) ([]byte, error), allRoots func() ([]byte, error)) ([]byte, error) {
	switch {
	case s.whole || degree <= min(256*(len(s.roots)+4), maxAllRoots):
		return allRoots()
	case degree > maxAllRoots:
		return covered(fullEffort)
	}
	if data, err := covered(1); !gaveUp(err) {
		return data, err
	}
	return allRoots()
}

// exactRoots encloses all roots of the square-free factors of p.
func (s *search) exactRoots(ctx context.Context, p *poly.Exact) ([]byte, error) {
	product, err := reduce.Piece{Poly: p, Multiplicity: 1}.Factors(ctx)
	pieces, symmetric := product.Pieces, []int(nil)
	for _, z := range s.points {
		if err == nil {
			linear := poly.FromGaussians([]mp.Gaussian{z.Neg(), mp.GaussianInt64(1, 0)})
			pieces, _, err = splitOff(ctx, pieces, func(*poly.Exact) (*poly.Exact, error) { return linear, nil })
		}
	}
	// The part of a factor that is its own mirror image has all its roots on the edge.
	if edge, ok := s.edge(); ok && err == nil {
		pieces, symmetric, err = splitOff(ctx, pieces, func(f *poly.Exact) (*poly.Exact, error) { return edge.Mirror(ctx, f) })
	}
	if err != nil {
		return nil, err
	}
	factors := termFactors(p, pieces)
	for i, f := range pieces {
		if f.Poly.Degree() == 1 {
			factors[i].Discs = []newtonDisc{s.linearDisc(f.Poly.(*poly.Exact))}
		} else if factors[i].Discs, err = s.newtonDiscs(ctx, f.Poly, s.withCount(f.Multiplicity)); err != nil {
			return nil, err
		}
	}
	if symmetric != nil {
		exact := *s
		exact.roots = s.claimed.Roots
		if data, err := exact.verifiedRoots(ctx, "exact", certificate.Exact(p), OfFactors{Factors: factors, Symmetric: symmetric}); !gaveUp(err) {
			return data, err
		}
	}
	return s.verifiedRoots(ctx, "exact", certificate.Exact(p), OfFactors{Factors: factors})
}

// programRoots encloses all roots of p, and expands it if its steps cannot show them simple and complete.
func (s *search) programRoots(ctx context.Context, p *poly.Program) ([]byte, error) {
	realSeen := p.IsReal() || !slices.ContainsFunc(s.roots, isRealInterval)
	_, onEdge := s.edge()
	onEdge = onEdge && p.Degree() <= maxForEdge
	if degrees := formalDegrees(p); degrees[len(degrees)-1] == float64(p.Degree()) && s.points == nil && realSeen && !onEdge && (!s.whole || len(s.roots) == p.Degree()) {
		discs, err := s.newtonDiscs(ctx, p, s.withCount(1))
		if err == nil {
			whole := factor{Multiplicity: 1, Step: new(len(p.Steps()) - 1), Discs: discs}
			return s.verifiedRoots(ctx, "program", certificate.Program(p), OfFactors{Factors: []factor{whole}})
		}
		if !gaveUp(err) {
			return nil, err
		}
	}
	q, err := p.Expand(ctx)
	if err != nil {
		return nil, err
	}
	return s.exactRoots(ctx, q)
}

// verifiedRoots raises the precisions, should the estimates have fallen short.
func (s *search) verifiedRoots(ctx context.Context, kind string, in certificate.Input, w OfFactors) ([]byte, error) {
	var rejection error
	data, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 1, Max: 8}, func(uint) ([]byte, bool, error) {
		data, err := file(s, kind, in, w).Verified(ctx)
		if rejection = nil; !rejectedFor(err, "newton") {
			return data, true, err
		}
		rejection = err
		for _, f := range w.Factors {
			for i := range f.Discs {
				f.Discs[i].Bits *= 2
			}
		}
		return nil, false, nil
	})
	if rejection != nil && ctx.Err() == nil {
		err = rejection
	}
	return data, notFound(err)
}

func termFactors(p *poly.Exact, pieces []reduce.Piece) []factor {
	factors := make([]factor, len(pieces))
	for i, f := range pieces {
		if factors[i].Multiplicity = f.Multiplicity; f.Poly != p {
			factors[i].Terms = certificate.Terms(f.Poly.(*poly.Exact))
		}
	}
	return factors
}

func isRealInterval(r claim.Root) bool { return r.Real && r.Disc.Radius.Sign() > 0 }

// edge returns the curve on which a root may lie, if the checker can see
// that by symmetry: the imaginary axis or a circle around 0.
func (s *search) edge() (region.Curve, bool) {
	isZero := func(x *big.Rat) bool { return x != nil && x.Sign() == 0 }
	switch zero := new(big.Rat); {
	case s.onlyReal || !slices.ContainsFunc(s.roots, func(r claim.Root) bool { return r.Boundary }):
		return region.Curve{}, false
	case s.shape.IsRound():
		return region.Curve{Re: zero, Im: zero, Radius: s.shape.Radius}, s.shape.Center().IsZero() && s.shape.Radius.Sign() > 0
	default:
		return region.Curve{Re: zero}, s.shape.Im0 == nil && s.shape.Im1 == nil && (isZero(s.shape.Re0) || isZero(s.shape.Re1))
	}
}

// splitOff cuts each piece f into its gcd with other(f) and the rest. It lists the indices of those gcds.
func splitOff(ctx context.Context, pieces []reduce.Piece, other func(f *poly.Exact) (*poly.Exact, error)) (parts []reduce.Piece, common []int, err error) {
	for _, piece := range pieces {
		f := piece.Poly.(*poly.Exact)
		g, err := other(f)
		if err == nil {
			g, err = poly.GCD(ctx, f, g)
		}
		if err != nil {
			return nil, nil, err
		}
		if g.Degree() > 0 {
			common = append(common, len(parts))
		}
		if g.Degree() > 0 && g.Degree() < f.Degree() {
			if f, _, err = f.QuoRem(ctx, g); err != nil {
				return nil, nil, err
			}
			parts, piece.Poly = append(parts, reduce.Piece{Poly: g, Multiplicity: piece.Multiplicity}), f.Primitive()
		}
		parts = append(parts, piece)
	}
	return parts, common, nil
}

// linearDisc returns the exact root of f.
func (s *search) linearDisc(f *poly.Exact) newtonDisc {
	root := f.Coefficient(0).Quo(f.Coefficient(1)).Neg()
	re, im := root.Parts()
	d := newtonDisc{Bits: 64}
	d.Re, d.Im, d.Radius = re.RatString(), im.RatString(), "0"
	for _, i := range s.index.Meeting(root.Ball(s.accuracy)) {
		if s.roots[i].Disc.Contains(root) {
			d.Root = &i
		}
	}
	return d
}

// withCount returns the printed discs of one count, if the claim lists all roots.
func (s *search) withCount(count int) []claim.Root {
	if !s.whole {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(s.roots), func(r claim.Root) bool { return r.Count != count })
}

// formalDegrees returns the degree that each step would have if nothing cancelled.
func formalDegrees(p *poly.Program) []float64 {
	degrees := make([]float64, len(p.Steps()))
	for i, s := range p.Steps() {
		switch s.Op {
		case poly.Variable:
			degrees[i] = 1
		case poly.Mul:
			degrees[i] = degrees[s.A] + degrees[s.B]
		case poly.Add, poly.Sub:
			degrees[i] = max(degrees[s.A], degrees[s.B])
		}
	}
	return degrees
}

// stepFactors writes p as a product of powers of its steps, as far as its last products go.
func stepFactors(p *poly.Program) []factor {
	steps, degrees := p.Steps(), formalDegrees(p)
	splits := func(i int) bool { return degrees[i] > 0 || steps[i].Op == poly.Constant }
	owed := make([]int, len(steps))
	owed[len(steps)-1] = 1
	var factors []factor
	for i, s := range slices.Backward(steps) {
		switch {
		case owed[i] == 0 || degrees[i] == 0:
		case s.Op == poly.Mul && splits(s.A) && splits(s.B):
			owed[s.A] += owed[i]
			owed[s.B] += owed[i]
		default:
			factors = append(factors, factor{Multiplicity: owed[i], Step: &i})
		}
	}
	return factors
}
