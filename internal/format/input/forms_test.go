package input

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A cell is a coefficient, its power, and what a form writes around it.
type cell struct {
	power               int
	value               mp.Gaussian
	before, text, after string
}

// A style makes a random number and writes it.
type style func(r *rand.Rand) (mp.Gaussian, string)

func integers(r *rand.Rand) (mp.Gaussian, string) {
	n := r.Int64N(19) - 9
	if r.IntN(4) == 0 {
		n = r.Int64N(19999) - 9999
	}
	return mp.GaussianInt64(n, 0), strconv.FormatInt(n, 10)
}

// floats writes multiples of 1/8, which all the formats hold exactly.
func floats(format string, replacements ...string) style {
	return func(r *rand.Rand) (mp.Gaussian, string) {
		re, im := r.Int64N(161)-80, int64(0)
		parts := []any{float64(re) / 8}
		if strings.Count(format, "%") > 1 {
			im = r.Int64N(161) - 80
			parts = append(parts, float64(im)/8)
		}
		return mp.Gaussian{Re: big.NewRat(re, 8), Im: big.NewRat(im, 8)}, strings.NewReplacer(replacements...).Replace(fmt.Sprintf(format, parts...))
	}
}

func fractions(format string) style {
	return func(r *rand.Rand) (mp.Gaussian, string) {
		num, den := r.Int64N(199)-99, 1+r.Int64N(9)
		z := mp.Gaussian{Re: big.NewRat(num, den)}
		if strings.ContainsAny(format, "Ii") && !strings.Contains(format, "(") {
			z.Re, z.Im = nil, z.Re
		}
		return z, fmt.Sprintf(format, num, den)
	}
}

func thousandths(r *rand.Rand) (mp.Gaussian, string) {
	n := r.Int64N(9999) - 4999
	return mp.GaussianInt64(n, 0), fmt.Sprintf("%.4f", float64(n)/1000)
}

// A form is a way to write a polynomial. In its strings, K stands for the power
// of a cell, P for its place from 1, N for the degree and H for the names of all powers.
type form struct {
	order                                Order // in which the cells stand
	flag, labelled                       bool  // it needs --order; each cell tells its power
	head, before, after, separator, tail string
	number                               style
}

func forms() []form {
	list := func(order Order, head, separator, tail string, number style) form {
		return form{order: order, flag: true, head: head, separator: separator, tail: tail, number: number}
	}
	told := func(order Order, head, separator, tail string, number style) form {
		return form{order: order, head: head, separator: separator, tail: tail, number: number}
	}
	terms := func(head, before, after, separator, tail string, number style) form {
		return form{order: High, labelled: true, head: head, before: before, after: after, separator: separator, tail: tail, number: number}
	}
	decimals, numpy := floats("%g"), floats("%#.3f  %+#.3fj")
	return []form{
		list(High, "", " ", "\n", integers), list(Low, "", ",", "\n", integers), list(High, "", ", ", "", decimals), list(High, "", "\t", "\n", integers),
		list(Low, "", "\n", "\n", floats("%.18e")), list(Low, "coefficient\r\n", "\r\n", "\r\n", decimals), list(High, "", ";", "\n", floats("%.3f", ".", ",")),
		list(High, "", "\n", "\n", floats(" (%.4e%+.4ej)")), list(Low, "re,im\n", "\n", "\n", floats("%g,%g")), list(Low, "", "\n", "", floats("%.4E", "E", "D")),
		{order: High, flag: true, head: "note,im,re\n", before: "term,0,", separator: "\n", number: decimals},
		{order: Low, flag: true, head: ",value\n", before: "K,", separator: "\n", number: decimals},
		list(High, "[", ", ", "]", integers), list(High, "[", ",", "]", decimals), list(High, "p = [", " ", "];", integers), list(High, "[", "; ", "]", fractions("%d/%d")),
		list(High, "[", ",\n ", "]", floats("%x")), list(High, "(", ", ", ")", integers), list(Low, "[", " ", "]", numpy), list(Low, "array([", ", ", "], dtype=complex)", numpy),
		list(High, "[[array([", ", ", "])]]", decimals), list(High, "[", ", ", "]", floats("np.float64(%g)")), list(High, "[", ", ", "]", fractions("Fraction(%d, %d)")),
		list(Low, "%1 = [", ", ", "]~", fractions("%d*I/%d")), list(Low, "Out[2]= {", ", ", "}", fractions("%d/%d")), list(Low, "(%o3) [", ",", "]", fractions("%d*%%i/%d")),
		list(Low, "c(", ", ", ")", decimals), list(High, "p =\n\n   ", "   ", "\n", floats("%.4f + %.4fi", "+ -", "- ")),
		{order: Low, flag: true, before: "[P] ", separator: "\n", number: decimals},
		{order: High, flag: true, head: "p =\n\n   1.0e+03 *\n\n", before: "  Column P\n\n   ", separator: "\n\n", number: thousandths},
		told(High, "H\n", ",", "\n", integers), told(Low, "# H\n", ",", "\n", decimals), told(High, "poly1d([", ", ", "])", decimals),
		told(Low, "Polynomial([", ", ", "], domain=[-1,  1], window=[-1,  1], symbol='x')", decimals), told(Low, "Polrev([", ", ", "])", fractions("%d/%d")),
		told(Low, "dri 0 N\n", "\n", "\n", integers), told(Low, "Degree=N;\nComplex;\n", "\n", "\n", floats("%g %g")),
		terms("power,coefficient\n", "K,", "", "\n", "\n", decimals), terms("Degree=N;\nReal;\nSparse;\n", "K ", "", "\n", "\n", fractions("%d/%d")),
		terms("", "", "*x^K", " + ", "", decimals), terms("", "", "*z**K", "\n + ", "\n", integers), terms("PurePoly(", "", "*x**K", " + ", ", x, domain='QQ')", fractions("%d/%d")),
		terms("", "", "*#1^K", " + ", " &", integers), terms("$", "", `\cdot x^K`, " + ", "$", decimals), terms("(%o1) ", "", "*x^K", " +\n ", ";", decimals),
	}
}

// A sample is a polynomial written in a form.
type sample struct {
	form
	cells      []cell
	separators []string // after each cell
}

func (f form) random(r *rand.Rand) sample {
	s, degree := sample{form: f}, 2+r.IntN(6)
	var names []string
	for i, k := range PowersIn(f.order, degree+1) {
		fill := strings.NewReplacer("K", strconv.Itoa(k), "P", strconv.Itoa(i+1)).Replace
		c := cell{power: k, before: fill(f.before), after: fill(f.after)}
		for c.value, c.text = f.number(r); c.value.IsZero() && k == degree; {
			c.value, c.text = f.number(r)
		}
		s.cells, s.separators, names = append(s.cells, c), append(s.separators, f.separator), append(names, fmt.Sprint("a", k))
	}
	s.head = strings.NewReplacer("N", strconv.Itoa(degree), "H", strings.Join(names, ",")).Replace(f.head)
	s.separators[degree] = f.tail
	return s
}

// text also returns the line on which each cell stands.
func (s sample) text() (file string, lines []int) {
	file = s.head
	for i, c := range s.cells {
		file += c.before
		lines = append(lines, strings.Count(file, "\n"))
		file += c.text + c.after + s.separators[i]
	}
	return file, lines
}

// meaning returns the polynomial that some cells make in this form.
func (s sample) meaning(cells []cell) *poly.Exact {
	if strings.HasPrefix(strings.ToLower(s.head), "d") && !s.labelled { // a dense .pol file ends at its degree
		cells = cells[:min(len(cells), len(s.cells))]
	}
	p := poly.FromInt64s()
	for i, k := range PowersIn(s.order, len(cells)) {
		if s.labelled {
			k = cells[i].power
		}
		p = p.Add(poly.Monomial(cells[i].value, k))
	}
	return p
}

func (s sample) read(file string) (p poly.Oracle, noted bool, err error) {
	o := Options{Note: func(string) { noted = true }}
	if s.flag {
		o.Order = s.order
	}
	p, err = readString(file, o)
	return p, noted, err
}

// check requires a refusal, or one of the polynomials.
func (s sample) check(t *testing.T, file string, needsNote bool, readings ...[]cell) {
	t.Helper()
	p, noted, err := s.read(file)
	if err != nil {
		return
	}
	exact, _ := p.(*poly.Exact)
	if !slices.ContainsFunc(readings, func(cells []cell) bool { return exact != nil && exact.Equal(s.meaning(cells)) }) || needsNote && !noted {
		t.Fatalf("%q reads as %v (with a note: %v), and plainly says %v", file, p, noted, s.meaning(readings[0]))
	}
}

func TestFormsAndTheirDamage(t *testing.T) {
	for n, f := range forms() {
		t.Run(strconv.Itoa(n), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(n), 12))
			for range 25 {
				s := f.random(r)
				file, _ := s.text()
				if p, _, err := s.read(file); err != nil || !p.(*poly.Exact).Equal(s.meaning(s.cells)) {
					t.Fatalf("%q reads as %v, %v", file, p, err)
				}
				s.emptyEachCell(t)
				s.doubleEachLine(t)
				s.changeEachSeparator(t, r)
			}
		})
	}
}

// An empty cell must be noted where it leaves a trace: between two separators that are not spaces.
func (s sample) emptyEachCell(t *testing.T) {
	for i := range s.cells {
		damaged := s
		damaged.cells = slices.Clone(s.cells)
		damaged.cells[i].text = ""
		file, _ := damaged.text()
		traced := strings.Trim(s.separator, " ") != "" && i > 0 && i < len(s.cells)-1
		s.check(t, file, traced, slices.Delete(damaged.cells, i, i+1))
	}
}

func (s sample) doubleEachLine(t *testing.T) {
	file, places := s.text()
	lines := strings.Split(file, "\n")
	for n := range lines {
		var cells, doubled []cell
		for i, c := range s.cells {
			if cells = append(cells, c); places[i] == n {
				doubled = append(doubled, c)
			}
			if i+1 == len(places) || places[i+1] != n {
				cells, doubled = append(cells, doubled...), nil
			}
		}
		s.check(t, strings.Join(slices.Insert(slices.Clone(lines), n, lines[n]), "\n"), false, cells)
	}
}

func (s sample) changeEachSeparator(t *testing.T, r *rand.Rand) {
	others := []string{" ", "\t", "\n", ",", ", ", ";", "; ", ",,", ":", "|", " & "}
	for i := range len(s.cells) - 1 {
		damaged := s
		damaged.separators = slices.Clone(s.separators)
		other := others[r.IntN(len(others))]
		damaged.separators[i] = other
		file, _ := damaged.text()
		readings := [][]cell{s.cells}
		merged := func(value mp.Gaussian) {
			readings = append(readings, slices.Concat(s.cells[:i], []cell{{value: value}}, s.cells[i+2:]))
		}
		a, b := s.cells[i], s.cells[i+1]
		if decimal, ok := new(big.Rat).SetString(a.text + "." + b.text); ok && other == "," && strings.ContainsAny(s.separator, ";\t") {
			merged(mp.Gaussian{Re: decimal}) // the comma is a decimal one
		}
		if left, right, _ := strings.Cut(strings.ReplaceAll(strings.TrimSpace(file), ",", "."), other); s.separator == "," && strings.ContainsAny(other, ";\t") {
			x, xOK := new(big.Rat).SetString(left)
			if y, yOK := new(big.Rat).SetString(right); xOK && yOK { // so are both of these
				readings = append(readings, []cell{{value: mp.Gaussian{Re: x}}, {value: mp.Gaussian{Re: y}}})
			}
		}
		if strings.TrimSpace(other) == "" && strings.HasSuffix(s.head, "{") && b.text[0] == '-' {
			merged(a.value.Add(b.value)) // to Mathematica, white space parts nothing
		}
		s.check(t, file, false, readings...)
	}
}
