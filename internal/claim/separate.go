package claim

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/mp"
)

// separate shows every entry and marks those that may collide.
//
// Discs whose projections on an axis are disjoint are disjoint. The entries are
// cut apart along the two axes in turn, and a group that neither cuts is a crowd.
func (b *builder) separate(ctx context.Context) error {
	err := parallel.For(ctx, len(b.entries), 1<<12, func(lo, hi int) {
		for _, e := range b.entries[lo:hi] {
			b.show(e)
		}
	})
	if err != nil {
		return err
	}
	c := cutter{spread: b.spread()}
	b.columns, b.crowds = c.cut(b.entries, 0), nil
	var descend func(group []*entry, axis int, uncut bool)
	descend = func(group []*entry, axis int, uncut bool) {
		if len(group) < 2 || ctx.Err() != nil {
			return
		}
		parts := c.cut(group, axis)
		if len(parts) == 1 && uncut {
			b.crowds = append(b.crowds, group)
			return
		}
		for _, part := range parts {
			descend(part, 1-axis, true)
		}
	}
	for _, column := range b.columns {
		descend(column, 1, true)
	}
	for _, crowd := range b.crowds {
		for _, e := range crowd {
			e.collide = true
		}
	}
	return ctx.Err()
}

// A cutter keeps its scratch space from one cut to the next.
type cutter struct {
	spread      mp.Mag
	gaps, reach []mp.Mag
	difference  big.Float
}

func (e *entry) part(axis int) *big.Float {
	if axis == 0 {
		return e.shown.Re
	}
	return e.shown.Im
}

// cut sorts the group along an axis, and returns the runs between the places
// that no disc, widened by the spread, reaches over.
func (c *cutter) cut(group []*entry, axis int) [][]*entry {
	if len(group) == 0 {
		return nil
	}
	slices.SortFunc(group, func(a, b *entry) int {
		if order := cmp.Compare(a.key[axis], b.key[axis]); order != 0 {
			return order
		}
		return a.part(axis).Cmp(b.part(axis))
	})
	// gaps[k] is at most the distance from centre k to the next, and reach[k] at
	// least how far the discs up to k extend past centre k.
	n := len(group)
	c.gaps, c.reach = slices.Grow(c.gaps[:0], n)[:n], slices.Grow(c.reach[:0], n)[:n]
	c.difference.SetPrec(53).SetMode(big.ToZero)
	var reach mp.Mag
	for k, e := range group {
		c.reach[k] = reach.Max(e.shown.Rad.Mul(c.spread))
		if k+1 < n {
			c.gaps[k] = mp.MagLower(c.difference.Sub(group[k+1].part(axis), e.part(axis)))
			reach = c.reach[k].Sub(c.gaps[k])
		}
	}
	var runs [][]*entry
	reach, end := mp.Mag{}, n
	for k := n - 1; k > 0; k-- {
		reach = reach.Max(group[k].shown.Rad.Mul(c.spread))
		if reach.Add(c.reach[k-1]).Less(c.gaps[k-1]) {
			runs, end = append(runs, group[k:end]), k
		}
		reach = reach.Sub(c.gaps[k-1])
	}
	runs = append(runs, group[:end])
	slices.Reverse(runs)
	return runs
}

// merge makes one cluster of each crowd, and reports whether there was any.
func (b *builder) merge() bool {
	for _, crowd := range b.crowds {
		var prec uint
		for _, e := range crowd {
			prec = max(prec, e.Ball.Re.Prec(), e.Ball.Im.Prec(), 64)
		}
		var sum mp.Complex
		for _, e := range crowd {
			sum = sum.Add(e.Ball.Mid(), prec+32)
		}
		center := sum.Quo(mp.FromInt64(int64(len(crowd))), prec+32).Mid()
		union := Enclosure{Ball: center, Real: true, Bystander: true}
		for _, e := range crowd {
			union.Ball.Rad = union.Ball.Rad.Max(e.Ball.Sub(center, 64).AbsUpper())
			union.Bystander = union.Bystander && e.Bystander
			union.Count, union.Real, e.Count = union.Count+e.Count, union.Real && e.Real, 0
		}
		*crowd[0] = entry{Enclosure: union, limit: union.Ball.Rad, stuck: true}
	}
	b.entries = slices.DeleteFunc(b.entries, func(e *entry) bool { return e.Count == 0 })
	return len(b.crowds) > 0
}
