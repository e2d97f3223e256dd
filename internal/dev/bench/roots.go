package main

import (
	_ "embed"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/poly"
	"gonum.org/v1/gonum/stat"
)

type sample struct {
	name   string
	p      *poly.Exact
	digits int
}

func (s rig) roots() {
	var ratios []float64
	header("polynomial", "degree", "digits", "weyl", "fastest peer", "its time", "ratio")
	for _, c := range []sample{
		{"Chebyshev", family.Chebyshev(320), 16},
		{"Laguerre", family.Laguerre(320), 16},
		{"Wilkinson", family.Wilkinson(320), 16},
		{"Bernoulli", family.Bernoulli(300), 16},
		{"Bessel", family.Bessel(300), 16},
		{"truncated exponential", family.Exponential(400), 16},
		{"Mignotte", family.Mignotte(300, 1000), 16},
		{"Mandelbrot, expanded", family.Mandelbrot(9), 16},
		{"partitions", family.Partition(1000), 16},
		{"Kostlan", family.Kostlan(1000, 1), 16},
		{"random", family.Random(1600, 30, 1), 16},
		{"random complex", family.RandomComplex(800, 30, 1), 16},
		{"Mandelbrot, expanded", family.Mandelbrot(8), 1000},
		{"random", family.Random(30, 30, 1), 10000},
	} {
		ours := s.timeWeyl("roots", writePol(c.p), "--digits", strconv.Itoa(c.digits), "--format", "json")
		peer, theirs := s.fastestPeer(c)
		ratios = append(ratios, float64(theirs/ours))
		row(c.name, c.p.Degree(), c.digits, ours, peer, theirs, ratio(theirs/ours))
	}
	fmt.Printf("\nGeometric mean %s, least %s.\n", ratio(stat.GeometricMean(ratios, nil)), ratio(slices.Min(ratios)))
}

// fastestPeer tries each peer, stopping those that fall behind the best so far.
func (s rig) fastestPeer(c sample) (name string, best seconds) {
	path := writePol(c.p)
	name, best = "none within the limit", patience
	peers := []struct {
		name string
		time func() seconds
	}{
		{"MPSolve, secular", func() seconds { return s.timeMPSolve(best, "s", path, c.digits) }},
		{"MPSolve, classic", func() seconds { return s.timeMPSolve(best, "u", path, c.digits) }},
		{"PARI", func() seconds { return s.timePARI(best, "polroots", c) }},
	}
	if c.digits > 100 { // PARI is the likely leader, so it sets the limit
		slices.Reverse(peers)
	}
	for _, peer := range peers {
		if taken := peer.time(); taken < best {
			name, best = peer.name, taken
		}
	}
	return name, best
}

func (s rig) timePARI(limit seconds, function string, c sample) seconds {
	return s.timeGP(limit, "default(realprecision, %d);\nprint(%s(%s))", c.digits, function, gpPolynomial(c.p))
}

func (s rig) realRoots() {
	const limit = 20 // seconds for PARI
	var ratios []float64
	header("polynomial", "degree", "weyl --real", "PARI", "ratio")
	for _, c := range []sample{
		{"Wilkinson", family.Wilkinson(320), 16},
		{"Chebyshev", family.Chebyshev(320), 16},
		{"Laguerre", family.Laguerre(320), 16},
		{"partitions", family.Partition(1600), 16},
		{"Mandelbrot, expanded", family.Mandelbrot(10), 16},
		{"random", family.Random(10000, 30, 1), 16},
	} {
		ours := s.timeWeyl("roots", writePol(c.p), "--real", "--format", "json")
		mark, theirs := over(s.timePARI(limit, "polrootsreal", c), limit)
		ratios = append(ratios, float64(theirs/ours))
		row(c.name, c.p.Degree(), ours, mark+theirs.String(), mark+ratio(theirs/ours).String())
	}
	fmt.Printf("\nGeometric mean at least %s.\n", ratio(stat.GeometricMean(ratios, nil)))
}

// doubling times ill-conditioned polynomials from their coefficients.
func (s rig) doubling() {
	header("degree", "Chebyshev", "against half the degree", "Wilkinson", "against half the degree")
	var before [2]seconds
	for degree := 500; degree <= 4000; degree *= 2 {
		cells := []string{strconv.Itoa(degree)}
		for k, p := range []*poly.Exact{family.Chebyshev(degree), family.Wilkinson(degree)} {
			taken, growth := s.timeWeyl("roots", writePol(p)), ""
			if before[k] > 0 {
				growth = ratio(taken / before[k]).String()
			}
			cells, before[k] = append(cells, taken.String(), growth), taken
		}
		row(strings.Join(cells, " | "))
	}
}

func (s rig) verify() {
	cert := filepath.Join(scratch, "certificate.json")
	header("polynomial", "degree", "roots --cert", "verify", "fastest peer", "its time", "ratio to verify")
	for _, c := range []sample{
		{"Chebyshev", family.Chebyshev(320), 16},
		{"Wilkinson", family.Wilkinson(320), 16},
		{"Mandelbrot, expanded", family.Mandelbrot(9), 16},
		{"random", family.Random(1600, 30, 1), 16},
	} {
		write, verify := s.timeWeyl("roots", writePol(c.p), "--cert", cert), s.timeWeyl("verify", cert)
		peer, theirs := s.fastestPeer(c)
		row(c.name, c.p.Degree(), write, verify, peer, theirs, ratio(theirs/verify))
	}
	write := s.timeWeyl("roots", "mandelbrot(30)", "--in", "disc(I,1e-9)", "--cert", cert)
	row("mandelbrot(30) in disc(I,1e-9)", 1<<30-1, write, s.timeWeyl("verify", cert), "", "", "")

	besideSolvingHeader()
	dense := writePol(family.Random(10000, 20, 1))
	s.besideSolving("random, degree 10,000", "roots", dense)
	s.besideSolving("its real roots", "roots", dense, "--real")
	s.besideSolving("its roots in disc(0.6+0.8I,0.002)", "roots", dense, "--in", "disc(0.6+0.8I,0.002)")
	s.besideSolving("eigenvalues, order 200, entries from -100 to 100", "eig", writeMatrix(joinRows(randomMatrix(200), "\n")))
	doubles := randomMatrix(200)
	doubles.Scale(math.Pi/300, doubles)
	s.besideSolving("the same, with entries of 17 digits", "eig", writeMatrix(joinRows(doubles, "\n")))
	s.besideSolving("order 500, entries from -100 to 100", "eig", writeMatrix(joinRows(randomMatrix(500), "\n")))
	s.besideSolving("the lowest 6 of a path of order 20,000", "eig", writeMatrix(gridMarket(1, 20000, false, 0)), "--lowest", "6")
}

func (s rig) largeVerify() {
	besideSolvingHeader()
	s.besideSolving("random, degree 200,000", "roots", writePol(family.Random(200000, 20, 1)))
}

func besideSolvingHeader() { header("input", "solve", "with --cert", "verify", "verify/solve") }

// besideSolving times a command without a certificate and with one, and the check of that.
func (s rig) besideSolving(name string, command ...string) {
	cert := writeFile("certificate.json", nil)
	solve, write, verify := s.timeWeyl(command...), s.timeWeyl(append(command, "--cert", cert)...), s.timeWeyl("verify", cert)
	row(name, solve, write, verify, ratio(verify/solve))
}

//go:embed testdata/small.c
var smallSource string

// smallRoots times library calls on the same random polynomials as FLINT's, which has them ready made.
func (s rig) smallRoots() {
	flint := s.buildFLINT(smallSource)
	header("degree", "isolate.Roots", "with poly.FromInt64s", "FLINT", "FLINT/weyl", "with poly.FromInt64s")
	for _, degree := range []int{3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30, 40, 50} {
		count := 20000 / degree
		inputs, coefficients, text := make([]*poly.Exact, count), make([][]int64, count), fmt.Appendln(nil, count, degree)
		for i := range inputs {
			inputs[i], coefficients[i] = family.Random(degree, 30, uint64(i)), make([]int64, degree+1)
			for _, t := range inputs[i].Terms() {
				coefficients[i][t.Power] = t.Re.Int64()
			}
			text = fmt.Appendln(text, strings.Trim(fmt.Sprint(coefficients[i]), "[]"))
		}
		timed := func(input func(i int) *poly.Exact) seconds {
			return bestOf(func() {
				for i := range count {
					must(isolate.Roots(s.ctx, input(i), isolate.Options{}))
				}
			}) / seconds(count)
		}
		ready, made := timed(func(i int) *poly.Exact { return inputs[i] }), timed(func(i int) *poly.Exact { return poly.FromInt64s(coefficients[i]...) })
		var printed strings.Builder
		check(execute(s.ctx, string(text), &printed, flint))
		theirs := seconds(must(strconv.ParseFloat(printed.String(), 64)))
		row(degree, ready, made, theirs, ratio(theirs/ready), ratio(theirs/made))
	}
}
