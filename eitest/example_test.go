package eitest_test

import (
	"context"
	"fmt"
	"log"

	"github.com/weyl/weyl/eitest"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// The roots near i of a polynomial of degree 1,073,741,823.
func ExampleCount() {
	p, err := poly.Parse("mandelbrot(30)")
	if err != nil {
		log.Fatal(err)
	}
	disc := mp.FromComplex128(1i).Widen(mp.MagFloat64(1e-9))
	fmt.Println(eitest.Count(context.Background(), p, disc, eitest.Options{}))
	// Output: 22 <nil>
}

func ExamplePellet() {
	p := poly.FromInt64s(-6, 11, -6, 1) // (x-1)(x-2)(x-3)
	for _, radius := range []float64{2, 2.5} {
		fmt.Println(eitest.Pellet(context.Background(), p, mp.Complex{Rad: mp.MagFloat64(radius)}, eitest.Options{}))
	}
	// Output:
	// 0 false <nil>
	// 2 true <nil>
}

// The distance from 0 to the nearest root, within a factor of 2.
func ExampleRootRadius() {
	p := poly.FromInt64s(-1, 1_000_000, 0, 1)
	anyRoot := func(ctx context.Context, disc mp.Complex) (eitest.Answer, error) {
		return eitest.Lifting(ctx, p, disc, eitest.Options{})
	}
	low, high, _, err := eitest.RootRadius(context.Background(), anyRoot, mp.Complex{Rad: mp.MagFloat64(1)}, mp.MagPow2(-100))
	fmt.Println(low.Float64() < 1e-6, 1e-6 < high.Float64(), high.Float64() <= 2*low.Float64(), err)
	// Output: true true true <nil>
}

func ExampleRootRadii() {
	p := poly.FromInt64s(-100, 1, -100, 1) // (x² + 1)(x - 100)
	annuli, err := eitest.RootRadii(context.Background(), p, mp.Gaussian{}, 1e-4, eitest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range annuli {
		fmt.Printf("%d at %.3g\n", a.Count, a.High.Float64())
	}
	// Output:
	// 2 at 1
	// 1 at 100
}
