package input

import (
	"context"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/text"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

func readString(s string, o Options) (poly.Oracle, error) {
	src, err := Open("-", strings.NewReader(s))
	if err != nil {
		return nil, err
	}
	return FromSource(context.Background(), src, o)
}

func exactOf(t *testing.T, s string, o Options) *poly.Exact {
	t.Helper()
	p, err := readString(s, o)
	if err != nil {
		t.Fatalf("%q: %v", s, err)
	}
	exact, err := Exact(context.Background(), p)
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
	" \n":                         "empty",
	"coefficient\n":               "only the word",
	"a\nNaN\n2\n3":                `line 2, column 1: "NaN" is not a finite`,
	"#N/A,2,3":                    `"#N/A" is not a number`,
	"1.5 (2) 3":                   "negative number",
	"1 2 3":                       "--order",
	"1\n-2":                       "--order",
	"1 2\n3 4":                    "one row or one column",
	"1,5\n2\n3,25":                "line 1, column 3: a list has one row",
	"1\n2\nthree\n4":              `line 3, column 1: "three" is not a number`,
	"dri":                         "ends before the precision",
	"dri 0 2\n1 2\n":              "line 2, column 4: the file ends before coefficient 2",
	"dri 0 9223372036854775807 1": "ends before coefficient 1",
	"sri 0 2 2\n0 1\n3 1":         "line 3, column 1: the term of power 3 is above the stated degree 2",
	"sri 0 2 2\n0 1\n0 1":         "second term",
	"sci 0 2 1 2 1":               "ends before",
	"drq 0 0 1 0":                 "division by zero",
	"uri 0 10":                    "2^k - 1",
	"Real;\n1 2":                  "Degree=n",
	"Degree=1;\nReel;\n1 2":       `line 2, column 1: "Reel" is not an option`,
	"Degree=1;\n1 2":              `is "Real;" missing`,
	"Title line\nx^2 + (":         "line 2, column 8",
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
