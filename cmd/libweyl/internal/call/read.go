package call

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/isolate"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// An Array is a weyl_array: a text, strings or doubles. Im is nil or as long as Re.
type Array struct {
	Text    *string
	Numbers []string
	Re, Im  []float64
}

// A Matrix is a weyl_matrix. It has Order² entries, or a row and a column for each.
type Matrix struct {
	Entries       Array
	Order         int
	Rows, Columns []uint
}

func (r Request) read(ctx context.Context) (j *job, err error) {
	j = &job{options: isolate.Options{Digits: int(r.Digits), Real: r.Real, Jobs: int(r.Jobs), MaxBits: uint(r.MaxBits)}}
	if r.Region != nil {
		if j.options.Region, err = isolate.ParseRegion(*r.Region); err != nil {
			return nil, fmt.Errorf("the region: %w", err)
		}
	}
	if j.options.Eps, err = rational("eps", r.Eps); err == nil && r.Polynomial != nil {
		j.p, err = r.Polynomial.polynomial(ctx, j.note)
	}
	if err == nil && r.A != nil {
		j.problem, err = problem(ctx, r.A, r.B, j.note)
	}
	if err == nil && r.Claim != nil {
		j.claim, err = r.Claim.read(ctx, j.options, r.All, j.note)
	}
	return j, err
}

// rational reads a real number, if there is one.
func rational(name string, s *string) (*big.Rat, error) {
	if s == nil {
		return nil, nil
	}
	z, err := input.Constant(*s)
	if err == nil && !z.IsReal() {
		err = errors.New("it must be real")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	re, _ := z.Parts()
	return re, nil
}

func (a Array) length() int { return len(a.Numbers) + len(a.Re) }

var errNotRational = errors.New("it is not a rational or a complex rational number")

// A tally is the bits of the numbers read so far. A short string can stand for a long number.
type tally float64

func (t *tally) add(re, im text.Scalar) error {
	if *t += tally(re.Digits()+im.Digits()) * math.Ln10 / math.Ln2; *t > tally(text.MaxTotalBits) {
		return text.ErrTotalSize
	}
	return machine.Afford("the numbers", float64(*t)/3)
}

// scalars returns the real and the imaginary part of each number in turn.
func (a Array) scalars(ctx context.Context) (parts []text.Scalar, err error) {
	parts = make([]text.Scalar, 2*a.length())
	var total tally
	for i := range a.length() {
		re, im, err := a.scalar(ctx, i)
		if err = cmp.Or(err, total.add(re, im), ctx.Err()); err != nil {
			return nil, fmt.Errorf("the number at index %d: %w", i, err)
		}
		parts[2*i], parts[2*i+1] = re, im
	}
	return parts, nil
}

func (a Array) scalar(ctx context.Context, i int) (re, im text.Scalar, err error) {
	if a.Re != nil {
		if re, err = fromDouble(a.Re[i]); err == nil && a.Im != nil {
			im, err = fromDouble(a.Im[i])
		}
		return re, im, err
	}
	if x, ok := literal(a.Numbers[i]); ok {
		return x, im, nil
	}
	parsed, err := poly.ParseWith(ctx, a.Numbers[i], poly.ParseOptions{})
	if err != nil {
		return re, im, err
	}
	p, isExact := parsed.Polynomial.(*poly.Exact)
	if !isExact || parsed.Rational || p.Degree() > 0 {
		return re, im, errNotRational
	}
	re, im = scalarsOf(p.Coefficient(0))
	return re, im, nil
}

func fromDouble(x float64) (text.Scalar, error) {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return text.Scalar{}, fmt.Errorf("%v is not a finite number", x)
	case x == 0:
		return text.Scalar{}, nil
	}
	fraction, exponent := math.Frexp(x)
	mantissa := int64(fraction * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(mantissa))
	return text.Scalar{Num: big.NewInt(mantissa >> zeros), Two: int32(exponent - 53 + zeros)}, nil
}

// literal reads a signed number or a quotient of two, at a tenth of the cost of an expression.
func literal(s string) (x text.Scalar, ok bool) {
	unsigned, negative := strings.CutPrefix(s, "-")
	scanner := (&text.Source{Text: unsigned}).Formula()
	above := scanner.Scan(0)
	if above.Kind != text.Number {
		return x, false
	}
	x = above.Literal.Scalar()
	next := scanner.Scan(above.Next)
	if next.Kind == '/' {
		below := scanner.Scan(next.Next)
		if below.Kind != text.Number {
			return x, false
		}
		var err error
		if x, err = x.Quo(below.Literal.Scalar()); err != nil {
			return x, false
		}
		next = scanner.Scan(below.Next)
	}
	if negative {
		x = x.Neg()
	}
	return x, next.Kind == text.End
}

// list writes strings as a list for the readers of files, which know irrational numbers. Each
// string must be an expression by itself, so that none can end its entry and start another.
func list(ctx context.Context, numbers []string) (string, error) {
	entries := make([]string, len(numbers))
	for i, s := range numbers {
		if _, err := poly.ParseWith(ctx, s, poly.ParseOptions{}); err != nil {
			return "", fmt.Errorf("the number at index %d: %w", i, err)
		}
		entries[i] = "1*(" + s + ")"
	}
	return "[" + strings.Join(entries, ", ") + "]", nil
}

// unplaced drops the line and column from an error about a text that the caller never saw.
func unplaced(err error) error {
	if placed, ok := errors.AsType[*text.Error](err); ok {
		return placed.Err
	}
	return err
}

func (a Array) polynomial(ctx context.Context, note func(string)) (poly.Oracle, error) {
	if a.Text != nil {
		p, _, err := input.Read(ctx, text.FromString("", *a.Text), input.Options{Note: note})
		return p, err
	}
	if a.length() == 0 {
		return nil, errors.New("the polynomial has no coefficients")
	}
	parts, err := a.scalars(ctx)
	if errors.Is(err, errNotRational) {
		written, err := list(ctx, a.Numbers)
		if err != nil {
			return nil, err
		}
		p, _, err := input.Read(ctx, text.FromString("", written), input.Options{Order: input.Low})
		return p, unplaced(err)
	}
	if err != nil {
		return nil, err
	}
	return input.FromParts(ctx, new(text.Source), parts, input.PowersIn(input.Low, a.length()))
}

func problem(ctx context.Context, a, b *Matrix, note func(string)) (eigen.Problem, error) {
	left, err := a.read(ctx, note)
	if err != nil || b == nil {
		return left, err
	}
	right, err := b.read(ctx, note)
	if err != nil {
		return nil, fmt.Errorf("the second matrix: %w", err)
	}
	return eigen.Pencil(left, right), nil
}

func (m *Matrix) read(ctx context.Context, note func(string)) (*eigen.Matrix, error) {
	a, dense := m.Entries, m.Rows == nil
	switch {
	case a.Text != nil:
		return eigen.ReadWith(ctx, "", strings.NewReader(*a.Text), eigen.ReadOptions{Note: note})
	case m.Order == 0:
		return nil, errors.New("the matrix has no rows")
	case dense && a.Re != nil && a.Im == nil:
		return eigen.FromMatrix(mat.NewDense(m.Order, m.Order, a.Re))
	}
	parts, err := a.scalars(ctx)
	if errors.Is(err, errNotRational) && dense {
		return m.readAsText(ctx)
	}
	if err != nil {
		return nil, err
	}
	entries := make([]eigen.Entry, a.length())
	for k := range entries {
		row, column := uint(k/m.Order), uint(k%m.Order)
		if !dense {
			row, column = m.Rows[k], m.Columns[k]
		}
		if max(row, column) >= uint(m.Order) {
			return nil, fmt.Errorf("entry (%d, %d) is outside a matrix of order %d", row, column, m.Order)
		}
		entries[k] = eigen.Entry{Row: int(row), Column: int(column), Value: gaussian(parts[2*k], parts[2*k+1])}
	}
	return eigen.FromEntries(m.Order, entries)
}

func (m *Matrix) readAsText(ctx context.Context) (_ *eigen.Matrix, err error) {
	rows := make([]string, m.Order)
	for i := range rows {
		if rows[i], err = list(ctx, m.Entries.Numbers[i*m.Order:][:m.Order]); err != nil {
			return nil, fmt.Errorf("row %d: %w", i, err)
		}
	}
	read, err := eigen.Read(ctx, "", strings.NewReader("["+strings.Join(rows, ", ")+"]"))
	return read, unplaced(err)
}

func gaussian(re, im text.Scalar) mp.Gaussian { return mp.Gaussian{Re: re.Rat(), Im: im.Rat()} }

func scalarsOf(z mp.Gaussian) (re, im text.Scalar) { return text.ScalarOf(z.Re), text.ScalarOf(z.Im) }
