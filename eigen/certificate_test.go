package eigen

import (
	"encoding/json"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/eigen/internal/determinant"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
)

func rejectedFor(err error, condition string) bool {
	rejection, ok := errors.AsType[*check.Rejection](err)
	return ok && rejection.Condition == condition
}

// Each certificate verifies for its own matrices. With an entry changed, it verifies only if the determinant is the same.
func TestCertificatesAreTiedToTheMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	other := integers(t, 2, hadamard)
	for k, problem := range append(shapes(t, random), withSpectrum(t, 1, wholes(2, 2, 2, 0, 0, 5)), Polynomial{other}, withSpectrum(t, 2, []mp.Gaussian{whole(1).Quo(whole(3)), mp.GaussianInt64(2, 1)})) {
		var o isolate.Options
		if k%4 == 1 {
			o.Region = in(t, "disc(1/7, 3.3)")
		}
		result, err := Values(t.Context(), problem, o)
		if errors.Is(err, ErrSingular) {
			continue
		}
		data, err := Certify(t.Context(), problem, result, o)
		if err != nil {
			t.Fatalf("problem %d: %v", k, err)
		}
		if statement, err := Verify(t.Context(), data, problem); err != nil || len(statement.Roots) != len(result.Roots) {
			t.Errorf("problem %d: %v", k, err)
		}
		if _, err := Verify(t.Context(), data, other); !rejectedFor(err, "same-matrix") {
			t.Errorf("problem %d, for another matrix: %v", k, err)
		}

		p := must(problem.at(t.Context(), 0))
		before := must(determinant.NewPlan(p).Determinant(t.Context()))
		if len(p.Coefficients[0]) == 0 {
			continue
		}
		// The first prime of the checker alone would not see this change.
		e := &p.Coefficients[0][random.IntN(len(p.Coefficients[0]))]
		saved, part := *e, []**big.Int{&e.Re, &e.Im}[k%2]
		*part = new(big.Int).Add(*part, big.NewInt([]int64{1000, 1<<62 - 171}[k/2%2]))
		var forged certificate.File[matrixInput, determinantWitness]
		if err := json.Unmarshal(data, &forged); err != nil {
			t.Fatal(err)
		}
		forged.Input = describe(p)
		same := must(determinant.NewPlan(p).Determinant(t.Context())).Equal(before)
		if _, err := forged.Verified(t.Context()); same && err != nil || !same && !rejectedFor(err, "determinant") {
			t.Errorf("problem %d, with a changed entry: %v", k, err)
		}
		*e = saved
	}
}
