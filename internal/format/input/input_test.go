package input

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func readString(s string, o Options) (poly.Oracle, error) {
	src, err := Open("-", strings.NewReader(s))
	if err != nil {
		return nil, err
	}
	p, _, err := Read(context.Background(), src, o)
	return p, err
}

func exactOf(t *testing.T, s string, o Options) *poly.Exact {
	t.Helper()
	p, err := readString(s, o)
	if err != nil {
		t.Fatalf("%q: %v", s, err)
	}
	exact, err := p.(poly.Expander).Expand(context.Background())
	if err != nil {
		t.Fatalf("%q: %v", s, err)
	}
	return exact
}

var sameFiles = map[string][]string{
	"3x^2 - 1/2": {
		"! comment\ndrq 0 2\n-1 2  0 1  3 1 ! leading", "drf\n15\n2\n-0.5e0\n0\n3.\n7 8", "srq 0 2 99  2 6 2  0 1 -2", "dcq 0 2 -1 2 0 1 0 1 0 1 3 1 0 1",
		"Degree=2;\nReal;\nRational;\n-1/2 0 3", " degree=  2 ; SPARSE;\n2 3 0\n0 -0.5 0", "Chebyshev;\nDegree=2;\nReal;\n1 0 1.5",
		"Chebyshev; Sparse; Real; Degree=2;\n2 1.5 0 1", "A test case\ndri 0 2 -0.5 0 3",
		"-0.5 0 3", "coefficient\n-0,5;\n\n0;\n3;\n", "[-1/2, 0, 3]", "-0.5\n0\n+3\n0\n", "re,im\n-0.5,0\n0,0\n3,0", "[-0.5  0.\n  3. ]", "-0.5, 0,\n3",
		"My polynomial\n\n3*x^2 - 1/2", "-1/2\n+ 3*x^2", "{3}x^2 - \\frac{1}{2}", "degree = 2; 3x^degree - 1/2", "p = 3x^2;\np - 1/2", "3*e*e - 1/2",
	},
	"x^2 - 4000": {
		"Chebyshev([-3998.5, 2, 0.5], domain=[0., 2.], window=[-1., 1.])", "id,a1,a2,a0\n7,0,1,-4000", "k,a\n0,-4000\n2,1", "c(k)\n-4000\n0\n1", "a[0],a[1],a[2]\n-4000,0,1", "note,re,im\na; b,-4000,0\nc,0,0\nd,1,0",
		"   re  im\n0 -4000   0\n1   0   0\n2   1   0", "   2\n1 x - 4000", "        2\n(%o1)  x  - 4000", "(%o1) x^2-4.0b3", "p: x^2 - 4000$", "#^2 - 4000 &",
		"3-element Vector{Int64}:\n -4000\n 0\n 1", "\x1b[0;35mx^2 - 0x1.f4p11\x1b[0m", "Title\nand more\nx^2 - 4000", "[Decimal('-4e3'), mpc(real='0', imag='0'), sqrt(4)/2]",
		"\\begin{align} p &= x^2 \\\\ &- 4000 \\end{align}",
	},
	"x^3+2x^2+x+1": {"uri 0 3"},
	"1 + 2i":       {"1 + 2i", "[1+2j]"},
	"x + 2i":       {"x - 1\n+ 1\n+2i", "2 * i + x", "sci 0 1 2 0 0 2 1 1 0", "2i, 1"},
}

func TestKindsOfFile(t *testing.T) {
	for expression, files := range sameFiles {
		want := exactOf(t, expression, Options{})
		for _, file := range files {
			if got := exactOf(t, file, Options{Order: Low}); !got.Equal(want) {
				t.Errorf("%q: got %v, want %v", file, got, want)
			}
		}
	}
	if got := exactOf(t, "[0 1 2 3]", Options{Order: High}); !got.Equal(poly.FromInt64s(3, 2, 1)) {
		t.Errorf("order high: %v", got)
	}
	// 1/(x-2) + 3/(x-4) = 1 is x^2 - 10x + 18 = 0.
	if got := exactOf(t, "Secular;\nDegree=2;\nReal;\n1 2 3 4", Options{}); !got.Primitive().Equal(poly.FromInt64s(18, -10, 1)) {
		t.Errorf("secular: %v", got)
	}
}

var badFiles = map[string]string{
	" \n":                                   "empty",
	"coefficient\n":                         "only the word",
	"a\nNaN\n2\n3":                          `line 2, column 1: "NaN" is not a finite`,
	"#N/A,2,3":                              `"#N/A" is not a number`,
	"1.5 (2) 3":                             "negative number",
	"1 2 3":                                 "--order",
	"1\n-2":                                 "--order",
	"1 2\n3 4":                              "one row or one column",
	"1,5\n2\n3,25":                          "line 1, column 3: a list has one row",
	"1\n2\nthree\n4":                        `line 3, column 1: "three" is not a number`,
	"1\t\t-2":                               "column 3: a number is missing",
	"Chebyshev;\ndrq 0 1\n1 2\n3 4":         "each fraction as one word",
	"[1 0 -2\n1 0 -3]":                      "--batch",
	"1 0 -2\n1 -3":                          "one row or one column",
	"a2,a1,a0\n1,-2":                        "the header names 3",
	"[1, -1,234, 5]":                        `"-1,234" may be one number`,
	"1 000 5":                               `"1 000" may be one number`,
	"[1, 0 -2]":                             "a comma or an operator is missing",
	"1\n2020-01-05":                         "is not a number",
	"c\nabout 1.5\n2":                       "line 2",
	"name,value\na,1\nb,2\nTotal,3":         "looks like a total",
	"re,y\n1,2\n3,4":                        `the column "y"`,
	"[1, 1/2i]":                             "above or below",
	"[1, erf(1)]":                           "is not a number",
	"[1] 6 -5\n[4] 1":                       "its labels",
	"Columns 1 through 2\n1 2\nColumn 4\n3": "do not follow",
	"poly1d([1, 2], True)":                  `the argument "True"`,
	"np.poly([1, 2])":                       "not a list",
	"1 + 6 #1 + #1^2":                       "pure function",
	"x^2 & - 1":                             `unexpected "&"`,
	"$x^2 - 1$ $x - 3$":                     "second polynomial",
	"lambda - 1\nlambda - 2":                "second polynomial",
	"%%MatrixMarket matrix array real general\n1 1\n1": "weyl eig",
	"# type: sparse matrix\n1 1 5":                     "Octave",
	"dri":                                              "ends before the precision",
	"dri 0 2\n1 2\n":                                   "line 2, column 4: the file ends before coefficient 2",
	"dri 0 9223372036854775807 1":                      "ends before coefficient 1",
	"sri 0 2 2\n0 1\n3 1":                              "line 3, column 1: the term of power 3 is above the stated degree 2",
	"sri 0 2 2\n0 1\n0 1":                              "second term",
	"sci 0 2 1 2 1":                                    "ends before",
	"drq 0 0 1 0":                                      "division by zero",
	"uri 0 10":                                         "2^k - 1",
	"Real;\n1 2":                                       "Degree=n",
	"Degree=1;\nReel;\n1 2":                            `line 2, column 1: "Reel" is not an option`,
	"Degree=1;\n1 2":                                   `is "Real;" missing`,
	"Title line\nx^2 + (":                              "line 2, column 8",
	"[1e-999999," + strings.Repeat("1,", 9999) + "1]": "--order",
}

func TestBadFiles(t *testing.T) {
	for file, want := range badFiles {
		if _, err := readString(file, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: error %v, want %q", file, err, want)
		}
	}
	if _, err := readString("1e-999999 "+strings.Repeat("1 ", 9999), Options{Order: Low}); err == nil || !strings.Contains(err.Error(), text.ErrTotalSize.Error()) {
		t.Errorf("a list of 4 GB: %v", err)
	}
}

func TestMissingFilesAreNotExpressions(t *testing.T) {
	for arg, path := range map[string]bool{
		"wilk20.pol": true, "mypoly": true, "data/p1": true, "./x": true, "my-file.txt": true,
		"x": false, "x/2": false, "x-1.5": false, "1.e5": false, "pi": false, "lambda-1": false, "2.x": false, "chebyshev(5)": false,
	} {
		if _, err := Open(arg, nil); (err != nil) != path || path && !strings.HasPrefix(err.Error(), arg+": ") {
			t.Errorf("%s: %v", arg, err)
		}
	}
}

func TestInputDigits(t *testing.T) {
	p, err := readString("x^2 - 200", Options{Digits: 3})
	if err != nil {
		t.Fatal(err)
	}
	c := p.(*poly.Inexact).Coefficients(128)
	if !c[0].Contains(mp.FromComplex128(-200.1999)) || c[0].Contains(mp.FromComplex128(-200.2001)) || !c[1].IsZero() || !poly.IsReal(p) {
		t.Errorf("coefficients %v", c)
	}
}

func TestNotes(t *testing.T) {
	for file, want := range map[string]string{
		"1 2 3": "", "0.1 0.25": "", "re,im\n1,2": "", "x^2\n + 1": "", "(x^2 - 1)/(x - 1)": "", "0.12345678901234567890123 1": "",
		"1,-2,":                      "skipped empty cells",
		"1\n\n2":                     "line 2, column 1: skipped empty cells",
		"[1,5, 2,5]":                 "decimal comma",
		"[1 -2i]":                    "two without them",
		"1, 0,\n-2":                  "taken as one list",
		"Title\nname\n1\n2":          `title "Title"`,
		"k,re,im\n0,1,2":             `the column "k"`,
		"x^2 - 2\n-x^2 + 3x":         "line 2, column 1: this line is taken to continue",
		"p = x^2\nq = x^3":           `"p" is never used`,
		"1 + 1/x":                    "rational function",
		"1 0.30000000000000004":      "--float64",
		"1.000000000000000056e-01 2": "--float64",
		"sri 0 2 3 0 1 2 1":          "although the file states 3",
	} {
		notes := ""
		_, err := readString(file, Options{Order: High, Note: func(note string) { notes += note }})
		if err != nil || !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%q: notes %q and error %v, want %q", file, notes, err, want)
		}
	}
}

func TestOrderAgainstTheInput(t *testing.T) {
	for file, order := range map[string]Order{
		"poly1d([1, 0, -4])": Low, "Polynomial([1, 2])": High, "a0,a1\n1,2": High, "# a0 a1\n1 2": High, "x^2,x,1\n1,2,3": Low, "power,value\n2,1\n0,3": Low,
	} {
		if _, err := readString(file, Options{Order: order}); err == nil || !strings.Contains(err.Error(), "contradicts") {
			t.Errorf("%q with --order %s: %v", file, order, err)
		}
	}
}

func TestIrrationalEntries(t *testing.T) {
	for _, file := range []string{"[1, -sqrt(2), 1/2]", "1 -2^(1/2) 0.5", "{1, -Sqrt[2], 1/2}", "re,im\n1,0\n-np.sqrt(2),0\n0.5,0"} {
		p, err := readString(file, Options{Order: High})
		if err != nil {
			t.Fatal(err)
		}
		c := p.(*poly.Inexact).Coefficients(200)
		if square := c[1].Mul(c[1], 200); len(c) != 3 || !square.Contains(mp.FromInt64(2)) || !square.Rad.Less(mp.MagPow2(-190)) || c[1].Real().Sign() >= 0 || !c[0].Contains(mp.FromComplex128(0.5)) {
			t.Errorf("%q: coefficients %v", file, c)
		}
	}
}

// TestFloat64 compares with Go's own reading of doubles, in every kind of input.
func TestFloat64(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 100 {
		x := math.Float64frombits(r.Uint64N(0x7fe << 52))
		want, _ := poly.FromFloat64s([]float64{x, 0.1})
		for _, form := range []string{"%v 0.1", "[%.18e, 1e-1]", "%v + 0.1x", "drf 0 1 %.17g .1", "%x 0.1", "[(%v+0j), np.float64(0.1)]"} {
			if file := fmt.Sprintf(form, x); !exactOf(t, file, Options{Order: Low, Float64: true}).Equal(want) {
				t.Fatalf("%q is not %v", file, want)
			}
		}
	}
	if _, err := readString("x - 1e309", Options{Float64: true}); err == nil || !strings.Contains(err.Error(), "too large for a double") {
		t.Errorf("1e309: %v", err)
	}
}
