package theorem

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/weyl/weyl/certify/check"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// Read returns the claim of a certificate, given the statement that the checker
// has found it to prove. An error may be an [*UnsupportedError].
func Read(ctx context.Context, certificate []byte, verified check.Statement) (*Claim, error) {
	switch {
	case verified.Kind == "balls":
		return nil, errInexact
	case verified.Total == nil:
		return nil, &UnsupportedError{fmt.Sprintf("its kind is %q, which counts no roots", verified.Kind),
			"export the certificate that weyl roots --cert writes for the same polynomial"}
	case verified.Radii != nil:
		return nil, &UnsupportedError{"it is about root radii",
			"--in 'annulus(C,R1,R2)' gives the count of one ring, and --in 'disc(C,R)' a bound on every root"}
	}
	var text claimText
	if err := json.Unmarshal(certificate, &text); err != nil {
		return nil, err
	}
	if verified.Claim != nil {
		text.Claim.Distinct = verified.Claim.Distinct // which the checker may take from its caller
	}
	c, err := text.claim()
	if err != nil || verified.Tally == nil {
		return c, err
	}
	p, err := c.Expand(ctx)
	if err != nil {
		return nil, err
	}
	inside, on := int(verified.Tally.Inside), int(verified.Tally.On)
	c.Entries, c.Count = nil, &Count{inside, on, p.Degree() - inside - on}
	return c, nil
}

// claimText is a certificate without its witness. It has been verified, and so
// is well formed.
type claimText struct {
	Input  inputText
	Region regionText
	Roots  []struct {
		Re, Im, Radius number
		Count          int
		Real, Boundary bool
	}
	Claim *foreignText
	Match matchText
}

type regionText struct {
	Left, Right, Bottom, Top, Inner, Outer number
	Real                                   bool
}

func (r regionText) region() Region {
	return Region{Box{r.Left.value, r.Right.value, r.Bottom.value, r.Top.value}, r.Inner.value, r.Outer.value, r.Real}
}

type inputText struct {
	Denominator number
	Terms       []struct {
		Power int
		gaussianText
	}
	Steps []struct {
		Op   string
		A, B int
		gaussianText
	}
	Order    int
	Matrices [][]struct {
		Row, Column int
		gaussianText
	}
}

type gaussianText struct{ Re, Im number }

func (z gaussianText) value() mp.Gaussian { return mp.Gaussian{Re: z.Re.value, Im: z.Im.value} }

func (t *claimText) claim() (*Claim, error) {
	c := &Claim{Region: t.Region.region(), Disjoint: true}
	for _, r := range t.Roots {
		c.Entries = append(c.Entries, Entry{Shape: Disc{r.Re.value, r.Im.value, r.Radius.value}, Count: r.Count, Real: r.Real, Boundary: r.Boundary})
	}
	if t.Claim != nil {
		var err error
		if c, err = t.Claim.claim(t.Match, c.Entries); err != nil {
			return nil, err
		}
	}
	return c, t.Input.fill(c)
}

var operations = map[string]poly.Op{"x": poly.Variable, "constant": poly.Constant, "add": poly.Add, "sub": poly.Sub, "mul": poly.Mul}

// fill gives the claim its polynomial.
func (in *inputText) fill(c *Claim) error {
	if err := CheckMatrices(len(in.Matrices), in.Order); err != nil {
		return err
	}
	denominator := mp.Gaussian{Re: cmp.Or(in.Denominator.value, big.NewRat(1, 1))}
	switch {
	case len(in.Matrices) == 1:
		for range in.Order {
			c.Matrix = append(c.Matrix, make([]mp.Gaussian, in.Order))
		}
		for _, e := range in.Matrices[0] {
			c.Matrix[e.Row][e.Column] = e.value().Quo(denominator)
		}
	case len(in.Steps) > 0:
		for _, s := range in.Steps {
			c.Steps = append(c.Steps, poly.Step{Op: operations[s.Op], A: s.A, B: s.B, Value: s.value()})
		}
	default:
		var terms []poly.Term
		for _, t := range in.Terms {
			re, im := t.value().Parts()
			terms = append(terms, poly.Term{Power: t.Power, Re: re.Num(), Im: im.Num()})
		}
		c.Polynomial = poly.FromTerms(terms, denominator.Re.Num())
	}
	return nil
}

// A number is a decimal, a fraction or a dyadic number; nil if it is omitted.
type number struct{ value *big.Rat }

// UnmarshalText reads a number that the checker has accepted.
func (n *number) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	// The length allows for a fraction, and spares a slow conversion.
	if len(text) <= 2*maxDigits+2 {
		// Read whole, "010/3" would have an octal numerator.
		above, below, _ := strings.Cut(string(text), "/")
		x, isAbove := new(big.Rat).SetString(above)
		y, isBelow := new(big.Rat).SetString(cmp.Or(below, "1"))
		if isAbove && isBelow && y.Sign() != 0 && max(x.Quo(x, y).Num().BitLen(), x.Denom().BitLen()) <= maxBits {
			n.value = x
			return nil
		}
	}
	return digitsError()
}
