package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/factor"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

type factorFlags struct {
	options factor.Options
	center  mp.Gaussian
	radii   []*big.Rat // none for linear factors
}

func newFactorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "factor INPUT --bits B",
		Short: "Factor a polynomial numerically, with a proved residual",
		Long: `Factor prints linear factors whose product differs from the polynomial by at
most 2^-B of it, in the sum of the moduli of the coefficients. With --circle it
prints the factor with the roots inside the circle, then that with the roots
outside. The bound holds for the numbers as printed.` + inputHelp,
		Example: `  weyl factor 'x^3 - 2' --bits 100
  weyl factor '(x-1)^20 (3x+i)^7' --bits 200 --method splitting
  weyl factor '2x^2 + 5x + 2' --circle 0,1 --cert split.json`,
	}
	in, f := newInputFlags(cmd), new(factorFlags)
	cmd.Flags().UintVar(&f.options.Bits, "bits", factor.DefaultBits, "bound the relative residual by 2^-`B`")
	cmd.Flags().Func("circle", "split across the circle with centre and radius `C,R`", func(s string) error { return f.setCircles(s, "C,R") })
	cmd.Flags().Func("annulus", "split across two circles, `C,R1,R2`, into three factors", func(s string) error { return f.setCircles(s, "C,R1,R2") })
	choiceFlag(cmd, &f.options.Method, "method", "find linear factors by `roots` (the default) or splitting", "roots", "splitting")
	return setAction(cmd, withAll, func(ctx context.Context, c *call) error {
		if f.options.Bits == 0 {
			return errors.New("--bits must be at least 1")
		}
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		return f.run(ctx, c, p)
	})
}

// setCircles reads a centre and radii, as many as form has.
func (f *factorFlags) setCircles(s, form string) error {
	fields := strings.Split(s, ",")
	switch {
	case f.radii != nil:
		return errors.New("give one --circle or one --annulus")
	case len(fields) != strings.Count(form, ",")+1:
		return fmt.Errorf("write it as %s", form)
	}
	for i, field := range fields {
		z, err := input.Constant(field)
		radius, _ := z.Parts()
		switch {
		case err != nil:
			return err
		case i == 0:
			f.center = z
		case !z.IsReal() || radius.Sign() <= 0:
			return fmt.Errorf("the radius %s is not a positive number", text.Quote(field))
		default:
			f.radii = append(f.radii, radius)
		}
	}
	return nil
}

func (f *factorFlags) run(ctx context.Context, c *call, p poly.Oracle) error {
	f.options.MaxBits = c.maxBits
	result, err := parallel.Abandonable(ctx, func() (factor.Result, error) {
		switch len(f.radii) {
		case 1:
			return factor.Split(ctx, p, f.center, f.radii[0], f.options)
		case 2:
			return factor.Annulus(ctx, p, f.center, f.radii[0], f.radii[1], f.options)
		}
		return factor.Linear(ctx, p, f.options)
	})
	if err != nil {
		return err
	}
	if s := result.Stats; s.Method == factor.Splitting {
		c.statsf("engine %v, precision %d bits, %d splits, %d circles tried", s.Method, s.Bits, s.Splits, s.Circles)
	} else {
		c.statsf("engine %v, precision %d bits", s.Method, s.Bits)
	}
	return cmp.Or(f.print(c, result), c.certifyAnswer(ctx, true, func() ([]byte, error) { return result.Certificate(ctx) }))
}

func (f *factorFlags) print(c *call, result factor.Result) error {
	switch c.format {
	case report.JSON:
		return report.WriteJSON(c.stdout, result)
	case report.CSV:
		rows := [][]string{{"factor", "power", "re", "im", "residual"}}
		for i, g := range result.Factors {
			for power, z := range g {
				rows = append(rows, []string{strconv.Itoa(i), strconv.Itoa(power), z.Re.String(), z.Im.String(), result.Residual.String()})
			}
		}
		return report.WriteTable(c.stdout, c.format, rows)
	}
	w := bufio.NewWriter(c.stdout)
	if f.radii == nil {
		for _, line := range powers(result.Factors) {
			fmt.Fprintln(w, line)
		}
	} else {
		names := map[int][]string{1: {"inside: ", "outside:"}, 2: {"inside: ", "between:", "outside:"}}
		for i, name := range names[len(f.radii)] {
			fmt.Fprintln(w, name, result.Factors[i])
		}
	}
	fmt.Fprintf(w, "relative residual at most %v, proved\n", result.Residual)
	return w.Flush()
}

// powers writes the factors in parentheses, and a run of equal ones as a power.
func powers(factors []factor.Factor) (lines []string) {
	previous, count := "", 0
	for _, f := range factors {
		if line := "(" + f.String() + ")"; line != previous {
			lines, previous, count = append(lines, line), line, 1
		} else {
			count++
			lines[len(lines)-1] = fmt.Sprintf("%s^%d", line, count)
		}
	}
	return lines
}
