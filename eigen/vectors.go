package eigen

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/weyl/weyl/eigen/internal/determinant"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/rank"
	"github.com/weyl/weyl/eigen/internal/subspace"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// A Vector has a disc around each component of a vector.
//
// A basis of k vectors is the only one of its subspace that has the identity matrix in k of the
// rows. Those are picked by pivoting, and their discs have the radius 0. So the eigenvector of a simple
// eigenvalue has the component 1 where it is largest, or nearly. The other radii are at most
// 10^-Digits, or Eps. For a matrix polynomial of degree d > 1, the vectors of a disc whose Count
// exceeds 1 have d times the length: they belong to the companion pencil, with eigenvectors (v, λv, …).
type Vector []mp.Disc

// A task is to find a basis for those eigenvalues of a piece that lie in one disc.
type task struct {
	piece *piece
	root  int
}

// vectors returns a basis for each disc. An invariant subspace is the sum of those of the
// blocks of a block diagonal form, and each block may still be reducible.
func (s *solver) vectors(ctx context.Context, roots []isolate.Root) ([][]Vector, error) {
	count := 0
	for _, r := range roots {
		count += r.Count
	}
	if err := machine.Afford("the eigenvectors", 400*float64(count)*float64(s.p.Size())); err != nil {
		return nil, err
	}
	pieces := s.split(true)
	if slices.EqualFunc(pieces, s.pieces, func(a, b *piece) bool { return slices.EqualFunc(a.Places, b.Places, slices.Equal) }) {
		pieces = s.pieces
	}
	bases := map[task][]Vector{}
	err := s.withLedger(ctx, pieces, func(l *ledger) error {
		sets, err := l.match(ctx, roots)
		if err != nil {
			return err
		}
		for _, b := range pieces {
			if err := l.findBases(ctx, b, sets[b], roots, bases); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	all, order := make([][]Vector, len(roots)), map[*piece]int{}
	for k, b := range pieces {
		order[b] = k
	}
	for _, t := range slices.SortedFunc(maps.Keys(bases), func(a, b task) int { return order[a.piece] - order[b.piece] }) {
		for _, rows := range t.piece.Places {
			all[t.root] = append(all[t.root], s.embed(bases[t], rows, roots[t.root].Count)...)
		}
	}
	return all, nil
}

// embed puts the vectors of a block into its rows, for a disc of the given count.
func (s *solver) embed(basis []Vector, rows []int, count int) (long []Vector) {
	length := s.p.Size()
	if count == 1 {
		length = s.p.Order
	}
	for _, v := range basis {
		w := make(Vector, length)
		for i, d := range v {
			w[i/len(rows)*s.p.Order+rows[i%len(rows)]] = d
		}
		long = append(long, w)
	}
	return long
}

// A set is the enclosures of a piece whose eigenvalues lie in one disc.
type set struct {
	root    int
	disc    mp.Disc
	entries []*entry
}

func (s set) indices() (which []int) {
	for _, e := range s.entries {
		which = append(which, e.members[0].index)
	}
	return which
}

// match returns the sets of each piece, from a ledger in which nothing is merged.
//
// The eigenvalues in a disc that the ledger knows have entries that meet it. So if the entries
// that meet it count no more than the disc, they are just those.
func (l *ledger) match(ctx context.Context, roots []isolate.Root) (map[*piece][]set, error) {
	for bits := uint(8); ; bits *= 2 {
		index, sets := l.index(), map[*piece][]set{}
		var unclear []*entry
		for k, r := range roots {
			var near []*entry
			ball, count := nearby.Ball(r.Disc), 0
			for _, b := range l.partial {
				if !b.Knows(ball) {
					b.raise(wholeOnly)
					return nil, errRaised
				}
			}
			for _, i := range index.Meeting(ball) {
				e := l.entries[i]
				b := e.members[0].piece
				if len(sets[b]) == 0 || sets[b][len(sets[b])-1].root != k {
					sets[b] = append(sets[b], set{root: k, disc: r.Disc})
				}
				last := &sets[b][len(sets[b])-1]
				last.entries, near, count = append(last.entries, e), append(near, e), count+e.Count
			}
			if count != r.Count {
				unclear = append(unclear, near...)
			}
		}
		if len(unclear) == 0 {
			return sets, nil
		}
		if err := l.raiseStuck(unclear); err != nil {
			return nil, err
		}
		if bits > 16*l.prec && (!l.isExact || slices.ContainsFunc(piecesOf(unclear), func(b *piece) bool { return b.stuck })) {
			return nil, fmt.Errorf("the eigenvectors: %w", claim.ErrCoarse)
		}
		if err := l.sharpen(ctx, unclear, bits); err != nil {
			return nil, err
		}
	}
}

// findBases adds those for the sets of a piece, at rising precisions.
func (l *ledger) findBases(ctx context.Context, b *piece, sets []set, roots []isolate.Root, bases map[task][]Vector) error {
	radius := claim.Goal{Digits: l.goal.Digits, Eps: l.goal.Eps}.Radius(mp.FromInt64(1))
	limits := precisiondoubling.Options{Start: uint(l.goal.Bits()) + 16, Max: l.maxBits}
	if !l.isExact {
		limits.Max = min(l.maxBits, 4*l.prec)
	}
	isReal := b.IsReal()
	if isReal {
		var fill func()
		sets, fill = withoutImages(b, sets, bases)
		defer fill()
	}
	_, _, err := precisiondoubling.Run(ctx, limits, func(bits uint) (struct{}, bool, error) {
		sets = slices.DeleteFunc(sets, func(s set) bool { return bases[task{b, s.root}] != nil })
		spans, err := l.spans(ctx, b, sets, bits)
		if err != nil {
			return struct{}{}, false, err
		}
		found, finished := make([][]Vector, len(sets)), true
		err = parallel.Each(ctx, len(sets), func(k int) error {
			if r := roots[sets[k].root]; r.Count == 1 {
				spans[k][0] = spans[k][0][:b.Order]
			}
			widest, err := subspace.Normalize(ctx, spans[k], len(spans[k][0]), bits+32)
			if !radius.Less(widest) || l.AsDetermined && bits == limits.Max && !widest.IsInf() {
				found[k] = printed(spans[k], radius, isReal && roots[sets[k].root].Real)
			}
			return err
		})
		for k, basis := range found {
			if finished = finished && basis != nil; basis != nil {
				bases[task{b, sets[k].root}] = basis
			}
		}
		return struct{}{}, finished, err
	})
	if !l.isExact && errors.Is(err, precisiondoubling.ErrLimit) {
		return fmt.Errorf("the eigenvectors: %w", claim.ErrCoarse)
	}
	return err
}

// withoutImages leaves out the sets of a real piece whose discs are the mirror images of others. The
// function that it returns gives them the conjugates of the bases that those have by then.
func withoutImages(b *piece, sets []set, bases map[task][]Vector) (rest []set, fill func()) {
	above, images := map[string]int{}, map[int]int{}
	for _, s := range sets {
		if s.disc.Im.Sign() > 0 {
			s.disc.Im = s.disc.Im.Neg()
			above[s.disc.String()] = s.root
		}
	}
	for _, s := range sets {
		if root, found := above[s.disc.String()]; found {
			images[s.root] = root
		} else {
			rest = append(rest, s)
		}
	}
	return rest, func() {
		for image, root := range images {
			var basis []Vector
			for _, v := range bases[task{b, root}] {
				v = slices.Clone(v)
				for i, d := range v {
					v[i].Im = d.Im.Neg()
				}
				basis = append(basis, v)
			}
			bases[task{b, image}] = basis
		}
	}
}

// printed returns discs for a normalized basis. That of a real subspace is real, since it is unique.
func printed(basis [][]mp.Complex, radius mp.Mag, isReal bool) (vectors []Vector) {
	for _, balls := range basis {
		v := make(Vector, len(balls))
		for i, z := range balls {
			if isReal {
				z = z.Real().Complex()
			}
			if !z.Rad.IsZero() {
				z.Rad = z.Rad.Max(radius)
			}
			v[i] = z.Disc()
		}
		vectors = append(vectors, v)
	}
	return vectors
}

// spans returns, for each set, balls around as many vectors of its invariant subspace as it has eigenvalues. They
// come from the engine, or from the kernel at a rational eigenvalue, or else from the determinant.
func (l *ledger) spans(ctx context.Context, b *piece, sets []set, bits uint) (spans [][][]mp.Complex, err error) {
	spans = make([][][]mp.Complex, len(sets))
	if b.vectors != nil && b.Degree() == l.p.Degree() {
		var which [][]int
		for _, s := range sets {
			which = append(which, s.indices())
		}
		if spans, err = b.vectors(ctx, which, bits); isUnsuited(err) && ctx.Err() == nil {
			spans = make([][][]mp.Complex, len(sets))
		} else if err != nil {
			return nil, err
		}
	}
	var projector *subspace.Projector
	for k, s := range sets {
		if spans[k] == nil {
			spans[k] = l.kernel(ctx, b, s)
		}
		if spans[k] != nil {
			continue
		}
		if b.level < exactEngine {
			b.raise(exactEngine)
			return nil, errRaised
		}
		if projector == nil {
			if projector, err = l.projector(ctx, b, bits); err != nil {
				return nil, err
			}
		}
		if err := l.narrow(ctx, s.entries, func(e *entry) mp.Mag { return e.Ball.AbsUpper().Ldexp(-int64(projector.Prec)) }); err != nil {
			return nil, err
		}
		var values []mp.Complex
		for _, e := range s.entries {
			values = append(values, slices.Repeat([]mp.Complex{e.Ball}, e.members[0].count())...)
		}
		if spans[k], err = projector.Span(ctx, values); err != nil {
			return nil, err
		}
	}
	return spans, nil
}

// kernel returns that of a pencil at a rational number in the balls of a set, if it has the full dimension.
// The number lies in the disc, so the kernel lies in the invariant subspace.
func (l *ledger) kernel(ctx context.Context, b *piece, s set) (span [][]mp.Complex) {
	z, count := candidate(s.entries), 0
	for _, e := range s.entries {
		count += e.members[0].count()
	}
	if z == nil || !b.IsExact() || l.p.Degree() > 1 || !s.disc.Contains(*z) {
		return nil
	}
	vectors, _ := rank.Kernel(ctx, b.Order, b.At(*z), brief)
	for k := 0; k < count && len(vectors) == count; k++ {
		span = append(span, slices.Repeat([]mp.Complex{mp.FromInt64(0)}, b.Order))
		for _, e := range vectors[k].Components {
			span[k][e.Row] = mp.FromInt(e.Re, e.Im)
		}
	}
	return span
}

// projector prepares to find invariant subspaces of a piece to about so many bits. Its companion pencil
// is that of the degree of the whole problem.
func (l *ledger) projector(ctx context.Context, b *piece, bits uint) (*subspace.Projector, error) {
	det, err := b.determinant(ctx)
	if err != nil {
		return nil, err
	}
	balls, p := det.Inexact(), *b.Polynomial
	if !b.IsExact() {
		balls = determinant.Blurred(b.Polynomial, det)
	}
	p.Coefficients = append(slices.Clone(p.Coefficients), make([]matrix.Entries, l.p.Degree()-p.Degree())...)
	return subspace.NewProjector(ctx, p.Linearized(), balls, bits+8*uint(p.Size()))
}
