package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify"
	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/cmd/weyl/internal/coq"
	"github.com/weyl/weyl/cmd/weyl/internal/lean"
	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
)

type prover struct {
	name   string
	export func(context.Context, *theorem.Claim) (*theorem.Project, error)
}

var provers = map[string]prover{"coq": {"Coq", coq.Export}, "lean": {"Lean", lean.Export}}

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [CERT] [--input INPUT] [--all | --real | --in REGION] [--roots FILE] --to coq|lean --out DIR",
		Short: "Write an answer as theorems that Coq or Lean checks",
		Long: `Export writes a project that proves the claim of a certificate. CERT is a file,
or - for stdin. It is verified first, and held against the flags as by weyl
verify. Without CERT, export answers the question that those flags ask, or
certifies the roots of --roots. The polynomial or matrix must be exact.

For Coq (8.16, with MathComp) the claim may be about all roots, the real roots,
those in a region, or eigenvalues. A region also gives the count of its roots
and, where it follows, a bound on every root or the sign on an interval.

For Lean 4 (with no other library) it must be about the real roots of a real
polynomial: --real or --in 'interval(A,B)'.` + inputHelp + regionHelp,
		Example: `  weyl export --input '8x^3 - 12x^2 + 8x - 2' --in 'disc(0,1)' --to coq --out filter
  make -C filter

  weyl roots 'x^5 - 3x + 1' --real --digits 50 --cert real.json
  weyl export real.json --input 'x^5 - 3x + 1' --real --to lean --out real
  lake -d real build`,
	}
	expected := newVerifyFlags(cmd, "the theorem is about the entries of `FILE`, read as by weyl certify")
	target := cmd.Flags().String("to", "coq", "the proof `assistant`: coq or lean")
	dir := cmd.Flags().String("out", "", "write the project to `DIR`, which must be new or empty")
	return setAction(cmd, 0, func(ctx context.Context, c *call) error {
		to, known := provers[*target]
		switch {
		case !known:
			return fmt.Errorf("cannot export to %s: the targets are coq and lean", text.Quote(*target))
		case *dir == "":
			return errors.New("--out is missing: name a directory for the project")
		}
		project, err := to.project(ctx, c, expected)
		if err != nil {
			return to.exportError(err)
		}
		if err := project.Write(*dir); err != nil {
			return err
		}
		c.notef("wrote %s; run %s there to prove %s in %s", *dir, project.Command, strings.Join(project.Theorems, ", "), project.Main)
		return nil
	})
}

// project exports the certificate that is the command's argument, or else the answer to its flags.
func (p prover) project(ctx context.Context, c *call, f *verifyFlags) (*theorem.Project, error) {
	var data []byte
	var statement check.Statement
	var err error
	switch {
	case len(c.args) > 0:
		data, statement, err = f.verify(ctx, c)
	case !f.hasInput(c):
		err = errors.New("export takes one certificate, or --input and a question (see weyl export --help)")
	default:
		if data, err = parallel.Abandonable(ctx, func() ([]byte, error) { return f.answer(ctx, c) }); err == nil {
			statement, err = parallel.Abandonable(ctx, func() (check.Statement, error) { return check.Verify(ctx, data, check.Options{Jobs: c.jobs}) })
		}
	}
	if err != nil {
		return nil, err
	}
	return parallel.Abandonable(ctx, func() (*theorem.Project, error) {
		claim, err := theorem.Read(ctx, data, statement)
		if err != nil {
			return nil, err
		}
		return p.export(ctx, claim)
	})
}

// answer returns the certificate that roots, certify or eig would write for the flags.
// It spares the solver an input that no prover takes.
func (f *verifyFlags) answer(ctx context.Context, c *call) ([]byte, error) {
	if err := f.validate(c); err != nil {
		return nil, err
	}
	o := isolate.Options{Region: f.question.Region, Real: f.question.Real, Jobs: c.jobs}
	claim, err := f.roots.read(ctx, c)
	if err != nil {
		return nil, err
	}
	s := f.readSubject(ctx, c)
	switch {
	case s.polynomial != nil:
		if err := theorem.CheckPolynomial(s.polynomial); err != nil {
			return nil, err
		}
		if claim != nil {
			if f.all || o.Real || !o.Region.IsPlane() {
				claim.Real, claim.Region = o.Real, o.Region
			}
			return certify.Certificate(ctx, s.polynomial, *claim, certify.Options{Jobs: c.jobs})
		}
		result, err := isolate.Roots(ctx, s.polynomial, o)
		if err != nil {
			return nil, err
		}
		return isolate.Certify(ctx, s.polynomial, result, o)
	case s.matrices != nil && claim != nil:
		return nil, errors.New("--roots needs a polynomial, and the input is a matrix")
	case s.matrices != nil:
		if err := theorem.CheckMatrices(len(f.inputs), mostEigenvalues(s.matrices)); err != nil {
			return nil, err
		}
		result, err := eigen.Values(ctx, s.matrices, o)
		if err != nil {
			return nil, err
		}
		return eigen.Certify(ctx, s.matrices, result, o)
	}
	return nil, cmp.Or(s.notPolynomial, s.notMatrices)
}

func (p prover) exportError(err error) error {
	if unsupported, ok := errors.AsType[*theorem.UnsupportedError](err); ok {
		return fmt.Errorf("cannot export this claim to %s: %w", p.name, unsupported)
	}
	if errors.Is(err, theorem.ErrFalse) || errors.Is(err, certify.ErrMismatch) {
		return rejected(err)
	}
	return err
}

// certificateError gives a failure of the checker its exit code or its file's name.
func certificateError(source *text.Source, err error) error {
	if _, ok := errors.AsType[*check.Rejection](err); ok {
		return rejected(err)
	}
	if errors.Is(err, check.ErrMalformed) || errors.Is(err, check.ErrTooLarge) {
		return source.Errorf(-1, "%w", err)
	}
	return err
}
