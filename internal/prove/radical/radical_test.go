package radical

import (
	"slices"
	"testing"

	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/mp"
)

// TestLiftHoldsTheRootsOfTheRim puts u^k on the rim of a ball, on the side of 0, where its root moves most.
func TestLiftHoldsTheRootsOfTheRim(t *testing.T) {
	const prec = 2000
	u := mp.FromComplex128(3 + 2i)
	for _, k := range []int{2, 3, 4, 25} {
		for _, bits := range []int{2, 3, 10, 80} {
			y := u.Pow(k, prec)
			ball := y.Add(y.Ldexp(-bits), prec).Widen(y.AbsUpper().Ldexp(int64(-bits)))
			proof, err := Lift(t.Context(), claim.Proof{Enclosures: []claim.Enclosure{{Ball: ball, Count: 1}}}, k)
			if err != nil || proof.Total() != k {
				t.Fatalf("k = %d: %d roots, %v", k, proof.Total(), err)
			}
			for j := range k {
				root := u.Mul(mp.RootOfUnity(j, k, prec), prec)
				if !slices.ContainsFunc(proof.Enclosures, func(e claim.Enclosure) bool { return e.Ball.Contains(root) && !e.Ball.Rad.IsInf() }) {
					t.Errorf("k = %d, %d bits: %v is in no ball", k, bits, root)
				}
			}
		}
	}
}

// A wide ball around 1 has the root that is farthest from Newton's step, at over half the tail.
func TestTheTailIsNearlyTight(t *testing.T) {
	const k, prec = 25, 256
	one, root := mp.FromInt64(1), mp.FromComplex128(125.0/128)
	ball := radical(one.Widen(one.Sub(root.Pow(k, prec), prec).AbsUpper()), one, k, prec)
	if !ball.Contains(root) || ball.Mid().Widen(ball.Rad.Mul(mp.MagFloat64(0.9))).Contains(root) {
		t.Errorf("%v is not near the rim of %v", root, ball)
	}
}
