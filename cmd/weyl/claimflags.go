package main

import (
	"context"
	"errors"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify"
	"github.com/weyl/weyl/internal/sys/parallel"
)

// claimFlags name a file of another program's roots, and say how to read it and what it claims.
type claimFlags struct {
	path                string
	options             certify.ParseOptions
	distinct, isolating bool
	tolerance           *big.Rat
}

// newClaimFlags adds --roots, --isolating, --tolerance, --distinct, --as and --ends.
func newClaimFlags(cmd *cobra.Command, usage string) *claimFlags {
	f, flags := new(claimFlags), cmd.Flags()
	flags.StringVar(&f.path, "roots", "", usage)
	flags.BoolVar(&f.isolating, "isolating", false, "the enclosures are also disjoint, and each holds one distinct root")
	flags.Func("tolerance", "each point is also within `E` of its root", func(s string) (err error) {
		f.tolerance, err = positive(s)
		return err
	})
	flags.BoolVar(&f.distinct, "distinct", false, "a multiple root is listed once")
	flags.StringVar(&f.options.As, "as", "", "read the entries as this `form`: intervals, points, discs or boxes")
	flags.StringVar(&f.options.Ends, "ends", "", "take intervals and boxes as `open` or closed, whatever their source")
	// It fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc("as", cobra.FixedCompletions([]string{"intervals", "points", "discs", "boxes"}, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("ends", cobra.FixedCompletions([]string{"open", "closed"}, cobra.ShellCompDirectiveNoFileComp))
	return f
}

// read returns the claim, about the roots that the form of its file suggests, and nil if no file is named.
func (f *claimFlags) read(ctx context.Context, c *call) (*certify.Claim, error) {
	if f.path == "" {
		if c.cmd.Flags().Changed("roots") || f.isolating || f.distinct || f.tolerance != nil || f.options.As+f.options.Ends != "" {
			return nil, errors.New("--roots is missing: name the file of roots")
		}
		return nil, nil
	}
	source, err := c.readText(ctx, f.path)
	if err != nil {
		return nil, err
	}
	c.passNotes(source)
	f.options.Name, f.options.Note = source.Name, c.note
	claim, err := parallel.Abandonable(ctx, func() (certify.Claim, error) { return certify.Parse(source.Text, f.options) })
	claim.Distinct, claim.Isolating, claim.Tolerance = claim.Distinct || f.distinct, f.isolating, f.tolerance
	return &claim, err
}
