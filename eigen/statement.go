package eigen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
)

// byPieces encloses the eigenvalues of the pieces, and states them together.
func (s *solver) byPieces(ctx context.Context) (result isolate.Result, err error) {
	s.mayUseResolvent = len(s.pieces) == 1 && len(s.pieces[0].Places) == 1 && s.isExact && !s.Vectors && s.Lowest+s.Highest == 0
	err = s.withLedger(ctx, s.pieces, func(l *ledger) (err error) {
		s.mayUseResolvent = false
		result, err = l.state(ctx)
		return err
	})
	result.Stats = statsOf(s.pieces)
	return result, err
}

// isAskedFor reports whether an entry, or its mirror image if that stands for it, may be among the eigenvalues asked for.
func (l *ledger) isAskedFor(e *entry) bool {
	outside := func(z mp.Complex) bool { return region.Locate(l.Region, z, false) == region.Outside }
	return !e.Bystander && (!l.Real || e.Ball.Imag().ContainsZero()) && (!outside(e.Ball) || l.symmetric && !outside(e.Ball.Conj()))
}

// state turns the entries into an answer.
func (l *ledger) state(ctx context.Context) (result isolate.Result, err error) {
	for _, b := range l.pieces {
		result.Degree += b.degree * len(b.Places)
	}
	l.markBeyond()
	mayCluster := l.goal.Digits == 0 || !l.isExact
	open, err := l.identify(ctx, !mayCluster)
	if err == nil {
		err = l.place(ctx)
	}
	if err != nil {
		return result, err
	}
	clusters := len(open) > 0 || !l.isExact
	roots, failure := l.discs(ctx, clusters)
	if errors.Is(failure, claim.ErrCoarse) {
		if err := l.raiseStuck(l.entries); err != nil {
			return result, err
		}
		if !clusters {
			clusters = true
			roots, failure = l.discs(ctx, true)
		}
	}
	if l.AsDetermined && errors.Is(failure, claim.ErrWide) {
		failure = nil
	}
	if len(open) > 0 && !mayCluster || l.isExact && errors.Is(failure, claim.ErrCoarse) {
		failure = errClusters(roots)
	}
	placed, doubtful := l.sides(roots)
	if failure == nil && doubtful {
		return result, errNeedsAlgebra
	}
	statement := claim.Subject{Region: l.Region, OnlyReal: l.Real}.State(placed, false, clusters)
	result.Roots, result.Clusters = statement.Roots, statement.Clusters
	if l.Lowest+l.Highest > 0 && failure == nil {
		result.Roots, result.Region = l.end(result.Roots)
		result.Clusters = result.Clusters && slices.ContainsFunc(result.Roots, func(r isolate.Root) bool { return r.Count > 1 })
	}
	return result, failure
}

// errClusters tells what an answer lacks whose discs would need too much algebra.
func errClusters(roots []isolate.Root) error {
	var widest mp.Decimal
	for _, r := range roots {
		if r.Disc.Radius.Cmp(widest) > 0 {
			widest = r.Disc.Radius
		}
	}
	eps := int(math.Ceil(max(widest.Ball(64).AbsUpper().Log2(), -1000)/math.Log2(10))) + 1
	return fmt.Errorf("%w: some eigenvalues are only proved to lie in a cluster, or near 0, and the algebra to settle that would take minutes. "+
		"With --eps 1e%d such discs are a complete answer, and --method aberth does the algebra", isolate.ErrUndecided, eps)
}

// discs returns the printed form of the entries that may be asked for. Without clusters, those are of distinct eigenvalues.
func (l *ledger) discs(ctx context.Context, clusters bool) (roots []isolate.Root, err error) {
	goal := l.goal
	if goal.RealInput, goal.Clusters = l.symmetric, clusters; !clusters {
		return l.distinctDiscs(ctx, goal)
	}
	// A cluster cannot be refined as one. Its entries are made small first, and smaller if their hull is too wide.
	asked := slices.DeleteFunc(slices.Clone(l.entries), func(e *entry) bool { return !l.isAskedFor(e) })
	for _, bits := range []int64{3, 12, 40} {
		if err := l.narrow(ctx, asked, func(e *entry) mp.Mag { return goal.Radius(e.Ball).Ldexp(-bits) }); err != nil {
			return nil, err
		}
		proof := l.proof()
		for _, e := range l.entries {
			proof.Enclosures = append(proof.Enclosures, e.Enclosure)
		}
		if roots, err = proof.Discs(ctx, goal, l.Region, l.Real); !errors.Is(err, claim.ErrCoarse) {
			break
		}
	}
	return roots, err
}

// proof returns one without enclosures, which knows what the ledger does.
func (l *ledger) proof() (proof claim.Proof) {
	proof.Margin = mp.MagInf()
	for _, b := range l.partial {
		proof.Knows, proof.Margin = l.knows, proof.Margin.Min(b.Margin)
	}
	return proof
}

// distinctDiscs is discs without clusters. A crowd is then not asked for, and stands aside as one ball that does not shrink.
func (l *ledger) distinctDiscs(ctx context.Context, goal claim.Goal) ([]isolate.Root, error) {
	groups, err := l.groups(ctx)
	if err != nil {
		return nil, err
	}
	proof := l.proof()
	var entries []*entry
	for _, group := range groups {
		e := group[0]
		if len(group) > 1 {
			if slices.ContainsFunc(group, l.isAskedFor) {
				return nil, claim.ErrCoarse
			}
			e = hull(group)
		}
		entries, proof.Enclosures = append(entries, e), append(proof.Enclosures, e.Enclosure)
	}
	proof.Refine = func(ctx context.Context, which []int, radius []mp.Mag) ([]mp.Complex, error) {
		var asked []*entry
		radii := make(map[*entry]mp.Mag, len(which))
		for k, i := range which {
			if radii[entries[i]] = radius[k]; entries[i].members != nil {
				asked = append(asked, entries[i])
			}
		}
		err := l.narrow(ctx, asked, func(e *entry) mp.Mag { return radii[e] })
		return claim.Balls(which, func(i int) mp.Complex { return entries[i].Ball }), err
	}
	return proof.Discs(ctx, goal, l.Region, l.Real)
}

// hull returns a bystander without members, which accounts for a group.
func hull(group []*entry) *entry {
	all := &entry{Enclosure: claim.Enclosure{Ball: group[0].Ball, Bystander: true}}
	for _, e := range group {
		_, reach := nearby.Distance(all.Ball.Mid(), e.Ball)
		all.Ball.Rad, all.Count = all.Ball.Rad.Max(reach), all.Count+e.Count
	}
	return all
}

// boundaryBits is the last step by which a ball shrinks to get it off the boundary of the region, or off the real axis.
const boundaryBits = 128

// place finds the side of each entry that it can. It also tries to settle whether they are real, where symmetry will not.
func (l *ledger) place(ctx context.Context) error {
	inDoubt := func(e *entry) bool {
		if e.side == region.Unknown {
			e.side = l.sideOf(e)
		}
		return e.side == region.Unknown || !l.symmetric && e.side != region.Exterior && !e.Real && e.Ball.Imag().ContainsZero()
	}
	for bits := uint(boundaryBits / 4); slices.ContainsFunc(l.entries, inDoubt); bits *= 2 {
		_, open, err := l.sift(ctx, func(group []*entry) bool { return slices.ContainsFunc(group, inDoubt) })
		entries := slices.DeleteFunc(slices.Clone(l.entries), func(e *entry) bool { return !inDoubt(e) })
		if err != nil || bits > boundaryBits {
			return cmp.Or(err, l.raiseStuck(slices.Concat(open...)))
		}
		if err := l.sharpen(ctx, entries, bits); err != nil {
			return err
		}
	}
	return nil
}

// sideOf tells on which side of the boundary the eigenvalues of an entry are, if its ball or its value shows that.
func (l *ledger) sideOf(e *entry) region.Side {
	if l.Region.IsPlane() && !l.Real {
		return region.Interior
	}
	if e.value == nil {
		return claim.SideOf(claim.Root{Disc: e.Ball.Disc(), Real: e.Real}, l.Region, l.Real)
	}
	shape, isRational := region.Exact(l.Region)
	switch {
	case l.Real && !e.Real:
		return region.Exterior
	case !isRational:
		return region.SideOf(l.Region, e.Ball.Disc(), e.Real)
	}
	return region.SideBySigns(l.Region, shape, func(c region.Curve) (int, bool) { return c.SignAt(*e.value), true })
}

// sides places the discs. One that meets the boundary has the side of the entries that it meets, if they agree.
// It reports whether a doubt is left that the whole determinant would settle, at a price worth paying.
func (l *ledger) sides(roots []isolate.Root) (placed []claim.Placed, doubtful bool) {
	index := sync.OnceValue(l.index)
	_, isRational := region.Exact(l.Region)
	for _, r := range roots {
		side := claim.SideOf(r, l.Region, l.Real)
		if side == region.Unknown {
			near := index().Meeting(nearby.Ball(r.Disc))
			if len(near) > 0 && !slices.ContainsFunc(near, func(i int) bool { return l.entries[i].side != l.entries[near[0]].side }) {
				side = l.entries[near[0]].side
			}
		}
		placed = append(placed, claim.Placed{Root: r, Side: side})
		if !l.isExact || side == region.Exterior || l.Lowest+l.Highest > 0 {
			continue
		}
		doubtful = doubtful || side == region.Unknown && isRational && l.exactCost <= patience ||
			mayBeReal(r) && (r.Count == 1 || l.goal.Digits > 0) && l.exactCost <= brief
	}
	return placed, doubtful
}

// mayBeReal reports whether a disc meets the real axis without being marked.
func mayBeReal(r isolate.Root) bool { return !r.Real && claim.MeetsAxis(r.Disc) }
