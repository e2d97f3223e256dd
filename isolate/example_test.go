package isolate_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

func ExampleRoots() {
	p, err := poly.Parse("(x^2 + 1)*(x^2 - 2)^3")
	if err != nil {
		log.Fatal(err)
	}
	res, err := isolate.Roots(context.Background(), p, isolate.Options{Digits: 25})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range res.Roots {
		fmt.Println(r.Disc, r.Count, r.Real)
	}
	// Output:
	// -1.41421356237309504880168872 ± 7e-26 3 true
	// 0 - 1i ± 4e-26 1 false
	// 0 + 1i ± 4e-26 1 false
	// 1.41421356237309504880168872 ± 7e-26 3 true
}

// A limit leaves an incomplete result whose discs are still proved.
func ExampleRoots_limit() {
	p := poly.FromInt64s(-1, -1, 0, 1) // x³ − x − 1
	res, err := isolate.Roots(context.Background(), p, isolate.Options{Digits: 1000, MaxBits: 500})
	fmt.Println(errors.Is(err, isolate.ErrUndecided), res.Complete, len(res.Roots))
	// Output: true false 3
}

func ExampleRefine() {
	ctx, p := context.Background(), poly.FromInt64s(-1, -1, 0, 1)
	res, err := isolate.Roots(ctx, p, isolate.Options{Digits: 3})
	if err != nil {
		log.Fatal(err)
	}
	fine, err := isolate.Refine(ctx, p, res.Roots[2], isolate.Options{Digits: 40})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Roots[2].Disc)
	fmt.Println(fine.Disc)
	// Output:
	// 1.3247 ± 0.0006
	// 1.3247179572447460259609088544780973407344 ± 6e-41
}
