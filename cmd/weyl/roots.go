package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

func newRootsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "roots INPUT",
		Short: "Find the roots of a polynomial",
		Long: `Roots prints disjoint discs that are proved to hold the roots, each with its
multiplicity. In text, a ± bi stands for two discs, and "within" is the radius.` + inputHelp + regionHelp,
		Example: `  weyl roots 'x^5 - x - 1' --digits 50
  weyl roots 'x^3 - 2^(1/3)*x + log(2)' --digits 5 --round
  weyl roots wilkinson.pol --real --format json
  weyl roots '[1, 0, -2]' --order high --input-digits 6
  weyl roots 'p = 1; repeat 10 { p = x*p^2 + 1 }; p' --plot roots.png
  weyl roots 'mandelbrot(30)' --in 'disc(I, 1e-9)' --cert proof.json
  weyl roots --batch polynomials.txt > answers.jsonl`,
	}
	solver, in := newSolverFlags(cmd), newInputFlags(cmd)
	batch := cmd.Flags().String("batch", "", "solve each line of `FILE`, and print a line of JSON for it; --cert then names a directory")
	var part share
	cmd.Flags().Func("shard", "find only share `I/N` of the roots, I from 0, and print it as a part for weyl merge", part.set)
	cmd.Flags().StringVar(&part.file, "part", "", "write the part to `FILE`, unless that holds it already")
	return setAction(cmd, withAll, func(ctx context.Context, c *call) error {
		c.stopped = stoppedRoots
		options, err := solver.options(c)
		switch {
		case err != nil:
			return err
		case part.file != "" && !cmd.Flags().Changed("shard"):
			return errors.New("--part needs --shard")
		case cmd.Flags().Changed("batch"):
			return runBatch(ctx, c, *batch, in, options)
		case cmd.Flags().Changed("shard"):
			return runShard(ctx, c, part, in, options)
		}
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		out := solve(ctx, p, options)
		err = solver.finish(ctx, c, out)
		if balls, ok := p.(*poly.Inexact); ok && balls.IsAlgebraic() && err == nil {
			noteAlgebraic(c, out.result, balls.IsReal())
		}
		return err
	})
}

// noteAlgebraic tells where an answer or its certificate takes algebraic coefficients for balls.
func noteAlgebraic(c *call, r isolate.Result, isReal bool) {
	byAlgebra := func(x isolate.Root) bool { return x.Count > 1 || x.Real && !isReal || x.Boundary }
	if r.Clusters {
		c.notef("a cluster may be one multiple root: deciding that is past the limits of the algebra (%d conjugates, and %d for their number times the degree)",
			poly.MaxConjugates, poly.MaxNormDegree)
	} else if c.cert != "" && slices.ContainsFunc(r.Roots, byAlgebra) {
		c.notef("the certificate takes the coefficients for balls: it proves each disc's count, but not what only algebra shows (a root is multiple, real or on the boundary)")
	}
}

func solve(ctx context.Context, p poly.Oracle, o isolate.Options) outcome {
	out := outcome{noun: "root"}
	out.result, out.err = parallel.Within(ctx, grace, abandoned(o, p.Degree()), func() (isolate.Result, error) { return isolate.Roots(ctx, p, o) })
	out.certify = func() ([]byte, error) { return isolate.Certify(ctx, p, out.result, o) }
	return out
}
