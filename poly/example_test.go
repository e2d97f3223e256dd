package poly_test

import (
	"context"
	"fmt"
	"log"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func ExampleExact_SquareFree() {
	p := poly.FromInt64s(-2, 0, 1).Mul(poly.FromInt64s(1, 3).Pow(2))
	factors, err := p.SquareFree(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p)
	for _, f := range factors {
		fmt.Printf("(%v)^%d\n", f.Poly, f.Multiplicity)
	}
	// Output:
	// 9*x^4 + 6*x^3 - 17*x^2 - 12*x - 2
	// (x^2 - 2)^1
	// (3*x + 1)^2
}

// The roots 2 and 3 become 4 and 9.
func ExampleExact_Graeffe() {
	fmt.Println(poly.FromInt64s(6, -5, 1).Graeffe())
	// Output: x^2 - 13*x + 36
}

func ExampleNewChebyshev() {
	p, err := poly.NewChebyshev([]mp.Gaussian{3: mp.GaussianInt64(1, 0)}).Expand(context.Background())
	fmt.Println(p, err)
	// Output: 4*x^3 - 3*x <nil>
}

// Any function written in ball arithmetic is an oracle. This one is (x²-1)^5 + x.
func ExampleFromFunc() {
	p := poly.FromFunc(10, true, func(z mp.Complex, prec uint) (mp.Complex, error) {
		return z.Mul(z, prec).Sub(mp.FromInt64(1), prec).Pow(5, prec).Add(z, prec), nil
	})
	values, err := p.Values(context.Background(), []mp.Complex{mp.FromComplex128(1i)}, 64)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(values[0].P)
	// Output: -32 + 1i
}
