package main

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
)

func newCountCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count INPUT --in REGION",
		Short: "Count the roots in a region",
		Long: `Count prints how many roots lie inside a region, on its boundary and outside,
with multiplicity and with proof. The boundary of an interval is its two ends.` + inputHelp + regionHelp,
		Example: `  weyl count 'x^3 + 2x^2 + 3x + 1' --in left --cert proof.json
  weyl count 'x^1000000 - 3x + 1' --in 'disc(0, 0.9)'
  weyl count 'mandelbrot(30)' --in 'disc(I, 1e-9)' --format json`,
	}
	in := newInputFlags(cmd)
	var o isolate.Options
	regionFlag(cmd, &o.Region, "count the roots in `REGION`")
	return setAction(cmd, withAll, func(ctx context.Context, c *call) error {
		if !cmd.Flags().Changed("in") {
			return errors.New("give a region with --in, such as --in 'disc(0,1)'")
		}
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		o.Jobs, o.MaxBits, o.Seed = c.jobs, c.maxBits, c.seed
		count := func() (isolate.Tally, error) { return isolate.Count(ctx, p, o) }
		return c.tally(ctx, p.Degree(), count, func(t isolate.Tally) ([]byte, error) { return isolate.CertifyCount(ctx, p, t, o) })
	})
}

// tally prints a count of at most so many roots, even if a limit was reached. It calls certify only for --cert.
func (c *call) tally(ctx context.Context, most int, count func() (isolate.Tally, error), certify func(isolate.Tally) ([]byte, error)) error {
	t, failure := parallel.Within(ctx, grace, isolate.Tally{Undecided: most}, count)
	if failure != nil && exitCode(failure) != exitUndecided {
		return failure
	}
	if err := c.printTally(t); err != nil {
		return err
	}
	defer c.printStats(t.Stats)
	return cmp.Or(failure, c.certifyAnswer(ctx, failure == nil, func() ([]byte, error) { return certify(t) }))
}

func (c *call) printTally(t isolate.Tally) error {
	if c.format == report.JSON {
		return report.WriteJSON(c.stdout, struct {
			Inside    int `json:"inside"`
			On        int `json:"on"`
			Outside   int `json:"outside"`
			Undecided int `json:"undecided,omitempty"`
		}{t.Inside, t.On, t.Outside, t.Undecided})
	}
	header, counts := []string{"inside", "on", "outside"}, []string{strconv.Itoa(t.Inside), strconv.Itoa(t.On), strconv.Itoa(t.Outside)}
	if t.Undecided > 0 {
		header, counts = append(header, "undecided"), append(counts, strconv.Itoa(t.Undecided))
	}
	return report.WriteTable(c.stdout, c.format, [][]string{header, counts})
}
