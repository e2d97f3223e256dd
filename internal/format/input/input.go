// Package input reads the polynomial that a command line names: an expression,
// an MPSolve .pol file or a list of coefficients.
package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/format/tree"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// Options say how to understand the input.
type Options struct {
	Expression bool         // it is an expression, whatever it looks like
	Order      Order        // of a bare list
	Float64    bool         // each decimal stands for the nearest double
	Digits     int          // if positive, the coefficients are known to this many digits
	Note       func(string) // receives remarks that are not errors; may be nil
}

// Open returns the text of the file named by arg, of stdin for "-", or else arg itself.
func Open(arg string, stdin io.Reader) (*text.Source, error) {
	if !IsFile(arg) {
		return text.FromString("", arg), nil
	}
	return text.ReadFile(arg, stdin)
}

// IsFile reports whether an argument is meant as the name of a file, or is "-".
func IsFile(arg string) bool {
	info, err := os.Stat(arg)
	return arg == "-" || err == nil && !info.IsDir() || looksLikePath(arg)
}

// looksLikePath tells "wilk20.pol", "data/p" and "mypoly" from expressions.
func looksLikePath(arg string) bool {
	if filepath.IsAbs(arg) || strings.HasPrefix(arg, "./") || strings.HasPrefix(arg, "../") || strings.HasPrefix(arg, "~/") {
		return true
	}
	if strings.ContainsAny(arg, "^*=\n") {
		return false
	}
	if extension := filepath.Ext(arg); len(extension) > 2 && strings.IndexFunc(extension[1:], isNotLetter) < 0 && extension != ".pi" {
		return true
	}
	first, _, _ := strings.Cut(arg, "/")
	if len([]rune(first)) < 2 || isNotLetter([]rune(first)[0]) || strings.EqualFold(first, "pi") {
		return false
	}
	return !strings.ContainsFunc(arg, func(r rune) bool { return isNotLetter(r) && !strings.ContainsRune("0123456789_/.", r) })
}

func isWord(s string) bool { return len(s) > 2 && !strings.ContainsFunc(s, isNotLetter) }

func isNotLetter(r rune) bool { return !unicode.IsLetter(r) }

// Read reads text of any of the three kinds. It returns the polynomial to work on, and that as it is written.
func Read(ctx context.Context, src *text.Source, o Options) (poly.Oracle, poly.Parsed, error) {
	src = &text.Source{Name: src.Name, Text: src.Text, Float64: o.Float64}
	parsed, err := readAny(ctx, src, o)
	if err != nil {
		return nil, parsed, err
	}
	src.NoteDoubles()
	for i := 0; i < len(src.Notes) && o.Note != nil; i++ {
		o.Note(src.Notes[i])
	}
	p, err := o.blur(ctx, parsed.Polynomial)
	return p, parsed, err
}

func readAny(ctx context.Context, src *text.Source, o Options) (poly.Parsed, error) {
	switch content := strings.TrimSpace(src.Text); {
	case o.Expression:
		return parse(ctx, src)
	case content == "":
		return poly.Parsed{}, src.Errorf(-1, "the input is empty")
	case src.Name != "" && isWord(content) && !isPol(src):
		return poly.Parsed{}, src.Errorf(-1, "the input is only the word %s", text.Quote(content))
	}
	for rest, more := src, true; more; rest, more = withoutTitle(rest) {
		if !isPol(rest) {
			continue
		}
		p, err := readPol(ctx, rest, o)
		if err != nil && strings.ContainsAny(src.Text, "^*") { // the likes of "degree = 5; x^degree - 1"
			if parsed, err := parseTitled(ctx, src); err == nil {
				return parsed, nil
			}
		}
		src.Notes = rest.Notes
		return poly.Parsed{Polynomial: p}, err
	}
	if lowerExponents(src) || tree.IsFormula(src) {
		return parseTitled(ctx, src)
	}
	return readListOrExpression(ctx, src, o)
}

// parseTitled reads an expression, without the titles above it if they are in the way.
func parseTitled(ctx context.Context, src *text.Source) (poly.Parsed, error) {
	parsed, err := parse(ctx, src)
	if err != nil && ctx.Err() == nil {
		if rest, ok := withoutTitle(src); ok {
			parsed, err = parseTitled(ctx, rest)
			src.Notes = rest.Notes
		}
	}
	return parsed, err
}

// parse reads src as an expression. Its errors and notes have the name of src.
func parse(ctx context.Context, src *text.Source) (poly.Parsed, error) {
	parsed, err := poly.ParseWith(ctx, src.Text, poly.ParseOptions{Float64: src.Float64})
	if placed, ok := errors.AsType[*text.Error](err); ok {
		placed.Name = src.Name
	}
	for _, note := range parsed.Notes {
		src.Notef(-1, "%s", note)
	}
	return parsed, err
}

// withoutTitle blanks a first line that is only words, and keeps the line numbers. A
// line such as "lambda - 1" is no title if its first word comes again.
func withoutTitle(src *text.Source) (rest *text.Source, ok bool) {
	const most = 6
	body := strings.TrimLeft(src.Text, " \t\n")
	title, after, _ := strings.Cut(body, "\n")
	if len(src.Notes) >= most || strings.TrimSpace(after) == "" || !tree.IsTitle(title) || strings.ContainsAny(title, "^=") && strings.Trim(title, "= ") != "" {
		return nil, false
	}
	if word := (text.Field{Text: title}).Before(" -/"); word.Text != "" && word.Text != title && strings.Contains(after, word.Text) {
		if _, err := poly.Parse(title); err == nil {
			return nil, false
		}
	}
	lines := 1 + strings.Count(src.Text[:len(src.Text)-len(body)], "\n")
	rest = &text.Source{Name: src.Name, Text: strings.Repeat("\n", lines) + after, Float64: src.Float64, Notes: slices.Clone(src.Notes)}
	rest.Notef(-1, "skipped the title %s", text.Quote(title))
	return rest, true
}

// lowerExponents rewrites src if it has its exponents on lines of their own, as
// Maxima and NumPy's poly1d print them: each right after a name or a parenthesis below.
func lowerExponents(src *text.Source) bool {
	var out strings.Builder
	var above text.Field
	for line := range src.Lines() {
		switch content := line.Trim().Text; {
		case content != "" && above.Text == "" && line.Text[0] == ' ' && strings.Trim(content, " 0123456789") == "":
			above, line.Text = text.Field{Text: line.Text}, ""
		case above.Text == "" && content != "" && strings.TrimSpace(out.String()) == "", above.Text != "" && (content == "" || tree.IsNumber(content)):
			return false
		default:
			below, done := line.Text+strings.Repeat(" ", len(above.Text)), 0
			for digits := range above.Words("") {
				at := digits.Offset
				if below[at-1] != ')' && isNotLetter(rune(below[at-1])) || strings.TrimSpace(below[at:][:len(digits.Text)]) != "" {
					return false
				}
				out.WriteString(below[done:at] + "^" + digits.Text)
				done = at + len(digits.Text)
			}
			above, line.Text = text.Field{}, below[done:]
		}
		out.WriteString(line.Text + "\n")
	}
	if above.Text != "" {
		return false
	}
	src.Text = out.String()
	return true
}

const maxBlurredDegree = 10_000_000

// blur gives each coefficient c the radius |c|·10^−Digits. Zeros stay exact, and a real polynomial real.
func (o Options) blur(ctx context.Context, p poly.Oracle) (poly.Oracle, error) {
	if o.Digits <= 0 || p.Degree() < 0 {
		return p, nil
	}
	if p.Degree() > maxBlurredDegree {
		return nil, fmt.Errorf("with --input-digits the degree is limited to %d", maxBlurredDegree)
	}
	balls, ok := p.(*poly.Inexact)
	if !ok {
		expander, ok := p.(poly.Expander)
		if !ok {
			return nil, errors.New("--input-digits needs the coefficients, and with irrational constants they are too many to write out")
		}
		exact, err := expander.Expand(ctx)
		if err != nil {
			return nil, fmt.Errorf("--input-digits needs the coefficients: %w", err)
		}
		balls = exact.Inexact()
	}
	relative := mp.NewDecimal(big.NewInt(1), -int64(o.Digits)).Ball(64).AbsUpper()
	return poly.NewInexact(p.Degree(), balls.IsReal(), func(prec uint) []mp.Complex {
		coefficients := balls.Coefficients(prec)
		for k, c := range coefficients {
			coefficients[k] = c.Widen(c.AbsUpper().Mul(relative))
		}
		return coefficients
	}), nil
}

// Constant reads an exact number written as an expression, such as 2^-100 or 1/3 + i.
func Constant(s string) (mp.Gaussian, error) {
	p, err := poly.ParseWith(context.Background(), s, poly.ParseOptions{})
	if err != nil {
		return mp.Gaussian{}, err
	}
	exact, ok := p.Polynomial.(*poly.Exact)
	if !ok || p.Rational || exact.Degree() > 0 {
		return mp.Gaussian{}, fmt.Errorf("%s is not an exact number", text.Quote(s))
	}
	return exact.Coefficient(0), nil
}
