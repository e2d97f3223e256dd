// Package certify holds what is proved about roots, and ties a certificate to a
// polynomial. Package isolate writes certificates, and package certify/check,
// which shares no code with the rest of the module, checks them.
package certify

import (
	"context"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/internal/certificate"
	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/poly"
)

// Verify is [check.Verify], and also confirms that the certificate is about p:
// that it has the same coefficients or steps, or balls that hold p's coefficients.
func Verify(ctx context.Context, data []byte, p poly.Oracle) (check.Statement, error) {
	input, err := certificate.Given(ctx, p, data)
	if err != nil {
		return check.Statement{}, err
	}
	return check.Verify(ctx, data, check.Options{Input: input, Jobs: parallel.Jobs(ctx)})
}
