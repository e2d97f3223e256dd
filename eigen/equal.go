package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/rank"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/mp"
)

// crowdBits is the last step by which the balls of a crowd shrink, before it is taken for a cluster.
const crowdBits = 64

// identify merges the entries of equal eigenvalues and parts the others, and settles whether an eigenvalue
// is 0, which has no digits otherwise. It returns the groups that are asked for and remain in doubt.
// Unless it is thorough, it only tries for rational eigenvalues.
func (l *ledger) identify(ctx context.Context, thorough bool) ([][]*entry, error) {
	for round, bits := 0, uint(crowdBits/2); ; round++ {
		groups, open, err := l.sift(ctx, func(group []*entry) bool {
			e := group[0]
			return len(group) > 1 || e.value == nil && e.Ball.ContainsZero() && (e.refuted == nil || !e.refuted.IsZero())
		})
		entries := slices.Concat(open...)
		if err != nil || len(open) == 0 || !thorough {
			return open, err
		}
		if round == 0 { // what the answer needs anyway
			if err := l.narrow(ctx, entries, func(e *entry) mp.Mag { return l.goal.Radius(e.Ball) }); err != nil {
				return nil, err
			}
			continue
		}
		if err := l.raiseStuck(entries); err != nil {
			return nil, err
		}
		crowds := slices.DeleteFunc(slices.Clone(open), func(group []*entry) bool { return len(group) == 1 })
		part, budget := l.partOf(piecesOf(slices.Concat(crowds...)), groups), float64(patience)
		if round == 1 {
			budget = brief
		}
		switch tried, proved, err := part.prove(ctx, budget); {
		case err != nil:
			return nil, err
		case proved:
			for _, crowd := range crowds {
				merge(crowd)
			}
			l.sweep()
			continue
		case tried && !slices.ContainsFunc(part.pieces, func(b *piece) bool { return b.stuck }):
			entries = slices.Concat(part.crowds...) // one of them holds distinct eigenvalues, and will part
		case round > 1:
			if err := part.widen(); err != nil || bits > crowdBits {
				return open, err
			}
		}
		if err := l.sharpen(ctx, entries, bits); err != nil {
			return nil, err
		}
		bits *= 2
	}
}

// sift returns the groups, and those of them that are asked for and in doubt, once their rational eigenvalues are merged.
func (l *ledger) sift(ctx context.Context, inDoubt func([]*entry) bool) (groups, open [][]*entry, err error) {
	if groups, err = l.groups(ctx); err != nil {
		return nil, nil, err
	}
	defer l.sweep()
	for k, group := range groups {
		if !inDoubt(group) || !slices.ContainsFunc(group, l.isAskedFor) {
			continue
		}
		switch z, err := l.rationalValue(ctx, group); {
		case err != nil:
			return nil, nil, err
		case z == nil && inDoubt(group):
			open = append(open, group)
		case z != nil:
			e := merge(group)
			groups[k], e.value, e.Real = []*entry{e}, z, z.IsReal()
			if z.IsZero() {
				e.Ball = mp.FromInt64(0)
			}
		}
	}
	return groups, open, nil
}

// rationalValue returns a Gaussian rational that all the eigenvalues of a group are proved to equal, or nil.
//
// Let z lie in a ball of the group. A piece that knows z accounts for its eigenvalues there by members
// of the group. So if z is an eigenvalue of it as often as those members count, they all equal z.
func (l *ledger) rationalValue(ctx context.Context, group []*entry) (*mp.Gaussian, error) {
	z := candidate(group)
	if z == nil || !l.isExact || group[0].refuted != nil && group[0].refuted.Equal(*z) && len(group) == 1 {
		return nil, nil
	}
	members := map[*piece][]int{}
	for _, e := range group {
		if e.value != nil && !e.value.Equal(*z) {
			return nil, nil
		}
		for _, m := range e.members {
			members[m.piece] = append(members[m.piece], m.index)
		}
	}
	for _, b := range piecesOf(slices.DeleteFunc(slices.Clone(group), func(e *entry) bool { return e.value != nil })) {
		if is, known, err := b.allEqual(ctx, members[b], *z); !is {
			if known && len(group) == 1 {
				group[0].refuted = z
			}
			return nil, err
		}
	}
	return z, nil
}

// candidate returns a number in a ball of the group that is too simple to be there by chance, or nil.
func candidate(group []*entry) *mp.Gaussian {
	for _, e := range group {
		if e.value != nil {
			return e.value
		}
	}
	ball := slices.MinFunc(group, func(a, b *entry) int { return a.Ball.Rad.Cmp(b.Ball.Rad) }).Ball
	if ball.ContainsZero() {
		if ball.Contains(mp.FromInt64(0)) {
			return &mp.Gaussian{}
		}
		return nil
	}
	bits := max(0, -ball.Rad.Log2()/2-6) // a denominator is 1, or far below 1/√radius
	z := mp.Gaussian{Re: dyadic.Fraction(ball.Real(), bits), Im: dyadic.Fraction(ball.Imag(), bits)}
	if z.Re == nil || z.Im == nil || !ball.Contains(z.Ball(uint(max(0, ball.AbsUpper().Log2()-ball.Rad.Log2()))+64)) {
		return nil
	}
	return &z
}

// allEqual reports whether z is an eigenvalue of b as often as some enclosures count, where b has no others
// that hold z. For one simple eigenvalue it tells whether a no is known to be true.
//
// The multiplicity of z is at least the nullity of M(z).
func (b *piece) allEqual(ctx context.Context, which []int, z mp.Gaussian) (is, known bool, err error) {
	if b.Knows != nil && !b.Knows(z.Ball(uint(256+2*z.Norm().Num().BitLen()))) {
		return false, false, nil
	}
	if b.level == exactEngine {
		return len(which) == 1 && b.det.HasRoot(ctx, z), true, ctx.Err()
	}
	entries := b.At(z)
	if is, known = rank.HasNullity(ctx, b.Order, entries, len(which), brief/5); !known && z.IsZero() && b.Knows == nil {
		is, known, err = b.allVanish(ctx, which)
	}
	if !known && err == nil {
		is, known = rank.HasNullity(ctx, b.Order, entries, len(which), patience)
	}
	return is, known, cmp.Or(err, ctx.Err())
}

// allVanish refines some enclosures of a piece that has them all, until they are proved to be of 0 or not.
//
// The eigenvalues other than 0 multiply to a Gaussian integer over the leading coefficient of the
// determinant, which is within Hadamard's bound H. So if no other enclosure holds 0, and these are
// smaller than 1 and than 1/H over the product of the others, none of them can be in that product.
func (b *piece) allVanish(ctx context.Context, which []int) (is, known bool, err error) {
	product := matrix.Hadamard(b.Order, b.Coefficients...)
	if b.degree == b.Size() {
		product = matrix.Hadamard(b.Order, b.Coefficients[b.Degree()])
	}
	for i, e := range b.Enclosures {
		if !slices.Contains(which, i) {
			product = product.Mul(e.Ball.AbsUpper())
		}
	}
	least := mp.MagPow2(0).QuoLower(product.Max(mp.MagPow2(0)))
	err = b.Narrow(ctx, which, slices.Repeat([]mp.Mag{least.Ldexp(-2)}, len(which)))
	for _, i := range which {
		if ball := b.Enclosures[i].Ball; !ball.AbsUpper().Less(least) {
			if isUnsuited(err) {
				err = nil
			}
			return false, !ball.ContainsZero(), err
		}
	}
	return true, true, nil
}

// A part is some pieces, and how their eigenvalues fall into the groups of a ledger.
type part struct {
	pieces []*piece
	crowds [][]*entry // the groups of several entries that they have a member in
	counts []int      // of their eigenvalues in each such group
	single []int      // and in each group of one entry that has any
}

func (l *ledger) partOf(pieces []*piece, groups [][]*entry) part {
	p, among := part{pieces: pieces}, map[*piece]bool{}
	for _, b := range pieces {
		among[b] = true
	}
	for _, group := range groups {
		count := 0
		for _, e := range group {
			for _, m := range e.members {
				if among[m.piece] {
					count += m.count()
				}
			}
		}
		if count > 0 && len(group) > 1 {
			p.crowds, p.counts = append(p.crowds, group), append(p.counts, count)
		} else if count > 0 {
			p.single = append(p.single, count)
		}
	}
	return p
}

// krylov returns the claim that would show a part to have no more distinct eigenvalues than groups, and its cost.
//
// Let k be the greatest count of a crowd. In a subspace that k vectors generate, no eigenvalue has a multiplicity
// above k. So it reaches the dimension claimed only if it has some of each single eigenvalue, and all of each crowd.
func (p part) krylov() (rank.Krylov, float64) {
	k := rank.Krylov{Vectors: slices.Max(append(p.counts, 1)), Degree: len(p.counts) + len(p.single)}
	for _, count := range slices.Concat(p.counts, p.single) {
		k.Dimension += min(count, k.Vectors)
	}
	if len(p.pieces) == 0 {
		return k, math.Inf(1)
	}
	for _, b := range p.pieces {
		if !b.Standard || !b.IsHermitian() {
			return k, math.Inf(1)
		}
		for _, e := range b.Coefficients[0] {
			e.Row, e.Column = e.Row+k.Order, e.Column+k.Order
			k.Entries = append(k.Entries, e)
		}
		k.Order += b.Order
	}
	if slices.ContainsFunc(p.pieces, func(b *piece) bool { return b.Knows != nil }) { // as it may be once all are enclosed
		k.Degree, k.Dimension = k.Order/2, k.Order
	}
	return k, k.Cost()
}

func (p part) determinantCost() (cost float64) {
	for _, b := range p.pieces {
		cost += b.determinantCost()
	}
	return cost
}

// prove tries to show that the part has as few distinct eigenvalues as it has groups. Each group has one that no other
// has, so then each has just one. It does nothing if that would pass the budget, or if the part has eigenvalues without an entry.
func (p part) prove(ctx context.Context, budget float64) (tried, proved bool, err error) {
	krylov, cost := p.krylov()
	switch {
	case len(p.pieces) == 0 || min(cost, p.determinantCost()) > budget || slices.ContainsFunc(p.pieces, func(b *piece) bool { return b.Knows != nil }):
		return false, false, nil
	case cost < p.determinantCost():
		return true, krylov.Prove(ctx), ctx.Err()
	}
	product, err := multiply(ctx, p.pieces, func(*piece) int { return 1 })
	if err != nil {
		return true, false, err
	}
	factors, err := product.SquareFree(ctx)
	distinct := 0
	for _, f := range factors {
		distinct += f.Poly.Degree()
	}
	return true, err == nil && distinct == krylov.Degree, err
}

// widen has all the eigenvalues of a part enclosed, if some are not and prove could then be afforded. It then returns errRaised.
func (p part) widen() (err error) {
	if _, cost := p.krylov(); min(cost, p.determinantCost()) > patience {
		return nil
	}
	for _, b := range p.pieces {
		if b.Knows != nil {
			b.raise(wholeOnly)
			err = errRaised
		}
	}
	return err
}
