package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

func (s rig) eigen() {
	header("dense, entries from -100 to 100", "digits", "weyl", "PARI polroots(charpoly)", "PARI/weyl")
	for _, c := range []struct{ order, digits int }{{50, 16}, {100, 100}, {200, 16}} {
		a := randomMatrix(c.order)
		ours := s.timeWeyl("eig", writeMatrix(joinRows(a, "\n")), "--digits", fmt.Sprint(c.digits))
		theirs := s.timeGP(patience, "default(realprecision, %d);\npolroots(charpoly([%s]));", c.digits, joinRows(a, ";"))
		row(fmt.Sprint("order ", c.order), c.digits, ours, theirs, ratio(theirs/ours))
	}
	header("band of order 10,000", "region", "eigenvalues", "weyl")
	random := rand.New(rand.NewPCG(1, 0))
	for _, c := range []struct {
		name, region string
		width        int
		entry        func(offset int) int
	}{
		{"second difference", "disc(1,0.004)", 1, func(offset int) int { return 2 - 3*offset*offset }},
		{"random tridiagonal", "disc(30+10I,3.5)", 1, func(int) int { return random.IntN(201) - 100 }},
		{"fourth difference", "disc(4,0.02)", 2, func(offset int) int { return []int{1, -4, 6, -4, 1}[offset+2] }},
	} {
		path := writeMatrix(bandedMarket(10000, c.width, c.entry))
		var table strings.Builder
		check(execute(s.ctx, "", &table, s.weyl, "eig", path, "--in", c.region, "--format", "csv"))
		row(c.name, c.region, strings.Count(table.String(), "\n")-1, s.timeWeyl("eig", path, "--in", c.region))
	}
}

// eigenPeers times all the eigenvalues of dense matrices beside gonum's and NumPy's, which are not proved.
func (s rig) eigenPeers() {
	header("dense, entries from -100 to 100", "weyl", "gonum", "weyl/gonum", "NumPy")
	for _, order := range []int{50, 100, 200, 500, 1000} {
		a := randomMatrix(order)
		symmetric := mat.NewSymDense(order, a.RawMatrix().Data)
		for _, c := range []struct {
			kind, numpy string
			matrix      mat.Matrix
			gonum       func() bool
		}{
			{"real", "eigvals", a, func() bool { return new(mat.Eigen).Factorize(a, mat.EigenNone) }},
			{"symmetric", "eigvalsh", symmetric, func() bool { return new(mat.EigenSym).Factorize(symmetric, false) }},
		} {
			path := writeMatrix(joinRows(mat.DenseCopyOf(c.matrix), "\n"))
			ours, theirs := s.timeWeyl("eig", path), bestOf(func() {
				if !c.gonum() {
					check(errors.New("gonum's QR iteration failed"))
				}
			})
			row(fmt.Sprint(c.kind, ", order ", order), ours, theirs, ratio(ours/theirs), s.timeNumPy(c.numpy, path))
		}
		random := rand.New(rand.NewPCG(2, 0))
		path := writeMatrix(regexp.MustCompile(`\d+`).ReplaceAllStringFunc(joinRows(a, "\n"), func(re string) string { return fmt.Sprintf("%s%+dj", re, random.IntN(201)-100) }))
		row(fmt.Sprint("complex, order ", order), s.timeWeyl("eig", path), "", "", s.timeNumPy("eigvals", path))
	}
}

// timeNumPy times a function of numpy.linalg alone, without the start of Python or the reading.
func (s rig) timeNumPy(function, path string) seconds {
	const script = `
import sys, timeit, numpy
a = numpy.real_if_close(numpy.loadtxt(sys.argv[2], delimiter=",", dtype=complex))
print(min(timeit.repeat(lambda: getattr(numpy.linalg, sys.argv[1])(a), number=1, repeat=2)))`
	var out strings.Builder
	check(execute(s.ctx, "", &out, cmp.Or(os.Getenv("PYTHON"), "python3"), "-c", script, function, path))
	return seconds(must(strconv.ParseFloat(strings.TrimSpace(out.String()), 64)))
}

//go:embed testdata/eigenvectors.c
var flintSource string

// eigenvectors times proved eigenvalues and eigenvectors beside FLINT's.
func (s rig) eigenvectors() {
	const limit = 120
	flint := s.buildFLINT(flintSource)
	header("real, entries from -100 to 100", "weyl --vectors", "FLINT", "FLINT/weyl")
	theirs := seconds(0)
	for _, order := range []int{50, 100, 200, 500, 1000} {
		rows := joinRows(randomMatrix(order), "\n")
		if theirs != never { // else it would be stopped again
			theirs = s.timeProcess(limit, fmt.Sprintln(order, strings.ReplaceAll(rows, ",", " ")), flint)
		}
		ours := s.timeWeyl("eig", writeMatrix(rows), "--vectors")
		mark, atLeast := over(theirs, limit)
		row(fmt.Sprint("order ", order), ours, mark+atLeast.String(), mark+ratio(atLeast/ours).String())
	}
}

// sparseEigen times matrices with structure.
func (s rig) sparseEigen() {
	header("matrix", "order", "flags", "weyl")
	for _, c := range []struct {
		name          string
		rows, columns int
		wraps         bool
		drift         int
		flags         []string
	}{
		{"cycle", 1, 2000, true, 0, nil},
		{"square grid", 30, 30, false, 0, nil},
		{"square grid", 100, 100, false, 0, []string{"--count", "--in", "interval(0,10)"}},
		{"path", 1, 20000, false, 0, []string{"--lowest", "6"}},
		{"grid", 200, 151, false, 0, []string{"--lowest", "6"}},
		{"grid with a random drift", 60, 53, false, 20, []string{"--in", "disc(0,3)"}},
	} {
		path := writeMatrix(gridMarket(c.rows, c.columns, c.wraps, c.drift))
		row(c.name, c.rows*c.columns, strings.Join(c.flags, " "), s.timeWeyl(append([]string{"eig", path}, c.flags...)...))
	}
}

// gridMarket writes 100 times the Laplacian of a grid, whose rows may wrap around, plus a skew-symmetric part of up to drift.
func gridMarket(rows, columns int, wraps bool, drift int) string {
	var lines []string
	random, n := rand.New(rand.NewPCG(3, 0)), rows*columns
	for k := range n {
		lines = append(lines, fmt.Sprintln(k+1, k+1, 200*min(rows, 2)))
		for side, j := range []int{k/columns*columns + (k+1)%columns, k + columns} {
			if skew := random.IntN(2*drift+1) - drift; j < n && (j > k || side == 0 && wraps) {
				lines = append(lines, fmt.Sprintln(k+1, j+1, skew-100), fmt.Sprintln(j+1, k+1, -skew-100))
			}
		}
	}
	return fmt.Sprintf("%%%%MatrixMarket matrix coordinate integer general\n%d %d %d\n", n, n, len(lines)) + strings.Join(lines, "")
}

func writeMatrix(matrix string) string { return writeFile("matrix.txt", []byte(matrix)) }

func randomMatrix(order int) *mat.Dense {
	random, a := rand.New(rand.NewPCG(uint64(order), 0)), mat.NewDense(order, order, nil)
	a.Apply(func(int, int, float64) float64 { return float64(random.IntN(201) - 100) }, a)
	return a
}

// joinRows writes rows of numbers with commas, and the separator between them.
func joinRows(a *mat.Dense, separator string) string {
	rows := make([]string, a.RawMatrix().Rows)
	for i := range rows {
		rows[i] = strings.ReplaceAll(strings.Trim(fmt.Sprint(a.RawRowView(i)), "[]"), " ", ",")
	}
	return strings.Join(rows, separator)
}

// bandedMarket writes a Matrix Market file with width diagonals on each side of the main one.
func bandedMarket(order, width int, entry func(offset int) int) string {
	var b bytes.Buffer
	fmt.Fprintf(&b, "%%%%MatrixMarket matrix coordinate integer general\n%d %d %d\n", order, order, order*(2*width+1)-width*(width+1))
	for i := 1; i <= order; i++ {
		for j := max(1, i-width); j <= min(order, i+width); j++ {
			fmt.Fprintln(&b, i, j, entry(j-i))
		}
	}
	return b.String()
}
