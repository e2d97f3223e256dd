package eigen

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/eigen/internal/determinant"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/guess/witness"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

// matrixInput is the input of a certificate of kind "matrix".
type matrixInput struct {
	Order       int           `json:"order"`
	Denominator string        `json:"denominator"`
	Matrices    [][]entryText `json:"matrices"`
}

type entryText struct {
	Row    int    `json:"row"`
	Column int    `json:"column"`
	Re     string `json:"re"`
	Im     string `json:"im,omitempty"`
}

// Certify returns a JSON certificate of a complete result that [Values] gave for the problem
// and o. It has passed the independent checker, package certify/check.
//
// A small problem is certified by its exact determinant. A large one is split into blocks, and
// those that are large get a witness without exact algebra. That proves the count of each disc,
// but not that several eigenvalues in one are equal. It gives a disc of radius 0 a small radius, and
// unless the matrix is Hermitian, it may mark as real only the simple eigenvalues of a real one.
func Certify(ctx context.Context, problem Problem, result isolate.Result, o isolate.Options) ([]byte, error) {
	if !result.Complete {
		return nil, errors.New("an incomplete answer has no certificate")
	}
	ctx = parallel.WithJobs(ctx, o.Jobs)
	return guard(problem, func(p *matrix.Polynomial) ([]byte, error) {
		c := &certifier{solver: newSolver(p, Query{Options: o}, 0), printed: result.Roots, allowance: algebraAllowance}
		if slices.ContainsFunc(c.printed, func(r isolate.Root) bool { return r.Count > 1 || r.Boundary || r.Disc.Radius.Sign() == 0 }) {
			c.allowance = exactAllowance
		}
		plan := determinant.NewPlan(p)
		if plan.Err() != nil || plan.Cost+c.rootsCost(p.Size()) > c.allowance {
			return c.byBlocks(ctx, c.ways)
		}
		det, err := regular(plan.Determinant(ctx))
		if err != nil {
			return nil, err
		}
		roots, err := rootsCertificate(ctx, det, result, o)
		if err != nil {
			return nil, err
		}
		return certificate.File[matrixInput, determinantWitness]{
			Version: roots.Version, Kind: "matrix", Input: describe(p), Region: roots.Region, Roots: roots.Roots, Witness: roots.Witness,
		}.Verified(ctx)
	})
}

// A determinant is the witness if it takes at most so many nanoseconds. It is
// allowed more for an answer with eigenvalues that are multiple, exact or on the boundary, of which it proves more.
const algebraAllowance, exactAllowance = 2e7, 2e8

// A determinantWitness is the witness of a claim about roots, and the determinant.
type determinantWitness struct {
	Determinant []certificate.Term `json:"determinant,omitempty"`
	witness.OfFactors
}

func rootsCertificate(ctx context.Context, det *poly.Exact, result isolate.Result, o isolate.Options) (f certificate.File[certificate.Input, determinantWitness], err error) {
	data, err := isolate.Certify(ctx, det, result, o)
	if err == nil {
		err = json.Unmarshal(data, &f)
	}
	f.Witness.Determinant = f.Input.Terms
	return f, err
}

// Verify is [check.Verify], and also confirms that the certificate is about the problem.
func Verify(ctx context.Context, data []byte, problem Problem) (check.Statement, error) {
	return guard(problem, func(p *matrix.Polynomial) (check.Statement, error) {
		input, err := json.Marshal(describe(p))
		if err != nil {
			return check.Statement{}, err
		}
		return check.Verify(ctx, data, check.Options{Input: input, Jobs: parallel.Jobs(ctx)})
	})
}

func describe(p *matrix.Polynomial) matrixInput {
	in, coefficients := matrixInput{Order: p.Order, Denominator: p.Denominator.String()}, p.Coefficients
	if p.Standard {
		coefficients = coefficients[:1]
	}
	for _, entries := range coefficients {
		texts := make([]entryText, len(entries))
		for k, e := range entries {
			if texts[k] = (entryText{Row: e.Row, Column: e.Column, Re: e.Re.String()}); e.Im.Sign() != 0 {
				texts[k].Im = e.Im.String()
			}
		}
		in.Matrices = append(in.Matrices, texts)
	}
	return in
}
