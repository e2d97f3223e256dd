package lean

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A piece is the numbers from Low up to High, as in Descartes.lean. A nil end
// is infinite.
type piece struct {
	Low, High *big.Rat
	// Sign is that of the polynomial just above Low, and Changes counts the
	// changes of sign of its coefficients on the piece.
	Sign, Changes int
}

// projective returns an end as a fraction, whose denominator is 0 at infinity.
func projective(x *big.Rat, side int64) (num, den *big.Int) {
	if x == nil {
		return big.NewInt(side), new(big.Int)
	}
	return x.Num(), x.Denom()
}

// newPiece applies Descartes' rule to Σ aₖ·(a + bt)ᵏ·(c + dt)ⁿ⁻ᵏ, where the ends
// are a/c and b/d, and not both infinite. Up to positive factors, those coefficients
// are the ones of g, from the top down.
func newPiece(f *poly.Exact, low, high *big.Rat) piece {
	from, to, one := mp.Gaussian{Re: low}, mp.Gaussian{Re: high}, mp.GaussianInt64(1, 0)
	var g *poly.Exact
	switch {
	case low == nil:
		g = f.Shift(to).Dilate(one.Neg())
	case high == nil:
		g = f.Shift(from).Reverse()
	default:
		g = f.Shift(from).Dilate(to.Sub(from)).Reverse().Shift(one)
	}
	terms := g.Terms()
	runs := slices.CompactFunc(slices.Clone(terms), func(s, t poly.Term) bool { return s.Re.Sign() == t.Re.Sign() })
	return piece{low, high, terms[len(terms)-1].Re.Sign(), len(runs) - 1}
}

// cut returns few pieces from low to high, on each of which the coefficients of
// the square-free f change sign at most limit times. No cut between them is a
// root. With a limit of 0, f must have no root between low and high.
func cut(ctx context.Context, f *poly.Exact, low, high *big.Rat, limit int) ([]piece, error) {
	cuts, err := likelyCuts(ctx, f)
	if err != nil {
		return nil, err
	}
	cuts = slices.DeleteFunc(cuts, func(x *big.Rat) bool { return !isBetween(low, x, high) })
	pending := append(cuts, high)
	slices.Reverse(pending)

	var pieces []piece
	for len(pending) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := pending[len(pending)-1]
		// Extend the last piece, start a new one, or else bisect.
		if last := len(pieces) - 1; last >= 0 && (pieces[last].Low != nil || next != nil) {
			if p := newPiece(f, pieces[last].Low, next); p.Changes <= limit {
				pieces[last], low, pending = p, next, pending[:len(pending)-1]
				continue
			}
		}
		if p := newPiece(f, low, next); p.Changes <= limit {
			pieces, low, pending = append(pieces, p), next, pending[:len(pending)-1]
		} else {
			pending = append(pending, theorem.NonRoot(f, low, next))
		}
	}
	return pieces, nil
}

// likelyCuts returns ascending numbers that separate the real roots of f, and
// fence in the others. They spare a long bisection where roots are close.
func likelyCuts(ctx context.Context, f *poly.Exact) ([]*big.Rat, error) {
	result, err := isolate.Roots(ctx, f, isolate.Options{Digits: 8})
	if err != nil {
		return nil, err
	}
	cuts := []*big.Rat{theorem.NonRoot(f, nil, nil)}
	var previous *big.Rat
	for _, r := range result.Roots {
		re, im := r.Disc.Re, r.Disc.Im
		switch {
		case r.Real:
			if previous != nil {
				cuts = append(cuts, theorem.NonRoot(f, previous, re.Sub(r.Disc.Radius).Rat()))
			}
			previous = re.Add(r.Disc.Radius).Rat()
		case im.Sign() > 0:
			left, right := re.Sub(im), re.Add(im)
			cuts = append(cuts, theorem.NonRoot(f, left.Sub(im).Rat(), left.Rat()), theorem.NonRoot(f, right.Rat(), right.Add(im).Rat()))
		}
	}
	slices.SortFunc(cuts, (*big.Rat).Cmp)
	return slices.CompactFunc(cuts, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 }), nil
}

func isBetween(low, x, high *big.Rat) bool {
	return (low == nil || low.Cmp(x) < 0) && (high == nil || x.Cmp(high) < 0)
}

// cell returns a closed interval around the one root of f in the piece. It holds
// none of the marks, unless the root is one, and then it is that point.
func (p piece) cell(f *poly.Exact, marks []*big.Rat) theorem.Interval {
	cell := theorem.Interval{Low: p.Low, High: p.High, LowOpen: true, HighOpen: true}
	narrow := func(x *big.Rat, isMark bool) {
		switch theorem.SignAt(f, x) {
		case 0:
			cell = theorem.Interval{Low: x, High: x}
		case p.Sign:
			cell.Low, cell.LowOpen = x, isMark
		default:
			cell.High, cell.HighOpen = x, isMark
		}
	}
	for _, x := range marks {
		if isBetween(cell.Low, x, cell.High) {
			narrow(x, true)
		}
	}
	for cell.LowOpen || cell.HighOpen {
		narrow(theorem.Between(cell.Low, cell.High), false)
	}
	return cell
}
