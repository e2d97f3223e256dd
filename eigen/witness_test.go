package eigen

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
)

// certifyBy gives every block the named witness, however small it is.
func certifyBy(t *testing.T, name string, problem Problem, q Query) []byte {
	t.Helper()
	result := must(Solve(t.Context(), problem, q))
	q.Region = result.Region
	c := &certifier{solver: newSolver(must(problem.at(t.Context(), 0)), Query{Options: q.Options}, 0), printed: result.Roots}
	data, err := c.byBlocks(t.Context(), func(ctx context.Context, b *piece) []way {
		return map[string][]way{
			"inertia":     {inertiaOf(must(sparse.Reorder(ctx, b.Order, b.Coefficients...)), 1)},
			"fixed":       {c.similarityOf(1, true), c.similarityOf(2, true)},
			"balls":       {c.similarityOf(2, false), c.similarityOf(4, false)},
			"determinant": {c.determinantOf},
		}[name]
	})
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return data
}

// isTrue compares a statement about the plane, or about the real interval [low, high], with the spectrum.
func isTrue(s check.Statement, values []mp.Gaussian) bool {
	number := func(text string) *big.Rat { x, _ := new(big.Rat).SetString(text); return x }
	var total int64
	counts := make([]int64, len(s.Roots))
	for _, z := range values {
		re, _ := z.Parts()
		r := s.Region
		inRegion := r == nil || z.IsReal() && (r.Left == "" || re.Cmp(number(r.Left)) >= 0) && (r.Right == "" || re.Cmp(number(r.Right)) <= 0)
		i := slices.IndexFunc(s.Roots, func(r check.Root) bool {
			radius := number(r.Radius)
			return z.Sub(mp.Gaussian{Re: number(r.Re), Im: number(r.Im)}).Norm().Cmp(radius.Mul(radius, radius)) <= 0
		})
		if inRegion && i < 0 || i >= 0 && (s.Roots[i].Real && !z.IsReal() || !inRegion && !s.Roots[i].Boundary) {
			return false
		}
		if i >= 0 {
			counts[i]++
		}
		if inRegion {
			total++
		}
	}
	return s.Total.Low <= total && total <= s.Total.High && slices.EqualFunc(counts, s.Roots, func(n int64, r check.Root) bool { return n == r.Count })
}

// damage changes one integer or flag that follows the input, but none of the region's height.
func damage(random *rand.Rand, data []byte) []byte {
	start := bytes.Index(data, []byte(`"roots":`))
	spots := regexp.MustCompile(`-?\d+|false`).FindAllIndex(data[start:], -1)
	spot := spots[random.IntN(1+random.IntN(len(spots)))]
	old, changed := string(data[start+spot[0]:start+spot[1]]), "true"
	if n, ok := new(big.Int).SetString(old, 10); ok {
		changed = []string{"0", new(big.Int).Neg(n).String(), old + "0", n.Add(n, big.NewInt(int64(random.IntN(19)-9))).String()}[random.IntN(4)]
	}
	return slices.Concat(data[:start+spot[0]], []byte(changed), data[start+spot[1]:])
}

// Each witness proves the truth about matrices of known spectra, and nothing false after any damage.
func TestBlockWitnesses(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	for trial := range 24 {
		name := []string{"inertia", "fixed", "balls", "determinant"}[trial%4]
		spectrum := func(n int) []mp.Gaussian {
			return sequence(n, func(int) mp.Gaussian {
				z := mp.GaussianInt64(random.Int64N(13)-6, random.Int64N(3)-1)
				if name == "inertia" || trial%3 == 0 {
					z.Im = nil
				}
				return z.Quo(whole(3))
			})
		}
		k := jordan(spectrum(5), name == "determinant").rotated(random, 3, trial%8 < 4).beside(jordan(spectrum(3), false).rotated(random, 2, true))
		if name != "inertia" {
			k = k.sheared(random, 3)
		}
		var q Query
		if trial%3 == 1 {
			q.Region = in(t, "interval(-1, 1.1)")
		} else if name == "inertia" && trial%3 == 2 {
			q.Lowest = 2
		}
		data := certifyBy(t, name, k.permuted(random).matrix(), q)
		if s := must(check.Verify(t.Context(), data, check.Options{})); !isTrue(s, k.values) {
			t.Fatalf("trial %d: %s", trial, s.Text)
		}
		for range 100 {
			forged := damage(random, data)
			if s, err := check.Verify(t.Context(), forged, check.Options{MaxWork: 1e8}); err == nil && !isTrue(s, k.values) {
				t.Fatalf("trial %d: accepted\n%s", trial, forged)
			}
		}
	}
}

// A residual of the size of the error decides: the least disc that holds the eigenvalue is never undercut.
func TestSimilarityIsNotFooledByNearMisses(t *testing.T) {
	const file = `{"weyl_certificate":2,"kind":"matrix","input":{"order":1,"matrices":[[{"row":0,"column":0,"re":"1"}]]},
"roots":[{"re":"0","im":"0","radius":"R","count":1}],"witness":[{"rows":[0],"similarity":{"bits":128,"scale":"1000",
"discs":[{"root":0,"re":"0","im":"0","radius":"R","vectors":[{"re":"1"}]}],"inverse":[{"re":"Y"}]}}]}`
	for y := -1600; y <= 0; y += 25 {
		verify := func(radius string) error {
			data := bytes.ReplaceAll(bytes.ReplaceAll([]byte(file), []byte("R"), []byte(radius)), []byte("Y"), []byte(strconv.Itoa(y)))
			_, err := check.Verify(t.Context(), data, check.Options{})
			return err
		}
		if verify("0.99") == nil || (verify("3") == nil) != (y > -1500 && y < -500) {
			t.Errorf("with the inverse %d/1000: %v and %v", y, verify("0.99"), verify("3"))
		}
	}
}

func TestWitnessesOfPencilsAndPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 0))
	for degree := 1; degree <= 3; degree++ {
		certifyBy(t, "fixed", randomProblem(t, random, 4, 4, degree, degree != 2), Query{})
	}
	stiffness, mass := integers(t, 9, tridiagonal(constant(-1), constant(2), constant(-1))), integers(t, 9, tridiagonal(constant(1), constant(4), constant(1)))
	certifyBy(t, "inertia", Pencil(stiffness, mass), Query{Highest: 2})
	certifyBy(t, "inertia", Polynomial{stiffness, mass}, Query{})
	singular := integers(t, 2, func(i, j int) int { return (1 - i) * (1 - j) })
	certifyBy(t, "determinant", Pencil(integers(t, 2, func(i, j int) int { return max(0, 1+i-j) }), singular), Query{})
}

func TestLargeMatricesNeedNoDeterminant(t *testing.T) {
	for _, c := range []struct {
		witness string
		problem Problem
		q       Query
	}{
		{"similarity", randomProblem(t, rand.New(rand.NewPCG(7, 0)), 90, 90, 0, false), Query{}},
		{"inertia", tabulate(t, 3000, 1, func(i, j int) mp.Gaussian { return whole(3*(1-(i-j)*(i-j)) - 1) }), Query{Lowest: 2}},
		{"inertia", integers(t, 600, func(i, j int) int { return min(i+j, 1) - min(i*j, 1) }), Query{}}, // a star, whose eigenvalue 0 is printed as a point
	} {
		result := must(Solve(t.Context(), c.problem, c.q))
		o := isolate.Options{Region: result.Region}
		data := must(Certify(t.Context(), c.problem, result.Result, o))
		if bytes.Contains(data, []byte("determinant")) || !bytes.Contains(data, []byte(c.witness)) {
			t.Errorf("the witness is not by %s", c.witness)
		}
		if s := must(Verify(t.Context(), data, c.problem)); len(s.Roots) != len(result.Roots) || s.Total.Low != int64(result.Total.High) {
			t.Errorf("%s: %s", c.witness, s.Text)
		}
	}
}

func TestAWrongAnswerGetsNoWitness(t *testing.T) {
	problem := integers(t, 12, tridiagonal(constant(-1), constant(2), constant(-1)))
	roots := values(t, problem, isolate.Options{}).Roots
	roots[3].Disc.Re = roots[3].Disc.Re.Add(mp.NewDecimal(big.NewInt(1), -12))
	c := &certifier{solver: newSolver(must(problem.at(t.Context(), 0)), Query{}, 0), printed: roots}
	if _, err := c.byBlocks(t.Context(), c.ways); !errors.Is(err, isolate.ErrNoCertificate) {
		t.Errorf("got %v", err)
	}
}

// stretched returns a matrix of integers times 1 + 10^-60, whose determinant is long.
func stretched(t *testing.T, n int, entry func(i, j int) int) *Matrix {
	t.Helper()
	factor := mp.Gaussian{Re: mp.NewDecimal(big.NewInt(1), -60).Rat()}.Add(whole(1))
	return tabulate(t, n, n, func(i, j int) mp.Gaussian { return whole(entry(i, j)).Mul(factor) })
}

// Grcar's matrix is too ill-conditioned for vectors in doubles, and vectors from its determinant take minutes.
func TestASimilarityDoesNotComeFromTheDeterminant(t *testing.T) {
	problem := integers(t, 120, func(i, j int) int { return map[int]int{-1: -1, 0: 1, 1: 1, 2: 1, 3: 1}[j-i] })
	c := &certifier{solver: newSolver(must(problem.at(t.Context(), 0)), Query{}, 0), printed: values(t, problem, isolate.Options{}).Roots}
	if _, err := c.eigenpairs(t.Context(), c.pieces[0], 24); !errors.Is(err, errUnsuited) || c.pieces[0].level != exactEngine {
		t.Errorf("got %v", err)
	}
	data := must(c.byBlocks(t.Context(), func(context.Context, *piece) []way { return []way{c.similarityOf(1, true), c.determinantOf} }))
	if !bytes.Contains(data, []byte("determinant")) {
		t.Error("the witness is not the determinant")
	}
}

func TestTheDeterminantServesWhereItIsCheaperOrProvesMore(t *testing.T) {
	for name, c := range map[string]struct {
		problem Problem
		o       isolate.Options
	}{
		"many digits":       {stretched(t, 48, func(i, j int) int { return (i*i*j*j+i+j)%19 - 9 + i/(j+1)*(j/(i+1)) }), isolate.Options{Digits: 600}},
		"roots on the edge": {stretched(t, 48, func(i, j int) int { return (i*i*j+i)%23 - (j*j*i+j)%23 + (i*i*i*j)%47 - (j*j*j*i)%47 }), isolate.Options{Region: isolate.Left()}},
	} {
		if cost := newSolver(must(c.problem.at(t.Context(), 0)), Query{Options: c.o}, 0).exactCost; cost <= algebraAllowance {
			t.Errorf("%s: the cost %g makes it a small problem", name, cost)
		}
		result := values(t, c.problem, c.o)
		data := must(Certify(t.Context(), c.problem, result, c.o))
		if s := must(Verify(t.Context(), data, c.problem)); s.Total.Low != 48 || !bytes.Contains(data, []byte("determinant")) {
			t.Errorf("%s: %s", name, s.Text)
		}
	}
}

// A point that lies in another disc has no room to be widened.
func TestOverlappingDiscsGetNoWitness(t *testing.T) {
	problem := integers(t, 12, tridiagonal(constant(-1), constant(2), constant(-1)))
	roots := values(t, problem, isolate.Options{}).Roots
	roots[3].Disc = mp.Disc{Re: roots[4].Disc.Re}
	c := &certifier{solver: newSolver(must(problem.at(t.Context(), 0)), Query{}, 0), printed: roots}
	if _, err := c.byBlocks(t.Context(), c.ways); !errors.Is(err, isolate.ErrNoCertificate) {
		t.Errorf("got %v", err)
	}
}
