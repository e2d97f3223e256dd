package isolate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/blackbox"
	"github.com/weyl/weyl/internal/region"
	"github.com/weyl/weyl/internal/subdivision"
	"github.com/weyl/weyl/internal/taylor"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// A placedRoot is a root with its side of the boundary of a region.
type placedRoot struct {
	Root
	side region.Side
}

// place finds the side of each root, as sideOf tells it from a part of its disc.
// A disc whose side is unknown is shrunk by up to maxBits bits, and replaced if that helps.
// The roots stay in order, and are all there even with an error.
func place(ctx context.Context, p poly.Oracle, roots []Root, o Options, maxBits uint, sideOf func(whole, part Root) region.Side) ([]placedRoot, error) {
	placed := make([]placedRoot, 0, len(roots))
	var open []int
	for i, r := range roots {
		if placed = append(placed, placedRoot{r, sideOf(r, r)}); placed[i].side == region.Unknown {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return placed, nil
	}
	box, err := blackbox.New(ctx, p, o.MaxBits, new(blackbox.Meter))
	if err != nil {
		return placed, err
	}
	s := sharpener{taylor.NewModeler(box), o, sideOf}
	parts := make([][]placedRoot, len(open))
	err = blackbox.Each(ctx, len(open), func(k int) (err error) {
		if parts[k], err = s.offBoundary(ctx, roots[open[k]], maxBits); blackbox.IsLimit(err) {
			parts[k], err = nil, nil
		}
		return err
	})
	for k, found := range parts {
		if len(found) > 0 {
			placed[open[k]] = found[0]
			placed = append(placed, found[1:]...)
		}
	}
	slices.SortFunc(placed, func(a, b placedRoot) int {
		if c := a.Disc.Re.Cmp(b.Disc.Re); c != 0 {
			return c
		}
		return a.Disc.Im.Cmp(b.Disc.Im)
	})
	return placed, err
}

// A sharpener shrinks the discs that lie across a boundary.
type sharpener struct {
	modeler *taylor.Modeler
	options Options
	sideOf  func(whole, part Root) region.Side
}

// A piece is a ball with the same roots as the disc of whole.
type piece struct {
	subdivision.Root
	whole Root
}

// offBoundary returns discs within that of r, for the same roots, whose sides are known.
func (s sharpener) offBoundary(ctx context.Context, r Root, maxBits uint) ([]placedRoot, error) {
	outer := r.Disc.Ball(region.Precision(r.Disc))
	rounding := mp.Disc{Re: r.Disc.Re, Im: r.Disc.Im}.Ball(region.Precision(r.Disc)).Rad
	whole := outer.Mid().Widen(r.Disc.Radius.Ball(64).AbsLower().SubLower(rounding))
	if whole.Rad.IsZero() {
		return nil, nil
	}
	goal := s.options.goal(false)
	goal.Clusters = true
	current := []piece{{subdivision.Root{Ball: whole, Count: r.Count}, r}}
	placed, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 8, Max: maxBits}, func(bits uint) ([]placedRoot, bool, error) {
		target := func(z mp.Complex) mp.Mag { return whole.Rad.Ldexp(-int64(bits)).Min(goal.Radius(z)) }
		var next []piece
		for _, root := range current {
			finer := []subdivision.Root{root.Root}
			if target(root.Ball).Less(root.Ball.Rad) {
				var err error
				if finer, err = subdivision.Refine(ctx, s.modeler, root.Root, subdivision.Options{Target: target, Clusters: true}); err != nil {
					return nil, false, err
				}
			}
			for _, part := range finer {
				if len(finer) > 1 { // a cluster came apart, and this disc lies in the part's halo
					root.whole = Root{Disc: part.Ball.Widen(part.Ball.Rad).Disc(), Count: part.Count}
				}
				next = append(next, piece{part, root.whole})
			}
		}
		current = next
		var placed []placedRoot
		for _, root := range current {
			// A lone ball is shown no smaller than need be, for the sake of short digits.
			ball := root.Ball
			if roomy := ball.Mid().Widen(target(ball)); len(current) == 1 && !ball.Rad.IsZero() && ball.Rad.Less(roomy.Rad) &&
				whole.Contains(subdivision.Halo(roomy)) {
				ball = roomy
			}
			if r.Real {
				ball.Im = new(big.Float)
			}
			part := Root{Disc: ball.Disc(), Count: root.Count, Real: r.Real}
			placed = append(placed, placedRoot{part, s.sideOf(root.whole, part)})
		}
		return placed, !slices.ContainsFunc(placed, func(r placedRoot) bool { return r.side == region.Unknown }), nil
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return placed, nil
}
