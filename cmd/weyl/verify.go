package main

import (
	"cmp"
	"context"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/cmd/weyl/internal/report"
)

func newVerifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify CERT [--input INPUT] [--all | --real | --in REGION] [--roots FILE]",
		Short: "Check a certificate",
		Long: `Verify checks a certificate with a small checker that shares no code with the
solver, and prints the statement that it has checked. CERT is a file, or - for
stdin. With --input it also confirms that the certificate is about that input.
For a matrix polynomial, give --input once for each matrix, constant term first.
With --all, --real or --in it confirms that the certificate is about those roots,
and with --roots that it proves the entries of that file, as weyl certify reads them.

The exit code is 0 if the statement is proved, 1 if the certificate is rejected
or answers another question, 2 if the file is not a certificate or is past a
limit, and 3 if verify cannot tell whether the input is the certificate's.` + inputHelp + regionHelp,
		Example: `  weyl roots 'x^5 - x - 1' --cert proof.json
  weyl verify proof.json --input 'x^5 - x - 1' --all`,
	}
	expected := newVerifyFlags(cmd, "confirm that it proves the entries of `FILE`, read as by weyl certify")
	return setAction(cmd, withFormat, func(ctx context.Context, c *call) error {
		_, statement, err := expected.verify(ctx, c)
		if err != nil {
			return err
		}
		return c.printStatement(statement)
	})
}

func (c *call) printStatement(s check.Statement) error {
	if c.format == report.JSON {
		return report.WriteJSON(c.stdout, s)
	}
	rows := [][]string{{"re", "im", "radius", "count", "real", "boundary"}}
	for _, r := range s.Roots {
		rows = append(rows, []string{r.Re, r.Im, r.Radius, strconv.FormatInt(r.Count, 10), strconv.FormatBool(r.Real), strconv.FormatBool(r.Boundary)})
	}
	tables := [][][]string{rows}
	if s.Radii != nil {
		rings := [][]string{{"low", "high", "count"}}
		for _, r := range s.Radii.Rings {
			rings = append(rings, []string{r.Low, r.High, strconv.FormatInt(r.Count, 10)})
		}
		tables = [][][]string{rings, rows}
	}
	if c.format == report.CSV {
		if _, err := io.WriteString(c.stderr, "Verified:\n"+s.Text); err != nil {
			return err
		}
		return report.WriteTable(c.stdout, c.format, tables[0])
	}
	_, err := io.WriteString(c.stdout, "Verified:\n"+s.Text)
	for _, table := range tables {
		if err == nil && len(table) > 1 {
			_, err = io.WriteString(c.stdout, "\n")
			err = cmp.Or(err, report.WriteTable(c.stdout, c.format, table))
		}
	}
	return err
}
