package factor_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"

	"github.com/weyl/weyl/factor"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func ExampleLinear() {
	p, err := poly.Parse("x^3 - 2")
	if err != nil {
		log.Fatal(err)
	}
	result, err := factor.Linear(context.Background(), p, factor.Options{Bits: 24})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range result.Factors {
		fmt.Println(f)
	}
	fmt.Println("residual at most", result.Residual)
	// Output:
	// x + (0.6299605249 + 1.091123636*I)
	// x + (0.6299605249 - 1.091123636*I)
	// x - 1.2599210499
	// residual at most 7.9e-11
}

// An autocorrelation r is the sequence of coefficients of h(x)·reverse(h)(x), for
// many filters h. The one of minimum phase has all its roots in the unit disc,
// so it is a multiple of the inner factor.
func ExampleSplit_minimumPhase() {
	// The filter 2, 3, -11, -6 has this autocorrelation, and is not of minimum phase.
	r := poly.FromInt64s(-12, -40, 39, 170, 39, -40, -12)
	result, err := factor.Split(context.Background(), r, mp.Gaussian{}, big.NewRat(1, 1), factor.Options{Bits: 64})
	if err != nil {
		log.Fatal(err) // factor.ErrOnCircle if the spectrum has a zero
	}
	inner, outer := result.Factors[0], result.Factors[1]

	// The inner factor is monic, and the outer is gain² times its reverse.
	gain := math.Sqrt(outer[0].Re.Float64())
	for delay := range inner {
		fmt.Printf("h[%d] = %.6f\n", delay, gain*inner[inner.Degree()-delay].Re.Float64())
	}
	// Output:
	// h[0] = 12.000000
	// h[1] = 4.000000
	// h[2] = -3.000000
	// h[3] = -1.000000
}

func ExampleAnnulus() {
	p, err := poly.Parse("(4x - 1)(x^2 + x + 2)(x - 10)")
	if err != nil {
		log.Fatal(err)
	}
	result, err := factor.Annulus(context.Background(), p, mp.Gaussian{}, big.NewRat(1, 1), big.NewRat(2, 1), factor.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Factors[1])
	// Output: x^2 + x + 2
}
