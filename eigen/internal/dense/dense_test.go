package dense

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func randomIntegers(random *rand.Rand, rows, columns int, isReal bool) Matrix {
	a := New(rows, columns, isReal)
	for i := range rows {
		for j := range columns {
			a.Set(i, j, complex(float64(random.IntN(1<<20)-1<<19), float64(random.IntN(1<<20)-1<<19)))
		}
	}
	return a
}

// Every kernel is exact on integers, and writes nothing beside its columns.
func TestProductsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, shape := range [][3]int{{1, 1, 1}, {4, 128, 24}, {5, 129, 25}, {11, 300, 50}} {
		a, b := randomIntegers(random, shape[0], shape[1], true), randomIntegers(random, shape[1], shape[2], true)
		for index, multiply := range kernels {
			guarded := New(shape[0], shape[2]+2, true)
			guarded.Slice(1, shape[2]+1).addProduct(multiply, -1, a, b)
			for i := range shape[0] {
				for j := range shape[2] + 2 {
					var want complex128
					for k := 0; k < shape[1] && j > 0 && j <= shape[2]; k++ {
						want -= a.At(i, k) * b.At(k, j-1)
					}
					if guarded.At(i, j) != want {
						t.Fatalf("kernel %d, shape %v, entry (%d, %d): got %v, want %v", index, shape, i, j, guarded.At(i, j), want)
					}
				}
			}
		}
	}
}

func TestEigenvectorsAndTheirInverseDiagonalize(t *testing.T) {
	const n = 70
	for _, isReal := range []bool{true, false} {
		a := randomIntegers(rand.New(rand.NewPCG(2, 0)), n, n, isReal)
		pairs, err := Eigen(t.Context(), a.Clone())
		if err != nil {
			t.Fatal(err)
		}
		inverse, err := Inverse(t.Context(), pairs.Vectors)
		if err != nil {
			t.Fatal(err)
		}
		d := Product(inverse, Product(a, pairs.Vectors))
		for i, value := range pairs.Values {
			d.Set(i, i, d.At(i, i)-value)
			for j := range n {
				if !(cmplx.Abs(d.At(i, j)) < 1e-3) {
					t.Fatalf("entry (%d, %d) is off by %v", i, j, d.At(i, j))
				}
			}
		}
	}
}

func TestVectorKernelsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for _, n := range []int{0, 1, 31, 32, 33, 100} {
		for index, kernel := range vectorKernels {
			a := randomIntegers(random, 2, n+2, true)
			before, x, y, want := a.Clone(), a.Row(0).Re[1:n+1], a.Row(1).Re[1:n+1], 0.0
			for i := range x {
				want += x[i] * y[i]
			}
			if got := kernel.sum(x, y); got != want {
				t.Errorf("kernel %d, length %d: got the sum %v, want %v", index, n, got, want)
			}
			kernel.add(y, -3, x)
			for j := range n + 2 {
				want := before.At(1, j)
				if j > 0 && j <= n {
					want -= 3 * a.At(0, j)
				}
				if a.At(1, j) != want {
					t.Errorf("kernel %d, length %d: component %d is %v, want %v", index, n, j, a.At(1, j), want)
				}
			}
		}
	}
}

func TestTridiagonalIsCongruent(t *testing.T) {
	const n = 70
	for _, isReal := range []bool{true, false} {
		random := rand.New(rand.NewPCG(4, 0))
		x, y := randomIntegers(random, n, n, isReal), randomIntegers(random, n, 3*n, isReal)
		a, b := Product(x, x.Adjoint()), Product(y, y.Adjoint())
		reduced, err := NewTridiagonal(t.Context(), a.Clone(), b.Clone())
		if err != nil {
			t.Fatal(err)
		}
		w := reduced.Basis
		a, b = Product(w.Adjoint(), Product(a, w)), Product(w.Adjoint(), Product(b, w))
		for i := range n {
			for j := range i + 1 {
				var wantA, wantB float64
				switch i - j {
				case 0:
					wantA, wantB = reduced.Diagonal[i], 1
				case 1:
					wantA = reduced.Beside[j]
				}
				if !(Size(a.At(i, j)-complex(wantA, 0))+Size(b.At(i, j)-complex(wantB, 0)) < 1e-11) {
					t.Fatalf("entry (%d, %d) is %v and %v", i, j, a.At(i, j), b.At(i, j))
				}
			}
		}
	}
}
