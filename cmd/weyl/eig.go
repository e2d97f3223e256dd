package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
)

func newEigCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eig MATRIX [MATRIX ...]",
		Short: "Find the eigenvalues of a matrix or a matrix polynomial",
		Long: `Eig prints disjoint discs that are proved to hold the eigenvalues, each with its
algebraic multiplicity. One matrix M means the roots of det(xI - M). Several,
A0 A1 A2 ..., mean those of det(A0 + x A1 + x^2 A2 + ...).

MATRIX is a file, - for stdin, or the matrix itself in brackets. A file holds
Matrix Market, .npy, or rows of numbers. Entries are exact as written, and in
rows they may be constants such as sqrt(2).` + regionHelp,
		Example: `  weyl eig matrix.csv --digits 50
  weyl eig '[[2, 1], [1, 3]]'
  weyl eig laplacian.mtx --lowest 6 --vectors
  weyl eig jacobian.mtx --in right --count
  weyl eig chain.mtx --in 'disc(1, 0.004)'
  weyl eig stiffness.mtx damping.mtx mass.mtx --in right --cert proof.json`,
	}
	f := eigFlags{solverFlags: newSolverFlags(cmd)}
	float64Flag(cmd, &f.read.Float64)
	flags := cmd.Flags()
	flags.IntVar(&f.read.Digits, "input-digits", 0, "trust only `N` digits of each entry")
	flags.IntVar(&f.query.Lowest, "lowest", 0, "find only the `K` lowest eigenvalues of a Hermitian matrix or a definite pencil")
	flags.IntVar(&f.query.Highest, "highest", 0, "find only the `K` highest")
	flags.BoolVar(&f.query.Vectors, "vectors", false, "also find a basis of each invariant subspace")
	flags.BoolVar(&f.count, "count", false, "only count the eigenvalues inside, on and outside the region of --in")
	return setAction(cmd, withAll, func(ctx context.Context, c *call) (err error) {
		if err := f.check(c); err != nil {
			return err
		}
		if f.query.Options, err = f.options(c); err != nil {
			return err
		}
		if !f.count {
			c.stopped = stoppedRoots
		}
		problem, err := c.readProblem(ctx, c.args, f.read)
		switch {
		case err != nil:
			return err
		case f.count:
			return c.tally(ctx, mostEigenvalues(problem), func() (isolate.Tally, error) { return eigen.Count(ctx, problem, f.query.Options) }, nil)
		}
		return f.solve(ctx, c, problem)
	})
}

type eigFlags struct {
	*solverFlags
	read  eigen.ReadOptions
	query eigen.Query
	count bool
}

// check refuses flags that do not go together.
func (f *eigFlags) check(c *call) error {
	changed := c.cmd.Flags().Changed
	for _, pair := range [][2]string{
		{"lowest", "highest"}, {"lowest", "in"}, {"highest", "in"}, {"cert", "input-digits"},
		{"count", "vectors"}, {"count", "digits"}, {"count", "eps"}, {"count", "round"}, {"count", "real"}, {"count", "plot"}, {"count", "cert"},
	} {
		if changed(pair[0]) && changed(pair[1]) {
			return fmt.Errorf("give --%s or --%s, not both", pair[0], pair[1])
		}
	}
	switch {
	case changed("lowest") && f.query.Lowest < 1, changed("highest") && f.query.Highest < 1:
		return errors.New("--lowest and --highest take a positive number")
	case f.count && !changed("in"):
		return errors.New("--count needs a region, such as --in left")
	case f.query.Vectors && c.format == report.CSV:
		return errors.New("--vectors needs --format text or json")
	case f.query.Vectors && c.cert != "":
		c.notef("the certificate will cover the eigenvalues, and not their vectors")
	}
	return checkInputDigits(c, f.read.Digits)
}

func (f *eigFlags) solve(ctx context.Context, c *call, problem eigen.Problem) error {
	result, err := parallel.Within(ctx, grace, eigen.Result{Result: abandoned(f.query.Options, mostEigenvalues(problem))}, func() (eigen.Result, error) {
		return eigen.Solve(ctx, problem, f.query)
	})
	return f.finish(ctx, c, outcome{result: result.Result, vectors: result.Vectors, err: err, noun: "eigenvalue", certify: func() ([]byte, error) {
		o := f.query.Options
		o.Region = result.Region
		return eigen.Certify(ctx, problem, result.Result, o)
	}})
}

func mostEigenvalues(problem eigen.Problem) int {
	if p, ok := problem.(eigen.Polynomial); ok {
		return p[0].Order() * (len(p) - 1)
	}
	m, _ := problem.(*eigen.Matrix)
	return m.Order()
}

// readProblem reads one matrix, or the coefficients of a matrix polynomial.
func (c *call) readProblem(ctx context.Context, paths []string, options eigen.ReadOptions) (eigen.Problem, error) {
	if len(paths) == 0 {
		return nil, errors.New("a matrix is missing: give a file, - for stdin, or rows in brackets (see weyl eig --help)")
	}
	matrices := make(eigen.Polynomial, len(paths))
	read := map[string]*eigen.Matrix{} // so that stdin can be named twice
	for k, path := range paths {
		if read[path] == nil {
			m, err := parallel.Abandonable(ctx, func() (*eigen.Matrix, error) { return c.readMatrix(ctx, path, options) })
			if err != nil {
				return nil, err
			}
			read[path] = m
		}
		if matrices[k] = read[path]; matrices[k].Order() != matrices[0].Order() {
			return nil, fmt.Errorf("%s has order %d, and %s has order %d", path, matrices[k].Order(), paths[0], matrices[0].Order())
		}
	}
	if len(matrices) == 1 {
		return matrices[0], nil
	}
	return matrices, nil
}

func (c *call) readMatrix(ctx context.Context, path string, options eigen.ReadOptions) (*eigen.Matrix, error) {
	options.Note = c.note
	if !strings.ContainsAny(path, "[{(\n") || input.IsFile(path) {
		r, name, err := text.Open(path, c.stdin)
		if err != nil {
			return nil, err
		}
		defer r.Close()
		return eigen.ReadWith(ctx, name, r, options)
	}
	return eigen.ReadWith(ctx, "", strings.NewReader(path), options)
}
