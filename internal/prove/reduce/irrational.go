package reduce

import (
	"context"

	"github.com/weyl/weyl/internal/num/written"
	"github.com/weyl/weyl/poly"
)

// Irrational is [Quickly] on each of the factors that an expression with irrational constants
// is written with. It returns no pieces for any other polynomial.
func Irrational(ctx context.Context, p poly.Oracle) (r Product, err error) {
	for _, power := range written.Factors(p) {
		factor, _ := power.Base.(poly.Oracle)
		parts, err := Quickly(ctx, factor)
		if err != nil {
			return Product{}, err
		}
		for _, piece := range parts.Pieces {
			piece.Multiplicity *= power.Exponent
			r.add(piece)
		}
	}
	return r, nil
}
