package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/format/certificate"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/poly"
)

// verifyFlags say what a certificate must be about: which input, and which of its roots.
type verifyFlags struct {
	inputs   []string
	in       *inputFlags
	roots    *claimFlags
	all      bool
	question certificate.Question
}

// newVerifyFlags adds --input with the flags for reading it, --all, --real, --in, and --roots with the flags for reading that.
func newVerifyFlags(cmd *cobra.Command, rootsUsage string) *verifyFlags {
	f := new(verifyFlags)
	cmd.Flags().StringArrayVar(&f.inputs, "input", nil, "confirm that the certificate is about `INPUT`")
	cmd.Flags().BoolVar(&f.all, "all", false, "confirm that it is about all the roots")
	cmd.Flags().BoolVar(&f.question.Real, "real", false, "confirm that it is about the real roots")
	regionFlag(cmd, &f.question.Region, "confirm that it is about the roots in `REGION`")
	f.in, f.roots = newInputFlags(cmd), newClaimFlags(cmd, rootsUsage)
	return f
}

// verify reads the certificate that is the command's one argument, checks it, and holds it against the flags.
func (f *verifyFlags) verify(ctx context.Context, c *call) ([]byte, check.Statement, error) {
	if len(c.args) != 1 {
		return nil, check.Statement{}, fmt.Errorf("%s takes one certificate: a file, or - for stdin (see %s --help)", c.cmd.Name(), c.cmd.CommandPath())
	}
	if err := f.validate(c); err != nil {
		return nil, check.Statement{}, err
	}
	source, err := c.readText(ctx, c.args[0])
	if err != nil {
		return nil, check.Statement{}, err
	}
	data, o := []byte(source.Text), check.Options{Jobs: c.jobs}
	claim, err := f.roots.read(ctx, c)
	if err != nil {
		return nil, check.Statement{}, err
	}
	if claim != nil {
		o.Claim = claim.ForChecker()
	}
	statement, err := parallel.Abandonable(ctx, func() (check.Statement, error) { return f.verifyInput(ctx, c, data, o) })
	if err == nil && (f.all || f.question.Real || c.cmd.Flags().Changed("in")) {
		statement, err = f.question.Answer(statement)
	}
	if err != nil {
		return nil, check.Statement{}, certificateError(source, err)
	}
	if f.hasInput(c) {
		statement.Text += "The input given is covered by this statement.\n"
	}
	if claim != nil {
		statement.Text += "The entries given are those of the claim.\n"
	}
	return data, statement, nil
}

func (f *verifyFlags) hasInput(c *call) bool {
	return len(f.inputs) > 0 || c.cmd.Flags().Changed("expression")
}

func (f *verifyFlags) validate(c *call) error {
	switch changed := c.cmd.Flags().Changed; {
	case changed("input") && changed("expression"):
		return errors.New("give --input or -e, not both")
	case !f.hasInput(c) && (changed("order") || changed("float64") || changed("input-digits")):
		return errors.New("--order, --float64 and --input-digits need --input")
	case len(f.inputs) > 1 && (changed("order") || changed("input-digits")):
		return errors.New("several --input are matrices, which take no --order or --input-digits")
	case slices.Contains(c.args, "-") && slices.Contains(f.inputs, "-"):
		return errors.New("the certificate and --input cannot both come from stdin")
	case f.roots.path == "-" && (slices.Contains(c.args, "-") || slices.Contains(f.inputs, "-")):
		return errors.New("only one of the certificate, --input and --roots can come from stdin")
	case f.all && (f.question.Real || changed("in")):
		return errors.New("--all does not go with --real or --in")
	}
	return nil
}

// verifyInput checks a certificate, and that it is about the input if there is one.
func (f *verifyFlags) verifyInput(ctx context.Context, c *call, data []byte, o check.Options) (check.Statement, error) {
	if !f.hasInput(c) {
		return check.Verify(ctx, data, o)
	}
	var head struct{ Kind string }
	_ = json.Unmarshal(data, &head) // the checker says what is wrong with it
	s, aboutMatrices := f.readSubject(ctx, c), head.Kind == "matrix"
	switch {
	case s.polynomial != nil && aboutMatrices:
		return check.Statement{}, rejected(errors.New("the certificate is about matrices, and the input is a polynomial"))
	case s.polynomial != nil:
		return certificate.Verify(ctx, data, s.polynomial, o)
	case s.matrices != nil && !aboutMatrices && head.Kind != "":
		return check.Statement{}, rejected(errors.New("the certificate is about a polynomial, and the input is a matrix (--order makes it a list of coefficients)"))
	case s.matrices != nil && o.Claim != nil:
		return check.Statement{}, rejected(errors.New("a certificate about matrices holds no claim of roots"))
	case s.matrices != nil:
		return eigen.Verify(ctx, data, s.matrices)
	case aboutMatrices:
		return check.Statement{}, cmp.Or(s.notMatrices, s.notPolynomial)
	case len(f.inputs) > 1:
		return check.Statement{}, errors.New("a certificate about a polynomial takes one --input")
	}
	return check.Statement{}, s.notPolynomial
}

// A subject is a polynomial or matrices, or else the reasons why the input is neither.
type subject struct {
	polynomial                 poly.Oracle
	matrices                   eigen.Problem
	notPolynomial, notMatrices error
}

// readSubject reads the input by its text and the flags alone. If a certificate
// could choose, it could prove something of a reading that the user never meant.
func (f *verifyFlags) readSubject(ctx context.Context, c *call) (s subject) {
	first, second := *c, *c
	var consumed bytes.Buffer
	first.stdin, second.stdin = io.TeeReader(c.stdin, &consumed), io.MultiReader(&consumed, c.stdin)
	if len(f.inputs) <= 1 {
		p, err := f.in.readArgument(ctx, &first, cmp.Or(f.inputs...))
		if s.notPolynomial = err; err == nil {
			s.polynomial = p
		}
		changed := c.cmd.Flags().Changed
		if err == nil && p.Degree() > 0 || changed("expression") || changed("order") || changed("input-digits") || ctx.Err() != nil {
			return s
		}
	}
	m, err := second.readProblem(ctx, f.inputs, eigen.ReadOptions{Float64: f.in.options.Float64})
	if s.notMatrices = err; err == nil {
		return subject{matrices: m}
	}
	return s
}
