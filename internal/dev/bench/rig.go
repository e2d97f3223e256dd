package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/weyl/weyl/poly"
)

// A rig runs the binary under test and its peers, until Ctrl-C.
type rig struct {
	ctx  context.Context
	weyl string
}

// bestOf returns the least time of up to three calls. It stops once they have taken two seconds.
func bestOf(call func()) seconds {
	best, total := never, seconds(0)
	for runs := 0; runs < 3 && total < 2; runs++ {
		start := time.Now()
		call()
		taken := seconds(time.Since(start).Seconds())
		best, total = min(best, taken), total+taken
	}
	return best
}

// execute runs a process. A nil stdout discards what it prints.
func execute(ctx context.Context, stdin string, stdout io.Writer, command ...string) error {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), stdout, &stderr
	if err := cmd.Run(); err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("%s: %w: %.1000s", command[0], err, &stderr))
	}
	return nil
}

// timeProcess times a whole process, which must succeed. A run that passes the limit is stopped.
func (s rig) timeProcess(limit seconds, stdin string, command ...string) seconds {
	var err error
	best := bestOf(func() {
		ctx, cancel := context.WithTimeout(s.ctx, time.Duration(limit*1e9))
		defer cancel()
		if err == nil {
			err = execute(ctx, stdin, nil, command...)
		}
	})
	if errors.Is(err, context.DeadlineExceeded) {
		return never
	}
	return must(best, err)
}

// patience is the limit on a run that nothing else limits.
const patience seconds = 600

func (s rig) timeWeyl(args ...string) seconds {
	return s.timeProcess(patience, "", append([]string{s.weyl}, args...)...)
}

// timeGP times a PARI/GP script.
func (s rig) timeGP(limit seconds, script string, args ...any) seconds {
	return s.timeProcess(limit, fmt.Sprintf(script+"\n", args...), "gp", "-q", "-f", "--default", "parisize=1G")
}

// timeMPSolve times MPSolve's secular ("s") or classic ("u") algorithm on all cores.
func (s rig) timeMPSolve(limit seconds, algorithm, path string, digits int) seconds {
	return s.timeProcess(limit, "", "mpsolve", "-a"+algorithm, "-Ga", fmt.Sprint("-o", digits), fmt.Sprint("-j", runtime.GOMAXPROCS(0)), path)
}

// buildFLINT compiles a C program that uses FLINT, and returns its path.
func (s rig) buildFLINT(source string) string {
	flint := filepath.Join(scratch, "flint")
	compile := []string{"cc", "-O2", "-o", flint, writeFile("flint.c", []byte(source)), "-lflint", "-lgmp"}
	if execute(s.ctx, "", nil, compile...) != nil { // before FLINT 3, Arb was a library of its own
		check(execute(s.ctx, "", nil, append(compile, "-lflint-arb")...))
	}
	return flint
}

// writeFile puts a file in the scratch directory, and returns its path.
func writeFile(name string, data []byte) string {
	path := filepath.Join(scratch, name)
	return must(path, os.WriteFile(path, data, 0o600))
}

// writePol writes p, cleared of denominators, in MPSolve's format.
func writePol(p *poly.Exact) string {
	file, term := fmt.Appendf(nil, "Degree=%d;\nMonomial;\nInteger;\nSparse;\n", p.Degree()), "\n%d %d %d"
	if p.IsReal() {
		file, term = append(file, "Real;\n"...), "\n%d %[2]d"
	}
	for _, t := range p.Terms() {
		file = fmt.Appendf(file, term, t.Power, t.Re, t.Im)
	}
	return writeFile("input.pol", append(file, '\n'))
}

// gpPolynomial returns p, cleared of denominators, as an expression for PARI/GP.
func gpPolynomial(p *poly.Exact) string {
	coefficients := slices.Repeat([]string{"0"}, p.Degree()+1)
	for _, t := range p.Terms() {
		if coefficients[t.Power] = t.Re.String(); t.Im.Sign() != 0 {
			coefficients[t.Power] += fmt.Sprintf("+(%v)*I", t.Im)
		}
	}
	return "Polrev([" + strings.Join(coefficients, ",") + "])"
}

// header starts a table.
func header(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

// row prints each cell as fmt does.
func row(cells ...any) { fmt.Printf("|"+strings.Repeat(" %v |", len(cells))+"\n", cells...) }

// seconds print with about three digits.
type seconds float64

// never is the time of a run that was stopped.
var never = seconds(math.Inf(1))

func (t seconds) String() string {
	switch {
	case t == never:
		return "stopped"
	case t < 1e-3:
		return fmt.Sprintf("%.3g µs", float64(t)*1e6)
	case t < 1:
		return fmt.Sprintf("%.3g ms", float64(t)*1e3)
	}
	return fmt.Sprintf("%.3g s", float64(t))
}

type ratio float64

func (x ratio) String() string { return fmt.Sprintf("%.1f×", float64(x)) }

// over marks the figures of a peer that was stopped at its limit, which they take for its time.
func over(theirs, limit seconds) (mark string, atLeast seconds) {
	if theirs == never {
		return "over ", limit
	}
	return "", theirs
}
