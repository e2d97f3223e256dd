package main

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/weyl/weyl/internal/dev/family"
)

// A change is a variant of a job that should cost about the same. In it, P stands for the
// polynomial and X for its variable.
type change struct {
	name, p, x string
	more       int // added to the degree
	flags      []string
}

var changes = []change{
	{name: "scaled up", x: "1e40*x"},
	{name: "scaled down", x: "x/1e40"},
	{name: "shifted", x: "x-1/3"},
	{name: "shifted far", x: "x-1e9"},
	{name: "one more factor", p: "(3*x-7)*(P)"},
	{name: "a double factor", p: "(x^2-7)^2*(P)"},
	{name: "an irrational factor", p: "(x-sqrt(11))*(P)"},
	{name: "an irrational scale", x: "pi*x"},
	{name: "one more degree", more: 1},
	{name: "in a disc", flags: []string{"--in", "disc(9/10,1/5)"}},
	{name: "in a half-plane", flags: []string{"--in", "upper"}},
	{name: "real", flags: []string{"--real"}},
}

// families have the degree, or what sets it, as their argument.
var families = []struct {
	name string
	n    int
	text func(n int) string
}{
	{"trinomial", 5000, pattern("X^%d - X - 1")},
	{"binomial", 5000, pattern("X^%d - 2")},
	{"Mandelbrot", 11, pattern("mandelbrot(%d, X)")},
	{"Chebyshev", 1000, pattern("chebyshev(%d, X)")},
	{"Wilkinson", 600, pattern("wilkinson(%d, X)")},
	{"Hermite", 1200, pattern("hermite(%d, X)")},
	{"Laguerre", 1000, pattern("laguerre(%d, X)")},
	{"Mignotte", 1000, pattern("X^%d - 2*(1000*X - 1)^2")},
	{"ring", 1000, pattern("(X - 1)^%d - 1e-600")},
	{"multiple", 50, pattern("(X^%d - 2)^3*(X^40 - 3*X - 1)^2")},
	{"quintic", 5, pattern("X^%d - X - 1")},
	{"dense", 800, func(n int) string { return strings.ReplaceAll(family.Random(n, 20, 1).String(), "x", "X") }},
}

func pattern(format string) func(int) string {
	return func(n int) string { return fmt.Sprintf(format, n) }
}

// cliffs lists the changes that cost most, against the unchanged job.
func (s rig) cliffs() {
	type result struct {
		family, change string
		before, after  seconds
	}
	var results []result
	for _, f := range families {
		cost := func(c change) seconds {
			p := strings.ReplaceAll(f.text(f.n+c.more), "X", "("+cmp.Or(c.x, "x")+")")
			return s.processorTime(append([]string{"roots", "-e", strings.ReplaceAll(cmp.Or(c.p, "P"), "P", p)}, c.flags...))
		}
		before := cost(change{})
		for _, c := range changes {
			results = append(results, result{f.name, c.name, before, cost(c)})
		}
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(b.after/b.before, a.after/a.before) })
	header("family", "change", "before", "after", "ratio")
	cliffs := 0
	for k, r := range results {
		isCliff := r.after > max(1, 10*r.before)
		if isCliff {
			cliffs++
		}
		if isCliff || k < 8 {
			row(r.family, r.change, r.before, r.after, ratio(r.after/r.before))
		}
	}
	fmt.Printf("\n%d of %d changes cost over a second and over 10 times the unchanged job.\n", cliffs, len(results))
}

// processorTime returns that of one run on one core. One that fails, or is stopped, counts as the limit.
func (s rig) processorTime(args []string) seconds {
	const limit = 15
	ctx, stop := context.WithTimeout(s.ctx, limit*time.Second)
	defer stop()
	run := exec.CommandContext(ctx, s.weyl, append(args, "--jobs", "1")...)
	if run.Run() != nil {
		check(s.ctx.Err())
		return limit
	}
	return seconds((run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds())
}
