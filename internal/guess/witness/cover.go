package witness

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

const (
	// fullEffort is the greatest multiple of the first precision, order and number of squares that a cover is given.
	fullEffort  = 4
	firstOrder  = 4
	directOrder = 6
	maxOrder    = 1 << 10
	maxDepth    = 1 << 13
)

type cover struct {
	Re     string         `json:"re"`
	Im     string         `json:"im"`
	Half   string         `json:"half"`
	Bits   int            `json:"bits"`
	Order  int            `json:"order"`
	Direct int            `json:"direct,omitempty"`
	Discs  []isolatedDisc `json:"discs"`
	Tree   string         `json:"tree"`
}

func (s *search) exactCover(ctx context.Context, p *poly.Exact, effort int) ([]byte, error) {
	pieces := []reduce.Piece{{Poly: p, Multiplicity: 1}}
	if slices.ContainsFunc(s.roots, func(r claim.Root) bool { return r.Count > 1 }) {
		if factors, err := pieces[0].Factors(ctx); err == nil {
			pieces = factors.Pieces
		} else if !gaveUp(err) {
			return nil, err
		}
	}
	in, factors := certificate.Exact(p), termFactors(p, pieces)
	if len(p.Terms()) >= 256 && !slices.ContainsFunc(pieces, func(f reduce.Piece) bool { return !isDense(f.Poly.(*poly.Exact)) }) {
		if data, err := s.coverCertificate(ctx, p, in, factors, 1, directOrder); !gaveUp(err) {
			return data, err
		}
	}
	return s.coverCertificate(ctx, p, in, factors, effort, 0)
}

// isDense reports whether the checker can evaluate p at fixed width.
func isDense(p *poly.Exact) bool { return p.Degree() < 16*len(p.Terms()) }

// A covering is one attempt at a cover.
type covering struct {
	*search
	p       poly.Oracle
	probe   *check.Probe
	whole   square
	bits    int // for the whole square
	order   int // 0 with direct models
	direct  int // their order, or 0
	reaches *nearby.Index
	reachOf []mp.Complex // each witness disc
}

// A square has an exact centre and the side 2·2^exp.
type square struct {
	centre   dyadic.Complex
	exp      int64
	word     string
	quarters []square
}

// disc returns the disc that the checker puts around q.
func (q *square) disc() mp.Complex { return q.centre.Ball(mp.MagLdexp(23, q.exp-4)) }

// coverCertificate proves the claim by a quadtree, without a look at the roots far from the region.
func (s *search) coverCertificate(ctx context.Context, p poly.Oracle, in certificate.Input, factors []factor, effort, direct int) ([]byte, error) {
	f := file(s, "region", in, OfFactors{Factors: factors, Cover: &cover{Direct: direct}})
	if direct > 0 {
		f.Version = 2
	}
	draft, err := f.Marshal()
	if err != nil {
		return nil, err
	}
	c := covering{search: s, p: p, direct: direct}
	if c.probe, err = check.NewProbe(ctx, draft); err != nil {
		return nil, err
	}
	if c.whole, err = c.wholeSquare(ctx); err != nil {
		return nil, err
	}
	offset := c.whole.disc().AbsUpper().Log2() - float64(c.whole.exp)
	f.Witness.Cover, _, err = precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 1, Max: uint(effort)}, func(scale uint) (*cover, bool, error) {
		c.bits, c.order = int(offset)+int(scale)*(48+bits.Len(uint(p.Degree()))), int(scale)*firstOrder
		squares := int(scale) * (1<<14 + 512*len(s.roots))
		if direct > 0 {
			c.order, squares = 0, min(squares, 2*p.Degree())
		} else if effort == 1 { // finding all roots would cost about as much as this
			squares = min(squares, p.Degree()/4)
		}
		found, err := c.cover(ctx, squares)
		if errors.Is(err, ErrNotFound) && int(scale) < effort {
			return nil, false, nil
		}
		return found, true, err
	})
	if err != nil {
		return nil, err
	}
	data, err := f.Verified(ctx)
	return data, notFound(err)
}

// wholeSquare returns a square around the region and the printed discs or, for an unbounded region, around all roots.
func (c *covering) wholeSquare(ctx context.Context) (square, error) {
	if !c.shape.IsBounded() {
		exp, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 1, Max: maxDepth / 2}, func(exp uint) (int64, bool, error) {
			shown, err := c.probe.Bounds(ctx, region.Rat(mp.MagPow2(int64(exp))), 256)
			return int64(exp), shown, err
		})
		if errors.Is(err, precisiondoubling.ErrLimit) {
			err = fmt.Errorf("%w: the checker sees no bound on the roots, so it needs a bounded region", ErrNotFound)
		}
		return square{centre: dyadic.Zero(), exp: exp}, err
	}
	length, _ := c.shape.Extent()
	centre := c.shape.Center()
	re, im := centre.Parts()
	middle := centre.Ball(c.accuracy + uint(max(re.Num().BitLen(), im.Num().BitLen())+length.Denom().BitLen()))
	half := mp.RealRat(length, 64).AbsUpper().Ldexp(-1)
	for _, b := range c.balls {
		_, far := nearby.Distance(middle, b)
		half = half.Max(far)
	}
	if half.IsZero() { // the region is a point
		half = middle.AbsUpper().Add(mp.MagFloat64(1)).Ldexp(-64)
	}
	_, exp := half.Mul(mp.MagFloat64(1.125)).Frexp()
	return square{centre: dyadic.Mid(onGrid(middle, exp-6)), exp: exp}, nil
}

func (c *covering) cover(ctx context.Context, squares int) (*cover, error) {
	discs, err := c.isolatedDiscs(ctx)
	if err != nil {
		return nil, err
	}
	c.reachOf = c.reachOf[:0]
	for _, d := range discs {
		c.reachOf = append(c.reachOf, d.reach)
	}
	c.reaches = nearby.New(c.reachOf)
	root := square{centre: c.whole.centre, exp: c.whole.exp}
	for level, depth := []*square{&root}, 0; len(level) > 0; depth++ {
		if squares -= len(level); squares < 0 || depth > maxDepth {
			return nil, fmt.Errorf("%w: the region needs too many squares to cover it", ErrNotFound)
		}
		progress.Report(ctx, "writing the certificate", depth, 0)
		if err := parallel.Try(ctx, len(level), 1, func(ctx context.Context, i, _ int) error { return c.decide(ctx, level[i], depth) }); err != nil {
			return nil, err
		}
		var next []*square
		for _, q := range level {
			for k := range q.quarters {
				next = append(next, &q.quarters[k])
			}
		}
		level = next
	}
	whole := certificate.Binary(root.centre.Ball(mp.MagPow2(root.exp)))
	return &cover{whole.Re, whole.Im, whole.Radius, c.bits, c.order, c.direct, discs, strings.Join(root.words(nil), " ")}, nil
}

// decide gives q its word, and its quarters if it must be split.
func (c *covering) decide(ctx context.Context, q *square, depth int) error {
	z := q.disc()
	if c.misses(z) && len(c.index.Meeting(z)) == 0 {
		q.word = "o"
		return nil
	}
	for _, i := range c.reaches.Meeting(z) {
		if _, far := nearby.Distance(z, c.reachOf[i].Mid()); far.Less(c.reachOf[i].Rad.MulLower(mp.MagFloat64(1 - 0x1p-20))) {
			q.word = strconv.Itoa(i)
			return nil
		}
	}
	re, im := z.Gaussian().Parts()
	count, err := c.probe.Count(ctx, re, im, region.Rat(z.Rad), c.bits+depth, c.order)
	if q.word = "e"; count != 0 {
		q.word = "s"
		for k := range int64(4) {
			move := dyadic.Complex{Re: big.NewInt(k%2*2 - 1), Im: big.NewInt(k/2*2 - 1), Exp: q.exp - 1}
			q.quarters = append(q.quarters, square{centre: q.centre.Add(move), exp: q.exp - 1})
		}
	}
	return err
}

// words appends the subtree of q, in preorder.
func (q *square) words(list []string) []string {
	list = append(list, q.word)
	for k := range q.quarters {
		list = q.quarters[k].words(list)
	}
	return list
}
