package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/format/rootlist"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/multipoint"
)

func newEvalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval INPUT --points FILE",
		Short: "Evaluate a polynomial at many points",
		Long: `Eval prints, for each point in order, a disc that is proved to hold the value there.
The file has a point on each line, as "re im" or as one number such as 1/3, 2-5i or
sqrt(2). Points are exact as written; --float64 applies to them too.` + inputHelp,
		Example: `  echo 0.5 -2 | weyl eval 'x^5 - x - 1' --points -
  weyl eval partition.pol --points grid.csv --digits 50 --format csv
  weyl eval coefficients.txt --order low --points circle.txt --method moroz --stats`,
	}
	var options multipoint.Options
	path := cmd.Flags().String("points", "", "read the points from `FILE`, or from stdin for -")
	digits := cmd.Flags().Int("digits", 16, "prove `N` digits of each value")
	choiceFlag(cmd, &options.Method, "method", "evaluate by `M`: auto, horner, kirrinnis or moroz", "auto", "horner", "kirrinnis", "moroz")
	in := newInputFlags(cmd)
	return setAction(cmd, withFormat|withMaxBits|withStats, func(ctx context.Context, c *call) error {
		switch {
		case *path == "":
			return errors.New("the points are missing: give --points FILE, or --points - for stdin")
		case *path == "-" && len(c.args) == 1 && c.args[0] == "-":
			return errors.New("the polynomial and the points cannot both come from stdin")
		case *digits < 1 || *digits > multipoint.MaxDigits:
			return fmt.Errorf("--digits must be from 1 to %d", multipoint.MaxDigits)
		}
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		if in.parsed.Rational {
			return errors.New("eval takes a polynomial: evaluate the numerator and the denominator apart")
		}
		source, err := c.readText(ctx, *path)
		if err != nil {
			return err
		}
		source.Float64 = in.options.Float64
		points, err := parallel.Abandonable(ctx, func() ([]multipoint.Point, error) { return rootlist.Points(ctx, source) })
		if err != nil {
			return err
		}
		c.passNotes(source)
		options.MaxBits = c.maxBits
		unknown := multipoint.Result{Values: make([]*mp.Disc, len(points)), Wide: len(points)}
		result, err := parallel.Within(ctx, grace, unknown, func() (multipoint.Result, error) {
			evaluator, err := multipoint.New(ctx, p, options)
			if err != nil {
				return unknown, err
			}
			return evaluator.EvaluatePoints(ctx, points, *digits)
		})
		if err != nil && exitCode(err) != exitUndecided {
			return err
		}
		return errors.Join(err, printValues(c, result, err == nil, *digits))
	})
}

func printValues(c *call, result multipoint.Result, complete bool, digits int) error {
	if err := report.WriteValues(c.stdout, c.format, result.Values, complete); err != nil {
		return err
	}
	switch {
	case !complete:
		c.notef("incomplete: %d of %d values lack the %d digits asked for", result.Wide, len(result.Values), digits)
	case result.Wide > 0:
		c.notef("the coefficients are too uncertain to give %d digits for %d of %d values", digits, result.Wide, len(result.Values))
	}
	methods := strings.ReplaceAll(strings.Trim(fmt.Sprint(result.Methods), "[]"), " ", "+")
	c.statsf("engine %s, precision %d bits, evaluations %d", cmp.Or(methods, "none"), result.Bits, result.Evaluations)
	return nil
}
