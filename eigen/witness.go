package eigen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/eigen/internal/hermitian"
	"github.com/weyl/weyl/eigen/internal/reduce"
	"github.com/weyl/weyl/eigen/internal/similarity"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/guess/witness"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	exactly "github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// A certifier finds a witness for each diagonal block. Nothing here is trusted: the checker has the last word.
type certifier struct {
	*solver
	printed   []isolate.Root
	allowance float64 // for a determinant, in nanoseconds
	frame     witness.Frame
}

// A blockWitness has the rows of a block, and one of three ways to its eigenvalues.
type blockWitness struct {
	Rows       []int              `json:"rows"`
	Inertia    int                `json:"inertia,omitempty"`
	Similarity *similarityWitness `json:"similarity,omitempty"`
	determinantWitness
}

// A way finds the witness of a block, with its rows counted within the block. They may be left out.
type way func(context.Context, *piece) (blockWitness, error)

// byBlocks starts each block with its cheapest way. When the checker rejects one kind of witness, the blocks that have it move on.
func (c *certifier) byBlocks(ctx context.Context, waysFor func(context.Context, *piece) []way) ([]byte, error) {
	if slices.ContainsFunc(c.pieces, func(b *piece) bool { return b.cost > c.allowance }) {
		c.printed = c.withoutPoints()
	}
	ways, found := make([][]way, len(c.pieces)), make([]*blockWitness, len(c.pieces))
	for i, b := range c.pieces {
		ways[i] = waysFor(ctx, b)
	}
	for {
		c.frame = witness.NewFrame(witness.Claim{Roots: c.printed, Region: c.Region, Real: c.Real})
		err := parallel.Uneven(ctx, len(c.pieces), func(i int) bool { return c.pieces[i].Size() > 64 }, func(ctx context.Context, i int) error {
			for ; found[i] == nil; ways[i] = ways[i][1:] {
				if len(ways[i]) == 0 {
					return fmt.Errorf("%w: none for a block of order %d", isolate.ErrNoCertificate, c.pieces[i].Order)
				}
				if w, err := ways[i][0](ctx, c.pieces[i]); err == nil {
					found[i] = &w
				} else if ctx.Err() != nil || !isUnsuited(err) && !errors.Is(err, isolate.ErrUndecided) {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return nil, claim.Undecided(err)
		}
		data, err := c.file(found).Verified(ctx)
		rejection, ok := errors.AsType[*check.Rejection](err)
		if !ok {
			return data, err
		}
		if rejection.Condition == "real" && c.unmark() {
			continue
		}
		byInertia, before := rejection.Condition == "inertia" || rejection.Condition == "definite", slices.Clone(found)
		for i, w := range found {
			if byInertia && w.Inertia > 0 || !byInertia && w.Similarity != nil {
				found[i] = nil
			}
		}
		if slices.Equal(found, before) {
			return nil, claim.Undecided(fmt.Errorf("%w: %s", isolate.ErrNoCertificate, rejection.Detail))
		}
	}
}

// file gives each copy of a block its witness, in the order of the triangular form.
func (c *certifier) file(found []*blockWitness) certificate.File[matrixInput, []blockWitness] {
	byFirstRow := map[int]blockWitness{}
	for i, b := range c.pieces {
		for _, rows := range b.Places {
			w := *found[i]
			w.Rows = slices.Clone(rows)
			for k, row := range found[i].Rows {
				w.Rows[k] = rows[row]
			}
			byFirstRow[rows[0]] = w
		}
	}
	f := certificate.File[matrixInput, []blockWitness]{Version: 2, Kind: "matrix", Input: describe(c.p), Region: c.frame.Region, Roots: c.frame.Roots}
	for _, rows := range reduce.Components(c.p, false) {
		f.Witness = append(f.Witness, byFirstRow[rows[0]])
	}
	return f
}

// ways lists those that may suit a block, the likely cheapest first, and each with rising precisions.
func (c *certifier) ways(ctx context.Context, b *piece) (ways []way) {
	if b.cost <= c.allowance {
		return []way{c.determinantOf}
	}
	if b.Degree() == c.p.Degree() && similarity.Cost(b.Polynomial, c.goal.Bits()) < b.cost {
		ways = []way{c.similarityOf(1, true), c.similarityOf(2, true), c.similarityOf(2, false), c.similarityOf(4, false)}
	}
	ways = append(ways, c.determinantOf)
	if _, err := hermitian.New(ctx, b.Polynomial, c.maxBits); err == nil && c.p.Degree() == 1 {
		if order, err := sparse.Reorder(ctx, b.Order, b.Coefficients...); err == nil {
			n, place := float64(b.Order), len(ways)-1
			words := (float64(b.Coefficients[0].Bits()) + float64(c.digitsFor(b))*math.Log2(10)) / 64
			switch cost := float64(2*len(c.printed)+4) * ((eliminationCost+4*words*words)*order.Work + rowCost*n); {
			case cost < n*n*(productCost*n+componentCost):
				place = 0
			case cost > determinantFactor*b.cost:
				place++
			}
			ways = slices.Insert(ways, place, inertiaOf(order, 1), inertiaOf(order, 8))
		}
	}
	return ways
}

// Writing and checking a determinant takes up to about determinantFactor times the cost of its roots.
const determinantFactor = 32

// These are the costs, in nanoseconds, of a step on short numbers and of a row of the
// checker's elimination, and of a product and of a component in a similarity.
const eliminationCost, rowCost, productCost, componentCost = 250, 2000, 12, 10000

func inertiaOf(order sparse.Order, effort int) way {
	return func(_ context.Context, b *piece) (blockWitness, error) {
		w := blockWitness{Rows: make([]int, b.Order), Inertia: effort * (2*bits.Len(uint(b.Order)) + 24)}
		for row, position := range order.Position {
			w.Rows[position] = row
		}
		return w, nil
	}
}

// withoutPoints returns the printed discs, where those of radius 0 have the radius that a disc around a number
// of their size would, and much less than the distance to another. Only exact algebra shows such a point.
func (c *certifier) withoutPoints() []isolate.Root {
	roots := slices.Clone(c.printed)
	index, balls := indexOf(roots)
	for i, r := range roots {
		if r.Disc.Radius.Sign() == 0 && len(index.Meeting(balls[i])) == 1 { // else the answer is wrong, and no radius is small enough
			radius := c.goal.Radius(mp.FromInt64(1)).Min(cmp.Or(c.goal.Radius(balls[i]), mp.MagInf())).Ldexp(-1)
			for len(index.Meeting(balls[i].Widen(radius.Ldexp(2)))) > 1 {
				radius = radius.Ldexp(-8)
			}
			roots[i].Disc.Radius = powerOfTenBelow(radius)
		}
	}
	return roots
}

// unmark takes away the real marks that only exact algebra may show, and reports whether there were any.
func (c *certifier) unmark() (changed bool) {
	isReal := c.p.IsReal()
	c.printed = slices.Clone(c.printed)
	for i, r := range c.printed {
		if r.Real && (r.Count > 1 || !isReal) {
			c.printed[i].Real, changed = false, true
		}
	}
	return changed
}

func indexOf(roots []isolate.Root) (*nearby.Index, []mp.Complex) {
	balls := make([]mp.Complex, len(roots))
	for i, r := range roots {
		balls[i] = nearby.Ball(r.Disc)
	}
	return nearby.New(balls), balls
}

func powerOfTenBelow(x mp.Mag) mp.Decimal {
	return mp.NewDecimal(big.NewInt(1), int64(math.Floor(x.Log2()/math.Log2(10))))
}

// determinantOf finds all roots of the determinant, to more and more digits, until each is seen to lie in a printed disc or outside the claim.
func (c *certifier) determinantOf(ctx context.Context, b *piece) (blockWitness, error) {
	det, err := b.determinant(ctx)
	if err != nil {
		return blockWitness{}, err
	}
	limits := precisiondoubling.Options{Start: uint(c.goal.Bits()) + 16, Max: min(c.maxBits, 64*c.frame.Accuracy)}
	w, _, err := precisiondoubling.Run(ctx, limits, func(bits uint) (w blockWitness, placed bool, err error) {
		o := isolate.Options{Digits: int(bits) * 3 / 10, MaxBits: c.MaxBits, Seed: c.Seed}
		result, err := isolate.Roots(ctx, det, o)
		places := make([]*int, len(result.Roots))
		for k := 0; k < len(places) && err == nil; k++ {
			d := &result.Roots[k].Disc
			if point, found := c.frame.PointIn(*d); found && exactly.HasRoot(ctx, det, point.Center(), 1) {
				*d = point
			}
			if places[k], placed = c.frame.Place(*d); !placed {
				return w, false, nil
			}
		}
		if err != nil {
			return w, false, err
		}
		f, err := rootsCertificate(ctx, det, result, o)
		for _, factor := range f.Witness.Factors {
			for i, d := range factor.Discs {
				factor.Discs[i].Root = places[*d.Root]
			}
		}
		return blockWitness{determinantWitness: f.Witness}, true, err
	})
	return w, claim.Undecided(err)
}
