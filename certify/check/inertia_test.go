package check

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// H = L·D·L* has the inertia of D, zeros included. The bounds hold even when all is lost to rounding, and are sharp with enough bits.
func TestNegativesBoundTheInertia(t *testing.T) {
	r := rand.New(rand.NewPCG(27, 28))
	c := newChecker(t.Context(), 0, Options{})
	for trial := range 2000 {
		n, spread := 1+r.IntN(6), int64(1)<<r.IntN(6)
		l, d, order := make([][]complex128, n), make([]complex128, n), r.Perm(n)
		var negative, zero int64
		for i := range n {
			for range i {
				l[i] = append(l[i], complex(float64(r.Int64N(2*spread+1)-spread), float64(trial%2*(r.IntN(3)-1))))
			}
			l[i], d[i] = append(l[i], 1), complex(float64(r.IntN(5)-2), 0)
			if real(d[i]) < 0 {
				negative++
			} else if d[i] == 0 {
				zero++
			}
		}
		m := matrixPolynomial{order: n, coefficients: noEntries(2, n)}
		for i := range n {
			for j := range n {
				var sum complex128
				for k := range min(i, j) + 1 {
					sum += l[i][k] * d[k] * complex(real(l[j][k]), -imag(l[j][k]))
				}
				if row := &m.coefficients[0][order[i]]; sum != 0 {
					*row = append(*row, term{int64(order[j]), ballOfInt(big.NewInt(int64(real(sum))), big.NewInt(int64(imag(sum))))})
				}
			}
		}
		for _, bits := range []int{0, 3, 6, 10, 20, 100} {
			least, most := c.negatives(m, big.NewInt(1), new(big.Int), bits, 1), c.negatives(m, big.NewInt(1), new(big.Int), bits, -1)
			if least > negative || most < negative+zero || bits == 100 && (least != negative || most != negative+zero) {
				t.Fatalf("trial %d, %d bits: from %d to %d, for %d negative eigenvalues and %d zeros", trial, bits, least, most, negative, zero)
			}
		}
		if !c.isHermitian(m) {
			t.Fatalf("trial %d: not seen to be Hermitian", trial)
		}
		if row := m.coefficients[0][r.IntN(n)]; len(row) > 0 {
			z := row[r.IntN(len(row))].coefficient
			if z.im.Add(&z.im, big.NewInt(1)); c.isHermitian(m) {
				t.Fatalf("trial %d: Hermitian with a changed entry", trial)
			}
		}
	}
}
