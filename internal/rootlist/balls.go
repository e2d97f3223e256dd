package rootlist

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/weyl/weyl/internal/region"
	"github.com/weyl/weyl/internal/text"
	"github.com/weyl/weyl/mp"
)

const (
	unsigned  = `[0-9.]+(?:[eE][+-]?\d+)?`
	plusMinus = `[ \t]*(?:\+/-|±)[ \t]*`
)

var (
	// The groups: sign; midpoint and radius of a ball, or an exact number; imaginary unit.
	ballPart = pattern(`^[ \t]*([+-]?)[ \t]*(?:\[[ \t]*([+-]?` + unsigned + `)?` + plusMinus + `(` + unsigned + `)[ \t]*\]|(-?` + unsigned + `))[ \t]*(\*?[ \t]*(?:im|[ijI]))?`)
	// Arb's other form, "(1.5 + 2j)  +/-  (1e-9, 1e-9j)", after the midpoint.
	boxRadii   = pattern(`^\)` + plusMinus + `\((` + unsigned + `),[ \t]*(` + unsigned + `)j\)`)
	discRadius = pattern(`^\)?` + plusMinus + `(` + unsigned + `)`)
	// The end of "(root, multiplicity)".
	multiplicity = pattern(`^[ \t]*,\s*(\d+)[ \t]*\)`)
	// What may stand between entries, the brackets of a list apart.
	filler = pattern(`^(?:[\s,;]|#.*)*`)
	title  = pattern(`^(?:\s*(?:#.*|\pL[^\[\n]*)\n)*`)
)

// readBalls reads enclosures: Arb's "[1.5 +/- 1e-9] + [2 +/- 1e-9]*I", which is
// a box, and "1.5 + 2i +/- 1e-9", which is a disc. They may stand in a list, and
// in pairs with their multiplicities. A number without a radius is exact.
func readBalls(src *text.Source) ([]Entry, error) {
	var entries []Entry
	rest := text.Field{Text: src.Text}.From(len(title().FindString(src.Text)))
	for open := 0; ; {
		rest = rest.From(len(filler().FindString(rest.Text)))
		switch {
		case rest.Text == "" && open > 0:
			return nil, src.Errorf(rest.Offset, "the list is never closed")
		case rest.Text == "":
			return entries, nil
		case rest.Text[0] == '[' && !ballPart().MatchString(rest.Text):
			open, rest = open+1, rest.From(1)
		case rest.Text[0] == ']' && open > 0:
			open, rest = open-1, rest.From(1)
		default:
			e, err := ballEntry(src, &rest)
			if err != nil {
				return nil, err
			}
			entries = append(entries, e)
		}
	}
}

// take consumes a match at the start of rest, and returns its groups.
func take(rest *text.Field, compiled func() *regexp.Regexp) []text.Field {
	m := compiled().FindStringSubmatchIndex(rest.Text)
	if m == nil {
		return nil
	}
	groups := make([]text.Field, len(m)/2)
	for n := range groups {
		groups[n] = group(*rest, m, n)
	}
	*rest = rest.From(m[1])
	return groups
}

func ballEntry(src *text.Source, rest *text.Field) (Entry, error) {
	start := *rest
	paired := rest.Text[0] == '('
	if paired {
		*rest = rest.From(1)
	}
	mid, radii, parts, err := ballParts(src, rest)
	if g := take(rest, boxRadii); g != nil && err == nil {
		paired = false
		if radii[0], err = radius(src, g[1]); err == nil {
			radii[1], err = radius(src, g[2])
		}
	}
	if err != nil {
		return Entry{}, err
	}
	e := Entry{Center: mp.Gaussian{Re: mid[0], Im: mid[1]}, offset: start.Offset}
	side := func(k int, move func(z, x, y *big.Rat) *big.Rat) mp.Gaussian {
		return mp.Gaussian{Re: move(new(big.Rat), mid[k], radii[k])}
	}
	e.Within = region.New(region.Box, side(0, (*big.Rat).Sub), side(0, (*big.Rat).Add), side(1, (*big.Rat).Sub), side(1, (*big.Rat).Add))
	if g := take(rest, discRadius); g != nil {
		paired = paired && g[0].Text[0] != ')'
		err = e.setRadius(src, g[1])
	}
	if paired && err == nil {
		if g := take(rest, multiplicity); g != nil {
			paired, err = false, e.setCount(src, g[1])
		}
	}
	after := strings.TrimLeft(rest.Text, " \t")
	if err == nil && (parts == 0 || paired || after != "" && !strings.ContainsAny(after[:1], "\n,;]#")) {
		err = src.Errorf(start.Offset, "%s is not a ball such as [1.5 +/- 1e-9] + [2 +/- 1e-9]*I", text.Quote(start.Before("\n").Text))
	}
	return e, err
}

// ballParts reads a real part, an imaginary part, or the one and then the other.
func ballParts(src *text.Source, rest *text.Field) (mid, radii [2]*big.Rat, parts int, err error) {
	mid, radii = [2]*big.Rat{new(big.Rat), new(big.Rat)}, [2]*big.Rat{new(big.Rat), new(big.Rat)}
	for k := 0; k < 2 && err == nil; k++ {
		after := *rest
		g := take(&after, ballPart)
		if g == nil || k == 1 && (g[1].Text == "" || g[5].Text == "") {
			break
		}
		if *rest, parts = after, parts+1; g[5].Text != "" {
			k = 1
		}
		for _, f := range []text.Field{g[2], g[4]} {
			if f.Text != "" {
				mid[k], err = src.Rat(f)
			}
		}
		if err == nil && g[1].Text == "-" {
			mid[k].Neg(mid[k])
		}
		if err == nil && g[3].Text != "" {
			radii[k], err = radius(src, g[3])
		}
	}
	return mid, radii, parts, err
}
