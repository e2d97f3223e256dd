package multipoint_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/multipoint"
	"github.com/weyl/weyl/poly"
)

func Example() {
	ctx := context.Background()
	e, err := multipoint.New(ctx, poly.FromInt64s(1, 0, 1), multipoint.Options{}) // x² + 1
	if err != nil {
		log.Fatal(err)
	}
	points := []mp.Gaussian{{Re: big.NewRat(1, 3)}, mp.GaussianInt64(0, 1)}
	result, err := e.Evaluate(ctx, points, 10)
	if err != nil {
		log.Fatal(err)
	}
	for _, disc := range result.Values {
		fmt.Println(disc)
	}
	// Output:
	// 1.11111111111 ± 4e-11
	// 0
}

// The frequency response of a moving sum of 10,000 samples, on a grid that is not that of a Fourier transform.
func ExampleEvaluator_Balls() {
	ctx, taps := context.Background(), make([]int64, 10_000)
	for k := range taps {
		taps[k] = 1
	}
	e, err := multipoint.New(ctx, poly.FromInt64s(taps...), multipoint.Options{Method: multipoint.Moroz})
	if err != nil {
		log.Fatal(err)
	}
	points := []mp.Complex{mp.RootOfUnity(1, 30_000, 100), mp.RootOfUnity(1, 10_000, 100)}
	values, err := e.Balls(ctx, points, 64)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range values {
		fmt.Printf("gain at most %.6f\n", v.AbsUpper().Float64())
	}
	// Output:
	// gain at most 8269.933446
	// gain at most 0.000000
}
