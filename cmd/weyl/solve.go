package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/cmd/weyl/internal/plot"
	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
)

// solverFlags say which roots to find, how well, and which files to write.
type solverFlags struct {
	chosen  isolate.Options
	plot    string
	squares bool
	mu      sync.Mutex // a solver that was abandoned may still add squares
	picture plot.Picture
}

// newSolverFlags adds the flags that roots and eig share.
func newSolverFlags(cmd *cobra.Command) *solverFlags {
	f := new(solverFlags)
	flags := cmd.Flags()
	flags.IntVarP(&f.chosen.Digits, "digits", "d", isolate.DefaultDigits, "prove `N` digits of each root")
	flags.Func("eps", "prove each root to within `E` instead; closer roots may share a disc", func(s string) (err error) {
		f.chosen.Eps, err = positive(s)
		return err
	})
	flags.BoolVar(&f.chosen.Round, "round", false, "print each part of a root correctly rounded to --digits digits")
	regionFlag(cmd, &f.chosen.Region, "find only the roots in `REGION`")
	flags.BoolVar(&f.chosen.Real, "real", false, "find only the real roots")
	choiceFlag(cmd, &f.chosen.Method, "method", "the `engine`: auto (default), aberth, weierstrass, newton, subdivision or splitting",
		"auto", "aberth", "weierstrass", "newton", "subdivision", "splitting")
	choiceFlag(cmd, &f.chosen.Test, "test", "the exclusion `test` of subdivision: cauchy, lifting or pellet", "cauchy", "lifting", "pellet")
	f.addPlotFlag(cmd)
	flags.BoolVar(&f.squares, "plot-squares", false, "also draw the squares of the subdivision")
	return f
}

func (f *solverFlags) addPlotFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the answer in `FILE`, an .svg or a .png")
}

// certifyAnswer writes the certificate of a complete answer, if --cert asks for it.
func (c *call) certifyAnswer(ctx context.Context, complete bool, certify func() ([]byte, error)) error {
	if c.cert != "" && complete {
		return writeMade(ctx, c.cert, certify)
	}
	if c.cert != "" {
		c.notef("%s was not written, because the answer is incomplete", c.cert)
	}
	return nil
}

func (f *solverFlags) checkPlot(c *call) error {
	switch {
	case f.plot == "" || c.cmd.Flags().Changed("batch"):
		return nil
	case f.plot == c.cert:
		return errors.New("--cert and --plot name the same file")
	}
	return cmp.Or(plot.CheckName(f.plot), checkOutput(f.plot, c.args...))
}

// regionFlag adds --in.
func regionFlag(cmd *cobra.Command, region *isolate.Region, usage string) {
	choiceFlag(cmd, region, "in", usage, "disc(", "annulus(", "box(", "interval(", "strip(", "left", "right", "upper", "lower")
}

// regionHelp describes REGION, for the end of a subcommand's long help.
const regionHelp = `

REGION is disc(C,R), annulus(C,R1,R2), box(RE0,RE1,IM0,IM1), interval(A,B),
strip(A,B,E), left, right, upper or lower. Regions are closed. An end of an
interval or a side of a box may be -inf or inf.`

// positive reads a positive rational number, written as an expression.
func positive(s string) (*big.Rat, error) {
	z, err := input.Constant(s)
	if err != nil {
		return nil, err
	}
	if re, _ := z.Parts(); z.IsReal() && re.Sign() > 0 {
		return re, nil
	}
	return nil, errors.New("it must be a positive number")
}

// options checks the flags, before any work is done.
func (f *solverFlags) options(c *call) (isolate.Options, error) {
	o := f.chosen
	o.Jobs, o.MaxBits, o.Seed = c.jobs, c.maxBits, c.seed
	changed := c.cmd.Flags().Changed
	switch {
	case changed("digits") && changed("eps"):
		return o, errors.New("give --digits or --eps, not both")
	case o.Round && changed("eps"):
		return o, errors.New("--round goes with --digits, not with --eps")
	case o.Digits < 1 || o.Digits > isolate.MaxDigits:
		return o, fmt.Errorf("--digits must be from 1 to %d", isolate.MaxDigits)
	case changed("test") && o.Method != isolate.Subdivision:
		return o, errors.New("--test needs --method subdivision")
	case f.squares && f.plot == "":
		return o, errors.New("--plot-squares needs --plot")
	}
	o.AsDetermined = changed("input-digits") && !changed("digits") && !changed("eps")
	if o.Eps != nil {
		o.Digits = 0
	}
	if f.squares {
		o.Squares = f.keepSquare
	}
	return o, f.checkPlot(c)
}

// keepSquare keeps the first squares, which are the large ones.
func (f *solverFlags) keepSquare(s isolate.Square) {
	const most = 50_000
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.picture.Squares) < most {
		f.picture.Squares = append(f.picture.Squares, s)
	}
}

// An outcome is what a solver returned.
type outcome struct {
	result  isolate.Result
	err     error
	vectors [][]eigen.Vector
	noun    string                 // "root" or "eigenvalue"
	certify func() ([]byte, error) // called only for --cert, on a complete result
}

// finish prints what was proved, even if a limit was reached, and writes the files asked for.
func (f *solverFlags) finish(ctx context.Context, c *call, out outcome) error {
	if out.err != nil && exitCode(out.err) != exitUndecided {
		return out.err
	}
	answer := report.Answer{Result: out.result, Noun: out.noun, Digits: f.chosen.Digits, Vectors: out.vectors}
	if err := answer.Write(ctx, c.stdout, c.format); err != nil {
		return err
	}
	if c.format == report.CSV && !answer.IsPlain() {
		c.notef("%s", answer.Summary(out.noun))
	}
	var plotErr error
	if f.plot != "" {
		plotErr = f.writePlot(ctx, c, answer)
	}
	certErr := c.certifyAnswer(ctx, out.err == nil, out.certify)
	c.printStats(out.result.Stats)
	return cmp.Or(out.err, certErr, plotErr)
}

func (c *call) printStats(s isolate.Stats) {
	if c.stats && s.Plan != "" {
		fmt.Fprintln(c.stderr, "plan for "+strings.ReplaceAll(s.Plan, "\n", "\nplan for "))
	}
	c.statsf("engine %s, %d bits, %d evaluations, %d tests", cmp.Or(s.Engine, "none"), s.Bits, s.Evaluations, s.Tests)
}

// writePlot draws the answer, unless it is incomplete and would replace a picture.
func (f *solverFlags) writePlot(ctx context.Context, c *call, answer report.Answer) error {
	if !answer.Complete && hasContent(f.plot) {
		c.notef("%s was left as it is, because the answer is incomplete", f.plot)
		return nil
	}
	f.mu.Lock()
	picture := f.picture
	f.mu.Unlock()
	if f.squares && len(picture.Squares) == 0 {
		c.notef("the engine used no squares: --method subdivision does")
	}
	picture.Caption, picture.Roots, picture.Region = answer.Caption(), answer.Roots, answer.Region
	return writeMade(ctx, f.plot, func() ([]byte, error) { return picture.Render(f.plot) })
}

// writeMade writes a file, unless making its content outlasts ctx.
func writeMade(ctx context.Context, path string, content func() ([]byte, error)) error {
	data, err := parallel.Within(ctx, grace/2, nil, content)
	if errors.Is(err, check.ErrTooLarge) {
		err = undecided(err)
	}
	if err != nil {
		return writeError(path, err)
	}
	return writeFile(path, data)
}

// stoppedRoots is the JSON of an answer that was stopped before its input was read.
const stoppedRoots = `{"degree": null, "complete": false, "guarantee": "proved", "roots": []}`

// abandoned is the result of a solver that outlasted its context: only the question is known, and that there are no more roots than most.
func abandoned(o isolate.Options, most int) isolate.Result {
	return isolate.Result{Degree: -1, Region: o.Region, Real: o.Real, Total: isolate.Range{High: most}}
}
