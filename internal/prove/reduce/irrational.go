package reduce

import (
	"context"
	"iter"

	"github.com/weyl/weyl/poly"
)

// Irrational is [Quickly] on each of the factors that an expression with irrational constants
// is written with. It returns no pieces for any other polynomial.
func Irrational(ctx context.Context, p poly.Oracle) (r Product, err error) {
	written, ok := p.(interface {
		WrittenFactors() iter.Seq2[poly.Oracle, int]
	})
	if !ok {
		return r, nil
	}
	for factor, exponent := range written.WrittenFactors() {
		parts, err := Quickly(ctx, factor)
		if err != nil {
			return Product{}, err
		}
		for _, piece := range parts.Pieces {
			piece.Multiplicity *= exponent
			r.add(piece)
		}
	}
	return r, nil
}
