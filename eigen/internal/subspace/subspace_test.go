package subspace

import (
	"math/big"
	"testing"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func balls(numbers ...int64) (zs []mp.Complex) {
	for _, n := range numbers {
		zs = append(zs, mp.FromInt64(n))
	}
	return zs
}

func TestDependentVectorsHaveNoBasis(t *testing.T) {
	if widest, _ := Normalize(t.Context(), [][]mp.Complex{balls(1, 3, 7), balls(3, 9, 21)}, 3, 64); !widest.IsInf() {
		t.Errorf("got the radius %v", widest)
	}
}

// The matrix has a Jordan block for 2 in the plane of the first two axes, and the eigenvector (4, 3, 9) for 5.
func TestSpanOfAJordanBlock(t *testing.T) {
	var entries []matrix.Entry
	for k, x := range []int64{2, 1, 1, 0, 2, 1, 0, 0, 5} {
		entries = append(entries, matrix.Entry{Row: k / 3, Column: k % 3, Re: big.NewInt(x), Im: new(big.Int)})
	}
	standard := matrix.Characteristic(matrix.New(3, entries, big.NewInt(1)))
	pencil := *standard
	pencil.Standard = false
	for _, p := range []*matrix.Polynomial{standard, &pencil} {
		projector, err := NewProjector(t.Context(), p, poly.FromInt64s(20, -24, 9, -1).Inexact(), 128)
		if err != nil {
			t.Fatal(err)
		}
		plane, _ := projector.Span(t.Context(), balls(2, 2))
		line, _ := projector.Span(t.Context(), balls(5))
		ofPlane, _ := Normalize(t.Context(), plane, 3, 128)
		ofLine, _ := Normalize(t.Context(), line, 3, 128)
		if !ofPlane.Max(ofLine).Less(mp.MagPow2(-80)) || !plane[0][2].ContainsZero() || !plane[1][2].ContainsZero() {
			t.Errorf("got %v for the block", plane)
		}
		for i, want := range balls(4, 3, 9) {
			if !line[0][i].Mul(mp.FromInt64(9), 128).Overlaps(want) {
				t.Errorf("got %v for the eigenvector", line)
			}
		}
	}
}
