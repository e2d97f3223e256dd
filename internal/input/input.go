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
	"strings"
	"unicode"

	"github.com/weyl/weyl/internal/text"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// Options say how to understand the input.
type Options struct {
	Order  Order        // of a bare list
	Digits int          // if positive, the coefficients are known to this many digits
	Note   func(string) // receives remarks that are not errors; may be nil
}

func (o Options) notef(src *text.Source, format string, args ...any) {
	if o.Note != nil {
		o.Note(src.Errorf(-1, format, args...).Error())
	}
}

// Open returns the text of the file named by arg, of stdin for "-", or else arg itself.
func Open(arg string, stdin io.Reader) (*text.Source, error) {
	if info, err := os.Stat(arg); arg != "-" && (err != nil || info.IsDir()) && !looksLikePath(arg) {
		return text.FromString("", arg), nil
	}
	return text.ReadFile(arg, stdin)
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

// Expression reads src as an expression, whatever it looks like.
func Expression(ctx context.Context, src *text.Source, o Options) (poly.Oracle, error) {
	p, err := parse(src)
	if err != nil {
		return nil, err
	}
	return o.blur(ctx, p)
}

// FromSource reads text of any of the three kinds.
func FromSource(ctx context.Context, src *text.Source, o Options) (poly.Oracle, error) {
	p, err := readAny(ctx, src, o)
	if err == nil {
		return o.blur(ctx, p)
	}
	if title, rest, ok := cutTitle(src); ok && ctx.Err() == nil {
		p, second := readAny(ctx, rest, o)
		if second == nil {
			o.notef(src, "skipped the title %s", text.Quote(title))
			return o.blur(ctx, p)
		}
		if first, ok := errors.AsType[*text.Error](err); ok && strings.HasPrefix(rest.Text, strings.Repeat("\n", first.Line)) {
			err = second // the first only stumbled over the title
		}
	}
	return nil, err
}

func readAny(ctx context.Context, src *text.Source, o Options) (poly.Oracle, error) {
	switch {
	case strings.TrimSpace(src.Text) == "":
		return nil, src.Errorf(-1, "the input is empty")
	case isPol(src):
		p, err := readPol(ctx, src, o)
		if err != nil && strings.ContainsAny(src.Text, "^*") { // the likes of "degree = 5; x^degree - 1"
			if p, err := parse(src); err == nil {
				return p, nil
			}
		}
		return p, err
	case src.Name != "" && isWord(strings.TrimSpace(src.Text)):
		return nil, src.Errorf(-1, "the input is only the word %s", text.Quote(strings.TrimSpace(src.Text)))
	case src.MayBeTable():
		return readListOrExpression(ctx, src, o)
	}
	return parse(src)
}

func parse(src *text.Source) (poly.Oracle, error) {
	p, err := poly.Parse(src.Text)
	if placed, ok := errors.AsType[*text.Error](err); ok {
		placed.Name = src.Name
	}
	return p, err
}

// cutTitle blanks a first line that is only words, and keeps the line numbers.
func cutTitle(src *text.Source) (title string, rest *text.Source, ok bool) {
	body := strings.TrimLeft(src.Text, " \t\n")
	title, after, _ := strings.Cut(body, "\n")
	if strings.TrimSpace(after) == "" || isNotLetter([]rune(title)[0]) || strings.ContainsAny(title, "+*^={") || isPol(src) {
		return "", nil, false
	}
	lines := 1 + strings.Count(src.Text[:len(src.Text)-len(body)], "\n")
	return title, &text.Source{Name: src.Name, Text: strings.Repeat("\n", lines) + after}, true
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
		exact, err := Exact(ctx, p)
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

// Exact returns the exact coefficients of p, expanding it if need be.
func Exact(ctx context.Context, p poly.Oracle) (*poly.Exact, error) {
	switch p := p.(type) {
	case *poly.Exact:
		return p, nil
	case poly.Expander:
		return p.Expand(ctx)
	}
	return nil, errors.New("the coefficients must be exact: no pi, irrational square root or --input-digits")
}

// Constant reads an exact number written as an expression, such as 2^-100 or 1/3 + i.
func Constant(s string) (mp.Gaussian, error) {
	p, err := poly.Parse(s)
	if err != nil {
		return mp.Gaussian{}, err
	}
	exact, ok := p.(*poly.Exact)
	if !ok || p.Degree() > 0 {
		return mp.Gaussian{}, fmt.Errorf("%s is not an exact number", text.Quote(s))
	}
	return exact.Coefficient(0), nil
}
