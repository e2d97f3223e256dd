package eigen

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/mp"
)

// tabulate returns the matrix with the given entries within a band.
func tabulate(t testing.TB, n, band int, at func(i, j int) mp.Gaussian) *Matrix {
	t.Helper()
	var entries []Entry
	for i := range n {
		for j := max(0, i-band); j < min(n, i+band+1); j++ {
			entries = append(entries, Entry{i, j, at(i, j)})
		}
	}
	m, err := FromEntries(n, entries)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func integers(t testing.TB, n int, at func(i, j int) int) *Matrix {
	t.Helper()
	return tabulate(t, n, n, func(i, j int) mp.Gaussian { return whole(at(i, j)) })
}

func whole(n int) mp.Gaussian { return mp.GaussianInt64(int64(n), 0) }

func hadamard(i, j int) int { return 1 - 2*(bits.OnesCount(uint(i&j))%2) }

// tridiagonal returns the entries of a matrix whose row i is (lower(i), diagonal(i), upper(i)).
func tridiagonal(lower, diagonal, upper func(i int) int) func(i, j int) int {
	return func(i, j int) int {
		if j < i-1 || j > i+1 {
			return 0
		}
		return []func(int) int{lower, diagonal, upper}[j-i+1](i)
	}
}

func constant(c int) func(int) int { return func(int) int { return c } }

// clement has the eigenvalues -(n-1), -(n-3), ..., n-1.
func clement(n int) func(i, j int) int {
	return tridiagonal(func(i int) int { return n - i }, constant(0), func(i int) int { return i + 1 })
}

// disguise returns the rows of a matrix after a random unimodular similarity.
func disguise(random *rand.Rand, n int, at func(i, j int) mp.Gaussian) [][]mp.Gaussian {
	a := make([][]mp.Gaussian, n)
	for i := range a {
		for j := range n {
			a[i] = append(a[i], at(i, j))
		}
	}
	for range 3 * n {
		if i, j := random.IntN(n), random.IntN(n); i != j {
			for k := range n {
				a[i][k] = a[i][k].Add(a[j][k])
			}
			for k := range n {
				a[k][j] = a[k][j].Sub(a[k][i])
			}
		}
	}
	return a
}

// withSpectrum returns a dense matrix with these eigenvalues. Equal neighbours form Jordan blocks.
func withSpectrum(t testing.TB, seed uint64, values []mp.Gaussian) *Matrix {
	t.Helper()
	m, err := FromGaussians(disguise(rand.New(rand.NewPCG(seed, 0)), len(values), func(i, j int) mp.Gaussian {
		switch j {
		case i:
			return values[i]
		case i + 1:
			return whole(1)
		}
		return whole(0)
	}))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// randomProblem returns a matrix, or for a positive degree a matrix polynomial.
func randomProblem(t testing.TB, random *rand.Rand, n, band, degree int, isReal bool) Problem {
	t.Helper()
	p := make(Polynomial, degree+1)
	for k := range p {
		p[k] = tabulate(t, n, band, func(int, int) mp.Gaussian {
			z := mp.GaussianInt64(random.Int64N(41)-20, random.Int64N(41)-20)
			if isReal {
				z.Im = nil
			}
			return z.Quo(whole(1 + random.IntN(3)))
		})
	}
	if degree == 0 {
		return p[0]
	}
	return p
}
