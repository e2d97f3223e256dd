package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/certify"
	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func newCertifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "certify INPUT --roots FILE [--real | --in REGION | --partial]",
		Short: "Prove or refute the roots that another program found",
		Long: `Certify accepts the entries of FILE if they match the roots one to one: all the
roots or, for intervals, all the real ones. An interval, a box or a disc must
hold what it claims, and a point must be nearer to its root than to any other.
It prints the proved roots and the statement that it has checked, or names the
entries that fail and the roots that are missing (exit code 1).

FILE is what SymPy, mpmath, PARI, msolve, Sage, Maple, Mathematica, FLINT,
MPSolve, NumPy or weyl printed, or a table with the columns lo,hi or re,im and
optionally radius, count and real.` + inputHelp + regionHelp,
		Example: `  mpsolve -Of p.pol | weyl certify p.pol --roots -
  weyl certify 'x^2 - 2' --roots intervals.csv --isolating --cert proof.json
  weyl certify 'x^5 - 3x + 1' --roots pari.txt --real --tolerance 1e-23`,
	}
	file := newClaimFlags(cmd, "read the other program's roots from `FILE`, or - for stdin")
	onlyReal := cmd.Flags().Bool("real", false, "the entries are all the real roots")
	var region isolate.Region
	regionFlag(cmd, &region, "the entries are all the roots in `REGION`")
	partial := cmd.Flags().Bool("partial", false, "each entry has a root of its own; there may be more")
	in := newInputFlags(cmd)
	return setAction(cmd, withAll, func(ctx context.Context, c *call) error {
		scoped := *onlyReal || cmd.Flags().Changed("in")
		switch {
		case file.path == "":
			return errors.New("--roots is missing: name the file of roots to certify")
		case file.path == "-" && len(c.args) > 0 && c.args[0] == "-":
			return errors.New("the polynomial and --roots cannot both come from stdin")
		case *partial && scoped:
			return errors.New("--partial does not go with --real or --in")
		}
		if err := checkOutput(c.cert, file.path); err != nil {
			return err
		}
		p, err := in.read(ctx, c)
		if err != nil {
			return err
		}
		claim, err := file.read(ctx, c)
		if err != nil {
			return err
		}
		if claim.Partial = *partial; scoped {
			claim.Real, claim.Region = *onlyReal, region
		}
		return c.certifyClaim(ctx, p, *claim)
	})
}

func (c *call) certifyClaim(ctx context.Context, p poly.Oracle, claim certify.Claim) error {
	o := certify.Options{Jobs: c.jobs, MaxBits: c.maxBits, Seed: c.seed}
	r, err := parallel.Abandonable(ctx, func() (certify.Report, error) { return certify.Check(ctx, p, claim, o) })
	if err != nil && !errors.Is(err, certify.ErrMismatch) {
		return err
	}
	defer c.printStats(isolate.Stats{Engine: r.Stats.Engine, Bits: r.Stats.Bits, Evaluations: r.Stats.Evaluations, Tests: r.Stats.Tests})
	v := verdict{claim, r, report.Answer{Noun: "root", Partial: claim.Partial, Result: isolate.Result{
		Degree: p.Degree(), Region: claim.Region, Real: claim.Real && !claim.Partial,
		Roots: r.Roots, Total: isolate.Range{Low: r.Low, High: r.High}, Complete: !claim.Partial, Clusters: r.Clusters,
	}}}
	if err != nil {
		return cmp.Or(c.printFaults(v), rejected(err))
	}
	if err := c.printMatching(ctx, v); err != nil {
		return err
	}
	return c.certifyAnswer(ctx, true, func() ([]byte, error) {
		data, err := certify.Certificate(ctx, p, claim, o)
		_, exact := p.(poly.Expander)
		if errors.Is(err, certify.ErrNoCertificate) && !exact && r.High > len(r.Roots) && !claim.Partial {
			c.notef("the checker cannot tell a multiple root from a cluster here, so %s holds only the proved roots", c.cert)
			return isolate.Certify(ctx, p, v.answer.Result, isolate.Options{Region: claim.Region, Real: claim.Real, MaxBits: c.maxBits, Seed: c.seed})
		}
		return data, err
	})
}

// A verdict is a claim and what was proved about it.
type verdict struct {
	claim certify.Claim
	certify.Report
	answer report.Answer
}

// statement words what was checked.
func (v verdict) statement() string {
	if v.Clusters && slices.ContainsFunc(v.claim.Entries, func(e certify.Entry) bool { return e.Within.IsPlane() }) {
		return strings.Replace(v.claim.String(), "one to one", "one to one, with each cluster taken as one multiple root", 1)
	}
	return v.claim.String()
}

// An entryReport is the verdict on one entry. Entries count from 1, and roots from 0.
type entryReport struct {
	Entry  int        `json:"entry"`
	Line   int        `json:"line"`
	Status string     `json:"status"`
	Roots  []int      `json:"roots"`
	Error  mp.Decimal `json:"error"`
}

// A missingReport is a root with fewer entries than its count.
type missingReport struct {
	Root  int `json:"root"`
	Count int `json:"count"`
}

// writeJSON writes the object of weyl roots with more members.
func (v verdict) writeJSON(w io.Writer, accepted bool) error {
	entries := make([]entryReport, len(v.Verdicts))
	for i, e := range v.Verdicts {
		entries[i] = entryReport{i + 1, v.claim.Entries[i].Line, e.Fault.String(), e.Roots, e.Error}
	}
	var missing []missingReport
	for i, n := range v.Missing {
		if n > 0 {
			missing = append(missing, missingReport{i, n})
		}
	}
	var more bytes.Buffer
	err := report.WriteJSON(&more, struct {
		Accepted bool            `json:"accepted"`
		Claim    string          `json:"claim"`
		Entries  []entryReport   `json:"entries"`
		Missing  []missingReport `json:"missing,omitempty"`
	}{accepted, v.statement(), entries, missing})
	if err == nil {
		_, err = fmt.Fprintf(w, "{%s, %s", v.answer.AppendFields(nil), more.Bytes()[1:])
	}
	return err
}

// printMatching prints the roots, each with the greatest error of its entries, and the statement.
func (c *call) printMatching(ctx context.Context, v verdict) error {
	v.answer.Errors = make([]mp.Decimal, len(v.Roots))
	for _, e := range v.Verdicts {
		for _, i := range e.Roots {
			if e.Error.Cmp(v.answer.Errors[i]) > 0 {
				v.answer.Errors[i] = e.Error
			}
		}
	}
	if c.format == report.JSON {
		return v.writeJSON(c.stdout, true)
	}
	if err := v.answer.Write(ctx, c.stdout, c.format); err != nil {
		return err
	}
	_, err := fmt.Fprintln(c.prose(), v.statement())
	return err
}

// prose returns the stream for sentences, which have no place in a table.
func (c *call) prose() io.Writer {
	if c.format == report.CSV {
		return c.stderr
	}
	return c.stdout
}

// printFaults names the entries that failed and the roots that have none, and then the claim.
func (c *call) printFaults(v verdict) error {
	if c.format == report.JSON {
		return v.writeJSON(c.stdout, false)
	}
	rows := [][]string{{"status", "entry", "line", "reason"}}
	var lines strings.Builder
	for i, e := range v.Verdicts {
		if entry := v.claim.Entries[i]; e.Fault != certify.NoFault {
			reason := explainFault(entry, e, v.Roots)
			rows = append(rows, []string{e.Fault.String(), strconv.Itoa(i + 1), strconv.Itoa(entry.Line), reason})
			fmt.Fprintf(&lines, "entry %d (line %d) is %v: %s\n", i+1, entry.Line, e.Fault, reason)
		}
	}
	for i, n := range v.Missing {
		if n == 0 {
			continue
		}
		reason := fmt.Sprintf("no entry stands for the root %v", v.Roots[i].Disc)
		if count := v.Roots[i].Count; count > 1 {
			reason = fmt.Sprintf("the root %v has multiplicity %d, and entries stand for %d", v.Roots[i].Disc, count, count-n)
		}
		rows = append(rows, []string{"missing", "", "", reason})
		fmt.Fprintf(&lines, "missing: %s\n", reason)
	}
	if c.format == report.CSV {
		if err := report.WriteTable(c.stdout, c.format, rows); err != nil {
			return err
		}
		lines.Reset()
	}
	_, err := fmt.Fprintf(c.prose(), "%sRejected:\n  %s\n", &lines, strings.ReplaceAll(v.claim.String(), "\n", "\n  "))
	return err
}

func explainFault(e certify.Entry, v certify.Verdict, roots []certify.Root) string {
	if len(v.Roots) == 0 {
		return "no root lies there"
	}
	nearest := roots[v.Roots[0]]
	switch v.Fault {
	case certify.Wrong:
		if e.Open != [4]bool{} {
			return fmt.Sprintf("it holds no root, its open sides apart (see --ends); one is %v, within %v of its centre", nearest.Disc, v.Error)
		}
		return fmt.Sprintf("it holds no root; one is %v, within %v of its centre", nearest.Disc, v.Error)
	case certify.Doubled:
		return fmt.Sprintf("other entries already stand for the root %v", nearest.Disc)
	case certify.Miscounted:
		total := 0
		for _, i := range v.Roots {
			total += roots[i].Count
		}
		return fmt.Sprintf("its count is %d, and it has %d", e.Count, total)
	case certify.Outside:
		return fmt.Sprintf("its root %v is not among those that the claim is about", nearest.Disc)
	case certify.Mismarked:
		return fmt.Sprintf("its root %v is %s", nearest.Disc, map[bool]string{true: "not real", false: "real"}[e.Real])
	case certify.Far:
		return fmt.Sprintf("its root %v is beyond the tolerance, though within %v", nearest.Disc, v.Error)
	case certify.Crowded:
		return fmt.Sprintf("it holds the distinct roots %v and %v", nearest.Disc, roots[v.Roots[1]].Disc)
	case certify.Overlapping:
		return "it meets another entry; if they only share an end, see --ends"
	}
	if e.Within.IsPlane() && len(v.Roots) > 1 {
		return fmt.Sprintf("it is not seen to be nearer to one of the roots %v and %v", nearest.Disc, roots[v.Roots[1]].Disc)
	}
	return fmt.Sprintf("a root near %v is not seen to be on one side of an edge", nearest.Disc)
}
