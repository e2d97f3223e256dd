package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/cmd/weyl/internal/shard"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
)

// A share is the value of --shard, and of --part.
type share struct {
	index, of int
	file      string
}

func (s *share) set(value string) error {
	index, of, _ := strings.Cut(value, "/")
	var indexErr, ofErr error
	s.index, indexErr = strconv.Atoi(index)
	s.of, ofErr = strconv.Atoi(of)
	if indexErr != nil || ofErr != nil || s.index < 0 || s.index >= s.of || s.of > shard.MaxShards {
		return fmt.Errorf("it must be I/N, with I from 0 to N-1 and N at most %d", shard.MaxShards)
	}
	return nil
}

func runShard(ctx context.Context, c *call, s share, in *inputFlags, o isolate.Options) error {
	if err := c.refuseWith("shard", "in", "real", "round", "cert", "plot"); err != nil {
		return err
	}
	c.format = report.JSON
	if err := checkOutput(s.file, c.args...); err != nil {
		return err
	}
	p, err := in.read(ctx, c)
	if err != nil {
		return err
	}
	problem := shard.Problem{
		Text:        strings.ToValidUTF8(in.source.Text, "\ufffd"),
		Expression:  in.options.Expression,
		Order:       string(in.options.Order),
		Float64:     in.options.Float64,
		InputDigits: in.options.Digits,
		Digits:      o.Digits,
	}
	if o.Eps != nil {
		problem.Eps = o.Eps.RatString()
	}
	part := shard.Part{Job: problem.Job(s.of), Index: s.index, Of: s.of, Degree: p.Degree()}
	if s.index == 0 {
		part.Problem = &problem
	}
	if hasContent(s.file) {
		if old, err := readPart(s.file, nil); err == nil && old.Complete && old.Job == part.Job && old.Index == part.Index {
			c.notef("%s holds this part already", s.file)
			return nil
		}
	}
	part, solveErr := parallel.Within(ctx, grace, part, func() (shard.Part, error) { return shard.Solve(ctx, p, o, part) })
	if solveErr != nil && exitCode(solveErr) != exitUndecided {
		return solveErr
	}
	data, err := part.Marshal()
	switch {
	case err != nil:
	case s.file == "":
		_, err = c.stdout.Write(data)
	case !part.Complete && hasContent(s.file):
		c.notef("%s was left as it is, because the part is incomplete", s.file)
	default:
		err = writeFile(s.file, data)
	}
	c.printStats(part.Stats)
	return cmp.Or(err, solveErr)
}

func newMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge PART...",
		Short: "Join the parts that roots --shard wrote",
		Long: `Merge proves that the parts together hold every root in disjoint discs, and
prints them as roots does. If a part is missing or damaged it names the shards
to run again, and exits with 1. Roots that sound parts leave out it finds itself.`,
		Example: `  parallel 'weyl roots p.pol --shard {}/8 > part{}.json' ::: 0 1 2 3 4 5 6 7
  weyl merge part*.json --cert proof.json`,
	}
	solver := new(solverFlags)
	solver.addPlotFlag(cmd)
	return setAction(cmd, withCert|withFormat|withStats, func(ctx context.Context, c *call) error {
		if len(c.args) == 0 {
			return errors.New("the parts to merge are missing")
		}
		if err := solver.checkPlot(c); err != nil {
			return err
		}
		files, err := parallel.Abandonable(ctx, func() ([]shard.File, error) { return readParts(ctx, c) })
		if err != nil {
			return err
		}
		merged, err := parallel.Abandonable(ctx, func() (shard.Merged, error) { return shard.Merge(ctx, files, restate) })
		switch {
		case errors.Is(err, shard.ErrShort):
			c.notef("%v, so merge solves the whole polynomial", err)
			p, o, err := restate(ctx, merged.Problem)
			if err != nil {
				return err
			}
			return solver.finish(ctx, c, solve(ctx, p, o))
		case err != nil && ctx.Err() != nil:
			return err
		case err != nil:
			return rejected(err)
		}
		return printMerged(ctx, c, solver, merged)
	})
}

func printMerged(ctx context.Context, c *call, solver *solverFlags, merged shard.Merged) error {
	stats := isolate.Stats{Engine: "merge"}
	if merged.Added > 0 {
		stats.Engine += fmt.Sprintf(", and aberth for %d roots that no part had", merged.Added)
	}
	if listing, ok := merged.Listing(); ok && c.cert == "" && solver.plot == "" {
		defer c.printStats(stats)
		return listing.Write(ctx, c.stdout, c.format)
	}
	result := merged.Result()
	result.Stats = stats
	certify := func() ([]byte, error) { // anew, from the polynomial itself
		p, o, err := restate(ctx, merged.Problem)
		if err != nil {
			return nil, err
		}
		return isolate.Certify(ctx, p, result, o)
	}
	return solver.finish(ctx, c, outcome{result: result, noun: "root", certify: certify})
}

func readParts(ctx context.Context, c *call) ([]shard.File, error) {
	files := make([]shard.File, len(c.args))
	return files, parallel.For(ctx, len(files), 1, func(i, _ int) {
		files[i].Name = c.args[i]
		files[i].Part, files[i].Err = readPart(c.args[i], c.stdin)
	})
}

func readPart(path string, stdin io.Reader) (shard.Part, error) {
	src, err := text.ReadFile(path, stdin)
	if err != nil {
		return shard.Part{}, errors.Unwrap(err) // without the name
	}
	return shard.Unmarshal(src.Text)
}

// restate returns the polynomial and the accuracy that the shards were given.
func restate(ctx context.Context, problem shard.Problem) (poly.Oracle, isolate.Options, error) {
	reading := input.Options{Expression: problem.Expression, Order: input.Order(problem.Order), Float64: problem.Float64, Digits: problem.InputDigits}
	p, _, err := input.Read(ctx, text.FromString("part 0", problem.Text), reading)
	o := isolate.Options{Digits: problem.Digits}
	if err == nil && problem.Eps != "" {
		o.Eps, err = positive(problem.Eps)
	}
	return p, o, err
}
