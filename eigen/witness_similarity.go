package eigen

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/cockroachdb/apd/v3"
	"github.com/weyl/weyl/eigen/internal/dense"
	"github.com/weyl/weyl/eigen/internal/exact"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/nearby"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
)

// A similarityWitness has approximate eigenvectors as integers, and Scale times an approximate inverse.
type similarityWitness struct {
	Discs   []vectorsDisc `json:"discs"`
	Inverse []vectorText  `json:"inverse"`
	Scale   string        `json:"scale"`
	Bits    int           `json:"bits"`
}

type vectorsDisc struct {
	Root *int `json:"root,omitempty"`
	disc.Of[string]
	Vectors []vectorText `json:"vectors"`
}

type vectorText struct {
	Re string `json:"re"`
	Im string `json:"im,omitempty"`
}

func textOf(length int, component func(i int) (re, im *big.Int)) vectorText {
	var res, ims []byte
	isReal := true
	for i := range length {
		re, im := component(i)
		res, ims, isReal = re.Append(append(res, ' '), 10), im.Append(append(ims, ' '), 10), isReal && im.Sign() == 0
	}
	if isReal {
		return vectorText{Re: string(res[1:])}
	}
	return vectorText{string(res[1:]), string(ims[1:])}
}

// The checker's quick arithmetic has fixedBits, and is of no use for vectors of more than fixedDigits.
const fixedBits, fixedDigits = 128, 33

// similarityOf solves a block anew, with its vectors, to as many digits as the printed discs need and a margin for the effort.
func (c *certifier) similarityOf(effort int, isFixed bool) way {
	return func(ctx context.Context, b *piece) (blockWitness, error) {
		digits := c.digitsFor(b) + 4*effort*effort - 4
		if isFixed && digits > fixedDigits || b.level == exactEngine {
			return blockWitness{}, errUnsuited
		}
		result, err := c.eigenpairs(ctx, b, digits)
		if err != nil {
			return blockWitness{}, err
		}
		w := &similarityWitness{Discs: make([]vectorsDisc, len(result.Roots)), Bits: fixedBits}
		if !isFixed {
			w.Bits = max(fixedBits+1, 4*digits+64)
		}
		index, balls := indexOf(result.Roots)
		err = parallel.Each(ctx, len(w.Discs), func(k int) (err error) {
			w.Discs[k], err = c.widest(result.Roots[k].Disc, func(r mp.Mag) bool { return len(index.Meeting(balls[k].Widen(r))) == 1 })
			for _, v := range result.Vectors[k] {
				w.Discs[k].Vectors = append(w.Discs[k].Vectors, textOf(b.Order, func(i int) (re, im *big.Int) { return scaled(v[i].Re, digits), scaled(v[i].Im, digits) }))
			}
			return err
		})
		if err == nil {
			err = w.invert(ctx, b.Polynomial, result, digits)
		}
		return blockWitness{Similarity: w}, err
	}
}

// eigenpairs solves a block by itself. If some eigenvalues are infinite, or its engine has no vectors, it leaves
// the block to its determinant for good: that is a far cheaper witness than the vectors that come from it.
func (c *certifier) eigenpairs(ctx context.Context, b *piece, digits int) (result Result, err error) {
	s := newSolver(b.Polynomial, Query{Options: isolate.Options{Digits: digits, MaxBits: c.MaxBits, Seed: c.Seed}, Vectors: true}, uint(4*digits+64))
	result.Result, err = s.byPieces(ctx)
	switch own := s.pieces[0]; {
	case errors.Is(err, errNeedsAlgebra), err == nil && (own.vectors == nil || result.Degree < b.Size()):
		b.level, b.det = exactEngine, own.det
		return result, errUnsuited
	case err == nil:
		result.Vectors, err = s.vectors(ctx, result.Roots)
	}
	return result, claim.Undecided(err)
}

// scaled returns about x·10^digits.
func scaled(x mp.Decimal, digits int) *big.Int {
	n, exp := x.Quantize(int64(-digits), apd.RoundHalfEven).Parts()
	return new(big.Int).Mul(n, bigint.Pow10(uint64(max(exp+int64(digits), 0))))
}

// digitsFor estimates the accuracy of vectors whose residuals, summed over the matrix, stay within the least printed radius.
func (c *certifier) digitsFor(b *piece) int {
	need := c.goal.Bits()
	size := float64(b.Coefficients[0].Bits()-b.Coefficients[b.Degree()].Bits()) / float64(b.Degree())
	for _, r := range c.printed {
		z := nearby.Ball(r.Disc)
		need = max(need, max(size, z.AbsUpper().Log2())-z.Rad.Log2())
	}
	return int((need+2*math.Log2(float64(b.Size()))+10)/math.Log2(10)) + 1
}

// widest widens the disc of an eigenvalue as far as it keeps its place, and has room for four times its radius.
func (c *certifier) widest(d mp.Disc, hasRoom func(mp.Mag) bool) (vectorsDisc, error) {
	root, placed := c.frame.Place(d)
	z := nearby.Ball(d)
	radius := z.AbsUpper().Max(mp.MagPow2(-int64(c.goal.Bits()))).Ldexp(-16)
	if root != nil {
		radius = nearby.Ball(c.printed[*root].Disc).Rad
	}
	for least := z.Rad.Max(radius.Ldexp(-1 << 12)); placed && least.Less(radius); radius = radius.Ldexp(-1) {
		d.Radius = mp.FromInt64(0).Widen(radius).Disc().Radius
		if _, ok := c.frame.Place(d); ok && hasRoom(radius.Ldexp(2)) {
			return vectorsDisc{Root: root, Of: disc.Text(d)}, nil
		}
	}
	return vectorsDisc{}, errUnsuited
}

// invert rounds to integers a multiple of the inverse of the checker's Z, which has the stages of Horner's rule for M(μ)·v in its columns.
func (w *similarityWitness) invert(ctx context.Context, p *matrix.Polynomial, result Result, digits int) error {
	size, x := p.Size(), dense.New(p.Order, p.Size(), false)
	var values []complex128
	for k, r := range result.Roots {
		for _, v := range result.Vectors[k] {
			for i, d := range v[:p.Order] {
				x.Set(i, len(values), complex(d.Re.Float64(), d.Im.Float64()))
			}
			values = append(values, complex(r.Disc.Re.Float64(), r.Disc.Im.Float64()))
		}
	}
	z, exp, largest := dense.New(size, size, false), p.Coefficients[p.Degree()].Bits(), 0.0
	for k := p.Degree(); k > 0; k-- {
		a := exact.NewOperator(p.Order, p.Coefficients[k], 1)
		product, err := dense.Multiply(ctx, a.Dense(math.Ldexp(1, int(-a.Exp)-exp), false), x)
		if err != nil {
			return err
		}
		for i := range p.Order {
			for j, mu := range values {
				entry := product.At(i, j)
				if k < p.Degree() {
					entry += mu * z.At(k*p.Order+i, j)
				}
				z.Set((k-1)*p.Order+i, j, entry)
				largest = max(largest, dense.Size(entry))
			}
		}
	}
	y, err := dense.Inverse(ctx, z)
	if err != nil {
		return err
	}
	// Rounding Y then moves a column of the product by less than an eighth.
	_, shift := math.Frexp(8 * float64(size) * float64(size) * max(largest, 1))
	integer := func(part float64) *big.Int {
		n, _ := big.NewFloat(math.Round(math.Ldexp(part, shift))).Int(nil)
		return n
	}
	for i := range size {
		row := y.Row(i)
		if slices.ContainsFunc(slices.Concat(row.Re, row.Im), func(part float64) bool { return !(math.Abs(math.Ldexp(part, shift)) < 0x1p1000) }) {
			return errUnsuited
		}
		w.Inverse = append(w.Inverse, textOf(size, func(j int) (re, im *big.Int) { return integer(row.Re[j]), integer(row.Im[j]) }))
	}
	w.Scale = new(big.Int).Lsh(bigint.Pow10(uint64(digits)), uint(exp+shift)).String()
	return nil
}
