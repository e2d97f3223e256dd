package check

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// inputText is a polynomial as a certificate gives it: terms over a
// denominator, terms with radii, or the steps of a program.
type inputText struct {
	Terms       []termText
	Denominator string
	Real        bool // only the real points of the balls are meant
	Steps       []stepText
}

type termText struct {
	Power          int64
	Re, Im, Radius string
}

// readInput reads the certificate's polynomial and compares it with the user's.
func (c *checker) readInput() inputText {
	in := decodeInput(c.file.Input, `"input"`)
	if c.options.Input != nil {
		c.size += int64(len(c.options.Input))
		given := decodeInput(c.options.Input, "the given input")
		c.require(c.covers(in, given), "same-input", "it is about another polynomial")
	}
	return in
}

func decodeInput(data []byte, part string) inputText {
	in := decode[inputText](data, part)
	expect((len(in.Terms) > 0) != (len(in.Steps) > 0), "%s needs either terms or steps", part)
	expect(len(in.Steps) == 0 || in.Denominator == "" && !in.Real, "%s has other fields beside its steps", part)
	expectAscending(in.Terms)
	return in
}

func expectAscending(terms []termText) {
	previous := int64(-1)
	for _, t := range terms {
		expect(t.Power > previous, "the power %d is out of order", t.Power)
		limit(t.Power <= maxDegree, "a degree above 2^61")
		previous = t.Power
	}
}

// covers reports whether every polynomial that given means is one that in means.
func (c *checker) covers(in, given inputText) bool {
	if len(in.Steps)+len(given.Steps) > 0 {
		return slices.Equal(in.Steps, given.Steps)
	}
	outer, inner := c.coefficients(in), c.coefficients(given)
	origin := disc{ratio(0, 1), ratio(0, 1), ratio(0, 1)}
	for _, k := range slices.AppendSeq(slices.Collect(maps.Keys(outer)), maps.Keys(inner)) {
		o, i := cmp.Or(outer[k], origin), cmp.Or(inner[k], origin)
		isReal := given.Real || i.im.sign() == 0 && i.radius.sign() == 0
		if c.poll(); !o.contains(i) || in.Real && !isReal {
			return false
		}
	}
	return true
}

// coefficients returns the disc of each term, divided by the denominator.
func (c *checker) coefficients(in inputText) map[int64]disc {
	scale := fraction{big.NewInt(1), in.denominator()}
	discs := make(map[int64]disc, len(in.Terms))
	for _, t := range in.Terms {
		d := c.disc(t.Re, orZero(t.Im), orZero(t.Radius))
		discs[t.Power] = disc{d.re.mul(scale), d.im.mul(scale), d.radius.mul(scale)}
	}
	return discs
}

func (in inputText) denominator() *big.Int {
	n := integer(cmp.Or(in.Denominator, "1"))
	expect(n.Sign() > 0, "the denominator is not positive")
	return n
}

// String writes validated terms for the statement, with "..." for what is too long.
func (in inputText) String() string {
	var terms []string
	for i, t := range slices.Backward(in.Terms) {
		switch {
		case i < 4 || i >= len(in.Terms)-4:
			terms = append(terms, t.String())
		case i == 4:
			terms = append(terms, "...")
		}
	}
	sum := strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
	if in.Denominator != "" && in.Denominator != "1" {
		return "(" + sum + ")/" + abridged(in.Denominator)
	}
	return sum
}

func (t termText) String() string {
	coefficient := abridged(t.Re)
	if orZero(t.Im) != "0" {
		coefficient += " + " + abridged(t.Im) + "*i"
	}
	if orZero(t.Radius) != "0" {
		coefficient += " +/- " + abridged(t.Radius)
	}
	if strings.Contains(coefficient, " +") {
		coefficient = "(" + coefficient + ")"
	}
	if t.Power == 0 {
		return coefficient
	}
	product := strings.TrimSuffix(fmt.Sprintf("%s*x^%d", coefficient, t.Power), "^1")
	if coefficient == "1" || coefficient == "-1" {
		return strings.Replace(product, "1*", "", 1)
	}
	return product
}

// abridged cuts the middle from each long run of digits and says how much is
// gone, so that the size of the number can still be read.
func abridged(number string) string {
	return regexp.MustCompile(`[0-9]{40,}`).ReplaceAllStringFunc(number, func(digits string) string {
		return fmt.Sprintf("%s[%d digits]%s", digits[:16], len(digits)-24, digits[len(digits)-8:])
	})
}
