package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
)

func newRadiiCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "radii INPUT",
		Short: "Find the distances of the roots from a point",
		Long: `Radii prints disjoint ranges in ascending order, each with the number of roots,
by multiplicity, whose distance from the centre is proved to lie in it.` + inputHelp,
		Example: `  weyl radii 'x^5 - x - 1'
  weyl radii 'chebyshev(20)' --center 1 --rel 1e-12 --format json`,
	}
	in := newInputFlags(cmd)
	var center mp.Gaussian
	cmd.Flags().Func("center", "measure from the point `C` (default 0)", func(s string) (err error) {
		center, err = input.Constant(s)
		return err
	})
	rel := 0.01
	cmd.Flags().Func("rel", "make each range so narrow that high ≤ (1+`R`)·low (default 0.01)", func(s string) error {
		width, err := positive(s)
		if err == nil {
			rel = min(1, mp.RealRat(width, 64).AbsLower().Float64Lower())
		}
		return err
	})
	return setAction(cmd, withAll, func(ctx context.Context, c *call) error {
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		var stats isolate.Stats
		o := isolate.Options{Jobs: c.jobs, MaxBits: c.maxBits, Seed: c.seed}
		rings, err := parallel.Abandonable(ctx, func() (rings []isolate.Ring, err error) {
			rings, stats, err = isolate.Radii(ctx, p, center, rel, o)
			return rings, err
		})
		if err != nil {
			return err
		}
		defer c.printStats(stats)
		if err := c.printRings(rings); err != nil {
			return err
		}
		return c.certifyAnswer(ctx, true, func() ([]byte, error) { return isolate.CertifyRadii(ctx, p, center, rings, o) })
	})
}

func (c *call) printRings(rings []isolate.Ring) error {
	if c.format == report.JSON {
		type ring struct {
			Low   mp.Decimal `json:"low"`
			High  mp.Decimal `json:"high"`
			Count int        `json:"count"`
		}
		radii := make([]ring, len(rings))
		for i, r := range rings {
			radii[i] = ring(r)
		}
		return report.WriteJSON(c.stdout, map[string][]ring{"radii": radii})
	}
	rows := [][]string{{"low", "high", "count"}}
	for _, r := range rings {
		rows = append(rows, []string{r.Low.String(), r.High.String(), strconv.Itoa(r.Count)})
	}
	return report.WriteTable(c.stdout, c.format, rows)
}
