package eigen

import (
	"context"
	"errors"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

// Algebraic entries are taken for balls. What that leaves open is asked of the determinant,
// as a polynomial with algebraic coefficients.

// algebraicDeterminant returns nil unless the problem is small, and has constants that are all algebraic.
func algebraicDeterminant(ctx context.Context, problem Problem) (poly.Oracle, error) {
	coefficients := problem.matrices()
	if hasConstants, _ := coefficients.inexactness(); !hasConstants {
		return nil, nil
	}
	_, isPolynomial := problem.(Polynomial)
	matrices := make([]*matrix.Matrix, len(coefficients))
	for k, m := range coefficients {
		matrices[k] = m.m
	}
	det, err := matrix.AlgebraicDeterminant(ctx, matrices, !isPolynomial)
	if det != nil && det.Degree() < 0 {
		return nil, ErrSingular
	}
	return det, claim.Undecided(err)
}

// settleValues returns the answer of the determinant in place of one that is not settled, if there is one.
func settleValues(ctx context.Context, problem Problem, o isolate.Options, r isolate.Result, failure error) (isolate.Result, error) {
	if failure == nil && !r.Clusters && r.Total.Low == r.Total.High && !slices.ContainsFunc(r.Roots, mayBeReal) || !mayGoOn(ctx, failure) {
		return r, failure
	}
	det, err := algebraicDeterminant(ctx, problem)
	if errors.Is(err, ErrSingular) {
		return isolate.Result{}, err
	}
	if det != nil {
		if exact, err := isolate.Roots(ctx, det, o); err == nil {
			exact.Stats.Engine = "algebraic determinant, then " + exact.Stats.Engine
			return exact, nil
		}
	}
	return r, failure
}

// settleCount is like settleValues for a count.
func settleCount(ctx context.Context, problem Problem, o isolate.Options, t isolate.Tally, failure error) (isolate.Tally, error) {
	if failure == nil || !mayGoOn(ctx, failure) {
		return t, failure
	}
	if det, _ := algebraicDeterminant(ctx, problem); det != nil {
		if exact, err := isolate.Count(ctx, det, o); err == nil {
			return exact, nil
		}
	}
	return t, failure
}

func mayGoOn(ctx context.Context, failure error) bool {
	return ctx.Err() == nil && (failure == nil || errors.Is(failure, isolate.ErrUndecided))
}
