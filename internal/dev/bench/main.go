// Command bench times weyl beside its peers, and prints Markdown tables.
//
//	go run ./internal/dev/bench             the benchmarks that take minutes
//	go run ./internal/dev/bench NAME...     the named ones
//	go run ./internal/dev/bench -list
//
// The peers are MPSolve and PARI/GP. Every input is generated from its definition.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/weyl/weyl/internal/eval/kernel"
)

// The benchmarks, each of which prints one or more tables.
var benchmarks = map[string]struct {
	title string
	long  bool // it runs only when named
	run   func(rig)
}{
	"cliffs":        {"Harmless changes of input, by the processor time that they add", true, rig.cliffs},
	"curve":         {"Random dense polynomials against the degree; draws " + curveFile, true, rig.drawCurve},
	"doubling":      {"Ill-conditioned coefficients against the degree", false, rig.doubling},
	"eigen":         {"Eigenvalues of dense and banded matrices", false, rig.eigen},
	"eigen-peers":   {"Dense eigenvalues, beside the unproved ones of gonum and NumPy", false, rig.eigenPeers},
	"eigen-sparse":  {"Eigenvalues of sparse matrices", false, rig.sparseEigen},
	"eigenvectors":  {"Eigenvectors, beside FLINT's proved ones", false, rig.eigenvectors},
	"factor":        {"Splitting against PARI's polroots, degrees 128 and 256", false, func(s rig) { s.factoring(128, 256) }},
	"factor-512":    {"Splitting against PARI's polroots, degree 512", true, func(s rig) { s.factoring(512) }},
	"factor-1024":   {"Splitting against PARI's polroots, degree 1,024", true, func(s rig) { s.factoring(1024) }},
	"kirrinnis":     {"Values to many digits: Kirrinnis's method beside Horner's rule", false, rig.kirrinnis},
	"mandelbrot":    {"mandelbrot(12) beside MPSolve's mandelbrot-solver", false, rig.mandelbrot},
	"million":       {"A million roots", true, func(s rig) { s.scale(12, 20) }},
	"moroz":         {"Values to 16 digits: Moroz's method beside Horner's rule", false, rig.moroz},
	"reading":       {"Reading a polynomial", false, rig.reading},
	"real":          {"Real roots, beside PARI's polrootsreal", false, rig.realRoots},
	"regions":       {"Roots in a region, in counted evaluations and tests", false, rig.regions},
	"roots":         {"All roots, beside the fastest peer", false, rig.roots},
	"scaling":       {"All roots against the degree, up to about 100,000", false, func(s rig) { s.scale(12, 14, 17) }},
	"small":         {"Small polynomials, through the library, beside FLINT", false, rig.smallRoots},
	"verify":        {"Verifying a certificate, beside the fastest peer's solving", false, rig.verify},
	"verify-200000": {"Certifying and verifying all roots at degree 200,000", true, rig.largeVerify},
}

// scratch is a directory for inputs.
var scratch string

func main() {
	list := flag.Bool("list", false, "list the benchmarks")
	weyl := flag.String("weyl", "", "time this `binary` instead of building one")
	flag.Parse()
	names := flag.Args()
	for _, name := range slices.Sorted(maps.Keys(benchmarks)) {
		if *list {
			fmt.Printf("%-12s %s\n", name, benchmarks[name].title)
		} else if flag.NArg() == 0 && !benchmarks[name].long {
			names = append(names, name)
		}
	}
	if *list {
		return
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	scratch = must(os.MkdirTemp("", "weyl-bench"))
	defer os.RemoveAll(scratch)
	s := rig{ctx, cmp.Or(*weyl, filepath.Join(scratch, "weyl"))}
	if *weyl == "" {
		check(execute(ctx, "", nil, "go", "build", "-o", s.weyl, "github.com/weyl/weyl/cmd/weyl"))
	}
	fmt.Printf("%s, %s, %d cores, %s kernels\n", runtime.Version(), runtime.GOARCH, runtime.GOMAXPROCS(0), kernel.Name())
	for _, name := range names {
		b, ok := benchmarks[name]
		if !ok {
			check(fmt.Errorf("no benchmark is named %q: see -list", name))
		}
		fmt.Printf("\n## %s\n", b.title)
		b.run(s)
	}
}

// check ends the run at the first error, since a table with a hole is of no use.
func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.RemoveAll(scratch)
		os.Exit(1)
	}
}

func must[T any](result T, err error) T {
	check(err)
	return result
}
