package input

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/format/tree"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// MPSolve's .pol format is described in docs/input.md.

const polComments = "!#"

// A polFile is the header of a .pol file and the words of its body.
type polFile struct {
	src       *tree.Reader
	basis     string // as the option names it, or "user" for Mandelbrot's
	degree    int
	precision int
	count     int // of terms, as a sparse file of the legacy style states it
	sparse    bool
	parts     int // of a number: 1 if it is real, and else 2
	pieces    int // of a part: 2 if numerator and denominator are separate words, and else 1
	body      []text.Field
}

func isPol(src *text.Source) bool {
	for word := range src.Words(polComments) {
		if isLegacyCode(word.Text) {
			return true
		}
		option, _, found := strings.Cut(text.Field{Text: src.Text[word.Offset:]}.Before("\n").Text, ";")
		key, value, _ := strings.Cut(option, "=")
		return found && new(polFile).set(key, "0") && strings.Trim(value, " \t+-0123456789") == ""
	}
	return false
}

func isLegacyCode(s string) bool {
	return len(s) == 3 && strings.ContainsAny(s[:1], "dsu") && strings.ContainsAny(s[1:2], "rc") && strings.ContainsAny(s[2:], "iqf")
}

func readPol(ctx context.Context, src *text.Source, o Options) (poly.Oracle, error) {
	f := &polFile{src: &tree.Reader{Source: src}, basis: "monomial", degree: -1, parts: 2, pieces: 1}
	if err := f.readHeader(); err != nil {
		return nil, err
	}
	p, err := f.readBody(ctx)
	if err != nil {
		return nil, err
	}
	if len(f.body) > 0 {
		src.Notef(-1, "ignored %d more tokens after the last coefficient of degree %d", len(f.body), f.degree)
	}
	if p.Degree() != f.degree && p.Degree() >= 0 {
		src.Notef(-1, "the degree is %d, not the stated %d: the leading coefficient is 0 or absent", p.Degree(), f.degree)
	}
	if o.Order == High {
		src.Notef(-1, "--order high is ignored: a .pol file says its own order")
	}
	if f.precision > 0 && o.Digits == 0 {
		src.Notef(-1, "the coefficients are taken as exact; --input-digits %d would honour the stated precision", f.precision)
	}
	return p, nil
}

func (f *polFile) readHeader() error {
	for line := range f.src.Lines() {
		options := line.Before(polComments).Trim()
		if options.Text == "" {
			continue
		}
		if !strings.Contains(options.Text, ";") {
			body := text.Field{Text: f.src.Text}.From(line.Offset)
			guess := min(strings.Count(body.Text, "\n")+1, len(body.Text)/2) // a word a line is usual
			f.body = slices.AppendSeq(make([]text.Field, 0, guess), body.Words(polComments))
			break
		}
		for options.Text != "" {
			option := options.Before(";")
			if key, value, _ := strings.Cut(option.Text, "="); option.Text != "" && !f.set(key, value) {
				return f.src.Errorf(option.Offset, "%s is not an option of a .pol file, or its value is not a whole number", text.Quote(option.Text))
			}
			options = options.From(min(len(option.Text)+1, len(options.Text))).Trim()
		}
	}
	switch {
	case f.degree < 0 && len(f.body) > 0 && isLegacyCode(f.body[0].Text):
		return f.readLegacyHeader()
	case f.degree < 0:
		return f.src.Errorf(-1, `the option "Degree=n;" is missing`)
	case f.sparse && f.basis == "secular":
		return f.src.Errorf(-1, "a secular equation cannot be sparse")
	}
	return nil
}

// set applies an option of the keyword style, and reports whether it is valid.
func (f *polFile) set(key, value string) bool {
	n, err := strconv.Atoi(strings.TrimSpace(value))
	switch key = strings.ToLower(strings.TrimSpace(key)); key {
	case "degree":
		f.degree = n
		return err == nil && n >= 0
	case "precision":
		f.precision = n
		return err == nil && n >= 0
	case "monomial", "chebyshev", "secular":
		f.basis = key
	case "dense", "sparse":
		f.sparse = key == "sparse"
	case "real":
		f.parts = 1
	case "complex":
		f.parts = 2
	case "integer", "rational", "floatingpoint":
	default:
		return false
	}
	return true
}

func (f *polFile) readLegacyHeader() error {
	code := f.body[0].Text
	f.sparse, f.parts, f.pieces = code[0] == 's', 1+strings.Count(code, "c"), 1+strings.Count(code, "q")
	if code[0] == 'u' {
		f.basis = "user"
	}
	f.body = f.body[1:]
	next := func(what string, n *int) (err error) {
		if len(f.body) == 0 {
			return f.endsBefore(what)
		}
		*n, err = f.natural(f.body[0], what)
		f.body = f.body[1:]
		return err
	}
	if err := cmp.Or(next("the precision", &f.precision), next("the degree", &f.degree)); err != nil || !f.sparse {
		return err
	}
	return next("the number of terms", &f.count)
}

func (f *polFile) natural(word text.Field, what string) (int, error) {
	n, err := strconv.Atoi(word.Text)
	if err != nil || n < 0 {
		return 0, f.src.Errorf(word.Offset, "%s must be a whole number below 2^63, not %s", what, text.Quote(word.Text))
	}
	return n, nil
}

func (f *polFile) endsBefore(what string) error {
	return f.src.Errorf(len(strings.TrimRight(f.src.Text, " \t\n")), "the file ends before %s", what)
}

// readBody leaves in f.body the words that it has no use for.
func (f *polFile) readBody(ctx context.Context) (p poly.Oracle, err error) {
	if f.basis == "user" {
		if f.degree&(f.degree+1) != 0 {
			return nil, f.src.Errorf(-1, "a user polynomial is Mandelbrot's, whose degree is 2^k - 1, not %d", f.degree)
		}
		parsed, err := parse(ctx, &text.Source{Name: f.src.Name, Text: fmt.Sprintf("mandelbrot(%d)", bits.Len(uint(f.degree)))})
		return parsed.Polynomial, err
	}
	find := f.denseWords
	if f.sparse {
		find = f.sparseWords
	}
	words, powers, err := find()
	switch {
	case err != nil:
	case f.basis == "monomial":
		p, err = f.inPowers(ctx, words, powers)
	case f.pieces == 2:
		err = f.src.Errorf(-1, "in this basis write each fraction as one word, such as 1/2, without the legacy code")
	default:
		p, err = f.inOtherBasis(words, powers)
	}
	return p, err
}

func (f *polFile) denseWords() (words []text.Field, powers []int, err error) {
	each := f.parts * f.pieces
	have, n := len(f.body)/each, f.degree+1
	switch {
	case f.basis == "secular" && have/2 < f.degree:
		return nil, nil, f.endsBefore(fmt.Sprintf("pair %d of %d", have/2+1, f.degree))
	case f.basis == "secular":
		n = 2 * f.degree
	case have <= f.degree:
		hint := ""
		if f.parts == 2 && len(f.body) == n {
			hint = ` (complex numbers take two tokens each: is "Real;" missing?)`
		}
		return nil, nil, f.endsBefore(fmt.Sprintf("coefficient %d of the stated degree %d%s", have, f.degree, hint))
	}
	words, f.body = f.body[:n*each], f.body[n*each:]
	return words, PowersIn(Low, n), nil
}

func (f *polFile) sparseWords() (words []text.Field, powers []int, err error) {
	seen := map[int]bool{}
	for term := range slices.Chunk(f.body, 1+f.parts*f.pieces) {
		power, err := f.natural(term[0], "the power of a term")
		switch {
		case err != nil:
			return nil, nil, err
		case power > f.degree:
			return nil, nil, f.src.Errorf(term[0].Offset, "the term of power %d is above the stated degree %d", power, f.degree)
		case seen[power]:
			return nil, nil, f.src.Errorf(term[0].Offset, "a second term of power %d", power)
		case len(term) <= f.parts*f.pieces:
			return nil, nil, f.endsBefore(fmt.Sprintf("the coefficient of power %d is complete", power))
		}
		seen[power] = true
		words, powers = append(words, term[1:]...), append(powers, power)
	}
	if f.body = nil; f.count > 0 && f.count != len(powers) {
		f.src.Notef(-1, "read %d terms, although the file states %d", len(powers), f.count)
	}
	return words, powers, nil
}

// inPowers builds a polynomial in the monomial basis.
func (f *polFile) inPowers(ctx context.Context, words []text.Field, powers []int) (poly.Oracle, error) {
	parts := make([]text.Scalar, 2*len(powers))
	err := f.src.Each(ctx, len(words)/f.pieces, func(i int) (err error) {
		x := &parts[2/f.parts*i]
		if *x, err = f.src.Real(words[f.pieces*i]); err != nil || f.pieces == 1 {
			return err
		}
		denominator, err := f.src.Real(words[2*i+1])
		if err != nil {
			return err
		}
		if *x, err = x.Quo(denominator); err != nil {
			return f.src.Errorf(words[2*i+1].Offset, "%w", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return FromParts(ctx, f.src.Source, parts, powers)
}

const maxChebyshevDegree = 10_000_000

// inOtherBasis builds a Chebyshev series or a secular equation.
func (f *polFile) inOtherBasis(words []text.Field, indices []int) (poly.Oracle, error) {
	if f.degree > maxChebyshevDegree {
		return nil, f.src.Errorf(-1, "in this basis the degree is limited to %d", maxChebyshevDegree)
	}
	numbers := make([]mp.Gaussian, max(f.degree+1, len(indices)))
	for i, word := range words {
		part, err := f.src.Rat(word)
		if err != nil {
			return nil, err
		}
		if z := &numbers[indices[i/f.parts]]; i%f.parts == 0 {
			z.Re = part
		} else {
			z.Im = part
		}
	}
	if f.basis == "chebyshev" {
		return poly.NewChebyshev(numbers), nil
	}
	weights, nodes := make([]mp.Gaussian, f.degree), make([]mp.Gaussian, f.degree)
	for i := range f.degree {
		weights[i], nodes[i] = numbers[2*i], numbers[2*i+1]
	}
	return poly.NewSecular(weights, nodes)
}
