package factor

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

var (
	// ErrUndecided reports that a limit on time or precision was reached. The
	// error returned wraps the cause as well. It is the same value as isolate's.
	ErrUndecided = claim.ErrUndecided
	// ErrOnCircle reports a root that is proved to lie exactly on a given circle.
	ErrOnCircle = errors.New("a root lies on the circle")
	// ErrInaccurate reports that the coefficients or the roots given are not
	// known well enough for the residual asked.
	ErrInaccurate = errors.New("too inaccurate for the residual asked")
)

// DefaultBits is the accuracy when Options.Bits is 0.
const DefaultBits = 53

// Options are the settings of a factorization. The zero value gives the defaults.
type Options struct {
	Bits    uint   // the residual will be at most 2^-Bits
	Method  Method // for Linear; circles are always crossed by splitting
	Jobs    int    // the most goroutines at work; 0 means all cores
	MaxBits uint   // the limit on the working precision; 0 means precisiondoubling.DefaultMax
}

// A Method is a way to find linear factors.
type Method int

const (
	// Auto is the faster method, which is Roots.
	Auto Method = iota
	// Splitting is Schönhage's splitting circle method. It uses no other root
	// finder and no square-free decomposition.
	Splitting
	// Roots approximates all the roots, after a square-free decomposition.
	Roots
)

var methodNames = [...]string{Auto: "auto", Splitting: "splitting", Roots: "roots"}

// String returns the name that UnmarshalText reads.
func (m Method) String() string {
	if m < 0 || int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// UnmarshalText reads "auto", "splitting" or "roots".
func (m *Method) UnmarshalText(text []byte) error {
	i := slices.Index(methodNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown method %q: use auto, splitting or roots", text)
	}
	*m = Method(i)
	return nil
}

// A Result is a proved factorization of a polynomial p.
type Result struct {
	Residual mp.Decimal `json:"residual"` // an upper bound on ‖p - ∏ Factors‖₁ / ‖p‖₁
	Factors  []Factor   `json:"factors"`
	Stats    Stats      `json:"-"`

	proof proof
}

// Stats describes the work behind a Result.
type Stats struct {
	Method  Method // Splitting or Roots
	Bits    uint   // the greatest precision at which factors were computed
	Splits  int64  // splits of a polynomial into two factors
	Circles int64  // circles tried for them
}

// A Factor is a polynomial, constant term first. Its last coefficient is not 0.
type Factor []Coefficient

// A Coefficient is the exact number Re + Im·i.
type Coefficient struct{ Re, Im mp.Decimal }

// MarshalJSON writes c as a pair of strings, ["re", "im"].
func (c Coefficient) MarshalJSON() ([]byte, error) { return json.Marshal([]mp.Decimal{c.Re, c.Im}) }

// UnmarshalJSON reads what MarshalJSON writes.
func (c *Coefficient) UnmarshalJSON(data []byte) error {
	var pair []mp.Decimal
	if err := json.Unmarshal(data, &pair); err != nil {
		return err
	}
	if len(pair) != 2 {
		return fmt.Errorf("a coefficient has %d parts, not 2", len(pair))
	}
	c.Re, c.Im = pair[0], pair[1]
	return nil
}

// Degree returns the degree of f.
func (f Factor) Degree() int { return len(f) - 1 }

// Exact returns f as a polynomial to compute with.
func (f Factor) Exact() *poly.Exact {
	ints, exponent := f.integers()
	terms := make([]poly.Term, len(f))
	for j := range terms {
		terms[j] = poly.Term{Power: j, Re: ints.Re[j]}
		if ints.Im != nil {
			terms[j].Im = ints.Im[j]
		}
	}
	return poly.FromTerms(terms, bigint.Pow10(uint64(-exponent)))
}

// String returns f as an expression in x that poly.Parse reads, such as
// "2*x^2 - 0.5*x + (1.5 - 3*I)".
func (f Factor) String() string {
	var b strings.Builder
	for power, c := range slices.Backward(f) {
		if c.Re.Sign() == 0 && c.Im.Sign() == 0 {
			continue
		}
		negative := cmp.Or(c.Re.Sign(), c.Im.Sign()) < 0
		if negative {
			c = Coefficient{c.Re.Neg(), c.Im.Neg()}
		}
		switch {
		case negative && b.Len() == 0:
			b.WriteString("-")
		case negative:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch power {
		case 0:
			b.WriteString(c.text())
		case 1:
			b.WriteString(times(c.text(), "x"))
		default:
			b.WriteString(times(c.text(), fmt.Sprintf("x^%d", power)))
		}
	}
	return cmp.Or(b.String(), "0")
}

func (c Coefficient) text() string {
	switch {
	case c.Im.Sign() == 0:
		return c.Re.String()
	case c.Re.Sign() == 0:
		return times(c.Im.String(), "I")
	case c.Im.Sign() < 0:
		return "(" + c.Re.String() + " - " + times(c.Im.Neg().String(), "I") + ")"
	}
	return "(" + c.Re.String() + " + " + times(c.Im.String(), "I") + ")"
}

func times(number, symbol string) string {
	if number == "1" {
		return symbol
	}
	return number + "*" + symbol
}

// run is the frame of every exported call: it applies the defaults, reads p,
// and sorts the errors of body.
func run(ctx context.Context, p poly.Oracle, o Options, body func(*problem) (Result, error)) (result Result, err error) {
	if o.Method < Auto || o.Method > Roots {
		return Result{}, fmt.Errorf("unknown method %v", o.Method)
	}
	o.Bits = cmp.Or(o.Bits, DefaultBits)
	o.MaxBits = cmp.Or(o.MaxBits, precisiondoubling.DefaultMax)
	ctx = parallel.WithJobs(ctx, o.Jobs)
	err = parallel.Guard(func() error {
		q, err := newProblem(ctx, p, o)
		if err == nil {
			result, err = body(q)
		}
		return err
	})
	switch {
	case err == nil:
		return result, nil
	case errors.Is(err, precisiondoubling.ErrLimit), ctx.Err() != nil && errors.Is(err, ctx.Err()):
		err = fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	return Result{}, err
}
