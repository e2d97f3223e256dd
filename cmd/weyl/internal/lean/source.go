package lean

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"text/template"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/poly"
)

// functions returns those that the template of Roots.lean calls.
func (s *statement) functions() template.FuncMap {
	names := s.theorems()
	return template.FuncMap{
		"theorems": func() string { return "`" + strings.Join(names, "`, `") + "`" },
		"states":   func(name string) bool { return slices.Contains(names, name) },
		"hasOpenEnd": func() bool {
			return slices.ContainsFunc(s.Intervals, func(i theorem.Interval) bool { return i.LowOpen || i.HighOpen })
		},
		"bounds":       s.bounds,
		"constant":     s.constant,
		"polynomial":   polynomial,
		"coefficients": coefficients,
		"numeral":      disc.Shortest,
		"limit":        limit,
		"piece":        piece.syntax,
		"stretch":      stretch.syntax,
	}
}

// bounds returns the inequalities for x to be in the region, or "" for the line.
func (s *statement) bounds() string {
	var sides []string
	fraction := func(x *big.Rat) string { return strings.Replace(x.RatString(), "/", " / ", 1) }
	if s.Low != nil {
		sides = append(sides, fraction(s.Low)+" ≤ x")
	}
	if s.High != nil {
		sides = append(sides, "x ≤ "+fraction(s.High))
	}
	return strings.Join(sides, " ∧ ")
}

// constant returns the numerator of P over the product of the factors' powers.
func (s *statement) constant() *big.Int {
	lead := func(p *poly.Exact) *big.Int { return p.Terms()[len(p.Terms())-1].Re }
	c := new(big.Int).Set(lead(s.P))
	for _, f := range s.Factors {
		c.Quo(c, bigint.Pow(lead(f.Poly), uint64(f.Multiplicity)))
	}
	return c
}

// A polynomialText is a polynomial as the statement writes it, and its
// numerator as a term of the type Expression. Lean checks that they agree.
type polynomialText struct{ Text, Syntax string }

func polynomial(p *poly.Exact) polynomialText {
	var sum polynomialText
	separator, power := " ", "x ^ %d"
	if len(p.Terms()) > 8 {
		// Lean takes quadratic time to infer the types of the exponents.
		separator, power = "\n  ", "x ^ (%d : Nat)"
	}
	for _, t := range slices.Backward(p.Terms()) {
		negative := t.Re.Sign() < 0
		switch m := monomial(t, power, sum.Text == "" && negative); {
		case sum.Text == "":
			sum = m
		case negative:
			sum = polynomialText{sum.Text + separator + "- " + m.Text, "(.sub " + sum.Syntax + separator + m.Syntax + ")"}
		default:
			sum = polynomialText{sum.Text + separator + "+ " + m.Text, "(.add " + sum.Syntax + separator + m.Syntax + ")"}
		}
	}
	if d := p.Denominator(); !bigint.IsOne(d) {
		sum.Text = "(" + sum.Text + ") / " + d.String()
	}
	return sum
}

// monomial returns a term without its sign, or with a minus in front.
func monomial(t poly.Term, powerFormat string, minus bool) polynomialText {
	size := new(big.Int).Abs(t.Re)
	first, power := polynomialText{size.String(), fmt.Sprintf("(.nat %d)", size)}, polynomialText{"x", ".x"}
	if t.Power > 1 {
		power = polynomialText{fmt.Sprintf(powerFormat, t.Power), fmt.Sprintf("(.pow .x %d)", t.Power)}
	}
	alone := t.Power == 0 || bigint.IsOne(size)
	if t.Power > 0 && alone {
		first = power
	}
	if minus {
		first = polynomialText{"-" + first.Text, "(.neg " + first.Syntax + ")"}
	}
	if alone {
		return first
	}
	return polynomialText{first.Text + " * " + power.Text, "(.mul " + first.Syntax + " " + power.Syntax + ")"}
}

// coefficients returns those of the numerator of p, as a list.
func coefficients(p *poly.Exact) string {
	all := slices.Repeat([]string{"0"}, p.Degree()+1)
	for _, t := range p.Terms() {
		all[t.Power] = t.Re.String()
	}
	return "[" + strings.Join(all, ", ") + "]"
}

// limit returns an end of the region as a term of type Option Rat, in the form
// whose numerator and denominator Lean sees without computing.
func limit(x *big.Rat) string {
	if x == nil {
		return "none"
	}
	return fmt.Sprintf("some ⟨%d, %d, by decide +kernel, by decide +kernel⟩", x.Num(), x.Denom())
}

func (p piece) syntax() string {
	a, c := projective(p.Low, -1)
	b, d := projective(p.High, 1)
	return fmt.Sprintf("⟨⟨%d, %d⟩, ⟨%d, %d⟩⟩", a, c, b, d)
}

func (s stretch) syntax() string {
	if s.Cell == nil {
		return fmt.Sprintf("⟨%s, %d, none⟩", s.piece.syntax(), s.Sign)
	}
	low, high := s.Cell.Low, s.Cell.High
	return fmt.Sprintf("⟨%s, %d, some ⟨mkRat (%d) %d, mkRat (%d) %d, false, false⟩⟩",
		s.piece.syntax(), -s.Sign, low.Num(), low.Denom(), high.Num(), high.Denom())
}
