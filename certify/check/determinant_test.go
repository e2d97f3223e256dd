package check

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// Sparse and repetitive matrices make the basis start anew and the pivots move.
func TestCharacteristicPolynomialAgreesWithElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(23, 24))
	c := newChecker(t.Context(), 0, Options{})
	f := c.fields(1, 1)[0]
	for range 500 {
		n, sparsity := 1+r.IntN(7), 1+r.IntN(6)
		m := band{matrixPolynomial{n, noEntries(2, n), big.NewInt(1 + r.Int64N(3)), true}, n - 1, n - 1}
		for i := range n {
			for j := range int64(n) {
				if r.IntN(sparsity) == 0 {
					m.coefficients[0][i] = append(m.coefficients[0][i], term{j, ballOfInt(edgyInt(r, 1+r.IntN(2)*200), big.NewInt(r.Int64N(2)))})
				}
			}
			m.coefficients[1][i] = polynomial{{int64(i), ballOf(-m.denominator.Int64())}}
		}
		var claimed []uint64
		for j, row := range f.characteristic(f.image(m, 0)) {
			claimed = append(claimed, f.mul(f.mul(row[n], f.pow(f.q-1, uint64(n))), f.pow(m.denominator.Uint64(), uint64(j))))
		}
		if !f.agreesAtPoints(m, claimed) || !f.agreesInFull(m, claimed) {
			t.Fatalf("the two ways differ on %v", m.coefficients[0])
		}
		k := r.IntN(n + 1)
		claimed[k] = (claimed[k] + 1) % f.q
		if f.agreesInFull(m, claimed) {
			t.Fatal("a wrong coefficient passes")
		}
	}
}
