package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/internal/sys/parallel"
)

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show INPUT",
		Short: "Print a polynomial as it is read",
		Long: `Show prints the polynomial that the other commands would work on, as one
expression in x that weyl reads back. Exact coefficients are multiplied out,
unless they are too many; PARI/GP then reads the expression too.` + inputHelp,
		Example: `  weyl show coefficients.csv --order high
  weyl show '1 - 1.5z^-1 + 0.7z^-2' --float64`,
	}
	in := newInputFlags(cmd)
	return setAction(cmd, 0, func(ctx context.Context, c *call) error {
		if _, err := in.read(ctx, c); err != nil {
			return err
		}
		if in.options.Digits > 0 {
			c.notef("these are the centres of the coefficients: each stands for a ball of relative radius 1e-%d", in.options.Digits)
		}
		expression, err := parallel.Abandonable(ctx, func() (string, error) { return in.parsed.Expression(ctx) })
		if err == nil {
			_, err = fmt.Fprintln(c.stdout, expression)
		}
		return err
	})
}
