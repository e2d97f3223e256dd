package certify_test

import (
	"context"
	"fmt"

	"github.com/weyl/weyl/certify"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

func ExampleVerify() {
	ctx := context.Background()
	p := poly.FromInt64s(-2, 0, 1)
	result, _ := isolate.Roots(ctx, p, isolate.Options{})
	certificate, _ := isolate.Certify(ctx, p, result, isolate.Options{})

	statement, err := certify.Verify(ctx, certificate, p)
	fmt.Println(len(statement.Roots), err)
	_, err = certify.Verify(ctx, certificate, poly.FromInt64s(-3, 0, 1))
	fmt.Println(err)
	// Output:
	// 2 <nil>
	// certificate rejected (same-input): it is about another polynomial
}
